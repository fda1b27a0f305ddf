"""The kept stations of a parsed file against the file itself."""

import numpy as np
import pandas as pd

from floodfreq.io.options import ReadOptions
from floodfreq.io.parsed_stations import read_stations
from floodfreq.study.planning.inventory import inspect_file


def contents(reading):
    records = {record.station: (record.times.tolist(), record.discharge_m3s.tobytes()) for record in reading.records}
    return records, set(reading.findings)


def test_they_hold_all_that_the_file_does_and_a_lost_or_damaged_one_is_made_up_for(tmp_path):
    days, path = pd.date_range("2001", periods=30, name="date"), tmp_path / "all.csv"
    flows = pd.DataFrame(np.random.default_rng(1).random((30, 70)), days, [f"s{n}" for n in range(70)])
    flows.assign(s1=-999, s2=flows["s2"].mask(days.day == 5, -999)).to_csv(path)
    inspected = inspect_file(path, ReadOptions(), None, tmp_path / "out")
    parsed_files = [tmp_path / "out" / inspected.parsed_path(station) for station in inspected.stations]
    parsed = contents(read_stations(path, [], ReadOptions()))
    assert {"set_aside", "missing_values"} < {finding.code for finding in parsed[1]}
    assert contents(read_stations(tmp_path / "absent.csv", parsed_files, ReadOptions())) == parsed
    parsed_files[2].write_bytes(parsed_files[2].read_bytes()[:100])
    assert contents(read_stations(path, parsed_files[:3], ReadOptions())) == parsed
    parsed_files[0].unlink()
    assert contents(read_stations(path, parsed_files, ReadOptions())) == parsed
