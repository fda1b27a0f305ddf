"""Known floods among all that real tables carry besides: they are read rightly or refused, and never read wrongly."""

import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import event, given, settings
from hypothesis import strategies as st

from floodfreq import InputError

from support import gev_sample, hourly_flow, maxima_of_text

DAILY = (3 * hourly_flow("2001-01-01", "2002-12-31", freq="D")).round(1)
_PEAK_DAYS = [pd.Timestamp(year, 1, 1) + pd.Timedelta(days=year * 97 % 365) for year in range(1971, 2011)]
PEAKS = pd.Series(gev_sample(40, location=30, scale=10).round(1), pd.DatetimeIndex(_PEAK_DAYS))
NAMES = ["discharge", "Q (m3/s)", "Flow", "value", "Total", "Bulken", "138001_PEAK", "vassmengd"]
ROUND_FLOODS = [None, 100, 1000, 10_000, 100_000]


def noise(flow, seed):
    return np.random.default_rng(seed).random(flow.size)


def codes(flow):
    return np.array([9, 30, 59, 130])[(4 * noise(flow, 1)).astype(int)]


def valid_days(flow):
    return np.where(noise(flow, 2) < 0.6, 365, 300 + 65 * noise(flow, 3)).astype(int)


BOOKKEEPING = {
    **dict.fromkeys(["Qual", "QC", "Kvalitetskode", "kw", "Gyldighet"], codes),
    **dict.fromkeys(["n_valid", "138001_NVALID", "Days", "Messtage", "cov"], valid_days),
    **dict.fromkeys(["138001_DAYOFYEAR", "Dagnummer", "jd", "peak day"], lambda flow: flow.index.day_of_year),
    "Vattendag": lambda flow: (flow.index.day_of_year + 91) % 365 + 1,
    **dict.fromkeys(["lower", "lo", "Q_low", "ci_lower_95", "Untergrenze", "lwr"], lambda flow: 0.8 * flow),
    **dict.fromkeys(["upper", "hi", "flow_upper", "UCL", "ovre"], lambda flow: flow * (1.1 + 0.3 * noise(flow, 4))),
    **dict.fromkeys(["sd", "uncertainty", "Q_err"], lambda flow: 0.1 * flow),
    "Sorted": lambda flow: np.sort(flow.to_numpy()),
}
# The name of a column, and what it says on a row of floods and on any other row.
ROW_TYPES = [
    ("DATA_TYPE", "Q", "H"),
    ("type", "Discharge", "Water Level"),
    ("Messgröße", "Abfluss", "Wasserstand"),
    ("parameter", "flow", "stage"),
    ("what", "streamflow", "precipitation"),
    ("unit", "m3/s", "m"),
    ("kind", "Maximum", "Minimum"),
    ("PEAK_CODE", "H", "L"),
    ("agg", "max", "min"),
    ("source", "observed", "simulated"),
    ("sensor", "north", "south"),
]


def side_tables():
    years = pd.DataFrame({"Year": [2001, 2002], "Avg": [41.5, 36.25]})
    yield years
    yield years.rename(columns={"Avg": "Max flow"})
    yield pd.DataFrame(
        {"Year": np.repeat([2001, 2002], 6), "Month": [*range(1, 7)] * 2, "Mean": 7.5 + np.arange(12) % 5}
    )
    yield pd.DataFrame({"T": [2, 5, 10, 50, 100], "Discharge": [35.5, 47, 56, 78, 88]})
    yield pd.DataFrame({"Statistic": ["mean", "sd", "skew"], "Value": [37.2, 14.1, 1.3]})
    yield pd.DataFrame(
        {"Rank": [1, 2, 3, 4], "Date": ["2001-05-04", "1999-06-01", "2002-07-09", "1980-01-30"], "Q": [99, 88, 77, 66]}
    )
    yield pd.DataFrame({"Year": range(2010, 1970, -1), "Rain (mm)": 800 + 7 * np.arange(40) % 90})


SIDE_TABLES = list(side_tables())


def with_side_table(rows, side, is_left, gap, offset):
    cells = [[""] * side.shape[1]] * offset + [list(side.columns), *side.astype(str).to_numpy().tolist()]
    height = max(len(rows), len(cells))
    cells += [[""] * side.shape[1]] * (height - len(cells))
    rows = rows + [[""] * len(rows[0])] * (height - len(rows))
    pairs = zip(cells, rows, strict=True) if is_left else zip(rows, cells, strict=True)
    return [left + [""] * gap + right for left, right in pairs]


@st.composite
def tables(draw):
    """The file's rows, and the true floods."""
    is_record = draw(st.booleans())
    flow = (DAILY if is_record else PEAKS).copy()
    if (record_flood := draw(st.sampled_from(ROUND_FLOODS))) is not None:
        flow.iloc[17] = record_flood
    times = {"date": flow.index.strftime("%F")}
    if not is_record:
        times = draw(st.sampled_from([times, {"year": flow.index.year}, {"year": flow.index.year} | times]))
    name = draw(st.sampled_from(NAMES))
    extras = draw(st.lists(st.sampled_from(list(BOOKKEEPING)), max_size=3, unique=True))
    columns = [(extra, np.round(np.asarray(BOOKKEEPING[extra](flow)), 2)) for extra in extras]
    columns.insert(draw(st.integers(0, len(columns))), (name, flow.to_numpy()))
    table = pd.DataFrame(times | dict(columns))
    if (row_type := draw(st.none() | st.sampled_from(ROW_TYPES))) is not None:
        column, of_floods, of_others = row_type
        others = table.assign(**{name: (flow.to_numpy() / 7).round(2), column: of_others})
        table = pd.concat([others, table.assign(**{column: of_floods})])
        table = table.sort_index(kind="stable") if draw(st.booleans()) else table
    rows = [list(table.columns), *table.astype(str).to_numpy().tolist()]
    if (side := draw(st.none() | st.sampled_from(range(len(SIDE_TABLES))))) is not None:
        place = draw(st.booleans()), draw(st.integers(0, 2)), draw(st.sampled_from([0, 0, 1, 4]))
        rows = with_side_table(rows, SIDE_TABLES[side], *place)
    return rows, flow.groupby(flow.index.year).max().to_dict()


def as_csv(rows, delimiter=","):
    return "\n".join(delimiter.join(row) for row in rows)


@pytest.mark.parametrize("files", [80, pytest.param(800, marks=pytest.mark.long_simulation)])
def test_floods_among_bookkeeping_side_tables_and_other_rows_are_right_or_refused(tmp_path, files):
    @settings(max_examples=files)
    @given(tables(), st.sampled_from(",;\t"))
    def check(drawn, delimiter):
        rows, truth = drawn
        try:
            maxima = maxima_of_text(tmp_path, as_csv(rows, delimiter))["annual_maxima"]
        except InputError as error:
            event("refused")
            assert "river.csv" in str(error)
            return
        assert set(maxima["station"]) == {"river"}
        assert dict(zip(maxima["year"], maxima["discharge_m3s"], strict=True)) == pytest.approx(truth)

    check()


def floods_in(folder, rows, **options):
    maxima = maxima_of_text(folder, as_csv(rows), **options)["annual_maxima"]
    assert maxima["station"].nunique() == 1
    return dict(zip(maxima["year"], maxima["discharge_m3s"], strict=True))


def rows_of(flow, **columns):
    table = pd.DataFrame({"date": flow.index.strftime("%F")} | {name: np.asarray(c) for name, c in columns.items()})
    return [list(table.columns), *table.astype(str).to_numpy().tolist()]


def truth_of(flow):
    return flow.groupby(flow.index.year).max().to_dict()


@pytest.mark.parametrize("extra", BOOKKEEPING)
def test_bookkeeping_needs_no_option(tmp_path, extra):
    """Refusing everything would pass the property above."""
    name = "Q" if extra.lower().startswith(("q_", "flow_")) else "Total"
    rows = rows_of(PEAKS, **{name: PEAKS, extra: np.round(np.asarray(BOOKKEEPING[extra](PEAKS)), 2)})
    assert floods_in(tmp_path, rows) == truth_of(PEAKS)


@pytest.mark.parametrize("side", range(len(SIDE_TABLES)))
@pytest.mark.parametrize(("is_left", "offset"), [(False, 0), (True, 0), (False, 3)])
@pytest.mark.parametrize("flow", [DAILY, PEAKS], ids=["record", "maxima"])
def test_a_side_table_needs_no_option(tmp_path, flow, is_left, offset, side):
    rows = with_side_table(rows_of(flow, **{"Flow (m3/s)": flow}), SIDE_TABLES[side], is_left, 1, offset)
    assert floods_in(tmp_path, rows) == truth_of(flow)


@pytest.mark.parametrize(("column", "of_floods", "of_others"), ROW_TYPES[:-1])
def test_a_column_of_row_types_is_obeyed(tmp_path, column, of_floods, of_others):
    floods, others = (
        rows_of(PEAKS, peak=PEAKS * k, **{column: [cell] * 40}) for k, cell in ((1, of_floods), (9, of_others))
    )
    assert floods_in(tmp_path, others + floods[1:]) == truth_of(PEAKS)
    if of_others not in ("simulated", "precipitation"):
        with pytest.raises(InputError, match="it holds"):
            floods_in(tmp_path, others)


# The second property: any layout, stated by options, gives the record back.

HOURLY = hourly_flow("2001-01-01", "2001-12-31 23:00", freq="12h")
TIME_LAYOUTS = {
    "daily": [["%F"], ["%d.%m.%Y"], ["%m/%d/%Y"], ["%Y%m%d"], ["%Y", "%m", "%d"], ["%-d", "%b", "%Y"], ["%Y", "%-j"]],
    "hourly": [["%F %R"], ["%d/%m/%Y", "%R"], ["%F", "%-H"], ["%Y", "%-m", "%-d", "%-H"], ["%Y", "%j", "%H", "%M"]],
    "maxima": [["%Y"], ["%F"], ["%Y", "%d.%m.%Y"], ["%Y", "%m", "%d"]],
}
FLOWS = {"daily": DAILY["2001"], "hourly": HOURLY, "maxima": PEAKS}
# Some mean nothing, and some would mislead.
HEADINGS = ["a", "b", "Spalte", "X1", "kolonne to", "W7", "Ø", "info", "Total", "c3", "value", "Tal", "V2", "zz"]
MISLEADING = ["discharge", "date", "year", "station", "Q (m3/s)", "stage (m)", "peak"]
TITLES = ["Export of 2024-03-01", "Station;Bulken;1092", "", "# date, discharge", "Year,2001,Area,17.5", "12 13 14"]
DECOYS = [
    lambda flow, size: (3 * flow + 1).round(2).astype(str).tolist(),
    lambda flow, size: [str(code) for code in codes(flow)],
    lambda flow, size: ["ok"] * size,
    lambda flow, size: ["2024-03-01"] * size,
    lambda flow, size: [str(number) for number in range(1, size + 1)],
    lambda flow, size: [""] * size,
]


@st.composite
def layouts(draw):
    """The file's content, the options that state its layout, and the true floods."""
    kind = draw(st.sampled_from(list(FLOWS)))
    stations = draw(st.sampled_from([["river"], ["007", "2.10"], ["Ost", "West"]]))
    flow = pd.concat([FLOWS[kind] * factor for factor in range(1, len(stations) + 1)]).round(3)
    patterns = draw(st.sampled_from(TIME_LAYOUTS[kind]))
    columns = {f"time{place}": flow.index.strftime(pattern).tolist() for place, pattern in enumerate(patterns)}
    columns["flow"] = flow.astype(str).tolist()
    if len(stations) > 1:
        columns["station"] = np.repeat(stations, FLOWS[kind].size).tolist()
    names = dict(zip(columns, draw(st.permutations(HEADINGS)), strict=False))
    decoys = draw(st.lists(st.sampled_from(range(len(DECOYS))), max_size=3, unique=True))
    spare = [name for name in [*HEADINGS, *MISLEADING] if name not in names.values()]
    for decoy, name in zip(decoys, draw(st.permutations(spare)), strict=False):
        columns[f"decoy{decoy}"] = DECOYS[decoy](flow, flow.size)
        names[f"decoy{decoy}"] = name
    order = draw(st.permutations(list(columns)))
    has_header = draw(st.booleans())
    titles = draw(st.lists(st.sampled_from(TITLES if has_header else TITLES[:1]), max_size=3))
    rows = [[names[column] for column in order]] * has_header + [
        list(row) for row in zip(*map(columns.get, order), strict=True)
    ]
    by_name = has_header and draw(st.booleans())

    def stated(column):
        return names[column] if by_name else order.index(column) + 1

    options = {
        "header_row": len(titles) + 1 if has_header else 0,
        "time_columns": [stated(f"time{place}") for place in range(len(patterns))],
        "station_column": stated("station") if "station" in columns else 0,
        "column": stated("flow"),
        "holds": "maxima" if kind == "maxima" else "record",
    }
    if (delimiter := draw(st.sampled_from([",", ";", "\t", "|", "xlsx"]))) == "xlsx":
        sheet = pd.DataFrame([[title, *[None] * (len(rows[0]) - 1)] for title in titles] + rows)
        sheet.to_excel(content := io.BytesIO(), header=False, index=False)
        content = content.getvalue()
    else:
        content = "\n".join([*titles, as_csv(rows, delimiter)])
    largest = flow.groupby([np.repeat(stations, FLOWS[kind].size), flow.index.year])
    return content, options, largest.max().to_dict(), largest.idxmax().dt.strftime("%F").tolist(), patterns


@pytest.mark.parametrize("files", [40, pytest.param(400, marks=pytest.mark.long_simulation)])
def test_any_layout_that_is_stated_gives_the_record_back(tmp_path, files):
    @settings(max_examples=files)
    @given(layouts())
    def check(drawn):
        content, options, truth, dates, patterns = drawn
        tables = maxima_of_text(tmp_path, content, unit="m3/s", durations=0, **options)
        maxima = tables["annual_maxima"]
        assert maxima.set_index(["station", "year"])["discharge_m3s"].to_dict() == pytest.approx(truth)
        if patterns != ["%Y"]:
            assert maxima["time"].str[:10].tolist() == dates

    check()
