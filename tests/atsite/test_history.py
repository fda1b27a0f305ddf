import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

import floodfreq
from floodfreq.samples.plotting_positions import threshold_exceedances

from support import findings_of, gev_sample, shared, write_history, write_maxima

BOUNDS = ["estimate_m3s", "lower_m3s", "upper_m3s"]
FLOODS = gev_sample(40).round(1)


def reference_files(river, folder, last_year=3000):
    table = pd.read_csv(shared(f"reference/atsite/historical/{river}.csv"))
    gauged = table.query("kind == 'gauged' and first_year <= @last_year")
    maxima = gauged.rename(columns={"first_year": "year", "lower": "peak_m3s"})[["year", "peak_m3s"]]
    maxima.to_csv(folder / "river.csv", index=False)
    rows = [
        f"{row.first_year},{row.last_year},"
        + (f",,{row.upper}" if row.kind == "below_threshold" else f"{row.lower},{row.upper},".replace("inf", ""))
        for row in table.query("kind != 'gauged'").itertuples()
    ]
    return folder / "river.csv", write_history(folder / "history.csv", *rows)


@pytest.mark.parametrize("last_year", [2001, 2005])
@pytest.mark.parametrize("with_history", ["no", "yes"])
def test_the_kamp_has_the_modes_and_limits_of_viglione(last_year, with_history, tmp_path):
    river, history = reference_files("kamp", tmp_path, last_year)
    answers = pd.read_csv(shared("reference/atsite/historical/kamp_answers.csv"))
    expected = answers.query("last_gauged_year == @last_year and history == @with_history and quantile_prior == 'none'")
    options = {"history": history if with_history == "yes" else None, "shape_prior": "flat"}
    levels = floodfreq.fit(river, model="gev,gev_mle", return_periods=[100, 1000], **options)["return_levels"]
    np.testing.assert_allclose(
        levels.query("model == 'gev_mle'")["estimate_m3s"], expected["published_mode"], rtol=0.01
    )
    # The paper's 183 is a misprint for 163.
    limits = expected[["published_5", "published_95"]].replace(183, 163)
    np.testing.assert_allclose(levels.query("model == 'gev'")[BOUNDS[1:]], limits, rtol=0.07)


@pytest.mark.parametrize(("example", "prior"), [(3, "flat"), (4, "flat"), (5, "0,0.3")])
def test_the_hunter_has_the_floods_of_flike(example, prior, tmp_path):
    river, history = reference_files("hunter", tmp_path)
    expected = pd.read_csv(shared("reference/atsite/historical/hunter_answers.csv")).query("flike_example == @example")
    options = {"history": history if example == 4 else None, "return_periods": list(expected["return_period"])}
    levels = floodfreq.fit(river, model="lp3", shape_prior=prior, **options)["return_levels"]
    np.testing.assert_allclose(levels["estimate_m3s"], expected["recomputed_exp_mean_log"], rtol=0.01)
    np.testing.assert_allclose(levels[BOUNDS[1:]], expected[["recomputed_5", "recomputed_95"]], rtol=0.05)


@pytest.fixture
def fit_with(tmp_path):
    def fit(*rows, floods=FLOODS, **options):
        history = write_history(tmp_path / "history.csv", *rows) if rows else None
        options = {"model": "gev_mle", "return_periods": 100} | options
        return floodfreq.fit(write_maxima(tmp_path / "river.csv", floods), history=history, **options)

    return fit


def flood_of(tables):
    return tables["return_levels"]["estimate_m3s"].item()


def best_flood(log_likelihood):
    point = optimize.minimize(lambda p: -log_likelihood(stats.genextreme(*p)), (-0.1, 100, 30), method="Nelder-Mead").x
    return stats.genextreme(*point).isf(0.01)


def test_every_kind_of_row_enters_the_likelihood_as_stedinger_and_cohn_say(fit_with):
    rows = ["1868.0,1868.0,340,340,", "1903,1903,250,320,", "1800,1849,280,,", "1930,1930,,200,", "1800,1950,,,260"]

    def log_likelihood(gev):
        bounded = np.log([gev.cdf(320) - gev.cdf(250), gev.sf(280), gev.cdf(200)]).sum()
        return gev.logpdf([*FLOODS, 340]).sum() + bounded + (151 - 4) * gev.logcdf(260)

    assert flood_of(fit_with(*rows)) == pytest.approx(best_flood(log_likelihood), rel=1e-3)


def test_censored_low_outliers_count_only_as_below_the_threshold(fit_with):
    ordinary = 100 * np.exp(0.3 * stats.norm.ppf((np.arange(2, 42) + 0.5) / 42))
    floods = np.r_[ordinary, 1.0, 2.0]
    flagged, censored = fit_with(floods=floods), fit_with(floods=floods, low_outliers="censor")
    assert "2 low outliers" in findings_of(flagged, "low_outliers")["detail"].item()
    expected = best_flood(lambda gev: gev.logpdf(ordinary).sum() + 2 * gev.logcdf(ordinary.min()))
    assert flood_of(censored) == pytest.approx(expected, rel=1e-3)
    assert flood_of(fit_with(floods=floods, low_outliers=ordinary.min())) == flood_of(censored)
    assert list(censored["plotting_positions"]["kind"][-2:]) == ["low_outlier"] * 2


@pytest.mark.parametrize("model", ["gev", "glo", "lp3", "pe3", "ln3", "averaged", "gumbel", "glo_mle", "ln3_mle"])
def test_a_long_history_brings_every_fit_to_the_floods_that_it_shows(model, fit_with):
    # Ten floods above 250 in a thousand years make that the 100-year flood, whatever the distribution.
    tables = fit_with(*["951,1950,250,,"] * 10, "951,1950,,,250", model=model)
    estimate, lower, upper = tables["return_levels"][BOUNDS].iloc[0]
    assert estimate == pytest.approx(250, rel=0.05)
    assert 215 < lower < 250 < upper < 295


def test_a_period_that_runs_into_the_gauged_years_leaves_them_as_they_are(fit_with):
    assert flood_of(fit_with("1800,1990,,,300")) == flood_of(fit_with("1800,1950,,,300"))


def test_a_flood_without_a_period_is_not_an_ordinary_year(fit_with):
    assumed = fit_with("1868,1868,400,400,")
    assert flood_of(assumed) == flood_of(fit_with("1868,1868,400,400,", "1868,1950,,,400"))
    assert "1868 to 1950" in findings_of(assumed, "history_assumed")["detail"].item()
    # A common flood cannot have been the largest of 83 years.
    assert flood_of(fit_with("1868,1868,100,100,")) == flood_of(fit_with())


@pytest.mark.parametrize("rows", [["1800,1950,,,110"], ["1868,1868,12000,12000,", "1800,1950,,,9000"]])
def test_history_that_the_gauge_contradicts_is_flagged(rows, fit_with):
    assert len(findings_of(fit_with(*rows), "history_conflict")) == 1


@pytest.mark.parametrize("mark", ["NA", "n/a", "Inf", "-", "-9999", "1E+20"])
def test_the_usual_marks_leave_a_bound_open(mark, fit_with):
    period = "1800,1950,,,300"
    assert flood_of(fit_with(f"1868,1868,400,{mark},", period)) == flood_of(fit_with("1868,1868,400,,", period))


def test_lmoments_say_that_they_leave_the_history_out(fit_with):
    tables = fit_with("1800,1950,,,300", model="gev_lmoments")
    assert flood_of(tables) == flood_of(fit_with(model="gev_lmoments"))
    assert len(findings_of(tables, "history_unused")) == 1


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("1903,1903,820,650,", "line 2.*lower bound is above"),
        ("1929,1800,,,700", "line 2.*first year comes after"),
        ("1800,,,,700", "line 2.*first_year and last_year"),
        ("1868,1868,,,", "line 2.*neither a flood nor a threshold"),
        ("1868.5,1868.5,900,900,", "line 2.*no year"),
        ("1868,1868,-5,900,", "line 2.*no river"),
        ("1868,1868,#DIV/0!,900,", "line 2.*empty for no bound"),
        ("1868,1868,900,ditto,", "line 2.*empty for no bound"),
        ("1800,1950,900,,#REF!", "line 2.*empty for no bound"),
        ("1960,1970,900,,", "each of those years has its flood"),
    ],
)
def test_a_faulty_row_is_refused_with_its_cause(row, message, fit_with):
    with pytest.raises(floodfreq.InputError, match=message):
        fit_with(row)


def test_a_history_is_read_in_its_own_unit_and_never_in_a_guessed_one(fit_with, tmp_path):
    expected, cfs = flood_of(fit_with("1800,1950,,,300")), 300 / 0.3048**3
    (tmp_path / "cfs.csv").write_text(f"First year;Last year;Threshold (cfs)\n1800;1950;{cfs:.4f}\n".replace(".", ","))
    (tmp_path / "bare.csv").write_text(f"first_year,last_year,threshold\n1800,1950,{cfs}\n")
    options = {"model": "gev_mle", "return_periods": 100}
    tables = floodfreq.fit(tmp_path / "river.csv", history=tmp_path / "cfs.csv", **options)
    assert flood_of(tables) == pytest.approx(expected)
    with pytest.raises(floodfreq.InputError, match="must name a unit"):
        floodfreq.fit(tmp_path / "river.csv", history=tmp_path / "bare.csv", **options)


def test_plotting_positions_share_out_the_chance_above_a_threshold():
    # Of 100 years, 20 are gauged. Three floods reach the threshold of 50, so its chance is 0.03.
    floods = np.r_[90.0, 70.0, np.full(78, np.nan), 60.0, np.arange(19.0, 0, -1)]
    positions = threshold_exceedances(floods, np.r_[np.full(80, 50.0), np.zeros(20)])
    np.testing.assert_allclose(positions[[0, 1, 80]], 0.03 * (np.arange(1, 4) - 0.44) / 3.12)
    np.testing.assert_allclose(positions[81:], 0.03 + 0.97 * (np.arange(1, 20) - 0.44) / 19.12)
    assert np.isnan(positions[2:80]).all()
