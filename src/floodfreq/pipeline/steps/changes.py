"""Test each station for a trend or a step."""

import pandas as pd

from floodfreq.findings import findings_table
from floodfreq.pipeline.calling import Outputs
from floodfreq.series.screen_changes import change_tests, clear_changes


def changes(annual_maxima: pd.DataFrame) -> Outputs:
    tests = change_tests(annual_maxima)
    return {"change_tests": tests, "screening": findings_table(clear_changes(tests))}
