"""Helpers of the tests."""

import contextlib
import io
import os
import shutil
import subprocess
import sys
from pathlib import Path
from unittest import mock

import numpy as np
import pandas as pd
import pytest
from scipy import stats

ROOT = Path(__file__).parents[1]
RELEASES = sorted((ROOT / "tests" / "releases").iterdir())
# Ends a run before its figures and report, for a test that reads neither.
UNTIL_TABLES = ("--", "--until", "tables")


def unavailable(reason):
    if os.environ.get("FLOODFREQ_NO_SKIPS"):
        pytest.fail(reason)
    pytest.skip(reason)


def shared(relative):
    """A file of the reference material, which is kept beside the repository and not in it."""
    path = ROOT.parent / "shared" / relative
    if not path.exists():
        unavailable(f"../shared/{relative} is absent")
    return path


def floodfreq(*arguments, cwd=None, env=None):
    command = [sys.executable, "-m", "floodfreq", *map(str, arguments)]
    return subprocess.run(command, cwd=cwd, env=os.environ | (env or {}), capture_output=True, text=True, timeout=900)


def command(*arguments):
    """As `floodfreq`, but in this process, which saves the second or two that a new one takes to start."""
    from floodfreq.cli.main import main

    streams = [io.TextIOWrapper(io.BytesIO(), encoding="utf-8", write_through=True) for _ in range(2)]
    with (
        mock.patch("sys.argv", ["floodfreq", *map(str, arguments)]),
        mock.patch("floodfreq.cli.main.collect_rarely"),
        contextlib.redirect_stdout(streams[0]),
        contextlib.redirect_stderr(streams[1]),
        pytest.raises(SystemExit) as ending,
    ):
        main()
    printed, notes = (stream.buffer.getvalue().decode() for stream in streams)
    status = ending.value.code
    if isinstance(status, str):
        return subprocess.CompletedProcess(arguments, 1, printed, f"{notes}{status}\n")
    return subprocess.CompletedProcess(arguments, status, printed, notes)


def result_table(results, name):
    return pd.read_csv(results / "tables" / f"{name}.csv", dtype={"station": str})


def gev_sample(size, shape=0.1, seed=0, location=100.0, scale=30.0):
    """Drawn by SciPy, whose shape has the opposite sign."""
    return stats.genextreme.rvs(-shape, location, scale, size=size, random_state=seed)


def hourly_flow(start="2001-01-01", end="2003-12-31 23:00", seed=0, freq="h"):
    times = pd.date_range(start, end, freq=freq)
    noise = pd.Series(np.random.default_rng(seed).normal(size=times.size), times).ewm(span=30).mean()
    return (10 * np.exp(3 * noise)).round(3).rename("discharge_m3s").rename_axis("time")


def storm_flow(years, seed=0):
    """Daily flows from 2001 on, with a storm about every tenth day, each of which recedes over a few days."""
    rng = np.random.default_rng(seed)
    days = pd.date_range("2001-01-01", f"{2000 + years}-12-31")
    storms = pd.Series(rng.exponential(70, days.size) * (rng.random(days.size) < 0.1), days)
    return (
        (2 + storms.ewm(alpha=0.7).mean().ewm(alpha=0.45).mean()).round(3).rename("discharge_m3s").rename_axis("time")
    )


def two_season_flow(years=40, seed=0, first_year=1961):
    """Daily flows with one flood of snowmelt each April, and one of rain, with a far heavier tail, each August."""
    rng = np.random.default_rng(seed)
    days = pd.date_range(f"{first_year}-01-01", f"{first_year + years - 1}-12-31")
    flow = pd.Series(rng.uniform(2, 6, days.size).round(3), days, name="discharge_m3s").rename_axis("time")
    for month, median, log_sd in ((4, 100, 0.15), (8, 60, 0.8)):
        flow[(days.month == month) & (days.day == 15)] = (median * rng.lognormal(0, log_sd, years)).round(2)
    return flow


def write_region(folder, stations=14, seed=0, extra=""):
    """A small study from a table of maxima, whose specific floods follow a known power law."""
    rng = np.random.default_rng(seed)
    names = [f"2.{number}" for number in range(1, stations + 1)]
    catchments = pd.DataFrame(
        {
            "station": names,
            "area_km2": np.exp(rng.uniform(2, 7, stations)).round(1),
            "rainfall": rng.uniform(600, 2400, stations).round(),
            "easting": rng.uniform(0, 100, stations).round(),
            "northing": rng.uniform(0, 100, stations).round(),
        }
    )
    rows = [
        (row.station, 1990 + year, duration, flood * row.area_km2**0.8 * row.rainfall / 1e5 / (1 + duration / 100))
        for index, row in enumerate(catchments.itertuples())
        for year, flood in enumerate(gev_sample(25, seed=index))
        for duration in (1, 24)
    ]
    folder.mkdir(parents=True, exist_ok=True)
    catchments.to_csv(folder / "catchments.csv", index=False)
    maxima = pd.DataFrame(rows, columns=["station", "year", "duration_h", "discharge_m3s"])
    maxima.to_csv(folder / "maxima.csv", index=False)
    (folder / "study.yaml").write_text(
        "name: small\nmaxima: maxima.csv\ncatchments: catchments.csv\natsite: {bootstrap_samples: 100}\n"
        f"{extra}regional:\n  models: [gam, loglinear]\n  predictors: [area_km2, rainfall]\n"
        "  coordinates: [easting, northing]\n"
    )
    return folder / "study.yaml"


def maxima_of_text(folder, text, name="river.csv", **options):
    """The tables of `floodfreq maxima` for a file with this text, or these bytes."""
    import floodfreq

    path = folder / name
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return floodfreq.maxima(path, **options)


def floods_by_year(tables, duration=None):
    maxima = tables["annual_maxima"]
    chosen = maxima if duration is None else maxima[maxima["duration_h"] == duration]
    return dict(zip(chosen["year"], chosen["discharge_m3s"], strict=True))


def findings_of(tables, kind):
    return tables["screening"][tables["screening"]["finding"] == kind]


def assert_consistent(levels):
    """No level or bound rises with duration or falls with return period, unless each duration has a fit of its own."""
    joint = levels[~levels["model"].isin(["gev", "gev_mle", "gev_lmoments", "gumbel", "local", "hierarchical"])]
    assert len(joint)
    columns = ["estimate_m3s", "lower_m3s", "upper_m3s"]
    for along, fixed, sign in (("duration_h", "return_period", -1), ("return_period", "duration_h", 1)):
        steps = joint.sort_values(along).groupby(["station", "model", fixed])[columns].diff().fillna(0)
        assert (sign * steps >= -1e-9).all(axis=None)
    # A single design storm gives one flood and no interval.
    is_single = joint["model"] == "design_event"
    assert joint.loc[is_single, columns[1:]].isna().all(axis=None)
    assert joint["estimate_m3s"].notna().all()
    joint = joint[~is_single]
    assert (
        (joint["lower_m3s"] <= joint["estimate_m3s"] + 1e-9) & (joint["estimate_m3s"] <= joint["upper_m3s"] + 1e-9)
    ).all()


def simulated_region(size=100, years=30, durations=(1.0, 24.0), seed=0):
    """A region whose floods follow a known law; also its folds, and the true median, β, ξ and Δ of each station."""
    from floodfreq.atsite.regional_samples import gauged_region
    from floodfreq.atsite.settings import FitSettings
    from floodfreq.regional.evaluation.folds import random_folds

    rng = np.random.default_rng(seed)
    stations = pd.Index([f"s{number:03d}" for number in range(size)], name="station")
    columns = {"area_km2": np.exp(rng.uniform(1, 7, size))} | {name: rng.random(size) for name in ("rain", "noise")}
    sites = pd.DataFrame(columns | {"east": rng.uniform(0, 100, size), "north": rng.uniform(0, 100, size)}, stations)
    truth = pd.DataFrame(
        {
            "median": 600 * sites["area_km2"] ** -0.2 * np.exp(sites["rain"] + rng.normal(0, 0.15, size)),
            "beta": -1.7 + 0.8 * sites["rain"],
            "xi": 0.1,
            "delta": 0.03 * sites["area_km2"] ** -0.25,
        }
    )
    standard = stats.genextreme(-0.1)
    growth = 1 + np.exp(truth[["beta"]].to_numpy()) * (standard.rvs((size, years), rng) - standard.median())
    rows = {"station": stations.repeat(years), "year": np.tile(np.arange(years), size)}
    medians = {d: truth["median"] / (1 + d * truth["delta"]) * sites["area_km2"] / 1000 for d in durations}
    maxima = pd.concat(
        pd.DataFrame(rows | {"duration_h": d, "discharge_m3s": (median.to_numpy()[:, None] * growth).ravel()})
        for d, median in medians.items()
    )
    # This prior is centred on the true shape.
    settings = FitSettings(shape_prior="nordic")
    return gauged_region(maxima.reset_index(drop=True), sites, settings), random_folds(stations, 4, 1), truth


def true_levels(truth, duration, period):
    standard = stats.genextreme(-truth["xi"])
    growth = 1 + np.exp(truth["beta"]) * (standard.isf(1 / period) - standard.median())
    return truth["median"] / (1 + duration * truth["delta"]) * growth


def write_atlantic(folder):
    """The Canadian region as a user would export it: two CSV files and a short study file."""
    import rdata

    data = rdata.read_rda(shared("formats/flowAtlantic.rda"))["flowAtlantic"]
    floods = data["ams"].assign(date=pd.to_datetime(data["ams"]["date"], unit="D"))
    floods.assign(year=floods["date"].dt.year).rename(columns={"id": "station", "ams": "discharge_m3s"})[
        ["station", "year", "discharge_m3s"]
    ].to_csv(folder / "maxima.csv", index=False)
    data["info"].rename(columns={"id": "station", "area": "area_km2"}).to_csv(folder / "catchments.csv", index=False)
    (folder / "study.yaml").write_text(
        "name: atlantic\nmaxima: maxima.csv\ncatchments: catchments.csv\n"
        "regional:\n  predictors: [area_km2, map, wb]\n  coordinates: [lon, lat]\n"
    )
    return folder / "study.yaml"


def jobs_listed(dry_run_output):
    """The number of jobs of each rule."""
    rows = [line.split() for line in dry_run_output.splitlines() if "Nothing to be done" not in line]
    return {row[0]: int(row[1]) for row in rows if row[0] != "total"}


def copy_of_source(folder):
    """The environment in which floodfreq runs from a copy of the checkout."""
    for name in ("src", "scripts", "workflow", "config"):
        shutil.copytree(ROOT / name, folder / name)
    shutil.copy2(ROOT / "Snakefile", folder)
    return {"PYTHONPATH": str(folder / "src")}


def with_changed_source(folder, file):
    """The same, with a remark added to one file."""
    environment = copy_of_source(folder)
    with (folder / file).open("a", encoding="utf-8") as source:
        source.write("# changed\n")
    return environment


def assert_predicts_as_released(release, results, rtol=1e-6, redesigned=(), opened=None, duration=None):
    from floodfreq import predict

    expected = pd.read_csv(release / "expected.csv")
    assert set(expected["model"]) == {path.stem for path in (results / "models").iterdir()}
    for model, floods in expected[~expected["model"].isin(redesigned)].groupby("model"):
        source = results if opened is None else opened
        predicted = predict(source, release / "sites.csv", model=model, return_periods=[200])["site_predictions"]
        compared = [predicted[floods.columns], floods.reset_index(drop=True)]
        if duration is not None:
            compared = [table[table["duration_h"] == duration] for table in compared]
        pd.testing.assert_frame_equal(*compared, check_dtype=False, rtol=rtol)


def write_maxima(path, floods, first_year=1951, **columns):
    years = first_year + np.arange(len(floods))
    pd.DataFrame({"year": years, "discharge_m3s": floods} | columns).to_csv(path, index=False)
    return path


def write_history(path, *rows):
    path.write_text("\n".join(["first_year,last_year,lower_m3s,upper_m3s,threshold_m3s", *rows]) + "\n")
    return path


def assert_draws_give_the_intervals(curve, rows, interval):
    """`rows` are the curve's in a table of levels."""
    periods = rows["return_period"].to_numpy()
    np.testing.assert_allclose(curve.level(periods), rows["estimate_m3s"], rtol=1e-6)
    draws = curve.draws(periods)
    bounds = draws.quantile([(1 - interval) / 2, (1 + interval) / 2])
    np.testing.assert_allclose(bounds.T, rows[["lower_m3s", "upper_m3s"]], rtol=0.01, err_msg=repr(curve))
    assert (np.diff(draws, axis=1) >= 0).all()


def _tool(page, table_id, label):
    return page.locator(f"#{table_id} + .tools").get_by_role("button", name=label)


def copied(page, table_id):
    """A table of the report, as it reaches the clipboard."""
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    _tool(page, table_id, "Cop").click()
    _tool(page, table_id, "Copied").wait_for()
    text = page.evaluate("navigator.clipboard.readText()")
    return pd.read_csv(io.StringIO(text), sep="\t", dtype={"station": str, "site": str})


def downloaded(page, table_id):
    """The name of a table's file, and the table in it."""
    # Chromium drops downloads that come more than ten a second.
    page.wait_for_timeout(110)
    with page.expect_download() as download:
        _tool(page, table_id, "Download CSV").click()
    return download.value.suggested_filename, pd.read_csv(download.value.path(), dtype={"station": str, "site": str})
