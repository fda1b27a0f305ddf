"""The options of `floodfreq maxima`, `fit` and `predict`. The study file's schema checks their values."""

from pathlib import Path
from typing import Annotated, Any

import typer

from floodfreq.atsite.models import MODELS, QDF_MODELS
from floodfreq.io.options import KEEPABLE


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
Area = Annotated[float | None, _text("KM2", "Catchment area, for mm/day and l/s/km2, and to check the floods' size.")]
Column = Annotated[str | None, _text("NAME", "Column that holds the discharge.")]
DateOrder = Annotated[str | None, _text("dmy|mdy", "Order of day and month, where the dates do not show it.")]
Decimal = Annotated[str | None, _text(".|,", "Decimal mark, where the numbers do not show it.")]
Encoding = Annotated[str | None, _text("NAME", "Code page of text that is not Unicode, such as cp1250.")]
Sheet = Annotated[str | None, _text("NAME", "Sheet of a workbook.")]
Keep = Annotated[str | None, _text("KINDS", f"Coded peaks to treat as ordinary years: {', '.join(KEEPABLE)}.")]
Screening = Annotated[Path | None, _text("CSV", "Write the whole screening table to this file.")]
ReturnPeriods = Annotated[str | None, _text("2,100", "Years. [default: 2 to 1000]")]
Model = Annotated[str | None, _text("NAME", f"One or several of {', '.join([*MODELS, *QDF_MODELS])}. [default: gev]")]
History = Annotated[list[Path] | None, _text("HISTORY", "A table of floods from before or outside the gauged record.")]
ShapePrior = Annotated[
    str | None, _text("MEAN,SD", "Prior of the shape; also flat, nordic, or learnt from other stations.")
]
LowOutliers = Annotated[str | None, _text("WHAT", "flag, censor, or a threshold to censor below, as 22 or 782cfs.")]
Floods = Annotated[str | None, _text("412,530", "Print instead how rare these discharges are; m3/s, or as 900cfs.")]
RegionalSkew = Annotated[str | None, _text("G", "For bulletin17c: the regional skew.")]
RegionalSkewError = Annotated[str | None, _text("SE", "Its standard error, the root of its mean square error.")]
SkewOption = Annotated[str | None, _text("NAME", "station, regional, or weighted (default with a regional skew).")]
SkewWeighting = Annotated[str | None, _text("NAME", "hwn (default), or inv as in PeakFQ 7.4.")]
Threshold = Annotated[str | None, _text("M3S", "For pot: the threshold. [default: chosen from the record]")]
Separation = Annotated[str | None, _text("DAYS", "Days at or below it that end a flood. [default: chosen]")]
RecordYears = Annotated[str | None, _text("N", "The file lists peaks over a threshold, and covers so many years.")]
Covariates = Annotated[Path | None, _text("TABLE", "For gev_trend: a table of year and what the floods follow.")]
TrendTerms = Annotated[str | None, _text("NAMES", "year, and columns of that table. [default: its columns, or year]")]
TrendInScale = Annotated[bool | None, typer.Option("--trend-in-scale", help="Let the log scale change too.")]
LevelYear = Annotated[
    str | None,
    typer.Option("--level-year", "--year", metavar="YEAR", help="Give this year's floods. [default: the last]"),
]
DesignLife = Annotated[str | None, _text("YEARS", "Add the chance of an exceedance in so many years after it.")]
ClimateFactor = Annotated[str | None, _text("1.2", "Add columns with this allowance; by period, as 10:1.2,100:1.4.")]
ClimateName = Annotated[str | None, _text("TEXT", "The allowance's name or source.")]
OutputUnit = Annotated[str | None, _text("U", "Unit of the results: m3/s (default), ft3/s, l/s or Ml/day.")]
TableName = Annotated[str | None, _text("NAME", "Print this table of the results instead, such as screening.")]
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
    bool, typer.Option("--predictive", help="Add the levels to design with, which count the model's own error.")
]
Explain = Annotated[bool, typer.Option("--explain", help="Print instead the gauges and descriptors that weigh most.")]
