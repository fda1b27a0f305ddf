"""Fitted regional models as files: NumPy's npz, holding arrays and JSON. docs/results.md describes the format.

Nothing in a file is run: it can only name the classes in `_TYPES`.
"""

import dataclasses
import json
import pkgutil
import shutil
import zipfile
import zlib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import BaseModel

from floodfreq import __version__
from floodfreq.errors import InputError
from floodfreq.regional.core.model import FittedModel
from floodfreq.study.config.regional_keys import RegionsSection
from floodfreq.study.files import replacing
from floodfreq.study.store.folder import model_path

FORMAT = 2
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
_PACKAGE = "floodfreq.regional."
_NAMES = {_PACKAGE + path: name for name, path in _TYPES.items()}


class About(BaseModel):
    """What is known of a stored model without loading it.

    `ranges` has the training stations' range of each descriptor and coordinate, and `crps` the mean cross-validated
    score, if there is one. `quantile_score` is that of the predictive levels. A model that `takes_gaps` needs only some
    descriptors. `exceeded` has the exceedance ratios of the 100-year estimate and predictive level.
    """

    format: int = FORMAT
    version: str = __version__
    model: str
    predictors: list[tuple[str, str | None]]
    coordinates: list[str] = []
    regions: RegionsSection | None = None
    ranges: dict[str, tuple[float, float]]
    stations: list[str]
    crps: float | None = None
    coverage90: float | None = None
    return_periods: list[float]
    interval: float
    synthetic: bool
    quantile_score: float | None = None
    takes_gaps: bool = False
    exceeded: list[float] = []


def save_model(path: Path | str, about: About, model: FittedModel) -> None:
    arrays: list[np.ndarray] = []
    texts = {"about": about.model_dump_json(), "model": json.dumps(_encode(model, arrays))}
    entries = {name: np.frombuffer(text.encode(), np.uint8) for name, text in texts.items()}
    with replacing(path) as temporary, zipfile.ZipFile(temporary, "w") as archive:
        for name, array in (entries | {f"array{index}": values for index, values in enumerate(arrays)}).items():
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
    return pkgutil.resolve_name(_PACKAGE + _TYPES[value["type"]])(**fields)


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


def fitted_models(paths: Iterable[str]) -> dict[Path, About]:
    """Of the files that the step `store_models` wrote, in order. An empty one stands for a model left out."""
    return {path: read_about(path) for path in sorted(map(Path, paths)) if path.stat().st_size}


def publish_models(paths: Iterable[str]) -> list[str]:
    """Copy those models out of the work folder, which users may delete. Returns the copies' paths."""
    published = []
    for path, about in fitted_models(paths).items():
        published.append(model_path(about.model))
        with replacing(published[-1]) as temporary:
            shutil.copyfile(path, temporary)
    return published
