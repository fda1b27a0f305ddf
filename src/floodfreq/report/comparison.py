"""The score tables of models, with significance."""

from dataclasses import dataclass

import pandas as pd

from floodfreq.report.results import Tables
from floodfreq.report.style import duration_label, p_text, three_digits
from floodfreq.scoring.scores import METRICS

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
            test = f"{p_text(p_value)} against {best}"
            cells[model].append(Cell(three_digits(value), is_worse=p_value < SIGNIFICANCE, test=test))
    return cells


def score_rows(tables: Tables) -> dict[str, dict[str, list[Cell]]]:
    """For each duration and regional model: the five scores, then the coverage of three intervals."""
    scores = tables["cv_scores"].pivot(index=["duration_h", "model"], columns="metric", values="value")
    tests, rows = tables["permutation_tests"], {}
    for duration in scores.index.unique("duration_h"):
        own = scores.loc[duration]
        cells = rows[duration_label(duration)] = score_cells(own[list(METRICS)], tests[tests["duration_h"] == duration])
        for model in own.index:
            cells[model] += [Cell(three_digits(100 * own.loc[model, f"coverage{level}"])) for level in (50, 80, 90)]
    return rows
