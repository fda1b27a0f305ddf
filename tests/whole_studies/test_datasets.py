import pytest

from floodfreq.io.inputs.catchments import read_station_table
from floodfreq.io.options import ReadOptions
from floodfreq.study.datasets.registry import DATASETS

from support import shared


@pytest.mark.parametrize("name", [name for name, dataset in DATASETS.items() if "catchments.csv" in dataset.provides])
def test_each_built_in_catchments_table_has_just_the_gaps_that_it_declares(name, tmp_path):
    """The plan counts on this, since it is made before the table exists."""
    DATASETS[name].build(shared("data"), tmp_path)
    values = read_station_table(tmp_path / "catchments.csv", ReadOptions()).values
    assert tuple(values.columns[values.isna().any()]) == DATASETS[name].descriptors_with_gaps
