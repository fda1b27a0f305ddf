"""The options of `floodfreq maxima`, `fit` and `predict`. The study file's schema checks their values."""

from pathlib import Path
from typing import Annotated, Any

import typer


def _text(metavar: str, help_text: str) -> Any:
    return typer.Option(metavar=metavar, help=help_text, show_default=False)


Files = Annotated[
    list[Path], typer.Argument(metavar="FILE...", readable=False, help="Discharge records or tables of annual maxima.")
]
Durations = Annotated[
    str | None, _text("1,24", "Hours; 0 is the instantaneous peak. [default: 24, and 1 where data are sub-daily]")
]
YearStart = Annotated[str | None, _text("MONTH", "First month of the year, by number or name. [default: 1]")]
MinDays = Annotated[str | None, _text("N", "Days of data that a year needs. [default: 300]")]
Unit = Annotated[str | None, _text("U", "Unit, if the file states none: m3/s, l/s, ft3/s, mm/day or l/s/km2.")]
Area = Annotated[float | None, _text("KM2", "Catchment area, for mm/day and l/s/km2.")]
Column = Annotated[str | None, _text("NAME", "Column that holds the discharge.")]
DateOrder = Annotated[str | None, _text("dmy|mdy", "Order of day and month, where the dates do not show it.")]
Decimal = Annotated[str | None, _text(".|,", "Decimal mark, where the numbers do not show it.")]
Encoding = Annotated[str | None, _text("NAME", "Code page of text that is not Unicode, such as cp1250.")]
Sheet = Annotated[str | None, _text("NAME", "Sheet of an xlsx workbook.")]
Screening = Annotated[Path | None, _text("CSV", "Write the whole screening table to this file.")]
ReturnPeriods = Annotated[str | None, _text("2,100", "Years. [default: 2 to 1000]")]
Model = Annotated[
    str,
    typer.Option(
        metavar="NAME",
        help="One or several of gev, gev_mle, gev_lmoments, gumbel; gev_isotonic, gev_quantile_selection; "
        "javelle, double_delta, qdf_mixture.",
    ),
]
FitDurations = Annotated[str | None, _text("24,48,72", "Durations that the last three models are fitted to.")]
Likelihood = Annotated[str | None, _text("NAME", "For those models: adjusted (default), or independent as published.")]
Interval = Annotated[str | None, _text("0.9", "Probability between the lower and upper bounds.")]
Seed = Annotated[str | None, _text("N", "Seed of the random numbers. [default: 1]")]
Report = Annotated[Path | None, _text("PAGE", "Write an HTML page with the hydrograph, curves and screening.")]
Regional = Annotated[
    Path | None, _text("RESULTS", "Combine the record with this study's regional model. Needs --site.")
]
Site = Annotated[Path | None, _text("SITES", "A table with the descriptors and area_km2 of the record's catchment.")]
RegionalModel = Annotated[
    str | None, _text("NAME", "A regional model of the study. [default: the best that SITES allows]")
]
StudyPeriods = Annotated[str | None, _text("2,100", "Years. [default: the study's]")]
Predictive = Annotated[
    bool, typer.Option("--predictive", help="Add the levels that also count the model's own uncertainty.")
]
