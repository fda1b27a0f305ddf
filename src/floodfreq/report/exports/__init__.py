"""The design floods as files that stand alone. Text from users' files stays text in each."""

from floodfreq.report.exports.map_layer import map_layer
from floodfreq.report.exports.workbook import workbook
from floodfreq.report.files import MAP_LAYER, WORKBOOK
from floodfreq.report.results import PageContext, Tables


def exports(tables: Tables, context: PageContext) -> dict[str, bytes]:
    """By the file's name. There is a map layer only where there are coordinates."""
    files = {WORKBOOK: workbook(tables, context)} if "design_floods" in tables or "site_predictions" in tables else {}
    return files | ({MAP_LAYER: map_layer(tables, context)} if context.coordinates else {})
