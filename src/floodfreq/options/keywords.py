"""From the flags of a command or the keywords of a function to the keys of a study, which check them."""

from collections.abc import Mapping
from typing import Any

from pydantic import ValidationError

from floodfreq.atsite.models import MIXED, MODELS, QDF_MODELS
from floodfreq.errors import InputError, suggest
from floodfreq.option_names import option
from floodfreq.options.analysis import Analysis
from floodfreq.options.catalogue import analysis_options
from floodfreq.options.faults import first_fault

# Release 0.1.0 took every key of a study without its section, and whole sections too.
_SECTIONS = ("reading", "annual_maxima", "record", "atsite", "climate", "transfer", "qdf")
_OTHER_KEYS = {"stations": "atsite.stations", "climate_stations": "climate.stations"}


def analysis_from(given: Mapping[str, Any]) -> Analysis:
    """From options by their keywords, with any at-site and QDF models under `model`. None means the default."""
    given = {name: value for name, value in given.items() if value is not None}
    content: dict[str, Any] = {section: _section_given(given.pop(section, {}), section) for section in _SECTIONS}
    models = _model_names(given.pop("model", ()))
    for section, known in (("atsite", MODELS), ("qdf", QDF_MODELS)):
        content[section].setdefault("models", [name for name in models if name in known])
    keys = {name: defined.key for name, defined in analysis_options().items()} | _OTHER_KEYS
    for name, value in given.items():
        if name not in keys:
            raise InputError(f"There is no option '{name}'. {suggest(name, [*keys, 'model'])}")
        section, _, key = keys[name].rpartition(".")
        (content[section] if section else content)[key] = value
    try:
        return Analysis.model_validate(content)
    except ValidationError as error:
        fault = first_fault(error, Analysis)
    if not fault.place:
        raise InputError(fault.problem[0].upper() + fault.problem[1:])
    # A section as a whole is at fault where a model has too few durations, or a season comes with populations.
    names = {key: name for name, key in keys.items()} | {"qdf": "fit_durations", "record": "season"}
    name = names.get(".".join(fault.place[:2])) or names.get(fault.place[0]) or ".".join(fault.place)
    raise InputError(fault.sentence(option(name).removesuffix("=True")))


def _section_given(keys: object, section: str) -> dict[str, Any]:
    if not isinstance(keys, Mapping):
        raise InputError(f"{section} is a section of a study file. Give its keys as a dict, or each as a keyword.")
    return dict(keys)


def names_in(models: Any) -> list[str]:
    listed = models if isinstance(models, list | tuple | set) else str(models).split(",")
    return [str(name).strip().lower() for name in listed]


def _model_names(given: Any) -> list[str]:
    """`MIXED` comes with the populations, beside the pooled fit."""
    names = names_in(given)
    if MIXED in names:
        names = [name for name in names if name != MIXED] or ["gev"]
    for name in names:
        if name not in MODELS and name not in QDF_MODELS:
            raise InputError(
                f"{option('model')} is '{name}', which is unknown. {suggest(name, [*MODELS, *QDF_MODELS])}"
            )
    return names
