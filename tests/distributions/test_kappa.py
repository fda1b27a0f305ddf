import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from floodfreq.distributions.gev import gev_lkurtosis
from floodfreq.distributions.kappa import Kappa
from floodfreq.distributions.lmoments import sample_lkurtosis

from support import gev_sample


def test_lkurtosis_is_scipys():
    sample = gev_sample(400_000, 0.15)
    assert sample_lkurtosis(sample[:30]) == pytest.approx(stats.lmoment(sample[:30], 4))
    assert gev_lkurtosis(np.array(0.15)) == pytest.approx(stats.lmoment(sample, 4), abs=0.005)


@given(skewness=st.floats(-0.1, 0.45), below=st.floats(-0.03, 0.09))
def test_the_kappa_has_the_lmoments_asked_for(skewness, below):
    logistic, shares = (1 + 5 * skewness**2) / 6, (np.arange(200_000) + 0.5) / 200_000
    kappa = Kappa.from_lmoments(1.0, 0.2, skewness, logistic - below)
    expected = [1, 0.2, skewness, logistic - max(below, 0)]
    np.testing.assert_allclose(stats.lmoment(kappa.quantile(shares), sorted=True), expected, atol=0.003)
    assert kappa.quantile(0.9) == pytest.approx(stats.kappa4.ppf(0.9, kappa.h, kappa.k, kappa.location, kappa.scale))
