"""How close ten years, the region, and both come to a long record's 100-year flood.

    python -m benchmarks.short_records results/norway

Each station with 50 years or more is cut into stretches of ten, and predicted by an ensemble that has not seen it.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.finished_study import held_out_ensembles
from floodfreq.atsite import bayes, short_records
from floodfreq.distributions.gev import Gev
from floodfreq.regional.core.region import key_durations

_PERIOD = np.array([100.0])


def own_level(floods: np.ndarray) -> float:
    return float(bayes.sample_posterior(Gev, floods[floods > 0], bayes.Prior(), 1).draws.level(1 / _PERIOD).mean())


def main(results: Path) -> None:
    rows = []
    for testing, ensemble in held_out_ensembles(results):
        predicted = ensemble.predict(testing.descriptors)
        for duration in key_durations(testing.durations):
            for station, station_floods in testing.at(duration).maxima.groupby("station")["discharge_lskm2"]:
                floods, site = station_floods.to_numpy(), testing.descriptors.index.get_loc(station)
                if floods.size < 50:
                    continue
                prior, full = short_records.regional_prior(predicted[duration], site, 1.0), own_level(floods)
                for stretch in floods[: floods.size // 10 * 10].reshape(-1, 10):
                    combined = np.median(short_records.combined_curve(stretch, prior, 1)[0].level_draws(_PERIOD))
                    levels = np.array([own_level(stretch), predicted[duration].levels(_PERIOD)[site, 0], combined])
                    rows.append((duration, station, *100 * np.abs(levels / full - 1)))
    errors = pd.DataFrame(rows, columns=["duration_h", "station", "own", "regional", "combined"])
    print(f"Mean absolute error (%), {len(errors)} stretches at {errors['station'].nunique()} stations:")
    print(errors.drop(columns="station").groupby("duration_h").mean().round(1))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
