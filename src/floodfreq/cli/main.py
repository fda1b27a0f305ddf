"""The `floodfreq` command. Commands import their work when they run, which keeps --help quick."""

import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from floodfreq import __version__
from floodfreq.cli import options
from floodfreq.errors import InputError, describe_os_error, printable
from floodfreq.shell import shell_word
from floodfreq.startup import collect_rarely

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"floodfreq {__version__}")
        raise typer.Exit


@app.callback()
def _commands(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    """Flood frequency analysis at several durations, for gauged and ungauged sites."""


@app.command()
def run(
    study: Annotated[str, typer.Argument(help="A study file, or a built-in study such as demo.")],
    snakemake_args: Annotated[list[str] | None, typer.Argument(help="After --, passed on to Snakemake.")] = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Results folder. [default: results/NAME]")] = None,
    cores: Annotated[int | None, typer.Option(min=1, metavar="N", help="Cores to use. [default: all]")] = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", "-n", help="List the jobs and run none.")] = False,
    profile: Annotated[str | None, typer.Option(metavar="P", help="A Snakemake profile, or slurm.")] = None,
    skip_unreadable: Annotated[
        bool, typer.Option("--skip-unreadable", help="Go on without files that cannot be read.")
    ] = False,
) -> None:
    """Run a study and write its tables, figures and report."""
    from floodfreq.cli.run import run_study

    run_study(study, out, cores, dry_run, profile, snakemake_args or [], skip_unreadable)


@app.command()
def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Folder of the new study.")],
    example: Annotated[bool, typer.Option("--example", help="Write a small study with its data instead.")] = False,
) -> None:
    """Write a commented study file."""
    if example:
        from floodfreq.study.datasets.example import write_example

        print(f"Wrote the example. Run it with: floodfreq run {shell_word(write_example(folder))}", file=sys.stderr)
        return
    from floodfreq.study.config.template import write_template

    path = write_template(folder)
    print(f"Wrote {path}. Fill in its paths, then: floodfreq run {shell_word(path)}", file=sys.stderr)


@app.command()
def maxima(
    files: options.Files,
    durations: options.Durations = None,
    year_start: options.YearStart = None,
    min_days: options.MinDays = None,
    unit: options.Unit = None,
    area: options.Area = None,
    column: options.Column = None,
    date_order: options.DateOrder = None,
    decimal: options.Decimal = None,
    encoding: options.Encoding = None,
    sheet: options.Sheet = None,
    keep: options.Keep = None,
    screening: options.Screening = None,
    output_unit: options.OutputUnit = None,
    table: options.TableName = None,
) -> None:
    """Print the annual maxima of a file: as a table in a terminal, as CSV in a pipe."""
    _analyse(locals())


@app.command()
def fit(
    files: options.Files,
    return_periods: options.ReturnPeriods = None,
    model: options.Model = None,
    report: options.Report = None,
    history: options.History = None,
    shape_prior: options.ShapePrior = None,
    low_outliers: options.LowOutliers = None,
    floods: options.Floods = None,
    regional_skew: options.RegionalSkew = None,
    regional_skew_se: options.RegionalSkewError = None,
    skew_option: options.SkewOption = None,
    skew_weighting: options.SkewWeighting = None,
    threshold: options.Threshold = None,
    separation: options.Separation = None,
    record_years: options.RecordYears = None,
    covariates: options.Covariates = None,
    trend_terms: options.TrendTerms = None,
    trend_in_scale: options.TrendInScale = None,
    level_year: options.LevelYear = None,
    design_life: options.DesignLife = None,
    climate_factor: options.ClimateFactor = None,
    climate_name: options.ClimateName = None,
    fit_durations: options.FitDurations = None,
    likelihood: options.Likelihood = None,
    regional: options.Regional = None,
    site: options.Site = None,
    regional_model: options.RegionalModel = None,
    interval: options.Interval = None,
    seed: options.Seed = None,
    durations: options.Durations = None,
    year_start: options.YearStart = None,
    min_days: options.MinDays = None,
    unit: options.Unit = None,
    area: options.Area = None,
    column: options.Column = None,
    date_order: options.DateOrder = None,
    decimal: options.Decimal = None,
    encoding: options.Encoding = None,
    sheet: options.Sheet = None,
    keep: options.Keep = None,
    screening: options.Screening = None,
    output_unit: options.OutputUnit = None,
    table: options.TableName = None,
) -> None:
    """Print the design floods of a file: as a table in a terminal, as CSV in a pipe."""
    _analyse(locals())


@app.command()
def predict(
    results: Annotated[Path, typer.Argument(readable=False, help="The results folder of a finished study.")],
    sites: Annotated[Path, typer.Argument(readable=False, help="A table with the columns site and the descriptors.")],
    model: options.RegionalModel = None,
    return_periods: options.StudyPeriods = None,
    interval: options.Interval = None,
    predictive: options.Predictive = False,
    explain: options.Explain = False,
    climate_factor: options.ClimateFactor = None,
    decimal: options.Decimal = None,
    encoding: options.Encoding = None,
    sheet: options.Sheet = None,
) -> None:
    """Print the design floods of ungauged sites: as tables in a terminal, as CSV in a pipe."""
    arguments = dict(locals())
    from floodfreq.cli.predict import print_predictions

    print_predictions(**arguments)


@app.command()
def formats() -> None:
    """List the file formats that maxima, fit and studies read, with their units."""
    from floodfreq.io.discharge import formats_read

    for name, unit in formats_read().items():
        print(f"{name:48}{unit}")
    print("\nA table may be text in any delimiter and encoding, xlsx, xls or Parquet, and any file may be gzipped.")


def _analyse(arguments: dict[str, Any]) -> None:
    from floodfreq.cli.files import analyse_files

    analyse_files(**arguments)


def main() -> None:
    collect_rarely()
    try:
        app(prog_name="floodfreq")
    except InputError as error:
        sys.exit(f"Error: {printable(str(error))}")
    except OSError as error:
        sys.exit(f"Error: {printable(describe_os_error(error))}")
