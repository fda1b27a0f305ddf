"""The `floodfreq` command. Commands import their work when they run, which keeps --help quick."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from floodfreq import __version__
from floodfreq.errors import InputError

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
    profile: Annotated[str | None, typer.Option(metavar="P", help="A Snakemake profile.")] = None,
) -> None:
    """Run a study and write its tables, figures and report."""
    from floodfreq.cli.run import run_study

    run_study(study, out, cores, dry_run, profile, snakemake_args or [])


@app.command()
def init(folder: Annotated[Path, typer.Argument(metavar="DIR", help="Folder of the new study.")]) -> None:
    """Write a commented study file."""
    from floodfreq.study.template import write_template

    path = write_template(folder)
    print(f"Wrote {path}. Fill in its paths, then: floodfreq run '{path}'", file=sys.stderr)


def main() -> None:
    try:
        app(prog_name="floodfreq")
    except InputError as error:
        sys.exit(f"Error: {error}")
