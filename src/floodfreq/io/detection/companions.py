"""Telling a discharge from the codes, counts and bounds in the columns beside it."""

from floodfreq.io import units, vocabulary
from floodfreq.io.detection import bookkeeping
from floodfreq.io.detection.candidates import FEW, POSSIBLE, Candidate
from floodfreq.io.detection.columns import duration_in_name
from floodfreq.io.detection.station_names import PLACES, is_id
from floodfreq.io.tables.table import Table
from floodfreq.io.vocabulary import words_of

_USUAL_CONFIDENCES = frozenset(["90", "95", "99"])


def without_companions(table: Table, keys: dict[str, int], candidates: list[Candidate]) -> list[Candidate]:
    """Without the codes, counts and bounds beside a column that could be the discharge itself."""
    possible = [candidate for candidate in candidates if candidate.quantity in POSSIBLE]
    companions = _companions_by_name(possible)
    companions |= _companions_by_values(table, keys, [c for c in possible if c.column not in companions])
    return [candidate for candidate in candidates if candidate.column not in companions]


def _companions_by_name(candidates: list[Candidate]) -> set[int]:
    percentiles = bookkeeping.percentile_bounds({c.column: units.without_unit(c.name) for c in candidates})
    plain = [c for c in candidates if c.column not in percentiles and c.words.isdisjoint(vocabulary.BOUND_WORDS)]
    if not plain:
        return set()
    labels = {candidate.label for candidate in plain}
    # As 138001_PEAK is, beside 138001_NVALID.
    of_peaks = {c.label for c in plain if len(c.label) == 1 and not c.words.isdisjoint(vocabulary.MAXIMUM_WORDS)}
    has_discharge = any(candidate.quantity == "discharge" for candidate in plain)
    companions = set()
    for candidate in candidates:
        is_bound = candidate.column in percentiles or _is_bound(candidate, labels)
        is_count = not candidate.words.isdisjoint(vocabulary.COUNT_WORDS) and candidate.words.isdisjoint(PLACES)
        if candidate.quantity == "discharge":
            # A vaguer name does not take the place of one that speaks of discharge.
            is_companion = has_discharge and (is_bound or (is_count and not candidate.unit))
        else:
            is_about_peaks = len(candidate.label) > 1 and candidate.label[:1] in of_peaks and " " not in candidate.name
            is_companion = is_bound or is_count or is_about_peaks
        if is_companion:
            companions.add(candidate.column)
    return companions if len(companions) < len(candidates) else set()


def _is_bound(candidate: Candidate, labels: set[tuple[str, ...]]) -> bool:
    """`labels` are those of the columns that it could bound."""
    if candidate.words.isdisjoint(vocabulary.BOUND_WORDS):
        return False
    label = tuple(word for word in candidate.label if word not in vocabulary.BOUND_WORDS | _USUAL_CONFIDENCES)
    # Upper Avon is another station than Avon, and Avon_upper is not.
    return not label or (label in labels and vocabulary.BOUND_WORDS.isdisjoint(words_of(candidate.name)[:1]))


def _companions_by_values(table: Table, keys: dict[str, int], candidates: list[Candidate]) -> set[int]:
    if len(candidates) < 2:
        return set()
    companions = set()
    for candidate in candidates:
        if is_id(candidate.name) or duration_in_name(candidate.name) is not None:
            continue
        others = [other.column for other in candidates[:FEW] if other is not candidate]
        may_be_station = bool(candidate.label) and len(candidate.name) > 2
        # A column that is plainly called discharge is that, however dull its values.
        is_plain = candidate.quantity != "unknown" and not candidate.label and len(words_of(candidate.name)) < 2
        is_list = bookkeeping.is_sorted_list(table, candidate.column, others, may_be_station)
        if is_list or (not is_plain and bookkeeping.is_bookkeeping(table, keys, candidate.column)):
            companions.add(candidate.column)
    rest = [candidate for candidate in candidates if candidate.column not in companions]
    had_unit = any(candidate.quantity == "discharge" and candidate.unit for candidate in candidates)
    has_a_successor = any(candidate.unit or candidate.quantity == "value" for candidate in rest)
    return companions if rest and (has_a_successor or not had_unit) else set()
