"""The distributions of annual maxima, by name. Light to import.

To add one, write a subclass of `protocol.Distribution` and list it here. It then has the models `NAME`, `NAME_mle` and
`NAME_lmoments`, in `floodfreq fit` and in a study.
"""

import pkgutil
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from floodfreq.distributions.protocol import Distribution

DISTRIBUTIONS = {
    "gev": "floodfreq.distributions.gev:Gev",
    "glo": "floodfreq.distributions.generalised_logistic:GeneralisedLogistic",
    "lp3": "floodfreq.distributions.pearson:LogPearson3",
    "pe3": "floodfreq.distributions.pearson:Pearson3",
    "ln3": "floodfreq.distributions.generalised_normal:GeneralisedNormal",
}


def distribution_named(name: str) -> "type[Distribution]":
    return pkgutil.resolve_name(DISTRIBUTIONS[name])
