"""The choices of an at-site analysis and their defaults. Light to import: the command line needs it."""

from dataclasses import dataclass

MODELS = ("gev", "gev_mle", "gev_lmoments", "gumbel")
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
