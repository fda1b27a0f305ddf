"""Drawing a figure of the report, by name."""

import io
import warnings
from collections.abc import Iterable

import matplotlib
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text

from floodfreq.report.names import label
from floodfreq.report.results import FigureContext, Tables
from floodfreq.report.section import Section

_DOTS_AN_INCH = 150
_STYLE = {
    "font.size": 9,
    "axes.titlesize": 9.5,
    # A fixed height spares each title a search for what lies above its axes.
    "axes.titley": 1.0,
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


def _placeholder() -> Figure:
    figure = Figure(figsize=(5.5, 0.8))
    figure.text(0.5, 0.5, "There is nothing to draw. The table screening says why.", ha="center")
    return figure


def draw_figure(name: str, tables: Tables, context: FigureContext, sections: Iterable[Section]) -> bytes:
    """The figure as PNG. That of one station is named after its function, a hyphen and a number."""
    owners = {figure: section for section in sections for figure in section.figures}
    station = context.station_figures.get(name)
    function_name = name if station is None else name.rpartition("-")[0]
    section = owners[function_name]
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a name in a script that the font lacks
        if not section.is_shown(tables):
            figure = _placeholder()
        elif station is None:
            figure = section.figures[function_name](tables, context)
        else:
            figure = section.figures[function_name](tables, context, station)
        for text in figure.findobj(Text):
            text.set_text(label(text.get_text()))
        if context.synthetic:
            figure.suptitle("Synthetic data", x=0.995, ha="right", fontsize=8, color="#8a4b00")
        image = io.BytesIO()
        # `savefig` would draw the figure twice.
        figure.set_dpi(_DOTS_AN_INCH)
        FigureCanvasAgg(figure).print_png(image, metadata={"Software": None}, pil_kwargs={"compress_level": 3})
    return image.getvalue()
