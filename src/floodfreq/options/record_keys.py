"""The keys that say what the engineer knows of a record."""

import calendar
import re
from collections import Counter
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from floodfreq.atsite.models import BULLETIN_17C, PEAK_FROM_DAILY, POT
from floodfreq.errors import enumerate_some
from floodfreq.options.atsite_keys import OF_POSTERIORS
from floodfreq.options.definition import FIT, MAXIMA, NEIGHBOUR, POPULATIONS, QDF, option_field
from floodfreq.options.fields import Discharge, MonthSpan, Section, one_of
from floodfreq.samples.choices import (
    EXTENSION_YEARS,
    LEAST_CORRELATION,
    NO_NEIGHBOUR,
    RECENT,
    RecordChoice,
    RecordChoices,
    Season,
    YearChoice,
    spans_in,
)

# The methods that can carry an error of the rating curve.
WITH_RATINGS = (*OF_POSTERIORS, PEAK_FROM_DAILY, POPULATIONS)


def _years_as_text(value: Any) -> Any:
    if value is None:
        return None
    parts = value if isinstance(value, list | tuple) else [value]
    text = ",".join(str(part).strip().removesuffix(".0") for part in parts)
    if parts:
        spans_in(text)
    return text


def _named_seasons(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    pairs = [part.split("=") for part in re.split("[,;]", value)]
    if any(len(pair) != 2 for pair in pairs):
        raise ValueError("give each kind of flood a name and its months, as in snow=March-May,rain=June-February")
    seasons = {name.strip(): months for name, months in pairs}
    if len(seasons) < len(pairs):
        raise ValueError("two kinds of flood have the same name. Rename one")
    return seasons


def _fill_the_year(seasons: dict[str, tuple[int, int]]) -> dict[str, tuple[int, int]]:
    """A month in no season would lose its floods, and one in two would count them twice."""
    if not seasons:
        return seasons
    if len(seasons) < 2 or "" in seasons:
        raise ValueError("give two or more kinds of flood, each with a name")
    counts = Counter(month for span in seasons.values() for month in Season(*span).months.tolist())
    for problem, months in (
        ("more than one has", [month for month in range(1, 13) if counts[month] > 1]),
        ("none has", [month for month in range(1, 13) if not counts[month]]),
    ):
        if months:
            names = enumerate_some(calendar.month_name[month] for month in months)
            raise ValueError(f"each month must lie in one season, and {problem} {names}")
    return seasons


Years = Annotated[str | None, BeforeValidator(_years_as_text)]
Populations = Annotated[dict[str, MonthSpan], BeforeValidator(_named_seasons), AfterValidator(_fill_the_year)]


class RecordKeys(Section):
    """Those that may differ from station to station. None leaves the choice to the study."""

    years: Years = option_field(
        None,
        "The years and periods to use. A period may be open at one end.",
        (MAXIMA, FIT),
        "1950-1967,1970-",
        default="`all`",
    )
    exclude_years: Years = option_field(None, "The years and periods to leave out.", (MAXIMA, FIT), "1976,1983")
    years_reason: str | None = option_field(
        None,
        "Why those years are left out. The sheet prints it.",
        (MAXIMA, FIT),
        "TEXT",
        aliases=("--reason",),
        needs_options=("years", "exclude_years"),
    )
    season: MonthSpan | None = option_field(
        None,
        "Take the largest flood of these months in each year. The season may span New Year.",
        (MAXIMA, FIT),
        "June-September",
        default="the whole year",
    )
    populations: Populations | None = option_field(
        None,
        "The kinds of flood, each with its months. They are fitted apart, and their joint curve is the model `mixed`.",
        (FIT,),
        "NAME=MONTHS,...",
    )
    rating_error: float | None = option_field(
        None,
        "The error of the rating curve: the standard deviation of the logarithm of a factor that all floods share.",
        (FIT,),
        "0.2",
        limits={"ge": 0, "le": 1},
        default="the rating is taken as exact",
        needs=(*WITH_RATINGS, POT, QDF),
    )
    rating_above: Discharge | None = option_field(
        None,
        "That factor holds only for the flow above this discharge, such as the highest gauging. It is in m³/s, or as "
        "in `900cfs`.",
        (FIT,),
        "M3S",
        needs=WITH_RATINGS,
        needs_options=("rating_error",),
    )
    extend_from: str | None = Field(
        None,
        description="The station whose longer record extends this one, or `best` or `none`. For all stations at once, "
        "`best` extends those with under 30 years.",
    )
    extension_years: Annotated[str, one_of(EXTENSION_YEARS)] | None = option_field(
        None,
        "The years that MOVE.3 adds for `bulletin17c`: the most `recent` as in the Bulletin, or those that match the "
        "`skew` as in PeakFQ 8.",
        (FIT,),
        "WHICH",
        default=f"`{RECENT}`",
        needs=(BULLETIN_17C,),
        needs_options=("extend_from",),
    )
    min_correlation: float | None = option_field(
        None,
        "The least correlation of the logarithms of the floods at which a neighbour extends a record.",
        (FIT,),
        "R",
        limits={"ge": 0.5, "lt": 1},
        default=f"{LEAST_CORRELATION}",
        needs=(NEIGHBOUR,),
    )

    def choice(self) -> RecordChoice:
        used, excluded = (spans_in(text) if text else () for text in (self.years, self.exclude_years))
        season = Season(*self.season) if self.season else None
        return RecordChoice(
            years=YearChoice(used, excluded, " ".join((self.years_reason or "").split())),
            season=season if season and season.share < 1 else None,
            populations={name: Season(*span) for name, span in (self.populations or {}).items()},
            rating_error=self.rating_error or 0.0,
            rating_above=self.rating_above or 0.0,
            extend_from=None if self.extend_from == NO_NEIGHBOUR else self.extend_from,
            extension_years=self.extension_years or RECENT,
            min_correlation=self.min_correlation or LEAST_CORRELATION,
        )


class RecordSection(RecordKeys):
    stations: dict[str, RecordKeys] = Field(
        {}, description="Under a station's id, any of the keys above that differ for it."
    )

    def choices(self) -> RecordChoices:
        by_station = {
            station: self.model_copy(update=keys.model_dump(exclude_none=True)).choice()
            for station, keys in self.stations.items()
        }
        return RecordChoices(self.choice(), by_station)

    @model_validator(mode="after")
    def _has_no_season_of_populations(self) -> Self:
        if any(choice.season and choice.populations for choice in self.choices().all):
            raise ValueError(
                "a season and populations do not go together, since the populations fill the year. Give one"
            )
        return self
