"""How a message names an option: as a flag, a keyword or a study key, whichever its reader wrote."""

import contextlib
from collections.abc import Callable, Iterator
from contextvars import ContextVar

# Takes an option's name and a value for it, which may be empty.
Namer = Callable[[str, str], str]


def in_plain_words(name: str, value: str) -> str:
    """For a table, which is the same whichever way it was made."""
    return f"the option {name} = {value}" if value else f"the option {name}"


_namer: ContextVar[Namer] = ContextVar("namer", default=in_plain_words)


def option(name: str, value: str = "") -> str:
    """The option as the present user would write it, such as `--min-days 200` or `min_days=200`."""
    return _namer.get()(name, value)


@contextlib.contextmanager
def naming_options(namer: Namer) -> Iterator[None]:
    """The commands, the functions and a study each do their work within this."""
    token = _namer.set(namer)
    try:
        yield
    finally:
        _namer.reset(token)
