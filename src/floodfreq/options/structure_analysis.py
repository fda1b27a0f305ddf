"""The keys of an analysis that goes on to hydrographs or reservoirs."""

from collections.abc import Mapping
from typing import Any

from pydantic import ValidationError

from floodfreq.errors import InputError
from floodfreq.option_names import option
from floodfreq.options.analysis import Analysis
from floodfreq.options.catalogue import own_options
from floodfreq.options.faults import first_fault
from floodfreq.options.structure_keys import KEYS_OF, HydrographsSection, ReservoirKeys


class StructureAnalysis(Analysis):
    """What a study has from the sections of its stages."""

    hydrographs: HydrographsSection | None = None
    reservoirs: dict[str, ReservoirKeys] | None = None


def own_keys(command: str, given: Mapping[str, Any]) -> tuple[Any, dict[str, Any]]:
    """The section of those `given` options that only this command has, and the other options. None is the default."""
    keys = {defined.name: defined.key for defined in own_options(command)}
    given = {name: value for name, value in given.items() if value is not None}
    others = {name: value for name, value in given.items() if name not in keys}
    try:
        return KEYS_OF[command].model_validate({keys[name]: given[name] for name in given if name in keys}), others
    except ValidationError as error:
        fault = first_fault(error, KEYS_OF[command])
    if not fault.place:
        raise InputError(fault.problem[0].upper() + fault.problem[1:])
    name = next(name for name, key in keys.items() if key == fault.place[0])
    if name not in given:
        raise InputError(f"The reservoir's table of level, storage and outflow is missing. Give {option(name)}.")
    raise InputError(fault.sentence(option(name)))
