"""The simulation from files: a synthetic catchment with known truth, and bad input."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml

from floodfreq.errors import InputError
from floodfreq.io.inputs.weather import read_weather
from floodfreq.io.options import ReadOptions
from floodfreq.options.analysis import Analysis
from floodfreq.options.structure_keys import ReservoirKeys
from floodfreq.pipeline.calling import call_step
from floodfreq.pipeline.steps.simulate import read_catchment, simulate_catchment
from floodfreq.series import resampling
from floodfreq.simulation.settings import SimulationSettings
from floodfreq.study.datasets import demo_basin
from floodfreq.study.planning.planner import make_plan

from support import copy_of_source, floodfreq, result_table

QUICK = {"years": 10_000, "resamples": 20}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("basin")
    demo_basin.write_basin(folder, np.random.default_rng(3))
    return folder


@pytest.fixture(scope="module")
def weather(folder):
    return pd.read_csv(folder / "weather.csv", index_col="time", parse_dates=True)


def simulate(folder, settings=None, **paths):
    files = {"precipitation": [folder / "weather.csv"], "temperature": [folder / "weather.csv"], "snow": []}
    files |= {"soil_deficit": [], "discharge": [folder / "basin.csv"]} | paths
    catchment, findings = read_catchment("x", demo_basin.AREA_KM2, files, Analysis())
    return simulate_catchment("x", catchment, SimulationSettings(**QUICK | (settings or {})), findings)


@pytest.mark.long_simulation
def test_known_parameters_and_floods_are_recovered(folder):
    tables = simulate(folder)
    fitted = tables["reservoir_parameters"].iloc[0]
    assert fitted["k1"] == pytest.approx(demo_basin.K1, rel=0.15)
    assert fitted["kge"] > 0.9
    assert tables["method_comparison"].query("model == 'stochastic_pqrut' and return_period <= 20")["inside"].all()
    assert "built-in snow and soil model" in " ".join(tables["screening"]["detail"])
    changes = tables["sensitivity"].query("return_period == 10").set_index("setup")["change_pct"]
    assert changes["uniform_rain"] < 0 < changes["saturated"]
    curves = tables["simulated_curves"].set_index(["season", "duration_h", "return_period"])
    year = curves.loc["year"]
    assert (curves["estimate_m3s"].groupby(["duration_h", "return_period"]).max() == year["estimate_m3s"]).all()
    assert ((year["lower_m3s"] < year["estimate_m3s"]) & (year["estimate_m3s"] < year["upper_m3s"])).all()


@pytest.mark.long_simulation
def test_the_simulated_hydrographs_follow_the_return_periods_and_the_allowance_and_can_be_routed(folder):
    periods = (5.0, 50.0)
    tables = simulate(
        folder, {"return_periods": periods, "durations": (1.0, 6.0, 12.0, 24.0), "parameters": (0.09, 0.02, 15.0)}
    )
    curves = tables["curves"].query("model == 'stochastic_pqrut'").assign(model="recommended")
    given = {"curves": [curves], "simulated_hydrographs": [tables["simulated_hydrographs"]]}
    options = Analysis(return_periods=periods, climate={"factor": 1.3})

    def step(name, **settings):
        function = f"floodfreq.pipeline.steps.{name}:{name}"
        return call_step(function, settings | {"options": options}, lambda wanted: given.get(wanted, []))

    floods = step("hydrographs", keys=None, files={})["design_hydrographs"]
    peaks = floods.groupby(["return_period", "shape"])["climate_discharge_m3s"].max().unstack()
    levels = tables["simulated_curves"].query("season == 'year' and duration_h == 1")["estimate_m3s"]
    np.testing.assert_allclose(peaks / levels.to_numpy()[:, None], 1.3, rtol=0.04)

    (folder / "lake.csv").write_text("level_m,area_km2,outflow_m3s\n0,1,0\n9,1,900\n")
    dam = {"name": "lake", "files": {"table": [folder / "lake.csv"]}, "keys": ReservoirKeys(table="").model_dump()}
    routed = step("reservoirs", dams=[dam])
    assert routed["reservoirs"]["shape_source"].item() == "simulation"
    np.testing.assert_allclose(*routed["reservoir_levels"][["simulated_m3s", "outflow_m3s"]].to_numpy().T, rtol=0.12)


@pytest.mark.long_simulation
def test_the_checks_find_what_the_data_identify_and_blame_a_wrong_reservoir(folder):
    tables = simulate(folder, {"parameters": (0.02, 0.01, 15.0)})
    assert tables["storm_checks"].query("duration_h >= 6")["inside"].all()
    assert "The likely cause: from observed rain, the reservoir gives 0." in " ".join(tables["screening"]["detail"])
    identified = simulate(folder, {"as_published": True})["reservoir_identification"].set_index("parameter")
    assert list(identified.index) == ["k1", "k2", "threshold_mm"]
    assert identified["identified"]["k1"]


@pytest.mark.parametrize("keys", [{}, {"discharge": "both.csv"}, {"discharge": "*.csv"}])
def test_one_file_may_hold_rain_and_discharge_and_no_temperature(folder, weather, tmp_path, keys):
    flow = pd.read_csv(folder / "basin.csv", index_col="time", parse_dates=True)
    weather[["precipitation_mm"]].join(flow)[:"1997"].to_csv(tmp_path / "both.csv")
    catchments = {"river": {"area_km2": 120, "precipitation": "both.csv"}}
    (tmp_path / "s.yaml").write_text(yaml.safe_dump(keys | {"simulation": {"catchments": catchments}}))
    (site,) = make_plan(tmp_path / "s.yaml", tmp_path / "out").stage_sites["simulation"]
    files = {key: [Path(file.path) for file in files] for key, files in site.files.items()}
    catchment, _ = read_catchment("river", 120, files, Analysis())
    assert catchment.hourly["flow"].mean() == pytest.approx(flow[:"1997"].mean().item(), rel=1e-3)
    assert catchment.hourly["temperature"].min() > 1


@pytest.mark.whole_study
def test_an_ungauged_catchment_alone_is_a_study(folder, tmp_path, open_page):
    catchment = {
        "area_km2": 120,
        "precipitation": str(folder / "weather.csv"),
        "temperature": str(folder / "weather.csv"),
    }
    study = tmp_path / "s.yaml"
    study.write_text(yaml.safe_dump({"simulation": QUICK | {"catchments": {"my dam/1": catchment}}}))
    with pytest.raises(InputError, match="no discharge record of my dam/1"):
        make_plan(study, tmp_path / "out")
    catchment["regional"] = {"relief_ratio": 20, "lake_pct": 0.3, "runoff_lskm2": 30}
    study.write_text(yaml.safe_dump({"simulation": QUICK | {"catchments": {"my dam/1": catchment}}}))
    result = floodfreq("run", study, "--out", tmp_path / "out")
    assert result.returncode == 0, result.stderr
    # By hand: K1 = 0.0135 + 0.0536 + 0.02005, K2 = 0.009 + 0.0183 − 0.0042, T = −9 + 19.02 + 8.4.
    fitted = result_table(tmp_path / "out", "reservoir_parameters").iloc[0]
    assert list(fitted[["k1", "k2", "threshold_mm"]]) == pytest.approx([0.08715, 0.0231, 18.42], rel=1e-3)
    assert set(result_table(tmp_path / "out", "return_levels")["model"]) == {"stochastic_pqrut", "design_event"}
    page, problems = open_page(tmp_path / "out" / "report.html")
    assert "built-in snow and soil model" in page.inner_text("#findings")
    assert "secondary source" in page.inner_text("#simulation")
    assert problems == []


@pytest.mark.parametrize(
    ("variable", "change", "message"),
    [
        ("temperature", lambda w: w[["temperature_c"]] + 273.15, "must be in kelvin"),
        ("temperature", lambda w: w[["temperature_c"]].set_axis(["temp (°F)"], axis=1), "is in °F"),
        ("temperature", lambda w: w[["temperature_c"]].shift(9500, freq="D"), "overlap on 0 days.*temperature 2022"),
        ("precipitation", lambda w: w[["precipitation_mm"]].set_axis(["p"], axis=1) / 1000, "Give it in mm"),
        ("precipitation", lambda w: w[["precipitation_mm"]] - 1, "line 2: -1 mm is no possible precipitation"),
        ("precipitation", lambda w: w[["temperature_c"]], "column of precipitation is not clear"),
        ("precipitation", lambda w: w.loc[:"1999", ["precipitation_mm"]], "the season DJF has only 1?[0-9] storms"),
        (
            "discharge",
            lambda w: w[["temperature_c"]].abs().resample("D").mean().set_axis(["q"], axis=1),
            "only 0 floods",
        ),
    ],
)
def test_bad_series_get_a_message_that_names_the_cause(folder, weather, tmp_path, variable, change, message):
    change(weather).to_parquet(tmp_path / "bad.parquet") if "line" not in message else change(weather[:99]).to_csv(
        tmp_path / "bad.csv"
    )
    with pytest.raises(InputError, match=message):
        simulate(folder, **{variable: list(tmp_path.iterdir())})


@pytest.mark.parametrize(("step", "header", "factor"), [("3h", "rain", 1), ("h", "P (mm/day)", 24), ("D", "nedbør", 1)])
def test_precipitation_keeps_its_total_at_any_step_and_in_any_layout(weather, tmp_path, step, header, factor):
    rain = weather.loc["2000", "precipitation_mm"]
    (factor * rain.resample(step).sum()).rename(header).to_csv(
        tmp_path / "p.csv", sep=";", decimal=",", date_format="%d.%m.%Y %H:%M"
    )
    series, _ = read_weather(tmp_path / "p.csv", "precipitation", "x", ReadOptions())
    assert sum(part.sum() for part in resampling.hourly_and_daily([series], True)) == pytest.approx(rain.sum())


@pytest.mark.parametrize("start", [-18, 0, 9])
def test_the_hour_at_which_the_gauge_is_read_is_found(weather, start):
    rain = weather.loc["2000":"2002", "precipitation_mm"]
    assert resampling.day_start(rain, rain.shift(-start, freq="h").resample("D").sum()) == start


@pytest.mark.whole_study
def test_a_study_goes_on_when_the_analyses_of_a_site_fail(folder, tmp_path, open_page):
    environment = copy_of_source(tmp_path / "checkout")
    for step, function in (("simulate", "simulate_catchment"), ("bivariate", "analyse_station")):
        with (tmp_path / f"checkout/src/floodfreq/pipeline/steps/{step}.py").open("a", encoding="utf-8") as source:
            source.write(f"\n{function} = lambda *arguments: 1 / 0\n")
    weather = str(folder / "weather.csv")
    catchments = {"basin": {"area_km2": 120, "precipitation": weather, "temperature": weather}}
    study = {"discharge": str(folder / "basin.csv"), "durations": [24], "simulation": {"catchments": catchments}}
    # A QDF model cannot be fitted to one duration either.
    study |= {"bivariate": {"stations": ["basin"], "season": "April-July"}, "qdf": {"models": ["javelle"]}}
    (tmp_path / "s.yaml").write_text(yaml.safe_dump(study))
    result = floodfreq("run", tmp_path / "s.yaml", "--out", tmp_path / "out", env=environment)
    assert result.returncode == 0, result.stderr
    failures = result_table(tmp_path / "out", "screening").query("finding == 'set_aside'")
    assert list(failures["station"]) == ["basin", "basin"]
    assert failures["detail"].str.contains("ZeroDivisionError").all()
    assert set(result_table(tmp_path / "out", "design_floods")["source"]) == {"gev"}
    page, problems = open_page(tmp_path / "out" / "report.html")
    assert "ZeroDivisionError" in page.content()
    assert problems == []
