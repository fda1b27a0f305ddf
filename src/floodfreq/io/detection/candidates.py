"""What a column's name and unit say that it holds."""

import re
from dataclasses import dataclass

from floodfreq.io import units, vocabulary
from floodfreq.io.detection.columns import duration_in_name
from floodfreq.io.detection.statements import name_with_unit
from floodfreq.io.detection.station_names import PLACES
from floodfreq.io.tables.table import Table
from floodfreq.io.vocabulary import all_words_of, hinted_role, quantities_in, role_of

# Usual symbols of other quantities. Among several unknown names they may be stations, as in A, B, C, D, E.
SYMBOLS = dict.fromkeys(["h", "w"], "level") | dict.fromkeys("p t e et pe ep pr rr rh ta tw sm ph".split(), "other")

POSSIBLE = ("discharge", "value", "unknown")

# Hundreds of columns with ids for names are stations, and need no closer look.
FEW = 30

_OF_A_MEASUREMENT = frozenset().union(
    vocabulary.MEAN_WORDS,
    vocabulary.MAXIMUM_WORDS,
    vocabulary.LESSER_WORDS,
    vocabulary.OBSERVED_WORDS,
    vocabulary.SIMULATED_WORDS,
)

_NOT_THE_RECORD = vocabulary.SIMULATED_WORDS | vocabulary.LESSER_WORDS

_USGS_LEVEL = re.compile(r"(?<![\d.])00065(?![\d.])")


@dataclass(frozen=True)
class Candidate:
    """`quantity` is discharge, value (named as the measurement, but not of what), unknown, level or other."""

    column: int
    name: str
    quantity: str
    words: frozenset[str]
    label: tuple[str, ...]
    unit: units.Unit | None


def describe(table: Table, column: int) -> Candidate:
    name = name_with_unit(table, column)
    unit = units.find_unit(name) or units.conventional_unit(name)
    label = () if units.conventional_unit(name) and role_of(name) is None else vocabulary.unknown_words(name)
    words = frozenset(all_words_of(name.replace(units.foreign_unit(name) or "\0", "")))
    return Candidate(column, table.names[column], _quantity(name, words, label, unit), words, label, unit)


def _quantity(name: str, words: frozenset[str], label: tuple[str, ...], unit: units.Unit | None) -> str:
    role, hint, named = role_of(name), hinted_role(name), quantities_in(name)
    is_place = role is None and not words.isdisjoint(PLACES) and len(set(label) - PLACES) > 0
    is_place = is_place and " " in name and "level" not in words and "stage" not in words
    if hint in ("quality", "bookkeeping", "time", "year") and not is_place and (role or not unit):
        # Annual maxima are often named for their year, as in "water year peak".
        return "discharge" if hint == "year" and "discharge" in named and unit else "other"
    if unit is not None and not unit.per_area:
        return "discharge"
    if _USGS_LEVEL.search(name):
        return "level"
    if units.is_of_another_quantity(name):
        return "other"
    if units.is_length(name) or ("level" in named and not is_place and not ("discharge" in named and unit)):
        return "level"
    if "weather" in named and not is_place:
        return "other"
    if "discharge" in named or duration_in_name(name) is not None:
        return "discharge"
    if unit is not None:
        return "other" if len(label) == 1 and label[0] in SYMBOLS else "discharge"
    if units.rates_of_amount(name).get(3600):
        return "other"  # millimetres of something that is not called discharge
    names_a_value = role == "value" or not words.isdisjoint(_OF_A_MEASUREMENT)
    return "value" if names_a_value and not label else "unknown"


def is_not_the_record(candidate: Candidate) -> bool:
    is_bound = bool(candidate.label) and vocabulary.BOUND_WORDS.issuperset(candidate.label)
    return is_bound or not candidate.words.isdisjoint(_NOT_THE_RECORD)


def may_be_discharge(table: Table, column: int) -> bool:
    """Whether its name allows it."""
    candidate = describe(table, column)
    return candidate.quantity in POSSIBLE and candidate.words.isdisjoint(_NOT_THE_RECORD | vocabulary.MEAN_WORDS)
