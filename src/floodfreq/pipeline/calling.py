"""How a step's function is called, in memory and on disk alike."""

import inspect
import pkgutil
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from floodfreq.frames import join_parts

# What a step returns, by name: mostly tables. One that is costly and seldom wanted may be a function that makes it.
Outputs = Mapping[str, Any]
# A parameter with this ending gets an input's parts one at a time, which bounds the memory.
ONE_AT_A_TIME = "_parts"


def call_step(function: str, arguments: Mapping[str, Any], parts_of: Callable[[str], Iterable[Any]]) -> Outputs:
    """Each parameter of `module:function` is filled by its name: from the `arguments`, or else as an input.

    An input is all that earlier steps gave under that name, which `parts_of` supplies.
    """
    step = pkgutil.resolve_name(function)
    values = {}
    for name, parameter in inspect.signature(step).parameters.items():
        if name in arguments:
            values[name] = arguments[name]
        elif name.endswith(ONE_AT_A_TIME):
            values[name] = parts_of(name.removesuffix(ONE_AT_A_TIME))
        elif parameter.default is parameter.empty:
            values[name] = joined(list(parts_of(name)))
    return step(**values)


def joined(parts: list[Any]) -> Any:
    """Tables are stacked and lists chained. A bundle of tables has one part, and no part gives an empty table."""
    parts = [made(part) for part in parts]
    if parts and isinstance(parts[0], list):
        return [item for part in parts for item in part]
    if parts and isinstance(parts[0], dict):
        (bundle,) = parts
        return bundle
    return join_parts(parts)


def made(output: Any) -> Any:
    return output() if callable(output) else output
