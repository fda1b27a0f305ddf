"""The joint distributions, fitted by maximum likelihood to a sample and to each of its resamples."""

import itertools
from collections.abc import Callable

import numpy as np
from scipy.special import ndtri

from floodfreq.arrays import Floats, Ints
from floodfreq.bivariate import likelihood
from floodfreq.bivariate.models import FAMILIES, LOGNORMAL, Joint
from floodfreq.scoring.bootstrap import Bootstrap

_MARGIN_BOUNDS = [(-3.0, 3.0), (-4.0, 2.0), (-0.75, 0.75)] * 2
_LOCATIONS = [0, 3]
_SCALES = [1, 4]
_AT_BOUND = 1e-3
_PROFILE_STEPS = 100
_PROFILE_STRIDE = 5


class _Search:
    """An extreme-value model of a standardised sample, since volumes near 1e9 would defeat any search."""

    def __init__(self, model: str, sample: Floats) -> None:
        self.model, self.count = model, 6 + len(FAMILIES[model])
        self.centre, self.width = sample.mean(axis=1), sample.std(axis=1)
        self.standard = np.ascontiguousarray((sample - self.centre[:, None]) / self.width[:, None])
        self.bounds = np.array([*_MARGIN_BOUNDS, *FAMILIES[model].values(), (1, 1), (1, 1)][:9]).T.copy()
        # The likelihood's curvature in the angles of the search, roughly.
        self.inverse = np.diag(np.r_[[0.1, 0.07, 1.2] * 2, [8.0] * 3][: self.count]) / sample.shape[1]

    def descend(self, rows: Ints, starts: Floats, bounds: Floats) -> tuple[Floats, Floats]:
        points = np.array(np.broadcast_to(starts, (len(rows), 9)), order="C")
        return points, likelihood.maximise(
            self.model == "bilogistic", self.standard, np.ascontiguousarray(rows), bounds, points, self.inverse
        )

    def best(self, bounds: Floats) -> tuple[Floats, float]:
        """The best point for the whole sample from several starts, and its negative log likelihood."""
        grid = itertools.product((0.0, -0.2), *[(0.2, 0.55, 0.9)] * (self.count - 6))
        starts = np.array([[*[-0.45, -0.25, shape] * 2, *dependence, 1, 1][:9] for shape, *dependence in grid])
        points, misfits = self.descend(np.tile(np.arange(self.standard.shape[1]), (len(starts), 1)), starts, bounds)
        return points[misfits.argmin()], float(misfits.min())

    def profile(self, index: int, value: float) -> float:
        bounds = self.bounds.copy()
        bounds[:, index] = value, value + 1e-9
        return self.best(bounds)[1]

    def joint(self, points: Floats) -> Joint:
        parameters = points[:, : self.count].copy()
        parameters[:, _LOCATIONS] = self.centre + self.width * parameters[:, _LOCATIONS]
        parameters[:, _SCALES] = self.width * np.exp(parameters[:, _SCALES])
        return Joint(self.model, parameters)


class JointFit:
    """A model of a sample of 2 × years, in any units. `whole` is its fit to all of them."""

    def __init__(self, model: str, sample: Floats) -> None:
        self.model, self.sample = model, sample
        self._search = None if model == LOGNORMAL else _Search(model, sample)
        all_years = np.arange(sample.shape[1])[None]
        if self._search is None:
            self.whole = self._refit(all_years)
        else:
            self._best_point, self._least_misfit = self._search.best(self._search.bounds)
            self.whole = self._search.joint(self._best_point[None])
        # The intervals of every quantity share their resamples, so each set of them is fitted once.
        self._fits = {all_years.tobytes(): self.whole}

    def of_resamples(self, rows: Ints) -> Joint:
        """A fit for each row of indices into the years."""
        key = rows.tobytes()
        if key not in self._fits:
            self._fits[key] = self._refit(rows)
        return self._fits[key]

    def _refit(self, rows: Ints) -> Joint:
        if self._search is None:
            return Joint(self.model, _lognormal(np.log(self.sample)[:, rows]))
        return self._search.joint(self._search.descend(rows, self._best_point, self._search.bounds)[0])

    def intervals(self, quantities: Callable[[Joint], Floats], bootstrap: Bootstrap) -> Floats:
        """Quantities × (estimate, lower, upper), from a function that gives fits × quantities."""
        return bootstrap.intervals(lambda rows: quantities(self.of_resamples(rows)))

    def parameter_intervals(self, bootstrap: Bootstrap) -> Floats:
        """Parameters × (estimate, lower, upper).

        Most resamples stay at a bound that the estimate has reached, so their interval would have no width. Such a
        parameter gets its profile likelihood's instead.
        """
        rows, search = self.intervals(lambda joint: joint.parameters, bootstrap), self._search
        if search is None:
            return rows
        highest = self._least_misfit + ndtri(0.5 + bootstrap.interval / 2) ** 2 / 2
        for index in sorted(set(range(search.count)) - {*_LOCATIONS, *_SCALES}):
            near, far = sorted(search.bounds[:, index], key=lambda bound: abs(bound - rows[index, 0]))
            if abs(near - rows[index, 0]) < _AT_BOUND:
                values = np.linspace(far, near, _PROFILE_STEPS + 1)
                rows[index, 1:] = sorted((near, _last_outside(search, index, values, highest)))
        return rows


def _last_outside(search: _Search, index: int, values: Floats, highest: float) -> float:
    """The value before the first whose profile is at most `highest`.

    The profile can have several hollows, so the search comes from the far end: in strides, and then in steps.
    """

    def first_inside(steps: range) -> int:
        return next((step for step in steps if search.profile(index, values[step]) <= highest), steps.stop)

    stride = first_inside(range(0, values.size, _PROFILE_STRIDE))
    step = first_inside(range(max(stride - _PROFILE_STRIDE + 1, 0), stride))
    return float(values[max(step - 1, 0)])


def _lognormal(logs: Floats) -> Floats:
    means, sds = logs.mean(axis=2), np.maximum(logs.std(axis=2), 1e-9)
    correlation = np.mean(np.prod((logs - means[..., None]) / sds[..., None], axis=0), axis=1)
    return np.column_stack([means[0], sds[0], means[1], sds[1], np.clip(correlation, -0.9999, 0.9999)])
