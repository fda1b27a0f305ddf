import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, special, stats

from floodfreq.bivariate import margins, return_periods, tails
from floodfreq.bivariate.fitting import JointFit
from floodfreq.bivariate.models import MODELS, Joint, aic
from floodfreq.scoring.bootstrap import Bootstrap
from floodfreq.scoring.stationarity import runs_test

from support import ROOT

STRENGTH, SHAPE, CHANCE = st.floats(0.12, 0.99), st.floats(-0.3, 0.4), st.floats(0.02, 0.995)


@st.composite
def joints(draw):
    """A joint distribution, and its two margins from SciPy."""
    model = draw(st.sampled_from(MODELS))
    if model == "lognormal":
        parameters, margins = [7, 0.3, 21, 0.4, draw(st.floats(-0.9, 0.9))], [(0.3, 0, np.exp(7)), (0.4, 0, np.exp(21))]
        return Joint(model, np.array([parameters])), [stats.lognorm(*arguments) for arguments in margins]
    first, second = draw(SHAPE), draw(SHAPE)
    dependence = [draw(STRENGTH) for _ in range({"logistic": 1, "bilogistic": 2}.get(model, 3))]
    joint = Joint(model, np.array([[1000, 300, first, 2e9, 6e8, second, *dependence]]))
    return joint, [stats.genextreme(-first, 1000, 300), stats.genextreme(-second, 2e9, 6e8)]


@given(case=joints(), u=CHANCE)
def test_the_margins_are_right(case, u):
    joint, (first, second) = case
    assert joint.at(first.ppf([u]), np.array([1e30])).cdf.item() == pytest.approx(u, abs=1e-7)
    assert joint.at(np.array([1e30]), second.ppf([u])).cdf.item() == pytest.approx(u, abs=1e-7)


@given(case=joints(), u=CHANCE, v=CHANCE)
def test_the_density_and_conditionals_are_derivatives_of_the_distribution_function(case, u, v):
    joint, (first, second) = case
    x, y = first.ppf(u) + np.array([[-0.02], [0.02]]), second.ppf(v) + np.array([-4e4, 4e4])
    cdf = joint.at(x.repeat(2, 1).ravel(), np.tile(y, 2)).cdf.reshape(2, 2)
    s, t = -np.log([u]), -np.log([v])
    mixed = np.diff(np.diff(cdf), axis=0).item() / (0.04 * 8e4)
    assert np.exp(joint.log_density(s, t)).item() == pytest.approx(mixed, rel=1e-3, abs=1e-18)
    assert joint.copula(s, t).given_first.item() == pytest.approx(
        np.diff(cdf.mean(1)).item() / 0.04 / first.pdf(x.mean()), abs=1e-4
    )


@given(case=joints(), u=CHANCE, v=CHANCE)
def test_or_is_at_most_each_single_return_period_and_and_at_least(case, u, v):
    joint, (first, second) = case
    computed = {
        k: value.item() for k, value in return_periods.design_quantities(joint, first.ppf([u]), second.ppf([v])).items()
    }
    # Straight from the distribution function, since `design_quantities` guards against rounding.
    cdf = joint.at(first.ppf([u]), second.ppf([v])).cdf.item()
    assert max(u + v - 1, 0) - 1e-9 <= cdf <= min(u, v) + 1e-9
    assert (1 / computed["period_or"], 1 / computed["period_and"]) == pytest.approx(
        (1 - cdf, 1 - u - v + cdf), abs=1e-8
    )
    assert computed["period_or"] <= min(computed["period_first"], computed["period_second"]) * (1 + 1e-9)
    assert computed["period_and"] >= max(computed["period_first"], computed["period_second"]) * (1 - 1e-9)


@pytest.mark.parametrize("alpha", [0.15, 0.5, 0.9])
def test_the_kendall_chance_of_the_logistic_model_has_its_closed_form(alpha):
    levels = np.array([[0.3], [0.9], [0.999]])
    chance = return_periods.kendall_chance(Joint("logistic", np.array([[0, 1, 0, 0, 1, 0, alpha]])).copula, 1 - levels)
    np.testing.assert_allclose(chance, 1 - levels + alpha * levels * np.log(levels), rtol=0.02)


@pytest.mark.parametrize("rho", [-0.4, 0.6])
def test_the_gaussian_copula_is_scipys_and_its_kendall_chance_is_that_of_a_simulation(rho):
    joint, normal = (
        Joint("lognormal", np.array([[0, 1, 0, 1, rho]])),
        stats.multivariate_normal(cov=[[1, rho], [rho, 1]]),
    )
    points = normal.rvs(200_000, random_state=0)
    cdf = joint.at(*np.exp(points.T)).cdf[0]
    np.testing.assert_allclose(cdf[:20], normal.cdf(points[:20]), atol=1e-4)
    assert return_periods.kendall_chance(joint.copula, np.array([[0.4]])).item() == pytest.approx(
        np.mean(cdf > 0.6), rel=0.05
    )


@pytest.mark.parametrize("curve", return_periods.CURVES)
@pytest.mark.parametrize(
    "joint",
    [
        Joint("logistic", np.array([[1000, 300, 0.1, 20, 6, -0.1, 0.7]])),
        Joint("lognormal", np.array([[7, 0.3, 3, 0.4, 0.5]])),
    ],
)
def test_the_most_likely_flood_is_on_its_curve_and_is_its_mode(joint, curve):
    def period(x, y):
        return return_periods.design_quantities(joint, np.array([x]), np.array([y]))[f"period_{curve}"].item()

    x, y = return_periods.most_likely(joint, curve, 100)[0]
    assert period(x, y) == pytest.approx(100, rel=0.01)
    xs = x * np.array([0.98, 1, 1.02])
    ys = np.array([optimize.brentq(lambda level, at=at: period(at, level) - 100, 0.5 * y, 2 * y) for at in xs])
    assert joint.log_density(joint.rarity(0, xs), joint.rarity(1, ys)).argmax() == 1


@pytest.fixture(scope="module")
def elverum():
    return pd.read_csv(ROOT / "src/floodfreq/study/datasets/elverum_spring_floods.csv").to_numpy().T[1:].copy()


def test_the_fits_to_the_thesis_table_are_those_of_r_evd(elverum):
    fits = {model: JointFit(model, elverum).whole for model in MODELS[:3]}
    np.testing.assert_allclose(
        fits["logistic"].parameters[0], [1112.9, 356.6, 0.056, 2.388e9, 0.687e9, -0.165, 0.746], rtol=0.005
    )
    for model, checked in zip(fits, (2291.82, 2295.77, 2291.12), strict=True):
        assert checked - 2 < aic(fits[model], elverum) <= checked + 0.1
    quantities = return_periods.design_quantities(fits["logistic"], np.array([2000.0]), np.array([4e9]))
    assert (quantities["period_or"].item(), quantities["period_and"].item()) == pytest.approx((8.39, 41.96), rel=0.005)
    rows = {row[:2]: row[3] for row in margins.margin_rows(elverum[0], np.array([100.0]), Bootstrap(39, 50, 0.9, 1))}
    assert (rows["gev_lmoments", "xi"], rows["gev_lmoments", "level"]) == pytest.approx((0.122, 3114), rel=0.005)


@pytest.mark.parametrize(("model", "index", "bound"), [("bilogistic", 6, 0.1), ("asymmetric_logistic", 7, 1.0)])
def test_an_estimate_at_its_bound_has_the_interval_of_its_profile_likelihood(elverum, model, index, bound):
    sample = elverum / elverum.std(axis=1, keepdims=True)
    fits = JointFit(model, sample)
    rows = fits.parameter_intervals(Bootstrap(39, 50, 0.9, 1))
    assert rows[index, 0] == pytest.approx(bound, abs=1e-4)
    assert (rows[:, 2] - rows[:, 1] > 0.05).all()

    def deviance(value):
        """By SciPy's search, on the density that the models give."""

        def misfit(free):
            return aic(Joint(model, np.insert(free, index, value)[None]), sample)

        bounds = [(None, None), (0.1, None), (-0.5, 0.5)] * 2 + [(0.1, 0.999)] * (len(rows) - 7)
        starts = (np.r_[rows[:6, 0], [dependence] * (len(rows) - 7)] for dependence in (0.15, 0.5, 0.9))
        return min(optimize.minimize(misfit, start, bounds=bounds).fun for start in starts) - aic(fits.whole, sample)

    end = max(rows[index, 1:], key=lambda limit: abs(limit - bound))
    inwards = 0.011 * np.sign(bound - end)
    assert deviance(end + inwards) < stats.chi2.ppf(0.9, 1) < deviance(end)


def test_warm_starts_reach_the_optimum_of_a_fresh_search(elverum):
    resamples = Bootstrap(39, 20, 0.9, 1).resamples()
    for rows, parameters in zip(
        resamples, JointFit("logistic", elverum).of_resamples(resamples).parameters, strict=True
    ):
        fresh = JointFit("logistic", elverum[:, rows]).whole
        assert aic(Joint("logistic", parameters[None]), elverum[:, rows]) < aic(fresh, elverum[:, rows]) + 0.05


def test_tail_measures_tell_dependent_extremes_from_independent_ones():
    rng = np.random.default_rng(0)
    frechet = 1 / rng.exponential(size=(3, 4000))
    # Half of each is a common shock, so χ = 0.5 at every level, and η = 1.
    shocked, independent = np.maximum(frechet[:2], frechet[2]), special.ndtr(rng.normal(size=(2, 4000)))
    chi = tails.chi_curves(shocked, Bootstrap(4000, 3, 0.9, 1)).query("measure == 'chi'")
    np.testing.assert_allclose(chi["estimate"], 0.5, atol=0.05)
    together, apart = (tails.tail_coefficient(sample, 0.7) for sample in (shocked, independent))
    assert (together.eta, apart.eta) == pytest.approx((1, 0.5), abs=0.13)
    assert apart.p_value < 0.001 < together.p_value


def test_the_runs_test_finds_spells_and_keeps_its_level():
    assert runs_test(np.sin(np.arange(60) / 5)).p_value < 0.001
    rejected = [runs_test(values).p_value < 0.05 for values in np.random.default_rng(0).normal(size=(2000, 50))]
    assert np.mean(rejected) == pytest.approx(0.05, abs=0.02)
