"""NVE's daily records of the Glomma basin, and the Elverum spring floods of Johansen (2004), figure 4.13."""

import shutil
from pathlib import Path


def build(pinned: Path, output: Path) -> None:
    for station, name in (("elverum", "2.604.0.1001"), ("losna", "2.145.0.1001")):
        shutil.copyfile(pinned / "glomma" / name, output / f"{station}.txt")
    shutil.copyfile(Path(__file__).with_name("elverum_spring_floods.csv"), output / "elverum-thesis.csv")
