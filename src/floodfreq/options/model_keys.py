"""The study file's keys for each regional model, and for the selection of descriptors."""

from typing import Annotated, Literal

from pydantic import Field

from floodfreq.options.fields import Duration, Section, SomeNames
from floodfreq.regional.engines.trees import STUMPS, TreeSettings

BasisSize = Annotated[int, Field(ge=3, le=30)]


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


class HierarchicalSection(ModelSection):
    priors: Literal["default", "paper"] | None = Field(
        None, description="Replaces the study's `priors` for this model."
    )
    iterations: int = Field(
        250, ge=50, le=100_000, description="Least length of each of the four chains. They run on until they agree."
    )


class EnsembleSection(ModelSection):
    experts: bool = Field(
        True, description="Let `gam` and `loglinear` join in, where their predictors are listed by name."
    )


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
    engine: Literal["floodfreq", "xgboost"] = Field(
        "floodfreq", description="`floodfreq`, or the library itself, which grows the same trees more slowly."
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
