import numpy as np
import pandas as pd
import pytest

from support import findings_of, floods_by_year, gev_sample, hourly_flow, maxima_of_text


@pytest.fixture
def flow():
    """Twenty-five years of daily flow with a smooth flood each May."""
    days = pd.date_range("1991-01-01", "2015-12-31", name="date")
    sizes = gev_sample(25, seed=4)[days.year - 1991]
    noise = np.random.default_rng(0).uniform(0, 1, days.size)
    return pd.Series(5 + noise + sizes * np.exp(-(((days.day_of_year - 135) / 8) ** 2)), days, name="discharge_m3s")


def screen(folder, flow, **options):
    return maxima_of_text(folder, flow.to_csv(), **options)


def years_of(tables, kind):
    return findings_of(tables, kind)["year"].tolist()


def test_a_clean_record_has_no_findings(tmp_path, flow):
    assert screen(tmp_path, flow)["screening"].empty


def test_faults_are_flagged_and_no_value_changes(tmp_path, flow):
    flow["1995-09-10"] = 5000.0
    flow["1998-01-01":"1998-01-25"] = 5.5
    flow["2003-02-03"] = -4.0
    tables = screen(tmp_path, flow)
    flagged = {kind: years_of(tables, kind) for kind in ("spike", "outlier", "flat_line", "negative_values")}
    assert flagged == {"spike": [1995], "outlier": [1995], "flat_line": [1998], "negative_values": [2003]}
    assert floods_by_year(tables) == pytest.approx(flow.groupby(flow.index.year).max().to_dict())


def test_a_year_that_lacks_only_its_flood_season_is_flagged(tmp_path, flow):
    flow["2000-04-25":"2000-06-10"] = flow["2005-09-01":"2005-10-25"] = np.nan
    tables = screen(tmp_path, flow)
    assert years_of(tables, "flood_season_missing") == [2000]
    assert years_of(tables, "coverage") == [2000, 2005]
    assert tables["coverage"].set_index("year").loc[2000].tolist() == ["river", 366 - 47, 0, True]


def test_one_flood_in_two_years_is_reported_and_another_year_start_avoids_it(tmp_path, flow):
    flow["1999-12-30":"2000-01-02"] = [300.0, 500.0, 450.0, 200.0]
    tables = screen(tmp_path, flow)
    assert years_of(tables, "flood_straddles_years") == [1999, 2000]
    assert (floods_by_year(tables)[1999], floods_by_year(tables)[2000]) == (500, 450)
    assert years_of(screen(tmp_path, flow, year_start="September"), "flood_straddles_years") == []
    dated = maxima_of_text(tmp_path, "year,date,peak\n1999,1999-12-31,5\n2000,2000-01-01,4\n2001,2001-05-01,3\n")
    assert years_of(dated, "flood_straddles_years") == [2000]


def test_a_change_of_resolution_is_reported(tmp_path, flow):
    tables = screen(tmp_path, pd.concat([flow, hourly_flow("2016", "2017-12-31 23:00")]).rename_axis("time"))
    assert years_of(tables, "resolution_change") == [2016]
    assert list(floods_by_year(tables, 1)) == [2016, 2017]


def test_an_irregular_record_has_one_resolution(tmp_path):
    flow, rng = hourly_flow("1991", "1999-12-31 23:00"), np.random.default_rng(0)
    kept = rng.random(len(flow)) < np.where(flow.index.year % 2, 0.7, 0.2)
    assert years_of(screen(tmp_path, flow[kept]), "resolution_change") == []


@pytest.mark.parametrize(
    ("kind", "change"),
    [
        ("trend", lambda floods: floods + 3 * np.arange(60)),
        ("change_point", lambda floods: floods + 100 * (np.arange(60) >= 25)),
        ("serial_correlation", lambda floods: pd.Series(floods).ewm(span=8).mean()),
        ("short_record", lambda floods: floods[:12]),
    ],
)
def test_series_that_break_the_assumptions_are_flagged(tmp_path, kind, change):
    def findings(floods):
        table = pd.DataFrame({"year": range(1950, 1950 + len(floods)), "peak": floods})
        return findings_of(maxima_of_text(tmp_path, table.to_csv(index=False)), kind)

    assert findings(gev_sample(60, seed=4)).empty
    kinds = findings(change(gev_sample(60, seed=4)))
    assert len(kinds) == 1
    if kind == "change_point":
        assert abs(kinds["year"].item() - 1975) <= 1
