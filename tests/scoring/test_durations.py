import itertools

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from floodfreq.scoring.durations import crosses_another_duration, rises_with_duration


@given(st.lists(st.sampled_from([0.0, 1.0, 1 + 1e-12, 1.001, 2.0, np.nan]), min_size=1, max_size=6))
def test_rises_and_crossings_are_those_of_some_pair_of_durations(floods):
    pairs = [(a, b) for a, b in itertools.combinations(range(len(floods)), 2) if floods[b] - floods[a] > 1e-6]
    assert set(np.flatnonzero(rises_with_duration(np.array(floods)))) == {longer for _, longer in pairs}
    assert set(np.flatnonzero(crosses_another_duration(np.array(floods)))) == set(itertools.chain(*pairs))
