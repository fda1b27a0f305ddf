import numpy as np
import pandas as pd
import pytest

from floodfreq.io.discharge import read_discharge
from floodfreq.io.options import ReadOptions

from support import hourly_flow, shared


def test_a_plain_record_is_read_as_pandas_reads_it(tmp_path):
    flow = hourly_flow()
    flow.to_csv(tmp_path / "2.10.csv")
    (record,) = read_discharge(tmp_path / "2.10.csv", ReadOptions()).records
    assert record.station == "2.10"
    np.testing.assert_array_equal(record.times, flow.index.as_unit("s").asi8)
    np.testing.assert_array_equal(record.discharge_m3s, flow)


@pytest.mark.parametrize("name", ["subdaily/200011.txt", "daily/200028.txt"])
def test_hydra_text_is_read_as_pandas_reads_it(name):
    path = shared(f"data/norway-raw/{name}")
    expected = pd.read_csv(path, sep=r"\s+", header=None, na_values=[-9999])
    (record,) = read_discharge(path, ReadOptions()).records
    np.testing.assert_array_equal(
        record.times, pd.DatetimeIndex(pd.to_datetime(expected[0], format="%Y%m%d/%H%M")).as_unit("s").asi8
    )
    np.testing.assert_allclose(record.discharge_m3s, expected[1])


def test_a_table_of_maxima_keeps_its_ids_as_text(tmp_path):
    (tmp_path / "m.csv").write_text(
        "station,year,duration_h,discharge_m3s\n2.1,2000,24,5\n2.10,2000,24,6\n007,2000,0,7\nNA,2000,1,8\n"
    )
    maxima = read_discharge(tmp_path / "m.csv", ReadOptions()).maxima
    assert {station: table["discharge_m3s"][0] for station, table in maxima.items()} == {
        "2.1": 5,
        "2.10": 6,
        "007": 7,
        "NA": 8,
    }
