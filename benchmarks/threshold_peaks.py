"""Ten years of record: peaks over a threshold against annual maxima. python -m benchmarks.threshold_peaks FILE...

Each daily record of 14 whole years or more is cut into stretches of ten, five years apart. Both models are fitted to
each stretch and judged on the annual maxima of the other years, as in `split_sample`.
"""

import sys
from pathlib import Path

import pandas as pd

from benchmarks.split_sample import judge
from floodfreq.atsite.settings import ALL, FitSettings
from floodfreq.atsite.stations import fit_stations
from floodfreq.atsite.threshold.stations import fit_thresholds
from floodfreq.frames import by_station
from floodfreq.pipeline.memory.gauged import find_maxima
from floodfreq.samples.years import water_year
from floodfreq.series.daily_flows import observed_flows

_SETTINGS = FitSettings(fit_to=ALL, models=("gev", "pot", "pot_mle"), return_periods=(2.0, 10.0, 100.0))
_YEARS, _STEP, _FEWEST_YEARS = 10, 5, 14


def compare(paths: list[Path]) -> pd.DataFrame:
    trials = []
    for path in paths:
        given = find_maxima([path], {"durations": 24})
        for station, maxima in given.tables["annual_maxima"].groupby("station"):
            if len(maxima) < _FEWEST_YEARS:
                continue
            days, maxima = by_station(given.peaks)[station], maxima.assign(mean_m3s=maxima["discharge_m3s"].mean())
            for start in range(0, len(maxima) - _YEARS + 1, _STEP):
                fitted = maxima[start : start + _YEARS]
                flows = observed_flows(days[pd.Series(water_year(days["day"].to_numpy(), 1)).isin(fitted["year"])], 24)
                fits = fit_stations(fitted, _SETTINGS, {}), fit_thresholds([(station, 24.0, flows)], _SETTINGS)
                levels = pd.concat(fit.return_levels for fit in fits)
                trials.append(judge(levels, maxima.drop(fitted.index)).assign(river=station))
    by_river = pd.concat(trials).groupby(["river", "return_period", "model"]).mean()
    print(f"{len(trials)} stretches\n", by_river["score"].unstack([1, 2]).round(2).to_string())
    return by_river.groupby(["return_period", "model"]).mean()


if __name__ == "__main__":
    print(compare([Path(name) for name in sys.argv[1:]]).round(2))
