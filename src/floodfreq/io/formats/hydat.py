"""Tables of Canada's HYDAT database: as they are stored, and as tidyhydat, GeoMet and the Water Office give them."""

import pyarrow.compute as pc

from floodfreq.io.detection.calendars import as_record
from floodfreq.io.detection.stated import Stated
from floodfreq.io.formats import plain
from floodfreq.io.inputs.codes import WSC_SYMBOLS
from floodfreq.io.inputs.reading import Reading
from floodfreq.io.tables.table import Table, translated

READS = {"HYDAT and tidyhydat tables, Canada": "m³/s", "GeoMet and Water Office CSV, Canada": "m³/s"}
_DISCHARGE = "discharge (m3/s)"
_VARIABLE = ("Parameter", "DATA_TYPE", "DATA_TYPE_EN", "Parameter/Paramètre")
_STATISTIC = ("Sum_stat", "PEAK_CODE", "PEAK_CODE_EN")
_VALUE = ("Value", "PEAK", "MAX", "MAX_VALUE", "DISCHARGE", "Value/Valeur")
_CODES = (
    *("Symbol", "SYMBOL_EN", "MAX_SYMBOL", "MAX_SYMBOL_EN", "DISCHARGE_SYMBOL_EN", "Symbol/Symbole", "Approval"),
    *("Approval/Approbation", "Qualifier/Qualificatif", "Qualifiers/Qualificatifs", "Grade/Classification"),
)
# The Water Office's numbers for its real-time series, and HYDAT's letters for sediment.
_PARAMETERS = {"47": "discharge", "46": "water level", "5": "water temperature", "S": "sediment", "T": "sediment"}


def recognises(reading: Reading) -> bool:
    table = reading.table
    if table.find("Value/Valeur") is not None:
        return table.find("Parameter/Paramètre") is not None
    if table.find("STATION_NUMBER") is None:
        return False
    is_described = table.find(*_VARIABLE) is not None and table.find(*_CODES) is not None
    return (is_described and table.find(*_VALUE) is not None) or (
        table.find("FLOW_SYMBOL1", "DISCHARGE_SYMBOL_EN") is not None
    )


def read(reading: Reading) -> None:
    table = reading.table
    if table.find("FLOW_SYMBOL1") is not None and (days := as_record(table, Stated(), None)) is not None:
        return plain.read_arranged(reading, days.renamed(days.require("FLOW"), _DISCHARGE), WSC_SYMBOLS)
    value = table.require(*_VALUE)
    # A user who has converted the values says so with a unit.
    name = "discharge" if reading.options.unit else _DISCHARGE
    columns = {"station": table.find("STATION_NUMBER", "ID"), "statistic": table.find(*_STATISTIC), name: value}
    columns |= _times(table, is_annual_statistic=table.names[value].upper().startswith("MAX"))
    arranged = table.arranged(columns | {"duration_h": _duration(table, value)})
    if (variable := table.find(*_VARIABLE)) is not None:
        parameters = translated(table.columns[variable], lambda code: _PARAMETERS.get(code, code))
        arranged = arranged.with_column("parameter", parameters)
    codes = sorted({column for name in _CODES if (column := table.find(name)) is not None})
    if codes:
        arranged = arranged.with_column("flag", pc.binary_join_element_wise(*(table.columns[c] for c in codes), ";"))
    return plain.read_arranged(reading, arranged, WSC_SYMBOLS)


def _times(table: Table, is_annual_statistic: bool) -> dict[str, int | None]:
    prefix = "MAX_" if is_annual_statistic else ""
    if (date := table.find(f"{prefix}Date", "Datetime")) is not None:
        is_yearly = is_annual_statistic or table.find(*_STATISTIC) is not None
        return {"year": table.find("Year") if is_yearly else None, "time": date}
    return {"year": table.find("Year"), "month": table.find(f"{prefix}MONTH"), "day": table.find(f"{prefix}DAY")}


def _duration(table: Table, value: int) -> str | None:
    """The annual statistics are those of daily means. A record has none."""
    if table.find("Sum_stat") is not None or table.names[value].upper().startswith("MAX"):
        return "24"
    return "0" if table.find(*_STATISTIC) is not None or table.names[value].upper() == "PEAK" else None
