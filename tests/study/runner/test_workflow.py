"""Whole runs of a small study, through the command and through Snakemake alone."""

import functools
import shutil
import subprocess
import sys

import pytest

from support import (
    ROOT,
    floodfreq,
    hourly_flow,
    jobs_listed,
    result_table,
    unavailable,
    with_changed_source,
    write_region,
)

pytestmark = pytest.mark.whole_study

CONTRACT = {
    "annual_maxima": "station year duration_h discharge_m3s time",
    "screening": "station year finding detail",
    "gev_parameters": "station duration_h parameter mean sd lower upper ess",
    "return_levels": "station model duration_h return_period estimate_m3s lower_m3s upper_m3s",
    "cv_predictions": "model station duration_h fold observed predicted lower upper crps",
    "cv_scores": "model duration_h metric value",
    "permutation_tests": "model_a model_b duration_h metric difference p_value",
}


def without_default_encoding(folder):
    """The environment in which any process fails where floodfreq opens text in the system's own encoding."""
    (folder / "sitecustomize.py").write_text(
        "import warnings\nwarnings.filterwarnings('error', category=EncodingWarning, module='floodfreq|__main__')\n"
    )
    return {"PYTHONPATH": str(folder), "PYTHONWARNDEFAULTENCODING": "1"}


def contents(results):
    return {path.name: path.read_bytes() for path in (results / "tables").iterdir()}


def planned_jobs(study, out, env=None):
    """The number of jobs of each rule."""
    result = floodfreq("run", study, "--out", out, "--dry-run", env=env)
    assert result.returncode == 0, result.stderr
    return jobs_listed(result.stdout)


def planned(study, out):
    return set(planned_jobs(study, out))


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = tmp_path_factory.mktemp("run") / "my study [1] {a}"
    study = write_region(folder)
    result = floodfreq("run", "study.yaml", "--cores", "1", cwd=folder, env=without_default_encoding(folder.parent))
    assert result.returncode == 0, result.stderr
    assert "localrule" not in result.stdout + result.stderr
    return study, folder / "results" / "small"


@pytest.fixture
def editable(finished):
    """The finished study; its file is put back afterwards."""
    text = finished[0].read_text()
    yield finished
    finished[0].write_text(text)


@pytest.mark.parametrize("name", CONTRACT)
def test_tables_have_the_promised_columns(finished, name):
    columns = CONTRACT[name].split()
    assert list(result_table(finished[1], name).columns[: len(columns)]) == columns


def test_ids_stay_text_and_every_job_has_a_log_and_a_benchmark(finished):
    _, results = finished
    assert {"2.1", "2.10"} <= set(result_table(results, "cv_predictions")["station"])
    assert "localrule atsite" in (results / "logs" / "snakemake.log").read_text()
    logs, benchmarks = (
        {p.relative_to(results / f).with_suffix("") for p in (results / f).rglob("*.*")}
        for f in ("logs", "work/benchmarks")
    )
    assert {str(path) for path in logs ^ benchmarks} == {"snakemake"}


@pytest.mark.skipif(sys.platform != "linux", reason="only there are jobs forked")
def test_jobs_start_as_copies_of_a_process_that_has_loaded_the_libraries(finished):
    """This rests on private parts of Snakemake, and falls back to the slow start in silence."""
    logs = [path for path in (finished[1] / "logs").rglob("*.log") if path.name != "snakemake.log"]
    assert len(logs) > 10
    assert [path.name for path in logs if "It started as a copy" not in path.read_text()] == []


def test_a_comment_or_a_touched_file_reruns_nothing(editable):
    study, results = editable
    study.write_text("# a remark\n" + study.read_text())
    for name in ("maxima.csv", "catchments.csv"):
        (study.parent / name).touch()
    assert not planned(study, results)


@pytest.mark.parametrize(
    ("line", "rules"),
    [
        ("report: {title: '{new}'}", {"report"}),
        (
            "return_periods: [2, 100]",
            {"atsite", "store_models", "unseen_levels", "levels", "design", "tables", "figures", "report"},
        ),
    ],
)
def test_a_setting_reruns_the_rules_that_use_it(editable, line, rules):
    study, results = editable
    study.write_text(f"{line}\n{study.read_text()}")
    assert planned(study, results) == rules


def test_one_change_does_not_hide_another(editable):
    study, results = editable
    text, at_site, regional = (
        study.read_text(),
        ("samples: 100", "samples: 200"),
        ("regional:\n", "regional:\n  folds: 3\n"),
    )

    def planned_after(*edits):
        study.write_text(functools.reduce(lambda edited, edit: edited.replace(*edit), edits, text))
        return planned(study, results)

    assert planned_after(at_site, regional) == planned_after(at_site) | planned_after(regional) > {"atsite", "region"}
    study.write_text(f"seed: 2\n{text}")
    assert planned(study, results) > {"atsite", "region"}


ONE_MODEL = dict.fromkeys(
    ["cross_validate", "store_models", "scores", "unseen_levels", "design", "tables", "figures", "report"], 1
)


def test_one_models_code_reruns_that_model_alone(finished, tmp_path):
    changed = with_changed_source(tmp_path, "src/floodfreq/regional/models/loglinear.py")
    assert planned_jobs(*finished, changed) == ONE_MODEL


def test_one_models_predictors_rerun_that_model_alone(editable):
    study, results = editable
    study.write_text(study.read_text() + "  loglinear: {predictors: [area_km2]}\n")
    assert planned_jobs(study, results) == ONE_MODEL | {"predictors": 1}


def test_deleted_and_damaged_models_come_back(finished):
    study, results = finished
    expected = {path: path.read_bytes() for path in (results / "models").iterdir()}
    (results / "models/loglinear.npz").unlink()
    assert planned(study, results) == {"tables", "figures", "report"}
    (results / "models/gam.npz").write_bytes(b"damaged")
    assert floodfreq("run", study, "--out", results).returncode == 0
    assert {path: path.read_bytes() for path in (results / "models").iterdir()} == expected


def test_bad_input_leaves_earlier_results_intact(editable):
    study, results = editable
    before = contents(results), (results / "report.html").read_bytes()
    study.write_text(study.read_text().replace("rainfall", "snowfall"))
    result = floodfreq("run", study, "--out", results)
    assert result.returncode == 1
    assert "snowfall" in result.stderr
    assert len(result.stderr.splitlines()) == 1
    assert (contents(results), (results / "report.html").read_bytes()) == before


def test_snakemake_alone_on_all_cores_with_other_batches_gives_the_same_tables(finished, tmp_path):
    """In a checkout without symbolic links, as Git makes one on Windows."""
    study, results = finished
    checkout, out = tmp_path / "checkout", tmp_path / "out"
    export = ["git", "-c", "core.symlinks=false", "checkout-index", "--all", f"--prefix={checkout}/"]
    if subprocess.run(export, cwd=ROOT, capture_output=True).returncode:
        unavailable("this is no Git checkout")
    # The rules as they are now, which may be newer than Git's index.
    for name in ("workflow", "scripts"):
        shutil.copytree(ROOT / name, checkout / name, dirs_exist_ok=True)
    shutil.copy(ROOT / "Snakefile", checkout)
    command = [sys.executable, "-m", "snakemake", "--configfile", study, "--config", f"out={out}", "batch_size=10"]
    result = subprocess.run([*command, "--until", "tables"], cwd=checkout, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    assert len(list((out / "logs" / "atsite").iterdir())) > 1
    assert contents(out) == contents(results)
    assert (out / "curves.npz").read_bytes() == (results / "curves.npz").read_bytes()
    assert "It started as a copy" not in (out / "logs" / "design.log").read_text()


def test_the_template_runs_one_station_and_leaves_no_stale_results(finished, tmp_path):
    assert floodfreq("init", tmp_path / "new").returncode == 0
    assert floodfreq("init", tmp_path / "new").returncode == 1
    (tmp_path / "new" / "data").mkdir()
    hourly_flow("1991", "1999-12-31 23:00").to_csv(tmp_path / "new" / "data" / "007.csv")
    shutil.copytree(finished[1], tmp_path / "out")
    result = floodfreq("run", tmp_path / "new" / "study.yaml", "--out", tmp_path / "out")
    assert result.returncode == 0, result.stderr
    levels = result_table(tmp_path / "out", "return_levels")
    assert (set(levels["station"]), set(levels["duration_h"])) == ({"007"}, {1, 24})
    assert not (tmp_path / "out" / "tables" / "cv_scores.csv").exists()
    assert not (tmp_path / "out" / "figures" / "pit.png").exists()
    assert not list((tmp_path / "out" / "models").iterdir())
