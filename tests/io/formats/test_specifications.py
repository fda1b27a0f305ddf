"""What netCDF, WaterML 2 and the agencies' tables say of their own values, by their specifications."""

import netCDF4
import numpy as np
import pandas as pd
import pytest

import floodfreq
from floodfreq import InputError

from support import findings_of, floods_by_year, hourly_flow, maxima_of_text

FLOW = hourly_flow("2001-01-01", "2002-12-31", freq="D").round(1)
FLOW["2001-12-31"] = 300
TRUTH = FLOW.groupby(FLOW.index.year).max().to_dict()
DAYS = np.arange(FLOW.size)


def netcdf(path, variables, times=DAYS, bounds=None, kind="NETCDF3_CLASSIC", units="days since 2001-01-01"):
    with netCDF4.Dataset(path, "w", format=kind) as file:
        file.createDimension("time", len(times))
        file.createDimension("nv", 2)
        file.createVariable("time", "f8", "time").units = units
        file["time"][:] = times
        if bounds is not None:
            file["time"].bounds = "edges"
            file.createVariable("edges", "f8", ("time", "nv"))[:] = np.column_stack(bounds)
        for name, (values, attributes) in variables.items():
            variable = file.createVariable(name, values.dtype, "time", fill_value=attributes.get("_FillValue"))
            variable.set_auto_maskandscale(False)
            variable.setncatts({"units": "m3 s-1"} | {k: v for k, v in attributes.items() if k != "_FillValue"})
            variable[:] = values
    return path


def packed(dtype, scale, odd_value):
    stored = np.round(FLOW.to_numpy() / scale).astype(np.int64)
    stored[400] = odd_value
    return stored.astype(dtype)


@pytest.mark.parametrize("kind", ["NETCDF3_CLASSIC", "NETCDF4"])
@pytest.mark.parametrize(
    ("stored", "attributes"),
    [
        (packed("i2", 0.1, 32000), {"valid_range": np.int16([0, 30000])}),
        (packed("i2", 0.1, 32000), {"valid_max": np.int16(30000)}),
        (packed("i2", 0.1, -32767), {}),
        (packed("i4", 0.1, -2147483647), {}),
        (packed("i2", 0.005, -1), {"_Unsigned": "true", "_FillValue": np.int16(-1), "scale_factor": 0.005}),
        (packed("i2", 0.005, 65000), {"_Unsigned": "true", "valid_range": np.int16([0, -1000]), "scale_factor": 0.005}),
        (packed("i2", 0.1, 77), {"_FillValue": np.int16(77)}),
        (packed("i2", 0.1, 5000), {"missing_value": np.int16([5000, 5001])}),
    ],
)
def test_netcdf_is_masked_and_unpacked_as_the_library_does(tmp_path, kind, stored, attributes):
    path = netcdf(tmp_path / "a.nc", {"flow": (stored, {"scale_factor": 0.1} | attributes)}, kind=kind)
    with netCDF4.Dataset(path) as file:
        expected = pd.Series(file["flow"][:].filled(np.nan), FLOW.index)
    tables = floodfreq.maxima(path)
    assert floods_by_year(tables) == pytest.approx(expected.groupby(FLOW.index.year).max().to_dict())
    assert floods_by_year(tables) == pytest.approx(TRUTH)
    assert tables["coverage"]["days"].sum() == expected.count() < FLOW.size


def test_a_value_above_the_valid_range_is_reported_and_can_be_kept(tmp_path):
    path = netcdf(tmp_path / "a.nc", {"flow": (FLOW.to_numpy(), {"valid_range": [0.0, 250.0]})})
    assert findings_of(floodfreq.maxima(path), "missing_values")["severity"].tolist() == ["serious"]
    assert floods_by_year(floodfreq.maxima(path, keep="valid_range")) == TRUTH


@pytest.mark.parametrize("stamp", [0, 0.5, 1])
@pytest.mark.parametrize("start", [0, 9 / 24, -6 / 24])
def test_time_bounds_date_a_daily_mean_wherever_its_time_lies(tmp_path, start, stamp):
    variables = {"flow": (FLOW.to_numpy(), {"cell_methods": "time: mean"})}
    path = netcdf(tmp_path / "a.nc", variables, DAYS + start + stamp, (DAYS + start, DAYS + start + 1))
    assert floods_by_year(floodfreq.maxima(path)) == TRUTH


@pytest.mark.parametrize(
    ("step", "count"), [("seconds", 86400), ("ms", 864e5), ("microseconds", 864e8), ("hr", 24), ("d", 1)]
)
def test_the_units_of_time(tmp_path, step, count):
    path = netcdf(
        tmp_path / "a.nc", {"flow": (FLOW.to_numpy(), {})}, (DAYS + 11323) * count, units=f"{step} since 1970-1-1 0:0:0"
    )
    assert floods_by_year(floodfreq.maxima(path)) == TRUTH


@pytest.mark.parametrize(
    "methods",
    [
        "time: minimum",
        "area: mean time: minimum (interval: 1 hr)",
        "time: standard_deviation",
        "time: median",
        "time: variance",
    ],
)
def test_cell_methods_that_cannot_show_floods_are_refused_or_passed_over(tmp_path, methods):
    other = {"flow_a": (FLOW.to_numpy() / 2, {"cell_methods": methods})}
    with pytest.raises(InputError, match="cannot show floods"):
        floodfreq.maxima(netcdf(tmp_path / "a.nc", other))
    mean = {"flow_b": (FLOW.to_numpy(), {"cell_methods": "area: minimum time: mean"})}
    assert floods_by_year(floodfreq.maxima(netcdf(tmp_path / "b.nc", other | mean))) == TRUTH


def test_yearly_cells_are_maxima_only_if_their_method_says_so(tmp_path):
    edges = (pd.date_range("1990-10-01", periods=11, freq="YS-OCT") - pd.Timestamp("2001-01-01")).days.to_numpy()
    floods = 100.0 + np.arange(10) % 4

    def read(method):
        variables = {"flow": (floods, {"cell_methods": f"time: {method}"})}
        return floodfreq.maxima(netcdf(tmp_path / "a.nc", variables, edges[:-1], (edges[:-1], edges[1:])))

    assert floods_by_year(read("maximum")) == dict(enumerate(floods, 1991))
    with pytest.raises(InputError, match="it holds means"):
        read("mean")


def test_the_flags_of_a_netcdf_variable_are_reported_by_their_meanings(tmp_path):
    flags = (
        (FLOW.to_numpy() == 300).astype("i1"),
        {"flag_values": np.int8([0, 1]), "flag_meanings": "good extrapolated"},
    )
    path = netcdf(tmp_path / "a.nc", {"flow": (FLOW.to_numpy(), {"ancillary_variables": "state"}), "state": flags})
    found = findings_of(floodfreq.maxima(path), "quality_code").dropna(subset="year")
    assert (found["year"].item(), "extrapolated" in found["detail"].item()) == (2001, True)


def waterml(*series):
    """Each series is its name, interpolation type, values, and the metadata of the largest."""
    observations = [
        f'<om:OM_Observation><om:featureOfInterest xlink:href="stations/7"/><w:MeasurementTimeseries gml:id="{name}">'
        f'<w:defaultPointMetadata><w:uom code="m3/s"/><w:interpolationType xlink:href="interpolationType/{kind}"/>'
        "</w:defaultPointMetadata>"
        + "".join(
            f"<w:MeasurementTVP><w:time>{time:%FT%T}+10:00</w:time><w:value>{value}</w:value>"
            f"{metadata if value == flow.max() else ''}</w:MeasurementTVP>\n"
            for time, value in flow.items()
        )
        + "</w:MeasurementTimeseries></om:OM_Observation>"
        for name, kind, flow, metadata in series
    ]
    return f"<w:Collection>{''.join(observations)}</w:Collection>"


@pytest.mark.parametrize(
    ("kind", "shift"),
    [
        ("AveragePrec", "24h"),
        ("ConstPrec", "33h"),
        ("MaxPrec", "24h"),
        ("AverageSucc", "0h"),
        ("ConstSucc", "9h"),
        ("Continuous", "0h"),
    ],
)
def test_each_interpolation_type_dates_its_value(tmp_path, kind, shift):
    flow = FLOW.drop(FLOW["2001-12-25":"2001-12-30"].index).shift(freq=shift)
    tables = maxima_of_text(tmp_path, waterml(("a", kind, flow, "")))
    assert floods_by_year(tables) == TRUTH
    assert tables["annual_maxima"]["time"][0][:10] == "2001-12-31"
    assert findings_of(tables, "values_are_maxima").empty == (kind != "MaxPrec")


def test_minima_in_waterml_are_refused_or_passed_over(tmp_path):
    minima, maxima = ("lo", "MinSucc", FLOW / 2, ""), ("hi", "MaxSucc", FLOW * 2, "")
    with pytest.raises(InputError, match="cannot show floods"):
        maxima_of_text(tmp_path, waterml(minima))
    text = waterml(minima, ("mid", "AverageSucc", FLOW, ""), maxima)
    assert floods_by_year(maxima_of_text(tmp_path, text)) == TRUTH
    assert floods_by_year(maxima_of_text(tmp_path, text, series="hi"))[2001] == 600


def test_two_series_of_one_station_in_waterml_are_named(tmp_path):
    with pytest.raises(InputError, match=r'They are a, b\. Read one with series="a"'):
        maxima_of_text(tmp_path, waterml(("a", "Continuous", FLOW, ""), ("b", "Continuous", 2 * FLOW, "")))


@pytest.mark.parametrize(
    ("metadata", "finding"),
    [
        ('<w:quality xlink:href="quality/estimate"/>', "estimated"),
        ('<w:quality xlink:href="quality/poor"/>', "not_recommended"),
        ("<w:qualifier><swe:Category><swe:value>P</swe:value></swe:Category></w:qualifier>", "provisional"),
        ('<w:qualifier xlink:title="110"/>', "quality_code"),
        ('<w:censoredReason xlink:href="nil/AboveDetectionRange"/>', "quality_code"),
    ],
)
def test_the_codes_of_a_waterml_point_are_reported(tmp_path, metadata, finding):
    tables = maxima_of_text(tmp_path, waterml(("a", "Continuous", FLOW, f"<w:metadata>{metadata}</w:metadata>")))
    assert floods_by_year(tables) == TRUTH
    assert findings_of(tables, finding)["year"].dropna().tolist() == [2001]


def test_zrxp_obeys_its_type_of_values_and_its_own_code(tmp_path):
    def block(kind, flow):
        head = f"#SANR1|*|CNAMEQ|*|CUNITm3/s|*|RINVAL555|*|RTYPE{kind}|*|\n"
        return head + flow.mask(flow.index == "2002-03-03", 555).to_csv(header=False, sep=" ", date_format="%Y%m%d%H%M")

    assert floods_by_year(maxima_of_text(tmp_path, block("minima", FLOW / 2) + block("mean values", FLOW))) == TRUTH


@pytest.mark.parametrize(
    "cell", ['c("ESTIMATED", "ICE")', "['ESTIMATED' 'ICE']", "ESTIMATED,ICE", ["ESTIMATED", "ICE"]]
)
def test_usgs_qualifiers_in_any_spelling_of_a_list(tmp_path, cell):
    table = pd.DataFrame({"monitoring_location_id": "USGS-1", "time": FLOW.index, "value": FLOW.to_numpy()})
    table["qualifier"] = [cell if flow == 300 else None for flow in FLOW]
    content = table.to_parquet() if isinstance(cell, list) else table.to_csv(index=False)
    tables = maxima_of_text(tmp_path, content)
    assert [findings_of(tables, kind)["year"].dropna().tolist() for kind in ("estimated", "ice", "quality_code")] == [
        [2001],
        [2001],
        [],
    ]


@pytest.mark.parametrize(
    ("header", "row", "duration"),
    [
        (
            "STATION_NUMBER,DATA_TYPE,YEAR,MEAN,MIN_MONTH,MIN,MIN_SYMBOL,MAX_MONTH,MAX_DAY,MAX,MAX_SYMBOL",
            "08A,{kind},{year},5,1,1,,6,2,{flood},E",
            24,
        ),
        (
            "STATION_NUMBER,DATA_TYPE_EN,MIN_DATE,MIN_VALUE,MAX_DATE,MAX_VALUE,MAX_SYMBOL_EN",
            "08A,{word},{year}-01-02,1,{year}-06-02,{flood},Estimated",
            24,
        ),
        (
            "STATION_NUMBER,Datetime,Parameter,Year,PEAK_CODE,Value,Symbol",
            "08A,{year}-06-02 10:00,{word},{year},MAX,{flood},Estimated",
            0,
        ),
    ],
)
def test_canadas_annual_tables(tmp_path, header, row, duration):
    kinds = [("Q", "Discharge", 50), ("H", "Water Level", 700)]
    rows = [
        row.format(kind=kind, word=word, year=year, flood=base + year % 7)
        for kind, word, base in kinds
        for year in range(1990, 2000)
    ]
    tables = maxima_of_text(tmp_path, "\n".join([header, *rows]))
    assert floods_by_year(tables, duration) == {year: 50 + year % 7 for year in range(1990, 2000)}
    assert len(findings_of(tables, "estimated")) == 10
    (ignored,) = findings_of(tables, "rows_ignored")["detail"]
    assert "parameter = H " in ignored or "parameter = Water Level " in ignored


def test_the_water_offices_real_time_series(tmp_path):
    header = " ID,Date,Parameter/Paramètre,Value/Valeur,Qualifier/Qualificatif,Symbol/Symbole,Approval/Approbation\n"
    rows = [
        f"08A,{day:%F}T08:00:00Z,{code},{flow * k},,,Provisional/Provisoire\n"
        for code, k in ((46, 9), (47, 1))
        for day, flow in FLOW.items()
    ]
    tables = maxima_of_text(tmp_path, header + "".join(rows))
    assert floods_by_year(tables) == TRUTH
    assert len(findings_of(tables, "provisional")) == 3
