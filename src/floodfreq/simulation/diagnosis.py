"""How well the storms and the reservoir each reproduce what was observed, and which of them is at fault."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from floodfreq.findings import Finding
from floodfreq.scoring.calibration import central_probabilities
from floodfreq.simulation.calibration import IDENTIFYING_DROP, kling_gupta, largest_third
from floodfreq.simulation.comparison import annual_maxima_of
from floodfreq.simulation.generator import Generator
from floodfreq.simulation.observed import peakedness
from floodfreq.simulation.setup import CALIBRATED, Setup

_RESERVOIR_COLUMNS = [
    *"source k1 k2 threshold_mm degree_day events kge median_event_kge peak_ratio".split(),
    *"loss_factor runoff_share peak_to_daily observed_peak_to_daily".split(),
]
_STORM_COLUMNS = ["duration_h", "years", "observed_mm", "simulated_mm", "lower_mm", "upper_mm", "inside"]
_STORM_HOURS = (1, 3, 6, 12, 24, 48, 72)
_STORM_YEARS = 10_000
_FEWEST_YEARS = 4
# A ratio of simulated to observed whose logarithm is larger than this is worth naming.
_CLEAR_ERROR = 0.1


def calibration_tables(setup: Setup, resampled: list[Generator]) -> dict[str, pd.DataFrame]:
    """Calibrated parameters are judged on events held out; the others have seen none of them here."""
    observed, flows = setup.observed, {"observed": setup.observed.flows}
    rows: list[tuple] = []
    for source, reservoir in setup.reservoirs.items():
        scores, shapes = [np.nan] * 3, [np.nan] * 2
        if len(observed.peaks):
            rng, peaks = np.random.default_rng(setup.settings.seed), observed.flows.max(axis=1)
            simulated = setup.calibration.held_out(rng) if source == CALIBRATED else observed.simulate(reservoir)
            each = [kling_gupta(*pair) for pair in zip(simulated, observed.flows, strict=True)]
            scores = [
                kling_gupta(simulated, observed.flows),
                np.median(each),
                simulated.max(axis=1).sum() / peaks.sum(),
            ]
            shapes = [peakedness(values[largest_third(peaks)]) for values in (simulated, observed.flows)]
            flows[source] = simulated
        rows.append((source, *reservoir[:4], len(observed.peaks), *scores, *reservoir[4:], *shapes))
    parameters = pd.DataFrame(rows, columns=_RESERVOIR_COLUMNS)
    if (efficiency := parameters["kge"].iloc[0]) < 0.5:
        setup.notes.append(Finding("poor_calibration", efficiency=efficiency))
    hours = observed.flows.shape[1]
    keys = {
        "peak_time": observed.peaks.strftime("%Y-%m-%d %H:%M").repeat(hours),
        "hour": (np.arange(hours) - observed.flows.argmax(axis=1)[:, None]).ravel(),
    }
    series = [
        pd.DataFrame(keys | {"source": name, "discharge_m3s": setup.catchment.m3s_per_mm_h * flow.ravel()})
        for name, flow in flows.items()
    ]
    return {
        "reservoir_parameters": parameters,
        "calibration_events": pd.concat(series),
        "reservoir_identification": _identification(setup, resampled),
    }


def _identification(setup: Setup, resampled: list[Generator]) -> pd.DataFrame:
    fitted, rows = setup.generator.reservoir, []
    if setup.source == CALIBRATED:
        for name, drop in setup.calibration.score_drops(fitted).items():
            replicates = [getattr(generator.reservoir, name) for generator in resampled]
            bounds = np.quantile(replicates, central_probabilities(setup.settings.interval))
            rows.append((name, getattr(fitted, name), *bounds, drop, drop >= IDENTIFYING_DROP))
    return pd.DataFrame(rows, columns=["parameter", "estimate", "lower", "upper", "score_drop", "identified"])


def storm_checks(setup: Setup) -> pd.DataFrame:
    """The mean annual maximum of the precipitation at each duration, with the range that 95% of as many simulated
    years give. Storms are chosen by their totals, so they lack some of the short showers."""
    rng, rows = np.random.default_rng([setup.settings.seed, 2]), []
    for hours in (hours for hours in _STORM_HOURS if hours <= 24 * setup.days):
        observed = annual_maxima_of(setup.catchment.hourly["precipitation"].rolling(hours).sum(), 24)
        if len(observed) < _FEWEST_YEARS:
            continue
        simulated = np.zeros(_STORM_YEARS)
        for model in setup.generator.seasons.values():
            shares = np.lib.stride_tricks.sliding_window_view(model.rain, hours, axis=1).sum(axis=2).max(axis=1)
            years = np.arange(_STORM_YEARS).repeat(rng.poisson(model.rate, _STORM_YEARS))
            patterns, depths = model.storms(rng.random((2, years.size)))
            np.maximum.at(simulated, years, depths * shares[patterns])
        lower, upper = np.quantile(rng.choice(simulated, (1000, len(observed))).mean(axis=1), [0.025, 0.975])
        mean = observed.mean()
        rows.append((float(hours), len(observed), mean, simulated.mean(), lower, upper, lower <= mean <= upper))
    return pd.DataFrame(rows, columns=_STORM_COLUMNS)


def likely_cause(setup: Setup, tables: Mapping[str, pd.DataFrame]) -> str:
    """A sentence on why the simulation may disagree with the gauge."""
    reservoir, storms = tables["reservoir_parameters"].iloc[0], tables["storm_checks"]
    suspects = {
        "from observed rain, the reservoir gives {:.2f} times the observed peaks": reservoir["peak_ratio"],
        "the reservoir's ratio of peak to daily flow is {:.2f} times the observed one": (
            reservoir["peak_to_daily"] / reservoir["observed_peak_to_daily"]
        ),
    }
    for row in storms[(storms["duration_h"] >= 6) & ~storms["inside"].astype(bool)].itertuples():
        text = f"the simulated {row.duration_h:g} h storms are {{:.2f}} times the observed ones"
        suspects[text] = row.simulated_mm / row.observed_mm
    sizes = np.nan_to_num(np.abs(np.log(list(suspects.values()))))
    if sizes.max() > _CLEAR_ERROR:
        text, ratio = list(suspects.items())[int(sizes.argmax())]
        return f"The likely cause: {text.format(ratio)}."
    if not setup.catchment.has_temperature:
        return "Storms and reservoir each fit, so the likely cause is a short record, or snow, which needs temperature."
    return (
        "Storms and reservoir each fit, so the likely cause is chance in the gauge's record, or floods from snowmelt "
        "or from rain that outlasts the storms."
    )
