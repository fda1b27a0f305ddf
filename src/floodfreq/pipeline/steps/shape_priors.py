"""Learn a shift of the shape's prior from all stations."""

import pandas as pd

from floodfreq.atsite.learnt_priors import learn_shape_priors
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.calling import Outputs
from floodfreq.pipeline.fits import at_asked_durations
from floodfreq.pipeline.stage import ANNUAL_MAXIMA


def shape_priors(annual_maxima: pd.DataFrame, options: Analysis) -> Outputs:
    maxima = ANNUAL_MAXIMA.arranged(at_asked_durations(annual_maxima, options))
    return {"shape_priors": learn_shape_priors(maxima, options.fit_settings())}
