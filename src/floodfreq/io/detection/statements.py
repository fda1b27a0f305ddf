"""What a file says of its own quantity and unit: in a column's name, on each row, or in the lines above the table."""

import re
from dataclasses import replace

import pyarrow.compute as pc

from floodfreq.arrays import Ints
from floodfreq.errors import InputError, enumerate_some
from floodfreq.io import units, vocabulary
from floodfreq.io.detection.cells import mostly
from floodfreq.io.options import ReadOptions
from floodfreq.io.tables.source import Source
from floodfreq.io.tables.table import Table
from floodfreq.io.vocabulary import all_words_of, quantities_in, role_of
from floodfreq.option_names import option

_REFUSALS = {
    "level": "it holds water level ({what}) and no discharge. Convert it with the station's rating curve, or get the "
    "discharge series.",
    "other": "it holds another quantity than discharge ({what}). Get the discharge series.",
}
# Parameter codes of the USGS and of NVE, and the letters of other agencies.
_CODES = {
    **{"00060": "discharge (ft3/s)", "60": "discharge (ft3/s)", "30208": "discharge (m3/s)", "1001": "discharge"},
    **dict.fromkeys(["00065", "65", "30207", "1000", "h", "w"], "level"),
    **dict.fromkeys(["00010", "00020", "00045", "p", "n", "t", "wt", "ta"], "precipitation or temperature"),
}
# Words that are safe to look for in running text, where "elevation" or "Pegel" may only describe the station.
_IN_TEXT = {
    "level": re.compile(
        r"water[ _-]?(course )?level|river[ _-]level|(?<![^\W_])stage(?![^\W_])|gau?ge[ _]height|vannstand|vattenstånd|"
        r"wasserstand|waterstand|hauteur d.eau|niveau d.eau|nivel del? |уровень|水位",
        re.IGNORECASE,
    ),
    "other": re.compile(r"precipita|rainfall|temperatur|niederschlag|nedbør|evapo|雨量", re.IGNORECASE),
}
_KEYED = re.compile(r"\W*(?:data ?type\W+)?([^\W\d][\w ]{1,24}?)\s*[:=,;\t|]+[\s\"]*(.*?)[\s\",;|]*", re.IGNORECASE)
# Any other positive number after these words is more likely a count, or a year.
_MISSING = re.compile(
    r"(?:missing|no.?data|fill.?value|fehlwert|lacune)\D{0,40}?(-\d+(?:\.\d+)?|(?:9{3,}|8{4,}|7{4,})(?:\.[09]+)?"
    r"|(?<=value is )\d+(?:\.\d+)?)(?!\d)",
    re.IGNORECASE,
)


def refusal_of(source: Source, quantity: str, what: str, line: int | None = None) -> InputError:
    """For a file that holds `level`, or some `other` quantity."""
    return source.error(_REFUSALS[quantity].format(what=what), line)


def quantity_of(text: str) -> str | None:
    """Discharge, level or other, for a text that names a variable."""
    text = _CODES.get(text.strip().lower(), text)
    named, unit = quantities_in(text), units.find_unit(text)
    if (unit and not unit.per_area) or named == {"discharge"}:
        return "discharge"
    if "level" in named or units.is_length(text):
        return "level"
    return "other" if "weather" in named or units.is_of_another_quantity(text) else None


def name_with_unit(table: Table, column: int) -> str:
    """A column's name, with the unit that stands beside each of its values."""
    name, cells = table.names[column], table.sample(column, 5)
    matches = [match for cell in cells if (match := units.WITH_UNIT.fullmatch(cell))]
    return f"{name} ({matches[0]['unit']})" if len(matches) > len(cells) / 2 else name


def without_units_in_cells(table: Table, column: int) -> Table:
    """With a unit that stands beside each value moved into the column's name."""
    if not mostly(table.sample(column, 5), units.WITH_UNIT.fullmatch):
        return table
    parts = pc.extract_regex(table.columns[column], f"^{units.WITH_UNIT.pattern}$")
    stated = [text for text in pc.struct_field(parts, "unit").unique().to_pylist() if text]
    if len({units.find_unit(text) or text for text in stated}) > 1:
        raise table.source.error(
            f"column '{table.names[column]}' has several units ({enumerate_some(stated)}). Use one."
        )
    if not (units.find_unit(stated[0]) or units.foreign_unit(stated[0]) or quantity_of(stated[0])):
        return table  # a letter that is no unit, which is refused with its line
    columns = list(table.columns)
    columns[column] = pc.coalesce(pc.struct_field(parts, "number"), columns[column])
    return replace(table, columns=columns).renamed(column, f"{table.names[column]} ({stated[0]})")


def declared_missing(table: Table) -> list[float]:
    """The numbers that the lines above the table give as marks of a missing value."""
    return [float(match[1]) for line in table.title_lines if (match := _MISSING.search(line))]


def statements_on_rows(table: Table, keys: dict[str, int], rows: Ints | slice) -> list[str]:
    """What the columns of variable, statistic and unit say on one station's rows."""
    texts = []
    for role in ("variable", "statistic", "unit"):
        if role in keys:
            cells = table.columns[keys[role]]
            stated = sorted(filter(None, (cells if isinstance(rows, slice) else cells.take(rows)).unique().to_pylist()))
            if role == "unit" and len({units.find_unit(text) or text for text in stated}) > 1:
                raise table.source.error(f"one station has several units ({enumerate_some(stated)}). Use one.")
            meanings = _CODES if role == "variable" else {"00001": "maximum"}
            texts += [f"({text})" if role == "unit" else meanings.get(text.lower(), text) for text in stated[:1]]
    return texts


def stated_unit(
    options: ReadOptions, table: Table, name: str, on_rows: list[str], step_s: int | None
) -> units.Unit | None:
    """The unit of the column of this `name`. Raises `InputError` if the file says that it holds no discharge."""
    texts, line = [name, *on_rows], table.header_line
    is_flow = any("discharge" in quantities_in(text) or units.conventional_unit(text) for text in texts)
    stated = {unit for text in texts if (unit := units.find_unit(text))}
    if len(stated) > 1:
        listed = " and ".join(sorted(unit.name for unit in stated))
        raise table.source.error(f"column '{name}' is said to be in both {listed}. Remove the wrong one.", line)
    if not is_flow and all(unit.per_area for unit in stated):
        is_flow = _titles_name_discharge(options, table)
    if stated:
        return stated.pop()
    if unit := units.conventional_unit(name):
        return unit
    unit_cells = [text for text in on_rows if text.startswith("(")]
    for text in texts:
        if _states_some_unit(text) or text in unit_cells:
            return _unusual_unit(options, table, text, is_flow, step_s, line)
    unit = _unit_in_titles(options, table, is_flow, step_s)
    is_specific = not vocabulary.SPECIFIC_WORDS.isdisjoint(all_words_of(name))
    if is_specific and not unit and not (options.unit and units.parse_unit(options.unit).per_area):
        remedy = f"Give {option('unit', 'mm/day or l/s/km2')}, whichever it is"
        raise table.source.error(f"column '{name}' is discharge per area, in no stated unit. {remedy}.", line)
    return unit


def _states_some_unit(text: str) -> bool:
    return bool(units.foreign_unit(text) or units.rates_of_amount(text) or units.is_length(text))


def _unusual_unit(
    options: ReadOptions, table: Table, text: str, is_flow: bool, step_s: int | None, line: int | None
) -> units.Unit | None:
    """For a statement of a unit that is none of ours. The user's option settles it, unless it is plainly another."""
    source, given = table.source, units.parse_unit(options.unit) if options.unit else None
    if units.is_length(text) or units.is_of_another_quantity(text):
        raise refusal_of(source, "level" if units.is_length(text) else "other", f"'{text}'", line)
    if rates := units.rates_of_amount(text):
        if step_s in rates and (is_flow or given):
            return rates[step_s]
        if given in rates.values() and step_s is None:
            return None
        if not is_flow:
            raise source.error(
                f"the values are in '{text}', as rain and levels are, and nothing calls them discharge. If they are, "
                "name the column discharge.",
                line,
            )
    written = units.foreign_unit(text) or text.strip("()")
    is_another = bool(rates) or units.is_surely_another_unit(written)
    if given and (not is_another or units.is_stated_as_multiple(options.unit or "")):
        return given
    remedy = f"Say which of {units.UNIT_NAMES} it is with {option('unit')}"
    if is_another:
        remedy = f"Say how large it is, as in {option('unit', '0.5 m3/s')}, or convert the values"
    raise source.error(f"the unit '{written}' is unknown. {remedy}.", line)


def _keyed_titles(table: Table, role: str) -> list[tuple[int, str]]:
    """The values of lines such as "Unit: l/s", with their line numbers."""
    matches = ((number, _KEYED.fullmatch(line[:300])) for number, line in table.numbered_titles)
    return [(number, match[2]) for number, match in matches if match and match[2] and role_of(match[1]) == role]


def _titles_name_discharge(options: ReadOptions, table: Table) -> bool:
    """Raises `InputError` if they, or the file's name, name something else."""
    variables = [(line, text, quantity_of(text)) for line, text in _keyed_titles(table, "variable")]
    if any(quantity == "discharge" for *_, quantity in variables):
        return True
    for variable_line, text, quantity in variables:
        if quantity:
            raise refusal_of(table.source, quantity, f"'{text[:60]}'", variable_line)
    titles = [*table.numbered_titles, (None, table.source.stem)]
    if any("discharge" in quantities_in(text[:300]) or quantity_of(text[:300]) == "discharge" for _, text in titles):
        return True
    for line, text in titles:
        for quantity, words in _IN_TEXT.items():
            # A title may mention the catchment's rainfall, and a file may have any name.
            can_be_overruled = quantity == "other" or line is None
            if words.search(text) and not (can_be_overruled and options.unit):
                what = f"'{text.strip(' #,;')[:60]}'" if line else "by the file's name"
                raise refusal_of(table.source, quantity, what, line)
    return False


def _unit_in_titles(options: ReadOptions, table: Table, is_flow: bool, step_s: int | None) -> units.Unit | None:
    stated: set[units.Unit] = set()
    for line in table.title_lines:
        for clause in re.split(r"[;,]\s|\sand\s", line):
            is_of_weather = "weather" in quantities_in(clause[:300])
            stated |= {unit for unit in units.find_units(clause) if not (unit.per_area and is_of_weather)}
        if re.search(r"(?<![\d.])00060(?![\d.])", line):
            stated.add(units.CFS)
    keyed = _keyed_titles(table, "unit")
    stated = {unit for _, text in keyed for unit in units.find_units(text)} or stated
    if len(stated) == 1:
        return stated.pop()
    if stated:
        if options.unit and units.parse_unit(options.unit) in stated:
            return None
        listed = enumerate_some(sorted(unit.name for unit in stated))
        raise table.source.error(f"the title rows name several units ({listed}). Choose with {option('unit')}.")
    for number, text in keyed:
        if _states_some_unit(text) or units.is_of_another_quantity(text):
            return _unusual_unit(options, table, text, is_flow, step_s, number)
    for number, text in table.numbered_titles:
        if quantities_in(text[:300]) == {"discharge"} and (units.is_multiple(text) or units.rates_of_amount(text)):
            return _unusual_unit(options, table, text.strip()[:80], is_flow, step_s, number)
    return None
