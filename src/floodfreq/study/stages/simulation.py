"""Floods derived from storms by stochastic PQRUT, one catchment at a time."""

from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from floodfreq.errors import InputError
from floodfreq.io.options import ReadOptions
from floodfreq.simulation.settings import SimulationSettings
from floodfreq.study.config.fields import Names, Section, SomeNames, distinct, listed
from floodfreq.study.config.paths import InputFile, StudyPaths
from floodfreq.study.config.schema import Study
from floodfreq.study.stages.scope import Scope, Site, StudyRecords
from floodfreq.study.stages.stage import (
    LONGEST,
    RETURN_LEVELS,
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

SERIES_KEYS = ("precipitation", "temperature", "snow", "soil_deficit", "discharge")
Positive = Annotated[float, Field(gt=0)]
Seasons = Annotated[tuple[Literal["DJF", "MAM", "JJA", "SON"], ...], BeforeValidator(listed), AfterValidator(distinct)]


class ParametersSection(Section):
    k1: Positive = Field(description="Drainage above the threshold, in 1/h.")
    k2: Positive = Field(description="Drainage below it, in 1/h.")
    threshold_mm: Positive = Field(description="The threshold.")


class EquationsSection(Section):
    relief_ratio: Positive = Field(description="In m/km.")
    lake_pct: Positive = Field(description="Effective lake percentage, above 0.")
    runoff_lskm2: Positive = Field(description="Mean runoff.")


class CatchmentSection(Section):
    precipitation: SomeNames = Field(
        description="Files of daily or finer precipitation in mm. Give both if you have them."
    )
    temperature: Names = Field((), description="Files of temperature in °C. Without them it never snows.")
    snow: Names = Field((), description="Files of snow water equivalent in mm. By default from a built-in model.")
    soil_deficit: Names = Field((), description="Files of soil moisture deficit in mm. By default from that model.")
    discharge: Names = Field(
        (),
        description="Files of discharge. By default the study's records of this station, or else the "
        "discharge in the files of precipitation.",
    )
    area_km2: Positive | None = Field(None, description="By default from the catchments table.")
    degree_day: float = Field(SimulationSettings.degree_day, ge=0, le=20, description="Snowmelt in mm/°C/day.")
    soil_capacity_mm: Positive = Field(
        SimulationSettings.soil_capacity_mm, description="Largest deficit in the built-in model."
    )
    critical_duration_h: int | None = Field(
        None, ge=24, le=240, multiple_of=24, description="Length of the storms. By default from the floods, or else 24."
    )
    parameters: ParametersSection | None = Field(None, description="Given parameters, in place of a calibration.")
    regional: EquationsSection | None = Field(
        None, description="For the Norwegian equations, which are used where there is nothing to calibrate on."
    )
    compare_with: ParametersSection | None = Field(
        None, description="Other parameters to score on the observed floods."
    )


class SimulationSection(Section):
    catchments: dict[str, CatchmentSection] = Field(min_length=1, description="Each catchment by its name.")
    years: int = Field(SimulationSettings.years, ge=1000, le=10_000_000, description="Years to simulate.")
    resamples: int = Field(SimulationSettings.resamples, ge=20, le=2000, description="Replicates behind the intervals.")
    seasons: Annotated[Seasons, Field(min_length=1)] = Field(
        ("DJF", "MAM", "JJA", "SON"), description="Seasons that can flood."
    )
    design_melt_mm: dict[Annotated[float, Field(gt=1)], Annotated[float, Field(ge=0)]] = Field(
        {}, description="Return periods of `design_event`, with their daily snowmelt. By default `{100: 21, 1000: 30}`."
    )

    def settings_of(self, name: str) -> dict[str, Any]:
        """The arguments of `SimulationSettings` that this section decides."""
        catchment = self.catchments[name].model_dump(exclude={*SERIES_KEYS, "area_km2"})
        catchment |= {key: tuple(values.values()) for key, values in catchment.items() if isinstance(values, dict)}
        return catchment | {key: value for key, value in self.model_dump(exclude={"catchments"}).items() if value}


def _keys(study: Any) -> SimulationSection:
    return study.simulation


def _named_sites(study: Study, paths: StudyPaths) -> list[Site]:
    sites = []
    for name, catchment in _keys(study).catchments.items():
        files = {key: paths.each(f"simulation.catchments.{name}.{key}", getattr(catchment, key)) for key in SERIES_KEYS}
        sites.append(Site(name=name, files=files, area_km2=catchment.area_km2))
    return sites


def _discharge_beside_rain(site: Site, options: ReadOptions) -> list[InputFile]:
    from floodfreq.io.weather import also_holds_discharge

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
    return _keys(scope.study).settings_of(scope.site("simulation", job["site"]).name)


def _workload(scope: Scope) -> float:
    keys = _keys(scope.study)
    return keys.years * keys.resamples / (SimulationSettings.years * SimulationSettings.resamples)


STAGE = Stage(
    "simulation",
    "Floods derived from storms, by stochastic PQRUT.",
    when=lambda scope: _keys(scope.study),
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
                *tables_named("calibration_events flood_conditions design_hydrographs sensitivity"),
                *tables_named("method_comparison method_scores hourly_floods storm_checks reservoir_identification"),
                RETURN_LEVELS,
                SCREENING,
            ),
            resources=Resources(1500, 20, workload=_workload),
            threads=lambda scope: 2 if len(scope.batches) < 2 else 1,
            priority=LONGEST,
        ),
    ),
    figures=(Figure("simulated_curves"), Figure("flood_conditions"), Figure("calibration")),
    sections=("floodfreq.report.sections.simulation:SECTION",),
)
