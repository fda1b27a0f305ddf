"""Names for the kinds of array that pass between modules, and a way to search a mask."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.signedinteger[Any]]
Mask = NDArray[np.bool_]


def first_true(mask: ArrayLike) -> int | None:
    """The first position that is true, if there is one."""
    positions = np.flatnonzero(mask)
    return int(positions[0]) if positions.size else None
