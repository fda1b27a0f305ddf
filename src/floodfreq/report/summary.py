"""The findings of a study in words and numbers, and the caveats that apply to its data."""

from collections.abc import Iterator

import pandas as pd

from floodfreq.errors import count_of
from floodfreq.regional.region import key_durations
from floodfreq.report.results import Tables, growth_factors, main_levels
from floodfreq.report.style import duration_label, three_digits
from floodfreq.series.screen_maxima import FAR_BEYOND, is_numbered

_FEW_STATIONS = 8
# The findings that can make a design flood wrong, and so belong at the top of the page.
_SERIOUS = {
    "daily_fill": "At {stations}, daily means stand in for shorter durations in {years}. The floods of "
    "those durations are therefore too low, most of all in small catchments.",
    "gap_at_flood": "At {stations}, data are missing next to the largest flood in {years}.",
    "flood_season_missing": "At {stations}, the flood season is missing in {years}.",
    "spike": "At {stations}, lone spikes occur in {years}. They are kept as data; check them.",
    "outlier": "At {stations}, one flood is far larger than all the others. Check it.",
    "regulated": "The agency marks floods at {stations} as affected by regulation or other human change.",
    "historic_peak": "At {stations}, historic peaks are fitted as ordinary years, which makes the curve too high.",
    "trend": "The maxima have a significant trend at {stations}. Chance alone gives one at 1 station in 20.",
    "unit_assumed": "No unit was stated for {stations}, so m³/s was assumed.",
    "poor_qdf_fit": "At {stations}, a QDF model is far from the separate fit of one of its own durations.",
    "not_converged": "A sampler did not converge at {stations}.",
}


def design_period(levels: pd.DataFrame) -> float:
    """The return period that the summary quotes: 100 years, or the nearest one in the study."""
    return min(levels["return_period"].unique(), key=lambda period: max(period / 100, 100 / period))


def headline_levels(tables: Tables) -> pd.DataFrame | None:
    """The design flood of every station, if there are few enough to list."""
    if "annual_maxima" not in tables:
        return None
    levels = main_levels(tables)
    if not 0 < levels["station"].nunique() <= _FEW_STATIONS:
        return None
    return levels[levels["return_period"] == design_period(levels)]


def findings(tables: Tables, interval: float) -> list[str]:
    return [*_data(tables), *_at_site(tables, interval)]


def caveats(tables: Tables) -> Iterator[str]:
    yield from _data_caveats(tables["screening"])
    levels, every = main_levels(tables), tables["return_levels"]
    for model, own in every[every["model"].isin([*levels["model"][:1], "hierarchical"])].groupby("model"):
        if crossing := _rising_with_duration(own, "estimate_m3s", ["station", "return_period"]):
            yield (
                f"{model} fits each duration on its own. At {count_of(crossing, 'station')} a "
                "longer duration gets a larger flood than a shorter one at some return period, which is not physical."
            )
    if len(levels):
        years = tables["annual_maxima"].groupby(["station", "duration_h"]).size().median()
        yield (
            f"A record here is about {years:.0f} years long, so return periods beyond {FAR_BEYOND * years:.0f} years "
            "rest on the assumed distribution. The intervals allow for neither errors in the rating curve nor a "
            "changing climate."
        )


def _data_caveats(screening: pd.DataFrame) -> Iterator[str]:
    for finding, text in _SERIOUS.items():
        if len(own := screening[screening["finding"] == finding]):
            names = own["station"].unique()
            stations = f"station {names[0]}" if len(names) == 1 else f"{len(names)} stations"
            yield text.format(stations=stations, years=count_of(len(own), "year"))


def _rising_with_duration(table: pd.DataFrame, column: str, keys: list[str]) -> int:
    ordered = table.sort_values("duration_h")
    rising = ordered[column] > ordered.groupby(keys)[column].shift() * (1 + 1e-6)
    return ordered.loc[rising, "station"].nunique()


def _data(tables: Tables) -> Iterator[str]:
    maxima = tables["annual_maxima"]
    if maxima.empty:
        yield "No station has a year with enough data. The reasons are under Data screening."
        return
    lengths = maxima.groupby("station")["year"].nunique()
    durations = ", ".join(map(duration_label, sorted(maxima["duration_h"].unique())))
    spread = f"{lengths.min()} to {lengths.max()}" if lengths.min() < lengths.max() else f"{lengths.max()}"
    span = (
        "" if is_numbered(maxima["year"].to_numpy()) else f" between {maxima['year'].min()} and {maxima['year'].max()}"
    )
    unfitted = len({*lengths.index, *tables["screening"]["station"]} - set(tables["return_levels"]["station"]))
    yield (
        f"The study has {count_of(len(lengths), 'station')} with {spread} years of annual maxima{span}. "
        f"Durations: {durations}."
        + (f" Set aside without a frequency curve: {count_of(unfitted, 'station')}." if unfitted else "")
    )


def _at_site(tables: Tables, interval: float) -> Iterator[str]:
    levels = growth_factors(tables)
    for duration in key_durations(levels["duration_h"]):
        period = design_period(levels)
        own = levels[(levels["duration_h"] == duration) & (levels["return_period"] == period)]
        below, above = ((own[bound] / own["estimate_m3s"] - 1).median() for bound in ("lower_m3s", "upper_m3s"))
        typically = "typically " if len(own) > 1 else ""
        subject = "At gauged sites, the" if len(own) > 1 else "The"
        yield (
            f"{subject} {period:g}-year {duration_label(duration)} flood is {typically}"
            f"{three_digits(own['growth'].median())} times the median flood. Its {interval:.0%} interval "
            f"{typically}reaches from {-below:.0%} below the estimate to {above:.0%} above."
        )
