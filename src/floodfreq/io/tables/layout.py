"""Where the table is in a file: its delimiter, and the header among titles, comments and empty rows."""

import csv
import itertools
import re
from collections import Counter, defaultdict
from dataclasses import dataclass

from floodfreq.io.tables.times import is_written_date, looks_like_date
from floodfreq.io.units import find_unit
from floodfreq.io.vocabulary import KEY_ROLES, role_of

WHITESPACE = " "
_MOST_METADATA_BYTES = 10_000_000
# A header, its units and a rule beneath them.
_HEADER_LINES = 4
_NUMBER = re.compile(r"[-+−]?(?:\d[\d.,'’ \xa0\u202f]*|[.,]\d+)(?:[eE][-+]?\d+)?")
_CLOCK = re.compile(r"\d{1,2}:\d\d(?::\d\d)?")
# A spreadsheet saves each formatted but empty row as its delimiters alone.
_EMPTY_ROW = re.compile(r'[\s,;|"]*')
# A space before a time of day or a bracketed unit is part of the cell.
_SPACES = re.compile(r"[ \t]+(?![ \t]|\d{1,2}:\d\d|[(\[]|[AP]M\b)")
_UNIT_CELL = re.compile(r"[(\[].*[)\]]|[ymdhs:/. -]+|utc|cm|ft|km[2²]|mm.*|%|°?c|\d+[sdn]", re.IGNORECASE)


# A line that has a date or a year in a cell of its own, and another number.
DATED_LINE = re.compile(
    r"(?![ \t]*[#%])(?=[^\n]{0,400}?\d[^\n]{0,60}?[,;\t| ][ \"]{0,20}-?[\d.])(?:[^\n]{0,200}?[,;\t| ])?\"?"
    r"(?:(?:1[6-9]|2[01])\d\d(?:\d{4,10})?\b|\d\d?[-/. ]\w{1,9}[-/. ]\d{2,4}\b)"
)
_ONLY_NUMBERS = re.compile(rb'[-+\d\s.,;:|/"]*\d[-+\d\s.,;:|/"]*')
_END_OF_PERIOD = re.compile(r"(first|last|start|end|from|to)[\W_]?year", re.IGNORECASE)
_NUMBERED = re.compile(r"(\D*?)[ _]?0?(\d\d?)(?:\.0)?(\D*)")
_NAMED_YEAR = re.compile(r"(\D{0,12}?)((?:1[6-9]|2[01])\d\d)(?:[.,]0+|[-/](\d\d|\d{4}))?(\D{0,12})")
_FEWEST_YEAR_COLUMNS = 4


def split_line(line: str, delimiter: str) -> list[str]:
    if delimiter == WHITESPACE:
        line, delimiter = _SPACES.sub("\t", line.strip()), "\t"
    if '"' not in line:
        return [cell.strip() for cell in line.split(delimiter)]
    try:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))]
    except csv.Error:
        return [line]


def split_head(lines: list[str], delimiter: str) -> list[list[str]]:
    """A row for each line. One whose quoted cell has a line break stands whole at its last line."""
    lines, mark = list(lines), re.escape(delimiter)
    opens, closes = re.compile(f'(^|{mark})"[^"]*$'), re.compile(f'[^"]*"({mark}|\\s*$)')
    for index in range(len(lines) - 1):
        if lines[index].count('"') % 2 and opens.search(lines[index]) and closes.match(lines[index + 1]):
            lines[index : index + 2] = "", f"{lines[index].rstrip()} {lines[index + 1]}"
    return [split_line(line, delimiter) for line in lines]


def is_value(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell) or _CLOCK.fullmatch(cell)) or looks_like_date(cell)


def day_columns(names: list[str]) -> dict[str, list[int]]:
    """The series of columns that are numbered 1 to 31, as Flow1 to Flow31 are, by what else their names say."""
    numbered: dict[str, dict[int, int]] = defaultdict(dict)
    for column, name in enumerate(names if 31 <= len(names) < 200 else ()):
        if match := _NUMBERED.fullmatch(name):
            numbered[f"{match[1]} {match[3]}".strip()][int(match[2])] = column
    days = list(range(1, 32))
    ordered = {name: columns for name, columns in numbered.items() if list(columns) in (days, days[::-1])}
    return {name: [columns[day] for day in days] for name, columns in ordered.items()}


def year_columns(names: list[str]) -> dict[int, int]:
    """The year of each column, where columns are named for a run of years, as in 1981, X1981 or 1980/81."""
    by_wording: dict[tuple[str, str], dict[int, int]] = defaultdict(dict)
    for column, name in enumerate(names if _FEWEST_YEAR_COLUMNS <= len(names) < 1000 else ()):
        if match := _NAMED_YEAR.fullmatch(name):
            by_wording[match[1], match[4]][column] = int(match[2]) + bool(match[3])
    years = max(by_wording.values(), key=len, default={})
    steps = [later - earlier for earlier, later in itertools.pairwise(years.values())]
    is_ordered = all(step > 0 for step in steps) or all(step < 0 for step in steps)
    is_run = len(years) >= _FEWEST_YEAR_COLUMNS and sum(abs(step) == 1 for step in steps) > 0.6 * len(steps)
    return years if is_ordered and is_run else {}


def is_row_of_data(row: list[str]) -> bool:
    """Whether a row starts with a value and has nothing else, or has a date and a number."""
    cells = [cell for cell in row if cell]
    if year_columns(row) or day_columns(row):
        return False
    has_date = any(map(is_written_date, cells))
    return (bool(row[0]) and all(map(is_value, cells))) or (has_date and sum(map(is_value, cells)) > 1)


def is_list_with_decimal_commas(lines: list[str]) -> bool:
    """Whether the lines hold one number each, and not a year and a value."""
    numbers = [line.strip() for line in lines if line.strip()[:1].isdigit()]
    are_years = all(_NAMED_YEAR.fullmatch(number.partition(",")[0]) for number in numbers)
    return not are_years and all(re.fullmatch(r"\d{1,6}(,\d+)?", number) for number in numbers)


def find_delimiter(lines: list[str]) -> str:
    """The delimiter that leaves the most cells as whole numbers and dates."""
    content = [line for line in lines if not _EMPTY_ROW.fullmatch(line) and not line.lstrip().startswith("#")]
    sample = content[len(content) // 2 :][:30]
    if not all(map(DATED_LINE.match, sample[::10])):  # a short table may lie beneath many lines of metadata
        dated = [line for line in content if DATED_LINE.match(line)]
        is_at_the_end = len(dated) >= 3 and dated[-3:] == content[-3:]
        sample = dated[len(dated) // 2 :][:30] if is_at_the_end else sample

    def quality(delimiter: str) -> float:
        rows = [split_line(line, delimiter) for line in sample]
        cells = [cell for row in rows if len(row) > 1 for cell in row if cell]
        if sum(len(row) > 1 for row in rows) < len(rows) / 2 or not cells:
            return -1.0
        return sum(map(is_value, cells)) / len(cells)

    qualities = {delimiter: quality(delimiter) for delimiter in ("\t", ";", "|", ",")}
    best = max(qualities, key=qualities.__getitem__)
    if best == "," and (other := _delimiter_of_header(content[:50], sample)):
        return other
    # Spaces occur inside cells, so they compete only with commas, which occur inside numbers.
    if quality(WHITESPACE) <= qualities[best]:
        return best
    if qualities[best] < 0 or (best == "," and not any(role_of(c) for line in content for c in line.split(",")[1:])):
        return WHITESPACE
    return best


def _delimiter_of_header(lines: list[str], sample: list[str]) -> str | None:
    """Among many columns of text, decimal commas can outvote the true delimiter. A header without commas shows it."""
    for delimiter in ("\t", ";", "|"):
        counts = {line.count(delimiter) for line in sample}
        headers = (line for line in lines if "," not in line and {line.count(delimiter)} == counts)
        if min(counts, default=0) > 1 and any(_names_a_key(split_line(line, delimiter)) for line in headers):
            return delimiter
    return None


@dataclass(frozen=True)
class Layout:
    """`header` is empty where the file has none. Rows before `title_rows` precede it."""

    header: list[str]
    title_rows: int
    first_data_row: int

    def moved(self, rows: int) -> "Layout":
        return Layout(self.header, self.title_rows + rows, self.first_data_row + rows)


def lines_of_metadata(data: bytes, is_dated: bool) -> int:
    """How many lines can be passed over to come just above the table's header."""
    row = DATED_LINE.pattern if is_dated else r"(?!#)[^\n]{0,2000}?[,;\t|] ?-?\d"
    start = data[:_MOST_METADATA_BYTES]
    for length in (8, 3):
        if run := re.search(rf"(?m)^(?:{row}[^\n]*(?:\n+|\Z)){{{length}}}".encode(), start):
            above = start[: run.start()].splitlines()[-_HEADER_LINES:]
            if len(above) == _HEADER_LINES and all(map(_ONLY_NUMBERS.fullmatch, above)):
                return 0  # the run begins in the middle of the data
            return max(data.count(b"\n", 0, run.start()) - _HEADER_LINES, 0)
    return 0


def find_layout(rows: list[list[str]], may_have_header: bool = True) -> Layout | None:
    """Locate the header in the first rows of a file; None if they hold no data."""
    filled = [index for index, row in enumerate(rows) if any(row)]
    is_named = {index: _names_a_key(rows[index]) and not _continues_data(rows, index) for index in filled}
    is_data = {
        index: not is_named[index] and not rows[index][0].startswith("#") and any(map(is_value, rows[index]))
        for index in filled
    }
    data_rows = [index for index in filled if is_data[index]]
    if not data_rows:
        return None
    usual_width = Counter(_width(rows[index]) for index in data_rows).most_common(1)[0][0]

    def rows_beneath(index: int) -> int:
        count = 0
        for later in (row for row in filled if row > index):
            if is_named[later] or (not count and not is_data[later] and not _is_aside(rows[later])):
                break
            count += is_data[later]
        return count

    # A line of metadata such as "Station;Bulken" names a key too, but has few data beneath it.
    named = [index for index in filled if is_named[index] and _width(rows[index]) >= min(usual_width, 3) - 1]
    if may_have_header and named and rows_beneath(best := max(named, key=rows_beneath)):
        first_of_its_kind = next(index for index in named if rows[index] == rows[best])
        return layout_at(rows, first_of_its_kind)

    dated = [index for index in data_rows if any(map(looks_like_date, rows[index]))]
    candidates = dated if len(dated) > len(data_rows) / 2 else data_rows
    usual = Counter(_first_value(rows[index]) for index in candidates).most_common(1)[0][0]
    alike = [index for index in candidates if _first_value(rows[index]) == usual]
    first = next((index for index in alike if len(rows[index]) >= usual_width), alike[0])
    # Rows of data must not pass for titles because they have a cell that later rows lack.
    while first - 1 in candidates and is_row_of_data(rows[first - 1]) and _width(rows[first - 1]) >= usual_width:
        first -= 1
    is_name_above = first - 1 in filled and _width(rows[first - 1]) <= 4 and not rows[first - 1][0].startswith("#")
    if may_have_header and usual_width == 1 and is_name_above and re.search(r"[^\W\d_]", "".join(rows[first - 1])):
        # The one column's name may have been split at its spaces.
        return Layout([" ".join(rows[first - 1]).strip()], first - 1, first)
    above = [index for index in filled if index < first and not _is_aside(rows[index])]
    if may_have_header and above and usual_width > 1 and _width(rows[above[-1]]) >= usual_width:
        return layout_at(rows, above[-1])
    return Layout([], first, first)


def layout_at(rows: list[list[str]], index: int) -> Layout:
    """With this row as the header. A row of units beneath it goes into the names."""
    header, first_data = list(rows[index]), index + 1
    header[0] = header[0].lstrip("#% ")
    if first_data < len(rows) and _is_units(rows[first_data]):
        for column, unit in enumerate(rows[first_data][: len(header)]):
            if not re.fullmatch(r"\d+[sdn]|\W*", unit):
                header[column] += f" ({unit.strip('()[]')})"
        first_data += 1
    return Layout(header, index, first_data)


def _width(row: list[str]) -> int:
    return next((column for column in range(len(row), 0, -1) if row[column - 1]), 0)


def _first_value(row: list[str]) -> int:
    return next(column for column, cell in enumerate(row) if is_value(cell))


def _continues_data(rows: list[list[str]], index: int) -> bool:
    """Whether a row goes on with the values of the rows above, and so has only the header of a table at its side."""
    row = rows[index][: _width(rows[index])]
    if index == 0 or year_columns(row) or day_columns(row):
        return False
    if any(_is_beneath_a_time(rows, index, column) for column in range(min(len(row), 12))):
        return True
    # A header of stations' numbers may stand beneath their areas, but has no gaps.
    shared = sum(is_value(above) and is_value(cell) for above, cell in zip(rows[index - 1], row, strict=False))
    return shared >= 2 and (is_value(row[0]) or not all(row))


def _is_beneath_a_time(rows: list[list[str]], index: int, column: int) -> bool:
    """Whether a cell ends an unbroken column of values that is named as a date or a year."""
    cells = (row[column] if column < len(row) else "" for row in reversed(rows[: index + 1]))
    if not is_value(next(cells)):
        return False
    return role_of(next((cell for cell in cells if not is_value(cell)), "")) in ("time", "year")


def _names_a_key(row: list[str]) -> bool:
    if any(is_written_date(cell) for cell in row[:12] if not cell[:1].isalpha()):
        return False
    if day_columns(row) or year_columns(row) or sum(bool(_END_OF_PERIOD.fullmatch(cell)) for cell in row[:12]) == 2:
        return True
    # The keys of a wide table stand at either end.
    names = [cell for cell in (*row[:12], *row[12 : _width(row)][-3:]) if cell and not cell[0].isdigit()]
    has_key = any(role_of(name) in KEY_ROLES or (role_of(name) == "day" and len(row) > 12) for name in names)
    return has_key and _width(row) > 1 and not any(map(looks_like_date, names))


def _is_units(row: list[str]) -> bool:
    cells = [cell for cell in row if cell]
    units = sum(len(cell) < 25 and bool(find_unit(cell) or _UNIT_CELL.fullmatch(cell)) for cell in cells)
    return units > len(cells) / 2 and not any(map(is_value, cells))


def _is_aside(row: list[str]) -> bool:
    """A comment, a rule of dashes, or a row of units."""
    return row[0].startswith("#") or _is_units(row) or not re.search(r"[^\W_]", "".join(row))
