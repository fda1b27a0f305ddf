"""The flags of a command, made from the options' one definition."""

import functools
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

from floodfreq.options.catalogue import options_of
from floodfreq.options.definition import Option


def with_flags(command: Callable[..., None]) -> Callable[..., None]:
    """Shows Typer a parameter for each option of the command, in place of its `**options`."""
    declared = inspect.signature(command).parameters.values()
    flags = [_parameter_for(option, command.__name__) for option in options_of(command.__name__)]
    parameters = [*(parameter for parameter in declared if parameter.kind is not parameter.VAR_KEYWORD), *flags]

    @functools.wraps(command)
    def flagged(**arguments: Any) -> None:
        command(**arguments)

    vars(flagged)["__signature__"] = inspect.Signature(parameters)
    flagged.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return flagged


def _parameter_for(option: Option, command: str) -> inspect.Parameter:
    """A value stays text, so that the same checks judge it as in a study file."""
    default = option.default_for(command)
    help_text = (option.description + (f" [default: {default}]" if default else "")).replace("`", "")
    flag = option.flag
    kind: Any = str
    if option.is_path:
        kind = list[Path] if option.is_repeatable else Path
    elif not option.metavar:
        kind = bool
        if default == "true":
            flag += f"/--no-{flag.removeprefix('--')}"
    typed = typer.Option(flag, *option.aliases, metavar=option.metavar or None, help=help_text, show_default=False)
    annotation = Annotated[kind | None, typed]
    return inspect.Parameter(option.name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation)
