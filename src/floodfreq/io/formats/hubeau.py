"""CSV of France's Hub'Eau, which gives discharge in l/s and water level in mm, in the same column."""

import pyarrow as pa
import pyarrow.compute as pc

from floodfreq.errors import enumerate_some
from floodfreq.io.detection.statements import refusal_of
from floodfreq.io.formats import plain
from floodfreq.io.inputs.codes import Codes
from floodfreq.io.inputs.reading import Reading
from floodfreq.io.tables.table import Table, as_mask, is_filled, translated

READS = {"Hub'Eau CSV, France": "l/s"}
_RESULT = ("resultat_obs_elab", "resultat_obs")
# In order of preference: instantaneous values, daily means under two names, and each day's and each month's peak.
_SERIES = {"q": "discharge", "qmnj": "discharge", "qmj": "discharge", "qixnj": "max discharge", "qixm": "max discharge"}
# Sandre's numbers, for an export that lacks the labels.
_LABELS = {
    "statut": {
        "0": "Sans validation",
        "4": "Donnée brute",
        "8": "Donnée corrigée",
        "12": "Donnée pré-validée",
        "16": "Donnée validée",
    },
    "qualification": {"12": "Douteuse", "16": "Non qualifiée", "20": "Bonne"},
    "methode": {"0": "Mesurée", "8": "Calculée"},
}
_CODES = Codes(
    {
        "Sans validation": ("provisional", "not checked"),
        "Donnée brute": ("provisional", "raw"),
        "Donnée corrigée": ("provisional", "corrected in real time, and not checked"),
        "Donnée pré-validée": ("provisional", "through a first check"),
        "Douteuse": ("quality_code", "doubtful"),
        "Non qualifiée": ("quality_code", "of unknown quality"),
        "Reconstituée": ("estimated", "reconstructed"),
        "Estimée": ("estimated", "estimated"),
    },
    ordinary=("Donnée validée", "Bonne", "Mesurée", "Calculée"),
    pattern="[^;]+",
)


def recognises(reading: Reading) -> bool:
    return reading.table.find(*_RESULT) is not None


def read(reading: Reading) -> None:
    table, name = _one_series(reading.table)
    station = table.find("code_station", "code_site")
    # A site's own series names no station.
    if station is not None and not is_filled(table.columns[station]).all():
        station = table.find("code_site")
    columns = {
        "station": station,
        "time": table.require("date_obs_elab", "date_obs"),
        f"{name} (l/s)": table.require(*_RESULT),
        "flag": pc.binary_join_element_wise(*(_labels(table, kind) for kind in _LABELS), ";"),
    }
    plain.read_arranged(reading, table.arranged(columns), codes=_CODES)


def _labels(table: Table, kind: str) -> pa.StringArray:
    if (column := table.find(f"libelle_{kind}", f"libelle_{kind}_obs")) is not None:
        return table.columns[column]
    if (column := table.find(f"code_{kind}", f"code_{kind}_obs", f"{kind}_serie")) is None:
        return pa.repeat("", len(table))
    return translated(table.columns[column], lambda code: _LABELS[kind].get(code, code and f"{kind} {code}"))


def _one_series(table: Table) -> tuple[Table, str]:
    if (column := table.find("grandeur_hydro_elab", "grandeur_hydro")) is None:
        problem = "without the column grandeur_hydro_elab, discharge cannot be told from water level. Export it too."
        raise table.source.error(problem, table.header_line)
    cells, listed = pc.utf8_lower(table.columns[column]), table.columns[column].unique().to_pylist()
    for code, name in _SERIES.items():
        if code in map(str.lower, listed):
            return table.select(as_mask(pc.equal(cells, code))), name
    if all(code.upper().startswith("H") for code in listed):
        raise refusal_of(table.source, "level", enumerate_some(listed), int(table.lines[0]))
    raise table.error(0, f"it holds {enumerate_some(listed)}, which cannot show floods. Export the daily means, QmnJ.")
