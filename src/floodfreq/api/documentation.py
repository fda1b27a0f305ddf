"""The keywords in the functions' docstrings, written from the options' one definition."""

import inspect
import textwrap
from collections.abc import Callable
from typing import TypeVar

from floodfreq.options.catalogue import options_of

Function = TypeVar("Function", bound=Callable)
_MARK = "{options}"


def with_documented_options(function: Function) -> Function:
    """Replaces the mark in the docstring of the function of a command's name."""
    command = function.__name__
    options = {option.name: option for option in options_of(command)}
    entries = []
    for name, parameter in inspect.signature(function).parameters.items():
        if name in options:
            default = options[name].default_for(command)
            kind = parameter.annotation.removesuffix(" | None")
            text = options[name].description + (f" Default: {default}." if default else "")
            entries += [
                f"{name} : {kind}, optional",
                *textwrap.wrap(text, 110, initial_indent="    ", subsequent_indent="    "),
            ]
    # Python can be told to drop docstrings.
    function.__doc__ = inspect.cleandoc(function.__doc__ or "").replace(_MARK, "\n".join(entries))
    return function
