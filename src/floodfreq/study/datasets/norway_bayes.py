"""NVE's daily annual maxima, as compiled by Thorarinsdottir et al. (2018), rewritten as plain files."""

from pathlib import Path

import rdata


def build(pinned: Path, output: Path) -> None:
    data = rdata.read_rda(pinned / "norway-bayes" / "norwayFlood.Rdata", default_encoding="latin1")
    catchments = data["covariates"].drop(columns="station.name").rename_axis("station")
    catchments.assign(area_km2=catchments["area.total"]).to_csv(output / "catchments.csv")
    specific = data["floodData"].to_pandas().rename_axis(index="station", columns="year")
    floods = specific.mul(catchments["area.total"], axis=0).stack().dropna().rename("discharge_m3s")
    floods.to_frame().assign(duration_h=24).to_csv(output / "maxima.csv")
