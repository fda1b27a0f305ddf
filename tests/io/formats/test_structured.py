"""netCDF, WaterML 2 and ZRXP, which hold several series and describe each."""

import sys

import netCDF4
import numpy as np
import pytest

import floodfreq
from floodfreq import InputError

from support import hourly_flow, maxima_of_text

FLOW = hourly_flow("2001-01-01", "2001-12-31", freq="D")
EXPECTED = {"007": FLOW.max(), "2.10": 2 * FLOW.max()}


def by_station(tables):
    return tables["annual_maxima"].set_index("station")["discharge_m3s"].to_dict()


def write_netcdf(path, kind="NETCDF4", order=("time", "station"), calendar="standard", name="qq", **attributes):
    with netCDF4.Dataset(path, "w", format=kind) as file:
        for dimension, size in {"time": FLOW.size, "station": 2, "length": 4}.items():
            file.createDimension(dimension, size)
        time = file.createVariable("time", "f8", "time")
        time.setncatts({"units": "hours since 2000-12-31 00:00", "calendar": calendar})
        time[:] = 24 * np.arange(1, FLOW.size + 1)
        ids = file.createVariable("code", "S1", ("station", "length"))
        ids.cf_role = "timeseries_id"
        ids[:] = np.array(list(EXPECTED), "S4").view("S1").reshape(2, 4)
        flow = file.createVariable(name, "i4", order, fill_value=2**30)
        flow.setncatts({"scale_factor": 0.001, "units": "m3 s-1"} | attributes)
        values = np.ma.masked_equal(np.outer(FLOW, [1, 2]), FLOW.min())
        flow[:] = values if order[0] == "time" else values.T
        file.createVariable("rain", "f4", order).units = "mm/day"
    return path


@pytest.mark.parametrize("kind", ["NETCDF4", "NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET"])
@pytest.mark.parametrize("order", [("time", "station"), ("station", "time")])
def test_netcdf_is_unpacked_for_each_station(tmp_path, kind, order):
    tables = floodfreq.maxima(write_netcdf(tmp_path / "a.nc", kind, order))
    assert by_station(tables) == pytest.approx(EXPECTED)
    assert tables["annual_maxima"]["time"][0][:10] == f"{FLOW.idxmax():%F}"


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"name": "stage", "units": "m"}, "water level"),
        ({"name": "runoff", "units": "kg m-2 s-1"}, "is unknown"),
        ({"calendar": "360_day"}, "360_day calendar"),
    ],
)
def test_netcdf_of_something_else_is_refused(tmp_path, changes, message):
    with pytest.raises(InputError, match=message):
        floodfreq.maxima(write_netcdf(tmp_path / "a.nc", **changes))


def test_without_the_extra_the_message_names_it(tmp_path, monkeypatch):
    path = write_netcdf(tmp_path / "a.nc")
    monkeypatch.setitem(sys.modules, "netCDF4", None)
    with pytest.raises(InputError, match=r"floodfreq\[netcdf\]"):
        floodfreq.maxima(path)


def test_a_small_netcdf_file_that_claims_endless_values_is_refused(tmp_path):
    with netCDF4.Dataset(tmp_path / "a.nc", "w") as file:
        file.createDimension("time", 10**10)
        file.createVariable("time", "f8", "time", chunksizes=[1000]).units = "days since 2001-01-01"
        file.createVariable("flow", "f8", "time", chunksizes=[1000])
    with pytest.raises(InputError, match="the limit of"):
        floodfreq.maxima(tmp_path / "a.nc")


SERIES = [("007", "Discharge", "l/s", 1000), ("007", "Water level", "m", 9), ("2.10", "Discharge", "m3/s", 2)]


def waterml(series):
    observations = [
        f'<om:OM_Observation><om:observedProperty xlink:title="{variable}"/><om:featureOfInterest '
        f'xlink:href="stations/{station}"/><w:MeasurementTimeseries><w:uom code="{unit}"/>'
        + "".join(
            f"<w:MeasurementTVP><w:time>{day:%F}T00:00:00+10:00</w:time><w:value>{value * factor}</w:value>"
            "</w:MeasurementTVP>\n"
            for day, value in FLOW.items()
        )
        + "</w:MeasurementTimeseries></om:OM_Observation>"
        for station, variable, unit, factor in series
    ]
    return f"<w:Collection>{''.join(observations)}</w:Collection>"


def zrxp(series):
    return "".join(
        f"#SANR{station}|*|CNAME{variable}|*|\n#CUNIT{unit}|*|LAYOUT(timestamp,value,status)|*|\n"
        + "".join(f"{day:%Y%m%d}000000 {value * factor} 200\n" for day, value in FLOW.items())
        for station, variable, unit, factor in series
    )


@pytest.mark.parametrize("write", [waterml, zrxp])
def test_each_series_has_its_own_station_quantity_and_unit(tmp_path, write):
    assert by_station(maxima_of_text(tmp_path, write(SERIES))) == pytest.approx(EXPECTED)
    with pytest.raises(InputError, match="water level"):
        maxima_of_text(tmp_path, write(SERIES[1:2]))


@pytest.mark.parametrize(
    ("start", "message"), [('<!DOCTYPE a [<!ENTITY b "c">]>', "DOCTYPE"), ("<a>" * 200, "nested beyond the limit")]
)
def test_xml_that_could_grow_without_limit_is_refused(tmp_path, start, message):
    with pytest.raises(InputError, match=message):
        maxima_of_text(tmp_path, start + waterml(SERIES))
