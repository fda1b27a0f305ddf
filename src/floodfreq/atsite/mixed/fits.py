"""The populations of one station at one duration, fitted and joined."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.atsite.curves import FrequencyCurve
from floodfreq.atsite.mixed.curve import MIXTURE, MixedCurve, with_shares
from floodfreq.atsite.sample_fits import SampleFitter
from floodfreq.atsite.samplers import DRAWS
from floodfreq.atsite.uncertain_fits import modal_curve, pooled_fit, true_records
from floodfreq.samples.flood_years import FloodYears
from floodfreq.samples.ratings import PossibleRecords
from floodfreq.scoring.convergence import weighted_sample_size

# A historical flood of known size is taken to lie within this share of it.
_EXACT_WITHIN = 0.002
# The draws among which the history chooses.
_CANDIDATES = 4 * DRAWS


@dataclass(frozen=True)
class MixedFit:
    """`ess` is the effective number of draws that the history leaves. `by_record` has each possible record's mode."""

    curve: MixedCurve
    ess: float = DRAWS
    by_record: MixedCurve | None = None


def fit_mixed(
    fitters: Mapping[str, SampleFitter],
    rule: str,
    name: str,
    history: FloodYears | None = None,
    possible: PossibleRecords | None = None,
) -> MixedFit:
    """Fits the distribution `name` to each population.

    `history` has the ungauged years, whose floods are of unknown kind and so inform the joint curve alone. The
    `possible` records carry an error of the rating, which all populations and the history share.
    """
    seed = next(iter(fitters.values())).settings.seed
    rng = np.random.default_rng([seed, 10])
    curves, modes = {}, {}
    for population, own in fitters.items():
        by_record = [own] if possible is None else [own.fitter_of(years) for years in true_records(own.years, possible)]
        curve = pooled_fit(own, by_record, name, DRAWS if history is None else _CANDIDATES)[1]
        # Shuffled within each record, the populations' draws are independent but for the record that they share.
        places = np.arange(curve.draws.median.size).reshape(len(by_record), -1)
        curves[population] = curve.of_draws(rng.permuted(places, axis=1).ravel())
        if possible is not None:
            modes[population] = modal_curve(own, by_record, name)
    if rule == MIXTURE:
        counts = np.array([fitter.years.years.size for fitter in fitters.values()])
        shares = counts / counts.sum()
        curves = with_shares(curves, shares, _share_draws(counts, curves, seed))
        modes = modes and with_shares(modes, shares, shares[:, None])
    fit = MixedFit(MixedCurve(curves, rule), by_record=MixedCurve(modes, rule) if modes else None)
    return fit if history is None else _with_history(fit, history, possible)


def _share_draws(counts: Floats, curves: Mapping[str, FrequencyCurve], seed: int) -> Floats:
    """Populations × draws, from Jeffreys' posterior of the shares."""
    return np.random.default_rng([seed, 9]).dirichlet(counts + 0.5, MixedCurve(curves, MIXTURE).size).T


def _with_history(fit: MixedFit, history: FloodYears, possible: PossibleRecords | None) -> MixedFit:
    """Resamples the joined draws by their likelihood of the history."""
    curve = fit.curve
    margin = np.where(history.is_exact, _EXACT_WITHIN, 0.0)
    bounds = np.array([history.lower * (1 - margin), history.upper * (1 + margin)])
    # Bounds × records × years.
    bounds = (
        bounds[:, None]
        if possible is None
        else np.array([possible.true_floods(history.years, each) for each in bounds])
    )
    distinct, counts = np.unique(bounds, axis=2, return_counts=True)
    log_weights = np.zeros(curve.size)
    for year_bounds, count in zip(np.moveaxis(distinct, 2, 0), counts, strict=True):
        floods = year_bounds.repeat(curve.size // year_bounds.shape[1], axis=1)
        is_open = (floods == 0) | np.isinf(floods)
        above_lower, above_upper = np.where(
            is_open, floods == 0, curve.exceedance_draws(np.where(is_open, 1.0, floods))
        )
        log_weights += count * np.log(np.maximum(above_lower - above_upper, 1e-300))
    weights = np.exp(log_weights - log_weights.max())
    kept = np.searchsorted(np.cumsum(weights), (np.arange(DRAWS) + 0.5) / DRAWS * weights.sum())
    return replace(fit, curve=curve.of_draws(kept), ess=weighted_sample_size(np.bincount(kept).astype(float)))
