"""The keys of the fits at gauged sites."""

import math
import re
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field

from floodfreq.atsite import models
from floodfreq.atsite.models import BULLETIN_17C, MODELS, POT, TREND
from floodfreq.atsite.settings import (
    CENSOR,
    FEWEST_YEARS,
    FITTED_FLOODS,
    FLAG,
    NAMED_PRIORS,
    NORDIC,
    SKEW_OPTIONS,
    SKEW_WEIGHTINGS,
    FitSettings,
)
from floodfreq.distributions.registry import DISTRIBUTIONS
from floodfreq.errors import suggest
from floodfreq.options.definition import FIT, FIT_REGION, QDF, option_field
from floodfreq.options.fields import Discharge, Section, distinct, in_m3s, model_names, one_of, ordered, split


def _shape_choice(value: Any) -> Any:
    if isinstance(value, str) and value.strip().lower() in NAMED_PRIORS:
        return value.strip().lower()
    try:
        mean, sd = map(float, re.split(r"\s*[,;]\s*", value.strip()) if isinstance(value, str) else value)
    except (TypeError, ValueError):
        raise ValueError(f"give a mean and a standard deviation, as in 0.1,0.2, or {', '.join(NAMED_PRIORS)}") from None
    if not (abs(mean) <= 5 and 0.001 <= sd <= 100):
        raise ValueError("the mean must lie between -5 and 5, and the standard deviation between 0.001 and 100")
    return mean, sd


def _shape_prior(value: Any) -> Any:
    if not isinstance(value, dict):
        return None if value is None else _shape_choice(value)
    choices = {name.lower(): _shape_choice(choice) for name, choice in value.items()}
    for name, choice in choices.items():
        if name not in DISTRIBUTIONS:
            raise ValueError(f"'{name}' is no distribution. {suggest(name, DISTRIBUTIONS)}")
        if choice == NORDIC and name != "gev":
            raise ValueError(f"{NORDIC} is a prior of gev alone. Give {name} a mean and a standard deviation")
    return choices


def _low_outliers(value: Any) -> Any:
    if value is None or str(value).strip().lower() in (FLAG, CENSOR):
        return value and value.strip().lower()
    try:
        if 0 <= float(value := in_m3s(value)) < math.inf:
            return float(value)
    except (TypeError, ValueError):
        pass
    raise ValueError(f"give {FLAG}, {CENSOR}, or a threshold in m³/s")


ShapeChoice = str | tuple[float, float]
Floods = Annotated[tuple[Discharge, ...], BeforeValidator(split), AfterValidator(ordered)]
# The methods that have a prior, and those that can censor.
OF_POSTERIORS = (models.BAYES, models.AVERAGED, models.ISOTONIC, models.QUANTILE_SELECTION)
WITH_PRIORS = (*OF_POSTERIORS, POT, TREND, models.PEAK_FROM_DAILY, QDF)
_CENSORING = (*OF_POSTERIORS, models.LIKELIHOOD, models.LMOMENTS, BULLETIN_17C)
_BOOTSTRAPPED = (models.LIKELIHOOD, models.LMOMENTS)


class StationKeys(Section):
    """Those that may differ from station to station. None leaves the choice to the study, and then to `FitSettings`."""

    shape_prior: Annotated[ShapeChoice | dict[str, ShapeChoice] | None, BeforeValidator(_shape_prior)] = option_field(
        None,
        "The prior of the shape in Bayesian fits: a mean and a standard deviation, or `flat`, `nordic`, `fixed` or "
        "`learnt`, or one of these under each distribution's name.",
        (FIT,),
        "MEAN,SD",
        default="`learnt`, which is `fixed` with under 30 stations, or `nordic` with the published priors",
        needs=WITH_PRIORS,
    )
    fit_to: Annotated[str, one_of(FITTED_FLOODS)] | None = option_field(
        None,
        "The floods that steer the tail of the Bayesian GEV and of the regional growth curves: "
        "the `large` ones, or `all` as in release 0.2.0.",
        (FIT, FIT_REGION),
        "WHICH",
        default="`large`, or `all` with a shape prior of your own, `flat`, `nordic` or the published priors",
        needs=(*OF_POSTERIORS, models.PEAK_FROM_DAILY),
    )
    low_outliers: Annotated[str | float | None, BeforeValidator(_low_outliers)] = option_field(
        None,
        "`flag` those of the multiple Grubbs-Beck test, `censor` them, or censor every flood below a threshold, "
        "in m³/s or as in `782cfs`.",
        (FIT,),
        "WHAT",
        default="`censor` for `bulletin17c`, and `flag` for the other models",
        needs=_CENSORING,
    )
    floods: Floods | None = option_field(
        None,
        "Discharges whose return periods the table `flood_rarity` gives, in m³/s or as in `900cfs`.",
        (FIT,),
        "412,530",
    )
    regional_skew: float | None = option_field(
        None, "The regional skew, for `bulletin17c`.", (FIT,), "G", limits={"ge": -3, "le": 3}, needs=(BULLETIN_17C,)
    )
    regional_skew_se: float | None = option_field(
        None,
        "Its standard error, the root of its mean square error.",
        (FIT,),
        "SE",
        limits={"ge": 0, "le": 10},
        needs=(BULLETIN_17C,),
    )
    skew_option: Annotated[str, one_of(SKEW_OPTIONS)] | None = option_field(
        None,
        "The skew of `bulletin17c`: `station`, `regional` or `weighted`.",
        (FIT,),
        "NAME",
        default="`weighted` with a regional skew, and else `station`",
        needs=(BULLETIN_17C,),
    )
    skew_weighting: Annotated[str, one_of(SKEW_WEIGHTINGS)] | None = option_field(
        None, "`hwn` as in PeakFQ 7.5, or `inv` as in 7.4.", (FIT,), "NAME", default="`hwn`", needs=(BULLETIN_17C,)
    )
    threshold: Discharge | None = option_field(
        None, "The threshold of `pot`, in m³/s.", (FIT,), "M3S", default="chosen from the record", needs=(POT,)
    )
    separation: int | None = option_field(
        None,
        "The days at or below the threshold that end a flood.",
        (FIT,),
        "DAYS",
        limits={"ge": 0, "le": 365},
        default="chosen from the record",
        needs=(POT,),
    )
    trend_terms: Annotated[tuple[str, ...], BeforeValidator(split), AfterValidator(distinct)] | None = option_field(
        None,
        "What `gev_trend` follows: `year` and columns of the covariates.",
        (FIT,),
        "NAMES",
        default="all those columns, or else the year",
        needs=(TREND,),
    )
    trend_in_scale: bool | None = option_field(
        None, "Let the log scale follow those terms too.", (FIT,), needs=(TREND,)
    )
    level_year: int | None = option_field(
        None,
        "The year whose floods `gev_trend` gives.",
        (FIT,),
        "YEAR",
        limits={"ge": 1000, "le": 2500},
        default="the record's last",
        needs=(TREND,),
        aliases=("--year",),
    )
    design_life: int | None = option_field(
        None,
        "The years after that one, for the chance of at least one exceedance.",
        (FIT,),
        "YEARS",
        limits={"ge": 1, "le": 500},
        needs=(TREND,),
    )


class AtSiteSection(StationKeys):
    models: model_names(MODELS, least=0) = Field(  # type: ignore[valid-type]
        FitSettings.models, description="Fitted to every station and duration."
    )
    min_years: int = option_field(
        FEWEST_YEARS, "A station with fewer years is set aside.", (FIT,), "N", limits={"ge": FEWEST_YEARS}
    )
    bootstrap_samples: int = option_field(
        FitSettings.bootstrap_samples,
        "The replicates behind an interval by likelihood or L-moments.",
        (FIT,),
        "N",
        limits={"ge": 100, "le": 100_000},
        needs=_BOOTSTRAPPED,
    )
    stations: dict[str, StationKeys] = Field(
        {}, description="Under a station's id, any of the keys above `models` that differ for it."
    )

    @property
    def asks_for_rarity(self) -> bool:
        return bool(self.floods or any(keys.floods for keys in self.stations.values()))
