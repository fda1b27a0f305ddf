"""Paragraphs on this study's methods, for a design report, with their references."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from floodfreq import __version__
from floodfreq.design.columns import GAUGE_WEIGHT, LABEL
from floodfreq.errors import count_of
from floodfreq.report.model_descriptions import DESCRIPTIONS
from floodfreq.report.names import NAMES, source_text, the
from floodfreq.report.results import PageContext, Tables
from floodfreq.report.style import listed
from floodfreq.report.treatments import ready_region_notes, site_choice, transfer_notes, treatment_sentences


class Methods(NamedTuple):
    """The numbers in brackets in the `paragraphs` point to the `references`."""

    paragraphs: list[str]
    references: list[str]


class _Explainer:
    """Explains each model once, and numbers the references in the order of their first use."""

    def __init__(self) -> None:
        self.references: list[str] = []
        self._explained: set[str] = set()

    def sentences(self, models: Iterable[str]) -> Iterator[str]:
        order = list(DESCRIPTIONS)
        for model in sorted(set(models) & set(DESCRIPTIONS) - self._explained, key=order.index):
            self._explained.add(model)
            text, reference = DESCRIPTIONS[model]
            if reference and reference not in self.references:
                self.references.append(reference)
            cited = f" [{self.references.index(reference) + 1}]" if reference else ""
            yield f"The {NAMES.get(model, model)} {text}{cited}."


def methods_text(tables: Tables, context: PageContext) -> Methods:
    explainer = _Explainer()
    paragraphs = [" ".join(_data(tables, context))]
    for name, opening in (
        ("return_levels", "Frequency curves at the gauges were estimated by {}."),
        ("cv_scores", "Floods at ungauged sites were modelled from the catchments' descriptors by {}."),
        ("bivariate_fits", "Flood peak, volume and duration were analysed jointly by {}."),
    ):
        if len(tables.get(name, ())):
            models = tables[name]["model"].unique()
            sentences = [opening.format(_some(models)), *explainer.sentences(models)]
            if name == "return_levels":
                sentences += [*_treated_floods(tables), *treatment_sentences(tables)]
            if name == "cv_scores":
                sentences.append("They were judged by cross-validation, which predicts each station as if ungauged.")
            paragraphs.append(" ".join(sentences))
    designs: tuple[list[str], ...] = (
        _gauged_design(tables),
        _carried_design(tables),
        _ungauged_design(tables, explainer),
    )
    designs += (_hydrographs(tables), _reservoirs(tables))
    paragraphs += [" ".join(sentences) for sentences in designs if sentences]
    if any("climate_factor" in tables.get(name, ()) for name in ("design_floods", "site_predictions")):
        paragraphs.append(f"An allowance for climate change is given beside the design floods: {context.climate_name}.")
    return Methods(paragraphs, explainer.references)


def _some(models: Iterable[str]) -> str:
    """The sentences that follow name those that floodfreq can describe."""
    models = list(models)
    return (
        count_of(len(models), "model")
        if len(models) > 3 and set(models) <= set(DESCRIPTIONS)
        else listed(map(the, models))
    )


def _data(tables: Tables, context: PageContext) -> Iterator[str]:
    yield f"The analysis was made with floodfreq {__version__}."
    if len(maxima := tables.get("annual_maxima", ())):
        durations = listed(f"{hours:g} h" if hours else "the peak" for hours in sorted(set(maxima["duration_h"])))
        years = count_of(len(maxima.drop_duplicates(["station", "year"])), "year")
        stations = count_of(maxima["station"].nunique(), "station")
        yield f"It rests on the screened annual maxima of {durations}, in {years} of record at {stations}."
    yield f"Each interval is meant to hold the true flood with a probability of {context.interval:.0%}."


def _treated_floods(tables: Tables) -> Iterator[str]:
    if len(tables.get("small_floods", ())):
        yield (
            "In the Bayesian GEV, up to half of a record's floods, the smallest, count only as lying below a "
            "threshold, so that the large floods steer the tail."
        )
    if len(tables.get("daily_years", ())):
        yield "Where a year has only daily means, its shorter floods were raised by the ratio in the other years."


def _gauged_design(tables: Tables) -> list[str]:
    if not len(floods := tables.get("design_floods", ())):
        return []
    sentences = []
    for source, count in floods.drop_duplicates("station")["source"].value_counts().items():
        text = source_text(source)
        sentences.append(f"At {count_of(count, 'station')}, {text[0].lower()}{text[1:]}")
    if floods["duration_h"].nunique() > 1:
        sentences.append(
            "Unless a model was prescribed, a station's durations share their evidence and keep the ratios of the "
            "years that they have in common. No design flood rises with duration."
        )
    return sentences


def _carried_design(tables: Tables) -> list[str]:
    if not (notes := transfer_notes(tables)):
        return []
    opening = (
        f"At {count_of(len(notes), 'site')}, a gauge's floods are carried along its river by a power of the ratio of "
        "the catchments' areas."
    )
    return (
        [opening, *next(iter(notes.values()))] if len(notes) == 1 else [opening, "Each site's sheet gives the details."]
    )


def _ungauged_design(tables: Tables, explainer: _Explainer) -> list[str]:
    if not len(floods := tables.get("site_predictions", ())):
        return []
    model = floods["model"].iloc[0]
    why = ", which did best in cross-validation of the models whose descriptors the sites have"
    sentences = [
        f"At {count_of(floods[LABEL].nunique(), 'ungauged site')}, the design floods are the predictive levels of "
        f"{the(model)}{why if site_choice(tables) == 'compared' else ''}. The predictive T-year level is the discharge "
        "that a year's flood exceeds with a chance of 1/T, once the model's own error is counted in. For rare floods "
        "it lies above the model's estimate, which is as likely to be too low as too high, and is given with its "
        "interval for comparison.",
        *explainer.sentences([model]),
        *ready_region_notes(tables),
    ]
    if GAUGE_WEIGHT in floods and (beside := floods.loc[floods[GAUGE_WEIGHT] > 0, LABEL].nunique()):
        sentences.append(
            f"At {count_of(beside, 'site')}, that is weighed with the design floods of a gauge on the same river, "
            "which count the more the closer the two areas are."
        )
    return sentences


def _hydrographs(tables: Tables) -> list[str]:
    sentences = {
        "balanced": "The design hydrographs are balanced: a flood's shape is multiplied by a smoothly changing factor, "
        "so that its largest mean flow of every duration is the design flood.",
        "scaled": "The design hydrographs are observed floods, scaled to the design flood of one duration.",
    }
    methods = set(tables.get("design_hydrographs", {}).get("method", ()))
    return [sentence for method, sentence in sentences.items() if method in methods]


def _reservoirs(tables: Tables) -> list[str]:
    if "reservoirs" not in tables:
        return []
    return [
        f"At {count_of(len(tables['reservoirs']), 'reservoir')}, floods of many shapes are scaled at the critical "
        "duration and routed through a level pool, from each of its starting levels. The annual chance of a level is "
        "the mean, over shapes and starts, of the chance of a flood that is large enough to reach it. The intervals "
        "repeat that for each draw of the flood curve. Each reservoir's sheet gives its assumptions."
    ]
