"""Flood peak, volume and duration together, one station at a time."""

from pathlib import Path
from typing import Any

from floodfreq.errors import InputError, suggest
from floodfreq.options.analysis import Analysis
from floodfreq.options.bivariate_keys import BivariateSection
from floodfreq.pipeline.scope import FileFinder, Scope, Site, StudyRecords
from floodfreq.pipeline.stage import SCREENING, Figure, SiteFinder, Stage, Step, Wildcards, each_site, tables_named


def _keys(study: Any) -> BivariateSection:
    return study.bivariate


def _named_sites(study: Analysis, paths: FileFinder) -> list[Site]:
    keys = _keys(study)
    overrides = paths.single("bivariate.overrides", keys.overrides)
    sites = [Site(name=name, files={"overrides": [overrides] if overrides else []}) for name in keys.stations]
    for name, pattern in keys.events.items():
        sites.append(Site(name=name, files={"events": [paths.only(f"bivariate.events.{name}", pattern)]}))
    return sites


def _check_tables(site: Site, names: set[str], records: StudyRecords) -> None:
    """The user's small tables are read now, so that a fault ends the run at once. A data set's do not exist yet."""
    for key, files in site.files.items():
        if not (files and files[0].is_users):
            continue
        from floodfreq.io.inputs.events import read_events, read_overrides

        path = Path(files[0].path)
        if key == "events":
            read_events(path, site.name, records.options)
        elif unknown := read_overrides(path, records.options).keys() - {"", *names}:
            raise InputError(
                f"{path}: station {min(unknown)} is not under bivariate.stations. Correct or remove its rows."
            )


def _completed_sites(sites: list[Site], records: StudyRecords) -> list[Site]:
    """A station without a table of events gets the study's record."""
    completed, names = [], {site.name for site in sites}
    for site in sites:
        if "events" not in site.files and site.name not in records.files:
            raise InputError(
                f"{records.study_file}: bivariate.stations lists '{site.name}', of which there is no record. "
                + suggest(site.name, records.files)
            )
        _check_tables(site, names, records)
        if "events" not in site.files:
            files = site.files | {"discharge": records.files[site.name]}
            site = Site(name=site.name, files=files, area_km2=records.options.areas_km2.get(site.name))
        completed.append(site)
    return completed


def _settings(scope: Scope, job: Wildcards) -> dict[str, Any]:
    keys = _keys(scope.study)
    site = scope.site("bivariate", job["site"])
    analysis = keys.model_dump(include={"pairs", "design_curve", "design_periods", "bootstrap_samples"})
    return dict(site) | {
        "event_keys": keys.model_dump(include={"season", "base_exceedance", "volume"}),
        "analysis_keys": analysis | {"design": [flood.model_dump() for flood in keys.design.get(site.name, ())]},
    }


def _hydrograph_figures(scope: Scope) -> dict[str, str]:
    return {f"event_hydrographs-{number}": station for number, station in enumerate(_keys(scope.study).stations, 1)}


STAGE = Stage(
    "bivariate",
    "Flood peak, volume and duration together.",
    when=lambda scope: scope.section("bivariate"),
    key_section=BivariateSection,
    site_finder=SiteFinder(_named_sites, _completed_sites),
    steps=(
        Step(
            "bivariate",
            jobs=each_site("bivariate"),
            keys=("reading", "annual_maxima", "return_periods", "interval", "seed"),
            settings=_settings,
            tables=(
                *tables_named("seasonal_events event_hydrographs event_tests event_margins margin_plots"),
                *tables_named("pair_dependence chi_curves bivariate_fits joint_probabilities joint_return_periods"),
                *tables_named("design_pairs joint_contours"),
                SCREENING,
            ),
        ),
    ),
    figures=(Figure("joint_return_periods"), Figure("tail_dependence"), Figure("event_margins")),
    station_figures=_hydrograph_figures,
    sections=("floodfreq.report.sections.bivariate:SECTION",),
)
