import functools
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from floodfreq.errors import InputError
from floodfreq.regional.core.predictors import Predictor, log_if_skewed
from floodfreq.regional.core.region import STANDARD_PERIODS
from floodfreq.regional.evaluation import comparison
from floodfreq.regional.evaluation.folds import random_folds
from floodfreq.regional.evaluation.validation import cross_validate
from floodfreq.regional.models import registry
from floodfreq.regional.models.registry import build_model

from support import simulated_region, true_levels

PREDICTORS = (Predictor.parse("log(area_km2)"), Predictor.parse("rain"))
QUICK = {"xgboost": {"trees": {"rounds": 60, "eta": 0.1}}, "hierarchical": {"iterations": 100}}
QUICK["ensemble"] = {"gam_predictors": PREDICTORS, "coordinates": ("east", "north")}
# A variant runs the same code as the model that it follows.
MODELS = {name: entry for name, entry in registry.MODELS.items() if entry.by_default}
make_region = functools.cache(simulated_region)


def validate(name, region, folds, held_out=(1, 2, 3, 4), **settings):
    model = build_model(name, **{"predictors": PREDICTORS, "seed": 1} | QUICK.get(name, {}) | settings)
    return cross_validate(name, lambda fold: model, region, folds, held_out, 0.9, STANDARD_PERIODS)


@functools.cache
def validated(name):
    return validate(name, *make_region(120)[:2])


def multiplied(region, factors):
    """The region with each station's floods times its factor."""
    maxima, fits = region.maxima.copy(), region.site_fits.copy()
    maxima["discharge_lskm2"] *= maxima["station"].map(factors)
    for column in ("median", *fits.filter(like="level_")):
        fits[column] *= fits["station"].map(factors)
    return replace(region, maxima=maxima, site_fits=fits)


SLOW = ("hierarchical", "xgboost")


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=pytest.mark.long_simulation) if name in SLOW else name for name in MODELS]
)
def test_every_model_finds_a_known_law_with_honest_intervals(name):
    predictions = validated(name).medians.query("duration_h == 24")
    scores = comparison.score_models(predictions).set_index("metric")["value"]
    # The law explains 85% of the variance; the rest is noise.
    errors = np.log(predictions["predicted"] / predictions["observed"])
    assert 1 - errors.var() / np.log(predictions["observed"]).var() > 0.7
    assert 0.8 <= scores["coverage90"] <= 0.97
    assert scores["coverage90"] == predictions["observed"].between(predictions["lower"], predictions["upper"]).mean()
    assert scores["mae"] == pytest.approx((predictions["predicted"] - predictions["observed"]).abs().mean())


@pytest.mark.parametrize("name", MODELS)
@pytest.mark.long_simulation
def test_every_model_finds_the_true_100_year_flood(name):
    levels = validated(name).levels.query("duration_h == 24").set_index(["return_period", "station"]).sort_index()
    hundred_year, true = levels.loc[100], true_levels(make_region(120)[2], 24, 100)
    assert abs(np.log(hundred_year["estimate"] / true).mean()) < 0.06
    assert true.between(hundred_year["lower"], hundred_year["upper"]).mean() >= 0.83
    assert levels.loc[10, "above_predictive"].mean() == pytest.approx(0.1, abs=0.025)
    assert (levels.groupby("station")[["estimate", "predictive"]].diff().dropna() >= 0).all(axis=None)


@pytest.mark.parametrize("name", MODELS)
def test_held_out_floods_cannot_change_their_own_prediction(name):
    region, folds, _ = make_region(40)
    changed = multiplied(region, 1 + 49 * (folds == 1))
    held_out = changed.site_fits["station"].map(folds) == 1
    changed.site_fits.loc[held_out, ["beta", "xi"]] += 0.3
    changed.maxima.loc[changed.maxima["station"].map(folds) == 1, "discharge_lskm2"] **= 1.2
    settings = {"tune": True, "tuning_trials": 2} if name == "xgboost" else {}
    before, after = (
        validate(name, data, folds, (1, 2), **settings).levels.set_index("fold") for data in (region, changed)
    )
    columns = ["estimate", "lower", "upper", "predictive"]
    pd.testing.assert_frame_equal(before.loc[1, columns], after.loc[1, columns], check_exact=True)
    assert not np.allclose(before.loc[2, "estimate"], after.loc[2, "estimate"])


@pytest.mark.parametrize("name", MODELS)
def test_every_model_is_free_of_the_unit_of_discharge(name):
    region, folds, _ = make_region(40)
    plain, scaled = (
        validate(name, data, folds, (1,)).levels for data in (region, multiplied(region, 0 * folds + 1024))
    )
    np.testing.assert_allclose(scaled[["estimate", "upper"]] / 1024, plain[["estimate", "upper"]], rtol=0.01)


def test_prt_and_qrt_share_their_median_and_find_the_varying_spread():
    prt, qrt, pooled = (
        validated(name)
        .levels.query("duration_h == 1")
        .pivot(index="station", columns="return_period", values="estimate")
        for name in ("prt", "qrt", "gam")
    )
    np.testing.assert_allclose(prt[2], qrt[2])
    true = true_levels(make_region(120)[2], 1, 100) / true_levels(make_region(120)[2], 1, 2)
    errors = [np.abs(np.log(levels[100] / levels[2] / true)).mean() for levels in (prt, qrt, pooled)]
    assert max(errors[:2]) < 0.5 * errors[2]


def test_a_clearly_worse_model_is_found_out():
    region, folds, _ = make_region(120)
    blind, full = validate("index_flood", region, folds, predictors=PREDICTORS[:1]), validated("loglinear")
    for tests in (
        comparison.compare_models(pd.concat([blind.medians, full.medians]), 2000, 1),
        comparison.compare_levels(pd.concat([blind.levels, full.levels]), 2000, 1).query("return_period == 10"),
    ):
        assert set(tests["model_a"]) == {"index_flood"}
        assert (tests["difference"] > 0).all()
        assert (tests["p_value"] < 0.01).all()


def test_inconsistent_stations_are_counted_once_and_by_return_period():
    floods = {"fine": [9, 8, 7, 19, 18, 17], "between": [9, 7, 8, 19, 17, 18], "rare": [9, 8, 7, 19, 18, 20]}
    index = pd.MultiIndex.from_product(
        [floods, [2.0, 100.0], [1.0, 6.0, 24.0]], names=["station", "return_period", "duration_h"]
    )
    levels = pd.DataFrame({"model": "m", "estimate": np.ravel(list(floods.values()))}, index).reset_index()
    counts = comparison.count_inconsistent(levels).fillna(0).set_index(["durations", "return_period"])["inconsistent"]
    assert counts["1-6-24"].to_dict() == {0: 2, 2: 1, 100: 2}
    assert counts["1-24"].to_dict() == {0: 1, 2: 0, 100: 1}


@pytest.mark.parametrize("name", [name for name, entry in MODELS.items() if not entry.selects_itself])
def test_too_few_stations_are_refused(name):
    with pytest.raises(InputError, match=r"2 predictors \(log\(area_km2\), rain\) but only 4 stations"):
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


def test_spatial_scores_keep_the_folds_that_every_model_predicted():
    predictions = pd.DataFrame({"model": ["few", "few", "many"], "fold": [1, 2, 2]})
    assert list(comparison.in_shared_folds(predictions, 2)["fold"]) == [2, 2]
    assert comparison.in_shared_folds(predictions, 3).empty
