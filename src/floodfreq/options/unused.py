"""Options that were given but can have no effect. None may pass in silence."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from floodfreq.atsite.models import BULLETIN_17C, MODELS, POT, TREND
from floodfreq.option_names import option
from floodfreq.options.analysis import Analysis
from floodfreq.options.call_options import EXTEND_FROM
from floodfreq.options.catalogue import analysis_options, option_named
from floodfreq.options.definition import DATES, FILE, NEIGHBOUR, PEAK_LIST, POPULATIONS, QDF, RECORD, Option

_LACKING = {
    DATES: "it concerns dates, and the floods have only years",
    PEAK_LIST: "it concerns a list of peaks over a threshold, and there is none",
    RECORD: "it concerns discharge records, and there are only annual maxima",
    FILE: "it concerns files, and the data are in memory",
    NEIGHBOUR: "it concerns a neighbour's record, and there is none",
}


class Unused(NamedTuple):
    """`model` is set for an option of one model alone, which the user has most likely forgotten to ask for."""

    name: str
    reason: str
    model: str = ""

    @property
    def sentence(self) -> str:
        return f"{option(self.name).removesuffix('=True')} has no effect: {self.reason}."


def methods_in_use(analysis: Analysis) -> set[str]:
    """In the terms of `Option.needs`."""
    methods = {MODELS[model].method for model in analysis.atsite.models}
    if any(choice.populations for choice in analysis.record.choices().all):
        methods.add(POPULATIONS)
    return methods | {QDF} if analysis.qdf.models else methods


def unused_options(given: Collection[str], in_use: Collection[str]) -> Iterator[Unused]:
    """Among the `given` names, for a run with these methods and kinds of input."""
    for name in given:
        defined = option_named(name)
        if defined is None:
            continue
        if defined.needs and set(defined.needs).isdisjoint(in_use):
            yield _lacks_its_need(defined)
        elif defined.needs_options and set(defined.needs_options).isdisjoint(given):
            yield Unused(name, f"it needs {' or '.join(map(option, defined.needs_options))}")


def _lacks_its_need(defined: Option) -> Unused:
    need = defined.needs[0]
    if defined.needs in ((BULLETIN_17C,), (POT,), (TREND,)):
        return Unused(defined.name, f"it concerns {need} alone", need)
    if defined.needs == (QDF,):
        return Unused(defined.name, "it concerns the models of all durations together, and none is fitted")
    if POPULATIONS in defined.needs:
        return Unused(defined.name, "none of these models can carry that error, as the Bayesian gev or lp3 does")
    return Unused(defined.name, _LACKING.get(need, "none of the fitted models uses it"))


def options_set_in(analysis: Analysis) -> list[str]:
    """The options that a study file states, also for single stations."""
    stated = set(analysis.model_fields_set)
    for name, section in analysis:
        stated |= {f"{name}.{key}" for key in getattr(section, "model_fields_set", ())}
    for name in ("atsite", "record", "transfer"):
        by_station = getattr(analysis, name).stations
        stated |= {f"{name}.{key}" for keys in by_station.values() for key in keys.model_fields_set}
    if analysis.climate.stations:
        stated.add("climate.factor")
    options = {**analysis_options(), EXTEND_FROM.name: EXTEND_FROM}
    return [name for name, defined in options.items() if defined.key in stated]
