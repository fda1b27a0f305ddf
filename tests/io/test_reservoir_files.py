"""A reservoir's table, its levels and its hydrographs are read in their own units, or refused with their line."""

import numpy as np
import pytest

from floodfreq import InputError
from floodfreq.io.inputs.hydrographs import read_hydrographs, read_shapes
from floodfreq.io.inputs.pool_conditions import read_levels
from floodfreq.io.inputs.reservoirs import read_pool
from floodfreq.io.options import ReadOptions

# From the definitions of the units.
FOOT, CFS, ACRE_FOOT = 0.3048, 0.028316846592, 1233.48183754752
HEADER = "level_m,storage_m3,outflow_m3s\n"


@pytest.fixture
def read(tmp_path):
    def read_(reader, text, *further):
        (tmp_path / "file.csv").write_text(text, encoding="utf-8")
        return reader(tmp_path / "file.csv", ReadOptions(), *further)

    return read_


@pytest.mark.parametrize(
    ("text", "last_row"),
    [
        ("stage_ft,storage_acft,outflow_cfs\n1,0,0\n2,3,5", (2 * FOOT, 3 * ACRE_FOOT, 5 * CFS)),
        ("Elevation (m a.s.l.),Storage (10^6 m³),Discharge (m³/s)\n1,0,0\n2,3,5", (2, 3e6, 5)),
        ("Høyde [moh];Volum [mill. m3];Vannføring [m3/s]\n1;0;0\n2,5;1,5;5", (2.5, 1.5e6, 5)),
        ("RL (mAHD),Volume (ML),Outflow (ML/d)\n1,0,0\n2,3,86.4", (2, 3e3, 1)),
        ("Stage (ft),Storage (1000 ac-ft),Q (kcfs)\n1,0,0\n2,3,5", (2 * FOOT, 3e3 * ACRE_FOOT, 5e3 * CFS)),
        ("Dam 4, survey\n\nElev,Area,Spillway\nm,ha,m3/s\n1,2,0\n4,2,5\nSource: owner", (4, 6e4, 5)),
        ("outflow_m3s,storage_Mm3,level_m\n5,3,2\n5,3,2\n0,0,1", (2, 3e6, 5)),
        ("level_m,area_km2,storage_hm3,weir_m3s,total_m3s,weir_length_m\n1,1,0,0,1,9\n2,1,3,4,5,9", (2, 3e6, 5)),
        (f"{HEADER}0,0,0\n1,0,0\n2,3,5", (2, 3, 5)),
    ],
)
def test_a_table_is_read_in_its_own_units_and_layout(read, text, last_row):
    pool = read(read_pool, text)
    assert pool.levels_m.size == 2
    assert (pool.levels_m[1], pool.storages_m3[1], pool.outflows_m3s[1]) == pytest.approx(last_row)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"{HEADER}1,0,0\n2,10,5\n3,9,6", "line 4: storage_m3 falls from 10 to 9"),
        (f"{HEADER}1,0,0\n2,10,5\n3,19,4", "line 4: outflow_m3s falls from 5 to 4"),
        (f"{HEADER}1,0,0\n3,10,5\n2,19,6", "line 4: level_m falls from 3 to 2"),
        (f"{HEADER}1,0,0\n2,10,5\n2,19,6", "line 4: level_m stays"),
        (f"{HEADER}1,0,0\n2,10,5\n3,10,6", "line 4: the storage is that of the level below"),
        (f"{HEADER}1,0,-1\n2,10,5", "line 2: outflow_m3s is -1"),
        (f"{HEADER}n/a,0,0\n2,10,5\n3,12,6", "line 2: level_m is 'n/a'"),
        (f"{HEADER}1,0,0\n#REF!,10,5\n3,12,6", "line 3: #REF!"),
        (f"{HEADER}1,0,0\n2,,5\n3,12,6", "line 3: storage_m3 is empty"),
        (f"{HEADER}1,0,0", "two rows or more"),
        ("level,storage_m3,outflow_m3s\n1,0,0\n2,1,5", "line 1: column 'level' has no unit"),
        ("level_m,storage,outflow_m3s\n1,0,0\n2,1,5", "line 1: column 'storage' has no unit"),
        ("level_m,storage_m3,outflow\n1,0,0\n2,1,5", "line 1: column 'outflow' has no unit"),
        ("level_m,storage (100 m3),outflow_m3s\n1,0,0\n2,1,5", "has no unit that is known"),
        ("level_m,storage_m3,weir_m3s,outlet_m3s\n1,0,0,1\n2,1,5,1", "several columns give the outflow"),
    ],
)
def test_a_table_that_falls_or_lacks_a_unit_is_refused_with_its_line(read, text, message):
    with pytest.raises(InputError, match=message):
        read(read_pool, text)


@pytest.mark.parametrize(
    "text",
    [
        "hour,discharge_m3s\n0,1\n0.5,5\n1,2",
        "Time;Flow\nmin;l/s\n0;1000\n30;5000\n60;2000",
        "Date,Time,Inflow (m3/s),Outflow (m3/s)\n01Jan2000,23:30,1,0\n02Jan2000,00:00,5,1\n02Jan2000,00:30,2,1",
        "time,q_m3s\n36962.75,1\n36962.7708333,5\n36962.7916667,2",
        "return_period,hour,discharge_m3s,climate_discharge_m3s,discharge_ft3s\n9,1,2,4,70\n9,0.5,5,10,176\n9,0,1,2,35",
    ],
)
def test_a_hydrograph_is_read_by_its_times_and_units(read, text):
    ((labels, hours, flows),), _ = read(read_hydrographs, text)
    assert labels == {}
    np.testing.assert_allclose([hours, flows], [[0, 0.5, 1], [1, 5, 2]])


@pytest.mark.parametrize(
    "text", ["shape,hour,q_m3s\nA,0,1\n,1,5\nB,0,2\n,1,3\n,2,1", "hour,A (m3/s),B (m3/s)\n0,1,2\n1,5,3\n2,,1"]
)
def test_several_shapes_stand_beneath_or_beside_each_other(read, text):
    assert {shape.name: shape.flows_m3s.tolist() for shape in read(read_shapes, text)} == {"A": [1, 5], "B": [2, 3, 1]}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time,q_m3s\n0,1\n1,5", "times with their unit"),
        ("hour,flow\n0,1\n1,5", "no unit of discharge"),
        ("hour,q_m3s\n0,1\n1,\n2,3", "line 3: q_m3s is empty"),
        ("hour,q_m3s\n0,1\n1,-999\n2,3", "line 3: q_m3s is '-999'"),
        ("hour,q_m3s\n0,1\n1,5\n0,3\n1,4", "line 4: the time does not rise"),
    ],
)
def test_a_hydrograph_that_is_unclear_or_broken_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(read_hydrographs, text)


def test_levels_take_the_tables_unit_unless_they_have_one_and_must_lie_on_it(read):
    pool = read(read_pool, "stage_ft,storage_acft,outflow_cfs\n100,0,0\n200,3,5")
    for name, level in (("level", 150), ("level_m", 45.72)):
        levels, findings = read(
            read_levels, f"date,{name}\n2001-03-30,{level}\n2001-04-01,-999\n2001-05-01,{level}", pool
        )
        assert (levels.months.tolist(), levels.levels_m.tolist(), findings) == ([3, 5], pytest.approx([45.72] * 2), [])
    assert read(read_levels, "date,level\n2001-03-30,150\n2001-03-31,90", pool)[1][0].fields["share"] == 0.5
    with pytest.raises(InputError, match=r"line 3: 250.00 ft is above"):
        read(read_levels, "date,level\n2001-03-30,150\n2001-03-31,250", pool)
    with pytest.raises(InputError, match="Check the unit and the datum"):
        read(read_levels, "date,level\n2001-03-30,45\n2001-03-31,46", pool)
