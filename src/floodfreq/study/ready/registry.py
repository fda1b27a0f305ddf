"""What each ready-made region is, and what has been measured of it."""

import functools
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from floodfreq.pipeline.regions.stored_models import Ready
from floodfreq.study.datasets.registry import DATASETS

# Written by `python -m benchmarks.ready_regions`, so that the regions can be listed without their data.
FACTS_FILE = Path(__file__).with_name("facts.json")
# What a held-out station keeps, in the facts' `skill`.
AREA_AND_PLACE = "area and place"
ALL_DESCRIPTORS = "all descriptors"


@dataclass(frozen=True)
class ReadyRegion:
    """It has the data and the keys of the built-in study of its name.

    About 95% of its gauges have another within `remote_km`. `farthest_km` is somewhat more than any gauge has to its
    nearest. `degrees` are the data's own columns of the longitude and the latitude.
    """

    name: str
    stands_for: str
    credit: str
    remote_km: float
    farthest_km: float
    derives_peaks: bool = False
    degrees: tuple[str, str] = ("longitude", "latitude")

    @property
    def facts(self) -> dict[str, Any]:
        """Its `stations`, `durations`, the `ranges` of its descriptors, and its `skill`."""
        return _all_facts()[self.name]

    @property
    def checksums(self) -> list[dict[str, str]]:
        return [{"file": pin.file, "sha256": pin.sha256, "credit": pin.credit} for pin in DATASETS[self.name].pins]

    def study(self) -> Any:
        from floodfreq.study.planning.study_file import load_study
        from floodfreq.study.runner.installation import builtin_studies

        return load_study(builtin_studies()[self.name])

    def described(self, **further: Any) -> Ready:
        return Ready(**{name: value for name, value in vars(self).items() if name != "degrees"}, **further)


@functools.cache
def _all_facts() -> dict[str, Any]:
    return json.loads(FACTS_FILE.read_bytes())


REGIONS = {
    region.name: region
    for region in (
        ReadyRegion(
            "usa",
            "It stands for near-natural catchments of the contiguous United States, and not for urban or regulated "
            "ones. Its gauges have daily floods, from which the peaks are derived.",
            "USGS HCDN-2009 (public domain), and the CAMELS attributes of Addor et al. 2017 (CC BY 4.0)",
            remote_km=100,
            farthest_km=400,
            derives_peaks=True,
        ),
        ReadyRegion(
            "australia",
            "It stands for the instantaneous peaks of gauged Australian rivers. Most lie within a few hundred "
            "kilometres of the coast, and few in the dry interior.",
            "Bureau of Meteorology and state agencies, compiled by J. Lerat of CSIRO",
            remote_km=70,
            farthest_km=400,
        ),
        ReadyRegion(
            "norway",
            "It stands for the gauged catchments of mainland Norway, at 1 to 48 hours. It has no instantaneous peak, "
            "which in a small catchment lies above the flood of 1 hour.",
            "Norwegian Water Resources and Energy Directorate (NVE), compiled by Barna et al.",
            remote_km=45,
            farthest_km=150,
            degrees=("X_long", "Y_lat"),
        ),
    )
}
