"""Predictors: catchment descriptors, as they are or through a named function such as `log(area_km2)`."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

import numpy as np

from floodfreq.arrays import Floats

if TYPE_CHECKING:
    import pandas as pd

TRANSFORMS: dict[str, Callable[[Floats], Floats]] = {
    "log": np.log,
    "log1p": np.log1p,
    "sqrt": np.sqrt,
    "cbrt": np.cbrt,
    "square": np.square,
    "cube": lambda values: values**3,
}
_CALL = re.compile(rf"({'|'.join(TRANSFORMS)})\((.+)\)")


@dataclass(frozen=True)
class Predictor:
    descriptor: str
    transform: str | None = None

    @classmethod
    def parse(cls, text: str) -> Self:
        call = _CALL.fullmatch(text.strip())
        return cls(call[2].strip(), call[1]) if call else cls(text.strip())

    def __str__(self) -> str:
        return f"{self.transform}({self.descriptor})" if self.transform else self.descriptor

    def apply(self, values: Floats) -> Floats:
        """The transformed values; not finite where the function is undefined."""
        with np.errstate(all="ignore"):
            return TRANSFORMS[self.transform](values) if self.transform else values


def predictor_matrix(predictors: Iterable[Predictor], descriptors: "pd.DataFrame") -> Floats:
    """Sites × predictors."""
    columns = [p.apply(descriptors[p.descriptor].to_numpy(dtype=float)) for p in predictors]
    return np.column_stack(columns) if columns else np.empty((len(descriptors), 0))


def log_if_skewed(predictor: Predictor, values: Floats) -> Predictor:
    """Take the logarithm of a positive descriptor that spans a factor of ten and is more symmetric so.

    Floods follow power laws in area and the like, and on the raw scale a few large catchments would decide
    the fit. The choice looks at no floods, so it cannot leak into cross-validation.
    """
    values = values[np.isfinite(values)]
    if predictor.transform or not values.size or values.min() <= 0 or values.max() < 10 * values.min():
        return predictor
    if abs(skewness(np.log(values))) < abs(skewness(values)):
        return Predictor(predictor.descriptor, "log")
    return predictor


def skewness(values: Floats) -> float:
    return float(np.mean((values - values.mean()) ** 3) / values.std() ** 3)
