"""The daily annual maxima of the USGS's HCDN-2009 stations, with the CAMELS attributes of Addor et al. (2017)."""

from pathlib import Path

import pandas as pd

from floodfreq.study.datasets.r_files import read_r_objects

_M3S_PER_FT3S = 0.3048**3
_FEWEST_YEARS = 10
_RENAMED = {"area_gages2": "area_km2", "gauge_lon": "longitude", "gauge_lat": "latitude"}
# The numeric attributes that every catchment has. None is derived from discharge.
_DESCRIPTORS = [
    "elev_mean", "slope_mean", "p_mean", "p_seasonality", "frac_snow", "high_prec_freq", "high_prec_dur",
    "low_prec_freq", "low_prec_dur", "soil_depth_pelletier", "soil_depth_statsgo", "soil_porosity", "soil_conductivity",
    "max_water_content", "sand_frac", "silt_frac", "clay_frac", "water_frac", "organic_frac", "other_frac",
    "frac_forest", "lai_max", "lai_diff", "gvf_max", "gvf_diff", "carbonate_rocks_frac", "geol_permeability",
]  # fmt: skip


def build(pinned: Path, output: Path) -> None:
    paths = sorted((pinned / "usa").glob("camels_*.txt"))
    parts = [pd.read_csv(path, sep=";", dtype={"gauge_id": str}).set_index("gauge_id") for path in paths]
    catchments = pd.concat(parts, axis=1)[[*_RENAMED, *_DESCRIPTORS]].rename(columns=_RENAMED)

    data = read_r_objects(pinned / "usa" / "HCDN_annual_max.RData")
    by_year = pd.DataFrame(data["Y"], pd.Index(data["ID"], name="station"), pd.Index(data["year"], name="year"))
    # A negative number stands for a missing year.
    by_year = by_year.where(by_year >= 0)
    by_year = by_year[by_year.index.isin(catchments.index) & (by_year.count(axis=1) >= _FEWEST_YEARS)]
    floods = (_M3S_PER_FT3S * by_year.stack().dropna()).rename("discharge_m3s")
    floods.to_frame().assign(duration_h=24).to_csv(output / "maxima.csv")
    catchments.loc[by_year.index].rename_axis("station").to_csv(output / "catchments.csv")
