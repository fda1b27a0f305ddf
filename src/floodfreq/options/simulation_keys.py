"""The section `simulation` of the study file."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from floodfreq.options.fields import Names, Section, SomeNames, distinct, listed
from floodfreq.simulation.settings import SimulationSettings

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
