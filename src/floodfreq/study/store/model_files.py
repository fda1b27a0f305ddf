"""Fitted regional models as files: NumPy's npz, holding arrays and JSON. docs/results.md describes the format.

Nothing in a file is run: it can only name the classes in `_TYPES`, and those that the registry of models lists.
"""

import dataclasses
import json
import pkgutil
import shutil
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from floodfreq.errors import InputError
from floodfreq.files import replacing
from floodfreq.pipeline.regions.gauges import Gauges
from floodfreq.pipeline.regions.stored_models import FORMAT, About
from floodfreq.regional.core.model import FittedModel
from floodfreq.regional.models.registry import MODELS
from floodfreq.study.store import folder
from floodfreq.study.store.archives import as_array, reading_arrays, write_arrays

# The names are part of the format. A class may move, but a change to its fields needs a new FORMAT and a migration.
_TYPES = {
    "predictor": "core.predictors:Predictor",
    "by_duration": "core.model:FittedByDuration",
    "log_regression": "core.model:LogRegression",
    "pooled_growth": "core.growth:PooledGrowth",
    "line": "engines.linear:Line",
    "additive": "engines.additive:AdditiveModel",
    "thin_plate": "engines.splines:ThinPlateBasis",
    "penalised_fit": "engines.reml:PenalisedFit",
    "p_splines": "engines.pygam_engine:PygamModel",
    "trees": "engines.xgboost_engine:SavedTrees",
    "forest": "engines.boosted_trees:Forest",
    "prt": "models.prt:FittedPrt",
    "prt_fit": "models.prt:ParameterFit",
    "prt_parameter": "models.prt:ParameterRegression",
    "qrt": "models.qrt:FittedQrt",
    "index_flood": "models.index_flood:FittedIndexFlood",
    "regional_qdf": "models.regional_qdf:FittedRegionalQdf",
    "hierarchical": "models.hierarchical.model:FittedHierarchical",
    "hierarchical_draws": "models.hierarchical.model:UngaugedDraws",
    "hierarchical_scaling": "models.hierarchical.model:Scaling",
    "positions": "core.positions:Positions",
    "descriptor_scale": "models.ensemble.features:Scale",
    "spread": "models.ensemble.spread:Spread",
    "ensemble_2": "models.ensemble.model:FittedEnsemble",
    "ensemble_recipe": "models.ensemble.model:Ensemble",
    "training": "models.ensemble.training:Training",
    "describer": "models.ensemble.describing:Describer",
    "filler": "models.ensemble.gaps:Filler",
    "medians_2": "models.ensemble.medians:Medians",
    "growth_2": "models.ensemble.growth:Growth",
    "bag": "engines.bagging:Bag",
    "kriging": "engines.kriging:Kriging",
    "covariance": "engines.covariance:Covariance",
    # Only format 1 has these.
    "ensemble": "models.ensemble.format1:FittedEnsemble",
    "medians": "models.ensemble.format1:Medians",
    "growth": "models.ensemble.format1:Growth",
    "stack": "models.ensemble.format1:Stack",
    "process_member": "models.ensemble.format1:ProcessMember",
    "gam_member": "models.ensemble.format1:GamMember",
    "gaussian_process": "models.ensemble.format1:GaussianProcess",
    "kernel": "models.ensemble.format1:Kernel",
}
_PATHS = {name: f"floodfreq.regional.{path}" for name, path in _TYPES.items()}
_PATHS |= {name: path for entry in MODELS.values() for name, path in entry.stored.items()}
_NAMES = {path: name for name, path in _PATHS.items()}


def save_model(path: Path | str, about: About, model: FittedModel) -> None:
    arrays: list[np.ndarray] = []
    texts = {"about": about.model_dump_json(), "model": json.dumps(_encode(model, arrays))}
    entries = {name: as_array(text) for name, text in texts.items()}
    write_arrays(path, entries | {f"array{index}": values for index, values in enumerate(arrays)})


def _encode(value: Any, arrays: list[np.ndarray]) -> Any:
    if dataclasses.is_dataclass(value):
        names = [field.name for field in dataclasses.fields(value) if field.metadata.get("stored", True)]
        fields = {name: _encode(getattr(value, name), arrays) for name in names}
        return {"type": _NAMES[f"{type(value).__module__}:{type(value).__name__}"], "fields": fields}
    if isinstance(value, np.ndarray):
        # The ensemble's processes share their stations.
        index = next((index for index, array in enumerate(arrays) if array is value), len(arrays))
        arrays[index : index + 1] = [value]
        return {"array": index}
    if isinstance(value, Mapping):
        return {"items": [_encode(item, arrays) for item in value.items()]}
    if isinstance(value, list | tuple):
        return [_encode(item, arrays) for item in value]
    return value.item() if isinstance(value, np.generic) else value


def _decode(value: Any, file: Mapping[str, np.ndarray]) -> Any:
    if isinstance(value, list):
        return tuple(_decode(item, file) for item in value)
    if not isinstance(value, dict):
        return value
    if "array" in value:
        return file[f"array{value['array']}"]
    if "items" in value:
        return dict(_decode(value["items"], file))
    fields = {key: _decode(encoded, file) for key, encoded in value["fields"].items()}
    return pkgutil.resolve_name(_PATHS[value["type"]])(**fields)


def read_about(path: Path) -> About:
    with reading_arrays(path, FORMAT, "model") as (about, _):
        return About.model_validate(about)


def load_model(path: Path) -> FittedModel:
    with reading_arrays(path, FORMAT, "model") as (_, arrays):
        return _decode(json.loads(arrays["model"].tobytes()), arrays)


@dataclasses.dataclass(frozen=True)
class ModelFile:
    path: Path
    about: About

    @classmethod
    def at(cls, path: Path) -> "ModelFile":
        return cls(path, read_about(path))

    def load(self) -> FittedModel:
        return load_model(self.path)

    def gauges(self) -> Gauges:
        from floodfreq.study.store.gauge_files import load_gauges

        return load_gauges(self.path)


def stored_models(results: Path) -> list[ModelFile]:
    if not (paths := sorted((results / folder.MODELS).glob("[!.]*.npz"))):
        raise InputError(
            f"{results}: it holds no fitted models. Name the results folder of a finished study that has a "
            "catchments table and regional models."
        )
    return [ModelFile.at(path) for path in paths]


def publish_models(models: Iterable[ModelFile]) -> list[str]:
    """Copy these out of the work folder, which users may delete. Returns the copies' paths."""
    published = []
    for model in models:
        published.append(folder.model_path(model.about.model))
        with replacing(published[-1]) as temporary:
            shutil.copyfile(model.path, temporary)
    return published
