"""Folds within one set of training stations, by which a model judges its own choices."""

from collections.abc import Callable

import numpy as np

from floodfreq.arrays import Floats, Ints


def shuffled_folds(size: int, count: int, rng: np.random.Generator) -> Ints:
    return rng.permutation(size) % count


def held_out_predictions(
    fit: Callable[[Floats, Floats], Callable[[Floats], Floats]], matrix: Floats, target: Floats, folds: Ints
) -> Floats:
    """Each row's prediction by a regression that was fitted to the other folds."""
    predicted = np.empty_like(target)
    for fold in np.unique(folds):
        held_out = folds == fold
        predicted[held_out] = fit(matrix[~held_out], target[~held_out])(matrix[held_out])
    return predicted
