"""The command, the function and a study give the same tables from the same data and options."""

import io

import numpy as np
import pandas as pd
import pytest
import yaml

import floodfreq
from floodfreq.atsite.models import QDF_MODELS
from floodfreq.options.catalogue import option_named
from floodfreq.study.store.tables import to_csv

from support import UNTIL_TABLES, command, gev_sample, hourly_flow, write_history, write_region
from support import floodfreq as launch

STEADY_MODELS = ["gev", "gev_mle", "gev_lmoments", "gumbel", "glo", "lp3", "averaged", "bulletin17c", "gev_trend"]
# The first is the one small study of `make test`.
SEEDS = [0, *(pytest.param(seed, marks=pytest.mark.whole_study) for seed in range(1, 12))]


def random_maxima(rng, folder):
    rows = []
    durations = [[0], [24], [1, 24], [1, 24, 72]][rng.integers(4)]
    for station in ["007", "2.10", "Øvre"][: rng.integers(1, 4)]:
        floods = 10 ** rng.uniform(-2, 2) * gev_sample(rng.integers(12, 50), rng.uniform(-0.1, 0.3), rng.integers(99))
        for duration in durations:
            damped = floods / (1 + duration / rng.uniform(60, 80, floods.size))
            rows += [(station, 1960 + year, duration, flood) for year, flood in enumerate(damped)]
    table = pd.DataFrame(rows, columns=["station", "year", "duration_h", "discharge_m3s"])
    table.to_csv(folder / "river.csv", index=False, float_format="%.6g")
    options = {"model": []}
    if len(durations) > 1:
        options["model"] = [str(rng.choice(["gev_isotonic", *QDF_MODELS] if len(durations) > 2 else ["gev_isotonic"]))]
    elif table["station"].nunique() == 1:
        largest = table["discharge_m3s"].max()
        rows = (f"1900,1959,,,{largest}", f"1921,1921,{1.2 * largest},{1.5 * largest},")
        options["history"] = write_history(folder / "history.csv", *rows)
    return "maxima", options


def random_record(rng, folder):
    flow = hourly_flow(end=f"{rng.integers(2012, 2020)}-12-31", seed=rng.integers(99), freq=rng.choice(["6h", "D"]))
    first_missing = rng.integers(len(flow) - 300)
    flow.drop(flow.index[first_missing : first_missing + rng.integers(300)]).to_csv(folder / "river.csv")
    options = {"durations": [24, 72], "year_start": int(rng.choice([1, 10])), "min_days": int(rng.choice([200, 330]))}
    return "discharge", options | {"model": [str(rng.choice(["pot", "gev_isotonic", "peak_from_daily"]))], "area": 300}


def random_case(seed, folder):
    rng = np.random.default_rng(seed)
    kind, options = (random_record if seed % 3 == 2 else random_maxima)(rng, folder)
    options["model"] = ["gev", *map(str, rng.choice(STEADY_MODELS[1:], 2, replace=False)), *options["model"]]
    options["return_periods"] = sorted(map(float, rng.choice([1.5, 2, 7, 25, 100, 333, 10_000], 3, replace=False)))
    choices = {
        "interval": [0.68, 0.95],
        "seed": [3, 44],
        "min_years": [6, 11],
        "shape_prior": ["flat", "0.1,0.2"],
        "low_outliers": ["flag", "censor"],
        "floods": ["20,150"],
        "climate_factor": [1.2, 1.4],
        "output_unit": ["ft3/s"],
    }
    for name, values in choices.items():
        if rng.random() < 0.5:
            options[name] = values[rng.integers(len(values))]
    return kind, options


def as_flags(options):
    for name, value in options.items():
        yield option_named(name).flag
        yield ",".join(map(str, value)) if isinstance(value, list) else value


def write_study(folder, kind, options):
    models = options["model"]
    study = {kind: "river.csv", "atsite": {"models": [model for model in models if model not in QDF_MODELS]}}
    study["qdf"] = {"models": [model for model in models if model in QDF_MODELS]}
    for name, value in options.items():
        if name == "area":
            (folder / "catchments.csv").write_text(f"station,area_km2\nriver,{value}\n")
            study["catchments"] = "catchments.csv"
        elif name != "model":
            section, _, key = option_named(name).key.rpartition(".")
            (study.setdefault(section, {}) if section else study)[key] = getattr(value, "name", value)
    (folder / "study.yaml").write_text(yaml.safe_dump(study))
    return folder / "study.yaml"


def assert_same_table(text, table, name):
    first, second = (
        pd.read_csv(io.StringIO(csv), dtype={"station": str, "gauge": str}) for csv in (text, to_csv(table))
    )
    # In another unit, a study's tables keep their columns in m³/s and m³ too.
    kept = [column for column in first if column.endswith("_m3s") and column.replace("_m3s", "_ft3s") in second]
    kept += [column for column in first if column.endswith("_m3") and column.replace("_m3", "_acft") in second]
    pd.testing.assert_frame_equal(first.drop(columns=kept), second, check_like=bool(kept), rtol=1e-8, obj=name)


@pytest.mark.parametrize("seed", SEEDS)
def test_random_data_and_options_give_the_same_tables_and_curves_in_all_three_ways(seed, tmp_path):
    kind, options = random_case(seed, tmp_path)
    by_function = floodfreq.fit(tmp_path / "river.csv", **options)
    run = launch("run", write_study(tmp_path, kind, options), "--out", tmp_path / "out", *UNTIL_TABLES)
    assert run.returncode == 0, run.stderr

    assert {"annual_maxima", "screening", "return_levels", "design_floods"} <= set(by_function)
    for name, table in by_function.items():
        assert_same_table((tmp_path / "out" / "tables" / f"{name}.csv").read_text(encoding="utf-8"), table, name)
    # Each table takes the command a whole fit, so the quick case prints the main ones alone.
    for name in by_function if seed else ("screening", "return_levels", "design_floods"):
        printed = command("fit", tmp_path / "river.csv", *as_flags(options), "--table", name)
        assert printed.returncode == 0, printed.stderr
        assert_same_table(printed.stdout, by_function[name], name)

    by_study = floodfreq.read_results(tmp_path / "out")
    curves = by_function["return_levels"][["station", "duration_h", "model"]].drop_duplicates()
    for place in [*curves.itertuples(index=False), ()]:
        fitted, stored = by_function.curve(*place), by_study.curve(*place)
        np.testing.assert_allclose(stored.level([3, 60]), fitted.level([3, 60]), rtol=1e-6)
        np.testing.assert_allclose(stored.draws([3, 60]), fitted.draws([3, 60]), rtol=1e-4)


@pytest.mark.whole_study
@pytest.mark.parametrize("model", ["gam", "ensemble"])
def test_a_region_and_its_predictions_are_the_same_in_all_three_ways(model, tmp_path):
    study = write_region(tmp_path, stations=24, extra="return_periods: [2, 75]\ninterval: 0.8\n")
    study.write_text(study.read_text().replace("[gam, loglinear]", f"[{model}]\n  sites: sites.csv"))
    gauge = pd.read_csv(tmp_path / "catchments.csv", dtype={"station": str}).iloc[9]
    rows = f"bridge,120,1500,40,60,\nweir,{1.4 * gauge['area_km2']},1500,40,60,{gauge['station']}\n"
    (tmp_path / "sites.csv").write_text(f"site,area_km2,rainfall,easting,northing,gauge\n{rows}")
    run = launch("run", study, "--out", tmp_path / "out", *UNTIL_TABLES)
    assert run.returncode == 0, run.stderr

    shared = {"return_periods": [2, 75], "interval": 0.8}
    region = floodfreq.fit_region(
        tmp_path / "maxima.csv",
        tmp_path / "catchments.csv",
        model=model,
        predictors=["area_km2", "rainfall"],
        coordinates=["easting", "northing"],
        cross_validate=True,
        **shared,
    )
    predicted = floodfreq.predict(region, tmp_path / "sites.csv", **shared)["site_predictions"]
    tables = {name: table for name, table in region.items() if name != "screening"} | {"site_predictions": predicted}
    assert {"cv_predictions", "cv_scores"} <= set(tables)
    for name, table in tables.items():
        assert_same_table((tmp_path / "out" / "tables" / f"{name}.csv").read_text(encoding="utf-8"), table, name)
    printed = command("predict", tmp_path / "out", tmp_path / "sites.csv", *as_flags(shared))
    assert_same_table(printed.stdout, predicted, "site_predictions")
