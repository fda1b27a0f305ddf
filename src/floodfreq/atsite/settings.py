"""The choices of an at-site analysis and their defaults. Light to import: the command line needs it."""

from dataclasses import dataclass

# The last two adjust gev, at stations with several durations.
MODELS = ("gev", "gev_mle", "gev_lmoments", "gumbel", "gev_isotonic", "gev_quantile_selection")
# With two durations Double-Delta fits any data exactly, so nothing tests its curve; the paper's chains failed there.
FEWEST_DURATIONS = {"javelle": 2, "double_delta": 3, "qdf_mixture": 3}
QDF_MODELS = tuple(FEWEST_DURATIONS)
RETURN_PERIODS = (2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 500.0, 1000.0)
# Three parameters cannot be estimated from fewer years.
FEWEST_YEARS = 5


@dataclass(frozen=True)
class FitSettings:
    models: tuple[str, ...] = MODELS
    return_periods: tuple[float, ...] = RETURN_PERIODS
    interval: float = 0.9
    min_years: int = FEWEST_YEARS
    bootstrap_samples: int = 1000
    published_priors: bool = False
    seed: int = 1


@dataclass(frozen=True)
class QdfSettings:
    """`fit_durations` lists sets to fit, by default all; levels are given at `durations` and the observed ones."""

    models: tuple[str, ...] = QDF_MODELS
    fit_durations: tuple[tuple[float, ...], ...] = ()
    durations: tuple[float, ...] = ()
    adjusted: bool = True
