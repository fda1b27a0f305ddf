import numpy as np
import pandas as pd

from floodfreq.atsite.regional_samples import usable_maxima

from support import gev_sample


def test_stations_that_are_set_aside_do_not_train_the_regional_models():
    samples = {f"good{seed}": gev_sample(20, seed=seed) for seed in range(6)}
    samples |= {"short": gev_sample(3), "flat": np.full(10, 7.0), "dry": np.r_[np.zeros(11), gev_sample(9)]}
    parts = [pd.DataFrame({"station": name, "duration_h": 24.0, "discharge_m3s": x}) for name, x in samples.items()]
    maxima, findings = usable_maxima(pd.concat(parts, ignore_index=True), 5)
    assert set(maxima["station"]) == {f"good{seed}" for seed in range(6)}
    assert {finding.station for finding in findings} == {"short", "flat", "dry"}
