"""Records cut to 14 years, alone and extended from their nearest neighbour, judged on the years that were cut.

Run with `python -m benchmarks.extension [COUNTRY ...]`. Needs `FLOODFREQ_DATA`.
"""

import sys
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pandas as pd

from benchmarks.data import COUNTRIES, country_maxima, region
from benchmarks.judging import PERIODS, judged, lcv_classes, long_record_levels, summary
from floodfreq.atsite.extension.relation import NoExtensionError, Relation
from floodfreq.atsite.extension.results import neighbour_floods
from floodfreq.atsite.settings import FitSettings
from floodfreq.atsite.station_records import StationRecords
from floodfreq.atsite.stations import fit_stations
from floodfreq.regional.core.positions import Positions
from floodfreq.samples.choices import LEAST_CORRELATION
from floodfreq.samples.flood_years import FloodYears

_KEPT_YEARS = 14
_FEWEST_YEARS = 30
_COORDINATES = (("longitude", "latitude"), ("X_G_UTM", "Y_G_UTM"))


def _nearest(country: str, stations: list[str]) -> dict[str, str]:
    catchments = region(country).catchments.reindex(stations)
    columns = next(pair for pair in _COORDINATES if set(pair) <= set(catchments))
    points = Positions.of(catchments, columns)(catchments)
    distances = np.nan_to_num(np.linalg.norm(points[:, None] - points, axis=2), nan=np.inf)
    np.fill_diagonal(distances, np.inf)
    return dict(zip(stations, np.array(stations)[distances.argmin(axis=1)], strict=True))


def _years_of(maxima: pd.DataFrame) -> FloodYears:
    return FloodYears.gauged(maxima["year"].to_numpy(), maxima["discharge_m3s"].to_numpy())


def _by_move1(short: pd.DataFrame, relation: Relation) -> pd.DataFrame:
    """The baseline takes every made-up year as observed."""
    slope = relation.short.std() / relation.shared.std()
    floods = 10 ** (relation.short.mean() + slope * (relation.further - relation.shared.mean()))
    added = pd.DataFrame({"year": relation.further_years, "discharge_m3s": floods})
    return pd.concat([short, added.assign(station=short["station"].iloc[0], duration_h=short["duration_h"].iloc[0])])


def _judged_pair(pair: tuple[pd.DataFrame, pd.DataFrame]) -> Iterator[pd.DataFrame]:
    """The first and the last 14 years are kept in turn. The neighbour must correlate in those."""
    own, neighbour = pair
    station = own["station"].iloc[0]
    long = long_record_levels(own)
    records = StationRecords(tables={"neighbour_maxima": {station: neighbour_floods(station, neighbour, None)}})
    settings = FitSettings(models=("gev", "bulletin17c"), return_periods=PERIODS)
    for short in (own[:_KEPT_YEARS], own[-_KEPT_YEARS:]):
        try:
            relation = Relation.of(_years_of(short), _years_of(neighbour), LEAST_CORRELATION)
        except NoExtensionError:
            continue
        fits = {
            "alone": fit_stations(short, settings, {}),
            "extended": fit_stations(short, settings, {}, records=records),
            "by MOVE.1": fit_stations(_by_move1(short, relation), settings, {}),
        }
        for name, fit in fits.items():
            for model, levels in fit.return_levels.groupby("model"):
                yield judged(levels, own.drop(short.index), own, long).assign(fit=f"{model} {name}")


def _rows_of_pair(pair: tuple[pd.DataFrame, pd.DataFrame]) -> list[pd.DataFrame]:
    return list(_judged_pair(pair))


def judged_country(country: str) -> pd.DataFrame:
    maxima = country_maxima([country])[country].sort_values(["station", "year"], ignore_index=True)
    maxima = maxima[maxima.groupby("station")["year"].transform("size") >= _FEWEST_YEARS]
    by_station = dict(iter(maxima.groupby("station")))
    pairs = [(by_station[own], by_station[other]) for own, other in _nearest(country, list(by_station)).items()]
    with ProcessPoolExecutor() as pool:
        rows = pd.concat([part for parts in pool.map(_rows_of_pair, pairs, chunksize=8) for part in parts])
    return rows.assign(country=country, kind=rows["station"].map(lcv_classes(maxima)))


def main() -> None:
    rows = pd.concat([judged_country(country) for country in sys.argv[1:] or COUNTRIES])
    print(rows.query("fit == 'gev extended' and return_period == 100").groupby("country").size().rename("cut records"))
    of_target = rows[rows["country"].isin(["usa", "france"])]
    for table, by in ((of_target, ["fit"]), (rows, ["fit"]), (rows, ["country", "fit"]), (rows, ["kind", "fit"])):
        print(summary(table, by).drop(columns="exceedances").round(2).to_string(), end="\n\n")


if __name__ == "__main__":
    main()
