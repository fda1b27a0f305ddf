"""What defines an option, besides its type."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from pydantic import Field

MAXIMA = "maxima"
FIT = "fit"
PREDICT = "predict"
FIT_REGION = "fit_region"
HYDROGRAPH = "hydrograph"
ROUTE = "route"
RESERVOIR = "reservoir"

# What an option may need in order to have any effect, besides a model of some method.
RECORD = "record"
FILE = "file"
DATES = "dates"
PEAK_LIST = "peak_list"
MONTHLY_MAXIMA = "monthly_maxima"
QDF = "qdf"
POPULATIONS = "populations"
NEIGHBOUR = "neighbour"


@dataclass(frozen=True)
class Option:
    """One option. Its `name` is the keyword, and with hyphens the flag.

    Attributes
    ----------
    name
        The last part of its study key, unless that would be ambiguous without its section.
    description
        Its help and its entry in the manual, without the default.
    commands
        The commands and functions that take it.
    metavar
        What the help shows as its value. An option without one is a switch.
    default
        In words, and in `default_in` for a command that has another.
    key
        Its place in a study file, as in `atsite.min_years`. Empty if a study has no such key.
    needs
        Methods of `atsite.models`, `QDF`, or kinds of input such as `RECORD`. It has no effect unless one of
        them is in use.
    needs_options
        Other options. It has no effect unless one of them is given.
    aliases
        Further flags.
    is_path, is_repeatable
        Whether the flag takes a path, and may be given several times.
    """

    name: str
    description: str
    commands: tuple[str, ...]
    metavar: str = ""
    default: str = ""
    default_in: Mapping[str, str] = field(default_factory=dict)
    key: str = ""
    needs: tuple[str, ...] = ()
    needs_options: tuple[str, ...] = ()
    aliases: tuple[str, ...] = ()
    is_path: bool = False
    is_repeatable: bool = False

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")

    def default_for(self, command: str) -> str:
        return self.default_in.get(command, self.default)


def option_field(
    value: Any,
    description: str,
    commands: tuple[str, ...],
    metavar: str = "",
    *,
    limits: Mapping[str, Any] | None = None,
    **details: Any,
) -> Any:
    """A key of the study file, with this default `value`, that the `commands` take too.

    `limits` are pydantic's, such as `ge`. `details` are further fields of `Option`.
    """
    usage: dict[str, Any] = {"commands": commands, "metavar": metavar} | details
    return Field(value, description=description, json_schema_extra=usage, **(limits or {}))
