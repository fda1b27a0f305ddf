"""Units of discharge: recognised in text, and converted to m³/s."""

import functools
import math
import re
import unicodedata
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    import pandas as pd

FOOT_M = 0.3048
CUBIC_FOOT_M3 = FOOT_M**3
ACRE_FOOT_M3 = 43_560 * CUBIC_FOOT_M3


@dataclass(frozen=True)
class Unit:
    """`factor` gives m³/s, after multiplication by the area in km² if `per_area`."""

    name: str
    factor: float
    per_area: bool = False


M3S = Unit("m³/s", 1.0)
CFS = Unit("ft³/s", CUBIC_FOOT_M3)
LITRES_PER_SECOND = Unit("l/s", 1e-3)
MEGALITRES_PER_DAY = Unit("Ml/day", 1000 / 86400)
MM_PER_DAY = Unit("mm/day", 1000 / 86400, per_area=True)
MM_PER_HOUR = Unit("mm/h", 1000 / 3600, per_area=True)
# The units that results can be given in, and how the names of their columns end.
OUTPUT_UNITS = {M3S: "m3s", CFS: "ft3s", LITRES_PER_SECOND: "ls", MEGALITRES_PER_DAY: "mld"}


class VolumeUnit(NamedTuple):
    name: str
    suffix: str
    cubic_metres: float


CUBIC_METRES = VolumeUnit("m³", "m3", 1.0)
_VOLUME_UNITS = {CFS: VolumeUnit("acre-ft", "acft", ACRE_FOOT_M3), MEGALITRES_PER_DAY: VolumeUnit("Ml", "ml", 1000.0)}

_PER = r"[ _.·*]{0,2}(?:/|per|pro|par|por|p)?[ _.·*]?"
_INVERSE = r"(?:(?:\^|\*\*|\.)?(?:[({][-−.]1[)}]|[-−.]1))?"
# A superscript saved in the wrong code page comes back as some other sign.
_CUBED = r"(?:[\^. ]?3|\^[({]3[)}]|\*\*3|[^\x00-\x7f]{1,2}|\?)"
_SQUARED = r"(?:\^?[-−]?2|[^\x00-\x7f]{1,2}|\?)"
_SECOND = rf"{_PER}(?:seconde?s?|sekunde?|segundo|sec|sek|seg|s){_INVERSE}"
_MINUTE = rf"{_PER}(?:minutes?|min){_INVERSE}"
_HOUR = rf"{_PER}(?:hours?|hr|h){_INVERSE}"
_DAY = rf"{_PER}(?:days?|dag|døgn|tag|jour|d[ií]a|d|j){_INVERSE}"
_KM2 = rf"{_PER}km{_SQUARED}"
_CUBIC_METRES = rf"(?:m{_CUBED}|м3|(?:cubic|cu\.?)[ _]?m(?:et(?:er|re)s?)?|kubikmeter|cbm)"
_CUBIC_FEET = rf"(?:(?:ft|feet){_CUBED}|cu\.? ?ft|cubic[ _]?f(?:ee|oo)?t)"
_LITRES = rf"(?:l|lt|lit(?:er|re|ro)s?|dm{_CUBED})"
# Longer spellings come first, since l/s is the start of l/s/km².
_SPELLINGS = (
    (Unit("l/s/km²", 1e-3, per_area=True), rf"{_LITRES}(?:{_SECOND}{_KM2}|/\(s{_KM2}\)|{_KM2}{_SECOND})"),
    (Unit("m³/s/km²", 1.0, per_area=True), rf"{_CUBIC_METRES}(?:{_SECOND}{_KM2}|/\(s{_KM2}\))"),
    (M3S, rf"{_CUBIC_METRES}(?:{_SECOND}|/с)|cms|cumecs?"),
    (Unit("m³/min", 1 / 60), rf"{_CUBIC_METRES}{_MINUTE}"),
    (Unit("m³/h", 1 / 3600), rf"{_CUBIC_METRES}{_HOUR}"),
    (Unit("m³/day", 1 / 86400), rf"{_CUBIC_METRES}{_DAY}"),
    (LITRES_PER_SECOND, rf"{_LITRES}{_SECOND}"),
    (Unit("l/min", 1e-3 / 60), rf"{_LITRES}{_MINUTE}"),
    (MEGALITRES_PER_DAY, rf"(?:ml|megalit(?:er|re)s?){_DAY}"),
    (Unit("1000 ft³/s", 1000 * CUBIC_FOOT_M3), "kcfs"),
    (CFS, rf"{_CUBIC_FEET}{_SECOND}|cfs|c\.f\.s|cusecs?"),
    (MM_PER_DAY, rf"(?:mm|millimet(?:er|re)s?){_DAY}"),
    (MM_PER_HOUR, rf"(?:mm|millimet(?:er|re)s?){_HOUR}"),
)
_PATTERNS = [
    (unit, re.compile(rf"(?:(?<![^\W_])|(?<=\bq))(?:{spelling})(?![^\W_]|/)", re.IGNORECASE))
    for unit, spelling in _SPELLINGS
]
_LENGTH = re.compile(
    r"(?:^|[(\[_ ,])\s*(?:m|cm|ft|feet|(?:centi)?met(?:er|re)s?|moh|m\W?a\W?s\W?l\W?|m ?a[oh]d|m ?ü\.? ?[amn]\W*n?)"
    r"\s*[)\]]?\s*$",
    re.IGNORECASE,
)
_NO_FLOW = re.compile(
    r"°|℃|%|(?<![^\W_])(?:deg_? ?[cf]|celsius|kelvin|hpa|kpa|[mµμu]g/l|[mµμu]s/cm|w/m2|ntu)(?![^\W_])"
    r"|[(\[](?:c|k|f|pa|s|m/s|ft/s|km2)[)\]]",
    re.IGNORECASE,
)
# A number with a unit beside it, as in "17.2 [m3/s]".
WITH_UNIT = re.compile(
    r"(?P<number>[-+−]?\d[\d.,]*(?:[eE][-+]?\d+)?) ?[(\[]?(?P<unit>[a-df-zA-DF-Z°][^()\[\]]{0,14})[)\]]?"
)
# An amount in each time step, which is a rate once the step is known.
_AMOUNT = re.compile(r"(?:^|[(\[_ ,.]|(?<=\bq))\s*(mm|ml)\s*(?:[)\]]|_obs|$)", re.IGNORECASE)
# Something that is surely a unit or a multiple of one, though not one of ours.
_FOREIGN = re.compile(
    r"[(\[][^)\]]*(?:\w/\w|\b10\^|\b1000\b|\bmm\b|\b[hkcm]?m3\b|\bper\b|[-−]1\b)[^)\]]*[)\]]"
    r"|\w+/(?:s|sec|min|h|hr|d|day|month|yr|year|ha|km2|mi2)\b"
    r"|(?<![^\W_])(?:mm|ml|gl|mgd|gpm|cfsm|csm|t?af|afd|ac(?:re)?\W?f(?:ee)?t|mcm|[hkm]?m3|inch(?:es)?)[)\]]?$"
    r"|[(\[]in[)\]]",
    re.IGNORECASE,
)
_MULTIPLE = (
    r"(?:(?<![^\W_])(?:x ?)?(?:10(?:\^|\*\*|[-−])[-−]?\d|10[36]|10+|1,000|1e\d|0\.0*1)|thousands?|millions?|mio)"
)
_MULTIPLE_BEFORE = re.compile(rf"{_MULTIPLE}[ x×*.]*(?:of\s*)?$", re.IGNORECASE)
_MULTIPLE_AFTER = re.compile(rf"\s*[x×*]\s*{_MULTIPLE}", re.IGNORECASE)
_STATED_MULTIPLE = re.compile(r"((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)(?: *[x×*] *| +)(\D.*)", re.IGNORECASE)
_OF_ANOTHER_SIZE = re.compile(
    r"(?<![^\W_])(?:gl|mgd|gpm|gal(?:lons?)?|cfsm|csm|t?af|afd|ac(?:re)?\W?f(?:ee)?t|acres?|mcm|[hkm]m3|in|inch(?:es)?"
    rf"|kg|months?|yr|years?|ha|mi2|{_MULTIPLE})(?![^\W_])",
    re.IGNORECASE,
)
# Data sets whose documentation gives the unit of a column that does not state it.
_CONVENTIONS = (
    (r"(?<!\d)00060(?!\d)|^peak_va$", CFS),  # USGS
    (r"^discharge_vol(_obs|_sim\w*)?$", M3S),  # CAMELS-GB, -DE and -CH
    (r"^discharge_spec(_obs|_sim\w*)?$|^(obs|mod)_run$", MM_PER_DAY),  # those, and the model output of CAMELS-US
    (r"^tsd_q_l$|^resultat_obs(_elab)?$", LITRES_PER_SECOND),  # CAMELS-FR and Hub'Eau
)
UNIT_NAMES = "m3/s, l/s, ft3/s, mm/day, l/s/km2, m3/s/km2, mm/h, m3/min, m3/h, m3/day, l/min, Ml/day, kcfs"


def _normal(text: str) -> str:
    return unicodedata.normalize("NFKC", text)


@functools.lru_cache(maxsize=16384)
def find_units(text: str) -> tuple[Unit, ...]:
    """The units of discharge that a text states. A multiple, such as 1000 m³/s, is none."""
    text, stated = _normal(text), []
    for unit, pattern in _PATTERNS:
        if match := pattern.search(text):
            before, after = text[: match.start()], text[match.end() :]
            if not _MULTIPLE_BEFORE.search(before[-40:]) and not _MULTIPLE_AFTER.match(after):
                stated.append(unit)
            text = pattern.sub(" ", text)
    return tuple(stated)


def find_unit(text: str) -> Unit | None:
    """The unit of discharge that a column name or a title line states."""
    return next(iter(find_units(text)), None)


def conventional_unit(name: str) -> Unit | None:
    """The unit that a column of this name has in a well-known data set."""
    plain = re.sub(r"\W+", "_", name.strip().lower())
    return next((unit for pattern, unit in _CONVENTIONS if re.search(pattern, plain)), None)


def is_multiple(text: str) -> bool:
    """Whether a text has a unit that we know, but with a factor."""
    return not find_units(text) and any(pattern.search(_normal(text)) for _, pattern in _PATTERNS)


def rates_of_amount(text: str) -> dict[int, Unit]:
    """For a name that ends in mm or Ml: the unit that this is, by the time step in seconds."""
    if not (match := _AMOUNT.search(_normal(text))):
        return {}
    return {86400: MM_PER_DAY, 3600: MM_PER_HOUR} if match[1].lower() == "mm" else {86400: MEGALITRES_PER_DAY}


def is_of_another_quantity(text: str) -> bool:
    """Whether a text has a unit, such as °C, that neither discharge nor water level can have."""
    return find_unit(text) is None and bool(_NO_FLOW.search(_normal(text)))


def foreign_unit(name: str) -> str | None:
    """The unit in a column name that `find_unit` does not know."""
    if is_multiple(name):
        bracketed = re.search(r"[(\[](.*)[)\]]", name)
        return bracketed[1] if bracketed and is_multiple(bracketed[1]) else name
    match = _FOREIGN.search(_normal(name).strip())
    return match[0].strip("()[]") if match and find_unit(name) is None else None


def is_length(name: str) -> bool:
    """Whether a column name ends in a unit of water level."""
    return find_unit(name) is None and bool(_LENGTH.search(name))


@functools.lru_cache(maxsize=16384)
def without_unit(name: str) -> str:
    stripped = _normal(name)
    for _, pattern in _PATTERNS:
        if pattern.search(stripped):
            return re.sub(r"[(\[]\s*[)\]]", "", pattern.sub("", stripped)).strip(" _,;-")
    return _LENGTH.sub("", name).strip() or name


def parse_unit(text: str) -> Unit:
    """The unit that a user named, or a multiple of one such as 1000 m3/s; ValueError if there is no such."""
    multiple = _STATED_MULTIPLE.fullmatch(text.strip())
    name = multiple[2] if multiple else text
    unit = find_unit(name)
    if unit is None or without_unit(name) or (multiple and not 1e-12 < float(multiple[1]) < 1e12):
        raise ValueError(f"'{text}' is not a known unit of discharge. Choose from {UNIT_NAMES}")
    if multiple is None:
        return unit
    return Unit(f"{float(multiple[1]):g} {unit.name}", float(multiple[1]) * unit.factor, unit.per_area)


def is_stated_as_multiple(text: str) -> bool:
    return bool(_STATED_MULTIPLE.fullmatch(text.strip()))


def is_surely_another_unit(text: str) -> bool:
    """Whether a unit that `find_unit` does not know is more than an odd spelling of one that it does."""
    return is_multiple(text) or bool(_OF_ANOTHER_SIZE.search(_normal(text)))


def output_unit_named(name: str | None) -> Unit:
    return parse_unit(name) if name else M3S


def volume_unit_of(unit: Unit) -> VolumeUnit:
    """The one that goes with a unit of discharge."""
    return _VOLUME_UNITS.get(unit, CUBIC_METRES)


def converted(table: "pd.DataFrame", unit: Unit) -> "pd.DataFrame":
    """With the columns whose names end in _m3s in this unit, under the same names."""
    names = [name for name in table.columns if name.endswith("_m3s") and unit != M3S]
    return table.assign(
        **{
            name: table[name] - math.log10(unit.factor) if "log10" in name else table[name] / unit.factor
            for name in names
        }
    )
