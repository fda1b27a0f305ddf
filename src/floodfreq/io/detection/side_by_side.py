"""Which of the blocks in a sheet hold the discharge. Each value takes its time from its own block."""

from dataclasses import dataclass, field, replace

from floodfreq.errors import InputError
from floodfreq.io.detection.blocks import DATES, Block, Sheet
from floodfreq.io.detection.candidates import may_be_discharge
from floodfreq.io.detection.evidence import choose_flows
from floodfreq.io.detection.stated import Stated
from floodfreq.io.detection.station_names import STATION_LIKE
from floodfreq.io.options import ReadOptions
from floodfreq.io.tables.table import Table
from floodfreq.io.vocabulary import role_of, unknown_words
from floodfreq.option_names import option


@dataclass(frozen=True)
class Part:
    """A table to read. `left_out` names the columns of other tables, and `blocks` counts those stacked in this one.

    In a part that `is_one_of_several`, each column of discharge is a station.
    """

    table: Table
    stated: Stated = field(default_factory=Stated)
    left_out: tuple[str, ...] = ()
    blocks: int = 1
    is_one_of_several: bool = False


def parts_of(table: Table, stated: Stated, options: ReadOptions) -> list[Part]:
    sheet = Sheet(table, stated) if len(table.names) > 2 else None
    if sheet is None or len(sheet.blocks) == 1:
        return [Part(table, stated)]
    runs = _runs(sheet)
    if stated.values:
        values = list(stated.values)
    else:
        chosen = [run for run in runs if _has_any(run, stated.times)] or _main_runs(runs)
        values = _flows_in(sheet, chosen, options) if len(chosen) > 1 else []
    if values:
        chosen = [run for run in runs if _has_any(run, values)]
    _check_whole(sheet, runs, chosen, values)
    used = {column for run in chosen for block in run for column in block.columns}
    left_out = tuple(table.label(c) for c in range(len(table.names)) if c not in used and sheet.holds_values(c))
    return [replace(_part(sheet, run, values), left_out=left_out, is_one_of_several=len(chosen) > 1) for run in chosen]


def _has_any(run: list[Block], columns: list[int] | tuple[int, ...]) -> bool:
    return any(column in block.columns for block in run for column in columns)


def _runs(sheet: Sheet) -> list[list[Block]]:
    """The blocks that continue each other, under the same header or because the user names their columns."""
    runs: list[list[Block]] = []
    for block in sheet.blocks:
        run = next((run for run in runs if _continues(sheet, run, block)), None)
        if run is None:
            runs.append([block])
        else:
            run.append(block)
    return runs


def _continues(sheet: Sheet, run: list[Block], block: Block) -> bool:
    if not all(sheet.follow_each_other(earlier, block) for earlier in run):
        return False
    are_named = all(_has_any([each], sheet.stated.values) for each in (run[0], block))
    return sheet.have_one_header(run[0], block) or (are_named and not _are_stations(sheet, run[0], block))


def _are_stations(sheet: Sheet, *blocks: Block) -> bool:
    """Whether each block's values have the name of a station of their own."""
    labels = []
    for block in blocks:
        names = [sheet.table.names[column] for column in block.columns if sheet.holds_values(column)]
        labels.append(tuple(unknown_words(name) for name in names if STATION_LIKE.fullmatch(name)))
    return all(map(any, labels)) and len(set(labels)) == len(labels)


def _main_runs(runs: list[list[Block]]) -> list[list[Block]]:
    """Without the summaries at the side: lists with no times, tiny tables, and years beside a longer record."""

    def rows(run: list[Block]) -> int:
        return sum(block.rows for block in run)

    longest = max(runs, key=lambda run: (rows(run), run[0].anchor is not None))
    if longest[0].anchor is None:
        return [longest]
    timed = [run for run in runs if run[0].anchor is not None and rows(run) >= rows(longest) / 10]
    return [run for run in timed if run[0].kind == longest[0].kind or rows(run) >= rows(longest) / 2]


def _flows_in(sheet: Sheet, runs: list[list[Block]], options: ReadOptions) -> list[int]:
    first = runs[0][0]
    if first.anchor is None:
        raise _refusal(sheet.table, "the stated times lie in different tables, side by side.")
    numeric = [column for run in runs for column in run[0].columns if sheet.holds_values(column)]
    keys = {"date" if sheet.kinds[first.anchor] == DATES else "year": first.anchor}
    of_maxima = all(run[0].kind != DATES for run in runs)
    return choose_flows(sheet.table, keys, numeric, (), options.unit, of_maxima).columns


def _check_whole(sheet: Sheet, runs: list[list[Block]], chosen: list[list[Block]], values: list[int]) -> None:
    """No value may take its time from another table, and no table may be read without its continuation."""
    table, stated = sheet.table, sheet.stated
    for run in chosen:
        if stated.times and not _has_any(run, stated.times):
            raise _refusal(table, "the stated times and values lie in different tables, side by side.")
        if any(_may_go_on_in(sheet, run[0], other[0], values) for other in runs if other not in chosen):
            raise _refusal(table, "the table seems to go on in a second block, with other times.")


def _may_go_on_in(sheet: Sheet, block: Block, other: Block, values: list[int]) -> bool:
    if not sheet.follow_each_other(block, other) or _are_stations(sheet, block, other):
        return False
    assert block.anchor is not None and other.anchor is not None
    read = [column for column in values or block.columns if column in block.columns]
    counterparts = [column - block.anchor + other.anchor for column in read]
    numeric = [column for column in counterparts if column in other.columns and sheet.holds_values(column)]
    is_ranked = any(map(sheet.is_ranked, numeric)) and "rank" in map(str.lower, sheet.table.only(other.columns).names)
    return not is_ranked and any(may_be_discharge(sheet.table, column) for column in numeric)


def _refusal(table: Table, problem: str) -> InputError:
    return table.source.error(
        f"{problem} {table.as_seen()} Name the columns of every block that belongs to it with "
        f"{option('time_columns')} and {option('column')}, or put the blocks beneath each other.",
        table.header_line,
    )


def _part(sheet: Sheet, run: list[Block], values: list[int]) -> Part:
    first, table = run[0], sheet.table

    def in_first_block(columns: list[int] | tuple[int, ...]) -> tuple[int, ...]:
        shifts = [(block, (block.anchor or 0) - (first.anchor or 0)) for block in run]
        moved = (column - shift for column in columns for block, shift in shifts if column in block.columns)
        return tuple(dict.fromkeys(moved))

    stated = replace(sheet.stated, times=in_first_block(sheet.stated.times), values=in_first_block(values))
    if len(run) > 1:
        stations = in_first_block([] if stated.station is None else [stated.station])
        stated = replace(stated, station=stations[0] if stations else None)
        return Part(sheet.stacked(run), stated.within(first.columns), blocks=len(run))
    # A station at the far left serves every block that is as long.
    shared = [] if stated.station is None else [stated.station]
    if not shared and role_of(table.names[0]) == "station" and sheet.blocks[0].rows >= first.rows:
        shared = [] if any(role_of(table.names[column]) == "station" for column in first.columns) else [0]
    columns = sorted({*shared, *first.columns})
    has_cells = table.only(first.columns).filled_cells() > 0
    if not has_cells.any():
        raise table.source.error(f"the stated columns are empty. {table.as_seen()} Name others.")
    return Part(table.only(columns).select(has_cells), stated.within(columns))
