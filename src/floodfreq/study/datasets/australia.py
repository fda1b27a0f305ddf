"""Annual peaks of the Bureau of Meteorology and the state agencies, as compiled by J. Lerat of CSIRO."""

import zipfile
from pathlib import Path

import pandas as pd

_FEWEST_DAYS = 330
_FEWEST_YEARS = 10
# The lines that open each file. A station's remarks may hold a #, so that sign cannot mark them.
_PREAMBLE = 8
# None is derived from discharge.
_DESCRIPTORS = {
    "CATCHMENTAREA_VALID[km2]": "area_km2",
    "LONGITUDE[arc_degree]": "longitude",
    "LATITUDE[arc_degree]": "latitude",
    "PRECIPITATION_MEAN[mm/yr]": "precipitation_mm",
    "E0_MEAN[mm/yr]": "pet_mm",
    "ARIDITY_INDEX[-]": "precipitation_over_pet",
    "ALTITUDE_OUTLET[m]": "elev_outlet_m",
    "ALTITUDE_MEAN[m]": "elev_mean_m",
    "ALTITUDE_MAX[m]": "elev_max_m",
    "RELIEF_RATIO[-]": "relief_ratio",
    "PATHLENGTH_MEAN[km]": "path_mean_km",
    "PATHLENGTH_MAX[km]": "path_max_km",
    "RATIO_OUTLET_DISTANCE_VS_SQRTAREA[-]": "shape_factor",
    "RATIO_MAXPATH_VS_SQRTAREA[-]": "path_over_sqrt_area",
    "DISTANCE_CENTROID_FROM_COAST[km]": "coast_distance_km",
} | {f"LANDUSE2013_PROP_0{number}[-]": f"landuse_{number}" for number in range(1, 9)}


def build(pinned: Path, output: Path) -> None:
    folder = pinned / "australia"
    stations = pd.read_csv(folder / "AMS_stations_v5.0.csv", skiprows=_PREAMBLE, dtype={"STATIONID": str})
    catchments = stations.set_index("STATIONID")[list(_DESCRIPTORS)].rename(columns=_DESCRIPTORS).dropna()
    maxima = {}
    with zipfile.ZipFile(folder / "ams_all_stations.zip") as archive:
        for station in catchments.index:
            with archive.open(f"AMS_streamflow_{station}_v5.0.csv") as file:
                peaks = _whole_years(pd.read_csv(file, skiprows=_PREAMBLE), station)
            if len(peaks) >= _FEWEST_YEARS:
                maxima[station] = peaks.set_index("year")
    pd.concat(maxima, names=["station"]).to_csv(output / "maxima.csv")
    catchments.loc[list(maxima)].rename_axis("station").to_csv(output / "catchments.csv")


def _whole_years(rows: pd.DataFrame, station: str) -> pd.DataFrame:
    rows = rows[(rows[f"{station}_NVALID"] >= _FEWEST_DAYS) & (rows[f"{station}_PEAK"] >= 0)]
    years = rows["WATER_YEAR_START"].str[:4].astype(int) + 1
    columns = {"duration_h": 0, "discharge_m3s": rows[f"{station}_PEAK"], "time": rows[f"{station}_TIMEPEAK"]}
    return pd.DataFrame({"year": years} | columns)
