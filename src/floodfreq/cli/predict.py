"""`floodfreq predict`: a table of sites in, their design floods out."""

import sys
from pathlib import Path
from typing import Any

from floodfreq.cli import display
from floodfreq.study.commands.site_files import predict_file
from floodfreq.study.store.tables import to_csv

# More would scroll out of any terminal.
_MOST_SHOWN = 20


def print_predictions(results: Path, sites: Path, **options: Any) -> None:
    tables = predict_file(results, sites, **options)
    table = tables["site_predictions"]
    if "site_explanations" in tables:
        display.write_bytes(to_csv(tables["site_explanations"]))
    elif sys.stdout.isatty() and table["site"].nunique() <= _MOST_SHOWN:
        display.show_sites(table)
    else:
        display.write_bytes(to_csv(table))
    for note in tables["site_notes"]["note"]:
        display.note(note)
