"""Print how often each at-site 90% interval covers the true 100-year flood: python -m benchmarks.coverage [MODEL ...]

The records come from a GEV with location 100 and scale 30. The last row is how often gev warns of its prior.
"""

import sys

import numpy as np
import pandas as pd
from scipy import stats

from floodfreq.atsite.settings import FitSettings
from floodfreq.atsite.stations import fit_stations

RECORDS = 400
MODELS = ("gev", "averaged", "gev_mle", "gev_lmoments", "gumbel")


def coverage(years: int, shape: float, models: tuple[str, ...] = MODELS, records: int = RECORDS) -> pd.Series:
    truth = stats.genextreme(-shape, 100, 30)
    floods = truth.rvs(records * years, np.random.default_rng(years)).clip(0)
    maxima = pd.DataFrame({"station": np.arange(records).repeat(years), "duration_h": 24.0, "discharge_m3s": floods})
    fits = fit_stations(maxima, FitSettings(models, (100.0,), bootstrap_samples=300), {})
    levels = fits.return_levels
    inside = (levels["lower_m3s"] <= truth.isf(0.01)) & (truth.isf(0.01) <= levels["upper_m3s"])
    shares = inside.groupby(levels["model"], sort=False).mean()
    shares["gev warns"] = (
        sum(
            finding.kind == "extreme_shape.against_prior" and finding.fields["model"] == "gev"
            for finding in fits.findings
        )
        / records
    )
    return shares


if __name__ == "__main__":
    cases = [(10, 0.1), *((40, shape) for shape in (-0.2, -0.1, 0.0, 0.1, 0.2, 0.3, 0.5))]
    table = pd.DataFrame({case: coverage(*case, tuple(sys.argv[1:]) or MODELS) for case in cases})
    print((100 * table).round().rename_axis(columns=["years", "ξ"]))
