"""The regional models by name. To add one, write a class with `fit` (see `model.py`) and list it here."""

import importlib
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from floodfreq.regional.model import RegionalModel


@dataclass(frozen=True)
class Entry:
    """`path` is imported on use, so that a job loads one model's libraries only.

    Cross-validation spreads the folds over `jobs` jobs. `auto_log` says whether the model gains from logarithms of
    skewed descriptors. One that `selects_itself` copes with any number of descriptors. One that `follows` another
    takes that one's predictors and settings unless it has its own.
    """

    path: str
    jobs: int = 1
    auto_log: bool = True
    selects_itself: bool = False
    follows: str | None = None
    fewest_durations: int = 1
    by_default: bool = True


MODELS = {
    "gam": Entry("gam:Gam"),
    "loglinear": Entry("loglinear:LogLinear"),
    "xgboost": Entry("boosting:Boosting", jobs=3, auto_log=False, selects_itself=True),
    "prt": Entry("prt:Prt", follows="gam"),
    "qrt": Entry("qrt:Qrt", follows="gam"),
    "index_flood": Entry("index_flood:IndexFlood", follows="loglinear"),
    "regional_qdf": Entry("regional_qdf:RegionalQdf", follows="loglinear", fewest_durations=2),
    "hierarchical": Entry("hierarchical.model:Hierarchical", jobs=2),
    "hierarchical_scale_free": Entry(
        "hierarchical.model:Hierarchical", jobs=2, follows="hierarchical", by_default=False
    ),
    "ensemble": Entry("ensemble.model:Ensemble", jobs=3, auto_log=False, selects_itself=True),
}


def build_model(name: str, **settings: Any) -> "RegionalModel":
    """The named model. Each takes `predictors` and `seed`, and settings of its own."""
    module, _, attribute = MODELS[name].path.partition(":")
    return getattr(importlib.import_module(f"floodfreq.regional.{module}"), attribute)(**settings)
