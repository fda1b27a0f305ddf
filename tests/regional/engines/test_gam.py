import numpy as np
import pytest
from pygam.utils import b_spline_basis
from scipy import interpolate, optimize

from floodfreq.regional.engines import pygam_engine
from floodfreq.regional.engines.additive import AdditiveModel
from floodfreq.regional.engines.pygam_engine import PygamModel
from floodfreq.regional.engines.reml import UNPENALISED, fit_penalised
from floodfreq.regional.engines.splines import ThinPlateBasis


def simulate(size=300, seed=0):
    """A curve, a line and a predictor with no effect."""
    rng = np.random.default_rng(seed)
    matrix = rng.uniform(0, 1, (size, 3))
    truth = 5 + 0.5 * np.sin(5 * matrix[:, 0]) + 0.8 * matrix[:, 1]
    return matrix, np.exp(truth) + rng.normal(0, 15, size), truth


def test_a_full_basis_is_the_natural_cubic_spline():
    knots, between = np.array([0.0, 1.0, 2.5, 3.0, 7.0, 8.0]), np.linspace(0, 8, 50)
    values, basis = np.sin(knots), ThinPlateBasis.build(knots, 6)[0]
    coefficients = np.linalg.lstsq(basis(knots), values - values.mean())[0]
    natural = interpolate.CubicSpline(knots, values, bc_type="natural")
    np.testing.assert_allclose(basis(between) @ coefficients + values.mean(), natural(between), atol=1e-9)


def test_the_penalty_is_the_integrated_squared_second_derivative():
    values = np.random.default_rng(0).gamma(2, size=200)
    grid = np.linspace(values.min(), values.max(), 4000)
    second = np.diff(ThinPlateBasis.build(values, 6)[0](grid)[:, 1:], 2, axis=0)
    wiggliness = second.T @ second
    np.testing.assert_allclose(wiggliness / wiggliness[0, 0], np.eye(4), atol=2e-3)


def test_without_penalties_it_is_nonlinear_least_squares():
    matrix, response, _ = simulate()
    design = np.column_stack([np.ones(len(matrix)), matrix])
    fit = fit_penalised(design, response, np.full(4, UNPENALISED))
    best, covariance = optimize.curve_fit(
        lambda x, *b: np.exp(x @ b), design, response, [5, 0, 0, 0], xtol=1e-12, ftol=1e-12
    )
    np.testing.assert_allclose(fit.coefficients, best, atol=1e-5)
    np.testing.assert_allclose(fit.covariance, covariance, rtol=1e-3, atol=1e-8)


def test_it_recovers_known_curves_and_drops_a_useless_predictor():
    matrix, response, truth = simulate()
    model, grid = AdditiveModel.fit(matrix, response, [8, 6, 6]), np.linspace(0, 1, 20)
    assert np.abs(model(matrix) - truth).mean() < 0.01
    assert np.polyfit(grid, model.partial_response(1, grid)[0], 1)[0] == pytest.approx(0.8, abs=0.03)
    assert np.abs(model.partial_response(2, grid)[0]).max() < 0.01


def test_bands_cover_the_true_curve():
    inside = []
    for seed in range(40):
        matrix, response, _ = simulate(150, seed)
        effect, error = AdditiveModel.fit(matrix, response, [10, 6, 6]).partial_response(0, matrix[:, 0])
        truth = 0.5 * np.sin(5 * matrix[:, 0])
        inside.append(np.mean(np.abs(effect - truth + truth.mean()) < 1.645 * error))
    assert 0.85 <= np.mean(inside) <= 0.97


def test_pygam_agrees():
    matrix, response, _ = simulate()
    thin_plate, p_splines = (engine.fit(matrix, response, [8, 8, 8]) for engine in (AdditiveModel, PygamModel))
    assert np.quantile(np.abs(thin_plate(matrix) - p_splines(matrix)), 0.95) < 0.03
    grid = np.linspace(0.05, 0.95, 20)
    (effect, error), (their_effect, their_error) = (
        model.partial_response(0, grid) for model in (thin_plate, p_splines)
    )
    np.testing.assert_allclose(effect, their_effect, atol=0.03)
    np.testing.assert_allclose(error, their_error, rtol=0.5)


def test_it_is_free_of_the_units_of_response_and_predictors():
    matrix, response, _ = simulate()
    moved = matrix * [1000, 0.001, -1] + [5, 0, 100]
    plain, scaled = AdditiveModel.fit(matrix, response, [6] * 3), AdditiveModel.fit(moved, 1000 * response, [6] * 3)
    np.testing.assert_allclose(scaled(moved) - np.log(1000), plain(matrix), atol=1e-4)


@pytest.mark.parametrize("column", [np.ones(300), np.arange(300) % 2, np.arange(300) % 3, "copy"])
def test_constant_coarse_and_repeated_predictors_do_no_harm(column):
    matrix, response, truth = simulate()
    matrix[:, 2] = matrix[:, 1] if isinstance(column, str) else column
    assert np.abs(AdditiveModel.fit(matrix, response, [8, 6, 6])(matrix) - truth).mean() < 0.01


@pytest.mark.parametrize("engine", [AdditiveModel, PygamModel])
def test_the_identity_link_recovers_a_curve_that_crosses_zero(engine):
    matrix, _, truth = simulate()
    response = truth - 5.4 + np.random.default_rng(1).normal(0, 0.1, len(truth))
    assert np.abs(engine.fit(matrix, response, [8, 6, 6], log_link=False)(matrix) - (truth - 5.4)).mean() < 0.025


@pytest.mark.parametrize("size", [2, 3, 4, 8])
def test_the_splines_of_a_stored_model_are_pygams_inside_and_beyond_the_stations(size):
    values, edges = np.linspace(-3, 9, 49), np.array([-1.0, 6.5])
    expected = b_spline_basis(values, edges, size, min(3, size - 1), sparse=False, periodic=False, verbose=False)
    np.testing.assert_allclose(pygam_engine._basis(values, edges, size), expected, atol=1e-7)
