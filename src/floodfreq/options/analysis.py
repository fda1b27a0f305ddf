"""The keys that a study shares with the commands and the functions."""

import itertools
from collections.abc import Collection
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, ModelWrapValidatorHandler, PrivateAttr, model_validator

from floodfreq.atsite.models import BULLETIN_17C, FEWEST_DURATIONS, MODELS, POT, QDF_MODELS, models_by
from floodfreq.atsite.settings import NORDIC, RETURN_PERIODS, FitSettings, QdfSettings
from floodfreq.errors import InputError
from floodfreq.io.options import ReadOptions
from floodfreq.option_names import option
from floodfreq.options.atsite_keys import WITH_PRIORS, AtSiteSection
from floodfreq.options.climate_keys import ClimateSection
from floodfreq.options.definition import (
    DATES,
    FIT,
    FIT_REGION,
    MAXIMA,
    MONTHLY_MAXIMA,
    PREDICT,
    QDF,
    RECORD,
    option_field,
)
from floodfreq.options.fields import Durations, Month, OutputUnit, ReturnPeriods, Section, model_names, split
from floodfreq.options.reading_keys import ReadingSection
from floodfreq.options.record_keys import RecordSection
from floodfreq.options.transfer_keys import TransferSection
from floodfreq.samples.durations import look_like_days, stated_hours
from floodfreq.series.rules import STRUCTURE_DURATIONS, MaximaRules


def _sets(value: Any) -> Any:
    is_nested = isinstance(value, list | tuple) and all(isinstance(item, list | tuple) for item in value)
    return value if is_nested else [value]


class AnnualMaximaSection(Section):
    year_start: Month | None = option_field(
        None,
        "The first month of the year, by number or name.",
        (MAXIMA, FIT),
        "MONTH",
        default="January, unless a file of peaks states its own",
        needs=(DATES,),
    )
    min_days: int = option_field(
        MaximaRules.min_days,
        "The days of data that a year needs.",
        (MAXIMA, FIT),
        "N",
        limits={"ge": 1, "le": 366},
        needs=(RECORD, MONTHLY_MAXIMA),
    )
    max_gap_h: float = option_field(
        MaximaRules.max_gap_h,
        "The longest time between two values that is always interpolated, in hours.",
        (MAXIMA, FIT),
        "HOURS",
        limits={"gt": 0, "le": 744},
        needs=(RECORD,),
    )
    fill_from_daily: bool = option_field(
        MaximaRules.fill_from_daily,
        "Let daily means stand in at listed durations under 24 h. Each such year is flagged.",
        (MAXIMA, FIT),
        needs=(RECORD,),
    )
    default_durations: Durations | None = Field(
        None,
        description="What records give if `durations` is not set, with those under 24 h in sub-daily years alone. By "
        "default 1 and 24, or eleven from 1 h to 30 days in a study with `hydrographs` or `reservoirs`.",
    )


class QdfSection(Section):
    models: model_names(QDF_MODELS, least=0) = Field(  # type: ignore[valid-type]
        QDF_MODELS, description="Fitted where a study has three durations or more, or `fit_durations`. `[]` for none."
    )
    fit_durations: Annotated[tuple[Durations, ...], BeforeValidator(_sets)] = option_field(
        (),
        "The durations that the models of all durations together are fitted to, or a list of such lists to compare, "
        "of which the first gives the curves.",
        (FIT,),
        "24,48,72",
        default="all the durations",
        needs=(QDF,),
    )
    durations: Durations | None = Field(
        None, description="Further durations to give return levels at, observed or not."
    )
    likelihood: Literal["adjusted", "independent"] = option_field(
        "adjusted",
        "For those models: `adjusted` for the dependence between durations, or `independent` as published.",
        (FIT,),
        "NAME",
        needs=(QDF,),
    )
    effective_samples: int = Field(
        QdfSettings.effective_samples,
        ge=400,
        le=20_000,
        description="The chains of those models run until each parameter has so many effective samples.",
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


class Analysis(Section):
    durations: Durations | None = option_field(
        None,
        "In hours, or with a unit as in `6h` and `3d`. 0 is the instantaneous peak.",
        (MAXIMA, FIT, FIT_REGION),
        "1,24",
        default="24, and 1 where data are sub-daily; for a table of maxima, those that it holds",
    )
    return_periods: ReturnPeriods = option_field(
        RETURN_PERIODS,
        "In years, each above 1.",
        (FIT, PREDICT, FIT_REGION),
        "2,100",
        default_in={
            PREDICT: "those of the stored model",
            FIT: "nine from 2 to 1,000, or PeakFQ's for `bulletin17c` alone",
        },
    )
    interval: float = option_field(
        FitSettings.interval,
        "The probability between the lower and the upper bound.",
        (FIT, PREDICT, FIT_REGION),
        "0.9",
        limits={"ge": 0.5, "le": 0.99},
        default_in={PREDICT: "that of the stored model"},
    )
    output_unit: OutputUnit | None = option_field(
        None,
        "The unit of the results: `m3/s`, `ft3/s`, `l/s` or `Ml/day`. The columns are named for it, and a study "
        "and `predict` keep those in m³/s too.",
        (MAXIMA, FIT, PREDICT),
        "U",
        default="m³/s",
    )
    priors: Literal["default", "paper"] = option_field(
        "default",
        "`default` is free of scale. `paper` is as published, and needs catchment areas.",
        (FIT, FIT_REGION),
        "NAME",
        needs=WITH_PRIORS,
    )
    seed: int = option_field(
        FitSettings.seed, "The seed of all random numbers.", (FIT, FIT_REGION), "N", limits={"ge": 0, "lt": 2**31}
    )
    reading: ReadingSection = Field(default_factory=ReadingSection, description="What the files do not say.")
    annual_maxima: AnnualMaximaSection = Field(
        default_factory=AnnualMaximaSection, description="From records to maxima."
    )
    record: RecordSection = Field(
        default_factory=RecordSection, description="The years, seasons, rating and neighbour of each record."
    )
    atsite: AtSiteSection = Field(default_factory=AtSiteSection, description="Fits at gauged sites.")
    climate: ClimateSection = Field(default_factory=ClimateSection, description="An allowance for climate change.")
    transfer: TransferSection = Field(
        default_factory=TransferSection, description="From a gauge to a site on its river."
    )
    qdf: QdfSection = Field(default_factory=QdfSection, description="Models of all durations together.")

    _durations_have_units: bool = PrivateAttr(False)

    @model_validator(mode="wrap")
    @classmethod
    def _noting_units(cls, keys: Any, validated: ModelWrapValidatorHandler[Self]) -> Self:
        analysis = validated(keys)
        if isinstance(keys, dict):
            written = split(keys.get("durations")) or ()
            analysis._durations_have_units = any(stated_hours(str(duration)) for duration in written)
        return analysis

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
                raise InputError(
                    f"The projects ask for different confidence intervals. Choose one with {option('interval')}."
                )
            (changes["interval"],) = intervals
        return self.model_copy(update=changes)

    def for_structures(self) -> Self:
        """With the default durations that hydrographs and reservoirs need, unless the user has chosen others."""
        if self.durations or self.annual_maxima.default_durations:
            return self
        rules = self.annual_maxima.model_copy(update={"default_durations": STRUCTURE_DURATIONS})
        return self.model_copy(update={"annual_maxima": rules})

    def fault_on_daily_data(self) -> str | None:
        """What is wrong with the durations if all records are daily. The QDF models alone do tell short ones apart."""
        if self.durations is None or self._durations_have_units or not look_like_days(self.durations):
            return None
        if self.qdf.models and not self.atsite.models:
            return None
        as_days = ",".join(f"{duration:g}d" for duration in self.durations if duration > 0)
        return (
            f"the data are daily, and durations are in hours. For days, give {option('durations', as_days)}. If hours "
            f"are meant, write {as_days.replace('d', 'h')}, and daily means will stand in for them."
        )

    def read_options(self, **further: Any) -> ReadOptions:
        further.setdefault("takes_peak_lists", bool(models_by(POT, self.atsite.models)))
        return ReadOptions(
            **self.reading.model_dump(exclude_defaults=True),
            durations=self.durations,
            year_start=self.annual_maxima.year_start,
            min_days=self.annual_maxima.min_days,
            **further,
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
        is_adjusted = self.qdf.likelihood == "adjusted"
        return QdfSettings(self.qdf.models, self.qdf.fit_durations, wanted, is_adjusted, self.qdf.effective_samples)

    def at_keys(self, *keys: str) -> dict[str, Any]:
        """The values of these keys alone. A key within a section is written like `atsite.min_years`."""
        included: dict[str, Any] = {}
        for key in keys:
            section, _, inner = key.partition(".")
            included[section] = {*included.get(section, ()), inner} if inner else True
        return self.model_dump(mode="json", include=included)
