"""NVE's data, as compiled by Barna et al., rewritten as the plain files that any study uses."""

import shutil
from pathlib import Path

import pandas as pd

from floodfreq.study.datasets.r_files import read_r_objects
from floodfreq.study.datasets.registry import RAW_STATIONS

# A part of the id, a descriptor made from flood records, and copies of other columns through a function.
_NOT_DESCRIPTORS = [
    "HN", "QD_fgp",
    "R_L_sqrt", "log_R_G_1085", "log_R_G", "Q_N_cuberoot", "T_Feb_sqrd", "T_Mar_cubed", "W_Mai_sqrt",
]  # fmt: skip
# NVE's catchment areas of Hådammen, Narsjø and Aulestad.
_RAW_AREAS_KM2 = {"2.1": 38.07, "2.11": 119.13, "2.28": 866.25}


def _from_decimal_years(years: pd.Series) -> pd.Series:
    whole = years.astype(int)
    start, end = (pd.to_datetime((whole + later).astype(str), format="%Y") for later in (0, 1))
    return (start + (end - start) * (years - whole)).dt.round("min").dt.strftime("%Y-%m-%d %H:%M")


def _maxima(floods: pd.DataFrame, column: str) -> pd.DataFrame:
    maxima = {
        "station": floods["ID"],
        "year": floods["year_key"].astype(int),
        "duration_h": floods["d"],
        "discharge_m3s": floods[column],
        "time": _from_decimal_years(floods["decimaldate"]),
    }
    return pd.DataFrame(maxima)


def build(pinned: Path, output: Path) -> None:
    folder = pinned / "norway"
    floods = read_r_objects(folder / "gamfelt_hydagsupplement_durations_annual_maxima.rds")
    _maxima(floods, "Qm3_s").to_csv(output / "maxima.csv", index=False)
    for season, season_floods in read_r_objects(
        folder / "sasonal_maxima_gamfelt_hydagsupplement_durations.rds"
    ).groupby("season"):
        _maxima(season_floods, "sQm3_s").to_csv(output / f"{season}.csv", index=False)

    descriptors = pd.read_csv(folder / "gamfelt_catchment_covariates.csv", dtype=str).drop(columns=_NOT_DESCRIPTORS)
    descriptors.rename(columns={"ID": "station", "A": "area_km2"}).to_csv(output / "catchments.csv", index=False)

    ungauged = read_r_objects(folder / "zfelt_catchment_covariates.rds").drop(columns="log_R_G_1085")
    ungauged.rename(columns={"ID": "site"}).to_csv(output / "ungauged.csv", index=False)

    predictions = read_r_objects(folder / "gamfelt_hydagsupp_median_flood_oos_pred_T_.rds")
    folds = predictions.groupby("ID")["fold"].first().astype(int).rename_axis("station")
    folds.to_csv(output / "folds.csv")


def build_raw(pinned: Path, output: Path) -> None:
    for kind in ("subdaily", "daily"):
        (output / kind).mkdir(exist_ok=True)
        for station, code in RAW_STATIONS.items():
            shutil.copyfile(pinned / "norway-raw" / kind / f"{code}.txt", output / kind / f"{station}.txt")
    pd.Series(_RAW_AREAS_KM2, name="area_km2").rename_axis("station").to_csv(output / "catchments.csv")
