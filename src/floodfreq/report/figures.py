"""Drawing a figure of the report, by name."""

import io
import warnings
from collections.abc import Iterable

import matplotlib
from matplotlib.text import Text

from floodfreq.report.names import label
from floodfreq.report.results import FigureContext, Tables
from floodfreq.report.section import Section

_STYLE = {
    "font.size": 9,
    "axes.titlesize": 9.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.grid": True,
    "grid.color": "#e6e6e6",
    "legend.frameon": False,
    "figure.constrained_layout.use": True,
    # Users' column names are text, even with a dollar sign in them.
    "text.parse_math": False,
}


def draw_figure(name: str, tables: Tables, context: FigureContext, sections: Iterable[Section]) -> bytes:
    """The figure as PNG. That of one station is named after its function, a hyphen and a number."""
    functions = {figure: function for section in sections for figure, function in section.figures.items()}
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a name in a script that the font lacks
        if name in context.station_figures:
            figure = functions[name.rpartition("-")[0]](tables, context, context.station_figures[name])
        else:
            figure = functions[name](tables, context)
        for text in figure.findobj(Text):
            text.set_text(label(text.get_text()))
        if context.synthetic:
            figure.suptitle("Synthetic data", x=0.995, ha="right", fontsize=8, color="#8a4b00")
        image = io.BytesIO()
        figure.savefig(image, format="png", dpi=150, metadata={"Software": None})
    return image.getvalue()
