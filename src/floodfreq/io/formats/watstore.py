"""Annual peaks in the USGS's WATSTORE cards, whose fields lie in fixed columns."""

import re

from floodfreq.io.inputs.peaks import add_usgs_peaks
from floodfreq.io.inputs.reading import Reading
from floodfreq.io.tables.opening import table_of_rows

READS = {"USGS WATSTORE peaks": "ft³/s"}
# The card's type, the station in columns 2 to 16, and the date in 17 to 24.
_PEAK_CARD = re.compile(r"3(?P<station>[\w. -]{15})(?P<year>\d{4})(?P<month>[\d ]{2})(?P<day>[\d ]{2})")
_OTHER_CARDS = "ZHNYI24*"


def recognises(reading: Reading) -> bool:
    lines = [line.ljust(24) for line in reading.source.head if line.strip() and line[0] not in _OTHER_CARDS]
    cards = [card for line in lines if (card := _PEAK_CARD.match(line)) and "  " in card["station"] + " "]
    is_headed = any(re.match(r"[ZHN] ?\d{8}", line) for line in reading.source.head[:20])
    return len(cards) > len(lines) / 2 or (is_headed and any(map(_PEAK_CARD.match, lines)))


def read(reading: Reading) -> None:
    source, rows = reading.source, {}
    source.check_size(source.data.count(b"\n"), 4)
    for number, line in enumerate(source.data.decode(errors="replace").split("\n"), 1):
        if not line.strip() or line[0] in _OTHER_CARDS + "#":
            continue
        if not (card := _PEAK_CARD.match(line.ljust(24))):
            raise source.error(
                f"'{line[:40].rstrip()}' is no WATSTORE card. A peak has 3 in column 1, the station in 2 to 16, the "
                "date in 17 to 24 and the discharge in 25 to 31.",
                number,
            )
        month, day = (card[part].replace(" ", "").zfill(2) for part in ("month", "day"))
        rows[number] = [
            card["station"].strip(),
            f"{card['year']}-{month}-{day}",
            line[24:31].strip(),
            line[31:43].strip(),
        ]
    add_usgs_peaks(reading, table_of_rows(source, ["station", "date", "peak", "flag"], rows))
