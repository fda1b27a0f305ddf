"""The built-in data sets: the pinned files that each needs, and the plain files that it makes of them."""

import csv
import functools
import pkgutil
from dataclasses import dataclass
from pathlib import Path

PREFIX = "dataset:"
# In the results folder: the verified copies of the public files, and the plain files that are made of them.
PINNED_FOLDER = "work/pinned"
DATA_FOLDER = "work/data"
DEMO_STATIONS = tuple(f"synthetic-{number:02d}" for number in range(1, 41))
# These have a daily record as well, which reaches further back.
DEMO_DAILY_STATIONS = DEMO_STATIONS[::10]
RAW_STATIONS = {"2.1": "200001", "2.11": "200011", "2.28": "200028"}


@dataclass(frozen=True)
class Pin:
    """A public file. `file` is its place in a `FLOODFREQ_DATA` folder."""

    file: str
    url: str
    sha256: str
    bytes: int
    credit: str


@dataclass(frozen=True)
class Dataset:
    """`builder(pinned folder, output folder)` writes the files in `provides`.

    Jobs are planned before those exist, so `provides` gives the station of each record. Any other file has
    None, and may hold all `stations` of them. For the same reason, `descriptors_with_gaps` are listed here.
    `left_out` tells the report what the builder drops.
    """

    name: str
    builder: str
    provides: dict[str, str | None]
    stations: int
    synthetic: bool = False
    descriptors_with_gaps: tuple[str, ...] = ()
    left_out: str = ""

    @property
    def pins(self) -> list[Pin]:
        return [pin for pin in _all_pins() if pin.file.startswith(f"{self.name}/")]

    def build(self, pinned: Path, output: Path) -> None:
        pkgutil.resolve_name(f"floodfreq.study.datasets.{self.builder}")(pinned, output)


@functools.cache
def _all_pins() -> list[Pin]:
    with Path(__file__).with_name("pins.csv").open(encoding="utf-8") as file:
        return [Pin(r["file"], r["url"], r["sha256"], int(r["bytes"]), r["credit"]) for r in csv.DictReader(file)]


DATASETS = {
    dataset.name: dataset
    for dataset in (
        Dataset(
            "demo",
            "demo:build",
            {f"records/{station}.csv": station for station in DEMO_STATIONS}
            | {f"daily/{station}.txt": station for station in DEMO_DAILY_STATIONS}
            | dict.fromkeys(
                ["catchments.csv", "ungauged.csv", "truth.csv", "weather.csv", "basin.csv", "reservoir.csv"]
            ),
            len(DEMO_STATIONS),
            synthetic=True,
        ),
        Dataset(
            "norway",
            "norway:build",
            dict.fromkeys(["maxima.csv", "summer.csv", "winter.csv", "catchments.csv", "folds.csv", "ungauged.csv"]),
            241,
        ),
        Dataset("norway-bayes", "norway_bayes:build", dict.fromkeys(["maxima.csv", "catchments.csv"]), 203),
        Dataset(
            "horte",
            "horte:build",
            dict.fromkeys(["hourly/horte.csv", "daily/horte.csv"], "horte")
            | dict.fromkeys(f"{name}_daily.csv" for name in ("precipitation", "temperature", "snow", "soil_deficit"))
            | dict.fromkeys(["precipitation_hourly.csv", "temperature_hourly.csv"]),
            1,
        ),
        Dataset(
            "glomma", "glomma:build", {"elverum.txt": "elverum", "losna.txt": "losna", "elverum-thesis.csv": None}, 2
        ),
        Dataset(
            "usa",
            "usa:build",
            dict.fromkeys(["maxima.csv", "catchments.csv"]),
            671,
            left_out="The data set leaves out stations with under ten years, or without CAMELS attributes.",
        ),
        Dataset(
            "australia",
            "australia:build",
            dict.fromkeys(["maxima.csv", "catchments.csv"]),
            789,
            descriptors_with_gaps=("elev_outlet_m",),
            left_out="The data set leaves out years with under 330 days of data, and stations that have under ten "
            "other years or lack a descriptor.",
        ),
        Dataset("norway-qdf", "norway_qdf:build", dict.fromkeys(["maxima.csv", "catchments.csv"]), 12),
        Dataset(
            "norway-raw",
            "norway:build_raw",
            {f"{kind}/{station}.txt": station for kind in ("subdaily", "daily") for station in RAW_STATIONS}
            | {"catchments.csv": None},
            len(RAW_STATIONS),
        ),
    )
}
