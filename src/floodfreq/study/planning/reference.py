"""The manual's tables of keys and steps, made from their descriptions: `python -m` this module in a checkout."""

import re
from pathlib import Path

from floodfreq.pipeline.stage import Step
from floodfreq.pipeline.stages.registry import all_stages
from floodfreq.study.config.template import key_reference
from floodfreq.study.planning.study_file import study_model


def _names(names: list[str]) -> str:
    return ", ".join(f"`{name}`" for name in dict.fromkeys(names))


def _step_row(step: Step) -> str:
    cells = [
        f"`{step.name}`",
        " and ".join(step.jobs.wildcards),
        _names(list(step.keys)),
        _names([table.name for table in step.tables]),
    ]
    return f"| {' | '.join(cells)} |"


def stage_reference() -> str:
    lines = []
    for stage in all_stages():
        lines += [f"### {stage.name}", "", stage.summary, ""]
        lines += ["| Step | A job for each | Shared keys | Tables |", "|---" * 4 + "|"]
        lines += [*map(_step_row, stage.steps), ""]
    return "\n".join(lines)


def rewritten_pages(docs: Path) -> dict[Path, str]:
    """Each page with what follows its mark replaced."""
    generated = {"study-file.md": key_reference(study_model()), "architecture.md": stage_reference()}
    pages = {}
    for name, text in generated.items():
        written, mark, _ = re.split(
            r"(<!-- `make docs` writes the rest. -->\n)", (docs / name).read_text(encoding="utf-8")
        )
        pages[docs / name] = f"{written}{mark}\n{text}"
    return pages


if __name__ == "__main__":
    for path, page in rewritten_pages(Path("docs")).items():
        path.write_text(page, encoding="utf-8", newline="\n")
