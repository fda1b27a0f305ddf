"""Units of discharge: recognised in text, and converted to m³/s."""

import re
import unicodedata
from dataclasses import dataclass

CUBIC_FOOT_M3 = 0.3048**3


@dataclass(frozen=True)
class Unit:
    """`factor` gives m³/s, after multiplication by the area in km² if `per_area`."""

    name: str
    factor: float
    per_area: bool = False


M3S = Unit("m³/s", 1.0)
CFS = Unit("ft³/s", CUBIC_FOOT_M3)
MM_PER_DAY = Unit("mm/day", 1000 / 86400, per_area=True)

_PER = r"[ _.·*]?(?:/|per)?[ _.·*]?"
_INVERSE = r"(?:\^?[-−]1)?"
# A superscript saved in the wrong code page comes back as some other sign.
_CUBED = r"(?:\^?3|\*\*3|[^\x00-\x7f]{1,2}|\?)"
_SQUARED = r"(?:\^?[-−]?2|[^\x00-\x7f]{1,2}|\?)"
_SECOND = rf"{_PER}(?:seconds?|sec|sek|s){_INVERSE}"
_HOUR = rf"{_PER}(?:hours?|hr|h){_INVERSE}"
_DAY = rf"{_PER}(?:days?|dag|døgn|d){_INVERSE}"
_KM2 = rf"{_PER}km{_SQUARED}"
_CUBIC_METRES = rf"(?:m{_CUBED}|cubic[ _]met(?:er|re)s?)"
_LITRES = r"(?:l|lit(?:er|re)s?)"
# Longer spellings come first, since l/s is the start of l/s/km².
_SPELLINGS = (
    (Unit("l/s/km²", 1e-3, per_area=True), rf"{_LITRES}(?:{_SECOND}{_KM2}|/\(s{_KM2}\)|{_KM2}{_SECOND})"),
    (Unit("m³/s/km²", 1.0, per_area=True), rf"{_CUBIC_METRES}(?:{_SECOND}{_KM2}|/\(s{_KM2}\))"),
    (M3S, rf"{_CUBIC_METRES}{_SECOND}|cms|cumecs?"),
    (Unit("m³/h", 1 / 3600), rf"{_CUBIC_METRES}{_HOUR}"),
    (Unit("m³/day", 1 / 86400), rf"{_CUBIC_METRES}{_DAY}"),
    (Unit("l/s", 1e-3), rf"{_LITRES}{_SECOND}|lps"),
    (Unit("Ml/day", 1000 / 86400), rf"ml{_DAY}"),
    (CFS, rf"(?:ft{_CUBED}|cu\.? ?ft|cubic[ _]f(?:ee|oo)t){_SECOND}|cfs|cusecs?"),
    (MM_PER_DAY, rf"mm{_DAY}"),
    (Unit("mm/h", 1000 / 3600, per_area=True), rf"mm{_HOUR}"),
)
_PATTERNS = [
    (unit, re.compile(rf"(?:(?<![^\W_])|(?<=\bq))(?:{spelling})(?![^\W_]|/)", re.IGNORECASE))
    for unit, spelling in _SPELLINGS
]
_LENGTH = re.compile(r"[(\[_ ,]\s*(?:m|cm|ft|feet|met(?:er|re)s?|moh|masl|maod)\s*[)\]]?\s*$", re.IGNORECASE)
# Something that is surely a unit or a multiple of one, though not one of ours.
_FOREIGN = re.compile(
    r"[(\[][^)\]]*(?:/|\b10\^|\b1000\b|\bmm\b)[^)\]]*[)\]]|\w/(?:s|sec|min|h|hr|d|day|month|yr|year|ha|km2|mi2)$|(?<![^\W_])(?:mm|mgd|gpm|kcfs|cfsm|af)$",
    re.IGNORECASE,
)
_MULTIPLE = re.compile(r"(?:\b10\^?[-−]?\d|\b10{2,}|\bthousands?|\bmillions?)\W*(?:of\s*)?$", re.IGNORECASE)
UNIT_NAMES = "m3/s, l/s, ft3/s, mm/day, l/s/km2, m3/s/km2, mm/h, m3/h, m3/day, Ml/day"


def _normal(text: str) -> str:
    return unicodedata.normalize("NFKC", text)


def find_unit(text: str) -> Unit | None:
    """The unit of discharge that a column name or a title line states."""
    text = _normal(text)
    for unit, pattern in _PATTERNS:
        if match := pattern.search(text):
            return None if _MULTIPLE.search(text[: match.start()]) else unit
    return None


def foreign_unit(name: str) -> str | None:
    """The unit in a column name that `find_unit` does not know."""
    match = _FOREIGN.search(_normal(name).strip())
    return match[0].strip("()[]") if match and find_unit(name) is None else None


def is_length(name: str) -> bool:
    """Whether a column name ends in a unit of water level."""
    return find_unit(name) is None and bool(_LENGTH.search(name))


def without_unit(name: str) -> str:
    stripped = _normal(name)
    for _, pattern in _PATTERNS:
        if pattern.search(stripped):
            return re.sub(r"[(\[]\s*[)\]]", "", pattern.sub("", stripped)).strip(" _,;-")
    return _LENGTH.sub("", name).strip()


def parse_unit(text: str) -> Unit:
    """The unit that a user named; ValueError if there is no such."""
    unit = find_unit(text)
    if unit is None or without_unit(text):
        raise ValueError(f"'{text}' is not a known unit of discharge. Choose from {UNIT_NAMES}")
    return unit
