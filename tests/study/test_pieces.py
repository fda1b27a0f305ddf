"""Pieces of a parsed file against the file itself."""

import numpy as np
import pandas as pd

from floodfreq.io.options import ReadOptions
from floodfreq.study.inventory import inspect_file
from floodfreq.study.pieces import read_pieces


def contents(reading):
    records = {own.station: (own.times.tolist(), own.discharge_m3s.tobytes()) for own in reading.records}
    return records, set(reading.findings)


def test_pieces_hold_all_that_the_file_does_and_a_lost_one_is_made_up_for(tmp_path):
    days, path = pd.date_range("2001", periods=30, name="date"), tmp_path / "all.csv"
    flows = pd.DataFrame(np.random.default_rng(1).random((30, 70)), days, [f"s{n}" for n in range(70)])
    flows.assign(s1=-999, s2=flows["s2"].mask(days.day == 5, -999)).to_csv(path)
    found = inspect_file(path, ReadOptions(), None, tmp_path / "out")
    pieces = [tmp_path / "out" / found.piece(station) for station in found.stations]
    parsed = contents(read_pieces(path, [], ReadOptions()))
    assert {"set_aside", "missing_values"} < {finding.finding for finding in parsed[1]}
    assert contents(read_pieces(tmp_path / "absent.csv", pieces, ReadOptions())) == parsed
    pieces[3].unlink()
    assert contents(read_pieces(path, pieces, ReadOptions())) == parsed
