"""What floodfreq does itself although a library could, each against that library on the work of a study."""

import io
from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy import stats
from xlsxwriter import Workbook

from benchmarks.timing import Result, seconds_for
from floodfreq.arrays import Floats
from floodfreq.regional.engines.boosted_trees import Forest
from floodfreq.regional.engines.trees import TreeSettings
from floodfreq.regional.engines.xgboost_engine import XgboostTrees
from floodfreq.report.exports.sheet_rows import with_rows
from floodfreq.scoring.permutation import permutation_tests

# As in `norway`: the pairs of nine models, the stations outside one fold, and the rows of the ungauged sites.
_STATIONS, _PAIRS, _PERMUTATIONS, _TRAINING, _SITE_ROWS = 239, 36, 10_000, 215, 150_000


def run() -> Iterator[Result]:
    rng = np.random.default_rng(1)
    first, second = rng.gamma(2, size=(2, _STATIONS, _PAIRS))
    seconds = seconds_for(lambda: permutation_tests(first, second, _PERMUTATIONS, 1))
    baseline = seconds_for(lambda: _permute_by_scipy(first - second), repeats=1)
    yield Result("permutation_tests", seconds, "scipy.stats.permutation_test", baseline)

    for stations, descriptors in ((_TRAINING, 7), (_TRAINING, 87), (2000, 28)):
        yield _trees(rng.normal(size=(stations, descriptors)), rng.normal(0, 0.3, stations))

    floods = pd.DataFrame(rng.gamma(2, size=(_SITE_ROWS, 3)), columns=["design", "lower", "upper"])
    floods = floods.assign(site=(floods.index // 63).astype(str), period=floods.index % 9, cautions="no gauge")
    seconds = seconds_for(lambda: with_rows(_by_xlsxwriter(floods[:0]), {0: floods}), repeats=1)
    yield Result("long_sheet", seconds, "XlsxWriter", seconds_for(lambda: _by_xlsxwriter(floods), repeats=1))


def _permute_by_scipy(differences: Floats) -> object:
    return stats.permutation_test(
        [differences], np.mean, permutation_type="samples", n_resamples=_PERMUTATIONS, batch=100
    )


def _trees(matrix: Floats, noise: Floats) -> Result:
    """A fit with the default settings, and its predictions."""
    target = np.sin(matrix[:, 0]) + matrix[:, 1] + noise
    seconds = seconds_for(lambda: Forest.fit(matrix, target, TreeSettings(), 1)(matrix), repeats=3)
    baseline = seconds_for(lambda: XgboostTrees.fit(matrix, target, TreeSettings(), 1)(matrix), repeats=3)
    return Result("boosted_trees_{}_by_{}".format(*matrix.shape), seconds, "xgboost", baseline)


def _by_xlsxwriter(table: pd.DataFrame) -> bytes:
    with Workbook(saved := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        for row, values in enumerate([table.columns, *table.itertuples(index=False)]):
            sheet.write_row(row, 0, values)
    return saved.getvalue()
