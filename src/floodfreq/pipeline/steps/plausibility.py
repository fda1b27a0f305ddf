"""Check the size of every station's floods against its catchment's area."""

import pandas as pd

from floodfreq.findings import findings_table
from floodfreq.pipeline.calling import Outputs
from floodfreq.pipeline.steps.areas import areas_in
from floodfreq.series.screen_sizes import screen_against_area


def plausibility(annual_maxima: pd.DataFrame, areas: pd.DataFrame) -> Outputs:
    return {"screening": findings_table(screen_against_area(annual_maxima, areas_in(areas)))}
