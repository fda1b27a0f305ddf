"""The keys of the fits at gauged sites."""

import math
import re
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field

from floodfreq.atsite.models import MODELS
from floodfreq.atsite.settings import (
    CENSOR,
    FEWEST_YEARS,
    FLAG,
    NAMED_PRIORS,
    NORDIC,
    SKEW_OPTIONS,
    SKEW_WEIGHTINGS,
    FitSettings,
)
from floodfreq.distributions.registry import DISTRIBUTIONS
from floodfreq.errors import suggest
from floodfreq.study.config.fields import Discharge, Section, distinct, in_m3s, model_names, one_of, ordered, split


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


class StationKeys(Section):
    """Those that may differ from station to station. None leaves the choice to the study, and then to `FitSettings`."""

    shape_prior: Annotated[ShapeChoice | dict[str, ShapeChoice] | None, BeforeValidator(_shape_prior)] = Field(
        None,
        description="Prior of the shape in Bayesian fits: `[MEAN, SD]`, `flat`, `nordic`, `fixed` or `learnt`, or one "
        "of these under each distribution's name. A study's default is `learnt`, and `nordic` with `priors: paper`.",
    )
    low_outliers: Annotated[str | float | None, BeforeValidator(_low_outliers)] = Field(
        None,
        description="`flag` those of the multiple Grubbs-Beck test, `censor` them, or censor every flood below a "
        "threshold in m³/s. `bulletin17c` censors by default, and the other models flag.",
    )
    floods: Floods | None = Field(None, description="Discharges in m³/s whose return periods are wanted.")
    regional_skew: float | None = Field(None, ge=-3, le=3, description="The regional skew, for `bulletin17c`.")
    regional_skew_se: float | None = Field(None, ge=0, le=10, description="Its standard error.")
    skew_option: Annotated[str, one_of(SKEW_OPTIONS)] | None = Field(
        None, description="`station`, `regional` or `weighted`. The last is the default where there is a regional skew."
    )
    skew_weighting: Annotated[str, one_of(SKEW_WEIGHTINGS)] | None = Field(
        None, description="`hwn` by default, as in PeakFQ 7.5, or `inv` as in 7.4."
    )
    threshold: Discharge | None = Field(
        None, description="For `pot`, in m³/s. By default it is chosen from the record."
    )
    separation: int | None = Field(
        None, ge=0, le=365, description="The days at or below the threshold that end a flood. Chosen by default."
    )
    trend_terms: Annotated[tuple[str, ...], BeforeValidator(split), AfterValidator(distinct)] | None = Field(
        None,
        description="What `gev_trend` follows: `year` and columns of `covariates`. All those columns, or else "
        "the year.",
    )
    trend_in_scale: bool | None = Field(None, description="Let the log scale follow those terms too.")
    level_year: int | None = Field(
        None, ge=1000, le=2500, description="The year whose floods `gev_trend` gives. The record's last by default."
    )
    design_life: int | None = Field(
        None, ge=1, le=500, description="Years after that one, for the chance of at least one exceedance."
    )


class AtSiteSection(StationKeys):
    models: model_names(MODELS, least=0) = Field(  # type: ignore[valid-type]
        FitSettings.models, description="Fitted to every station and duration."
    )
    min_years: int = Field(FEWEST_YEARS, ge=FEWEST_YEARS, description="A station with fewer years is set aside.")
    bootstrap_samples: int = Field(
        FitSettings.bootstrap_samples, ge=100, le=100_000, description="Replicates behind each bootstrap interval."
    )
    stations: dict[str, StationKeys] = Field(
        {}, description="Under a station's id, any of the keys above `models` that differ for it."
    )

    @property
    def asks_for_rarity(self) -> bool:
        return bool(self.floods or any(keys.floods for keys in self.stations.values()))
