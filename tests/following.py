"""Doing what a page of the manual says."""

import os
import re
import subprocess
import sys
from pathlib import Path

_BLOCK = re.compile(r"```(\w+)\n(.*?)```", re.S)


def follow(page, folder, **variables):
    """Saves its tables and runs its shell commands and its Python, in their order. Returns what the Python printed.

    The Python is one program, which runs where its last block stands.
    """
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"PATH": path, "MPLBACKEND": "agg"} | variables

    def run(*command):
        result = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
        assert result.returncode == 0, result.stderr
        return result.stdout

    text, printed = page.read_text(encoding="utf-8"), ""
    blocks = list(_BLOCK.finditer(text))
    python = [block for block in blocks if block[1] == "python"]
    for block in blocks:
        if block[1] == "csv":
            name = re.findall(r"as `(\S+\.csv)`", text[: block.start()])[-1]
            (folder / name).write_text(block[2], encoding="utf-8")
        elif block[1] == "sh" and page.name != "README.md":
            run("bash", "-ec", block[2])
        elif block in python[-1:]:
            printed = run(sys.executable, "-c", "".join(each[2] for each in python))
    return printed
