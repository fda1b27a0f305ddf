"""Print how often the QDF 90% interval covers the true 100-year flood: python -m benchmarks.qdf_coverage"""

import itertools

import numpy as np
import pandas as pd
from scipy import stats

from floodfreq.atsite.qdf.density import DEFAULT_PRIOR
from floodfreq.atsite.qdf.model import Sample
from floodfreq.atsite.qdf.posterior import sample_qdf

RECORDS, YEARS = 300, 40


def true_gev(duration: np.ndarray | float, shape: float, delta1: float, delta2: float) -> stats.rv_continuous:
    median = 100 / (1 + duration * delta1)
    scale = 0.28 * median / (1 + duration * delta2)
    return stats.genextreme(-shape, median - scale * stats.genextreme.median(-shape), scale)


def simulate(durations: np.ndarray, years: int, truth: tuple[float, ...], rng: np.random.Generator) -> pd.DataFrame:
    """A Gaussian copula ties the durations together: 0.88 between 1 and 24 h, and 0.99 between 24 and 36 h."""
    correlation = np.exp(-0.07 * np.abs(np.log((durations[:, None] + 6) / (durations + 6))) ** 1.5)
    normals = rng.multivariate_normal(np.zeros(durations.size), correlation, years)
    floods = true_gev(durations, *truth).ppf(stats.norm.cdf(normals)).clip(1e-3)
    table = pd.DataFrame(floods, columns=pd.Index(durations, name="duration_h")).rename_axis("year")
    return table.stack().rename("discharge_m3s").reset_index()


def coverage(model: str, fitted: tuple[int, ...], adjusted: bool, records: int = RECORDS) -> dict[int, float]:
    """At 1 and 24 h. Each record has a truth of its own, with ξ from its prior."""
    rng, inside = np.random.default_rng(1), []
    for seed in range(records):
        delta1 = np.exp(rng.uniform(np.log(0.003), np.log(0.03)))
        truth = 0.5 - rng.beta(6, 9), delta1, delta1 * rng.uniform(0, 0.6) * (model != "javelle")
        sample = Sample.from_table(simulate(np.array(fitted, dtype=float), YEARS, truth, rng))
        draws = sample_qdf(model, sample, DEFAULT_PRIOR, adjusted, seed).draws
        ranks = [np.mean(draws.at(duration).level(0.01) < true_gev(duration, *truth).isf(0.01)) for duration in (1, 24)]
        inside.append([0.05 < rank < 0.95 for rank in ranks])
    return dict(zip((1, 24), np.mean(inside, axis=0).round(3).tolist(), strict=True))


if __name__ == "__main__":
    models, sets = ("double_delta", "javelle", "qdf_mixture"), ((24, 36, 48, 60), (1, 24, 48, 72))
    for adjusted_, model_, set_ in itertools.product((True, False), models, sets):
        print("adjusted" if adjusted_ else "independent", model_, set_, coverage(model_, set_, adjusted_), flush=True)
