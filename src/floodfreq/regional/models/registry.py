"""The regional models by name. To add one, write a class with `fit` (see `core/model.py`) and list it here."""

import pkgutil
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from floodfreq.regional.core.model import RegionalModel


@dataclass(frozen=True)
class Entry:
    """`path` is imported on use, so that a job loads one model's libraries only.

    Cross-validation spreads the folds over `jobs` jobs. `auto_log` says whether the model gains from logarithms of
    skewed descriptors. One that `selects_itself` copes with any number of descriptors. One that `follows` another
    takes that one's predictors and settings unless it has its own. One that is `judged_by_year` has rows in the table
    `annual_pit`. One that `takes_gaps` learns from, and predicts, sites that lack some descriptors.
    """

    path: str
    jobs: int = 1
    auto_log: bool = True
    selects_itself: bool = False
    follows: str | None = None
    fewest_durations: int = 1
    by_default: bool = True
    judged_by_year: bool = False
    takes_gaps: bool = False


MODELS = {
    "gam": Entry("floodfreq.regional.models.gam:Gam"),
    "loglinear": Entry("floodfreq.regional.models.loglinear:LogLinear"),
    "xgboost": Entry("floodfreq.regional.models.boosting:Boosting", auto_log=False, selects_itself=True),
    "prt": Entry("floodfreq.regional.models.prt:Prt", follows="gam"),
    "qrt": Entry("floodfreq.regional.models.qrt:Qrt", follows="gam"),
    "index_flood": Entry("floodfreq.regional.models.index_flood:IndexFlood", follows="loglinear", judged_by_year=True),
    "regional_qdf": Entry(
        "floodfreq.regional.models.regional_qdf:RegionalQdf", follows="loglinear", fewest_durations=2
    ),
    "hierarchical": Entry("floodfreq.regional.models.hierarchical.model:Hierarchical", jobs=2, judged_by_year=True),
    "hierarchical_scale_free": Entry(
        "floodfreq.regional.models.hierarchical.model:Hierarchical",
        jobs=2,
        judged_by_year=True,
        follows="hierarchical",
        by_default=False,
    ),
    "ensemble": Entry(
        "floodfreq.regional.models.ensemble.model:Ensemble",
        jobs=2,
        auto_log=False,
        selects_itself=True,
        takes_gaps=True,
    ),
}


def build_model(name: str, **settings: Any) -> "RegionalModel":
    """The named model. Each takes `predictors` and `seed`, and settings of its own."""
    return pkgutil.resolve_name(MODELS[name].path)(**settings)
