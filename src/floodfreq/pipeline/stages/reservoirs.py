"""The frequency of each reservoir's level and outflow."""

from typing import Any

from floodfreq.errors import InputError
from floodfreq.options.analysis import Analysis
from floodfreq.options.structure_keys import ReservoirKeys
from floodfreq.pipeline.scope import FileFinder, Scope, Site, StudyRecords
from floodfreq.pipeline.stage import SCREENING, SiteFinder, Stage, Step, Table, Wildcards
from floodfreq.pipeline.stages.hydrographs import PLACE_KEYS

FILE_KEYS = ("table", "levels", "seasonality", "shapes", "parameters")
_TABLES = (
    *("reservoir_levels", "level_chances", "reservoirs", "critical_durations", "reservoir_years"),
    *("reservoir_checks", "reservoir_curves", "routed", "routed_peaks"),
)


def _keys(study: Any) -> dict[str, ReservoirKeys]:
    return study.reservoirs


def _named_sites(study: Analysis, paths: FileFinder) -> list[Site]:
    sites = []
    for name, keys in _keys(study).items():
        patterns = keys.model_dump(include=set(FILE_KEYS), exclude_none=True)
        files = {key: [paths.only(f"reservoirs.{name}.{key}", pattern)] for key, pattern in patterns.items()}
        sites.append(Site(name=name, files=files))
    return sites


def _checked_sites(sites: list[Site], records: StudyRecords) -> list[Site]:
    """The user's files are read now, so that a fault ends the run at once. A data set's do not exist yet."""
    from floodfreq.pipeline.reservoir_inputs import read_reservoir

    for site in sites:
        keys = _keys(records.study)[site.name]
        records.check_places(f"reservoirs.{site.name}.station", [keys.station] if keys.station else [])
        if keys.station is None and len(records.places or ()) > 1:
            raise InputError(
                f"{records.study_file}: there are several stations. Name the one whose floods flow into {site.name} "
                f"under reservoirs.{site.name}.station."
            )
        if all(file.is_users for (file,) in site.files.values()):
            files = {key: [file.on_disk] for key, (file,) in site.files.items()}
            read_reservoir(files, keys.model_dump(), records.options)
    return sites


def _settings(scope: Scope, job: Wildcards) -> dict[str, Any]:
    dams = [
        {
            "name": site.name,
            "files": site.files,
            "keys": _keys(scope.study)[site.name].model_dump(exclude=set(FILE_KEYS)),
        }
        for site in scope.stage_sites["reservoirs"]
    ]
    return {"dams": dams}


def sheet_figures(names: list[str]) -> dict[str, str]:
    return {f"reservoir-{number}": name for number, name in enumerate(names, 1)}


STAGE = Stage(
    "reservoirs",
    "The frequency of the level and the outflow of each reservoir, by its name.",
    when=lambda scope: scope.section("reservoirs"),
    key_section=dict[str, ReservoirKeys],
    site_finder=SiteFinder(_named_sites, _checked_sites),
    steps=(
        Step(
            "reservoirs",
            keys=(*PLACE_KEYS, "interval", "seed"),
            settings=_settings,
            tables=(*(Table(name, ("reservoir",)) for name in _TABLES), SCREENING),
        ),
    ),
    station_figures=lambda scope: sheet_figures(list(_keys(scope.study))),
    sections=("floodfreq.report.sections.reservoirs:SECTION",),
)
