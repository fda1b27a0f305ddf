"""`fit_region` and `predict`: the stages of the ungauged sites, for one model."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa

from floodfreq.design.columns import PREDICTIVE_COLUMNS, with_design_last
from floodfreq.errors import InputError
from floodfreq.io.tables.source import Origin, TableInMemory, name_of
from floodfreq.option_names import option
from floodfreq.options.definition import FILE, PREDICT
from floodfreq.options.keywords import analysis_from
from floodfreq.options.regional_analysis import with_regional_keys
from floodfreq.options.unused import Unused
from floodfreq.pipeline.memory import refusals
from floodfreq.pipeline.memory.gauged import start_run, unused_by
from floodfreq.pipeline.memory.outcome import Outcome
from floodfreq.pipeline.memory.run import MemoryRun
from floodfreq.pipeline.output_units import in_output_unit
from floodfreq.pipeline.publishing import published
from floodfreq.pipeline.regions.descriptors import Descriptors
from floodfreq.pipeline.regions.gauges import Gauges
from floodfreq.pipeline.regions.single_site import checked_area, single_site
from floodfreq.pipeline.regions.stored_models import ModelInMemory, StoredModel
from floodfreq.pipeline.scope import RANDOM, SPATIAL
from floodfreq.pipeline.steps.predict_sites import predict_sites
from floodfreq.regional.models.registry import MODELS

_OF_A_STUDY_ALONE = ("sites", "seasons", "permutations", "models", "crs")
_OF_CROSS_VALIDATION = ("folds", "spatial_folds", "leave_one_out")
_OF_GAUGES = {"models": ("gev",)}
_OF_ONE_SITE = ("area", "at", "gauge", "site_name")


def fit_regional_model(
    data: Sequence[Origin],
    catchments: Origin,
    model: str,
    cross_validate: bool,
    given: Mapping[str, Any],
    regional_keys: Mapping[str, Any],
    folds: Origin | None = None,
) -> tuple[Outcome, ModelInMemory]:
    """`given` has the options by their keywords, and `regional_keys` those of the section `regional`."""
    keys = {key: value for key, value in regional_keys.items() if value is not None}
    if folds is not None:
        keys["folds"] = name_of(folds)
    analysis = with_regional_keys(analysis_from(given), keys | {"models": [model], "seasons": None})
    regional = analysis.regional
    assert regional is not None
    (model,) = regional.models
    descriptors = Descriptors.read(catchments, analysis.read_options())
    run = start_run(data, analysis, areas_km2=descriptors.areas_km2, catchments=catchments)
    refusals.require_maxima(run)
    if isinstance(regional.folds, str):
        run.change_scope(folds=run.origins.file_for(folds or Path(regional.folds)))
    schemes = (RANDOM, SPATIAL) if "spatial_folds" in keys else (RANDOM,)
    run.change_scope(
        predictors_with_gaps=descriptors.with_gaps(regional.predictors_in_use()),
        schemes=schemes if cross_validate else (),
    )
    skipped = ["homogeneity"]
    if not cross_validate:
        skipped += ["cross_validate", "scores"]
    if not regional.may_use_selection(model):
        skipped.append("select_descriptors")
    run.do_stages(["regional", "prediction"], skipped)
    tables = {name: table for name, table in run.tables().items() if len(table) or name == "screening"}
    (stored,) = run["models"]
    # The gauges may be wanted when the user's file has changed, or is gone.
    values = pa.Table.from_pandas(descriptors.table.values.reset_index(), preserve_index=False)
    run.origins.file_for(TableInMemory(name_of(catchments), values))
    stored = replace(stored, find_gauges=_GaugeFinder(run, cross_validate))
    return Outcome(tables, analysis, _unused_keys(keys, model, cross_validate)), stored


class _GaugeFinder:
    """Goes on with a region's run to the design floods of its gauges, once those are wanted.

    As in a study they are weighed with the region, but only if that has been cross-validated.
    """

    def __init__(self, run: MemoryRun, is_cross_validated: bool) -> None:
        self._source: MemoryRun | Gauges = run
        self._skipped = () if is_cross_validated else ("unseen_levels",)

    def __call__(self) -> Gauges:
        if isinstance(run := self._source, MemoryRun):
            study = run.scope.study
            run.change_scope(study=study.model_copy(update={"atsite": study.atsite.model_copy(update=_OF_GAUGES)}))
            run.do_stages(["atsite", "design"], self._skipped)
            self._source = Gauges.of(run["design_floods"], run["catchments"], run["curves"])
        assert isinstance(self._source, Gauges)
        return self._source

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_source": self()}


def _unused_keys(keys: Mapping[str, Any], model: str, cross_validate: bool) -> list[Unused]:
    experts = ("gam", "loglinear") if model == "ensemble" else ()
    unused = []
    for key in keys:
        if key in _OF_A_STUDY_ALONE:
            unused.append(Unused(f"regional.{key}" if key != "models" else "regional_keys", f"{key} is for a study"))
        elif key in _OF_CROSS_VALIDATION and not cross_validate:
            unused.append(Unused(f"regional.{key}", f"it needs {option('cross_validate')}"))
        elif key in MODELS and key not in (model, MODELS[model].follows, *experts):
            unused.append(Unused(f"regional.{key}", f"the model is {model}"))
    return unused


def predict_floods(models: Sequence[StoredModel], sites: Origin | None, given: Mapping[str, Any]) -> Outcome:
    """`given` has the options by their keywords, which may describe one site. None means the default."""
    given = {name: value for name, value in given.items() if value is not None}
    model_name = given.pop("model", None)
    predictive = bool(given.pop("predictive", False))
    explain = given.pop("explain", False)
    sites = _sites_meant(models, sites, {name: given.pop(name) for name in _OF_ONE_SITE if name in given})
    analysis = analysis_from(given)
    outputs = predict_sites(
        models,
        pd.DataFrame(),
        pd.DataFrame(),
        pd.DataFrame(),
        sites,
        (),
        analysis,
        model_name,
        analysis.return_periods if "return_periods" in given else None,
        analysis.interval if "interval" in given else None,
    )
    floods = outputs["site_predictions"]
    if predictive:
        floods = with_design_last(floods.join(outputs["site_predictive_levels"][PREDICTIVE_COLUMNS]))
    floods = in_output_unit(published("site_predictions", floods, analysis), analysis.output_unit, keep_m3s=True)
    tables = {"site_predictions": floods, "site_notes": outputs["site_notes"]}
    chosen = next(model.about for model in models if model.about.model == floods["model"].iloc[0])
    if explain:
        if not chosen.takes_gaps:
            raise InputError(
                f"{option('explain')} needs an ensemble of release 0.2.0 or later, and the model is {chosen.model}. "
                f"Use {option('model', 'ensemble')}, or run the study again."
            )
        tables["site_explanations"] = outputs["site_explanations"]()
    unused = unused_by(PREDICT, given, {FILE} if isinstance(sites, Path) else ())
    used: dict[str, Any] = {"return_periods": tuple(floods["return_period"].unique().tolist())}
    used |= {} if "interval" in given else {"interval": chosen.interval}
    for_page = {"sites": outputs["sites"].copy, "site_explanations": outputs["site_explanations"]}
    return Outcome(
        tables, analysis.model_copy(update=used), unused, site_curves=outputs["site_curves"], for_page=for_page
    )


def _sites_meant(models: Sequence[StoredModel], table: Origin | None, described: Mapping[str, Any]) -> Origin:
    if table is not None and described:
        raise InputError(
            f"{option(next(iter(described)))} describes one site, in place of a table of sites. Give one or the other."
        )
    if table is not None:
        return table
    if not described:
        raise InputError(f"Give a table of sites, or one site with {option('area')} and {option('at')}.")
    name = str(described.get("site_name", "")).strip()
    return single_site(models, name, checked_area(described.get("area")), described.get("at"), described.get("gauge"))
