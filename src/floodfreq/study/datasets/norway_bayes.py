"""NVE's daily annual maxima, as compiled by Thorarinsdottir et al. (2018), rewritten as plain files."""

from pathlib import Path

from floodfreq.study.datasets.r_files import read_r_objects


def build(pinned: Path, output: Path) -> None:
    data = read_r_objects(pinned / "norway-bayes" / "norwayFlood.Rdata")
    catchments = data["covariates"].drop(columns="station.name").rename_axis("station")
    catchments.assign(area_km2=catchments["area.total"]).to_csv(output / "catchments.csv")
    specific = data["floodData"].to_pandas().rename_axis(index="station", columns="year")
    floods = specific.mul(catchments["area.total"], axis=0).stack().dropna().rename("discharge_m3s")
    floods.to_frame().assign(duration_h=24).to_csv(output / "maxima.csv")
