"""Whether several columns with unknown names are stations."""

import re
import string

import numpy as np

from floodfreq.io import units
from floodfreq.io.detection.bookkeeping import is_function_of
from floodfreq.io.detection.cells import known_numbers
from floodfreq.io.tables.table import Table
from floodfreq.io.vocabulary import PLAIN_WORDS, hinted_role, words_of

PLACES = frozenset("creek river brook beck burn fork near bridge lake dam falls weir".split())
# An id, or a capitalised word.
STATION_LIKE = re.compile(r".*\d{3}.*|\d+\.\d+.*|[^\Wa-z\d_][^\WA-Z\d_]{3,}([ -].*)?")
_PLACEHOLDER = re.compile(
    r"(v|x|y|var|variable|col|column|field|series|data|value|val)[ _.]?\d\d?|[xyz]", re.IGNORECASE
)
_SUFFIX = re.compile(r"[_.][^\W\d]\w*$| [a-z]+$")
# With so many, the odd name among them is a station too.
_MANY = 30


def is_id(name: str) -> bool:
    """Such as 04165500, 2.10 or s12."""
    return bool(re.fullmatch(r"[^\W\d]{0,8}[-_ ]?\d[\d.-]*\w?\d*", name)) and not _PLACEHOLDER.fullmatch(name)


def are_stations(table: Table, columns: list[int]) -> bool:
    """Each needs a name that a station could have. Where that is weak evidence, its values must agree."""
    names = [units.without_unit(table.names[column]) for column in columns]
    if len(names) >= _MANY or (len(names) > 2 and "".join(names).lower() in string.ascii_lowercase):
        return True
    if any(_PLACEHOLDER.fullmatch(name) or PLAIN_WORDS.issuperset(words_of(name)) for name in names):
        return False
    if any(_SUFFIX.sub("", name) in set(names) - {name} for name in names):
        return False
    weak = [column for column, name in zip(columns, names, strict=True) if not _is_proper_name(name)]
    if len(columns) - len(weak) == 1 or any(len(table.names[column]) < 4 for column in weak):
        return False
    if any(is_function_of(table, column, other) for column in weak for other in columns if other != column):
        return False
    worded = [column for column, name in zip(columns, names, strict=True) if not is_id(name)]
    return len(columns) > 3 or not _may_count_days(table, worded, columns)


def _is_proper_name(name: str) -> bool:
    is_of_a_place = hinted_role(name) == "station" or not PLACES.isdisjoint(words_of(name))
    return is_id(name) or is_of_a_place or not name[:1].islower() or bool(STATION_LIKE.fullmatch(name))


def _may_count_days(table: Table, suspects: list[int], columns: list[int]) -> bool:
    """Whole numbers up to 366 in a short table, beside discharges that have decimals."""
    if len(table) > 500:
        return False
    values = {column: known_numbers(table, column) for column in columns}
    are_whole = {column: np.all(values[column] % 1 == 0) for column in columns}
    # Floods that are given to three digits have no decimals above 100, but would have some beneath it.
    could_be_days = [
        are_whole[column]
        and values[column].size >= 8
        and 31 < values[column].max() <= 366
        and values[column].min() < 100
        for column in suspects
    ]
    return any(could_be_days) and not all(are_whole.values())
