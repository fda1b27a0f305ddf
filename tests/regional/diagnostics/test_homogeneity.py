import numpy as np
import pandas as pd
import pytest

from floodfreq.regional.core.growth import lmoment_ratios
from floodfreq.regional.diagnostics import homogeneity

from support import gev_sample


def test_critical_discordancy_is_hosking_and_wallis_table_3_1():
    published = {5: 1.333, 6: 1.648, 8: 2.140, 10: 2.491, 14: 2.971, 15: 3.0, 200: 3.0}
    assert {n: round(homogeneity.critical_discordancy(n), 3) for n in published} == published


def ratios_of(scales, seed):
    samples = [gev_sample(40, seed=100 * seed + station, scale=scale) for station, scale in enumerate(scales)]
    return lmoment_ratios(
        pd.DataFrame({"station": np.repeat(range(len(scales)), 40), "discharge_lskm2": np.ravel(samples)})
    )


def test_heterogeneity_is_standard_in_homogeneous_regions_and_large_in_mixed_ones():
    measures = np.array([homogeneity.heterogeneity(ratios_of([30] * 15, seed), 1) for seed in range(30)])
    np.testing.assert_allclose(measures.mean(axis=0), 0, atol=0.45)
    np.testing.assert_allclose(measures.std(axis=0), 1, atol=0.35)
    assert homogeneity.heterogeneity(ratios_of([20, 40] * 8, 0), 1)[0] > 3


def test_an_odd_station_is_discordant():
    measure = homogeneity.discordancy(ratios_of([30] * 19 + [90], 0).drop(columns="years").to_numpy())
    assert measure.mean() == pytest.approx(1)
    assert measure.argmax() == 19
    assert measure[19] > 3
