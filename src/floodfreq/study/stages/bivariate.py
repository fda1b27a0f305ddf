"""Flood peak, volume and duration together, one station at a time."""

from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from floodfreq.errors import InputError, suggest
from floodfreq.study.config.fields import MonthSpan, Names, ReturnPeriods, Section, distinct, listed
from floodfreq.study.config.paths import StudyPaths
from floodfreq.study.config.schema import Study
from floodfreq.study.stages.scope import Scope, Site, StudyRecords
from floodfreq.study.stages.stage import (
    LONGEST,
    SCREENING,
    Figure,
    Resources,
    SiteFinder,
    Stage,
    Step,
    Wildcards,
    each_site,
    tables_named,
)

Pair = Literal["peak-volume", "duration-volume", "peak-duration"]
Size = Annotated[float, Field(gt=0)] | None


class DesignSection(Section):
    peak_m3s: Size = None
    volume_m3: Size = None
    duration_days: Size = None

    @model_validator(mode="after")
    def _is_a_pair(self) -> Self:
        if len(self.model_dump(exclude_none=True)) < 2:
            raise ValueError("give two of peak_m3s, volume_m3 and duration_days")
        return self


class BivariateSection(Section):
    stations: Names = Field((), description="Stations whose floods are taken from the study's records.")
    events: dict[str, str] = Field(
        {}, description="Tables of `year` and two of `peak_m3s`, `volume_m3`, `duration_days`: `{NAME: FILE}`."
    )
    season: MonthSpan = Field(
        (1, 12), description="First and last month in which the peak may lie, as in `April-July`."
    )
    base_exceedance: float = Field(0.7, gt=0, lt=1, description="Share of the time above the flow that ends a flood.")
    volume: Literal["total", "above_base"] = Field(
        "total", description="The volume to model: `total`, or `above_base` without the base flow."
    )
    overrides: str | None = Field(
        None,
        description="Table of `station`, `year` and any of the dates `start` and `recession_start`, and `exclude`.",
    )
    pairs: Annotated[tuple[Pair, ...], BeforeValidator(listed), AfterValidator(distinct), Field(min_length=1)] = Field(
        ("peak-volume", "duration-volume", "peak-duration"), description="Pairs to model."
    )
    design: dict[str, Annotated[tuple[DesignSection, ...], BeforeValidator(listed)]] = Field(
        {}, description="Floods to give joint return periods of: `{NAME: [{peak_m3s: 2000, volume_m3: 4e9}]}`."
    )
    design_curve: Literal["or", "and", "kendall"] = Field(
        "kendall", description="Curve on which the most likely flood is found."
    )
    design_periods: ReturnPeriods = Field((100.0,), description="Return periods of that curve.")
    bootstrap_samples: int = Field(2000, ge=100, le=100_000, description="Replicates behind each interval.")

    @model_validator(mode="after")
    def _names_its_stations(self) -> Self:
        if not self.stations and not self.events:
            raise ValueError("list some 'stations', or name tables under 'events'")
        if repeated := set(self.stations) & self.events.keys():
            raise ValueError(f"{min(repeated)} is under both 'stations' and 'events'. Give the table another name")
        if unknown := self.design.keys() - {*self.stations, *self.events}:
            raise ValueError(f"'design' names {min(unknown)}, which is under neither 'stations' nor 'events'")
        return self


def _keys(study: Any) -> BivariateSection:
    return study.bivariate


def _named_sites(study: Study, paths: StudyPaths) -> list[Site]:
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
        from floodfreq.io.events import read_events, read_overrides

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
    keys, name = _keys(scope.study), scope.site("bivariate", job["site"]).name
    analysis = keys.model_dump(include={"pairs", "design_curve", "design_periods", "bootstrap_samples"})
    return {
        "events": keys.model_dump(include={"season", "base_exceedance", "volume"}),
        "analysis": analysis | {"design": [flood.model_dump() for flood in keys.design.get(name, ())]},
    }


def _hydrograph_figures(scope: Scope) -> dict[str, str]:
    return {f"event_hydrographs-{number}": station for number, station in enumerate(_keys(scope.study).stations, 1)}


STAGE = Stage(
    "bivariate",
    "Flood peak, volume and duration together.",
    when=lambda scope: _keys(scope.study),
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
            resources=Resources(1000, 10, workload=lambda scope: _keys(scope.study).bootstrap_samples / 2000),
            threads=lambda scope: 2 if len(scope.stage_sites["bivariate"]) + len(scope.batches) < 3 else 1,
            priority=LONGEST,
        ),
    ),
    figures=(Figure("joint_return_periods"), Figure("tail_dependence"), Figure("event_margins")),
    station_figures=_hydrograph_figures,
    sections=("floodfreq.report.sections.bivariate:SECTION",),
)
