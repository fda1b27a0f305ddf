"""How often the 90% intervals hold the true flood, on simulated records with two populations, a rating error or a
neighbour: python -m benchmarks.record_coverage [RECORDS [CASE ...]]

Each record has its own true distribution, and goes through `floodfreq.fit` with its defaults. Beside each case is the
fit of the same record without the option.
"""

import sys
import warnings
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy import optimize, stats

import floodfreq
from floodfreq.arrays import Floats

PERIODS = np.array([2.0, 10.0, 100.0])
_YEARS = 60
_FIRST_YEAR = 1941
_SHORT_YEARS = 14


class Case(NamedTuple):
    """The `true` floods at the `PERIODS`, the data with their `options`, and the data for a fit without them."""

    true: Floats
    data: pd.DataFrame
    options: dict[str, Any]
    plain: pd.DataFrame | None = None


def _river(rng: np.random.Generator, location: float = 100.0, spread: float = 0.35, shape: float = 0.1) -> Any:
    return stats.genextreme(-rng.normal(shape, 0.12), location, spread * location * np.exp(rng.normal(0, 0.15)))


def _floods(river: Any, shares: Floats) -> Floats:
    return np.maximum(river.ppf(shares), 1.0)


def _table(floods: Floats, first_year: int = _FIRST_YEAR, **columns: Any) -> pd.DataFrame:
    return pd.DataFrame({"year": first_year + np.arange(floods.size), "peak_m3s": floods, **columns})


def _levels(cdf: Callable[[float], float]) -> Floats:
    return np.array([optimize.brentq(lambda q, p=p: cdf(q) - 1 + 1 / p, 1e-3, 1e6) for p in PERIODS])


def two_seasons(rng: np.random.Generator) -> Case:
    snow, rain = _river(rng, 100, 0.2, 0.0), _river(rng, 60, 0.55, 0.2)
    parts = [
        _table(_floods(kind, rng.random(_YEARS)), population=name) for name, kind in (("snow", snow), ("rain", rain))
    ]
    both = pd.concat(parts)
    return Case(_levels(lambda q: snow.cdf(q) * rain.cdf(q)), both, {}, both.groupby("year")[["peak_m3s"]].max())


def two_labels(rng: np.random.Generator) -> Case:
    """The labels name the season that gave each year's maximum."""
    true, both, _, plain = two_seasons(rng)
    return Case(true, both.sort_values("peak_m3s").drop_duplicates("year", keep="last"), {}, plain)


def one_rating(rng: np.random.Generator) -> Case:
    river = _river(rng)
    recorded = _floods(river, rng.random(_YEARS)) / np.exp(rng.normal(0, 0.2))
    return Case(river.isf(1 / PERIODS), _table(recorded), {"rating_error": 0.2})


def above_the_gaugings(rng: np.random.Generator) -> Case:
    river, highest = _river(rng), 110.0
    floods = _floods(river, rng.random(_YEARS))
    recorded = np.where(floods > highest, highest + (floods - highest) / np.exp(rng.normal(0, 0.4)), floods)
    return Case(river.isf(1 / PERIODS), _table(recorded), {"rating_error": 0.4, "rating_above": highest})


def three_ratings(rng: np.random.Generator) -> Case:
    river, errors = _river(rng), np.array([0.3, 0.2, 0.1])
    recorded = _floods(river, rng.random(_YEARS)) / np.exp(rng.normal(0, errors)).repeat(_YEARS // 3)
    firsts = _FIRST_YEAR + _YEARS // 3 * np.arange(3)
    ratings = pd.DataFrame({"first_year": firsts, "last_year": firsts + _YEARS // 3 - 1, "error": errors})
    return Case(river.isf(1 / PERIODS), _table(recorded), {"ratings": ratings})


def drawn_records(rng: np.random.Generator) -> Case:
    true, recorded, _, _ = one_rating(rng)
    draws = {f"draw{number}_m3s": recorded["peak_m3s"] * np.exp(rng.normal(0, 0.2)) for number in range(60)}
    return Case(true, recorded, {"record_draws": pd.DataFrame({"year": recorded["year"], **draws})})


def neighbour(rng: np.random.Generator, is_alike: bool = False) -> Case:
    """The two rivers have their own shapes unless they are alike, and are joined by a normal copula."""
    river, other, correlation = _river(rng), _river(rng, 400), rng.uniform(0.8, 0.97)
    if is_alike:
        other = stats.genextreme(river.args[0], *other.args[1:])
    own_shares, shares = stats.norm.cdf(rng.multivariate_normal([0, 0], [[1, correlation], [correlation, 1]], 80)).T
    short = _table(_floods(river, own_shares))[-_SHORT_YEARS:]
    return Case(river.isf(1 / PERIODS), short, {"extend_from": _table(_floods(other, shares))})


def like_neighbour(rng: np.random.Generator) -> Case:
    return neighbour(rng, is_alike=True)


def neighbour_by_move3(rng: np.random.Generator, is_alike: bool = False) -> Case:
    case = neighbour(rng, is_alike)
    return case._replace(options=case.options | {"model": "bulletin17c"})


def like_neighbour_by_move3(rng: np.random.Generator) -> Case:
    return neighbour_by_move3(rng, is_alike=True)


CASES = (
    two_seasons,
    two_labels,
    one_rating,
    above_the_gaugings,
    three_ratings,
    drawn_records,
    neighbour,
    like_neighbour,
    neighbour_by_move3,
    like_neighbour_by_move3,
)


def trial(task: tuple[Callable[[np.random.Generator], Case], int]) -> list[dict[str, Any]]:
    """No rows where the option is refused, or a population has too few floods."""
    make, seed = task
    case = make(np.random.default_rng([seed, 30]))
    plain = case.data if case.plain is None else case.plain
    rows = []
    for fit, data, options in (
        ("with", case.data, case.options),
        ("without", plain, {"model": case.options.get("model")}),
    ):
        with warnings.catch_warnings(action="ignore", category=floodfreq.FloodfreqWarning):
            try:
                floods = floodfreq.fit(data, return_periods=PERIODS.tolist(), **options)["design_floods"]
            except floodfreq.InputError:
                return []
        if fit == "with" and floods["source"][0] in ("gev", "bulletin17c"):
            return []
        lower, estimate, upper = (floods[f"{name}_m3s"].to_numpy() for name in ("lower", "estimate", "upper"))
        covers, errors = (lower <= case.true) & (case.true <= upper), np.log(estimate / case.true)
        for period, is_covered, error in zip(PERIODS, covers, errors, strict=True):
            rows.append(
                {"case": make.__name__, "fit": fit, "period": period, "covers": 100 * is_covered, "error": 100 * error}
            )
    return rows


def main(records: int, names: list[str]) -> None:
    cases = [make for make in CASES if make.__name__ in names or not names]
    with ProcessPoolExecutor() as pool:
        trials = pool.map(trial, [(make, seed) for make in cases for seed in range(records)], chunksize=10)
        rows = pd.DataFrame([row for of_trial in trials for row in of_trial])
    table = rows.groupby(["case", "fit", "period"], sort=False).agg(
        records=("covers", "size"),
        covers=("covers", "mean"),
        bias=("error", "mean"),
        rmse=("error", lambda errors: np.sqrt(np.mean(errors**2))),
    )
    print(table.unstack().round(1).to_string())


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 500, sys.argv[2:])
