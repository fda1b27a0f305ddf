"""The seconds for 1,000 effective samples of a QDF model's slowest parameter. As a script, it works in any release."""

import sys
import time

import pandas as pd

from floodfreq.atsite.qdf.model import Sample
from floodfreq.atsite.qdf.posterior import sample_qdf
from floodfreq.atsite.qdf.stations import DEFAULT_PRIOR, PUBLISHED_PRIOR

_SEEDS = 10


def seconds_for_1000(maxima: pd.DataFrame, model: str, likelihood: str) -> float:
    """With the set-up and the diagnostics, but not the compiling."""
    is_adjusted = likelihood == "adjusted"
    given = model, Sample.from_table(maxima), DEFAULT_PRIOR if is_adjusted else PUBLISHED_PRIOR, is_adjusted
    sample_qdf(*given, 0)
    started = time.perf_counter()
    samples = sum(min(sample_qdf(*given, seed).ess.values()) for seed in range(_SEEDS))
    return 1000 * (time.perf_counter() - started) / samples


if __name__ == "__main__":
    print(seconds_for_1000(pd.read_csv(sys.argv[1]), *sys.argv[2:]))
