"""Descriptors for readers: by their meaning and unit, where the study gives those."""

import textwrap
from collections.abc import Iterable
from typing import NamedTuple

import pandas as pd

from floodfreq.io.vocabulary import same_name
from floodfreq.regional.core.predictors import Predictor
from floodfreq.regional.core.region import AREA
from floodfreq.report.results import FigureContext

_KNOWN = {
    AREA: {"meaning": "catchment area", "unit": "km²"},
    "longitude": {"meaning": "longitude of the outlet", "unit": "degrees"},
    "latitude": {"meaning": "latitude of the outlet", "unit": "degrees"},
}
_AXIS_CHARACTERS = 30
_TICK_CHARACTERS = 45


class Described(NamedTuple):
    """`name` is the descriptor's column. The others are empty where they are not known."""

    name: str
    meaning: str = ""
    unit: str = ""

    @property
    def in_words(self) -> str:
        """As in "mean runoff (Q_N)"."""
        return f"{self.meaning} ({self.name})" if self.meaning else self.name

    @property
    def on_a_tick(self) -> str:
        """The same, but short enough to leave a figure its room."""
        return self._replace(meaning=textwrap.shorten(self.meaning, _TICK_CHARACTERS, placeholder="…")).in_words

    @property
    def on_an_axis(self) -> str:
        with_unit = f"{self.name} ({self.unit})" if self.unit else self.name
        return "\n".join([with_unit, *textwrap.wrap(self.meaning, _AXIS_CHARACTERS, max_lines=3, placeholder="…")])


def described(text: str, context: FigureContext) -> Described:
    """A descriptor, or the one within a predictor such as `log(area_km2)`."""
    labels = _KNOWN | dict(context.descriptors)
    name = text if text in labels else Predictor.parse(text).descriptor
    spelling = name if name in labels else next((known for known in labels if same_name(known, name)), None)
    return Described(name) if spelling is None else Described(name, **labels[spelling])


def glossary(names: Iterable[str], context: FigureContext) -> pd.DataFrame:
    """A table of those of these descriptors or predictors that have a meaning."""
    labelled = sorted({label for name in names if (label := described(name, context)).meaning})
    return pd.DataFrame(labelled, columns=["Descriptor", "Meaning", "Unit"]).set_index(
        ["Descriptor", "Meaning", "Unit"]
    )
