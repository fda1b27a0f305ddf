"""`fit_region` and `predict`: the stages of the ungauged sites, for one model."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from floodfreq.design.columns import PREDICTIVE_COLUMNS, with_design_last
from floodfreq.errors import InputError
from floodfreq.io.tables.source import Origin, name_of
from floodfreq.option_names import option
from floodfreq.options.definition import FILE, PREDICT
from floodfreq.options.keywords import analysis_from
from floodfreq.options.regional_analysis import with_regional_keys
from floodfreq.options.unused import Unused
from floodfreq.pipeline.memory import refusals
from floodfreq.pipeline.memory.gauged import start_run, unused_by
from floodfreq.pipeline.memory.outcome import Outcome
from floodfreq.pipeline.output_units import in_output_unit
from floodfreq.pipeline.publishing import published
from floodfreq.pipeline.regions.descriptors import Descriptors
from floodfreq.pipeline.regions.stored_models import StoredModel
from floodfreq.pipeline.scope import RANDOM, SPATIAL
from floodfreq.pipeline.steps.predict_sites import predict_sites
from floodfreq.regional.models.registry import MODELS

_OF_A_STUDY_ALONE = ("sites", "seasons", "permutations", "models", "crs")
_OF_CROSS_VALIDATION = ("folds", "spatial_folds", "leave_one_out")


def fit_regional_model(
    data: Sequence[Origin],
    catchments: Origin,
    model: str,
    cross_validate: bool,
    given: Mapping[str, Any],
    regional_keys: Mapping[str, Any],
    folds: Origin | None = None,
) -> tuple[Outcome, StoredModel]:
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
    return Outcome(tables, analysis, _unused_keys(keys, model, cross_validate)), stored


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


def predict_floods(models: Sequence[StoredModel], sites: Origin, given: Mapping[str, Any]) -> Outcome:
    """`given` has the options by their keywords. None means the default."""
    given = {name: value for name, value in given.items() if value is not None}
    model_name = given.pop("model", None)
    predictive = bool(given.pop("predictive", False))
    explain = given.pop("explain", False)
    analysis = analysis_from(given)
    outputs = predict_sites(
        models,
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
    if explain:
        chosen = next(model.about for model in models if model.about.model == floods["model"].iloc[0])
        if not chosen.takes_gaps:
            raise InputError(
                f"{option('explain')} needs an ensemble of release 0.2.0 or later, and the model is {chosen.model}. "
                f"Use {option('model', 'ensemble')}, or run the study again."
            )
        tables["site_explanations"] = outputs["site_explanations"]()
    unused = unused_by(PREDICT, given, {FILE} if isinstance(sites, Path) else ())
    return Outcome(tables, analysis, unused, site_curves=outputs["site_curves"])
