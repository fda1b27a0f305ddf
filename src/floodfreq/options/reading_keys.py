"""The keys that say what the files do not: their unit, their layout and their codes."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from floodfreq.io.options import KEEPABLE
from floodfreq.io.units import UNIT_NAMES, parse_unit
from floodfreq.options.definition import DATES, FILE, FIT, FIT_REGION, MAXIMA, PEAK_LIST, PREDICT, option_field
from floodfreq.options.fields import Section, model_names, split


def _unit(text: str) -> str:
    parse_unit(text)
    return text


def _as_text(value: Any) -> Any:
    """A column's position may be given as a number."""
    if isinstance(value, list | tuple):
        return [_as_text(item) for item in value] or None
    return str(value) if isinstance(value, int) and not isinstance(value, bool) else value


# A text stays whole, since only the file shows whether its commas part several names.
OneOrSeveral = Annotated[str | tuple[str, ...] | None, BeforeValidator(_as_text)]


class FileKeys(Section):
    """Those that may differ from file to file."""

    unit: Annotated[str, AfterValidator(_unit)] | None = option_field(
        None,
        f"The unit of data that state none, or an unknown one: {UNIT_NAMES}, or a multiple such as `1000 m3/s`.",
        (MAXIMA, FIT, FIT_REGION),
        "U",
        default="m³/s, with a warning",
    )
    column: OneOrSeveral = option_field(
        None,
        "The column that holds the discharge, by its name or its position from 1. Several are a station each.",
        (MAXIMA, FIT),
        "NAME",
    )
    header_row: int | None = option_field(
        None,
        "The line or row that names the columns, counted from 1, or 0 if none does.",
        (MAXIMA, FIT),
        "N",
        limits={"ge": 0, "le": 1_000_000},
        needs=(FILE,),
    )
    time_columns: OneOrSeveral = option_field(
        None,
        "The columns that give the time, by name or position: a date or a year, or parts such as year, month and day.",
        (MAXIMA, FIT),
        "NAMES",
    )
    station_column: Annotated[str | None, BeforeValidator(_as_text)] = option_field(
        None, "The column that names each row's station, by name or position, or 0 if none does.", (MAXIMA, FIT), "NAME"
    )
    holds: Literal["maxima", "record"] | None = option_field(
        None,
        "`maxima` if the values are the largest of their years or months, and `record` if they are a time series.",
        (MAXIMA, FIT),
        "maxima|record",
    )
    series: OneOrSeveral = option_field(
        None, "The series to read where a station has several, as the file names it on each row.", (MAXIMA, FIT), "NAME"
    )
    missing: Annotated[tuple[float, ...], BeforeValidator(split)] = option_field(
        (), "Numbers that stand for a missing discharge, as the file writes them.", (MAXIMA, FIT), "9999"
    )
    date_order: Literal["dmy", "mdy"] | None = option_field(
        None,
        "`dmy` or `mdy`, for dates such as 01/02/2003 that the file does not settle.",
        (MAXIMA, FIT),
        "dmy|mdy",
        needs=(DATES,),
    )
    decimal: Literal[".", ","] | None = option_field(
        None, "The decimal mark, where the numbers do not show it.", (MAXIMA, FIT, PREDICT), ".|,"
    )
    encoding: str | None = option_field(
        None,
        "The code page of text that is not Unicode, such as `cp1250`.",
        (MAXIMA, FIT, PREDICT),
        "NAME",
        needs=(FILE,),
    )
    sheet: str | None = option_field(
        None, "The sheet of a workbook that has several with data.", (MAXIMA, FIT, PREDICT), "NAME", needs=(FILE,)
    )
    keep: model_names(KEEPABLE, least=0) = option_field(  # type: ignore[valid-type]
        (),
        f"Rules to switch off, so that the values that they set apart count as data: {', '.join(KEEPABLE)}.",
        (MAXIMA, FIT),
        "KINDS",
    )
    record_years: float | None = option_field(
        None,
        "The years that a list of peaks over a threshold covers, without its gaps.",
        (FIT,),
        "N",
        limits={"gt": 0, "le": 500},
        needs=(PEAK_LIST,),
    )


class ReadingSection(FileKeys):
    files: dict[str, FileKeys] = Field(
        {}, description="Under a file's name, its path or a pattern, any of the keys above that differ for it."
    )
