"""The options of the commands and of the Python API, checked by the study file's schema."""

from typing import Any

from pydantic import ValidationError

from floodfreq.atsite.settings import MODELS, QDF_MODELS
from floodfreq.errors import InputError, suggest
from floodfreq.study.loader import explain
from floodfreq.study.schema import Analysis

_SECTIONS = ("reading", "annual_maxima", "atsite", "qdf")


def analysis_from(options: dict[str, Any]) -> Analysis:
    """From options named as the study file's keys are, without their sections. None means the default."""
    content: dict[str, Any] = {section: {} for section in _SECTIONS}
    sections = {key: name for name in _SECTIONS for key in type(getattr(Analysis(), name)).model_fields}
    given = {key: value for key, value in options.items() if value is not None}
    names = given.pop("models", ())
    names = [name.strip().lower() for name in (names.split(",") if isinstance(names, str) else names)]
    for name in set(names) - {*MODELS, *QDF_MODELS}:
        raise InputError(f"--model is '{name}', which is unknown. {suggest(name, [*MODELS, *QDF_MODELS])}")
    content["atsite"]["models"] = [name for name in names if name in MODELS]
    content["qdf"]["models"] = [name for name in names if name in QDF_MODELS]
    for key, value in given.items():
        (content[sections[key]] if key in sections and key != "durations" else content)[key] = value
    try:
        return Analysis.model_validate(content)
    except ValidationError as error:
        place, problem = explain(error, Analysis)
        flag = "--fit-durations" if place[-1] == "qdf" else f"--{place[-1].replace('_', '-')}"
        raise InputError(problem.replace(f"'{'.'.join(place)}'", flag, 1)) from None
