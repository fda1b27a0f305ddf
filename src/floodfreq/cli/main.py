"""The `floodfreq` command. Commands import their work when they run, which keeps --help quick."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

import typer

from floodfreq import __version__
from floodfreq.errors import InputError, describe_os_error, printable
from floodfreq.option_names import naming_options
from floodfreq.shell import shell_word
from floodfreq.startup import collect_rarely
from floodfreq.waiting import doing, waiting

Files = Annotated[
    list[Path], typer.Argument(metavar="FILE...", readable=False, help="Discharge records or tables of annual maxima.")
]
Inflow = Annotated[
    list[Path] | None,
    typer.Argument(metavar="FILE...", readable=False, help="As for fit. Without a gauge, give --regional instead."),
]
Screening = Annotated[Path | None, typer.Option(metavar="CSV", help="Write the whole screening table to this file.")]
TableName = Annotated[
    str | None, typer.Option(metavar="NAME", help="Print this table of the results instead, such as design_floods.")
]
Report = Annotated[
    Path | None, typer.Option(metavar="PAGE", help="Write an HTML page with the hydrograph, curves and screening.")
]


def _print_version(asked: bool) -> None:
    if asked:
        print(f"floodfreq {__version__}")
        raise typer.Exit


def _commands(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    """Flood frequency analysis at several durations, for gauged and ungauged sites."""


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
    from floodfreq.study.runner.head_start import head_start

    with head_start(has_spare_core=not (dry_run or profile or cores == 1)):
        from floodfreq.cli.run import run_study

        run_study(study, out, cores, dry_run, profile, snakemake_args or [], skip_unreadable)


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


def fetch(
    name: Annotated[str, typer.Argument(help="The data set of a built-in study, such as norway-raw or usa.")],
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder to write its files into.")],
) -> None:
    """Download the data of a built-in study, and write them as plain files to try the other commands on."""
    with waiting(), doing(f"Fetches {name}."):
        from floodfreq.study.datasets.export import write_dataset

        files, credits = write_dataset(name, folder)
    print(*(folder / file for file in files), sep="\n")
    print(f"Credit: {'. '.join(credits)}." if credits else "These data are synthetic.", file=sys.stderr)


def maxima(files: Files, screening: Screening = None, table: TableName = None, **options: Any) -> None:
    """Print the annual maxima of a file: as a table in a terminal, as CSV in a pipe."""
    with _at_work():
        from floodfreq.cli.files import print_results

        print_results("maxima", files, screening, table, None, options)


def fit(
    files: Files, report: Report = None, screening: Screening = None, table: TableName = None, **options: Any
) -> None:
    """Print the design floods of a file: as a table in a terminal, as CSV in a pipe.

    With --floods, print instead how rare those discharges are.
    """
    with _at_work():
        from floodfreq.cli.files import print_results

        print_results("fit", files, screening, table, report, options)


def predict(
    results: Annotated[
        Path, typer.Argument(readable=False, help="A ready-made region such as usa, or a finished study's results.")
    ],
    sites: Annotated[
        Path | None,
        typer.Argument(readable=False, help="A table with the columns site, the descriptors, and perhaps gauge."),
    ] = None,
    report: Annotated[
        Path | None, typer.Option(metavar="PAGE", help="Write an HTML page with a sheet for each site.")
    ] = None,
    **options: Any,
) -> None:
    """Print the design floods of ungauged sites: as tables in a terminal, as CSV in a pipe."""
    with _at_work():
        from floodfreq.cli.predict import print_predictions

        print_predictions(results, sites, report, options)


def hydrograph(
    files: Inflow = None,
    folder: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Also write each hydrograph there, as a file of time and flow.")
    ] = None,
    report: Report = None,
    screening: Screening = None,
    table: TableName = None,
    **options: Any,
) -> None:
    """Print design hydrographs that hold the design floods of every duration. It takes the options of fit too."""
    with _at_work():
        from floodfreq.cli.structures import print_structure

        print_structure("hydrograph", files or [], screening, table, report, options, folder)


def route(
    hydrograph: Annotated[
        Path, typer.Argument(metavar="HYDROGRAPH", readable=False, help="A table of times and flows, or of several.")
    ],
    table: TableName = None,
    **options: Any,
) -> None:
    """Route a hydrograph through a reservoir, and print its outflow, level and storage."""
    with _at_work():
        from floodfreq.cli.structures import print_routed

        print_routed(hydrograph, table, options)


def reservoir(
    files: Inflow = None, report: Report = None, screening: Screening = None, table: TableName = None, **options: Any
) -> None:
    """Print how often a reservoir reaches each level, from a record of inflow. It takes the options of fit too."""
    with _at_work():
        from floodfreq.cli.structures import print_structure

        print_structure("reservoir", files or [], screening, table, report, options)


def regions(name: Annotated[str | None, typer.Argument(help="One region. [default: all]")] = None) -> None:
    """List the ready-made regions of predict and fit --regional, with their descriptors and skill."""
    from floodfreq.cli.display import write_bytes
    from floodfreq.cli.regions import listing

    write_bytes(listing(name))


def formats() -> None:
    """List the file formats that maxima, fit and studies read, with their units."""
    from floodfreq.io.discharge import formats_read

    for name, unit in formats_read().items():
        print(f"{name:48}{unit}")
    print("\nA table may be text in any delimiter and encoding, xlsx, xls or Parquet, and any file may be gzipped.")


@contextmanager
def _at_work() -> Iterator[None]:
    """Errors name the options as flags, and a long wait shows progress."""
    from floodfreq.options.naming import as_flag

    with naming_options(as_flag), waiting():
        yield


def build_app(arguments: Sequence[str]) -> typer.Typer:
    """Only a command that the `arguments` name gets its flags, since their definitions take a moment to load."""
    app = typer.Typer(
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_commands)
    app.command()(run)
    app.command()(init)
    app.command()(fetch)
    for command in (maxima, fit, predict, hydrograph, route, reservoir):
        if command.__name__ in arguments:
            from floodfreq.cli.options import with_flags

            app.command()(with_flags(command))
        else:
            app.command(command.__name__, help=command.__doc__)(lambda: None)
    app.command()(regions)
    app.command()(formats)
    return app


def main() -> None:
    collect_rarely()
    try:
        build_app(sys.argv[1:])(prog_name="floodfreq")
    except InputError as error:
        sys.exit(f"Error: {printable(str(error))}")
    except OSError as error:
        sys.exit(f"Error: {printable(describe_os_error(error))}")
