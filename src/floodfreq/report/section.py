"""What a section of the page consists of. The stages name their sections, and the page has those with results."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from floodfreq.report.results import PageContext, Tables

Sentences = Callable[[Tables, PageContext], Iterable[str]]


def _nothing(*_: object) -> dict:
    return {}


@dataclass(frozen=True)
class Section:
    """`template` is Jinja text. It sees `values`, and places `figures` and `grids` by name with page/figure.html.

    `id` is that of its HTML element, and `link` its name in the page's menu. With a `question`, its view opens with
    that and with its `findings`. A figure's function takes the tables and
    the context, and the station if the figure is of one. `findings` and `caveats` also go to the summary, and
    `script` is Jinja text for the end of it. None of these is asked for unless the section `is_shown`.
    """

    id: str
    link: str
    template: str
    is_shown: Callable[[Tables], object]
    figures: Mapping[str, Callable[..., Figure]] = field(default_factory=dict)
    findings: Sentences = _nothing
    caveats: Sentences = _nothing
    grids: Callable[[Tables], Mapping[str, pd.DataFrame]] = _nothing
    values: Callable[[Tables, PageContext], Mapping[str, Any]] = _nothing
    script: str = ""
    question: str = ""


def has_table(*names: str) -> Callable[[Tables], bool]:
    return lambda tables: any(name in tables for name in names)


def template_beside(module_file: str, name: str = "section.html") -> str:
    return Path(module_file).with_name(name).read_text(encoding="utf-8")


def named(*functions: Callable[..., Figure]) -> dict[str, Callable[..., Figure]]:
    """Figures that are called as their functions are."""
    return {function.__name__: function for function in functions}


def grids_of(
    tables: Tables, makers: Mapping[str, tuple[Callable[[Tables], pd.DataFrame], str]]
) -> dict[str, pd.DataFrame]:
    """`makers` has each grid's function, and the result table that must have rows for it."""
    return {name: make(tables) for name, (make, needed) in makers.items() if len(tables.get(needed, ()))}
