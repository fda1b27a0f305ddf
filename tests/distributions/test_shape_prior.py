import numpy as np
import pytest
from scipy import stats

from floodfreq.distributions.shape_prior import ShapePrior, log_prior_density, log_prior_slopes


@pytest.mark.parametrize(
    ("prior", "reference"),
    [(ShapePrior.beta(9, 6, -0.5, 0.5), stats.beta(9, 6, -0.5)), (ShapePrior.normal(0.2, 0.3), stats.norm(0.2, 0.3))],
)
def test_a_prior_and_its_slopes_are_scipys(prior, reference):
    shapes, step = np.array([-0.3, 0.0, 0.4]), 1e-4
    below, here, above = (reference.logpdf(shapes + shift) for shift in (-step, 0, step))
    assert np.ptp([log_prior_density(prior, shape) for shape in shapes] - here) < 1e-12
    expected = np.column_stack([(above - below) / (2 * step), (2 * here - above - below) / step**2])
    np.testing.assert_allclose([log_prior_slopes(prior, shape) for shape in shapes], expected, rtol=1e-4)
    assert (prior.centre, prior.spread) == pytest.approx((reference.mean(), reference.std()))
    assert np.isfinite(log_prior_density(prior, 0.6)) == np.isfinite(reference.logpdf(0.6))
