"""What can be checked here of Windows and macOS."""

import ast
import errno
import shlex
from pathlib import PurePosixPath, PureWindowsPath

import pytest

from floodfreq.errors import describe_os_error
from floodfreq.shell import shell_word
from floodfreq.study.config.paths import label_of

from support import ROOT, floodfreq, hourly_flow

SOURCES = [path for folder in ("src", "scripts", "benchmarks") for path in sorted((ROOT / folder).rglob("*.py"))]
POSIX_ONLY = {"fcntl", "resource", "pwd", "grp", "termios", "pty"}


def nodes(kind):
    for path in SOURCES:
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, kind):
                yield f"{path.relative_to(ROOT)}:{node.lineno}", node


@pytest.mark.parametrize(
    ("path", "word"),
    [
        (r"C:\Python311\python.exe", r"C:\Python311\python.exe"),
        (r"C:\Program Files\Python\python.exe", r'"C:\Program Files\Python\python.exe"'),
        (r"D:\R&D\O'Brien\python.exe", '"D:\\R&D\\O\'Brien\\python.exe"'),
        (r"\\server\share (1)\python.exe", r'"\\server\share (1)\python.exe"'),
    ],
)
def test_a_path_is_one_word_for_either_shell(path, word):
    assert shell_word(PureWindowsPath(path), "win32") == word
    assert shlex.split(shell_word(path, "darwin")) == [path]


def test_the_report_names_a_file_alike_on_every_system():
    assert label_of(PureWindowsPath(r"C:\Study\data\a.csv"), PureWindowsPath("c:/study")) == "data/a.csv"
    assert label_of(PurePosixPath("/study/data/a.csv"), PurePosixPath("/study")) == "data/a.csv"
    assert label_of(PureWindowsPath(r"D:\private\a.csv"), PureWindowsPath(r"C:\Study")) == "a.csv"


def test_a_result_that_is_open_in_excel_is_named_with_the_remedy():
    error = PermissionError(errno.EACCES, "Access is denied", ".temporary", None, "tables/return_levels.csv")
    error.winerror = 5
    assert describe_os_error(error).startswith("tables/return_levels.csv: Permission denied. Close any program")


def opens_text_without_an_encoding(call):
    name = getattr(call.func, "attr", getattr(call.func, "id", ""))
    keywords = {keyword.arg for keyword in call.keywords}
    if name == "open" and isinstance(call.func, ast.Attribute) and len(call.args) < 2:  # a path's, not an archive's
        is_text = not call.args or (isinstance(call.args[0], ast.Constant) and "b" not in call.args[0].value)
    elif isinstance(call.func, ast.Attribute):
        is_text = name in ("read_text", "write_text") or (name in ("run", "Popen") and "text" in keywords)
    else:
        is_text = name == "open"
    return is_text and "encoding" not in keywords


def test_no_text_is_opened_in_the_systems_own_encoding():
    assert opens_text_without_an_encoding(ast.parse("path.open('w')", mode="eval").body)
    assert [place for place, call in nodes(ast.Call) if opens_text_without_an_encoding(call)] == []


def test_the_package_imports_nothing_that_windows_lacks():
    imported = {place: {alias.name for alias in node.names} for place, node in nodes(ast.Import)}
    assert [place for place, names in imported.items() if place.startswith("src") and names & POSIX_ONLY] == []


def test_the_files_that_snakemake_reads_in_the_systems_encoding_are_ascii():
    files = [ROOT / "Snakefile", *ROOT.glob("workflow/**/*.*"), *ROOT.glob("profiles/*/*"), *ROOT.glob("scripts/*.py")]
    assert [path.name for path in files if not path.read_bytes().isascii()] == []


def test_a_narrow_code_page_changes_no_table_and_stops_no_note(tmp_path):
    hourly_flow("1991", "1993-12-31", freq="D").rename("flow").to_csv(tmp_path / "Łódź.csv")
    result = floodfreq("maxima", tmp_path / "Łódź.csv", env={"PYTHONIOENCODING": "ascii"})
    assert result.returncode == 0, result.stderr
    assert "Łódź,1991" in result.stdout
    assert "is assumed" in result.stderr
