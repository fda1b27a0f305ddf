"""The section `bivariate` of the study file."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from floodfreq.options.fields import MonthSpan, Names, ReturnPeriods, Section, distinct, listed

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
