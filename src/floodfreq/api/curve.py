"""One frequency curve, as a program gets it."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from floodfreq.arrays import Floats
from floodfreq.curves.tabulated import ESTIMATE, GRID_PERIODS, LOWER, UPPER, TabulatedCurve
from floodfreq.errors import InputError


class Curve:
    """The flood against its return period, at one place and duration. `Results.curve` gives it.

    Floods are in m³/s whatever the unit of the tables, and return periods in years. At the return periods of the
    tables the numbers are those of the tables. A single number in gives a single number out.

    Attributes
    ----------
    station : str
        The station or site.
    duration : float
        In hours, with 0 for the instantaneous peak.
    model : str
        The model's name, or `recommended`.

    Examples
    --------
    >>> import floodfreq
    >>> peaks = [212, 305, 178, 260, 341, 199, 287, 230, 412, 251, 190, 276, 322, 244, 205, 365, 228, 298, 183, 267]
    >>> curve = floodfreq.fit(peaks, model="gumbel").curve()
    >>> curve.level([10, 75]).round()
    array([345., 448.])
    >>> curve.return_period([345, 448]).round()
    array([10., 75.])
    >>> curve.draws([10, 75]).shape
    (500, 2)
    """

    def __init__(
        self,
        station: str,
        model: str,
        duration: float,
        tabulated: TabulatedCurve,
        longer: Sequence[TabulatedCurve] = (),
    ) -> None:
        self.station = station
        self.model = model
        self.duration = duration
        self._tabulated = tabulated
        self._longer = longer

    def __repr__(self) -> str:
        return f"Curve(station={self.station!r}, duration={self.duration:g}, model={self.model!r})"

    def level(self, return_periods: ArrayLike) -> Any:
        """The estimate of the flood that is exceeded with the chance 1/T in a year.

        Parameters
        ----------
        return_periods : array_like
            T in years, from 1.0005 to ten million.

        Returns
        -------
        float or numpy.ndarray
            In m³/s.
        """
        return _shaped_like(return_periods, self._tabulated.levels_at(self._checked(return_periods))[ESTIMATE])

    def bounds(self, return_periods: ArrayLike) -> tuple[Any, Any]:
        """The interval of that flood, whose probability is the option `interval`.

        Parameters
        ----------
        return_periods : array_like
            In years.

        Returns
        -------
        tuple
            The lower and the upper bounds in m³/s.
        """
        levels = self._tabulated.levels_at(self._checked(return_periods))
        return _shaped_like(return_periods, levels[LOWER]), _shaped_like(return_periods, levels[UPPER])

    def return_period(self, floods: ArrayLike) -> Any:
        """How rare each flood is: the inverse of `level`.

        Parameters
        ----------
        floods : array_like
            In m³/s.

        Returns
        -------
        float or numpy.ndarray
            In years. It is 1 for a flood below the whole curve, and infinite for one beyond ten million years.
        """
        sizes = _numbers(floods, "floods")
        tabulated = self._tabulated
        self._require_whole_curve()
        first, last = tabulated.levels[ESTIMATE, [0, -1]]
        is_unknown = (sizes > last) & (tabulated.periods[-1] < GRID_PERIODS[-1])
        is_unknown |= (sizes < first) & (tabulated.periods[0] > GRID_PERIODS[0])
        if is_unknown.any():
            raise InputError(
                f"{self._span()}, or {first:.4g} to {last:.4g} m³/s, and not to {sizes[is_unknown][0]:g} m³/s."
            )
        with np.errstate(divide="ignore"):
            return _shaped_like(floods, 1 / tabulated.exceedance(sizes))

    def draws(self, return_periods: ArrayLike) -> pd.DataFrame:
        """Equally likely whole curves, to carry the uncertainty into a calculation of your own.

        Their quantiles are the curve's bounds. A row is the same curve in every call, and never falls with the
        return period. Of the recommended curves, a row is also the same river at every duration, and its floods never
        rise with duration.

        Parameters
        ----------
        return_periods : array_like
            In years.

        Returns
        -------
        pandas.DataFrame
            A row for each draw and a column for each return period, in m³/s.
        """
        if not self._tabulated.has_interval:
            raise InputError(
                f"{self.model} gives floods without an interval, and so has no draws. Choose another model."
            )
        if np.isnan(self._tabulated.interval):
            raise InputError("These results are from a release that stored no draws. Run the study again to get them.")
        periods = self._checked(return_periods)
        columns = pd.Index(np.ravel(return_periods), name="return_period")
        # Draws are kept in few digits, in which those of two close durations can change places.
        floods = np.fmax.reduce([curve.draws_at(periods) for curve in (self._tabulated, *self._longer)])
        return pd.DataFrame(floods, columns=columns).rename_axis("draw")

    def _span(self) -> str:
        first, last = self._tabulated.periods[[0, -1]]
        return f"The curve of {self.model} at {self.station} reaches from {first:,g} to {last:,.10g} years"

    def _require_whole_curve(self) -> None:
        if not self._tabulated.is_dense:
            listed = ", ".join(f"{period:g}" for period in self._tabulated.periods)
            remedy = " Run the study again to get the whole curve." if self._tabulated.has_interval else ""
            raise InputError(f"The curve of {self.model} at {self.station} is known at {listed} years only.{remedy}")

    def _checked(self, return_periods: ArrayLike) -> Floats:
        periods = _numbers(return_periods, "return_periods")
        known = self._tabulated.periods
        if not np.isin(periods, known).all():
            self._require_whole_curve()
        if (outside := periods[(periods < known[0]) | (periods > known[-1])]).size:
            raise InputError(f"{self._span()}, and not to {outside[0]:,.10g} years.")
        return periods


def _numbers(values: ArrayLike, name: str) -> Floats:
    try:
        numbers = np.ravel(np.asarray(values, dtype=float))
    except (TypeError, ValueError):
        raise InputError(f"{name} should be a number or a list of numbers.") from None
    if np.isnan(numbers).any():
        raise InputError(f"{name} has a missing value. Leave it out.")
    return numbers


def _shaped_like(given: ArrayLike, values: Floats) -> Any:
    return values.reshape(np.shape(given)) if np.ndim(given) else float(values[0])
