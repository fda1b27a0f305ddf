"""The choices of an at-site analysis and their defaults. Light to import: the command line needs it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self

from floodfreq.atsite.models import DEFAULT_MODELS, QDF_MODELS

RETURN_PERIODS = (2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 500.0, 1000.0)
# Three parameters cannot be estimated from fewer years.
FEWEST_YEARS = 5

# `fixed` is each distribution's own prior. `learnt` shifts it, where that scores better at the other stations.
FIXED, LEARNT, FLAT, NORDIC = NAMED_PRIORS = ("fixed", "learnt", "flat", "nordic")
FEWEST_STATIONS_TO_LEARN = 30
# One of `NAMED_PRIORS`, or the mean and standard deviation of a normal prior.
ShapeChoice = str | tuple[float, float]

# The floods to which the Bayesian GEV is fitted.
LARGE, ALL = FITTED_FLOODS = ("large", "all")

FLAG = "flag"
CENSOR = "censor"
# Sources of a design flood, besides the models.
AUTO = "auto"
REGION = "region"

STATION, WEIGHTED, REGIONAL = SKEW_OPTIONS = ("station", "weighted", "regional")
SKEW_WEIGHTINGS = ("hwn", "inv", "erl")
# Those of the annual exceedance probabilities in PeakFQ's standard table.
PEAKFQ_PERIODS = tuple(
    1 / aep for aep in (0.995, 0.99, 0.95, 0.9, 0.8, 0.6667, 0.5, 0.4292, 0.2, 0.1, 0.04, 0.02, 0.01, 0.005, 0.002)
)


@dataclass(frozen=True)
class FitSettings:
    """`shape_prior` may be given by distribution. `low_outliers` is `FLAG`, `CENSOR` or a threshold in m³/s.

    The fields from `skew_option` to `history_as_stated` concern `bulletin17c` alone, the next two the peaks over a
    threshold, and the four after them the models with a trend. `stations` has, for some stations, the fields that
    differ there.
    """

    models: tuple[str, ...] = DEFAULT_MODELS
    return_periods: tuple[float, ...] = RETURN_PERIODS
    interval: float = 0.9
    min_years: int = FEWEST_YEARS
    bootstrap_samples: int = 1000
    published_priors: bool = False
    seed: int = 1
    shape_prior: ShapeChoice | Mapping[str, ShapeChoice] | None = None
    fit_to: str | None = None
    low_outliers: str | float | None = None
    floods: tuple[float, ...] = ()
    skew_option: str | None = None
    regional_skew: float | None = None
    regional_skew_se: float | None = None
    skew_weighting: str | None = None
    regulated_years: tuple[int, ...] = ()
    history_as_stated: bool = False
    threshold: float | None = None
    separation: int | None = None
    trend_terms: tuple[str, ...] | None = None
    trend_in_scale: bool = False
    level_year: int | None = None
    design_life: int | None = None
    stations: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)

    @property
    def skew_in_use(self) -> str:
        return self.skew_option or (STATION if self.regional_skew is None else WEIGHTED)

    @property
    def preferred_models(self) -> list[str]:
        """For a design flood: the default model if it is fitted, and otherwise the first that the user lists."""
        return sorted(self.models, key=lambda model: model != "gev")

    def at(self, station: str) -> Self:
        return replace(self, **self.stations[station]) if station in self.stations else self


@dataclass(frozen=True)
class QdfSettings:
    """`fit_durations` lists sets to fit, by default all; levels are given at `durations` and the observed ones."""

    models: tuple[str, ...] = QDF_MODELS
    fit_durations: tuple[tuple[float, ...], ...] = ()
    durations: tuple[float, ...] = ()
    adjusted: bool = True
    effective_samples: int = 1000
