"""MkDocs hooks that fill two pages from their sources: the commands' help, and the changelog."""

import os
import subprocess
import sys
from pathlib import Path
from typing import Any

_COMMANDS = "fit maxima init fetch run predict regions hydrograph route reservoir formats".split()


def _help_of(command: str) -> str:
    call = [sys.executable, "-m", "floodfreq", command, "--help"]
    environment = os.environ | {"PYTHONUTF8": "1"}
    text = subprocess.run(call, capture_output=True, encoding="utf-8", check=True, env=environment).stdout
    return f"## floodfreq {command}\n\n```text\n{text}```\n"


def on_page_markdown(markdown: str, **_: Any) -> str:
    if "<!-- commands -->" in markdown:
        return markdown.replace("<!-- commands -->", "\n".join(map(_help_of, _COMMANDS)))
    if "<!-- changelog -->" in markdown:
        return (Path(__file__).parents[1] / "CHANGELOG.md").read_text(encoding="utf-8").replace("](docs/", "](")
    return markdown
