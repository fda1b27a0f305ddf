"""Extension from a neighbour. Suwanee Creek is the example of Bulletin 17C, in reference/design/extension."""

import itertools

import numpy as np
import pandas as pd
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy import stats

import floodfreq
from floodfreq import InputError
from floodfreq.atsite.extension.imputation import completed_records
from floodfreq.atsite.extension.move3 import improved_moments, move3
from floodfreq.atsite.extension.neighbours import best_neighbours
from floodfreq.atsite.extension.relation import NoExtensionError, Relation
from floodfreq.samples.choices import RecordChoices
from floodfreq.samples.flood_years import FloodYears
from floodfreq.samples.joined_years import station_years
from floodfreq.series.history import history_table

from support import findings_of, shared, two_season_flow, write_history


def reference(name):
    return pd.read_csv(shared(f"reference/design/extension/suwanee_{name}.csv"), index_col=0)


def years_of(floods):
    return FloodYears.gauged(floods.index.to_numpy(), floods.to_numpy())


def pair(correlation=0.93, years=70, seed=0):
    """A river's whole record, and its neighbour's."""
    logs = np.random.default_rng(seed).multivariate_normal(
        [4, 6], 0.2 * np.array([[1, correlation], [correlation, 1]]), years
    )
    return (pd.Series(np.exp(column), range(2001 - years, 2001)) for column in logs.T)


def width(result):
    return np.log(result["return_levels"]["upper_m3s"] / result["return_levels"]["lower_m3s"]).item()


@pytest.fixture(scope="module")
def suwanee():
    peaks = reference("etowah_peaks").rename_axis("year")
    return peaks["suwanee_peak_cfs"].dropna().rename("peak_cfs"), peaks["etowah_peak_cfs"].rename("peak_cfs")


def test_suwanee_creeks_statistics(suwanee):
    short, long = map(years_of, suwanee)
    relation = Relation.of(short, long, 0.8)
    added = move3(relation, short)
    mean, variance = improved_moments(relation)
    published = reference("statistics")["published"]
    assert (relation.short.size, relation.further.size, added.years.size) == (20, 93, published["years_added"])
    found = [relation.correlation, mean, added.intercept, added.slope]
    names = ["correlation", "improved_mean_log10_cfs", "intercept_log10_cfs", "slope"]
    np.testing.assert_allclose(found, published[names], atol=5e-5, rtol=0)
    assert variance == pytest.approx(published["improved_variance_log10"], abs=5e-6)


@pytest.mark.parametrize(
    ("which", "column", "flood"), [("recent", "move3_published_cfs", 7067), ("skew", "move3_skew_matched_cfs", 9193)]
)
def test_suwanee_creeks_added_peaks_and_flood(suwanee, which, column, flood):
    options = {"model": "bulletin17c", "low_outliers": "flag", "output_unit": "cfs", "return_periods": 100}
    fitted = floodfreq.fit(suwanee[0], extend_from=suwanee[1], extension_years=which, **options)
    added = fitted["extended_years"].set_index("year")["discharge_ft3s"]
    assert added.map("{:.3g}".format).to_dict() == reference("extended")[column].dropna().map("{:.3g}".format).to_dict()
    assert fitted["return_levels"]["estimate_ft3s"].item() == pytest.approx(flood, rel=2e-4)
    assert len(fitted["annual_maxima"]) == 20
    assert (fitted["bulletin17c_years"]["kind"] == "extended").sum() == 13
    assert set(fitted["design_floods"]["source"]) == {"bulletin17c+extension"}


@given(st.integers(0, 1000), st.integers(10, 25), st.sampled_from(["recent", "skew"]))
def test_move3_gives_the_record_exactly_the_improved_moments(seed, size, which):
    own, other = pair(years=40, seed=seed)
    try:
        relation = Relation.of(years_of(own[-size:]), years_of(other), 0.8)
        assume(which == "recent" or size > 22)
        added = move3(relation, years_of(own[-size:]), which)
    except NoExtensionError:
        assume(False)
    logs = np.log10([*own[-size:], *added.floods_m3s])
    np.testing.assert_allclose([logs.mean(), logs.var(ddof=1)], improved_moments(relation))


def test_with_few_further_years_the_skew_is_matched_among_all_choices():
    own, other = pair(0.85, years=30, seed=3)
    short = years_of(own[-20:])
    relation = Relation.of(short, years_of(other), 0.5)
    added = move3(relation, short, "skew")
    mean, variance = improved_moments(relation)

    def skew_with(rows):
        size = 20 + len(rows)
        centre = (size * mean - relation.short.sum()) / len(rows)
        squares = (size - 1) * variance - np.sum((relation.short - mean) ** 2) - len(rows) * (centre - mean) ** 2
        made = centre + stats.zscore(relation.further[list(rows)]) * np.sqrt(squares / len(rows))
        return stats.skew([*relation.short, *made], bias=False)

    choices = itertools.combinations(range(10), added.years.size)
    best = min(choices, key=lambda rows: abs(skew_with(rows) - skew_with(range(10))))
    assert list(added.years) == list(relation.further_years[list(best)])


def test_a_perfect_neighbour_gives_the_whole_record_and_a_poorer_one_counts_for_less():
    own, other = pair()
    whole, alone = (floodfreq.fit(floods, return_periods=10) for floods in (own, own[-14:]))
    perfect, poorer = (floodfreq.fit(own[-14:], extend_from=each, return_periods=10) for each in (3 * own, other))
    floods = ["estimate_m3s", "lower_m3s", "upper_m3s"]
    np.testing.assert_allclose(perfect["return_levels"][floods], whole["return_levels"][floods], rtol=0.01)
    assert 1.1 * width(whole) < width(poorer) < width(alone)
    assert len(poorer["annual_maxima"]) == 14
    assert poorer["plotting_positions"].empty


def test_the_large_floods_stay_in_doubt_however_well_the_line_is_known():
    own, other = pair(0.97, years=1000)
    short = years_of(own[-500:])
    records = completed_records([short] * 50, Relation.of(short, years_of(other), 0.8), 1)
    small, median, large = np.quantile(np.sqrt([record.stated[:500] for record in records]), [0.1, 0.5, 0.9], axis=1)
    assert np.log(median - small).std() < 0.06
    assert np.log(large - median).std() == pytest.approx(0.15, abs=0.02)


def test_missing_floods_keep_to_the_history_and_to_the_censoring():
    own, other = pair()
    rows = pd.DataFrame({"first_year": [1931, 1940], "last_year": [1960, 1940], "threshold_m3s": [70, np.nan]})
    history = history_table([rows.assign(station="a", lower_m3s=[np.nan, 150], upper_m3s=[np.nan, 150])])
    maxima = pd.DataFrame({"year": own.index, "duration_h": 0.0, "discharge_m3s": own})[-14:]
    years = station_years("a", maxima, history)[0][0.0]
    relation = Relation.of(years, years_of(other), 0.8)
    for record in completed_records([years.censored_below(35)] * 20, relation, 1):
        floods = pd.Series(record.upper, record.years)
        assert list(record.years) == list(own.index)
        assert floods[1940] == 150
        assert floods.drop(1940).loc[:1960].max() <= 70 + 1e-9
        assert record.lower[record.is_exact].min() >= 35


@pytest.mark.long_simulation
def test_an_extension_goes_with_history_low_outliers_and_a_rating(tmp_path):
    own, other = pair()
    history = write_history(tmp_path / "history.csv", "1850,1940,,,200", "1890,1890,260,260,")
    options = {"extend_from": other, "history": history, "low_outliers": 30, "return_periods": 10}
    exact, rated = floodfreq.fit(own[-14:], **options), floodfreq.fit(own[-14:], rating_error=0.2, **options)
    assert set(rated["design_floods"]["source"]) == {"gev+history+rating+extension"}
    assert width(rated) == pytest.approx(np.hypot(width(exact), 2 * 1.645 * 0.2), rel=0.1)
    added = floodfreq.fit(own[-14:], model="bulletin17c", extension_years="skew", **options)["extended_years"]
    assert added["year"].min() > 1940


def test_a_neighbour_that_cannot_serve_is_refused_with_the_reason():
    own, other = pair()
    unrelated = next(pair(seed=5))
    for neighbour, problem in (
        (other.loc[:1995], "the two share 9 years, and a relation needs 10"),
        (unrelated, r"correlation of their log floods is .* and it must be 0\.8 or more"),
        (other[-14:], "no year that this record lacks"),
        (other.to_numpy(), "without their years"),
        (other.mask(other < 300, 0), "dry in over a tenth"),
        (pd.DataFrame({"river a (m3/s)": other, "river b (m3/s)": unrelated}).rename_axis("year"), "one station"),
    ):
        with pytest.raises(InputError, match=problem):
            floodfreq.fit(own[-14:], extend_from=neighbour)


def test_move3_without_a_solution_says_so():
    own, other = pair(years=15)
    fitted = floodfreq.fit(own[1:], extend_from=other, model="gev,bulletin17c")
    assert "too few for MOVE.3" in findings_of(fitted, "not_extended")["detail"].item()


def test_the_best_neighbours_are_near_and_follow_the_record_beyond_chance():
    own, other = pair(0.85, seed=2)
    rng = np.random.default_rng(0)
    records = {"short": own[-12:], "true": other} | {
        f"far{number}": other * 0 + rng.lognormal(3, 1, 70) for number in range(400)
    }
    maxima = pd.concat(records, names=["station", "year"]).rename("discharge_m3s").reset_index()
    positions = {name: np.array([0 if name in ("short", "true") else 50.0, 0, 0]) for name in records}
    near = best_neighbours(maxima, positions, RecordChoices())
    assert near[["station", "neighbour", "shared_years", "further_years", "is_usable"]].iloc[0].tolist() == [
        "short",
        "true",
        12,
        58,
        True,
    ]
    assert near["correlation"][0] == pytest.approx(np.corrcoef(np.log([own[-12:], other[-12:]]))[0, 1])
    by_chance = best_neighbours(maxima[maxima["station"] != "true"], {}, RecordChoices())
    assert by_chance["correlation"][0] > 0.7
    assert not by_chance["is_usable"].any()


@pytest.mark.parametrize("model", ["fuller", "peak_from_daily"])
def test_peaks_from_daily_floods_follow_the_extended_and_rated_daily_curve(model):
    long = two_season_flow()
    short = (long * np.random.default_rng(0).lognormal(0, 0.05, long.size) / 3)["1987":]
    options = {"model": ["gev", model], "area": 100, "return_periods": [2, 100]}

    def ratios(fitted):
        return fitted.curve(model=model, duration=0).level([2, 100]) / fitted.curve(model="gev").level([2, 100])

    treated = floodfreq.fit(short, extend_from=long, rating_error=0.3, rating_above=30, **options)
    alone = floodfreq.fit(short, **options)
    assert abs(treated.curve().level([100]) / alone.curve().level([100]) - 1) > 0.01
    np.testing.assert_allclose(ratios(treated), ratios(alone), rtol=1e-6)
    assert set(treated["interval_sources"]["model"]) == {"gev", model}
