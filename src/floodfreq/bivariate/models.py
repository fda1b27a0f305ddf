"""The joint distributions of a pair."""

from dataclasses import dataclass

import numpy as np
from scipy.special import log_ndtr, ndtri_exp

from floodfreq.arrays import Floats
from floodfreq.bivariate.copulas import Copula, ExtremeValue, Gaussian, Local
from floodfreq.distributions.gev import Gev

LOGNORMAL = "lognormal"
# Under 0.1 the density grows a ridge, on which a few chance points make the likelihood as high as one likes.
_DEPENDENCE = (0.1, 0.999)
_WEIGHT = (0.001, 1.0)
FAMILIES = {
    "logistic": {"alpha": _DEPENDENCE},
    "asymmetric_logistic": {"alpha": _DEPENDENCE, "t1": _WEIGHT, "t2": _WEIGHT},
    "bilogistic": {"alpha": _DEPENDENCE, "beta": _DEPENDENCE},
}
MODELS = (*FAMILIES, LOGNORMAL)
# Of −log F. Beyond these a margin is taken to be at its end.
_RARITY = (1e-12, 30.0)


@dataclass(frozen=True)
class Joint:
    """`parameters` is fits × parameters. Points broadcast against a column of fits."""

    model: str
    parameters: Floats

    @property
    def names(self) -> list[str]:
        if self.model == LOGNORMAL:
            return ["log_mean1", "log_sd1", "log_mean2", "log_sd2", "rho"]
        return ["mu1", "sigma1", "xi1", "mu2", "sigma2", "xi2", *FAMILIES[self.model]]

    @property
    def copula(self) -> Copula:
        columns = self.parameters.T[..., None]
        if self.model == LOGNORMAL:
            return Gaussian(columns[4])
        return ExtremeValue(self.model == "bilogistic", np.concatenate([columns[6:], np.ones_like(columns[:2])])[:3])

    def _margin(self, margin: int) -> Floats:
        size = 2 if self.model == LOGNORMAL else 3
        return self.parameters.T[margin * size : (margin + 1) * size, :, None]

    def rarity(self, margin: int, values: Floats) -> Floats:
        """−log F, which is s for the first margin and t for the second."""
        parameters = self._margin(margin)
        if self.model == LOGNORMAL:
            return np.clip(-log_ndtr((np.log(values) - parameters[0]) / parameters[1]), *_RARITY)
        return np.exp(np.clip(-Gev.from_location(*parameters).variate_of(values), *np.log(_RARITY)))

    def level(self, margin: int, rarity: Floats) -> Floats:
        parameters = self._margin(margin)
        if self.model == LOGNORMAL:
            return np.exp(parameters[0] + parameters[1] * ndtri_exp(-rarity))
        return Gev.from_location(*parameters).level_at(-np.log(rarity))

    def at(self, first: Floats, second: Floats) -> Local:
        return self.copula(self.rarity(0, first), self.rarity(1, second))

    def log_density(self, s: Floats, t: Floats) -> Floats:
        """Of the two variables themselves, at these rarities."""
        total = np.log(np.maximum(self.copula(s, t).density, 1e-300))
        for margin, rarity in enumerate((s, t)):
            parameters = self._margin(margin)
            if self.model == LOGNORMAL:
                total -= ndtri_exp(-rarity) ** 2 / 2 + np.log(
                    self.level(margin, rarity) * parameters[1] * np.sqrt(2 * np.pi)
                )
            else:
                total += (1 + parameters[2]) * np.log(rarity) - rarity - np.log(parameters[1])
        return total


def aic(joint: Joint, sample: Floats) -> float:
    log_likelihood = joint.log_density(joint.rarity(0, sample[0]), joint.rarity(1, sample[1])).sum()
    return float(2 * len(joint.names) - 2 * log_likelihood)
