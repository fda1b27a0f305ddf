"""The study file: the keys of the analysis, and those of its inputs and its report."""

import re
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from floodfreq.options.call_options import COVARIATES, HISTORY, RATINGS, RECORD_DRAWS
from floodfreq.options.fields import Names, Section, listed, one_of
from floodfreq.options.regional_analysis import RegionalAnalysis
from floodfreq.study.datasets.registry import DATASETS


def _folder_name(name: str) -> str:
    if not name.strip(". ") or re.search(r"[/\\\x00-\x1f]", name) or len(name) > 100:
        raise ValueError("it names the results folder, so it must be short and hold no slash")
    return name


class DescriptorLabel(Section):
    meaning: str = Field(min_length=1)
    unit: str = ""


def _meaning_and_unit(value: Any) -> Any:
    if isinstance(value, list) and len(value) > 2:
        raise ValueError("give its meaning and its unit, and put quotes around a meaning that has a comma")
    return value if isinstance(value, dict) else dict(zip(("meaning", "unit"), listed(value) or (), strict=False))


def _by_station(value: Any) -> Any:
    return {"": value} if isinstance(value, str) else value


class ReportSection(Section):
    title: str | None = Field(None, description="Heading of the page. The study's name by default.")
    description: str = Field("", description="A paragraph beneath the heading.")
    comparison_note: str = Field("", description="A paragraph beside the scores of the regional models.")
    descriptors: dict[str, Annotated[DescriptorLabel, BeforeValidator(_meaning_and_unit)]] = Field(
        {}, description="What each column of the catchments means, and its unit: `{Q_N: [mean runoff, l/s/km²]}`."
    )


class Inputs(Section):
    name: Annotated[str, AfterValidator(_folder_name)] = Field(
        "study", description="Names the results folder. The file's own name by default."
    )
    discharge: Names = Field((), description="Files of discharge records: a path or pattern, or a list of them.")
    maxima: Names = Field((), description="Tables of annual maxima, given in the same way.")
    history: Names = Field((), description=HISTORY.description)
    covariates: str | None = Field(None, description=COVARIATES.description)
    ratings: str | None = Field(None, description=RATINGS.description)
    record_draws: Annotated[dict[str, str], BeforeValidator(_by_station)] = Field(
        {}, description=f"{RECORD_DRAWS.description} With several stations, give each file under its station's id."
    )
    catchments: str | None = Field(None, description="Table with `station`, `area_km2` and any descriptors.")
    dataset: Annotated[str, one_of(DATASETS)] | None = Field(
        None, description="A built-in data set. Paths that start with `dataset:` refer to its files."
    )


class Study(RegionalAnalysis, Inputs):
    """The keys that several stages share. `planning/study_file.py` adds those that belong to one stage alone."""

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
        if self.regional and self.regional.models and self.record.choice().season:
            raise ValueError(
                "the regional models describe whole years, so 'record.season' cannot hold for all stations. Give it "
                "under 'record.stations', or use 'regional.seasons'"
            )
        if unlisted := set().union(*self.qdf.fit_durations) - set(self.durations or ()):
            raise ValueError(f"'qdf.fit_durations' has {min(unlisted):g} h. List it under 'durations' too")
        if self.priors == "paper" and not self.catchments and not getattr(self, "simulation", None):
            raise ValueError("'priors: paper' needs areas. Name a table with area_km2 under 'catchments'")
        return self
