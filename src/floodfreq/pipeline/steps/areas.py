"""Read each station's area from the catchments table."""

import pandas as pd

from floodfreq.io.inputs.catchments import AREA, read_station_table
from floodfreq.io.tables.source import Origin
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.calling import Outputs


def areas(catchments: Origin, options: Analysis) -> Outputs:
    values = read_station_table(catchments, options.read_options()).values
    return {"areas": values.reindex(columns=[AREA]).dropna().reset_index()}


def areas_in(areas: pd.DataFrame) -> dict[str, float]:
    """In km² by station. Where nothing gave any, the table has no columns."""
    return dict(zip(areas["station"], areas[AREA], strict=True)) if len(areas) else {}
