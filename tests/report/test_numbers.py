import json

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from floodfreq.report.sections.design.numbers import number, rounded


@given(seed=st.integers(0, 999), digits=st.integers(3, 7))
def test_numbers_rounded_in_bulk_are_those_that_python_prints(seed, digits):
    rng = np.random.default_rng(seed)
    powers = 10.0 ** rng.integers(-12, 22, 100)
    ties = (rng.integers(10 ** (digits - 1), 10**digits, 100) + 0.5) * powers
    odd = np.resize([0, -0.0, np.nan, np.inf, -np.inf, 999.9999999, 1e-320, 1e308, 0.1 + 0.2, 2.5], 100)
    values = np.array([rng.normal(size=100) * powers, ties, powers, np.nextafter(powers, 0), odd])
    expected = [[number(value, digits) for value in row] for row in values.tolist()]
    assert json.dumps(rounded(values, digits)) == json.dumps(expected)
