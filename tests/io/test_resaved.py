"""However a table is saved, it gives the result of the clean file."""

import gzip
import io
import re

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import floodfreq
from floodfreq import InputError
from floodfreq.io.inputs.catchments import read_site_table, read_station_table
from floodfreq.io.options import ReadOptions

from support import ROOT, gev_sample, hourly_flow, maxima_of_text

FLOW = (hourly_flow("2001-01-01", "2002-12-31 23:00", freq="6h") * 100).round(2)
DAILY = FLOW.resample("D").mean().round(2)
WIDE = pd.DataFrame({"Narsjø": DAILY, "04165500": DAILY * 2}).rename_axis("date")
TABLES = {
    "record": FLOW.reset_index(),
    "wide": WIDE.reset_index(),
    "long": WIDE.melt(ignore_index=False, var_name="station", value_name="Q (m³/s)").reset_index(),
    "maxima": pd.DataFrame({"year": range(1990, 2010), "peak": (10 * gev_sample(20)).round(1)}),
}
CATCHMENTS = pd.DataFrame(
    {"station": ["04165500", "2.10", "Narsjø"], "area_km2": [1901.5, 38.07, 119], "Høyde": [-3, 400.5, 900]}
)


def csv(table, **options):
    return table.to_csv(index=False, **options)


def binary(table, writer, **options):
    getattr(table, writer)(buffer := io.BytesIO(), index=False, **options)
    return buffer.getvalue()


def recased(table, change):
    return csv(table.rename(columns=lambda name: name if name in WIDE else change(name)))


def with_rows(table, before="", between="", after=""):
    rows = csv(table).splitlines(keepends=True)
    return before + "".join(rows[:3]) + between + "".join(rows[3:]) + after


WAYS = {
    "tabs": lambda t: csv(t, sep="\t"),
    "bars": lambda t: csv(t, sep="|"),
    "semicolons": lambda t: csv(t, sep=";"),
    "decimal commas": lambda t: csv(t, sep=";", decimal=","),
    "quoted decimal commas": lambda t: csv(t, decimal=","),
    "thousands": lambda t: csv(t, float_format="{:,.2f}".format),
    "continental thousands": lambda t: csv(
        t, sep=";", float_format=lambda x: f"{x:,.2f}".translate({44: ".", 46: ","})
    ),
    "spaced thousands": lambda t: csv(t, sep=";", float_format=lambda x: f"{x:,.2f}".translate({44: "\xa0", 46: ","})),
    "all quoted": lambda t: csv(t, quoting=1),
    "padding": lambda t: re.sub(r"(?m)^|$", "  ", csv(t).replace(",", " , ")),
    "upper case": lambda t: recased(t, str.upper),
    "title case": lambda t: recased(t, str.title),
    "windows lines": lambda t: csv(t, lineterminator="\r\n"),
    "old mac lines": lambda t: csv(t, lineterminator="\r"),
    **{
        name: lambda t, name=name: csv(t).encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252", "cp850")
    },
    "a stray byte": lambda t: b"# caf\xe9, \xc3\xa5r\n" + csv(t).encode(),
    "titles": lambda t: with_rows(t, before="Export of 2024-03-01\nStation,Bulken\nArea,1092\n\n"),
    "a separator hint": lambda t: "sep=;\n" + csv(t, sep=";"),
    "empty rows": lambda t: with_rows(t, "\n", "\n,,\n", "\n\n"),
    "a long tail of empty rows": lambda t: csv(t) + ("," * (t.shape[1] - 1) + "\n") * 300,
    "such a tail with semicolons": lambda t: csv(t, sep=";", decimal=",") + (";" * (t.shape[1] - 1) + "\n") * 300,
    "a repeated header": lambda t: with_rows(t, between=",".join(t.columns) + "\n"),
    "a footer": lambda t: with_rows(t, after="Total,99999\n\nSource: an agency\n"),
    "spare columns": lambda t: csv(t).replace("\n", ",,\n"),
    "columns reversed": lambda t: csv(t.iloc[:, ::-1]),
    "rows reversed": lambda t: csv(t.iloc[::-1]),
    "row numbers": lambda t: t.to_csv(),
    "gzip": lambda t: gzip.compress(csv(t).encode()),
    "xlsx": lambda t: binary(t, "to_excel"),
    "xlsx with a margin": lambda t: binary(t, "to_excel", startrow=3, startcol=1),
    "parquet": lambda t: binary(t, "to_parquet"),
    "gzipped parquet": lambda t: gzip.compress(binary(t, "to_parquet")),
}
DATE_FORMATS = [
    "%d/%m/%Y %H:%M", "%m/%d/%Y %I:%M:%S %p", "%-d.%-m.%Y %-H:%M", "%Y/%m/%d %H.%M", "%Y%m%d%H%M", "%d %b %Y %H:%M",
    "%B %-d, %Y %H:%M", "%d-%b-%y %H:%M", "%Y-%m-%dT%H:%M:%S.000Z", "%Y-%m-%d %H:%M+05:30",
]  # fmt: skip


def expected(kind):
    """By pandas: each station's largest value of each year."""
    if kind == "maxima":
        return {("river", year): peak for year, peak in TABLES[kind].itertuples(index=False)}
    flows = FLOW.to_frame("river") if kind == "record" else WIDE
    return flows.groupby(flows.index.year).max().unstack().to_dict()


def read(folder, content, **options):
    maxima = maxima_of_text(folder, content, durations=[0], **options)["annual_maxima"]
    return maxima.set_index(["station", "year"])["discharge_m3s"].to_dict()


@pytest.mark.parametrize("kind", TABLES)
@pytest.mark.parametrize("way", WAYS)
def test_discharge(tmp_path, kind, way):
    assert read(tmp_path, WAYS[way](TABLES[kind])) == pytest.approx(expected(kind))


@pytest.mark.parametrize("way", WAYS)
def test_catchments(tmp_path, way):
    content = WAYS[way](CATCHMENTS)
    (tmp_path / "c").write_bytes(content if isinstance(content, bytes) else content.encode())
    table = read_station_table(tmp_path / "c", ReadOptions())
    for name in ("area_km2", "Høyde"):
        assert table.column(name, "the test").to_dict() == CATCHMENTS.set_index("station")[name].to_dict()


def test_a_list_of_codes_does_not_show_the_decimal_mark(tmp_path):
    with pytest.raises(InputError, match="decimals or thousands"):
        maxima_of_text(tmp_path, 'year,peak,flag\n2001,"4,141","2,7"\n2002,"3,402",\n')


@pytest.mark.parametrize(("mark", "other"), [(",", "."), (".", ",")])
def test_a_mark_that_may_be_of_thousands_is_never_taken_in_silence(tmp_path, mark, other):
    text = f"year;peak\n2001;4{mark}141\n2002;13{mark}402\n"
    assert "decimal_assumed" in set(maxima_of_text(tmp_path, text)["screening"]["finding"])
    assert read(tmp_path, text, decimal=other) == {("river", 2001): 4141, ("river", 2002): 13402}


def test_decimal_commas_among_many_columns_of_text(tmp_path):
    table = TABLES["maxima"].assign(x=-121.4, y=49.4, **dict.fromkeys("abcdefg", "text"))
    table = table[["x", "y", *"abcdefg", "year", "peak"]]
    assert read(tmp_path, csv(table, sep=";", decimal=",")) == pytest.approx(expected("maxima"))


def time_tables():
    times, flow = FLOW.index, FLOW.to_numpy()
    for pattern in DATE_FORMATS:
        yield pd.DataFrame({"time": times.strftime(pattern), "flow": flow})
    yield pd.DataFrame({"Date": times.strftime("%d.%m.%Y"), "Time": times.strftime("%H:%M"), "flow": flow})
    yield pd.DataFrame({"time": times.strftime("%H:%M:%S"), "flow": flow, "date": times.date})
    yield pd.DataFrame({"date": times.date, "time": times.hour * 100, "flow": flow})
    yield pd.DataFrame({"date": times.date, "hour": times.hour, "flow": flow})
    yield pd.DataFrame({"year": times.year, "month": times.month, "day": times.day, "hour": times.hour, "q": flow})
    yield pd.DataFrame({"time": times, "year": times.year, "month": times.month, "q": flow, "level (m)": 9999})
    yield pd.DataFrame({"date": (times - pd.Timestamp("1899-12-30")) / pd.Timedelta(days=1), "flow": flow})


@pytest.mark.parametrize("table", list(time_tables()), ids=lambda table: " ".join(map(str, table.iloc[1])))
@pytest.mark.parametrize("way", ["semicolons", "xlsx"])
def test_spellings_of_time(tmp_path, table, way):
    maxima = maxima_of_text(tmp_path, WAYS[way](table), durations=[0])["annual_maxima"]
    assert pd.to_datetime(maxima["time"]).tolist() == FLOW.groupby(FLOW.index.year).idxmax().tolist()


@pytest.mark.parametrize("header", [True, False])
def test_columns_apart_by_spaces(tmp_path, header):
    assert read(tmp_path, FLOW.reset_index().to_string(index=False, header=header)) == pytest.approx(expected("record"))


HEADINGS = "date time year station peak q duration_h unit month day peak_va peak_dt PARAM ID site_no Kvalitet".split()


def small(kind):
    return TABLES[kind].groupby(TABLES[kind].get("station", lambda _: 0)).head(30)


@pytest.mark.long_simulation
@settings(max_examples=400)
@given(
    kind=st.sampled_from(list(TABLES)),
    way=st.sampled_from(list(WAYS)),
    edits=st.lists(
        st.tuples(
            st.floats(0, 1),
            st.integers(0, 30),
            st.binary(max_size=3) | st.sampled_from([b'"', b"\n", b",", b";", b"9999", b"-", b"#", b" "]),
        ),
        min_size=1,
        max_size=3,
    ),
)
def test_a_damaged_file_gives_data_or_our_own_error(tmp_path_factory, kind, way, edits):
    content = WAYS[way](small(kind))
    content = content if isinstance(content, bytes) else content.encode()
    for place, length, patch in edits:
        start = int(place * len(content))
        content = content[:start] + patch + content[start + length :]
    folder = tmp_path_factory.getbasetemp()
    try:
        assert len(maxima_of_text(folder, content, min_days=1)["annual_maxima"])
    except InputError as error:
        assert "river.csv" in str(error)


@settings(max_examples=300)
@given(
    rows=st.lists(
        st.lists(
            st.sampled_from(HEADINGS)
            | st.sampled_from(
                [
                    "2001-01-01",
                    "2001-01-02",
                    "2002-06-01 12:00",
                    "1/2/2003",
                    "2001",
                    "2002",
                    "1",
                    "0",
                    "-9999",
                    "1,5",
                    "1e999",
                    "",
                    "x",
                    "24:00",
                    "--:--",
                    "[AM Values]",
                ]
            ),
            min_size=1,
            max_size=4,
        ),
        max_size=6,
    ),
    delimiter=st.sampled_from([",", ";", "\t", " "]),
    options=st.fixed_dictionaries(
        {},
        optional={
            "header_row": st.integers(0, 3),
            "time_columns": st.lists(st.integers(0, 5), max_size=3),
            "station_column": st.integers(0, 5),
            "column": st.lists(st.integers(1, 5), max_size=2),
            "holds": st.sampled_from(["maxima", "record"]),
            "series": st.sampled_from(["", "x", "1"]),
        },
    ),
)
def test_any_jumble_of_cells_gives_data_or_our_own_error(tmp_path_factory, rows, delimiter, options):
    folder, text = tmp_path_factory.getbasetemp(), "\n".join(map(delimiter.join, rows))
    for reader in (
        lambda: maxima_of_text(folder, text, min_days=1),
        lambda: maxima_of_text(folder, text, min_days=1, **options),
        lambda: read_station_table(folder / "river.csv", ReadOptions()),
    ):
        try:
            reader()
        except InputError as error:
            assert "river.csv" in str(error)


@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
@pytest.mark.parametrize("broken", ["area_km2", "remark", "dam"])
def test_a_line_break_in_a_cell_of_the_header_or_the_first_row_is_only_a_space(tmp_path, delimiter, broken):
    text = "site,remark,area_km2,rain\na,dam,12.5,800\nb,weir,40,900\nc,weir,7,1000\nd,weir,9,700\n"
    cell = '"area\n(km2)"' if broken == "area_km2" else f'"{broken}\nof old"'
    (tmp_path / "sites.csv").write_text(text.replace(broken, cell).replace(",", delimiter))
    values = read_site_table(tmp_path / "sites.csv", ReadOptions()).values
    assert values.to_dict("list") == {"area_km2": [12.5, 40, 7, 9], "rain": [800, 900, 1000, 700]}


def test_sites_in_a_guessed_code_page_get_a_note(tmp_path):
    release = ROOT / "tests" / "releases" / "0.1.0"
    (tmp_path / "s.csv").write_text((release / "sites.csv").read_text().replace("ungauged", "Hørte"), "cp1252")
    tables = floodfreq.predict(release / "stored", tmp_path / "s.csv")
    assert tables["site_predictions"]["site"][0] == "Hørte-01"
    assert tables["site_notes"]["note"].str.contains("save the file as UTF-8").any()
