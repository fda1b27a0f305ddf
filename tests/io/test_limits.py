"""Input that is small on disk and huge in memory gets a quick refusal, and one faulty cell names its line."""

import io
import zipfile

import openpyxl
import pytest
import yaml

import floodfreq
from floodfreq import InputError
from floodfreq.io.tables import empty_cells
from floodfreq.study.planning.planner import make_plan
from floodfreq.study.planning.study_file import load_study

from support import floods_by_year, maxima_of_text, shared

PEAKS = {year: 100 + year % 17 for year in range(1981, 2011)}
TEXT = "year,peak_m3s\n" + "".join(f"{year},{peak}\n" for year, peak in PEAKS.items())


def study(folder, text):
    (folder / "m.csv").write_text(TEXT)
    (folder / "study.yaml").write_text(f"maxima: m.csv\n{text}\n")
    return folder / "study.yaml"


def doubling(first, later):
    return "\n".join([f"a0: &a0 {first}", *(f"a{n}: &a{n} {later.format(n - 1)}" for n in range(1, 600))])


@pytest.mark.parametrize(
    "text",
    [
        "name: " + "[" * 5000 + "]" * 5000,
        "name: " + "{a: " * 500 + "1" + "}" * 500,
        "\n".join(" " * level + "a:" for level in range(500)),
        doubling("[x, x]", "[*a{0}, *a{0}, *a{0}, *a{0}]"),
        doubling("{k: 1}", "{{<<: [*a{0}, *a{0}]}}"),
        doubling("{k: 1}", "{{<<: *a{0}}}"),
        f"durations: {list(range(1, 2881))}",
        f"qdf: {{durations: {list(range(1, 2881))}}}",
        "# " + "x" * 6_000_000,
    ],
    ids=lambda text: text[:20],
)
def test_a_study_file_beyond_a_limit_is_refused(tmp_path, text):
    with pytest.raises(InputError, match=r"study\.yaml.*limit of"):
        load_study(study(tmp_path, text))


@pytest.mark.parametrize("name", ["alias.yaml", "deep.yaml"])
def test_the_awkward_study_files_are_refused(name):
    with pytest.raises(InputError, match=r"line \d.*limit of"):
        load_study(shared(f"awkward/{name}"))


@pytest.mark.parametrize(
    "stations",
    [
        "{m: &d {low_outliers: censor}, n: {<<: *d, threshold: 3}}",
        "{m: &d {threshold: 5}, n: {threshold: 3, <<: *d}}",
        "{k: &a {threshold: 5}, m: &b {threshold: 6, separation: 4}, n: {<<: [*a, *b]}}",
        "{k: &a {threshold: 5}, m: &b {<<: *a, separation: 4}, n: {<<: *b, threshold: null}}",
    ],
)
def test_merge_keys_mean_what_they_mean_to_pyyaml(tmp_path, stations):
    text = f"atsite: {{stations: {stations}}}"
    merged = load_study(study(tmp_path, text))
    assert merged == load_study(study(tmp_path, yaml.safe_dump(yaml.safe_load(text))))


def test_the_awkward_merge():
    keys = load_study(shared("awkward/merge.yaml")).atsite.stations["n"]
    assert (keys.low_outliers, keys.threshold) == ("censor", 3)


def test_thousands_of_durations_are_refused(tmp_path):
    with pytest.raises(InputError, match="limit of 500"):
        floodfreq.maxima(tmp_path / "unread.csv", durations=range(1, 2000))
    with pytest.raises(InputError, match="limit of 500"):
        maxima_of_text(tmp_path, "year,duration_h,q\n" + "".join(f"2001,{hours},5\n" for hours in range(2000)))


def workbook(further_cell):
    """The peaks in a sheet of 2,000 rows, with one further cell in the last column of each."""
    book = openpyxl.Workbook()
    book.save(blank := io.BytesIO())
    lines = [*TEXT.splitlines(), *[""] * 2000]
    rows = [
        f'<row r="{number}">'
        + "".join(
            f'<c r="{letter}{number}" t="inlineStr"><is><t>{cell}</t></is></c>'
            for letter, cell in zip("AB", filter(None, line.split(",")), strict=False)
        )
        + further_cell.format(f"XFD{number}")
        + "</row>"
        for number, line in enumerate(lines, 1)
    ]
    with zipfile.ZipFile(blank) as original, zipfile.ZipFile(content := io.BytesIO(), "w") as copy:
        for name in original.namelist():
            data = original.read(name).decode().replace("<sheetData />", "<sheetData></sheetData>")
            copy.writestr(name, data.replace("<sheetData>", "<sheetData>" + "".join(rows)))
    return content.getvalue()


@pytest.mark.parametrize("cell", ['<c r="{}" s="0"/>', '<c r="{}" s="0" t="n"></c>'])
def test_formatted_empty_cells_cost_nothing_up_to_the_limit(tmp_path, monkeypatch, cell):
    assert floods_by_year(maxima_of_text(tmp_path, workbook(cell))) == PEAKS
    monkeypatch.setattr(empty_cells, "MAX_EMPTY_CELLS", 1000)
    with pytest.raises(InputError, match="limit of 1,000 empty cells"):
        maxima_of_text(tmp_path, workbook(cell))


def test_stray_values_that_make_a_sheet_huge_are_refused(tmp_path):
    with pytest.raises(InputError, match="empty cells"):
        maxima_of_text(tmp_path, workbook('<c r="{}"><v>1</v></c>'))


def test_the_awkward_workbook_is_read():
    floods = floods_by_year(floodfreq.maxima(shared("awkward/wide.xlsx")))
    assert floods == floods_by_year(floodfreq.maxima(shared("awkward/m.csv")))


@pytest.mark.parametrize("area", ["12O.5", "1.2.3", "45 km", "l2"])
def test_one_mistyped_area_names_its_line(tmp_path, area):
    (tmp_path / "c.csv").write_text(f"station,area_km2\nm,120.5\nn,{area}\no,33.5\n")
    with pytest.raises(InputError, match=rf"c\.csv, line 3: '{area}' in column 'area_km2'"):
        make_plan(study(tmp_path, "catchments: c.csv"), tmp_path / "out")
