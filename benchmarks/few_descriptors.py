"""The ensemble at held-out Norwegian stations that keep only the seven descriptors of the ungauged sites.

python -m benchmarks.few_descriptors results/norway
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.data import GAM_DESCRIPTORS
from benchmarks.finished_study import held_out_ensembles
from floodfreq.scoring.scores import site_losses


def scores(results: Path) -> pd.DataFrame:
    """By duration: the mean `crps` in l/s/km², and the share of median floods that the 90% interval `covers`."""
    parts = []
    for testing, ensemble in held_out_ensembles(results):
        sites = testing.descriptors
        forecasts = ensemble.predict(sites.assign(**dict.fromkeys(sites.columns.difference(GAM_DESCRIPTORS), np.nan)))
        for duration, floods in testing.median_floods().items():
            median, observed = forecasts[duration].median, floods[sites.index].to_numpy()
            columns = {"crps": site_losses(median, observed)["crps"], "covers": abs(median.cdf(observed) - 0.5) <= 0.45}
            parts.append(pd.DataFrame(columns).assign(duration_h=duration))
    return pd.concat(parts).groupby("duration_h").mean()


if __name__ == "__main__":
    print(scores(Path(sys.argv[1])).round(3))
