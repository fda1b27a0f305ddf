"""`floodfreq predict`: a table of sites in, their design floods out."""

import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from floodfreq.cli import display, notes, pages
from floodfreq.design.columns import LABEL
from floodfreq.io.units import output_unit_named
from floodfreq.pipeline.memory.regional import predict_floods
from floodfreq.study.ready.finding import models_named
from floodfreq.study.store.tables import to_csv
from floodfreq.waiting import end_wait

# More would scroll out of any terminal.
_MOST_SHOWN = 20


def print_predictions(results: Path, sites: Path | None, report: Path | None, options: Mapping[str, Any]) -> None:
    pages.check_output(report, pages.PAGE_MARK)
    models = models_named(results)
    outcome = predict_floods(models, sites, options)
    if report:
        given = {"region": results.name, **options}
        pages.write_output(report, pages.site_page(outcome, [sites] if sites else [], models, given))
    end_wait()
    table = outcome.tables["site_predictions"]
    if "site_explanations" in outcome.tables:
        display.write_bytes(to_csv(outcome.tables["site_explanations"]))
    elif sys.stdout.isatty() and table[LABEL].nunique() <= _MOST_SHOWN:
        display.show_sites(table, output_unit_named(outcome.analysis.output_unit))
    else:
        display.write_bytes(to_csv(table))
    notes.show_unused(outcome)
    notes.show_site_findings(outcome)
    if report:
        print(f"Report: {report}", file=sys.stderr)
