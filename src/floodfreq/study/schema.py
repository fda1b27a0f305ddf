"""The study file. These models are the one source of its keys, defaults, checks and documentation."""

import itertools
import re
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from floodfreq.atsite.settings import (
    FEWEST_DURATIONS,
    FEWEST_YEARS,
    MODELS,
    QDF_MODELS,
    RETURN_PERIODS,
    FitSettings,
    QdfSettings,
)
from floodfreq.io.options import ReadOptions
from floodfreq.io.units import UNIT_NAMES, parse_unit
from floodfreq.series.rules import MaximaRules
from floodfreq.study.bivariate_keys import BivariateSection
from floodfreq.study.datasets.registry import DATASETS
from floodfreq.study.fields import Durations, Month, Names, ReturnPeriods, Section, model_names, one_of
from floodfreq.study.regional_keys import RegionalSection
from floodfreq.study.simulation_keys import SimulationSection


def _sets(value: Any) -> Any:
    is_nested = isinstance(value, list | tuple) and all(isinstance(item, list | tuple) for item in value)
    return value if is_nested else [value]


def _unit(text: str) -> str:
    parse_unit(text)
    return text


def _folder_name(name: str) -> str:
    if not name.strip(". ") or re.search(r"[/\\\x00-\x1f]", name) or len(name) > 100:
        raise ValueError("it names the results folder, so it must be short and hold no slash")
    return name


class ReadingSection(Section):
    unit: Annotated[str, AfterValidator(_unit)] | None = Field(
        None, description=f"Unit of files that state none: {UNIT_NAMES}. Otherwise m³/s is assumed."
    )
    column: str | None = Field(None, description="Column that holds the discharge, where several could.")
    date_order: Literal["dmy", "mdy"] | None = Field(
        None, description="`dmy` or `mdy`, for dates such as 01/02/2003 that the file does not settle."
    )
    decimal: Literal[".", ","] | None = Field(None, description="Decimal mark, where the file does not show it.")
    encoding: str | None = Field(None, description="Code page of text that is not Unicode, such as `cp1250`.")
    sheet: str | None = Field(None, description="Sheet of an xlsx workbook that has several with data.")


class AnnualMaximaSection(Section):
    year_start: Month | None = Field(
        None, description="First month of the year, by number or name. January, unless a file of peaks states its own."
    )
    min_days: int = Field(MaximaRules.min_days, ge=1, le=366, description="Days of data that a year needs.")
    max_gap_h: float = Field(
        MaximaRules.max_gap_h, gt=0, le=744, description="Longest time between two values that is always interpolated."
    )
    fill_from_daily: bool = Field(
        MaximaRules.fill_from_daily,
        description="Let daily means stand in at listed durations under 24 h. Each such year is flagged.",
    )


class AtSiteSection(Section):
    models: model_names(MODELS, least=0) = Field(MODELS, description="Fitted to every station and duration.")  # type: ignore[valid-type]
    min_years: int = Field(FEWEST_YEARS, ge=FEWEST_YEARS, description="A station with fewer years is set aside.")
    bootstrap_samples: int = Field(
        FitSettings.bootstrap_samples, ge=100, le=100_000, description="Replicates behind each bootstrap interval."
    )


class QdfSection(Section):
    models: model_names(QDF_MODELS, least=0) = Field(  # type: ignore[valid-type]
        QDF_MODELS, description="Fitted where a study has three durations or more, or `fit_durations`. `[]` for none."
    )
    fit_durations: Annotated[tuple[Durations, ...], BeforeValidator(_sets)] = Field(
        (),
        description="The `durations` to fit to, or a list of such lists to compare, the first giving the return "
        "levels. By default all.",
    )
    durations: Durations | None = Field(
        None, description="Further durations to give return levels at, observed or not."
    )
    likelihood: Literal["adjusted", "independent"] = Field(
        "adjusted", description="`adjusted` for the dependence between durations, or `independent` as published."
    )

    @model_validator(mode="after")
    def _can_be_identified(self) -> Self:
        for model, fitted in itertools.product(self.models, self.fit_durations):
            if len(fitted) < FEWEST_DURATIONS[model]:
                raise ValueError(
                    f"{model} needs {FEWEST_DURATIONS[model]} durations or more to be identified, and is given "
                    f"{len(fitted)}. List more to fit to"
                )
        return self


class ReportSection(Section):
    title: str | None = Field(None, description="Heading of the page. The study's name by default.")
    description: str = Field("", description="A paragraph beneath the heading.")
    comparison_note: str = Field("", description="A paragraph beside the scores of the regional models.")


class Analysis(Section):
    """The keys that `floodfreq maxima` and `floodfreq fit` share with a study."""

    durations: Durations | None = Field(
        None,
        description="Hours; 0 is the instantaneous peak. By default 24, and 1 where data are sub-daily; for a "
        "table of maxima, those that it holds.",
    )
    return_periods: ReturnPeriods = Field(RETURN_PERIODS, description="Years, each above 1.")
    interval: float = Field(
        FitSettings.interval, ge=0.5, le=0.99, description="Probability between `lower` and `upper`."
    )
    priors: Literal["default", "paper"] = Field(
        "default", description="`default` is free of scale. `paper` is as published, and needs catchment areas."
    )
    seed: int = Field(FitSettings.seed, ge=0, lt=2**31, description="Seed of all random numbers.")
    reading: ReadingSection = Field(default_factory=ReadingSection, description="What the files do not say.")
    annual_maxima: AnnualMaximaSection = Field(
        default_factory=AnnualMaximaSection, description="From records to maxima."
    )
    atsite: AtSiteSection = Field(default_factory=AtSiteSection, description="Fits at gauged sites.")
    qdf: QdfSection = Field(default_factory=QdfSection, description="Models of all durations together.")

    def read_options(self, **further: Any) -> ReadOptions:
        return ReadOptions(
            **self.reading.model_dump(), durations=self.durations, year_start=self.annual_maxima.year_start, **further
        )

    def maxima_rules(self) -> MaximaRules:
        return MaximaRules(self.durations, **self.annual_maxima.model_dump(exclude_none=True))

    def fit_settings(self) -> FitSettings:
        return FitSettings(
            return_periods=self.return_periods,
            interval=self.interval,
            published_priors=self.priors == "paper",
            seed=self.seed,
            **self.atsite.model_dump(),
        )

    def qdf_settings(self) -> QdfSettings:
        wanted = tuple(sorted({*(self.durations or ()), *(self.qdf.durations or ())}))
        return QdfSettings(self.qdf.models, self.qdf.fit_durations, wanted, self.qdf.likelihood == "adjusted")


class Inputs(Section):
    name: Annotated[str, AfterValidator(_folder_name)] = Field(
        "study", description="Names the results folder. The file's own name by default."
    )
    discharge: Names = Field((), description="Files of discharge records: a path or pattern, or a list of them.")
    maxima: Names = Field((), description="Tables of annual maxima, given in the same way.")
    catchments: str | None = Field(None, description="Table with `station`, `area_km2` and any descriptors.")
    dataset: Annotated[str, one_of(DATASETS)] | None = Field(
        None, description="A built-in data set. Paths that start with `dataset:` refer to its files."
    )


class Study(Analysis, Inputs):
    regional: RegionalSection | None = Field(
        None, description="Models for ungauged sites. Without it they run if the catchments table allows."
    )
    simulation: SimulationSection | None = Field(None, description="Floods derived from storms, by stochastic PQRUT.")
    bivariate: BivariateSection | None = Field(None, description="Flood peak, volume and duration together.")
    report: ReportSection = Field(default_factory=ReportSection, description="The report page.")
    batch_size: int | None = Field(
        None, ge=1, description="Most stations in one job: 32 with records, else 128 to 256. It changes no result."
    )
    skip_unreadable: bool = Field(
        False, description="Go on without files of discharge that cannot be read, and name them."
    )

    @model_validator(mode="after")
    def _has_its_inputs(self) -> Self:
        regional = self.regional and self.regional.models
        if not self.discharge and not self.maxima and (regional or not (self.simulation or self.bivariate)):
            raise ValueError("the study has no data. Name files under 'discharge' or 'maxima'")
        if regional and not self.catchments:
            raise ValueError("'regional' needs a table of catchments. Name it under 'catchments', or remove 'regional'")
        for duration in {d for fitted in self.qdf.fit_durations for d in fitted} - set(self.durations or ()):
            raise ValueError(f"'qdf.fit_durations' has {duration:g} h. List it under 'durations' too")
        if self.priors == "paper" and not self.catchments:
            raise ValueError("'priors: paper' needs areas. Name a table with area_km2 under 'catchments'")
        return self
