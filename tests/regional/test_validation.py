import numpy as np
import pandas as pd
import pytest

from floodfreq.errors import InputError
from floodfreq.regional.folds import random_folds
from floodfreq.regional.model import Region
from floodfreq.regional.predictors import Predictor, log_if_skewed
from floodfreq.regional.registry import MODELS, build_model
from floodfreq.regional.validation import compare_models, cross_validate, score_models

PREDICTORS = (Predictor.parse("log(area)"), Predictor.parse("rain"))


def make_region(size=120):
    rng = np.random.default_rng(0)
    stations = [f"s{number}" for number in range(size)]
    descriptors = pd.DataFrame({"area": np.exp(rng.uniform(1, 7, size)), "rain": rng.uniform(0, 1, size)}, stations)
    floods = 600 * descriptors["area"] ** -0.2 * np.exp(descriptors["rain"] + rng.normal(0, 0.15, size))
    maxima = pd.DataFrame({"station": stations, "year": 2000, "duration_h": 24.0, "discharge_lskm2": floods.to_numpy()})
    return Region(descriptors, maxima), random_folds(stations, 4, 1)


def validate(name, region, folds, held_out=(1, 2, 3, 4)):
    settings = {"trees": {"rounds": 60, "eta": 0.1}} if name == "xgboost" else {}
    return cross_validate(
        name, build_model(name, predictors=PREDICTORS, seed=1, **settings), region, folds, held_out, 0.9
    )


@pytest.mark.parametrize("name", MODELS)
def test_every_model_finds_a_known_law_with_honest_intervals(name):
    predictions = validate(name, *make_region())
    scores = score_models(predictions).set_index("metric")["value"]
    # The law explains 90% of the variance; the rest is noise.
    errors = np.log(predictions["predicted"] / predictions["observed"])
    assert 1 - errors.var() / np.log(predictions["observed"]).var() > 0.8
    assert 0.82 <= scores["coverage90"] <= 0.97
    assert scores["coverage90"] == predictions["observed"].between(predictions["lower"], predictions["upper"]).mean()
    assert scores["mae"] == pytest.approx((predictions["predicted"] - predictions["observed"]).abs().mean())


@pytest.mark.parametrize("name", MODELS)
def test_held_out_floods_cannot_change_their_own_prediction(name):
    region, folds = make_region()
    factor = np.where(region.maxima["station"].map(folds) == 1, 50, 1)
    changed = Region(
        region.descriptors, region.maxima.assign(discharge_lskm2=factor * region.maxima["discharge_lskm2"])
    )
    before, after = (validate(name, data, folds, (1, 2)).set_index("fold") for data in (region, changed))
    columns = ["predicted", "lower", "upper"]
    pd.testing.assert_frame_equal(before.loc[1, columns], after.loc[1, columns])
    assert not np.allclose(before.loc[2, "predicted"], after.loc[2, "predicted"])


def test_a_clearly_worse_model_is_found_out():
    region, folds = make_region()
    blind = cross_validate(
        "blind", build_model("loglinear", predictors=PREDICTORS[:1]), region, folds, range(1, 5), 0.9
    )
    tests = compare_models(pd.concat([blind, validate("loglinear", region, folds)]), 2000, 1)
    assert (tests["model_a"] == "blind").all()
    assert (tests["difference"] > 0).all()
    assert (tests["p_value"] < 0.01).all()


@pytest.mark.parametrize("name", ["gam", "loglinear"])
def test_too_few_stations_are_refused(name):
    with pytest.raises(InputError, match="2 predictors but only 4 stations"):
        build_model(name, predictors=PREDICTORS).fit(make_region(4)[0])


def test_folds_are_even_seeded_and_free_of_order():
    stations = [f"s{number}" for number in range(23)]
    folds = random_folds(stations, 5, 1)
    assert sorted(folds.value_counts()) == [4, 4, 5, 5, 5]
    assert folds.equals(random_folds(stations[::-1], 5, 1))
    assert not folds.equals(random_folds(stations, 5, 2))


def test_only_skewed_positive_descriptors_get_a_logarithm():
    plain = Predictor("x")
    assert str(log_if_skewed(plain, np.geomspace(1, 1000, 30))) == "log(x)"
    assert log_if_skewed(plain, np.linspace(1, 1000, 30)) == plain
    assert log_if_skewed(plain, np.r_[0, np.geomspace(1, 1000, 30)]) == plain
