"""Average the QDF models' distances from the separate fits, and test their differences."""

import pandas as pd

from floodfreq.atsite.qdf.evaluation import compare_qdf_models, mean_scores
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.calling import Outputs


def qdf_scores(qdf_errors: pd.DataFrame, options: Analysis) -> Outputs:
    errors = qdf_errors.sort_values("station", kind="stable", ignore_index=True)
    return {"qdf_scores": mean_scores(errors), "qdf_tests": compare_qdf_models(errors, options.seed)}
