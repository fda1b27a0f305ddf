"""`floodfreq predict`: a table of sites in, their design floods out."""

import sys
from pathlib import Path
from typing import Any

from floodfreq.cli import display
from floodfreq.study.site_files import predict_file
from floodfreq.study.tables import to_csv

# More would scroll out of any terminal.
_MOST_SHOWN = 20


def print_predictions(results: Path, sites: Path, **options: Any) -> None:
    table, notes = predict_file(results, sites, **options)
    if sys.stdout.isatty() and table["site"].nunique() <= _MOST_SHOWN:
        display.show_sites(table)
    else:
        display.write_bytes(to_csv(table))
    for note in notes:
        display.note(note)
