"""What column names mean, whatever their case, accents, punctuation and unit."""

import re
import unicodedata

from floodfreq.io.units import without_unit

_WORDS = {
    "station": "station stations stn sta site gauge gage gaugeid gageid stationid siteid siteno stationsid "
    "stasjon stasjonsnr estacion messstelle stazione catchment basin id",
    "time": "time date datetime timestamp dates dato datum tidspunkt tid fecha data zeit zeitpunkt uhrzeit "
    "heure hora klokkeslett klockslag",
    "year": "year yr yyyy wy wateryear ar aar jahr annee ano anno jaar vuosi",
    "month": "month mon mo mnth maned manad monat mois mes",
    "day": "day dd dy dag tag jour dia",
    "hour": "hour hr hh stunde",
    "minute": "minute",
    "zone": "tz timezone zone",
    "duration": "duration dur varighet dauer duree",
    "unit": "unit units enhet einheit",
    "variable": "parameter param variable quantity",
    "discharge": "q qobs qd qh discharge flow flows streamflow runoff vannforing vassforing vattenforing "
    "vandforing virtaama abfluss durchfluss debit caudal portata vazao afvoer",
    "peak": "peak peaks qpeak",
    "maximum": "max maxima maximum amax ams am qmax flood floods",
    "level": "level stage height waterlevel wl gh elevation depth vannstand vattenstand vandstand "
    "wasserstand pegel niveau hauteur nivel livello",
    "value": "value values val verdi varde wert valeur valor",
    "weather": "precipitation precip prcp rain rainfall temperature temp nedbor evaporation pet snow swe "
    "velocity volume",
    "quality": "quality flag flags code codes qc qualifier qualifiers symbol sym remark remarks comment "
    "comments note notes status grade kvalitet korrigert kontrollert cd",
}
_ROLE_OF = {word: role for role, words in _WORDS.items() for word in words.split()}
_QUALIFIERS = set(
    "mean avg average daily hourly annual yearly obs observed observation measured measurement instantaneous "
    "inst specific river stream water hydrological of the in at and rate no nr number num name utc gmt local "
    "va dt".split()
)
# Where a name has words of two roles, as "peak date" and "gauge height" do, the earlier role wins.
_PRECEDENCE = (
    "unit zone variable duration time quality level weather year peak discharge maximum station month day "
    "hour minute value".split()
)
KEY_ROLES = ("station", "time", "year")
FLOW_ROLES = ("discharge", "peak", "maximum")


def words_of(name: str) -> list[str]:
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", without_unit(name))
    text = re.sub(r"[(\[].*?[)\]]", " ", text).casefold().replace("ø", "o").replace("æ", "ae")
    plain = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return re.findall(r"[^\W_]+", plain)


def role_of(name: str) -> str | None:
    """The role of a name made of known words alone, so that a station called Peak Creek has none."""
    words = [word for word in words_of(name) if word not in _QUALIFIERS]
    if words in (["duration", "h"], ["duration", "hours"]):
        return "duration"
    if words == ["station", "code"]:
        return "station"
    if not words or any(word not in _ROLE_OF for word in words):
        return None
    return hinted_role(name)


def hinted_role(name: str) -> str | None:
    """The role that any one word of the name suggests."""
    roles = {_ROLE_OF.get(word) for word in words_of(name)}
    return next((role for role in _PRECEDENCE if role in roles), None)


def same_name(column: str, wanted: str) -> bool:
    """Whether a column has the wanted name, but for case, spacing, punctuation and a unit in brackets."""
    return _bare(wanted) in (_bare(column), _bare(re.sub(r"(?<=.)[(\[].*[)\]]$", "", column)))


def _bare(name: str) -> str:
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", name).casefold())
