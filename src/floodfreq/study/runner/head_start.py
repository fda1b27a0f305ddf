"""Compiling the kernels that nearly every study needs first, while it is still being planned and its files are read."""

import contextlib
import subprocess
import sys
from collections.abc import Iterator

from floodfreq.kernel_cache import cache_folder


@contextlib.contextmanager
def head_start(has_spare_core: bool) -> Iterator[None]:
    """Only before the first use. No job waits for it, and no result depends on how far it gets."""
    if not has_spare_core or cache_folder().exists():
        yield
        return
    silent = subprocess.DEVNULL
    with subprocess.Popen([sys.executable, "-m", __name__], stdin=silent, stdout=silent, stderr=silent) as process:
        try:
            yield
        finally:
            process.kill()


def _fit_a_sample() -> None:
    import numpy as np

    from floodfreq.atsite import bayes
    from floodfreq.atsite.observations import Observations
    from floodfreq.distributions.gev import Gev

    observations = Observations(np.linspace(1, 2, 20) ** 2)
    for sample in (observations.censored_below(1.5), observations):
        draws = bayes.sample_posterior(Gev, sample, bayes.Prior(), seed=1).draws
    draws.level(np.full((20, 1), 0.01))
    draws.mean_cdf(np.ones(1))


if __name__ == "__main__":
    _fit_a_sample()
