import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from floodfreq.regional.models.regional_qdf import local_delta

from support import gev_sample


@given(delta=st.floats(0.001, 0.5))
def test_javelles_estimator_finds_delta(delta):
    durations = np.array([1.0, 12.0, 48.0])
    assert local_delta(gev_sample(20)[:, None] / (1 + delta * durations), durations) == pytest.approx(delta, rel=0.02)
