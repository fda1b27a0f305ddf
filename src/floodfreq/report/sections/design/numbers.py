"""Numbers as the page's script gets them."""

import math
from typing import Any

import numpy as np
import pandas as pd

# By each place's kind and name, its data by field.
Places = dict[tuple[str, str], dict[str, Any]]
_FEWEST_IN_BULK = 50


def rounded(values: np.ndarray, digits: int = 3) -> list:
    """The page shows three digits, and rounding once keeps them equal to the tables'."""
    if values.size < _FEWEST_IN_BULK:
        return np.array([number(value, digits) for value in values.flat], object).reshape(values.shape).tolist()
    with np.errstate(all="ignore"):
        decimals = digits - 1 - np.floor(np.log10(np.abs(values)))
        up, down = 10.0 ** np.maximum(decimals, 0), 10.0 ** np.maximum(-decimals, 0)
        units = values * up / down
        short = np.rint(units) / up * down
        # Near a tie, or where a power of ten is not exact, only the printed digits can tell.
        is_sure = (np.abs(np.abs(units) % 1 - 0.5) > 1e-5) & (np.abs(decimals) <= 9)
        is_whole = is_sure & (short % 1 == 0)
    numbers = short.astype(object)
    numbers[is_whole] = short[is_whole].astype(np.int64)
    numbers[~is_sure] = [number(value, digits) for value in values[~is_sure].tolist()]
    return numbers.tolist()


def for_download(floods: np.ndarray, digits: int) -> list:
    """With more digits than the page shows. None becomes a tie, which the page might round the other way."""
    with np.errstate(divide="ignore", invalid="ignore"):
        last_digit = 10.0 ** (np.floor(np.log10(np.abs(floods))) + 1 - digits)
        units = floods / last_digit
        whole = np.rint(units)
        is_tie = whole % 10 ** (digits - 3) == 10 ** (digits - 3) / 2
        return rounded(np.where(is_tie, (whole + np.where(units < whole, -1, 1)) * last_digit, floods), digits)


def number(value: float, digits: int = 3) -> float | None:
    """JSON has neither NaN nor infinity."""
    if not math.isfinite(value):
        return None
    short = float(f"{value:.{digits}g}")
    return int(short) if short.is_integer() else short


def groups(table: pd.DataFrame, keys: list[str], columns: list[str]) -> dict[Any, np.ndarray]:
    values = table[columns].to_numpy(dtype=float)
    return {key: values[rows] for key, rows in table.groupby(keys).indices.items()}


class Texts(dict[str, int]):
    """Each distinct text's place in one list, since thousands of stations share a few remarks."""

    def __missing__(self, text: str) -> int:
        return self.setdefault(text, len(self))
