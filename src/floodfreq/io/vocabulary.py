"""What column names mean, whatever their language, case, accents, punctuation and unit."""

import functools
import re
import unicodedata

from floodfreq.io.units import without_unit

_WORDS = {
    "station": "station stations stn sta site gauge gage gaugeid gageid stationid siteid siteno stationsid staid "
    "stationsnummer stationsname stasjon stasjonsnr estacion estacao messstelle stazione catchment basin id",
    "time": "time date datetime timestamp dates dato datum tidspunkt tid fecha data zeit zeitpunkt zeitstempel "
    "uhrzeit heure hora klokkeslett klockslag дата 日期 日付",
    "year": "year yr yyyy wy wateryear ar aar jahr annee ano anno jaar vuosi rok год 年 anio wasserjahr abflussjahr",
    "month": "month mon mo mnth maned manad monat mois mes месяц 月",
    "day": "day dd dy dag tag jour dia день 日",
    "day_of_year": "doy jday yday julian dayofyear",
    "hour": "hour hr hh stunde",
    "minute": "minute",
    "zone": "tz timezone zone",
    "duration": "duration dur varighet dauer duree",
    "unit": "unit units uom unitsymbol enhet einheit parametereinheit unite unidad unidade eenheid",
    "variable": "parameter param parm variable quantity measure characteristic grandeur parametre parametro",
    "statistic": "statistic stat zeitreihe",
    "discharge": "q qd qh discharge flow flows streamflow flowrate runoff inflow outflow vannforing vassforing "
    "vattenforing vandforing virtaama abfluss durchfluss zufluss debit debits caudal caudales portata vazao vazoes "
    "afvoer debiet przepływ prutok pretok расход приток 流量",
    "peak": "peak peaks",
    "maximum": "max maxima maximum maximo amax ams am flood floods hq hochwasser",
    "level": "level levels stage height waterlevel wl wse gh elevation elev depth vannstand vattenstand vandstand "
    "wasserstand pegel pegelstand waterstand waterhoogte vedenkorkeus niveau hauteur nivel altura cota cotas "
    "livello уровень 水位",
    "value": "value values val verdi varde wert messwert valeur valor valore waarde result",
    "weather": "precipitation precip prec prcp ppt rain rainfall raim nedbor nederbord niederschlag pluie chuva "
    "lluvia precipitacion precipitacao pioggia temperature temp temperatur temperatura tair tmax tmin tmean tavg tas "
    "t2m wtemp wassertemperatur lufttemperatur evaporation evapotranspiration evap pet peti aet etp eto et0 snow "
    "snowmelt snowfall swe humidity radiation srad dayl vp wind windspeed pressure moisture velocity volume storage "
    "conductivity conductance salinity turbidity sediment oxygen nitrate concentration groundwater "
    "осадки температура 雨量 降水 気温 水温",
    "bookkeeping": "rank index count decyear latitude longitude lat lon easting northing area probability period "
    "percent percentile completeness ckhs qceq qcol interpolation",
    "quality": "quality flag flags code codes codigo qc qcode qualifier qualifiers symbol sym remark remarks comment "
    "comments note notes status grade kvalitet korrigert kontrollert freigabestatus prufstatus cd qual qualitat "
    "qualite calidad qualidade gute kode symbole approval qualification qflag",
}
_ROLE_OF = {word: role for role, words in _WORDS.items() for word in words.split()}
MEAN_WORDS = frozenset("mean avg average mittel mittelwert tagesmittel moyen moyenne medio media mq".split())
MAXIMUM_WORDS = frozenset([*_WORDS["maximum"].split(), *_WORDS["peak"].split(), "tagesmaximum"])
# Figures that accompany a series and are not it.
LESSER_WORDS = frozenset(
    "min minimum minima minimo tagesminimum lower upper median sd std stdev error uncertainty anomaly baseflow "
    "quickflow cumulative cum log ln normalized normalised err unc stderr".split()
)
# These mark a bound beside another column, but may be part of a station's name elsewhere.
BOUND_WORDS = frozenset(
    "lower upper lo hi low high lwr upr lb ub lcl ucl ci bound bounds limit limits conf confidence unc uncertainty err "
    "error se sd std stdev stderr sigma variance inf sup inferieur superieur unten oben untere obere "
    "untergrenze obergrenze nedre ovre incertitude unsicherheit usikkerhet incertidumbre".split()
)
COUNT_WORDS = frozenset(
    "nvalid valid nobs ndays days nmissing missing gaps cnt anzahl tage antall dager nb jours dias coverage doy jday "
    "yday julian dayofyear week".split()
)
# Ordinary words, which a station is not called.
PLAIN_WORDS = frozenset(
    "total sum other raw corrected adjusted filled infilled original estimate estimated best final reading data series "
    "amount rating rated new old first second col column field var variable unknown sorted ranked".split()
)
DAILY_WORDS = frozenset("daily journalier diario diaria tagesmittel qmd qmj dogn".split())
OBSERVED_WORDS = frozenset("obs observed observation observations measured measurement gauged observe".split())
SIMULATED_WORDS = frozenset("sim simulated simulation mod model modelled modeled pred predicted forecast".split())
SPECIFIC_WORDS = frozenset("spec specific mm".split())
_FILLERS = frozenset(
    "daily hourly annual yearly instantaneous inst river stream water hydrological of the in at and de du rate no nr "
    "number num name utc gmt local va dt vol journalier diario diaria tsd monthly mensual mensuel hidro hidrologico "
    "hydrologic hydrologique hydrologisches".split()
)
_QUALIFIERS = MEAN_WORDS | OBSERVED_WORDS | SPECIFIC_WORDS | _FILLERS
# Where a name has words of two roles, as "peak date" and "gauge height" do, the earlier role wins.
_PRECEDENCE = (
    "unit zone variable statistic duration time quality level weather bookkeeping day_of_year year peak discharge "
    "maximum station month day hour minute value".split()
)
_PHRASES = {
    frozenset(phrase.split()): role
    for role, phrases in {
        "duration": "duration h|duration hours",
        "station": "station code|site code|gauge code|estacao codigo|estacion codigo|monitoring location id",
        "variable": "sensor type|property|parameter type",
        "statistic": "sum stat",
        "day_of_year": "day year",
    }.items()
    for phrase in phrases.split("|")
}
_JOINED_TO_Q = re.compile(r"\bq(?=(?:obs|sim|mod|mean|min|max|peak|mm|spec)\b)")
_UNSPACED_SCRIPTS = re.compile("(流量|水位|雨量|降水|気温|水温)")
KEY_ROLES = ("station", "time", "year")
FLOW_ROLES = ("discharge", "peak", "maximum")


@functools.lru_cache(maxsize=16384)
def _words(name: str) -> tuple[str, ...]:
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", without_unit(name))
    text = re.sub(r"[(\[].*?[)\]]", " ", text).casefold().replace("ø", "o").replace("æ", "ae").replace("_", " ")
    plain = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return tuple(re.findall(r"[^\W_]+", _JOINED_TO_Q.sub("q ", _UNSPACED_SCRIPTS.sub(r" \1 ", plain))))


def words_of(name: str) -> list[str]:
    """The words of a name in lower case, without its unit and whatever it has in brackets."""
    return list(_words(name))


def all_words_of(text: str) -> list[str]:
    """Those in brackets too, as in "value (stage)"."""
    return words_of(re.sub(r"[()\[\]]", " ", text))


def role_of(name: str) -> str | None:
    """The role of a name made of known words alone, so that a station called Peak Creek has none."""
    words = [word for word in _words(name) if word not in _QUALIFIERS]
    if role := _PHRASES.get(frozenset(words)):
        return role
    if not words or any(word not in _ROLE_OF for word in words):
        return None
    return hinted_role(name)


def hinted_role(name: str) -> str | None:
    """The role that any one word of the name suggests."""
    roles = {_ROLE_OF.get(word) for word in _words(name)}
    return next((role for role in _PRECEDENCE if role in roles), None)


def quantities_in(text: str) -> set[str]:
    """Which of discharge, level and weather the words of a text name."""
    return {_ROLE_OF.get(word, "") for word in all_words_of(text)} & {"discharge", "level", "weather"}


def unknown_words(name: str) -> tuple[str, ...]:
    """What is left of a name to tell one station from another, as Bulken is of "mean flow Bulken"."""
    known = _QUALIFIERS | LESSER_WORDS | SIMULATED_WORDS | MAXIMUM_WORDS
    return tuple(
        word for word in _words(name) if word not in known and _ROLE_OF.get(word) not in (*FLOW_ROLES, "value")
    )


def same_name(column: str, wanted: str) -> bool:
    """Whether a column has the wanted name, but for case, spacing, punctuation and a unit in brackets."""
    return _bare(wanted) in _spellings(column)


@functools.lru_cache(maxsize=16384)
def _spellings(column: str) -> tuple[str, str]:
    return _bare(column), _bare(re.sub(r"(?<=.)[(\[].*[)\]]$", "", column))


@functools.lru_cache(maxsize=16384)
def _bare(name: str) -> str:
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", name).casefold())
