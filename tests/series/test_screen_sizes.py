"""The last net catches wrong units and capped gauges, and lets real rivers through."""

import numpy as np
import pandas as pd
import pytest

from floodfreq.series.screen_sizes import envelope_m3s, screen_unit_changes

from support import findings_of, gev_sample, hourly_flow, maxima_of_text

YEARS = np.arange(1980, 2010)


def table(floods):
    return pd.DataFrame({"year": YEARS, "peak": floods}).to_csv(index=False)


@pytest.mark.parametrize("factor", [35.3, 1000, 1 / 35.3, 1e-3])
@pytest.mark.parametrize("changed", [slice(7, 8), slice(18, None)])
def test_years_in_another_unit_are_flagged(factor, changed):
    for seed in range(20):
        floods = gev_sample(30, seed=seed, scale=25)
        floods[changed] *= factor
        assert [finding.year for finding in screen_unit_changes("a", YEARS, floods)] == YEARS[changed].tolist()


def test_the_wide_spread_of_a_desert_river_is_seldom_flagged():
    rng = np.random.default_rng(0)
    assert sum(any(screen_unit_changes("a", YEARS, rng.lognormal(0, 2, 30))) for _ in range(500)) < 5


def test_the_envelope_lies_near_the_worlds_record_floods():
    # Areas and peaks of the Ouaïème, the Narmada and the Amazon (Herschy 2002).
    for area, peak in ((330, 10_400), (88_000, 69_400), (4_640_000, 370_000)):
        assert 0.5 < envelope_m3s(area, np.zeros(1))[0] / peak < 1.5


@pytest.mark.parametrize(("factor", "is_flagged"), [(1, False), (35.3, True), (1000, True), (1e-3, True)])
def test_floods_that_do_not_suit_the_area_are_flagged(tmp_path, factor, is_flagged):
    tables = maxima_of_text(tmp_path, table(gev_sample(30) * factor), area=300)
    assert findings_of(tables, "implausible_flood").empty != is_flagged


@pytest.mark.parametrize("step", ["h", "D"])
def test_a_capped_flood_is_flagged(tmp_path, step):
    flow = hourly_flow(end="2001-12-31", freq=step)
    assert findings_of(maxima_of_text(tmp_path, flow.to_csv()), "plateau").empty
    flow["2001-05-01":"2001-05-05"] = flow.max() + 1
    assert findings_of(maxima_of_text(tmp_path, flow.to_csv()), "plateau")["year"].tolist() == [2001]


def test_a_ceiling_that_several_years_reach_is_flagged(tmp_path):
    floods = gev_sample(30)
    tables = maxima_of_text(tmp_path, table(floods.clip(max=140)))
    assert findings_of(tables, "plateau")["year"].tolist() == YEARS[floods > 140].tolist()
