"""The columns of quality codes, and the column of discharge that each belongs to."""

from floodfreq.io.detection.cells import is_measurement, mostly
from floodfreq.io.tables.table import Table
from floodfreq.io.vocabulary import hinted_role, quantities_in, role_of, unknown_words, words_of

# A name with one of these is a column of codes, whatever else it says. With "code" or "note" it may be anything.
_SURE_WORDS = frozenset("quality qual flag flags qualifier qualifiers symbol sym qc grade status approval".split())


def code_columns(table: Table, keys: dict[str, int], flows: list[int]) -> dict[int, list[int]]:
    """For each of the `flows`. Codes belong to the column whose name they share, or else to the one before them."""
    taken = {*flows, *(column for role, column in keys.items() if role != "quality")}
    labels = {unknown_words(table.names[flow]): flow for flow in flows} if len(flows) > 1 else {}
    owned: dict[int, list[int]] = {flow: [] for flow in flows}
    previous_flow = None
    for column, name in enumerate(table.names):
        if column in owned:
            previous_flow = column
        if column in taken or not _holds_codes(table, column, is_after_flow=previous_flow == column - 1):
            continue
        if len(flows) == 1:
            owned[flows[0]].append(column)
        else:
            label = tuple(word for word in unknown_words(name) if role_of(word) != "quality")
            owner = labels.get(label) if label else previous_flow
            for flow in flows if owner is None and not label else [owner]:
                if flow is not None:
                    owned[flow].append(column)
    return owned


def _holds_codes(table: Table, column: int, is_after_flow: bool) -> bool:
    name = table.names[column]
    if not any(table.names):
        return is_after_flow and not mostly(table.samples[column], is_measurement)
    if hinted_role(name) != "quality" or quantities_in(name) - {"discharge"}:
        return False
    return role_of(name) == "quality" or is_after_flow or not _SURE_WORDS.isdisjoint(words_of(name))
