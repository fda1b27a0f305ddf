"""Print how often each at-site 90% interval covers the true 100-year flood: python -m benchmarks.coverage"""

import numpy as np
import pandas as pd
from scipy import stats

from floodfreq.atsite.settings import FitSettings
from floodfreq.atsite.stations import fit_stations

RECORDS = 400


def coverage(years: int, shape: float) -> pd.Series:
    truth, rng = stats.genextreme(-shape, 100, 30), np.random.default_rng(years)
    inside = []
    for seed in range(RECORDS):
        maxima = pd.DataFrame({"station": "", "duration_h": 24.0, "discharge_m3s": truth.rvs(years, rng).clip(0)})
        settings = FitSettings(return_periods=(100.0,), bootstrap_samples=300, seed=seed)
        levels = fit_stations(maxima, settings, {}).return_levels.set_index("model")
        inside.append((levels["lower_m3s"] <= truth.isf(0.01)) & (truth.isf(0.01) <= levels["upper_m3s"]))
    return pd.concat(inside, axis=1).mean(axis=1)


if __name__ == "__main__":
    cases = [(10, 0.1), (40, -0.15), (40, 0.0), (40, 0.1), (40, 0.3)]
    print((100 * pd.DataFrame({case: coverage(*case) for case in cases})).round().rename_axis(columns=["years", "ξ"]))
