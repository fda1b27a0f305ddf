"""Design floods at ungauged sites from stored models, for `floodfreq predict` and for a study's `sites`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import numpy as np
import pandas as pd

from floodfreq.errors import InputError, count_of, enumerate_some, suggest
from floodfreq.io.catchments import AREA, StationTable
from floodfreq.regional.curves import Curves
from floodfreq.regional.predictors import Predictor
from floodfreq.regional.region import STANDARD_PERIODS, SUBREGION
from floodfreq.scoring.calibration import central_probabilities
from floodfreq.study import folder
from floodfreq.study.descriptors import subregions_of
from floodfreq.study.model_files import About, load_model, read_about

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
    return [name for name in dict(about.predictors) if not sites.has(name)]


def choose_model(models: Mapping[Path, About], sites: StationTable, name: str | None) -> tuple[Path, str]:
    """The named model, or the best one that these sites allow, and a sentence on the choice."""
    ranked = sorted(models, key=lambda path: models[path].crps)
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

    @classmethod
    def predict(cls, models: Mapping[Path, About], table: StationTable, name: str | None) -> Self:
        path, choice = choose_model(models, table, name)
        about = models[path]
        notes = ["The study's data are synthetic. Use no number for design."] * about.synthetic + [choice]
        sites = _descriptors(about, table, notes)
        return cls(about, sites, load_model(path).predict(sites), notes)

    def levels(self, periods: Sequence[float] | None, interval: float | None, predictive: bool = False) -> pd.DataFrame:
        """The table that `floodfreq predict` prints, with the sites in the order of their file."""
        asked = np.array(periods or self.about.return_periods, dtype=float)
        if self.about.model == "qrt" and not STANDARD_PERIODS[0] <= asked.min() <= asked.max() <= STANDARD_PERIODS[-1]:
            raise InputError("qrt is fitted from 2 to 1,000 years only. Ask for those, or choose another model.")
        shares = dict(zip(_FLOODS, (0.5, *central_probabilities(interval or self.about.interval)), strict=True))
        floods = {name: [own.levels(asked, share) for own in self.curves.values()] for name, share in shares.items()}
        if predictive:
            floods["predictive"] = [own.predictive_levels(asked) for own in self.curves.values()]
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
        """`notes`, and a warning if these `levels` rise with duration."""
        floods = levels["estimate_lskm2"].to_numpy().reshape(len(self.sites), len(self.curves), -1)
        rising = self.sites.index[np.any(floods[:, 1:] > floods[:, :-1] * (1 + 1e-6), axis=(1, 2))]
        warning = (
            f"{self.about.model} fits each duration on its own. At {count_of(len(rising), 'site')} "
            f"({enumerate_some(rising, 3)}) a longer duration gets a larger flood, which is not physical. "
            "The floods of ensemble never do."
        )
        return self.notes + [warning] * (len(rising) > 0)


def _descriptors(about: About, table: StationTable, notes: list[str]) -> pd.DataFrame:
    """The rows that the model can use. What is wrong with the others, or doubtful about these, goes to `notes`."""
    purpose = f"the model {about.model}"
    optional = [name for name in (AREA, *about.coordinates) if table.has(name)]
    columns = {name: table.column(name, purpose).to_numpy() for name in (*dict(about.predictors), *optional)}
    sites = pd.DataFrame({AREA: np.nan} | columns, table.values.index)
    if about.regions and table.has(about.regions.column):
        sites[SUBREGION] = subregions_of(table, about.regions, every_region=False).to_numpy()
    elif about.regions:
        notes.append(f"Without the column {about.regions.column}, the growth curve is that of all regions together.")

    faults: dict[Any, str] = {}
    for predictor in (Predictor(*own) for own in about.predictors):
        values = columns[predictor.descriptor]
        for row in np.flatnonzero(~np.isfinite(predictor.apply(values))):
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
    notes += _doubts(about, sites, pd.Series(outside.sum(axis=0), names), int(outside.any(axis=1).sum()))
    return sites.assign(outside_range=pd.array(["; ".join(names[row]) for row in outside], dtype="str"))


def _doubts(about: About, sites: pd.DataFrame, outside: pd.Series, flagged: int) -> list[str]:
    notes = []
    if flagged:
        counts = enumerate_some(
            f"{name} at {n:,}" for name, n in outside[outside > 0].sort_values(ascending=False).items()
        )
        notes.append(
            f"Outside the range of the gauged stations: {count_of(flagged, 'site')} ({counts}). Their floods are "
            "extrapolations, which the intervals may not cover; check the units, and see the column outside_range."
        )
    if unknown := int(sites[AREA].isna().sum()):
        notes.append(f"There is no {AREA} for {count_of(unknown, 'site')}, whose floods are therefore in l/s/km² only.")
    if unplaced := int(sites.reindex(columns=about.coordinates).isna().any(axis=1).sum()):
        names = " and ".join(about.coordinates)
        notes.append(f"Without {names}, nearby gauges cannot help at {count_of(unplaced, 'site')}.")
    if sites.index.has_duplicates:
        notes.append(
            f"Some names repeat, such as {sites.index[sites.index.duplicated()][0]}. Rows are in the file's order."
        )
    return notes
