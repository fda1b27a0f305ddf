import functools
import json
import subprocess
import sys
import zipfile

import numpy as np
import pytest

from floodfreq.errors import InputError
from floodfreq.regional.core.predictors import Predictor
from floodfreq.regional.core.region import STANDARD_PERIODS, SUBREGION
from floodfreq.regional.models.registry import MODELS, build_model
from floodfreq.study.store.model_files import About, load_model, read_about, save_model

from support import simulated_region

ABOUT = About(
    model="m",
    predictors=[],
    ranges={},
    stations=[],
    crps=1,
    coverage90=0.9,
    return_periods=[2],
    interval=0.9,
    synthetic=True,
)
SETTINGS = {
    "xgboost": {"trees": {"rounds": 30}},
    "ensemble": {"coordinates": ("east", "north"), "gam_predictors": (Predictor("rain"),)},
}


@functools.cache
def region():
    simulated = simulated_region(24)[0]
    simulated.descriptors[SUBREGION] = ["a", "b"] * 12
    return simulated


def fitted(name, **settings):
    predictors = (Predictor("area_km2", "log"), Predictor("rain"))
    return build_model(name, predictors=predictors, **SETTINGS.get(name, settings)).fit(region())


@pytest.mark.parametrize(("name", "settings"), [*((name, {}) for name in MODELS), ("prt", {"engine": "pygam"})])
def test_a_stored_model_gives_exactly_the_same_numbers(tmp_path, name, settings):
    model = fitted(name, **settings)
    save_model(tmp_path / "m.npz", ABOUT, model)
    sites = region().descriptors.assign(rain=np.linspace(-0.2, 1.2, 24))
    before, after = (either.predict(sites) for either in (model, load_model(tmp_path / "m.npz")))
    assert list(before) == list(after) == [1, 24]
    for duration, curves in before.items():
        for probability in (0.05, 0.5):
            np.testing.assert_array_equal(
                *(either.levels(STANDARD_PERIODS, probability) for either in (curves, after[duration]))
            )
    assert read_about(tmp_path / "m.npz") == ABOUT


def rewritten(path, entry, change):
    with np.load(path) as file:
        arrays = dict(file)
    arrays[entry] = np.frombuffer(json.dumps(change(json.loads(arrays[entry].tobytes()))).encode(), np.uint8)
    np.savez(path, **arrays)


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda path: path.write_bytes(path.read_bytes()[:900]), "damaged"),
        (lambda path: path.write_bytes(b""), "damaged"),
        (lambda path: zipfile.ZipFile(path, "w").close(), "damaged"),
        (lambda path: np.savez(path, about=np.array([{}], dtype=object)), "damaged"),
        (lambda path: rewritten(path, "model", lambda model: model | {"type": "pathlib:Path"}), "damaged"),
        (lambda path: rewritten(path, "about", lambda about: about | {"format": 99}), "newer format. Upgrade"),
    ],
)
def test_a_bad_file_is_refused_by_name(tmp_path, damage, message):
    save_model(tmp_path / "m.npz", ABOUT, fitted("loglinear"))
    damage(tmp_path / "m.npz")
    with pytest.raises(InputError, match=rf"m\.npz: .*{message}"):
        load_model(tmp_path / "m.npz")


def test_a_stored_model_of_pygams_predicts_where_pygam_is_not_installed(tmp_path):
    save_model(tmp_path / "m.npz", ABOUT, fitted("gam", engine="pygam"))
    code = (
        "import pathlib, sys, pandas; sys.modules['pygam'] = None\n"
        "from floodfreq.study.store.model_files import load_model\n"
        "site = pandas.DataFrame({'area_km2': [50.0], 'rain': 0.5})\n"
        "print(load_model(pathlib.Path('m.npz')).predict(site)[24].median.quantile(0.5).item())"
    )
    printed = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, check=True).stdout
    assert float(printed) == pytest.approx(600 * 50**-0.2 * np.exp(0.5) / (1 + 24 * 0.03 * 50**-0.25), rel=0.2)
