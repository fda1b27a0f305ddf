"""Units of level, volume, area and elapsed time, as they end a column's name."""

import re
import unicodedata

from floodfreq.io.units import ACRE_FOOT_M3, CUBIC_FOOT_M3, FOOT_M

# Each maps a spelling without spaces and punctuation to m, m³, m² or hours.
LENGTHS = {
    r"(m|met(er|re)s?)(asl|amsl|msl|ahd|aod|od|oh|u?n?[hn]n|ua|um|ngf|snm|na[pv]d?(88)?)?": 1.0,
    r"(ft|feet|foot)(a?msl|asl|navd(88)?|ngvd(29)?)?": FOOT_M,
}
VOLUMES = {
    r"m3|cubicmet(er|re)s?|cum": 1.0,
    r"ml|megalit(er|re)s?|dam3": 1e3,
    r"mm3|hm3|mcm|gl|gigalit(er|re)s?": 1e6,
    r"km3": 1e9,
    r"ft3|cubicf(ee)?t|cuft|cf": CUBIC_FOOT_M3,
    r"af|ac(re)?f(ee|oo)?t": ACRE_FOOT_M3,
    r"taf|kaf": 1e3 * ACRE_FOOT_M3,
}
AREAS = {
    r"m2|sqm": 1.0,
    r"ha|hectares?": 1e4,
    r"km2|sqkm": 1e6,
    r"ft2|sqft": FOOT_M**2,
    r"ac|acres?": ACRE_FOOT_M3 / FOOT_M,
    r"mi2|sqmi": (5280 * FOOT_M) ** 2,
}
TIMES = {r"h|hrs?|hours?": 1.0, r"mins?|minutes?": 1 / 60, r"s|secs?|seconds?": 1 / 3600, r"d|days?": 24.0}
_MULTIPLES = {
    r"x?(1000|103|1e3)x?|thousands?(of)?": 1e3,
    r"x?(1000000|106|1e6)x?|millions?(of)?|mill?|mio": 1e6,
    "": 1.0,
}


def split_level(text: str) -> tuple[float, float | None]:
    """A level such as 412.5 or 3830 ft: its number, and its unit's size in m if it has one. Raises ValueError."""
    if match := re.fullmatch(r"\s*([-+]?\d+\.?\d*)\s*([^\d\s.,].*)?", text):
        words, metres = named_unit(match[2] or "", LENGTHS)
        if not words:
            return float(match[1]), metres
    raise ValueError("give a level with a decimal point, and perhaps its unit, as in 412.5 or 3830ft")


def named_unit(name: str, units: dict[str, float]) -> tuple[list[str], float | None]:
    """The words of a name before its unit, and that unit's size with any multiple, as in `Storage (1000 m³)`.

    The size is None if the name does not end in one of the `units`.
    """
    plain = unicodedata.normalize("NFKD", re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", name)).casefold()
    plain = plain.replace("×", "x").replace("ø", "o").replace("^", "")
    words = re.findall(r"[^\W_]+", "".join(sign for sign in plain if not unicodedata.combining(sign)))
    for start in range(len(words)):
        ending = "".join(words[start:])
        for multiple, times in _MULTIPLES.items():
            for spelling, size in units.items():
                if re.fullmatch(f"({multiple})({spelling})|({spelling})({multiple})", ending):
                    return words[:start], times * size
    return words, None
