"""The score tables of the regional models, with significance."""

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


def p_value_between(tests: pd.DataFrame, first: str, second: str, duration: float, metric: str) -> float:
    pair = tests["model_a"].isin([first, second]) & tests["model_b"].isin([first, second])
    return float(tests.loc[pair & (tests["duration_h"] == duration) & (tests["metric"] == metric), "p_value"].iloc[0])


def score_rows(tables: Tables) -> dict[str, dict[str, list[Cell]]]:
    """For each duration and model: the five scores, then the coverage of three intervals."""
    scores = tables["cv_scores"].pivot(index=["duration_h", "model"], columns="metric", values="value")
    rows: dict[str, dict[str, list[Cell]]] = {}
    for duration in scores.index.unique("duration_h"):
        own = scores.loc[duration]
        cells = rows[duration_label(duration)] = {model: [] for model in own.index}
        for metric in METRICS:
            best = own[metric].idxmin()
            for model, value in own[metric].items():
                if model == best:
                    cells[model].append(Cell(three_digits(value), is_best=len(own) > 1))
                    continue
                p_value = p_value_between(tables["permutation_tests"], model, best, duration, metric)
                test = f"{p_text(p_value)} against {best}"
                cells[model].append(Cell(three_digits(value), is_worse=p_value < SIGNIFICANCE, test=test))
        for model in own.index:
            cells[model] += [Cell(three_digits(100 * own.loc[model, f"coverage{level}"])) for level in (50, 80, 90)]
    return rows
