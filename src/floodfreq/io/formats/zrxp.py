"""ZRXP, the exchange format of Kisters' WISKI: blocks of values, each under lines of keywords that start with #."""

import itertools
import re
from dataclasses import replace

from floodfreq.errors import InputError
from floodfreq.io.detection.statements import quantity_of, refusal_of
from floodfreq.io.formats import plain
from floodfreq.io.inputs.described_series import Description, check_agreement, series_to_read
from floodfreq.io.inputs.reading import Reading
from floodfreq.io.tables.layout import WHITESPACE, Layout
from floodfreq.io.tables.opening import read_delimited
from floodfreq.io.tables.source import Source

READS = {"ZRXP": "As stated"}
_HEADER = re.compile(rb"(?:^#[^\n]*\n+)+", re.MULTILINE)
_KEYWORD = re.compile(r"(?:#|[|;]\*[|;])\s*(SANR|REXCHANGE|TSPATH|CNAME|CUNIT|RINVAL|RTYPE|LAYOUT)([^|;\n]*)")

# What a status means is set in each installation of WISKI, so the codes are reported as they stand.
_OF_CODES = re.compile(r".*status|remark")


def recognises(reading: Reading) -> bool:
    return any(line.startswith("#") and re.search(r"[|;]\*[|;]", line) for line in reading.source.head[:20])


def read(reading: Reading) -> None:
    source, refusals = reading.source, list[InputError]()
    blocks: list[tuple[Source, dict[str, str], str]] = []
    headers = [match for match in _HEADER.finditer(source.data) if b"*" in match[0]]
    for header, following in itertools.pairwise([*headers, None]):
        assert header is not None
        block = source.part(header.end(), following.start() if following else len(source.data))
        stated = {key: value.strip() for key, value in _KEYWORD.findall(header[0].decode(errors="replace"))}
        variable = " ".join(stated[key] for key in ("CNAME", "CUNIT") if key in stated)
        quantity = quantity_of(stated.get("CNAME", "")) or quantity_of(f"({stated.get('CUNIT', '')})")
        if quantity in ("level", "other"):
            refusals.append(refusal_of(source, str(quantity), f"'{variable[:40]}'", block.lines_before))
        elif block.data.strip():
            blocks.append((block, stated, "discharge" if quantity else "value"))
    if not blocks:
        raise refusals[0] if refusals else source.error("the file has a header but no values. Export the data again.")
    described = [_described(block, stated) for block, stated, _ in blocks]
    for place in series_to_read(reading, described):
        _read_block(reading, *blocks[place], described[place])
    check_agreement(reading, described)


def _described(block: Source, stated: dict[str, str]) -> Description:
    return Description(
        station=stated.get("SANR") or stated.get("REXCHANGE") or block.stem,
        name=stated.get("TSPATH") or stated.get("REXCHANGE") or stated.get("CNAME", ""),
        statistic=stated.get("RTYPE", ""),
    )


def _read_block(reading: Reading, block: Source, stated: dict[str, str], name: str, about: Description) -> None:
    fields = re.findall(r"\w+", stated.get("LAYOUT", "timestamp,value,status").lower())
    table = read_delimited(block, WHITESPACE, Layout([], 0, 0))
    if "timestamp" not in fields or "value" not in fields[: len(table.columns)] or fields[0] != "timestamp":
        raise table.error(0, "the rows do not start with a time and a value. Export them with LAYOUT(timestamp,value).")
    columns: dict[str, int | str | None] = {
        "station": about.station,
        "time": 0,
        name: fields.index("value"),
        "unit": stated.get("CUNIT") or None,
        "statistic": about.statistic or None,
    }
    for column, field in enumerate(fields[: len(table.columns)]):
        if _OF_CODES.fullmatch(field):
            columns[field] = column
    titles = [[f"missing value is {stated.get('RINVAL', '-777')}"]]
    plain.read_arranged(reading, replace(table.arranged(columns), titles=titles))
