"""Floods derived from storms by stochastic PQRUT, one catchment at a time."""

from pathlib import Path
from typing import Any

from floodfreq.errors import InputError
from floodfreq.io.options import ReadOptions
from floodfreq.options.analysis import Analysis
from floodfreq.options.simulation_keys import SERIES_KEYS, SimulationSection
from floodfreq.pipeline.scope import FileFinder, InputFile, Scope, Site, StudyRecords
from floodfreq.pipeline.stage import SCREENING, Figure, SiteFinder, Stage, Step, Wildcards, each_site, tables_named


def _keys(study: Any) -> SimulationSection:
    return study.simulation


def _named_sites(study: Analysis, paths: FileFinder) -> list[Site]:
    sites = []
    for name, catchment in _keys(study).catchments.items():
        files = {key: paths.each(f"simulation.catchments.{name}.{key}", getattr(catchment, key)) for key in SERIES_KEYS}
        sites.append(Site(name=name, files=files, area_km2=catchment.area_km2))
    return sites


def _discharge_beside_rain(site: Site, options: ReadOptions) -> list[InputFile]:
    from floodfreq.io.inputs.weather import also_holds_discharge

    files = site.files["precipitation"]
    return [file for file in files if file.is_users and also_holds_discharge(Path(file.path), options)]


def _completed_site(site: Site, records: StudyRecords) -> Site:
    """With the study's record and area, where the catchment gives none."""
    catchment = _keys(records.study).catchments[site.name]
    discharge = site.files["discharge"] or records.files.get(site.name) or _discharge_beside_rain(site, records.options)
    area_km2 = site.area_km2 or records.options.areas_km2.get(site.name)
    if not area_km2:
        raise InputError(
            f"{records.study_file}: the catchment {site.name} has no area. "
            f"Give simulation.catchments.{site.name}.area_km2."
        )
    if not (discharge or catchment.parameters or catchment.regional):
        raise InputError(
            f"{records.study_file}: the study has no discharge record of {site.name} to calibrate on. Under "
            f"simulation.catchments.{site.name}, give 'discharge', 'parameters' or 'regional'."
        )
    return Site(name=site.name, files=site.files | {"discharge": discharge}, area_km2=area_km2)


def _settings(scope: Scope, job: Wildcards) -> dict[str, Any]:
    site = scope.site("simulation", job["site"])
    return dict(site) | {"simulation_keys": _keys(scope.study).settings_of(site.name)}


STAGE = Stage(
    "simulation",
    "Floods derived from storms, by stochastic PQRUT.",
    when=lambda scope: scope.section("simulation"),
    key_section=SimulationSection,
    site_finder=SiteFinder(_named_sites, lambda sites, records: [_completed_site(site, records) for site in sites]),
    steps=(
        Step(
            "simulate",
            jobs=each_site("simulation"),
            keys=("reading", "annual_maxima", "durations", "return_periods", "interval", "seed", "priors"),
            settings=_settings,
            tables=(
                *tables_named("simulated_curves simulation_facts flood_events storm_models reservoir_parameters"),
                *tables_named("calibration_events flood_conditions sensitivity"),
                *tables_named("method_comparison method_scores hourly_floods storm_checks reservoir_identification"),
                SCREENING,
            ),
            products=("curves", "simulated_hydrographs"),
        ),
    ),
    figures=(Figure("simulated_curves"), Figure("flood_conditions"), Figure("calibration")),
    sections=("floodfreq.report.sections.simulation:SECTION",),
)
