"""The score tables of models, with significance."""

from dataclasses import dataclass

import pandas as pd

from floodfreq.report.names import the
from floodfreq.report.style import p_text, three_digits

SIGNIFICANCE = 0.05


@dataclass(frozen=True)
class Cell:
    """`is_worse` means significantly worse than the best model; `test` gives that p-value."""

    text: str
    is_best: bool = False
    is_worse: bool = False
    test: str = ""


def p_value_between(tests: pd.DataFrame, first: str, second: str, metric: str) -> float:
    """From the tests of one duration or sample; NaN if the two models were not compared."""
    pair = tests["model_a"].isin([first, second]) & tests["model_b"].isin([first, second])
    return float(tests.loc[pair & (tests["metric"] == metric), "p_value"].min())


def score_cells(scores: pd.DataFrame, tests: pd.DataFrame) -> dict[str, list[Cell]]:
    """From models × metrics, each model's row."""
    cells: dict[str, list[Cell]] = {model: [] for model in scores.index}
    for metric, values in scores.items():
        best = values.idxmin()
        for model, value in values.items():
            if model == best:
                cells[model].append(Cell(three_digits(value), is_best=len(scores) > 1))
                continue
            p_value = p_value_between(tests, model, best, metric)
            test = f"{p_text(p_value)} against {the(best)}"
            cells[model].append(Cell(three_digits(value), is_worse=p_value < SIGNIFICANCE, test=test))
    return cells
