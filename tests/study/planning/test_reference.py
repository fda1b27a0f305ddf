import subprocess
import sys

from floodfreq.pipeline.stages.registry import all_stages, all_tables
from floodfreq.report.sections.registry import all_sections
from floodfreq.study.planning.reference import rewritten_pages

from support import ROOT


def test_the_docs_list_every_key_and_step():
    for path, page in rewritten_pages(ROOT / "docs").items():
        assert path.read_text(encoding="utf-8") == page, "run `make docs`"


def test_the_docs_describe_every_table():
    results = (ROOT / "docs" / "results.md").read_text(encoding="utf-8")
    assert [name for name in all_tables() if f"`{name}`" not in results] == []


def test_every_figure_that_a_stage_names_exists():
    drawn = {name for section in all_sections() for name in section.figures}
    assert {figure.name for stage in all_stages() for figure in stage.figures} <= drawn


def test_the_descriptions_import_no_heavy_library():
    code = "import sys; from floodfreq.pipeline.stages.registry import all_stages; all_stages(); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "floodfreq.pipeline.stages.bivariate" in loaded
    assert {"pandas", "numba", "scipy", "matplotlib"}.isdisjoint(loaded)
