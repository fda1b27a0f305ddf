"""The regional models by name. To add one, write a class with `fit` (see `model.py`) and list it here."""

import importlib
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from floodfreq.regional.model import RegionalModel


@dataclass(frozen=True)
class Entry:
    """`path` is imported on use, so that a job loads one model's libraries only.

    Cross-validation spreads the folds over `jobs` jobs. `auto_log` says whether the model gains from
    logarithms of skewed descriptors.
    """

    path: str
    jobs: int = 1
    auto_log: bool = True


MODELS = {
    "gam": Entry("floodfreq.regional.gam:Gam"),
    "loglinear": Entry("floodfreq.regional.loglinear:LogLinear"),
    "xgboost": Entry("floodfreq.regional.boosting:Boosting", jobs=4, auto_log=False),
}


def build_model(name: str, **settings: Any) -> "RegionalModel":
    """The named model. Each takes `predictors` and `seed`, and settings of its own."""
    module, _, attribute = MODELS[name].path.partition(":")
    return getattr(importlib.import_module(module), attribute)(**settings)
