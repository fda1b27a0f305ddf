"""The options of the commands and of the Python API, checked by the study file's schema."""

from typing import Any

from pydantic import ValidationError

from floodfreq.atsite.models import MODELS, QDF_MODELS
from floodfreq.atsite.settings import FIXED
from floodfreq.errors import InputError, suggest
from floodfreq.study.config.loader import explain
from floodfreq.study.config.schema import Analysis

_SECTIONS = ("reading", "annual_maxima", "atsite", "qdf")


def analysis_from(options: dict[str, Any]) -> Analysis:
    """From options named as the study file's keys are, without their sections. None means the default."""
    content: dict[str, Any] = {section: {} for section in _SECTIONS}
    sections = {key: name for name in _SECTIONS for key in type(getattr(Analysis(), name)).model_fields}
    given = {key: value for key, value in options.items() if value is not None}
    # A file's stations need be no region, so they teach each other only on request.
    if given.get("priors") != "paper":
        given.setdefault("shape_prior", FIXED)
    names = given.pop("models", ())
    names = [name.strip().lower() for name in (names.split(",") if isinstance(names, str) else names)]
    if unknown := set(names) - {*MODELS, *QDF_MODELS}:
        name = min(unknown)
        raise InputError(f"--model is '{name}', which is unknown. {suggest(name, [*MODELS, *QDF_MODELS])}")
    content["atsite"]["models"] = [name for name in names if name in MODELS]
    content["qdf"]["models"] = [name for name in names if name in QDF_MODELS]
    for key, value in given.items():
        if key.startswith("climate_"):
            content.setdefault("climate", {})[key.removeprefix("climate_")] = value
        elif key in sections and key != "durations":
            content[sections[key]][key] = value
        else:
            content[key] = value
    try:
        return Analysis.model_validate(content)
    except ValidationError as error:
        place, problem = explain(error, Analysis)
        if not place:
            raise InputError(problem[0].upper() + problem[1:]) from None
        if place[0] == "climate":
            raise InputError(problem.replace(f"'{'.'.join(place)}'", f"--climate-{place[1]}", 1)) from None
        flag = "--fit-durations" if place[-1] == "qdf" else f"--{place[-1].replace('_', '-')}"
        raise InputError(problem.replace(f"'{'.'.join(place)}'", flag, 1)) from None
