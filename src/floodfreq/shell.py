"""Paths within shell commands."""

import re
import shlex
import sys
from pathlib import PurePath

_PLAIN_ON_WINDOWS = re.compile(r"[\w.:/\\-]+")


def shell_word(path: PurePath | str, platform: str = sys.platform) -> str:
    """The path as one word for the system's shell. Windows knows only double quotes, which no path there can hold."""
    if platform != "win32":
        return shlex.quote(str(path))
    return str(path) if _PLAIN_ON_WINDOWS.fullmatch(str(path)) else f'"{path}"'
