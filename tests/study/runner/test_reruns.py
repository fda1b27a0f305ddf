"""What a change reruns, and what a fault leaves behind, in a small study of records."""

import os
import resource
import shutil
import signal
import subprocess
import sys
import time

import pandas as pd
import pytest

from floodfreq.study.planning.batches import make_batches
from floodfreq.study.planning.planner import make_plan
from floodfreq.study.runner.freshness import is_fresh

from support import ROOT, UNTIL_TABLES, floodfreq, hourly_flow, jobs_listed, with_changed_source

pytestmark = pytest.mark.whole_study

STUDY = "name: s\ndischarge: data/*.csv\nbatch_size: 3\natsite: {models: gev}\n"
STATIONS = ["a", "b", "c", "d"]
STAGES = ("ingest", "average", "maxima", "atsite", "tables", "figures", "report")
RULES = (*STAGES, "neighbours", "changes", "levels", "design")
RUN = [sys.executable, "-m", "floodfreq", "run", "study.yaml"]


def write_station(folder, name, factor=1):
    (factor * hourly_flow("1991", "1998-12-31", seed=ord(name), freq="D")).to_csv(folder / "data" / f"{name}.csv")


def run(folder, *arguments, env=None):
    result = floodfreq("run", "study.yaml", *arguments, cwd=folder, env=env)
    assert result.returncode == 0, result.stderr
    return result


def tables(folder, out="results/s"):
    return {path.name: path.read_bytes() for path in (folder / out / "tables").iterdir()}


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("reruns") / "study"
    (folder / "data").mkdir(parents=True)
    (folder / "study.yaml").write_text(STUDY)
    for name in STATIONS:
        write_station(folder, name)
    run(folder)
    return folder, shutil.copytree(folder, folder.with_name("saved"))


@pytest.fixture
def folder(original):
    """The finished study, at the same path each time."""
    shutil.rmtree(original[0])
    return shutil.copytree(original[1], original[0])


def test_a_changed_station_reruns_its_batch_and_the_report_says_what_moved(folder):
    assert len(make_batches(STATIONS, 3)) == 2
    write_station(folder, "b", 1.25)
    assert jobs_listed(run(folder, "--dry-run").stdout) == dict.fromkeys(RULES, 1)
    run(folder)
    changes = pd.read_csv(folder / "results/s/changes.csv")
    assert set(changes["station"]) == {"b"}
    assert changes["change_pct"].between(24.9, 25.1).all()
    assert "design floods moved at 1 station, most at b (+25.0% for" in (folder / "results/s/report.html").read_text()
    run(folder, "--out", "fresh", "--cores", "1")
    assert tables(folder) == tables(folder, "fresh")


def test_a_file_of_many_stations_is_parsed_once_and_a_change_to_one_reruns_its_batch(tmp_path):
    flows = pd.DataFrame({f"s{n} (mm/day)": hourly_flow("1991", "1992-12-31", seed=n, freq="D") for n in range(66)})
    flows.iloc[40:45, 3] = -999
    areas = pd.Series(range(10, 76), [name.split()[0] for name in flows], name="area_km2").rename_axis("station")
    study = "name: s\ndischarge: data/*.csv\ncatchments: areas.csv\nbatch_size: 50\natsite: {models: []}\n"
    (tmp_path / "study.yaml").write_text(study + "regional: {models: []}\n")
    (tmp_path / "data").mkdir()
    flows.to_csv(tmp_path / "data" / "all.csv")
    areas.to_csv(tmp_path / "areas.csv")
    run(tmp_path, *UNTIL_TABLES)
    flows.iloc[:, 0] *= 2
    flows.to_csv(tmp_path / "data" / "all.csv")
    assert "done: ingest (1 job)" in run(tmp_path, *UNTIL_TABLES).stderr
    assert len(list((tmp_path / "results/s/work/parsed").iterdir())) == 66
    flows.iloc[:, :33].to_csv(tmp_path / "data" / "all.csv")
    flows.iloc[:, 33:].to_csv(tmp_path / "data" / "more.csv")
    run(tmp_path, "--out", "unsplit", *UNTIL_TABLES)
    assert not (tmp_path / "unsplit/work/parsed").exists()
    assert tables(tmp_path) == tables(tmp_path, "unsplit")
    assert b"-999 (5)" in tables(tmp_path)["screening.csv"]


@pytest.mark.parametrize("lost", [".snakemake", ".snakemake/metadata", "work", "work/atsite", "work/provenance"])
def test_a_change_is_seen_even_if_the_records_of_the_last_run_are_lost(folder, lost):
    subprocess.run(["rm", "-r", folder / "results/s" / lost], check=True)
    (folder / "study.yaml").write_text(f"{STUDY}return_periods: [3]\n")
    assert jobs_listed(run(folder, "--dry-run").stdout)["atsite"] == 2


def test_a_new_station_leaves_the_other_batches_alone(folder):
    new = next(name for name in "efghijkl" if len(make_batches([*STATIONS, name], 3)) == 2)
    write_station(folder, new)
    assert jobs_listed(run(folder, "--dry-run").stdout) == dict.fromkeys(RULES, 1)


def test_an_unchanged_study_starts_no_snakemake_but_a_lost_table_is_made_again(folder):
    (folder / "study.yaml").write_text(f"# a remark\n{STUDY}")
    (folder / "data" / "a.csv").touch()
    (folder / "results/s/logs/snakemake.log").unlink()
    assert "Nothing to be done" in run(folder).stderr
    assert not (folder / "results/s/logs/snakemake.log").exists()
    (folder / "results/s/tables/coverage.csv").unlink()
    run(folder)
    assert (folder / "results/s/tables/coverage.csv").exists()


@pytest.mark.parametrize(
    ("file", "rules"),
    [
        ("src/floodfreq/__init__.py", RULES),
        ("src/floodfreq/pipeline/steps/atsite.py", (*STAGES[3:], "levels", "design")),
        ("src/floodfreq/series/record.py", RULES),
        ("src/floodfreq/distributions/gev.py", (*STAGES[3:], "levels", "design")),
        ("src/floodfreq/report/style.py", STAGES[-2:]),
        ("src/floodfreq/report/page/page.css", STAGES[-1:]),
        ("src/floodfreq/bivariate/copulas.py", ()),
    ],
)
def test_a_change_to_the_code_reruns_the_jobs_that_use_it_and_no_others(folder, tmp_path, file, rules):
    listed = run(folder, "--dry-run", env=with_changed_source(tmp_path, file)).stdout
    assert set(jobs_listed(listed)) == set(rules)


def test_damaged_results_and_work_files_come_back(folder):
    results = folder / "results/s"
    damaged = [results / "tables/return_levels.csv", results / "figures/growth_curves.png", results / "report.html"]
    damaged.append(results / "curves.npz")
    damaged.append(next((results / "work/atsite").glob("*.curves.parquet")))
    expected = [path.read_bytes() for path in damaged]
    for path, content in zip(damaged, expected, strict=True):
        # The same size and time, as after a fault of the disk.
        status = path.stat()
        path.write_bytes(content[:-40] + bytes(40))
        os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))
    assert "done: ingest" not in run(folder).stderr
    assert [path.read_bytes() for path in damaged] == expected


def test_a_quiet_profile_hides_neither_work_nor_failure(folder):
    (folder / "quiet").mkdir()
    (folder / "quiet" / "config.yaml").write_text("quiet: [all]\ncores: 1\n")
    (folder / "study.yaml").write_text(STUDY + "report: {title: New}\n")
    assert jobs_listed(run(folder, "--profile", "quiet", "--dry-run").stdout) == {"report": 1}
    failed = floodfreq("run", "study.yaml", "--profile", "quiet", "--", "--forcerun", "no_such_rule", cwd=folder)
    assert (failed.returncode, "no_such_rule" in failed.stderr) == (1, True)
    said = run(folder, "--profile", "quiet").stderr
    assert "Finished in" in said
    assert "Nothing to be done" not in said


def test_a_profile_that_stops_early_does_not_pass_for_a_finished_study(folder):
    (folder / "early").mkdir()
    (folder / "early" / "config.yaml").write_text("until: [ingest]\ncores: 1\n")
    (folder / "study.yaml").write_text(STUDY + "report: {title: New}\n")
    assert "Nothing to be done" not in run(folder, "--profile", "early").stderr
    assert not is_fresh(make_plan(folder / "study.yaml", folder / "results/s"))


def start_and_await(folder, stage):
    """A run in a process group of its own, once a job of this stage has started."""
    log = folder / "results/s/logs/snakemake.log"
    log.unlink(missing_ok=True)
    # A suite that was started in the background ignores Ctrl-C, and its processes would inherit that.
    process = subprocess.Popen(
        RUN,
        cwd=folder,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while process.poll() is None and not (log.exists() and f"rule {stage}:" in log.read_text()):
        time.sleep(0.05)
    assert process.poll() is None, process.stderr.read()
    return process


def test_the_same_command_resumes_after_a_kill_at_every_stage_and_a_second_run_is_refused(folder):
    expected = tables(folder)
    shutil.rmtree(folder / "results")
    for number, stage in enumerate(STAGES):
        with start_and_await(folder, stage) as process:
            if stage == "ingest":
                # Held still, or it would pass the next stage meanwhile.
                os.killpg(process.pid, signal.SIGSTOP)
                second = floodfreq("run", "study.yaml", cwd=folder)
                assert (second.returncode, "another run is writing to this folder" in second.stderr) == (1, True)
            # Every other time only the launcher is hit, as by a user who kills the process that they see.
            (os.kill if number % 2 else os.killpg)(process.pid, signal.SIGKILL)
    (folder / "results/s/tables/.floodfreq-unfinished-1-coverage.csv").write_text("half")
    run(folder)
    assert tables(folder) == expected


def test_it_resumes_after_ctrl_c_and_after_a_full_disk(folder):
    expected = tables(folder)
    shutil.rmtree(folder / "results")
    with start_and_await(folder, "average") as process:
        os.killpg(process.pid, signal.SIGINT)
        assert process.communicate()[1].endswith("Stopped. Run the same command to go on.\n")
    # A limit on the size of files fails a write halfway, as a full disk does.
    result = subprocess.run(
        RUN,
        cwd=folder,
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (40_000,) * 2),
    )
    assert result.returncode == 1
    assert "Free some space" in result.stderr
    assert "Traceback" not in result.stderr
    run(folder)
    assert tables(folder) == expected


def test_an_unreadable_file_is_named_and_can_be_skipped(folder):
    expected = tables(folder)
    (folder / "data" / "broken.csv").write_text("time,discharge\n2001-01-01,1\n2001-13-45,2\n")
    result = floodfreq("run", "study.yaml", cwd=folder)
    assert result.returncode == 1
    assert all(part in result.stderr for part in ("broken.csv", "--skip-unreadable"))
    run(folder, "--skip-unreadable")
    assert tables(folder) == expected
    assert "Left out as unreadable: data/broken.csv" in (folder / "results/s/report.html").read_text()


def test_a_users_files_are_neither_overwritten_nor_deleted(folder):
    mine = [folder / "results/s" / name for name in ("tables/qdf_scores.csv", "figures/pit.png", "notes.txt")]
    for path in mine:
        path.write_text("mine")
    (folder / "study.yaml").write_text(STUDY + "report: {title: New}\n")
    run(folder)
    (folder / "study.yaml").write_text(STUDY + "durations: [24, 48, 72]\n")
    result = floodfreq("run", "study.yaml", cwd=folder)
    assert (result.returncode, "qdf_scores.csv: exists, and floodfreq did not make it" in result.stderr) == (1, True)
    assert {path.read_text() for path in mine} == {"mine"}


def test_every_template_and_table_lies_beside_a_module_so_that_a_change_to_it_is_seen():
    files = [path for path in (ROOT / "src/floodfreq").rglob("*.*") if path.suffix != ".pyc"]
    assert [path for path in files if not (path.parent / "__init__.py").exists()] == []
