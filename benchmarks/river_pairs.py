"""One gauge's floods predicted from another on its river: python -m benchmarks.river_pairs

Australia's pairs are listed in `regions/australia/river_pairs.csv`, beside `FLOODFREQ_DATA`. Elsewhere two gauges
are a pair if their ids put them in one basin and they lie close for their size, so many of those are only neighbours.
"""

from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtri

from benchmarks.data import country_maxima, public_folder, region
from benchmarks.judging import lcv_classes
from benchmarks.regions import ensemble_of, region_of
from floodfreq.atsite.settings import FitSettings
from floodfreq.atsite.stations import fit_stations
from floodfreq.curves.table import curves_in
from floodfreq.curves.tabulated import GRID_PERIODS, TabulatedCurve
from floodfreq.design.sites.beside_gauge import regional_log_curves, weigh_site
from floodfreq.design.sites.transfer import LARGEST_FACTOR, Transfer, predictive_floods
from floodfreq.regional.core.area_exponent import USUAL_EXPONENT, area_exponent
from floodfreq.regional.core.positions import distances_km
from floodfreq.regional.core.region import AREA

# What an id tells of its basin. In France it tells of the river too.
_BASINS = {"usa": r"^(.{4})", "france": r"^(..)..(..)", "ontario": r"^(.{4})", "norway": r"^(\d+)"}
_FARTHEST_IN_ROOTS = 1.1
# No river has more gauges, so a site and its gauge are never held out together.
_FOLDS = 6
_ENDS = ["gauge", "site"]
_MEDIAN, _HUNDRED = np.searchsorted(GRID_PERIODS, [2, 100])


def pairs_in(country: str, catchments: pd.DataFrame) -> pd.DataFrame:
    """The `site`, `gauge` and `river` of each pair, in both orders."""
    if country == "australia":
        return pd.read_csv(public_folder().parent / "regions/australia/river_pairs.csv", dtype=str)
    places = catchments.rename(columns={"X_long": "longitude", "Y_lat": "latitude"})[["longitude", "latitude"]]
    rivers = catchments.index.str.extract(_BASINS[country]).sum(axis=1).to_numpy()
    areas = catchments[AREA].to_numpy()
    larger, smaller = np.maximum.outer(areas, areas), np.minimum.outer(areas, areas)
    is_close = distances_km(places.to_numpy()[:, None], places.to_numpy()) < _FARTHEST_IN_ROOTS * np.sqrt(larger)
    is_alike = (smaller < larger) & (larger <= LARGEST_FACTOR * smaller)
    sites, gauges = np.nonzero((rivers[:, None] == rivers) & is_close & is_alike)
    return pd.DataFrame({"site": catchments.index[sites], "gauge": catchments.index[gauges], "river": rivers[sites]})


def gauge_curves(maxima: pd.DataFrame) -> dict[str, TabulatedCurve]:
    fits = fit_stations(maxima, FitSettings(models=("gev",)), {})
    return {key.station: curve for key, curve in curves_in(fits.tables["curves"])}


def transfers_with_rivers_held_out(
    pairs: pd.DataFrame, maxima: pd.DataFrame, areas: pd.Series, in_shared_years: bool = False
) -> pd.DataFrame:
    """Each pair's `exponent` and `log_sd` come from the other rivers, and its interval `covers` the site's median.

    `covers_as_released` is that with floodfreq's own two constants.
    """
    by_year = maxima.pivot(index="year", columns="station", values="discharge_m3s")
    records = [by_year[list(pair)].dropna(how="any" if in_shared_years else "all") for pair in pairs[_ENDS].to_numpy()]
    of_gauges = pd.concat({str(row): both.iloc[:, 0].dropna() for row, both in enumerate(records)}, names=["station"])
    fitted = gauge_curves(of_gauges.rename("discharge_m3s").reset_index().assign(duration_h=0.0))
    curves = [fitted[str(row)] for row in range(len(pairs))]
    medians = np.array([both.iloc[:, 1].median() for both in records])
    estimate, lower, upper = np.log(np.maximum([curve.levels[:, _MEDIAN] for curve in curves], 1e-9)).T
    log_ratios = np.log(areas[pairs["site"]].to_numpy() / areas[pairs["gauge"]].to_numpy())
    rises = np.log(medians) - estimate
    rows = []
    for row, (gauge, site) in enumerate(pairs[_ENDS].to_numpy()):
        others = (pairs["river"] != pairs["river"].iloc[row]).to_numpy()
        exponent = log_ratios[others] @ rises[others] / np.sum(log_ratios[others] ** 2)
        errors = rises - exponent * log_ratios
        # The least sd with which each pair's interval would hold, beside the gauge's own sampling error.
        beyond = errors**2 - np.where(errors > 0, upper - estimate, estimate - lower) ** 2
        needed = np.sqrt(np.maximum(beyond, 0) / np.abs(log_ratios)) / ndtri(0.95)
        log_sd = np.quantile(needed[others], 0.9)
        bounds = Transfer(areas[gauge], areas[site], USUAL_EXPONENT).carried(curves[row]).levels[1:, _MEDIAN]
        covered = {"covers": needed[row] <= log_sd, "covers_as_released": bounds[0] <= medians[row] <= bounds[1]}
        rows.append({"exponent": exponent, "log_sd": log_sd} | covered)
    return pd.DataFrame(rows)


def _judged(levels: np.ndarray, design: np.ndarray, floods: pd.Series, own: TabulatedCurve) -> dict[str, Any]:
    return {
        "median_error": np.log(floods.median() / levels[0, _MEDIAN]),
        "hundred_error": np.log(own.levels[0, _HUNDRED] / levels[0, _HUNDRED]),
        "covers": levels[1, _MEDIAN] <= floods.median() <= levels[2, _MEDIAN],
        "years": floods.size,
        "above_estimate": (floods > levels[0, _HUNDRED]).sum(),
        "above_design": (floods > design[_HUNDRED]).sum(),
    }


def _ways(
    gauge: TabulatedCurve, areas_km2: pd.Series, exponent: float, by_known: dict[str, Any], row: int
) -> Iterator[tuple[str, np.ndarray, np.ndarray]]:
    """The name of each way to a site's floods, their estimates and bounds, and the design floods."""
    gauge_km2, site_km2 = areas_km2
    usual = Transfer(gauge_km2, site_km2, USUAL_EXPONENT)
    carried = usual.carried(gauge)
    yield "transfer", carried.levels, predictive_floods(carried, usual.log_sd)
    to_m3s = usual.site_area_km2 / 1000
    for known, (duration, regional, levels, design) in by_known.items():
        yield f"region, {known}", to_m3s * levels[:, row], to_m3s * design[row]
        transfer = Transfer(gauge_km2, site_km2, exponent)
        site = weigh_site(regional[row], np.array([duration]), {duration: gauge}, transfer, GRID_PERIODS)
        logs = np.array([site.log_levels(share)[0] for share in (0.5, 0.05, 0.95)])
        yield f"both, {known}", to_m3s * np.exp(logs), to_m3s * np.exp(site.log_design[0])


def held_out_sites(country: str, maxima: pd.DataFrame) -> pd.DataFrame:
    """A row for each pair and way. The region has learnt from the gauge, and not from the site."""
    catchments = region(country).catchments
    whole, model = region_of(maxima, catchments), ensemble_of(catchments)
    (duration,) = whole.durations
    floods = dict(iter(maxima.groupby("station")["discharge_m3s"]))
    flowing = [station for station in whole.descriptors.index if floods[station].median() > 0]
    pairs = pairs_in(country, catchments.loc[flowing])
    sites = pairs.sort_values(["river", "site"])["site"].unique()
    folds = pd.Series(np.arange(len(sites)) % _FOLDS, sites)
    pairs = pairs[folds[pairs["site"]].to_numpy() != folds[pairs["gauge"]].to_numpy()]
    curves, kinds = gauge_curves(maxima[maxima["station"].isin(sites)]), lcv_classes(maxima)
    rows = []
    for _, of_fold in pairs.groupby(pairs["site"].map(folds)):
        training = whole.subset(whole.descriptors.index.difference(of_fold["site"]))
        fitted, exponent = model.fit(training), area_exponent(training, model.coordinates or ())
        described = whole.descriptors.loc[of_fold["site"]]
        by_known = {}
        for known, columns in (("all", described.columns), ("area and place", [AREA, *(model.coordinates or ())])):
            predicted = fitted.predict(described[columns])
            levels = np.array([predicted[duration].levels(GRID_PERIODS, share) for share in (0.5, 0.05, 0.95)])
            regional = regional_log_curves(predicted, range(len(described)), GRID_PERIODS)
            by_known[known] = duration, regional, levels, predicted[duration].predictive_levels(GRID_PERIODS)
        for row, (site, gauge) in enumerate(zip(of_fold["site"], of_fold["gauge"], strict=True)):
            areas = catchments[AREA][[gauge, site]]
            about = {"country": country, "lcv": kinds[gauge], "factor": areas.max() / areas.min(), "exponent": exponent}
            for way, levels, design in _ways(curves[gauge], areas, exponent, by_known, row):
                rows.append(about | {"way": way} | _judged(levels, design, floods[site], curves[site]))
    return pd.DataFrame(rows)


def summary(rows: pd.DataFrame) -> pd.Series:
    scores = {
        "pairs": len(rows),
        "region's exponent": rows["exponent"].mean(),
        "median RMSE": np.sqrt(np.mean(rows["median_error"] ** 2)),
        "100-year RMSE": np.sqrt(np.mean(rows["hundred_error"] ** 2)),
        "covers": 100 * rows["covers"].mean(),
        "estimate exceeded": 100 * rows["above_estimate"].sum() / rows["years"].sum(),
        "design exceeded": 100 * rows["above_design"].sum() / rows["years"].sum(),
    }
    return pd.Series(scores).round(3)


if __name__ == "__main__":
    by_country = country_maxima()
    areas = region("australia").catchments[AREA]
    listed = pairs_in("australia", areas.to_frame())
    for years, is_shared in (("whole records", False), ("shared years", True)):
        transfers = transfers_with_rivers_held_out(listed, by_country["australia"], areas, is_shared)
        print(f"Australia, {years}, each river held out", transfers.mean().round(3).to_string(), sep="\n", end="\n\n")
    with ProcessPoolExecutor() as pool:
        every = pd.concat(pool.map(held_out_sites, by_country, by_country.values()), ignore_index=True)
    every["factor"] = pd.cut(every["factor"], [1, 1.25, 2, LARGEST_FACTOR + 0.01])
    for by in ("country", "lcv", "factor"):
        print(every.groupby([by, "way"], observed=True).apply(summary).to_string(), end="\n\n")
