"""A study's hydrographs and reservoirs are those of the functions, and its faults are found before it runs."""

import warnings

import numpy as np
import openpyxl
import pandas as pd
import pytest

import floodfreq as api
from floodfreq import InputError
from floodfreq.study.planning.planner import make_plan

from support import floodfreq, result_table, storm_flow

STUDY = """\
discharge: river-*.csv
catchments: areas.csv
return_periods: [10, 100]
atsite: {models: [gev]}
climate: {stations: {river-a: 1.25}}
transfer: {stations: {river-a: {site_area: 150, site_name: Mill}}}
hydrographs: {stations: [river-b, Mill], shape_count: 1}
reservoirs:
  "007": {station: river-b, table: lake.csv, start_level: 201}
  Mill pond: {station: Mill, table: lake.csv, named_levels: {crest: 202}}
"""


@pytest.fixture
def folder(tmp_path):
    for seed, name in enumerate("ab"):
        storm_flow(15, seed).to_csv(tmp_path / f"river-{name}.csv")
    (tmp_path / "areas.csv").write_text("station,area_km2\nriver-a,100\nriver-b,100\n")
    (tmp_path / "lake.csv").write_text("level_m,area_km2,outflow_m3s\n200,20,0\n202,21,200\n208,25,2000\n")
    return tmp_path


@pytest.mark.whole_study
def test_the_study_has_the_numbers_of_the_functions_and_reruns_only_for_a_changed_table(folder, open_page):
    (folder / "study.yaml").write_text(STUDY)
    out = folder / "out"
    run = floodfreq("run", folder / "study.yaml", "--out", out)
    assert run.returncode == 0, run.stderr
    at_mill = {"area": 100, "site_area": 150, "climate_factor": 1.25, "return_periods": [10, 100]}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        mill = api.reservoir(folder / "river-a.csv", folder / "lake.csv", **at_mill)["reservoir_levels"]
        other = api.reservoir(folder / "river-b.csv", folder / "lake.csv", start_level=201, return_periods=[10, 100])
        flood = api.hydrograph(folder / "river-a.csv", shape_count=1, **at_mill)["design_hydrographs"]
    levels = api.read_results(out)["reservoir_levels"].set_index("reservoir")
    for name, expected in (("Mill pond", mill), ("007", other["reservoir_levels"])):
        numbers = expected.select_dtypes(float)
        np.testing.assert_allclose(levels.loc[name, list(numbers)], numbers, rtol=1e-7)
    hydrographs = result_table(out, "design_hydrographs").query("station == 'Mill'")
    np.testing.assert_allclose(hydrographs["climate_discharge_m3s"], flood["climate_discharge_m3s"], rtol=1e-6)

    book = openpyxl.load_workbook(out / "design_floods.xlsx")
    name, title, *pasted = next(book["Hydrographs"].iter_cols(min_col=1, values_only=True))
    assert (name, title, pasted[:2]) == (f"Mill 10y {flood['shape'][0]}", "hour", [0, 1])
    assert book["Reservoir levels"]["C2"].value == pytest.approx(levels["level_m"].iloc[0])
    page, problems = open_page(out / "report.html")
    assert page.locator("#station-list option").all_inner_texts() == ["river-a", "river-b", "Mill (ungauged)"]
    page.click("nav >> text=Reservoirs")
    assert ["With allowance" in sheet for sheet in page.locator(".reservoir").all_inner_texts()] == [False, True]
    assert page.locator(".reservoir img").count() == page.pdf(format="A4").count(b"/Type /Page\n") == 2
    assert problems == []

    (folder / "lake.csv").write_text("level_m,area_km2,outflow_m3s\n200,20,0\n202,21,100\n208,25,2000\n")
    jobs = floodfreq("run", folder / "study.yaml", "--out", out, "--dry-run").stdout
    assert "reservoirs" in jobs
    assert "atsite" not in jobs


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("reservoirs: {Lake: {table: lake.csv}}", "several stations. Name the one"),
        ("reservoirs: {Lake: {table: lake.csv, station: river-c}}", "reservoirs.Lake.station' has river-c"),
        ("reservoirs: {Lake: {table: lake.csv, station: river-a, start_level: 3}}", "the table runs from 200.00 m"),
        ("reservoirs: {Lake: {table: areas.csv, station: river-a}}", "no column gives the level"),
        ("reservoirs: {Lake: {table: lake.csv, startlevel: 3}}", "Did you mean 'start_level'"),
        ("reservoirs: {Lake: {station: river-a}}", "reservoirs.Lake.table"),
        ("hydrographs: {stations: river}", "hydrographs.stations' has river"),
        ("hydrographs: {shapes: areas.csv}", "no column holds a flow"),
    ],
)
def test_a_fault_ends_the_study_before_any_job(folder, keys, message):
    for name in "ab":
        pd.read_csv(folder / f"river-{name}.csv")[:800].to_csv(folder / f"river-{name}.csv", index=False)
    (folder / "study.yaml").write_text(f"discharge: river-*.csv\n{keys}\n")
    with pytest.raises(InputError, match=message):
        make_plan(folder / "study.yaml", folder / "out")
