"""The section `regional` of the study file."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from floodfreq.regional.registry import MODELS
from floodfreq.regional.trees import STUMPS, TreeSettings
from floodfreq.study.fields import Duration, Month, Names, Section, SomeNames, model_names

ALL, AUTO = "all", "auto"
PREDICTOR_KEYS = ("predictors", "beta_predictors", "xi_predictors")
BasisSize = Annotated[int, Field(ge=3, le=30)]


def _count_or_path(value: Any) -> Any:
    if re.fullmatch(r"[-+]?[\d.]+", str(value)):
        if not str(value).isdigit() or int(value) < 2:
            raise ValueError("cross-validation needs a whole number of folds, 2 or more")
        return int(value)
    if not isinstance(value, str):
        raise ValueError("give a number of folds, or the path of a table")
    return value


def _month_span(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    if len(months := re.split(r"\s*(?:-|–| to )\s*", value.strip())) > 2:
        raise ValueError("give the first and last month, as in April-July")
    return months[0], months[-1]


def _short_for(key: str) -> BeforeValidator:
    """Lets a section with one main key be written as that key's value."""
    return BeforeValidator(lambda value: {key: value} if isinstance(value, str | list) else value)


class ModelSection(Section):
    predictors: SomeNames | None = Field(None, description="Replaces `regional.predictors` for this model.")


class GamSection(ModelSection):
    engine: Literal["floodfreq", "pygam"] = Field(
        "floodfreq", description="`floodfreq` (thin-plate splines, REML) or `pygam` (P-splines, GCV)."
    )
    basis_size: BasisSize = Field(6, description="Basis functions of each curve, which limit how much it can bend.")
    basis_sizes: dict[str, BasisSize] = Field({}, description="Other sizes for some descriptors: `{W_Apr: 3}`.")


class PrtSection(ModelSection):
    beta_predictors: SomeNames | None = Field(None, description="Predictors of the spread β. By default the median's.")
    xi_predictors: SomeNames | None = Field(None, description="Predictors of the shape ξ. By default the median's.")


class StumpsSection(Section):
    min_child_weight: float = Field(STUMPS.min_child_weight, ge=0, description="Fewest stations in a leaf.")
    subsample: float = Field(STUMPS.subsample, gt=0, le=1, description="Share of stations that each tree sees.")
    eta: float = Field(STUMPS.eta, gt=0, le=1, description="Learning rate.")
    rounds: int | None = Field(None, ge=1, le=100_000, description="Number of trees: 4 a station, at most 400.")


class TreesSection(StumpsSection):
    min_child_weight: float = Field(TreeSettings.min_child_weight, ge=0, description="Fewest stations in a leaf.")
    rounds: int = Field(TreeSettings.rounds, ge=1, le=100_000, description="Number of trees.")
    eta: float = Field(TreeSettings.eta, gt=0, le=1, description="Learning rate.")
    max_depth: int = Field(TreeSettings.max_depth, ge=1, le=20, description="Depth of each tree.")


class XgboostSection(ModelSection):
    trees: TreesSection = Field(default_factory=TreesSection, description="Settings of the trees.")
    by_duration: dict[Duration, TreesSection] = Field(
        {}, description="Replaces `trees` at some durations: `{24: {max_depth: 6}}`."
    )
    tune: bool = Field(False, description="Tune the trees at each duration, within each set of training stations.")
    tuning_trials: int = Field(20, ge=2, le=10_000, description="Settings tried in each tuning, the given ones first.")


class SelectionSection(Section):
    run: bool | None = Field(None, description="By default it runs unless the predictors are listed by name.")
    engine: Literal["floodfreq", "xgboost"] = Field("floodfreq", description="`floodfreq`, or the slower `xgboost`.")
    bootstraps: int = Field(25, ge=1, le=1000, description="Resamples over which each ranking is averaged.")
    tried: int = Field(15, ge=1, description="Leading descriptors that are tried at each step.")
    inner_folds: int = Field(10, ge=2, description="Folds in which each trial is judged.")
    threshold_pct: float = Field(
        2, ge=0, description="Least fall in the error for which a descriptor is kept. `priors: paper` has its own."
    )
    stumps: StumpsSection = Field(default_factory=StumpsSection, description="Settings of the boosted stumps.")
    by_duration: dict[Duration, StumpsSection] = Field({}, description="Replaces `stumps` at some durations.")


class RegionsSection(Section):
    column: str = Field(description="Column of the catchments table that tells the regions apart.")
    groups: dict[str, Names] = Field(
        {}, description="Each region's values, or ranges of them: `{west: [17-189, 307]}`. By default one a value."
    )
    rest: str = Field("other", description="Name of the region of all other stations.")


class SeasonSection(Section):
    months: Annotated[tuple[Month, Month], BeforeValidator(_month_span)] | None = None
    maxima: Names = ()

    @model_validator(mode="after")
    def _has_a_source(self) -> Self:
        if not self.months and not self.maxima:
            raise ValueError("give its months, as in April-July, or a table of its floods under 'maxima'")
        return self


class RegionalSection(Section):
    predictors: SomeNames | None = Field(
        None,
        description="Columns of the catchments table, bare or within `log`, `log1p`, `sqrt`, `cbrt`, `square` or "
        "`cube`. `all` is every usable column but for coordinates and `exclude`, and `auto` those that the selection "
        "picks. By default `all`, or `auto` where they are many.",
    )
    exclude: Names = Field((), description="Columns that `all` and `auto` leave out.")
    auto_log: bool = Field(True, description="Take the logarithm of bare predictors that are strongly skewed.")
    coordinates: Annotated[Names, Field(min_length=2, max_length=2)] | None = Field(
        None, description="The columns of the east and north coordinates, for the map."
    )
    models: model_names(MODELS) = Field(tuple(MODELS), description="Models to cross-validate.")  # type: ignore[valid-type]
    folds: Annotated[int | str, BeforeValidator(_count_or_path)] = Field(
        10, description="Number of random folds, or a table with the columns `station` and `fold`."
    )
    permutations: int = Field(10_000, ge=100, le=1_000_000, description="Swaps in each permutation test.")
    regions: Annotated[RegionsSection, _short_for("column")] | None = Field(
        None,
        description="Parts of the study area, each with a GAM and a growth curve of its own. A column's name will do.",
    )
    seasons: dict[str, Annotated[SeasonSection, _short_for("months")]] = Field(
        {}, description="Seasons to fit the GAM to: `{spring: April-July}` from records, or `{spring: {maxima: FILE}}`."
    )
    selection: SelectionSection = Field(default_factory=SelectionSection, description="Selection of descriptors.")
    gam: GamSection = Field(default_factory=GamSection, description="The generalised additive model.")
    loglinear: ModelSection = Field(default_factory=ModelSection, description="The log-linear model.")
    xgboost: XgboostSection = Field(default_factory=XgboostSection, description="Boosted trees.")
    prt: PrtSection = Field(default_factory=PrtSection, description="Parameter regression. It follows `gam`.")
    qrt: ModelSection = Field(default_factory=ModelSection, description="Quantile regression. It follows `gam`.")
    index_flood: ModelSection = Field(default_factory=ModelSection, description="It follows `loglinear`.")
    regional_qdf: ModelSection = Field(default_factory=ModelSection, description="It follows `loglinear`.")

    @model_validator(mode="after")
    def _is_coherent(self) -> Self:
        if self.selection.run is False and AUTO in self._words():
            raise ValueError("'auto' needs the selection. Remove 'selection.run', or list the predictors")
        if self.seasons and "gam" not in self.models:
            raise ValueError("'seasons' are modelled by gam. List it under 'models', or remove them")
        return self

    def predictors_of(self, model: str) -> dict[str, tuple[str, ...] | None]:
        """The model's lists of predictors by key. None stands for the default."""
        own, leader = getattr(self, model), getattr(self, MODELS[model].follows or model)
        further = {key: names for key in PREDICTOR_KEYS[1:] if (names := getattr(own, key, None))}
        return {"predictors": own.predictors or leader.predictors or self.predictors} | further

    def settings_of(self, model: str) -> dict[str, Any]:
        sections = (getattr(self, name) for name in (MODELS[model].follows or model, model))
        return {k: v for section in sections for k, v in section.model_dump(exclude=set(PREDICTOR_KEYS)).items()}

    def _words(self) -> set[str]:
        lists = (self.predictors_of(model) for model in self.models if not MODELS[model].selects_itself)
        return {name for own in lists for names in own.values() for name in names or (ALL,)}

    @property
    def has_selection(self) -> bool:
        return bool({ALL, AUTO} & self._words()) if self.selection.run is None else self.selection.run

    def may_use_selection(self, model: str) -> bool:
        lists = self.predictors_of(model).values()
        return (
            self.has_selection and not MODELS[model].selects_itself and any(AUTO in (own or (AUTO,)) for own in lists)
        )

    def station_settings(self) -> dict[str, Any]:
        """The keys that decide the stations, predictors and folds, and so concern every model."""
        own: dict[str, Any] = {model: {*PREDICTOR_KEYS, "basis_sizes"} for model in MODELS} | {"selection": {"run"}}
        shared = ("predictors", "exclude", "auto_log", "coordinates", "models", "folds", "regions")
        return self.model_dump(mode="json", include=own | dict.fromkeys(shared, True))
