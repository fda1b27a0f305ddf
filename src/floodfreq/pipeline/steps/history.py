"""Read the floods from before or outside the gauged records."""

from collections.abc import Sequence

import pandas as pd

from floodfreq.io.inputs.history import read_histories
from floodfreq.io.tables.source import Origin
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.calling import Outputs


def history(files: Sequence[Origin], gauges: pd.DataFrame, options: Analysis) -> Outputs:
    return {"history": read_histories(files, options.read_options(), set(gauges["station"]))}
