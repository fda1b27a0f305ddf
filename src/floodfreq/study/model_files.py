"""Fitted regional models as files: NumPy's npz, holding arrays and JSON. docs/results.md describes the format.

Nothing in a file is run: it can only name the classes in `_TYPES`.
"""

import dataclasses
import importlib
import json
import zipfile
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import BaseModel

from floodfreq import __version__
from floodfreq.errors import InputError
from floodfreq.regional.model import FittedModel
from floodfreq.study.files import replacing
from floodfreq.study.regional_keys import RegionsSection

FORMAT = 1
# The names are part of the format. A class may move, but a change to its fields needs a new FORMAT and a migration.
_TYPES = {
    "predictor": "predictors:Predictor",
    "by_duration": "model:FittedByDuration",
    "log_regression": "model:LogRegression",
    "pooled_growth": "growth:PooledGrowth",
    "line": "linear:Line",
    "additive": "additive:AdditiveModel",
    "thin_plate": "splines:ThinPlateBasis",
    "penalised_fit": "reml:PenalisedFit",
    "p_splines": "pygam_engine:PygamModel",
    "trees": "xgboost_engine:SavedTrees",
    "prt": "prt:FittedPrt",
    "prt_fit": "prt:ParameterFit",
    "prt_parameter": "prt:ParameterRegression",
    "qrt": "qrt:FittedQrt",
    "index_flood": "index_flood:FittedIndexFlood",
    "regional_qdf": "regional_qdf:FittedRegionalQdf",
    "hierarchical": "hierarchical.model:FittedHierarchical",
    "hierarchical_draws": "hierarchical.model:UngaugedDraws",
    "hierarchical_scaling": "hierarchical.model:Scaling",
    "ensemble": "ensemble.model:FittedEnsemble",
    "positions": "positions:Positions",
    "descriptor_scale": "ensemble.features:Scale",
    "medians": "ensemble.medians:Medians",
    "spread": "ensemble.medians:Spread",
    "growth": "ensemble.growth:Growth",
    "stack": "ensemble.stack:Stack",
    "process_member": "ensemble.stack:ProcessMember",
    "gam_member": "ensemble.stack:GamMember",
    "gaussian_process": "ensemble.gaussian_process:GaussianProcess",
    "kernel": "ensemble.gaussian_process:Kernel",
}
_PACKAGE = "floodfreq.regional."
_NAMES = {_PACKAGE + path: name for name, path in _TYPES.items()}


class About(BaseModel):
    """What is known of a stored model without loading it.

    `ranges` has the training stations' range of each descriptor and coordinate, and `crps` the mean cross-validated
    score.
    """

    format: int = FORMAT
    version: str = __version__
    model: str
    predictors: list[tuple[str, str | None]]
    coordinates: list[str] = []
    regions: RegionsSection | None = None
    ranges: dict[str, tuple[float, float]]
    stations: list[str]
    crps: float
    coverage90: float
    return_periods: list[float]
    interval: float
    synthetic: bool


def save_model(path: Path | str, about: About, model: FittedModel) -> None:
    arrays: list[np.ndarray] = []
    texts = {"about": about.model_dump_json(), "model": json.dumps(_encode(model, arrays))}
    entries = {name: np.frombuffer(text.encode(), np.uint8) for name, text in texts.items()}
    with replacing(path) as temporary, zipfile.ZipFile(temporary, "w") as archive:
        for name, array in (entries | {f"array{index}": own for index, own in enumerate(arrays)}).items():
            # A fixed date makes the same model the same bytes.
            entry = zipfile.ZipInfo(f"{name}.npy")
            entry.compress_type = zipfile.ZIP_DEFLATED
            with archive.open(entry, "w") as file:
                np.lib.format.write_array(file, array, allow_pickle=False)


def _encode(value: Any, arrays: list[np.ndarray]) -> Any:
    if dataclasses.is_dataclass(value):
        fields = {field.name: _encode(getattr(value, field.name), arrays) for field in dataclasses.fields(value)}
        return {"type": _NAMES[f"{type(value).__module__}:{type(value).__name__}"], "fields": fields}
    if isinstance(value, np.ndarray):
        arrays.append(value)
        return {"array": len(arrays) - 1}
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
    module, _, name = _TYPES[value["type"]].partition(":")
    fields = {key: _decode(own, file) for key, own in value["fields"].items()}
    return getattr(importlib.import_module(_PACKAGE + module), name)(**fields)


def read_about(path: Path) -> About:
    return _read(path, "about")


def load_model(path: Path) -> FittedModel:
    return _read(path, "model")


def _read(path: Path, entry: str) -> Any:
    try:
        with path.open("rb") as stream, np.load(stream, allow_pickle=False) as file:
            about = json.loads(file["about"].tobytes())
            if about["format"] > FORMAT:
                raise InputError(
                    f"{path}: it was stored by floodfreq {about['version']}, in a newer format. Upgrade floodfreq."
                )
            return About.model_validate(about) if entry == "about" else _decode(json.loads(file[entry].tobytes()), file)
    except InputError:
        raise
    except (OSError, ValueError, KeyError, TypeError, EOFError, zipfile.BadZipFile, zlib.error):
        raise InputError(
            f"{path}: this is damaged, or no model of floodfreq's. Remove it and run the study again."
        ) from None
