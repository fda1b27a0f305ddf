"""Long time series as CSV, written by Arrow at many times the speed of pandas."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.csv
from numpy.typing import ArrayLike

from floodfreq.arrays import Floats


def write_series(path: Path, times: ArrayLike, columns: Mapping[str, Floats]) -> None:
    table = pa.table({"time": np.asarray(times).astype("datetime64[s]"), **columns})
    pyarrow.csv.write_csv(table, path, pyarrow.csv.WriteOptions(quoting_style="none"))
