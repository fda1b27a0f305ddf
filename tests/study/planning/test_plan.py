import os
import re
import sys

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from floodfreq.errors import InputError
from floodfreq.pipeline.batch_names import in_batch
from floodfreq.study.planning.batches import make_batches
from floodfreq.study.planning.planner import make_plan
from floodfreq.study.store import ownership

from support import write_region


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new, 1))


@given(
    stations=st.sets(st.text(min_size=1, max_size=5), min_size=2, max_size=60),
    size=st.integers(1, 20),
    later_size=st.integers(0, 8),
)
def test_batches_partition_the_stations_and_a_new_station_changes_one(stations, size, later_size):
    batches = make_batches(stations, size, later_size=later_size)
    assert all(0 < len(members) <= max(size, later_size) for members in batches.values())
    assert all(len(members) <= size for name, members in batches.items() if len(name) < len("b000"))
    for station in stations:
        assert [name for name in batches if in_batch(station, name)] == [n for n, m in batches.items() if station in m]
    before = make_batches(sorted(stations)[1:], size, later_size=later_size)
    assert sum(batches.get(name) != members for name, members in before.items()) <= 1


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("study.yaml", "maxima.csv", "maxma.csv", "'maxima' is 'maxma.csv', but no such file"),
        ("study.yaml", "catchments.csv", "nowhere.csv", "'catchments' is 'nowhere.csv'"),
        (
            "study.yaml",
            "rainfall",
            "rainfal",
            "no column 'rainfal', which the predictor list of gam needs. Did you mean 'rainfall'?",
        ),
        ("study.yaml", "easting", "x", "no column 'x', which regional.coordinates needs"),
        ("study.yaml", "name: small", "durations: [6]", "asks for 6 h, but the tables of maxima hold only 1, 24 h"),
        ("catchments.csv", "area_km2", "size", "no column 'area_km2'"),
        ("catchments.csv", "2.2,", "2.1,", "line 3: station 2.1 is listed a second time"),
        ("catchments.csv", "2.2,", "2.2,-", "line 3: the area of station 2.2 is not above zero"),
        ("maxima.csv", "2.1,1991,1,", "2.1,1991,1,x", "maxima.csv, line 4: 'x"),
    ],
)
def test_bad_input_is_refused_before_anything_is_written(tmp_path, file, old, new, message):
    study = write_region(tmp_path)
    edit(tmp_path / file, old, new)
    with pytest.raises(InputError, match=re.escape(message)):
        make_plan(study, tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_a_change_to_one_station_shows_in_its_batch_alone_even_with_the_old_file_time(tmp_path):
    study = write_region(tmp_path, extra="batch_size: 4\n")
    before, status = make_plan(study, tmp_path / "out").batches, (tmp_path / "maxima.csv").stat()
    edit(tmp_path / "maxima.csv", "2.10,1991,1,", "2.10,1891,1,")
    os.utime(tmp_path / "maxima.csv", ns=(status.st_atime_ns, status.st_mtime_ns))
    after = make_plan(study, tmp_path / "out").batches
    assert [name for name in after if after[name] != before[name]] == [name for name in after if in_batch("2.10", name)]


@pytest.mark.parametrize(("stations", "has_regional"), [(14, True), (3, False)])
def test_regional_models_run_unasked_only_with_enough_stations(tmp_path, stations, has_regional):
    study = write_region(tmp_path, stations)
    study.write_text("maxima: '*.csv'\ncatchments: catchments.csv\n")
    plan = make_plan(study, tmp_path / "out")
    assert ("cv_scores" in plan.tables) == ("iis_selection" in plan.tables) == has_regional
    assert bool(plan.notes) != has_regional


def test_ids_that_do_not_match_are_pointed_out(tmp_path):
    study = write_region(tmp_path)
    catchments = pd.read_csv(tmp_path / "catchments.csv", dtype=str)
    catchments.assign(station="0" + catchments["station"]).to_csv(tmp_path / "catchments.csv", index=False)
    with pytest.raises(InputError, match="leading zeros"):
        make_plan(study, tmp_path / "out")


def test_a_users_own_files_are_not_taken_over(tmp_path):
    (tmp_path / "figures").mkdir()
    with pytest.raises(InputError, match="floodfreq did not make it"):
        make_plan(write_region(tmp_path), tmp_path)


def test_without_pygam_its_engine_is_refused_with_the_remedy(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pygam", None)
    study = write_region(tmp_path)
    make_plan(study, tmp_path / "out")
    study.write_text(study.read_text() + "  gam: {engine: pygam}\n")
    with pytest.raises(InputError, match="pip install pygam"):
        make_plan(study, tmp_path / "out")


def test_every_kind_of_published_file_is_still_floodfreqs_at_the_next_run(tmp_path):
    results = tmp_path / "out"
    outputs = make_plan(write_region(tmp_path), results).outputs
    assert {name.rpartition(".")[2] for name in outputs} == {"csv", "png", "npz", "html", "xlsx", "geojson"}
    ownership.claim_outputs(results, outputs)
    for name in outputs:
        (results / name).parent.mkdir(exist_ok=True)
        (results / name).touch()
    ownership.claim_outputs(results, outputs)
    ownership.remove_outdated(results, [])
    assert [name for name in outputs if (results / name).exists()] == []
