"""What the stages know of a study before any job runs."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from pydantic import BaseModel

from floodfreq.io.options import ReadOptions
from floodfreq.study.config.paths import InputFile
from floodfreq.study.config.regional_keys import RegionalSection
from floodfreq.study.config.schema import Study
from floodfreq.study.datasets.registry import DATASETS, Dataset
from floodfreq.study.files import digest_of


class Batch(BaseModel):
    """The stations of one job. `parsed` has their parsed records, from those `files` that are kept by station."""

    files: list[str]
    parsed: dict[str, list[str]]
    digest: str
    areas_km2: dict[str, float]
    has_records: bool


class Site(BaseModel):
    """A catchment that is a job of its own. `files` are listed by their key in the study file."""

    name: str
    files: dict[str, list[InputFile]]
    area_km2: float | None = None

    @property
    def key(self) -> str:
        """Stands for the name in file names, whatever characters that has."""
        return digest_of(self.name)[:8]

    @property
    def paths_by_key(self) -> dict[str, list[str]]:
        return {key: [file.path for file in files] for key, files in self.files.items()}

    @property
    def paths(self) -> list[str]:
        return sorted({file.path for files in self.files.values() for file in files})


@dataclass(frozen=True)
class StudyRecords:
    """What a stage may add to its sites: the files with each station's records, and the areas in `options`."""

    study: Study
    study_file: Path
    files: Mapping[str, list[InputFile]]
    options: ReadOptions


class Scope(BaseModel):
    """`durations` are the study's, or else those of its tables of maxima. `stage_sites` is by the stage's name.

    `predictors_with_gaps` are the predictors that some station lacks, which keeps it out of the models that need all.
    """

    study: Study
    stations: int
    durations: list[float]
    batches: dict[str, Batch]
    stage_sites: dict[str, list[Site]]
    history: list[InputFile]
    covariates: InputFile | None
    catchments: InputFile | None
    folds: InputFile | None
    sites: InputFile | None
    seasonal_files: dict[str, list[InputFile]]
    predictors_with_gaps: list[str]

    @property
    def dataset(self) -> Dataset | None:
        return DATASETS.get(self.study.dataset or "")

    @property
    def is_synthetic(self) -> bool:
        return self.dataset is not None and self.dataset.synthetic

    @property
    def regional(self) -> RegionalSection:
        """The regional keys. A study without that stage has no models."""
        return self.study.regional or RegionalSection(models=())

    def site(self, stage: str, key: str) -> Site:
        return next(site for site in self.stage_sites[stage] if site.key == key)
