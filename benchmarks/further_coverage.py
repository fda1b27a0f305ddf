"""The 90% intervals of `pot` and `gev_trend`, and the size of the trend test: python -m benchmarks.further_coverage"""

import numpy as np
import pandas as pd
from scipy import stats

from floodfreq.atsite.settings import FitSettings
from floodfreq.atsite.threshold.stations import SHAPE_PRIOR, Peaks
from floodfreq.atsite.trends.model import TrendSample, likelihood_ratio_p_value
from floodfreq.atsite.trends.stations import fit_trends
from floodfreq.samples.peaks import Flows

RECORDS = 300


def threshold_coverage(years: int, shape: float, records: int = RECORDS) -> float:
    """Three peaks a year above 100, with the scale 30."""
    rng, sizes, hits = np.random.default_rng(years), stats.genpareto(shape, 100, 30), 0
    truth = sizes.isf(-np.log(0.99) / 3)
    for _ in range(records):
        days = np.sort(rng.integers(0, round(365.25 * years), rng.poisson(3 * years)))
        peaks = Peaks.of(Flows(days, sizes.rvs(days.size, rng), years, 100.0), 100.0, 0)
        _, lower, upper = peaks.curve(SHAPE_PRIOR, 1).return_levels(np.array([100.0]), 0.9)
        hits += lower[0] <= truth <= upper[0]
    return hits / records


def trend_coverage(years: int, shape: float, records: int = RECORDS) -> float:
    """The location rises from 100 to 130, and the scale is 30. The flood is that of the last year."""
    noise = stats.genextreme(-shape, 0, 30)
    floods = np.linspace(100, 130, years) + noise.rvs((records, years), np.random.default_rng(years))
    keys = {"station": np.arange(records).repeat(years), "year": np.tile(1950 + np.arange(years), records)}
    maxima = pd.DataFrame(keys | {"duration_h": 0.0, "discharge_m3s": floods.ravel()})
    levels = fit_trends(maxima, FitSettings(("gev_trend",), (100.0,))).return_levels
    truth = 130 + noise.isf(0.01)
    return float(((levels["lower_m3s"] <= truth) & (truth <= levels["upper_m3s"])).mean())


def false_alarms(years: int, shape: float, records: int = 2 * RECORDS) -> float:
    """The share of steady records that the likelihood-ratio test rejects at the 5% level."""
    alarms = 0
    for floods in stats.genextreme(-shape, 100, 30).rvs((records, years), np.random.default_rng(years)):
        sample = TrendSample(floods, np.arange(years, dtype=float)[:, None], False)
        deviance = 2 * (sample.highest_maximum(None)[1] - sample.steady().highest_maximum(None)[1])
        alarms += likelihood_ratio_p_value(deviance, 1, years) < 0.05
    return alarms / records


if __name__ == "__main__":
    for measure, lengths in ((threshold_coverage, (12, 30)), (trend_coverage, (30, 60)), (false_alarms, (30, 60))):
        for years in lengths:
            shares = ", ".join(f"ξ = {shape}: {measure(years, shape):.1%}" for shape in (-0.1, 0.1, 0.3))
            print(f"{measure.__name__}, {years} years. {shares}", flush=True)
