"""What the stages know of an analysis before their steps run."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol

from pydantic import BaseModel, ConfigDict

from floodfreq.errors import InputError, suggest
from floodfreq.files import digest_of
from floodfreq.io.options import ReadOptions
from floodfreq.options.analysis import Analysis
from floodfreq.options.regional_keys import RegionalSection
from floodfreq.samples.choices import RecordChoice

# The two ways to hold stations out in cross-validation.
RANDOM = "random"
SPATIAL = "spatial"


class _Described(BaseModel):
    model_config = ConfigDict(defer_build=True)


class InputFile(_Described):
    """`path` is absolute, or relative to the results folder for a data set's file. `digest` follows its content.

    In a run in memory, `path` is only the name under which the run holds the file or the table.
    """

    path: str
    digest: str = ""

    @property
    def is_users(self) -> bool:
        """A data set's file does not exist until the study runs."""
        return self.on_disk.is_absolute()

    @property
    def on_disk(self) -> Path:
        return Path(self.path)


class Batch(_Described):
    """The stations of one job. `parsed` has their parsed records, from those `files` that are kept by station."""

    files: list[str]
    parsed: dict[str, list[str]] = {}
    digest: str = ""
    areas_km2: dict[str, float] = {}
    has_records: bool = True
    # A study's planning has already refused any list of peaks that no model can use.
    takes_peak_lists: bool = True


class Site(_Described):
    """A catchment that is a job of its own. `files` are listed by their key in the study file."""

    name: str
    files: dict[str, list[InputFile]]
    area_km2: float | None = None

    @property
    def key(self) -> str:
        """Stands for the name in file names, whatever characters that has."""
        return digest_of(self.name)[:8]


class FileFinder(Protocol):
    """Turns the patterns under a key of the study file into files, or raises `InputError`."""

    def each(self, key: str, patterns: Iterable[str]) -> list[InputFile]: ...

    def only(self, key: str, pattern: str) -> InputFile: ...

    def single(self, key: str, pattern: str | None) -> InputFile | None: ...


@dataclass(frozen=True)
class StudyRecords:
    """What a stage may add to its sites: the files with each station's records, and the areas in `options`.

    `places` has the stations, if they are known and no site can have design floods besides.
    """

    study: Analysis
    study_file: Path
    files: Mapping[str, list[InputFile]]
    options: ReadOptions
    places: Collection[str] | None = None

    def check_places(self, key: str, names: Iterable[str]) -> None:
        for name in names:
            if self.places is not None and name not in self.places:
                advice = suggest(name, self.places)
                raise InputError(f"{self.study_file}: '{key}' has {name}, which is no station. {advice}")


class Scope(_Described):
    """The options and inputs of a study or of a command.

    Attributes
    ----------
    stations
        How many there are.
    durations
        Those asked for, or else those of the tables of maxima.
    stage_sites
        By the stage's name.
    record_draws
        By station. An empty name stands for the only one.
    has_labels
        Whether a table of maxima names the floods' populations.
    has_neighbour
        Whether a command is given a neighbour's file.
    sites_name_gauges
        Whether the table of sites has a gauge for any of them.
    predictors_with_gaps
        Those that some station lacks, which keeps it out of the models that need all.
    names_qdf_models
        Whether the user chose the QDF models, which are then fitted however few the durations are.
    schemes
        The ways in which cross-validation holds stations out.
    area_km2, gauge_site, regional_model
        What a command is told of its one catchment: the area, the descriptors, and the stored model to use there.
    wider_rules
        Fields of `MaximaRules` that a command replaces, so that the QDF models get enough durations.
    """

    study: Analysis
    batches: dict[str, Batch]
    stations: int = 0
    durations: list[float] = []
    stage_sites: dict[str, list[Site]] = {}
    history: list[InputFile] = []
    covariates: InputFile | None = None
    ratings: InputFile | None = None
    record_draws: dict[str, InputFile] = {}
    has_labels: bool = False
    has_neighbour: bool = False
    sites_name_gauges: bool = False
    catchments: InputFile | None = None
    folds: InputFile | None = None
    sites: InputFile | None = None
    seasonal_files: dict[str, list[InputFile]] = {}
    predictors_with_gaps: list[str] = []
    names_qdf_models: bool = False
    is_synthetic: bool = False
    schemes: tuple[str, ...] = (RANDOM, SPATIAL)
    area_km2: float | None = None
    gauge_site: InputFile | None = None
    regional_model: str | None = None
    wider_rules: dict[str, Any] = {}

    def section(self, name: str) -> Any:
        """The keys of a section that only some analyses have, or None."""
        return getattr(self.study, name, None)

    @property
    def regional(self) -> RegionalSection:
        """The regional keys. An analysis without them has no models."""
        return self.section("regional") or RegionalSection.model_construct(models=())

    def any_choice(self, is_made: Callable[[RecordChoice], object]) -> bool:
        """Whether that holds of the choices at any station."""
        return any(map(is_made, self.study.record.choices().all))

    @property
    def has_populations(self) -> bool:
        return self.has_labels or self.any_choice(lambda choice: choice.populations)

    @property
    def has_rating_errors(self) -> bool:
        return bool(self.ratings or self.record_draws) or self.any_choice(lambda choice: choice.rating_error)

    @property
    def has_extensions(self) -> bool:
        return self.has_neighbour or self.any_choice(lambda choice: choice.extend_from)

    def site(self, stage: str, key: str) -> Site:
        return next(site for site in self.stage_sites[stage] if site.key == key)
