"""The files of `floodfreq init --example`: a real gauge, a synthetic region for the ungauged sites, and a dam."""

from pathlib import Path

import pandas as pd

from floodfreq.errors import InputError
from floodfreq.study.datasets.demo import write_dam, write_region_tables

_STUDY = """\
# The spring floods of the Glomma at Elverum, 1961 to 2000. The data are those of the Norwegian Water Resources and
# Energy Directorate, as given by S. S. Johansen (2004), thesis, University of Oslo, figure 4.13.
name: elverum
maxima: elverum.csv
atsite:
  models: [gev, gumbel, lp3]
report:
  title: Spring floods of the Glomma at Elverum
"""
_REGION = """\
# Forty invented catchments, whose floods follow their area, rainfall and lakes, and three ungauged sites.
name: region
maxima: maxima.csv
catchments: catchments.csv
atsite:
  models: [gev]
regional:
  predictors: [area_km2, rainfall_mm, lakes_pct]
  coordinates: [easting_km, northing_km]
  models: [ensemble, index_flood]
  sites: sites.csv
report:
  title: A synthetic region. Use no number for design
  descriptors:
    rainfall_mm: [mean annual rainfall, mm]
    lakes_pct: [share of lakes, "%"]
"""


def write_example(folder: Path) -> Path:
    """Returns the path of the gauge's study file."""
    study, region, dam = folder / "study.yaml", folder / "region", folder / "dam"
    for path in (study, folder / "elverum.csv", region, dam):
        if path.exists():
            raise InputError(f"{path}: exists already and is left as it is. Choose another folder.")
    region.mkdir(parents=True)
    floods = pd.read_csv(Path(__file__).with_name("elverum_spring_floods.csv"))
    maxima = floods[["year"]].assign(duration_h=24, discharge_m3s=floods["peak_m3s"])
    maxima.to_csv(folder / "elverum.csv", index=False)
    study.write_text(_STUDY, encoding="utf-8")
    write_region_tables(region)
    (region / "study.yaml").write_text(_REGION, encoding="utf-8")
    dam.mkdir()
    write_dam(dam)
    return study
