"""The study file. These models are the one source of its keys, defaults, checks and documentation."""

import itertools
import re
from collections.abc import Collection
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from floodfreq.atsite.models import BULLETIN_17C, FEWEST_DURATIONS, MODELS, POT, QDF_MODELS, models_by
from floodfreq.atsite.settings import NORDIC, RETURN_PERIODS, FitSettings, QdfSettings
from floodfreq.errors import InputError
from floodfreq.io.options import KEEPABLE, ReadOptions
from floodfreq.io.units import UNIT_NAMES, parse_unit
from floodfreq.series.rules import MaximaRules
from floodfreq.study.config.atsite_keys import AtSiteSection
from floodfreq.study.config.climate_keys import ClimateSection
from floodfreq.study.config.fields import (
    Durations,
    Month,
    Names,
    OutputUnit,
    ReturnPeriods,
    Section,
    model_names,
    one_of,
)
from floodfreq.study.config.regional_keys import RegionalSection
from floodfreq.study.datasets.registry import DATASETS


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
    sheet: str | None = Field(None, description="Sheet of a workbook that has several with data.")
    keep: model_names(KEEPABLE, least=0) = Field(  # type: ignore[valid-type]
        (), description="Kinds of coded annual peaks to treat as ordinary years, against the agency's advice."
    )
    record_years: float | None = Field(
        None, gt=0, le=500, description="The years that a list of peaks over a threshold covers, without its gaps."
    )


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
    output_unit: OutputUnit | None = Field(
        None, description="A unit such as `ft3/s`. Each column in m³/s gets a twin in it, and the report uses it."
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
    climate: ClimateSection = Field(default_factory=ClimateSection, description="An allowance for climate change.")
    qdf: QdfSection = Field(default_factory=QdfSection, description="Models of all durations together.")

    @model_validator(mode="after")
    def _prior_fits_the_models(self) -> Self:
        names = {MODELS[model].distribution for model in self.atsite.models}
        if self.atsite.shape_prior == NORDIC and names and "gev" not in names:
            raise ValueError(f"the shape prior {NORDIC} is for gev alone. Give a mean and a standard deviation")
        return self

    def for_projects(self, intervals: Collection[float]) -> Self:
        """With the model of a PeakFQ project and its confidence `intervals`, unless the user has chosen others."""
        changes: dict[str, Any] = {}
        if "models" not in self.atsite.model_fields_set:
            changes["atsite"] = self.atsite.model_copy(update={"models": (BULLETIN_17C,)})
        if intervals and "interval" not in self.model_fields_set:
            if len(intervals) > 1:
                raise InputError("The projects ask for different confidence intervals. Choose one with --interval.")
            (changes["interval"],) = intervals
        return self.model_copy(update=changes)

    def read_options(self, **further: Any) -> ReadOptions:
        further.setdefault("takes_peak_lists", bool(models_by(POT, self.atsite.models)))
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
            **self.atsite.model_dump(exclude_none=True),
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
    history: Names = Field((), description="Tables of floods from before or outside the gauged records.")
    covariates: str | None = Field(None, description="Table with `year` and what the floods of `gev_trend` follow.")
    catchments: str | None = Field(None, description="Table with `station`, `area_km2` and any descriptors.")
    dataset: Annotated[str, one_of(DATASETS)] | None = Field(
        None, description="A built-in data set. Paths that start with `dataset:` refer to its files."
    )


class Study(Analysis, Inputs):
    """The keys that several stages share. `planning/study_file.py` adds those that belong to one stage alone."""

    regional: RegionalSection | None = Field(
        None, description="Models for ungauged sites. Without it they run if the catchments table allows."
    )
    report: ReportSection = Field(default_factory=ReportSection, description="The report page.")
    batch_size: int | None = Field(
        None, ge=1, description="Most stations in one job: 32 with records, else 128 to 256. It changes no result."
    )
    skip_unreadable: bool = Field(
        False, description="Go on without files of discharge that cannot be read, and name them."
    )

    @model_validator(mode="after")
    def _has_its_inputs(self) -> Self:
        if self.regional and self.regional.models and not self.catchments:
            raise ValueError("'regional' needs a table of catchments. Name it under 'catchments', or remove 'regional'")
        if unlisted := set().union(*self.qdf.fit_durations) - set(self.durations or ()):
            raise ValueError(f"'qdf.fit_durations' has {min(unlisted):g} h. List it under 'durations' too")
        if self.priors == "paper" and not self.catchments and not getattr(self, "simulation", None):
            raise ValueError("'priors: paper' needs areas. Name a table with area_km2 under 'catchments'")
        return self
