"""The one list of at-site models. Light to import: the command line needs it."""

from collections.abc import Iterable
from typing import NamedTuple

from floodfreq.distributions.registry import DISTRIBUTIONS

BAYES = "bayes"
LIKELIHOOD = "mle"
LMOMENTS = "lmoments"
# These two adjust the Bayesian fits of a station's several durations, so that no flood rises with duration.
ISOTONIC = "isotonic"
QUANTILE_SELECTION = "quantile_selection"
# An equal mixture of the Bayesian fits of these distributions.
AVERAGED = "averaged"
AVERAGED_DISTRIBUTIONS = ("gev", "lp3")
BULLETIN_17C = "bulletin17c"
# Each is a Bayesian model, and with `_mle` the same by likelihood.
POT = "pot"
TREND = "gev_trend"
# Each gives the instantaneous peak from daily floods. The first also names their method.
PEAK_FROM_DAILY = "peak_from_daily"
FULLER = "fuller"
SANGAL = "sangal"
# The joint curve of several kinds of flood. It is fitted wherever a station has populations, without being asked for.
MIXED = "mixed"


class AtSiteModel(NamedTuple):
    """A distribution, by its name in `DISTRIBUTIONS`, and the method by which it is fitted."""

    distribution: str
    method: str
    fixed_shape: float | None = None

    @property
    def adjusts_durations(self) -> bool:
        return self.method in (ISOTONIC, QUANTILE_SELECTION)

    @property
    def has_own_stage(self) -> bool:
        """Whether it is more than a steady distribution of the observed annual maxima."""
        return self.method in (POT, TREND, PEAK_FROM_DAILY)

    @property
    def posteriors(self) -> tuple[str, ...]:
        """The distributions whose Bayesian fits it needs."""
        if self.method == AVERAGED:
            return AVERAGED_DISTRIBUTIONS
        return (self.distribution,) if self.method == BAYES or self.adjusts_durations else ()


def _fits_of_every_distribution() -> dict[str, AtSiteModel]:
    models = {}
    for name in DISTRIBUTIONS:
        models[name] = AtSiteModel(name, BAYES)
        models[f"{name}_mle"] = AtSiteModel(name, LIKELIHOOD)
        models[f"{name}_lmoments"] = AtSiteModel(name, LMOMENTS)
    return models


# The report leads with the first of these that was fitted.
MODELS = _fits_of_every_distribution() | {
    "averaged": AtSiteModel("gev", AVERAGED),
    BULLETIN_17C: AtSiteModel("lp3", BULLETIN_17C),
    **{name + suffix: AtSiteModel("gev", name) for name in (POT, TREND) for suffix in ("", "_mle")},
    **{name: AtSiteModel("gev", PEAK_FROM_DAILY) for name in (PEAK_FROM_DAILY, FULLER, SANGAL)},
    "gumbel": AtSiteModel("gev", LIKELIHOOD, fixed_shape=0.0),
    "gev_isotonic": AtSiteModel("gev", ISOTONIC),
    "gev_quantile_selection": AtSiteModel("gev", QUANTILE_SELECTION),
}
# Those of a study that names none.
DEFAULT_MODELS = ("gev", "gev_mle", "gev_lmoments", "gumbel", "gev_isotonic", "gev_quantile_selection")

# The models of all durations together, and the durations that each needs. With two, Double-Delta fits any data
# exactly, so nothing tests its curve; the paper's chains failed there.
FEWEST_DURATIONS = {"javelle": 2, "double_delta": 3, "qdf_mixture": 3}
QDF_MODELS = tuple(FEWEST_DURATIONS)
SIMULATED_MODELS = ("stochastic_pqrut", "design_event")


def models_by(method: str, names: Iterable[str]) -> list[str]:
    return [name for name in names if MODELS[name].method == method]
