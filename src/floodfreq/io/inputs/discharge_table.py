"""One table of discharge: from its columns, through the rows that hold discharge, to its records or maxima."""

from floodfreq.errors import InputError
from floodfreq.findings import Finding
from floodfreq.io.detection import holdings, row_kinds, series_rows, statements
from floodfreq.io.detection.cells import YEAR, mostly
from floodfreq.io.detection.code_columns import code_columns
from floodfreq.io.detection.columns import find_columns, has_times, refusal_without_times
from floodfreq.io.detection.evidence import Flows, choose_flows
from floodfreq.io.detection.side_by_side import Part
from floodfreq.io.inputs.codes import Codes
from floodfreq.io.inputs.reading import Reading, RepeatedTimesError, clean_station
from floodfreq.io.inputs.table_maxima import read_maxima
from floodfreq.io.inputs.table_records import read_peak_lists, read_records
from floodfreq.io.inputs.table_series import Columns
from floodfreq.io.tables.row_times import leading_time_column, with_written_dates, without_footer
from floodfreq.io.tables.table import Table
from floodfreq.io.vocabulary import role_of, words_of
from floodfreq.option_names import option

_KIND_ROLES = ("variable", "statistic", "unit")


def read_part(reading: Reading, part: Part, codes: Codes | None) -> None:
    options, table, stated = reading.options, part.table, part.stated
    reading.options_used.add("holds")
    keys, numeric = find_columns(table, stated, options.date_order)
    remarks = []
    if has_times(keys):
        values = list(stated.values) or numeric or list(keys.values())
        table, skipped = without_footer(table, leading_time_column(table, keys), values)
        remarks += [Finding("rows_skipped.remarks", count=skipped)] if skipped else []
        _check_first_time(table, keys)
    else:
        table, keys, numeric = _without_years(reading, table, keys, numeric, stated.values)
    if "date" in keys:
        table = with_written_dates(table, keys["date"])

    listed = table
    table = _rows_of_discharge(reading, table, keys, [*numeric, *stated.values])
    is_peak_list = options.record_years is not None and not {"date", "day", "day_of_year"}.isdisjoint(keys)
    rows_are = holdings.YEARS if is_peak_list else holdings.rows_are(table, keys, options.holds, options.date_order)
    of_maxima = rows_are != holdings.RECORD
    for role in ("variable", "statistic"):
        if role in keys:
            table = row_kinds.statistic_rows(table, keys[role], of_maxima, is_of_variables=role == "variable")
    if rows_are == holdings.MONTHS and "year" not in keys and 0 in numeric and mostly(table.samples[0], YEAR.fullmatch):
        keys["year"] = numeric.pop(0)  # water years under a name that is not known
    remarks += _note_other_rows(reading, listed, table, keys)

    flows = choose_flows(table, keys, numeric, stated.values, options.unit, of_maxima)
    for flow in flows.columns:
        table = statements.without_units_in_cells(table, flow)
    table, choices = _one_series_each(table, keys, flows.columns[0])
    columns = Columns(
        keys=keys,
        flows=flows.columns,
        flags=_flag_columns(table, keys, flows.columns, codes),
        codes=codes,
        are_stations=len(flows.columns) > 1 or part.is_one_of_several,
    )
    stations_before = len(reading.stations_met)
    try:
        if is_peak_list:
            read_peak_lists(reading, table, columns)
        elif of_maxima:
            read_maxima(reading, table, columns, are_months=rows_are == holdings.MONTHS)
        else:
            read_records(reading, table, columns)
    except RepeatedTimesError as error:
        raise InputError(f"{error} {series_rows.advice_on_repeats(table, keys, flows.columns)}") from None

    remarks += _remarks_on_columns(table, part, flows, columns)
    for station in dict.fromkeys(reading.stations_met[stations_before:]):
        reading.findings += [remark.at(station) for remark in remarks]
        reading.findings += [remark.at(station) for name, remark in choices if name in ("", station)]


def _check_first_time(table: Table, keys: dict[str, int]) -> None:
    """A first row that is no time shows that the layout was mistaken, more likely than that the row was."""
    cell = table.columns[leading_time_column(table, keys)][0].as_py()
    if not any(map(str.isdigit, cell)):
        raise table.error(
            0,
            f"'{cell[:40]}' is not a date. {table.as_seen()} If the layout is another, state it with "
            f"{option('header_row')}, {option('time_columns')} and {option('column')}.",
        )


def _without_years(
    reading: Reading, table: Table, keys: dict[str, int], numeric: list[int], stated_values: tuple[int, ...]
) -> tuple[Table, dict[str, int], list[int]]:
    """Numbers without times may be a record as well, so the user or the column's name must call them maxima."""
    names = [table.names[column] for column in stated_values or numeric]
    words = set(words_of(names[0])) if len(names) == 1 else set()
    is_named = role_of(" ".join(words)) == "peak" or bool(words & {"ams", "amax"}) or {"annual", "max"} <= words
    is_named = (is_named or {"annual", "maxima"} <= words or {"annual", "maximum"} <= words) and len(table.names) < 3
    # Any other column may hold times that were not understood.
    is_bare = set(range(len(table.names))) <= {*numeric, *stated_values, *keys.values()}
    if reading.options.holds != "maxima" and not (is_named and is_bare and reading.options.holds is None):
        raise refusal_without_times(table)
    if not any(table.names) and len(table) == 1 and len(numeric) == len(table.names):
        return table.as_one_column(), {}, [0]
    return table, {role: column for role, column in keys.items() if role not in ("month", "day_of_year")}, numeric


def _rows_of_discharge(reading: Reading, table: Table, keys: dict[str, int], values: list[int]) -> Table:
    if reading.options.series is not None:
        chosen = series_rows.chosen_rows(table, keys, values, reading.options.series)
        if chosen is not None:
            reading.options_used.add("series")
            table = chosen
    if "variable" in keys:
        table = row_kinds.discharge_rows(table, keys["variable"])
    if "unit" in keys:
        table = row_kinds.rows_in_units_of_discharge(table, keys["unit"])
    return table


def _note_other_rows(reading: Reading, listed: Table, table: Table, keys: dict[str, int]) -> list[Finding]:
    """Sets aside the stations that have no row left. Returns a remark for the others."""
    if len(table) == len(listed):
        return []

    def lost_cells(role: str) -> list[str]:
        before, after = (set(rows.columns[keys[role]].unique().to_pylist()) for rows in (listed, table))
        return sorted(before - after - {""})

    for station in lost_cells("station") if "station" in keys else ():
        reading.note("set_aside.other_rows", clean_station(station))
    roles = [role for role in (*_KIND_ROLES, "series") if role in keys]
    kinds = [f"{table.label(keys[role])} = {cell[-40:]}" for role in roles for cell in lost_cells(role)]
    return [Finding("rows_ignored", kinds=kinds[:20])] if kinds else []


def _one_series_each(table: Table, keys: dict[str, int], flow: int) -> tuple[Table, list[tuple[str, Finding]]]:
    """Also a remark for each station that has several."""
    remarks = []
    for role in ("variable", "series"):
        if role in keys and has_times(keys):
            table, choices = series_rows.one_series_each(table, keys, role, flow)
            for choice in choices:
                station = clean_station(choice.station)
                if len(choice.used) > 1:
                    remarks.append((station, Finding("columns_assumed.joined", columns=choice.used)))
                if choice.ignored:
                    used, ignored = choice.used, choice.ignored
                    remark = Finding("columns_ignored.series", used=used, ignored=ignored, other=ignored[0])
                    remarks.append((station, remark))
    return table, remarks


def _flag_columns(table: Table, keys: dict[str, int], flows: list[int], codes: Codes | None) -> dict[int, list[int]]:
    """An agency's `codes` explain its one column of them."""
    if codes is None:
        return code_columns(table, keys, flows)
    column = table.find("peak_cd", "flag")
    column = keys.get("quality") if column is None else column
    return {flow: [] if column is None or len(flows) > 1 else [column] for flow in flows}


def _remarks_on_columns(table: Table, part: Part, flows: Flows, columns: Columns) -> list[Finding]:
    remarks = []
    if flows.assumed:
        remarks.append(Finding(f"columns_assumed.{flows.assumed}"))
    if part.blocks > 1:
        remarks.append(Finding("columns_assumed.blocks", count=part.blocks))
    flags = {column for owned in columns.flags.values() for column in owned}
    ignored = [*(table.label(column) for column in flows.ignored if column not in flags), *part.left_out]
    if ignored:
        remarks.append(Finding("columns_ignored.others", used=[*map(table.label, flows.columns)], ignored=ignored))
    return remarks
