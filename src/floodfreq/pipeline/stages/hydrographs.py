"""Design hydrographs at the gauges and sites, and those of any simulation."""

from typing import Any

from floodfreq.options.analysis import Analysis
from floodfreq.options.structure_keys import HydrographsSection
from floodfreq.pipeline.scope import FileFinder, Scope, Site, StudyRecords
from floodfreq.pipeline.stage import SCREENING, Figure, SiteFinder, Stage, Step, Table, Wildcards

# The keys that decide what is known of a place, besides its floods.
PLACE_KEYS = ("reading", "annual_maxima", "record", "return_periods", "climate")


def _keys(study: Any) -> HydrographsSection:
    return study.hydrographs


def _named_sites(study: Analysis, paths: FileFinder) -> list[Site]:
    shapes = paths.single("hydrographs.shapes", _keys(study).shapes)
    return [Site(name="", files={"shapes": [shapes]} if shapes else {})]


def _checked_sites(sites: list[Site], records: StudyRecords) -> list[Site]:
    """Faults that can be seen now end the run at once."""
    records.check_places("hydrographs.stations", _keys(records.study).stations)
    for file in sites[0].files.get("shapes", ()):
        if file.is_users:
            from floodfreq.io.inputs.hydrographs import read_shapes

            read_shapes(file.on_disk, records.options)
    return sites


def _settings(scope: Scope, job: Wildcards) -> dict[str, Any]:
    if scope.section("hydrographs") is None:
        return {"keys": None, "files": {}}
    keys = _keys(scope.study).model_dump(exclude={"shapes"})
    return {"keys": keys, "files": scope.stage_sites["hydrographs"][0].files}


STAGE = Stage(
    "hydrographs",
    "Design hydrographs at each return period, balanced to all durations or scaled to one.",
    when=lambda scope: scope.section("hydrographs") or scope.section("simulation"),
    key_section=HydrographsSection,
    site_finder=SiteFinder(_named_sites, _checked_sites),
    steps=(
        Step(
            "hydrographs",
            keys=PLACE_KEYS,
            settings=_settings,
            tables=(Table("design_hydrographs", ("station",)), SCREENING),
        ),
    ),
    figures=(Figure("design_hydrographs", lambda scope: scope.section("hydrographs")),),
    sections=("floodfreq.report.sections.design_hydrographs:SECTION",),
)
