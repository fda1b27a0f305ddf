"""Mixed populations. The published figures are RMC-BestFit's, in reference/design/mixed."""

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats
from scipy.special import gammaln

import floodfreq
from floodfreq import InputError
from floodfreq.atsite.curves import FrequencyCurve
from floodfreq.atsite.mixed.curve import MAXIMUM, MIXTURE, MixedCurve, with_shares
from floodfreq.distributions.pearson import LogPearson3

from support import assert_draws_give_the_intervals, findings_of, shared, two_season_flow, write_history

FLOW = two_season_flow(60)
SEASONS = "snow=March-May,rain=June-February"
LOGNORMAL = {"model": "lp3", "shape_prior": "0,0.001"}


def reference(name):
    return pd.read_csv(shared(f"reference/design/mixed/{name}.csv"))


def lognormals(means, sds):
    means, sds = np.atleast_1d(means, sds)
    return FrequencyCurve(LogPearson3.from_location(means, sds, np.zeros(means.size)), np.ones(1), 1.0)


def joined(populations, rule, shares):
    shares = np.array(shares)
    return MixedCurve(with_shares(populations, shares, shares[:, None]) if rule == MIXTURE else populations, rule)


def sample_sd(row):
    """The published sd is a posterior mean, which the 100-year flood gives to more digits."""
    posterior_mean = (np.log10(row.q100_cfs) - row.mean_log10_cfs) / stats.norm.ppf(0.99)
    n = row.years
    return posterior_mean / (np.sqrt((n - 1) / 2) * np.exp(gammaln((n - 2) / 2) - gammaln((n - 1) / 2)))


def of_model(result, model="mixed"):
    return result["return_levels"].query("model == @model").reset_index(drop=True)


@pytest.mark.parametrize("rule", [MAXIMUM, MIXTURE])
def test_both_rules_give_bestfits_exact_curves(rule):
    exact = reference("exact_curves")
    curve = joined({"rain": lognormals(2.5, 0.5), "snow": lognormals(2.75, 0.2)}, rule, [0.3, 0.7])
    found = 1 - curve.exceedance_draws(exact[["flood_cfs"]].to_numpy())[:, 0]
    np.testing.assert_allclose(found, exact[f"{rule}_cdf"], atol=1e-8, rtol=0)


@pytest.mark.parametrize(("rule", "upper_tolerance"), [(MAXIMUM, 0.01), (MIXTURE, 0.04)])
def test_bestfits_posteriors_join_to_its_flood_and_limits(rule, upper_tolerance):
    rng = np.random.default_rng(1)
    rows = reference("bestfit_components").query("rule == @rule")
    populations = {}
    for row in rows.itertuples():
        sds = sample_sd(row) * np.sqrt((row.years - 1) / rng.chisquare(row.years - 1, 40_000))
        populations[row.population] = lognormals(rng.normal(row.mean_log10_cfs, sds / np.sqrt(row.years)), sds)
    estimate, lower, upper = np.ravel(joined(populations, rule, rows["weight"]).return_levels(np.array([100.0]), 0.9))
    published = reference("bestfit_combined").set_index("rule").loc[rule]
    assert estimate == pytest.approx(published["flood_cfs"], rel=0.003)
    assert lower == pytest.approx(published["lower_5_cfs"], rel=0.01)
    assert upper == pytest.approx(published["upper_95_cfs"], rel=upper_tolerance)


def test_a_table_with_bestfits_moments_gives_its_flood():
    parts = []
    for row in reference("bestfit_components").query("rule == 'maximum'").itertuples():
        scores = stats.zscore(stats.norm.ppf((np.arange(100) + 0.5) / 100), ddof=1)
        floods = 10 ** (row.mean_log10_cfs + sample_sd(row) * np.random.default_rng(row.Index).permutation(scores))
        parts.append(pd.DataFrame({"year": range(1901, 2001), "population": row.population, "peak_cfs": floods}))
    fitted = floodfreq.fit(pd.concat(parts), return_periods=100, output_unit="cfs", **LOGNORMAL)
    published = reference("bestfit_combined").set_index("rule").loc[MAXIMUM]
    assert of_model(fitted)["estimate_ft3s"].item() == pytest.approx(published["flood_cfs"], rel=0.003)


@pytest.fixture(scope="module")
def by_season():
    return floodfreq.fit(FLOW, populations=SEASONS)


def test_a_record_gives_each_seasons_maxima_and_their_product(by_season):
    floods = by_season["population_maxima"].pivot(index="year", columns="population", values="discharge_m3s")
    assert list(floods["snow"]) == list(FLOW[FLOW.index.month == 4].resample("YE").max())
    assert list(floods.max(axis=1)) == list(by_season["annual_maxima"]["discharge_m3s"])
    assert set(by_season["population_maxima"]["rule"]) == {MAXIMUM}
    joint = of_model(by_season)
    below = [
        1 - 1 / floodfreq.fit(floods[kind].rename("peak_m3s")).curve().return_period(joint["estimate_m3s"])
        for kind in floods
    ]
    np.testing.assert_allclose(1 / (1 - np.prod(below, axis=0)), joint["return_period"], rtol=0.005)


def test_the_joint_curve_is_recommended_and_is_plotted_with_its_parts(by_season):
    assert set(by_season["design_floods"]["source"]) == {"mixed"}
    assert_draws_give_the_intervals(by_season.curve(), by_season["design_floods"], 0.9)
    labels = " ".join(by_season.plot().get_legend_handles_labels()[1])
    assert all(name in labels for name in ("Population snow", "Population rain", "Joint curve", "Bayesian GEV"))


def test_labels_and_dates_of_annual_maxima_give_the_mixture():
    dated = floodfreq.maxima(FLOW)["annual_maxima"]
    kinds = np.where(dated["time"].str[5:7] == "04", "snow", "rain")
    by_label = floodfreq.fit(dated.assign(population=kinds), return_periods=[10, 100], **LOGNORMAL)
    by_date = floodfreq.fit(dated, populations=SEASONS, return_periods=[10, 100], **LOGNORMAL)
    pd.testing.assert_frame_equal(by_label["return_levels"], by_date["return_levels"])
    logs = np.log(dated["discharge_m3s"]).groupby(kinds).agg(["mean", "std", "size"])

    def gap(flood, period):
        return np.average(stats.norm.sf(np.log(flood), logs["mean"], logs["std"]), weights=logs["size"]) - 1 / period

    expected = [optimize.brentq(gap, 1, 1e4, period) for period in (10, 100)]
    np.testing.assert_allclose(of_model(by_label)["estimate_m3s"], expected, rtol=0.04)


def test_a_kind_that_some_years_lack_had_no_flood_then(by_season):
    floods = by_season["population_maxima"][["year", "population", "discharge_m3s"]]
    sparse = floodfreq.fit(floods[(floods["population"] == "snow") | (floods["discharge_m3s"] > 70)])
    assert set(sparse["population_maxima"]["rule"]) == {MAXIMUM}
    np.testing.assert_allclose(of_model(sparse)["estimate_m3s"][:3], of_model(by_season)["estimate_m3s"][:3], rtol=0.1)


def test_the_history_informs_the_joint_curve(by_season, tmp_path):
    hundred = of_model(by_season).set_index("return_period").loc[100]
    quiet = write_history(tmp_path / "history.csv", f"1661,1960,,,{hundred['estimate_m3s']}")
    with_history = floodfreq.fit(FLOW, populations=SEASONS, history=quiet, return_periods=100)
    assert set(with_history["design_floods"]["source"]) == {"mixed+history"}
    # Three centuries without that flood make it unlikely to be the 100-year one, or less.
    assert of_model(with_history)["upper_m3s"].item() < 1.1 * hundred["estimate_m3s"] < 0.8 * hundred["upper_m3s"]


def test_the_populations_share_the_error_of_the_rating(by_season):
    rated = floodfreq.fit(FLOW, populations=SEASONS, rating_error=0.3)
    exact, found = (np.log(of_model(fit)["upper_m3s"] / of_model(fit)["lower_m3s"]) for fit in (by_season, rated))
    np.testing.assert_allclose(found, np.hypot(exact, 2 * 1.645 * 0.3), rtol=0.06)
    assert set(rated["design_floods"]["source"]) == {"mixed+rating"}


@pytest.mark.parametrize(
    ("options", "problem"),
    [
        ({"populations": "snow=March-May,rain=June-October"}, "none has January, February, November"),
        ({"populations": "snow=March-June,rain=June-February"}, "more than one has June"),
        ({"populations": "March-May"}, "a name and its months"),
        ({"populations": SEASONS, "season": "June"}, "do not go together"),
        ({"model": "mixed"}, "mixed needs the kinds of flood"),
    ],
)
def test_populations_that_cannot_be_joined_are_refused(options, problem):
    with pytest.raises(InputError, match=problem):
        floodfreq.fit(FLOW, **options)


@pytest.mark.parametrize(
    ("labels", "reason"),
    [
        (["a"] * 57 + ["b"] * 3, "only 3 years"),
        (["a", "b"] * 29 + ["", "a"], "2019 have no population"),
        (["a"] * 60, "one population"),
    ],
)
def test_labels_that_give_no_joint_curve_leave_the_pooled_one_and_say_why(labels, reason):
    fitted = floodfreq.fit(floodfreq.maxima(FLOW)["annual_maxima"].assign(population=labels))
    assert set(fitted["design_floods"]["source"]) == {"gev"}
    assert reason in findings_of(fitted, "set_aside")["detail"].item()
    assert fitted["design_floods"]["cautions"].str.contains("the populations could not be joined").all()


@pytest.mark.parametrize("spelling", ["SNÖ MELT", "snömelt.", "sno\u0308-melt", " snö_melt ", "\uff53nö melt"])
def test_the_spellings_of_a_label_are_one_kind(spelling):
    maxima = floodfreq.maxima(FLOW)["annual_maxima"]
    labels = ["snö melt", "rain"] * 29 + [spelling, "rain"]
    fitted = floodfreq.fit(maxima.assign(population=labels))
    assert fitted["population_maxima"]["population"].value_counts().to_dict() == {"snö melt": 30, "rain": 30}
