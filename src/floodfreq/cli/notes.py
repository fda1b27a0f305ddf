"""What a command says beside its table, on standard error. What changes the answer comes first."""

import itertools
import sys
from collections import Counter, defaultdict
from collections.abc import Sequence

from floodfreq.errors import count_of, printable, year_spans
from floodfreq.findings import Finding, in_order_of_telling
from floodfreq.findings.severities import CAUTION, ROUTINE, SERIOUS, SEVERITIES
from floodfreq.pipeline.memory.outcome import Outcome

MOST_STATIONS = 5
_HEADINGS = {SERIOUS: "Warning", CAUTION: "Note", ROUTINE: "Note"}


def note(text: str, severity: str = CAUTION) -> None:
    print(f"{_HEADINGS[severity]}:", printable(text), file=sys.stderr)


def show_unused(outcome: Outcome) -> None:
    for unused in outcome.unused:
        note(unused.sentence, SERIOUS)


def show_warnings_and_notes(outcome: Outcome) -> None:
    show_findings(outcome, SERIOUS)
    show_unused(outcome)
    show_findings(outcome, CAUTION)


def show_site_findings(outcome: Outcome) -> None:
    for severity in SEVERITIES:
        for finding in outcome.findings(severity):
            note(finding.detail, severity)


def show_findings(outcome: Outcome, severity: str) -> None:
    """One line for each kind of finding at each station, with its years."""
    grouped: dict[str, dict[str, list[Finding]]] = defaultdict(lambda: defaultdict(list))
    for finding in outcome.findings(severity):
        grouped[finding.code][finding.station].append(finding)
    for code in in_order_of_telling(grouped):
        by_station = grouped[code]
        label = code.replace("_", " ")
        # A station that is set aside must always be named.
        shown = len(by_station) if code == "set_aside" else MOST_STATIONS
        for station, findings in itertools.islice(by_station.items(), shown):
            for text in _lines(findings):
                note(f"{station}: {label}{text}".removeprefix(": "), severity)
        if len(by_station) > shown:
            others = count_of(len(by_station) - shown, "other station")
            note(f"{label}: also at {others}; --screening CSV lists all.", severity)


def _lines(findings: Sequence[Finding]) -> list[str]:
    # Several durations may give the same words.
    lines = list(dict.fromkeys(f": {finding.detail}" for finding in findings if finding.year is None))
    dated = [finding for finding in findings if finding.year is not None]
    if dated:
        are_alike = len({(finding.kind, finding.encoded_fields) for finding in dated}) == 1
        example = dated[0].detail if are_alike else f"In {dated[0].year}: {dated[0].detail}"
        lines.append(f" in {year_spans(finding.year or 0 for finding in dated)}. {example}")
    return lines


def count_routine(outcome: Outcome) -> None:
    screening = outcome.tables["screening"]
    counts = Counter(screening.loc[screening["severity"] == ROUTINE, "finding"])
    if counts:
        kinds = ", ".join(f"{code.replace('_', ' ')} {count:,}" for code, count in counts.most_common())
        note(f"{count_of(counts.total(), 'routine note')} ({kinds}); --screening CSV lists all.", ROUTINE)
