"""Design floods at ungauged sites from stored models, for `floodfreq predict` and for a study's `sites`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import numpy as np
import pandas as pd

from floodfreq.errors import InputError, count_of, enumerate_some, suggest
from floodfreq.io.catchments import AREA, StationTable
from floodfreq.regional.core.curves import Curves
from floodfreq.regional.core.model import FittedModel
from floodfreq.regional.core.predictors import Predictor
from floodfreq.regional.core.region import STANDARD_PERIODS, SUBREGION
from floodfreq.regional.evaluation.comparison import best_first
from floodfreq.scoring.calibration import central_probabilities
from floodfreq.scoring.durations import rises_with_duration
from floodfreq.study.stages.work import site_notes
from floodfreq.study.stages.work.subregions import subregions_of
from floodfreq.study.store import folder
from floodfreq.study.store.model_files import About, load_model, read_about

_MOST_NAMED = 20
_FLOODS = ("estimate", "lower", "upper")


def stored_models(results: Path) -> dict[Path, About]:
    if not results.is_dir():
        raise InputError(f"{results}: there is no such folder. Name the results folder of a finished study.")
    if not (paths := sorted((results / folder.MODELS).glob("[!.]*.npz"))):
        raise InputError(
            f"{results}: it holds no fitted models. Name the results folder of a finished study that has a "
            "catchments table and regional models."
        )
    return {path: read_about(path) for path in paths}


def _lacking(about: About, sites: StationTable) -> list[str]:
    """The columns without which the model cannot predict."""
    names = list(dict(about.predictors))
    lacking = [name for name in names if not sites.has(name)]
    return [] if about.takes_gaps and len(lacking) < len(names) else lacking


def choose_model(models: Mapping[Path, About], sites: StationTable, name: str | None) -> tuple[Path, str]:
    """The named model, or the best one that these sites allow, and a sentence on the choice."""
    scores = [(about.crps, about.quantile_score) for about in models.values()]
    ranked = best_first(pd.DataFrame(scores, list(models), dtype=float))
    if name is not None:
        names = [about.model for about in models.values()]
        if not (ranked := [path for path in ranked if models[path].model == name.lower()]):
            raise InputError(f"--model is '{name}', which the study did not fit. {suggest(name, names)}")
    if not (usable := [path for path in ranked if not _lacking(models[path], sites)]):
        nearest = min((models[path] for path in ranked), key=lambda about: len(_lacking(about, sites)))
        lacking = _lacking(nearest, sites)
        raise InputError(
            f"{sites.path}: {nearest.model} needs {count_of(len(lacking), 'more column')}: "
            f"{enumerate_some(lacking, _MOST_NAMED)}. The file has {enumerate_some(sites.texts, 10)}."
            + ("" if name else " No other model needs fewer.")
        )
    about = models[usable[0]]
    if any(models[path].crps is None for path in ranked):
        return usable[0], f"The model is {about.model}. It has not been compared with others by cross-validation."
    why = "as asked" if name else "the best in cross-validation of those whose descriptors the file has"
    note = (
        f"The model is {about.model}, {why}: a mean CRPS of {about.crps:.3g} l/s/km², with {about.coverage90:.0%} of "
        "held-out median floods inside their 90% intervals."
    )
    for better in (models[path] for path in ranked[: ranked.index(usable[0])]):
        note += f" {better.model} ({better.crps:.3g}) would need {enumerate_some(_lacking(better, sites), 3)}."
    return usable[0], note


@dataclass(frozen=True)
class SiteCurves:
    """The curves of the sites that could be predicted, in l/s/km². `sites` has `AREA` and `outside_range` too."""

    about: About
    sites: pd.DataFrame
    curves: Mapping[float, Curves]
    notes: list[str]
    model: FittedModel

    @classmethod
    def predict(cls, models: Mapping[Path, About], table: StationTable, name: str | None) -> Self:
        path, choice = choose_model(models, table, name)
        about = models[path]
        notes = ["The study's data are synthetic. Use no number for design.", choice] if about.synthetic else [choice]
        sites, model = _descriptors(about, table, notes), load_model(path)
        if about.takes_gaps:
            notes += site_notes.on_gaps(about, model, sites)
        return cls(about, sites, model.predict(sites), notes, model)

    def explanations(self) -> pd.DataFrame:
        """The `site_explanations` table, which has rows for the ensemble alone."""
        from floodfreq.regional.models.ensemble.explanation import COLUMNS, explain_sites
        from floodfreq.regional.models.ensemble.model import FittedEnsemble

        if isinstance(self.model, FittedEnsemble):
            return explain_sites(self.model, self.sites)
        return pd.DataFrame(columns=COLUMNS)

    def levels(self, periods: Sequence[float] | None, interval: float | None, predictive: bool = False) -> pd.DataFrame:
        """The table that `floodfreq predict` prints, with the sites in the order of their file."""
        asked = np.array(periods or self.about.return_periods, dtype=float)
        if self.about.model == "qrt" and not STANDARD_PERIODS[0] <= asked.min() <= asked.max() <= STANDARD_PERIODS[-1]:
            raise InputError("qrt is fitted from 2 to 1,000 years only. Ask for those, or choose another model.")
        shares = dict(zip(_FLOODS, (0.5, *central_probabilities(interval or self.about.interval)), strict=True))
        floods = {
            name: [curves.levels(asked, share) for curves in self.curves.values()] for name, share in shares.items()
        }
        if predictive:
            floods["predictive"] = [curves.predictive_levels(asked) for curves in self.curves.values()]
        specific = {name: np.stack(values, axis=1).ravel() for name, values in floods.items()}
        each = len(self.curves) * asked.size
        areas = self.sites[AREA].to_numpy().repeat(each)
        columns = {
            "site": self.sites.index.repeat(each),
            "model": self.about.model,
            "duration_h": np.tile(np.repeat(list(self.curves), asked.size), len(self.sites)),
            "return_period": np.tile(asked, len(self.curves) * len(self.sites)),
            **{f"{name}_lskm2": specific[name] for name in _FLOODS},
            **{f"{name}_m3s": specific[name] * areas / 1000 for name in _FLOODS},
            "outside_range": self.sites["outside_range"].array.repeat(each),
        }
        if predictive:
            columns |= {
                "predictive_lskm2": specific["predictive"],
                "predictive_m3s": specific["predictive"] * areas / 1000,
            }
        return pd.DataFrame(columns)

    def notes_on(self, levels: pd.DataFrame) -> list[str]:
        """`notes`, a warning if these `levels` rise with duration, and which of them to design with."""
        floods = levels["estimate_lskm2"].to_numpy().reshape(len(self.sites), len(self.curves), -1)
        rising = self.sites.index[rises_with_duration(floods, axis=1).any(axis=(1, 2))]
        warning = (
            f"{self.about.model} fits each duration on its own. At {count_of(len(rising), 'site')} "
            f"({enumerate_some(rising, 3)}) a longer duration gets a larger flood, which is not physical. "
            "The floods of ensemble never do."
        )
        advice = site_notes.on_predictive_levels(self.about, "predictive_m3s" in levels)
        return [*self.notes, *([warning] if len(rising) else []), advice]


def _descriptors(about: About, table: StationTable, notes: list[str]) -> pd.DataFrame:
    """The rows that the model can use. What is wrong with the others, or doubtful about these, goes to `notes`."""
    purpose = f"the model {about.model}"
    optional = [name for name in (AREA, *about.coordinates) if table.has(name)]
    columns = {
        name: table.column(name, purpose).to_numpy() if table.has(name) else np.full(len(table.values), np.nan)
        for name in (*dict(about.predictors), *optional)
    }
    is_bare = np.isnan([columns[name] for name in dict(about.predictors)]).all(axis=0)
    sites = pd.DataFrame({AREA: np.nan} | columns, table.values.index)
    if about.regions and table.has(about.regions.column):
        sites[SUBREGION] = subregions_of(table, about.regions, every_region=False).to_numpy()
    elif about.regions:
        notes.append(f"Without the column {about.regions.column}, the growth curve is that of all regions together.")

    faults: dict[Any, str] = {}
    for predictor in (Predictor(*pair) for pair in about.predictors):
        values = columns[predictor.descriptor]
        is_excused = np.isnan(values) & ~is_bare & about.takes_gaps
        for row in np.flatnonzero(~np.isfinite(predictor.apply(values)) & ~is_excused):
            fault = "is missing" if np.isnan(values[row]) else f"is {values[row]:g}, for which {predictor} is undefined"
            faults.setdefault(
                row, f"line {table.lines[row]}: {sites.index[row]} is not predicted, as {predictor.descriptor} {fault}."
            )
    if len(faults) == len(sites):
        raise InputError(
            f"{table.path}: no site can be predicted. " + faults.get(0, "It has no rows.").replace("line", "Line", 1)
        )
    notes += [f"{table.path}, {faults[row]}" for row in sorted(faults)]
    if table.guessed_encoding and not all(name.isascii() for name in sites.index):
        notes.append(f"The names were read as {table.guessed_encoding}. If they are wrong, save the file as UTF-8.")
    sites = sites[~np.isin(np.arange(len(sites)), list(faults))]

    ranges = {name: limits for name, limits in about.ranges.items() if name in sites}
    # Rounding in a file must not put a training station outside its own range.
    lowest, highest = np.array(list(ranges.values())).T
    values, margin = sites[list(ranges)].to_numpy(), 1e-6 * (highest - lowest)
    outside, names = (values < lowest - margin) | (values > highest + margin), np.array(list(ranges))
    notes += site_notes.doubts(about, sites, pd.Series(outside.sum(axis=0), names), int(outside.any(axis=1).sum()))
    return sites.assign(outside_range=pd.array(["; ".join(names[row]) for row in outside], dtype="str"))
