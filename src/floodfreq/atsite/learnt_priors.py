"""A shift of the shape's prior for each station, learnt from the other stations of a study.

Each record is fitted with a third of its years left out, three times over. A shift is taken up only if it clearly
lowers the quantile score of rare floods in those years. The likelihood is no guide: in dry regions it is led by the
small floods to shapes that make the rare ones far too large.
"""

import numpy as np
import pandas as pd
from scipy.special import softmax

from floodfreq.arrays import Floats, Ints
from floodfreq.atsite import bayes
from floodfreq.atsite.large_floods import smallest_large_flood
from floodfreq.atsite.models import MODELS
from floodfreq.atsite.observations import Observations
from floodfreq.atsite.priors import fits_large_floods, shape_choice, shape_prior_for
from floodfreq.atsite.settings import FEWEST_STATIONS_TO_LEARN, LEARNT, FitSettings
from floodfreq.distributions.registry import distribution_named
from floodfreq.findings.failures import set_aside_on_failure
from floodfreq.samples.flood_years import why_unfit
from floodfreq.scoring.scores import quantile_loss

COLUMNS = ["station", "distribution", "shift", "stations", "score_gain_pct"]
# In standard deviations of the distribution's own prior. The first leaves it as it is.
_SHIFTS = np.array([0.0, -1.0, -0.5, 0.5, 1.0])
_WIDE = 1.4
_FOLDS = 3
_FEWEST_YEARS = 15
_DRAWS = 500
_PERIODS = np.array([20.0, 50.0, 100.0])
# In standard errors. Neighbours share their floods, so the usual two would be too few.
_CLEAR_GAIN = 3.0


def learn_shape_priors(maxima: pd.DataFrame, settings: FitSettings) -> pd.DataFrame:
    """A row for each station and distribution with a shift. A station's own floods have no say in its shift."""
    names = sorted({name for model in settings.models for name in MODELS[model].posteriors})
    names = [name for name in names if shape_choice(name, settings) == LEARNT]
    samples = _fullest_samples(maxima) if names else {}
    rows = []
    if len(samples) < FEWEST_STATIONS_TO_LEARN:
        return pd.DataFrame(columns=COLUMNS)
    for name in names:
        distribution = distribution_named(name)
        by_station = {}
        for station, sample in samples.items():
            # The station's own fit will report the failure. Here it only has no say.
            with set_aside_on_failure([], station, name):
                by_station[station] = _held_out_scores(name, sample, settings)
        if len(by_station) < FEWEST_STATIONS_TO_LEARN:
            continue
        scores = np.array(list(by_station.values()))
        choices = dict(zip(by_station, _choices(scores, leave_out=True), strict=True))
        (of_all,) = _choices(scores, leave_out=False)
        gains = 100 * (1 - scores.sum(axis=0) / scores[:, 0].sum())
        for station in maxima["station"].unique():
            if choice := choices.get(station, of_all):
                rows.append(
                    (station, name, _SHIFTS[choice] * distribution.shape_prior.spread, len(scores), gains[choice])
                )
    return pd.DataFrame(rows, columns=COLUMNS)


def _fullest_samples(maxima: pd.DataFrame) -> dict[str, Floats]:
    """One duration of each station, since the others are nearly copies."""
    samples: dict[str, Floats] = {}
    for (station, _), floods in maxima[maxima["discharge_m3s"] > 0].groupby(["station", "duration_h"])["discharge_m3s"]:
        sample = np.sort(floods.to_numpy())
        is_varied = not why_unfit(sample, _FEWEST_YEARS) and np.unique(sample).size > 0.6 * min(sample.size, 20)
        if is_varied and sample.size > len(samples.get(station, ())):
            samples[station] = sample
    return samples


def _choices(scores: Floats, leave_out: bool) -> list[int]:
    """The best shift that is clearly better than none: by the other stations of each, or once by all."""
    gains = scores[:, :1] - scores
    count, left_out = (len(gains) - 1, gains) if leave_out else (len(gains), np.zeros((1, gains.shape[1])))
    means = (gains.sum(axis=0) - left_out) / count
    variances = np.maximum(((gains**2).sum(axis=0) - left_out**2) / count - means**2, 0) / (count - 1)
    return np.argmax(np.where(means > _CLEAR_GAIN * np.sqrt(variances), means, 0), axis=1).tolist()


def _folds_of(sample: Floats, seed: int) -> Ints:
    """Records of one length must not share a draw, or their errors would add up. Whatever the unit, the gaps between
    a record's floods tell it from the others."""
    gaps = np.diff(sample / sample[-1])
    return np.random.default_rng([seed, *(gaps[1:] > gaps[:-1] + 1e-9).astype(int)]).permutation(sample.size) % _FOLDS


def _held_out_scores(name: str, sample: Floats, settings: FitSettings) -> Floats:
    """The quantile score under each shift, relative to the mean flood. Draws under a wide prior are reweighted."""
    distribution = distribution_named(name)
    of_large_floods = fits_large_floods(name, settings)
    folds = _folds_of(sample, settings.seed)
    losses = np.zeros(_SHIFTS.size)
    for fold in range(_FOLDS):
        fitted, unseen = sample[folds != fold], sample[folds == fold]
        prior = shape_prior_for(name, fitted, settings, of_large_floods=of_large_floods)
        observations = Observations(fitted).censored_below(smallest_large_flood(fitted) if of_large_floods else 0.0)
        wide = bayes.Prior(shape=prior._replace(sd=_WIDE * prior.sd))
        draws = bayes.sample_posterior(distribution, observations, wide, settings.seed, _DRAWS).draws.thinned(_DRAWS)
        standard = (draws.shape - prior.centre) / prior.sd
        weights = softmax(0.5 * (standard / _WIDE) ** 2 - 0.5 * (standard - _SHIFTS[:, None]) ** 2, axis=1)
        means = weights @ distribution.on_axis(draws.level(1 / _PERIODS[:, None])).T
        levels = 10**means if distribution.of_logarithms else means
        losses += quantile_loss(levels[..., None], unseen, _PERIODS[:, None]).sum(axis=(1, 2))
    return losses / sample.sum()
