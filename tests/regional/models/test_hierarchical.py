from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from benchmarks import paper_sampler
from floodfreq.atsite.gauged_curves import fit_gauged
from floodfreq.atsite.local import gumbel_posterior, local_posterior
from floodfreq.atsite.settings import FitSettings
from floodfreq.curves.table import levels_table
from floodfreq.distributions.empirical import Empirical
from floodfreq.distributions.gev import Gev
from floodfreq.distributions.lognormal import Lognormal
from floodfreq.regional.core.drawn_curves import DrawnCurves
from floodfreq.regional.core.predictors import Predictor
from floodfreq.regional.models.hierarchical import sampler
from floodfreq.regional.models.hierarchical.model import Hierarchical
from floodfreq.regional.models.hierarchical.priors import PUBLISHED, SCALE_FREE
from floodfreq.regional.models.hierarchical.summaries import coefficient_table

from support import gev_sample, simulated_region, true_levels

PREDICTORS = tuple(map(Predictor.parse, ["log(area_km2)", "rain", "noise"]))


def floods_of(sites, years, rng):
    """Drawn by SciPy, from the log median, the log of median over scale, and the shape."""
    median, scale, shape = np.exp(sites[0]), np.exp(sites[0] - sites[1]), -sites[2]
    standard = stats.genextreme.rvs(shape[:, None], size=(len(median), years), random_state=rng)
    return list(median[:, None] + scale[:, None] * (standard - stats.genextreme.median(shape)[:, None]))


@pytest.mark.long_simulation
def test_intervals_and_inclusion_probabilities_are_calibrated_on_draws_from_the_prior():
    priors, rng = SCALE_FREE._replace(intercept_sd=np.array([0.5, 0.2, 0.08])), np.random.default_rng(0)
    ranks, site_ranks, chances = [], [], []
    for seed in range(120):
        design = np.column_stack([np.ones(16), rng.standard_normal((16, 2))])
        slopes = rng.normal(0, priors.slope_sd[:, None], (3, 2)) * (rng.random((3, 2)) < 0.5)
        sds = np.abs(rng.normal(0, (0.5, 0.25, 0.1)))
        truth = np.column_stack([rng.normal(priors.intercept_mean, priors.intercept_sd), slopes, sds])
        sites = truth[:, :-1] @ design.T + sds[:, None] * rng.standard_normal((3, 16))
        posterior = sampler.sample_posterior(floods_of(sites, 12, rng), design[:, 1:], priors, seed, 150)
        ranks.append(np.mean(posterior.regressions < truth, axis=(0, 1))[:, [0, -1]])
        site_ranks.append(np.mean(posterior.sites < sites, axis=0)[:, :3])
        chances += zip(posterior.inclusions.mean(axis=(0, 1))[:, 1:].ravel(), (slopes != 0).ravel(), strict=True)
    for selected in (np.array(ranks), np.array(site_ranks)):
        assert np.mean((selected > 0.05) & (selected < 0.95)) == pytest.approx(0.9, abs=0.03)
        assert min(stats.kstest(column, "uniform").pvalue for column in selected.reshape(len(selected), -1).T) > 0.002
    chance, included = np.array(chances).T
    for low, high in ((0, 0.3), (0.3, 0.7), (0.7, 1.01)):
        selected = (chance >= low) & (chance < high)
        assert included[selected].mean() == pytest.approx(chance[selected].mean(), abs=0.07)


@pytest.mark.parametrize("adaptations", [0, 7])
@pytest.mark.long_simulation
def test_it_agrees_with_the_papers_sampler_however_poor_its_surrogate(monkeypatch, adaptations):
    monkeypatch.setattr(sampler, "_ADAPTATIONS", adaptations)
    rng = np.random.default_rng(1)
    design = rng.standard_normal((30, 2))
    sites = np.stack([-1 + 0.35 * design[:, 0], 1.3 + 0.1 * design[:, 1], 0.1 + 0 * design[:, 0]])
    samples = floods_of(sites, 30, rng)
    draws = np.concatenate(list(sampler.sample_posterior(samples, design, PUBLISHED, 1, 1500).regressions))
    reference = paper_sampler.sample(samples, design, 3000, 1)[200:]
    np.testing.assert_allclose(np.mean(draws != 0, axis=0), np.mean(reference != 0, axis=0), atol=0.07)
    np.testing.assert_array_less(np.abs(draws.mean(axis=0) - reference.mean(axis=0)), 0.25 * reference.std(axis=0))


@pytest.fixture(scope="module")
def simulated():
    return simulated_region(80, durations=(24.0,))


def test_it_recovers_known_coefficients(simulated):
    region, _, truth = simulated
    model = Hierarchical(PREDICTORS)
    table = coefficient_table(model, model.sample(region, 24, 0.02), 0.99).set_index(["parameter", "term"])
    rain = region.descriptors["rain"].std()
    for key, value in {("mu", "rain"): rain, ("kappa", "rain"): -0.8 * rain, ("mu", "site_sd"): 0.15}.items():
        assert table.loc[key, "lower"] < value < table.loc[key, "upper"]
    assert table.loc[("xi", "intercept"), "mean"] == pytest.approx(truth["xi"].mean(), abs=0.04)
    assert table.loc[("mu", "noise"), "probability"] < 0.3 < 0.99 < table.loc[("kappa", "rain"), "probability"]
    assert table["mcse"].max() <= 0.02


def test_five_years_borrow_strength_and_a_zero_is_named_and_does_no_harm(simulated):
    region, _, truth = simulated
    short, maxima = truth.index[:30], region.maxima.copy()
    maxima = maxima[~maxima["station"].isin(short) | (maxima["year"] < 5)]
    maxima.loc[(maxima["station"] == "s050") & (maxima["year"] == 0), "discharge_lskm2"] = 0
    tables = fit_gauged({"hierarchical": Hierarchical(PREDICTORS)}, replace(region, maxima=maxima), FitSettings())
    levels = levels_table(tables["curves"]).query("return_period == 100").set_index(["model", "station"])
    true = true_levels(truth, 24, 100) * region.descriptors["area_km2"] / 1000
    pooled, local = (np.log(levels.loc[model, "estimate_m3s"] / true).abs() for model in ("hierarchical", "local"))
    assert pooled[short].mean() < 0.6 * local[short].mean()
    assert true.between(*(levels.loc["hierarchical", bound] for bound in ("lower_m3s", "upper_m3s"))).mean() >= 0.85
    assert pooled["s050"] < 0.2
    assert tables["screening"][["station", "year"]].to_numpy().tolist() == [["s050", 0]]


def test_collinear_descriptors_share_their_credit_and_say_so(simulated):
    region = simulated[0]
    region = replace(region, descriptors=region.descriptors.assign(copy=2 * region.descriptors["rain"]))
    single, double = Hierarchical(PREDICTORS), Hierarchical((*PREDICTORS, Predictor("copy")))
    table = coefficient_table(double, double.sample(region, 24, 0.02), 0.9).query("parameter == 'mu'").set_index("term")
    assert table.loc["rain", "probability"] == pytest.approx(table.loc["copy", "probability"], abs=0.08)
    assert table["collinear_with"].dropna().to_dict() == {"rain": "copy", "copy": "rain"}
    levels = (model.fit(region).predict(region.descriptors)[24].levels(np.array([100.0])) for model in (single, double))
    np.testing.assert_allclose(*levels, rtol=0.05)


@pytest.mark.parametrize(("stations", "seed"), [*((30, seed) for seed in range(8)), (1000, 0)])
def test_the_chains_meet_where_the_stations_hardly_differ(stations, seed):
    """The spread and shape have no site effects here, so their sds wander down to nothing during the warm-up."""
    rng = np.random.default_rng(seed)
    sites = np.array([rng.normal(0, 0.3, stations), np.full(stations, 1.3), np.full(stations, 0.1)])
    posterior = sampler.sample_posterior(
        floods_of(sites, 30, rng), rng.normal(size=(stations, 2)), SCALE_FREE, seed, 250
    )
    assert posterior.largest_rhat <= 1.05
    assert posterior.regressions.shape[1] <= 1000


def test_only_the_papers_variant_can_predict_no_flood(simulated):
    region = simulated[0]
    far = pd.DataFrame({"area_km2": [1e7], "rain": [-1.0], "noise": [0.5]})
    paper, default = (
        Hierarchical(PREDICTORS, priors=priors).fit(region).predict(far)[24].levels(np.array([2.0]), 0.05)
        for priors in ("paper", "default")
    )
    assert paper == 0 < default


def test_drawn_curves_are_the_mixture_of_their_draws_and_of_dry_years():
    shapes, locations = np.array([-0.2, 0.0, 0.3]), np.array([90.0, 100.0, 130.0])
    curves = DrawnCurves(Gev.from_location(locations[None], np.full((1, 3), 20.0), shapes[None]), np.array([0.8]))
    levels = curves.predictive_levels(np.array([2.0, 100.0]))[0]
    exceedance = 0.8 * stats.genextreme.sf(levels[:, None], -shapes, locations, 20).mean(axis=1)
    np.testing.assert_allclose(exceedance, [0.5, 0.01], rtol=1e-4)


def test_draws_of_a_lognormal_score_as_it_does():
    exact, observed = Lognormal(np.array([5.0]), np.array([0.3])), np.array([200.0])
    drawn = Empirical(np.exp(5 + 0.3 * stats.norm.ppf((np.arange(2000) + 0.5) / 2000))[None])
    for method, arguments in {
        "quantile": [0.05],
        "cdf": [observed],
        "mean": [],
        "weighted_median": [-1],
        "crps": [observed],
    }.items():
        np.testing.assert_allclose(getattr(drawn, method)(*arguments), getattr(exact, method)(*arguments), rtol=1e-3)


def test_the_local_fit_is_gumbel_below_50_years_and_then_covers_exactly():
    assert not local_posterior(gev_sample(49), 100, 1).shape.any()
    assert local_posterior(gev_sample(50), 100, 1).shape.all()
    true = stats.gumbel_r.isf(0.01, 100, 30)
    ranks = [np.mean(gumbel_posterior(gev_sample(8, 0, seed), 400, seed).level(0.01) < true) for seed in range(400)]
    assert stats.kstest(ranks, "uniform").pvalue > 0.01
