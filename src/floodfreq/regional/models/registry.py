"""The regional models by name. To add one, write a class with `fit` (see `core/model.py`) and list it here."""

import pkgutil
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from floodfreq.regional.core.model import RegionalModel


class Setting(NamedTuple):
    """A key of the model's own in the study file, which its class gets as a keyword. The default gives its type."""

    default: bool | int | float | str
    description: str


@dataclass(frozen=True)
class Entry:
    """`path` is imported on use, so that a job loads one model's libraries only.

    Cross-validation spreads the folds over `jobs` jobs. `auto_log` says whether the model gains from logarithms of
    skewed descriptors. One that `selects_itself` copes with any number of descriptors. One that `follows` another
    takes that one's predictors and settings unless it has its own. One that is `judged_by_year` has rows in the table
    `annual_pit`. One that `takes_gaps` learns from, and predicts, sites that lack some descriptors.

    `stored` names the dataclasses of its own that a fitted model holds, as `module:class`. The names go into stored
    files, and so must never change.
    """

    path: str
    description: str
    jobs: int = 1
    auto_log: bool = True
    selects_itself: bool = False
    follows: str | None = None
    fewest_durations: int = 1
    by_default: bool = True
    judged_by_year: bool = False
    takes_gaps: bool = False
    settings: Mapping[str, Setting] = field(default_factory=dict)
    stored: Mapping[str, str] = field(default_factory=dict)


MODELS = {
    "gam": Entry("floodfreq.regional.models.gam:Gam", "The generalised additive model."),
    "loglinear": Entry("floodfreq.regional.models.loglinear:LogLinear", "The log-linear model."),
    "xgboost": Entry(
        "floodfreq.regional.models.boosting:Boosting", "Boosted trees.", auto_log=False, selects_itself=True
    ),
    "prt": Entry("floodfreq.regional.models.prt:Prt", "Parameter regression. It follows `gam`.", follows="gam"),
    "qrt": Entry("floodfreq.regional.models.qrt:Qrt", "Quantile regression. It follows `gam`.", follows="gam"),
    "index_flood": Entry(
        "floodfreq.regional.models.index_flood:IndexFlood",
        "The index flood method. It follows `loglinear`.",
        follows="loglinear",
        judged_by_year=True,
    ),
    "regional_qdf": Entry(
        "floodfreq.regional.models.regional_qdf:RegionalQdf",
        "The index flood method across durations. It follows `loglinear`.",
        follows="loglinear",
        fewest_durations=2,
    ),
    "hierarchical": Entry(
        "floodfreq.regional.models.hierarchical.model:Hierarchical",
        "The Bayesian hierarchical model.",
        jobs=2,
        judged_by_year=True,
    ),
    "hierarchical_scale_free": Entry(
        "floodfreq.regional.models.hierarchical.model:Hierarchical",
        "It follows `hierarchical`, but always has the default priors.",
        jobs=2,
        judged_by_year=True,
        follows="hierarchical",
        by_default=False,
    ),
    "ensemble": Entry(
        "floodfreq.regional.models.ensemble.model:Ensemble",
        "floodfreq's own model.",
        jobs=2,
        auto_log=False,
        selects_itself=True,
        takes_gaps=True,
    ),
}


def build_model(name: str, **settings: Any) -> "RegionalModel":
    """The named model. Each takes `predictors` and `seed`, and settings of its own."""
    return pkgutil.resolve_name(MODELS[name].path)(**settings)
