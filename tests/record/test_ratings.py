"""Errors of the rating curve. The reference figures are in reference/design/rating."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import floodfreq
from floodfreq import FloodfreqWarning, InputError
from floodfreq.samples.ratings import Ratings

from support import findings_of, gev_sample, shared, two_season_flow, write_history

FLOODS = pd.Series(gev_sample(60), range(1941, 2001)).rename_axis("year")
BOUNDS = ["lower_m3s", "upper_m3s"]


def reference(name):
    return pd.read_csv(shared(f"reference/design/rating/{name}.csv"))


def ratings_of(*rows):
    return pd.DataFrame(rows, columns=["first_year", "last_year", "error", "above_m3s"][: len(rows[0])])


def widths(result):
    return np.log(result["return_levels"]["upper_m3s"] / result["return_levels"]["lower_m3s"]).to_numpy()


@given(st.floats(0, 300), st.floats(-1, 1), st.floats(-1, 1))
def test_factors_that_hold_together_multiply_and_leave_no_jump(flood, whole, high):
    rows = ratings_of((1950, 1960, 0.1, np.nan), (1955, 1970, 0.3, 100.0)).assign(rating=["whole", "high"])
    years = np.array([1940, 1950, 1958, 1965])
    found = Ratings.of(rows, years).recorded(years, np.full(4, flood)).true_floods(np.array([[whole, high]]))[0]
    raised = min(flood, 100) + np.exp(high) * max(flood - 100, 0)
    np.testing.assert_allclose(found, [flood, np.exp(whole) * flood, np.exp(whole) * raised, raised], atol=1e-9)


def test_nyons():
    maxima = reference("nyons_maxima")
    is_exact = maxima["lower_m3s"] == maxima["upper_m3s"]
    by_year = maxima.assign(first_year=maxima["year"], last_year=maxima["year"]).drop(columns="year")
    # The sd of a triangular distribution is its half-width over the root of 6.
    errors = by_year["rating"].map({0: 0, 1: 0.3, 2: 0.2, 3: 0.1}) / np.sqrt(6)
    periods = [2, 10, 100, 1000]
    fitted = floodfreq.fit(
        maxima[is_exact].set_index("year")["lower_m3s"].rename("peak_m3s"),
        history=by_year[~is_exact].drop(columns="rating"),
        ratings=by_year[["first_year", "last_year", "rating"]].assign(error=errors),
        shape_prior="0.13,0.25",
        return_periods=periods,
    )
    expected = reference("nyons_posterior").query("source == 'recomputed'").set_index("quantity")
    floods = expected.loc[[f"q{period}_m3s" for period in periods]]
    np.testing.assert_allclose(fitted.curve().draws(periods).median(), floods["median"], rtol=0.02)
    np.testing.assert_allclose(fitted["return_levels"][BOUNDS], floods[["lower_5", "upper_95"]], rtol=0.05)
    factors = expected.loc[["factor1", "factor2", "factor3"], ["median", "lower_5", "upper_95"]]
    np.testing.assert_allclose(fitted["rating_factors"][["factor", "lower", "upper"]], factors, atol=0.02)
    shape = fitted["gev_parameters"].set_index("parameter").loc["xi", ["mean", "upper", "lower"]].astype(float)
    np.testing.assert_allclose(
        -shape, expected.loc["shape_k", ["median", "lower_5", "upper_95"]].astype(float), atol=0.02
    )


@pytest.mark.long_simulation
@pytest.mark.parametrize("years", [50, 205])
def test_beaucaire(years):
    path = shared("reference/design/rating/beaucaire_maxima.csv")
    expected = reference("beaucaire_quantiles").query("last_years == @years")
    fitted = floodfreq.fit(
        path,
        column="best_m3s",
        record_draws=path,
        years=f"{2021 - years}-",
        shape_prior="flat",
        interval=0.95,
        return_periods=expected["return_period_years"],
    )
    np.testing.assert_allclose(
        fitted["return_levels"][BOUNDS], expected[["total_lower_m3s", "total_upper_m3s"]], rtol=0.02
    )
    of_rating = fitted["interval_sources"].query("source == 'rating'")[BOUNDS]
    np.testing.assert_allclose(of_rating, expected[["flow_only_lower_m3s", "flow_only_upper_m3s"]], rtol=0.025)


@pytest.mark.parametrize("model", ["gev", "lp3"])
@pytest.mark.parametrize("options", [{}, {"rating_above": 1e-6}], ids=["closed form", "sampled"])
def test_an_error_that_all_floods_share_does_not_average_out(model, options):
    exact = floodfreq.fit(FLOODS, model=model, return_periods=[2, 100])
    rated = floodfreq.fit(FLOODS, model=model, return_periods=[2, 100], rating_error=0.2, **options)
    of_rating = 2 * stats.norm.ppf(0.95) * 0.2
    np.testing.assert_allclose(widths(rated), np.hypot(widths(exact), of_rating), rtol=0.05)
    assert rated["rating_factors"]["factor"].item() == pytest.approx(1, abs=0.015)
    shares = rated["interval_sources"].query("source == 'rating'")["share"]
    np.testing.assert_allclose(shares, of_rating**2 / (of_rating**2 + widths(exact) ** 2), atol=0.04)
    assert set(rated["design_floods"]["source"]) == {f"{model}+rating"}


def test_an_error_above_the_gaugings_widens_the_rare_floods_alone():
    exact = floodfreq.fit(FLOODS, return_periods=[2, 100])
    rated = floodfreq.fit(FLOODS, return_periods=[2, 100], rating_error=0.5, rating_above=FLOODS.quantile(0.75))
    assert widths(rated)[0] == pytest.approx(widths(exact)[0], rel=0.1)
    assert widths(rated)[1] > 1.2 * widths(exact)[1]


def test_the_exact_years_reveal_the_factor_of_the_others():
    # The two periods have the very same floods.
    recorded = pd.Series(np.r_[FLOODS[:30] / 2, FLOODS[:30]], FLOODS.index)
    factor = floodfreq.fit(recorded, ratings=ratings_of((np.nan, 1970, 1.0)))["rating_factors"].iloc[0]
    assert 1.5 < factor["lower"] < 2 < factor["upper"] < 2.6


@pytest.mark.long_simulation
def test_many_ratings_are_sampled_as_well_as_few():
    rows = [(year, year + 1, 0.3) for year in FLOODS.index[::2]]
    factors = np.exp(np.random.default_rng(0).normal(0, 0.3, 30))
    fitted = floodfreq.fit(FLOODS / factors.repeat(2), ratings=ratings_of(*rows))
    assert findings_of(fitted, "not_converged").empty
    found = fitted["rating_factors"]
    assert np.sum((found["lower"] < factors) & (factors < found["upper"])) >= 24
    assert np.corrcoef(np.log(found["factor"]), np.log(factors))[0, 1] > 0.6


def test_an_error_on_the_history_loosens_what_it_says(tmp_path):
    history = write_history(tmp_path / "history.csv", "1541,1940,,,300", "1700,1700,420,420,", "1850,1850,330,360,")
    options = {"history": history, "return_periods": 1000}
    exact, rated = (
        floodfreq.fit(FLOODS, **options),
        floodfreq.fit(FLOODS, ratings=ratings_of((1541, 1940, 0.4)), **options),
    )
    assert widths(rated) > 1.25 * widths(exact)
    assert set(rated["design_floods"]["source"]) == {"gev+history+rating"}


def test_draws_of_a_daily_record_give_what_the_same_factor_gives():
    flow = two_season_flow(25)
    factors = np.exp(0.3 * stats.norm.ppf((np.arange(20) + 0.5) / 20))
    draws = pd.DataFrame({f"draw{number}_m3s": flow * factor for number, factor in enumerate(factors)})
    options = {"season": "March-May", "return_periods": [5, 20], "model": "lp3"}
    drawn = floodfreq.fit(flow, record_draws=draws.assign(best_m3s=flow), **options)
    assert "20 draws" in findings_of(drawn, "rating_error")["detail"].item()
    np.testing.assert_allclose(widths(drawn), widths(floodfreq.fit(flow, rating_error=0.3, **options)), rtol=0.08)


def test_other_models_take_the_rating_as_exact_and_say_so():
    with pytest.warns(FloodfreqWarning, match="rating_error has no effect: none of these models"):
        fitted = floodfreq.fit(FLOODS, model="bulletin17c", rating_error=0.2)
    assert set(fitted["design_floods"]["source"]) == {"bulletin17c"}


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("first_year,last_year,error\n1950,1960,20", "line 2.*between 0 and 1"),
        ("first_year,last_year,error\n1950,1960,", "line 2.*between 0 and 1"),
        ("first_year,last_year,error\n1950,1960,#DIV/0!", "line 2.*Write about 20%"),
        ("first_year,last_year,error\n1960,1950,0.2", "line 2.*Swap them"),
        ("first_year,last_year,error\n1950,1960,0.2\n1960,1970,0.1", "line 3.*overlaps"),
        ("first_year,last_year,error,rating\n1950,1960,0.2,A\n1970,1980,0.1,A", "line 3.*another error"),
        ("first_year,last_year,error,above\n1950,1960,0.2,100", "must name a unit"),
        ("first_year,last_year,error,over_m3s\n1950,1960,0.2,100", "above_m3s"),
        ("first_year,last_year,error\n1950,present,0.2", "line 2.*leave the cell empty"),
        ("first_year,error\n1950,0.2", "has the columns first_year, last_year and error"),
        ("station,first_year,last_year,error\nother,1950,1960,0.2", "other has no gauged floods"),
    ],
)
def test_a_bad_table_of_ratings_is_refused_with_its_line(tmp_path, text, problem):
    (tmp_path / "ratings.csv").write_text(text)
    with pytest.raises(InputError, match=problem):
        floodfreq.fit(FLOODS, ratings=tmp_path / "ratings.csv")


def test_the_years_of_a_wide_table_may_stand_at_either_end(tmp_path):
    draws = pd.DataFrame({f"draw{number}_m3s": FLOODS * (0.9 + number / 70) for number in range(15)})
    draws.to_csv(first := tmp_path / "first.csv", index_label="year")
    draws.assign(year=draws.index).to_csv(last := tmp_path / "last.csv", index=False)
    pd.testing.assert_frame_equal(
        *(floodfreq.fit(FLOODS, record_draws=path)["design_floods"] for path in (first, last))
    )


def test_draws_that_are_not_the_records_are_refused():
    def draws(factor, count=12):
        return pd.DataFrame({f"draw{number}_m3s": factor * FLOODS * (0.9 + number / 50) for number in range(count)})

    for options, problem in (
        ({"record_draws": draws(35.3)}, "outside the range of their draws"),
        ({"record_draws": draws(1, 3)}, "3 columns of draws"),
        ({"record_draws": draws(1), "rating_error": 0.1}, "give only one of them"),
    ):
        with pytest.raises(InputError, match=problem):
            floodfreq.fit(FLOODS, **options)


def test_peaks_over_a_threshold_carry_one_factor_and_say_when_they_cannot():
    flow, options = two_season_flow(), {"model": "pot", "return_periods": [10, 100]}
    exact, rated = floodfreq.fit(flow, **options), floodfreq.fit(flow, rating_error=0.3, **options)
    with_factors = exact.curve().draws([10, 100]).to_numpy().repeat(200, axis=0)
    with_factors *= np.random.default_rng(0).lognormal(0, 0.3, (len(with_factors), 1))
    np.testing.assert_allclose(
        rated["design_floods"][BOUNDS].T, np.quantile(with_factors, [0.05, 0.95], axis=0), rtol=0.06
    )
    assert set(rated["design_floods"]["source"]) == {"pot+rating"}
    above = floodfreq.fit(flow, rating_error=0.3, rating_above=100, **options)
    assert set(above["design_floods"]["source"]) == {"pot"}
    assert "taken as exact in pot" in findings_of(above, "ratings_unused")["detail"].item()
