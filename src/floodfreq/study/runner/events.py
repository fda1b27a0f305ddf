"""What the Snakemake process tells `floodfreq run`, and the state of the run that follows from it."""

import json
from collections import Counter
from dataclasses import dataclass, field
from typing import Any

# An event is one line on standard error: this mark, then a JSON object with its `kind`.
EVENT_MARK = "floodfreq event: "
_TARGET_RULE = "all"


def event_line(kind: str, **details: Any) -> str:
    return f"{EVENT_MARK}{json.dumps({'kind': kind} | details)}\n"


@dataclass
class Progress:
    """The jobs of each rule, in an order in which they can run. `failed` has the rule and the log of each failure.

    `is_whole` is false if Snakemake was told to do only a part of the study, or to pretend.
    """

    planned: dict[str, int] = field(default_factory=dict)
    running: dict[int, str] = field(default_factory=dict)
    finished: Counter[str] = field(default_factory=Counter)
    failed: list[tuple[str, str]] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    is_whole: bool = False

    def follow(self, event: dict[str, Any]) -> None:
        match event["kind"]:
            case "settings":
                self.is_whole = event["is_whole"]
            case "planned":
                self.planned = {rule: jobs for rule, jobs in event["jobs"].items() if rule != _TARGET_RULE}
            case "started" if event["rule"] in self.planned:
                self.running[event["job"]] = event["rule"]
            case "finished" if event["job"] in self.running:
                self.finished[self.running.pop(event["job"])] += 1
            case "failed":
                self.failed.append((event["rule"], event["log"]))
            case "error":
                self.errors.append(event["message"])
