import io

import numpy as np
import openpyxl
import pandas as pd
from openpyxl.utils.escape import unescape
from xlsxwriter import Workbook

from floodfreq.report.exports import sheet_rows

TEXTS = ["=1+1", " 007 ", "<r>a & b</r>", "Hørte\n{0}", "bell\x07\r", "_x0041_", "河", "\uffff", None]
NUMBERS = [1 / 3, 1e-300, -2.5e17, 0.0, np.nan, np.inf, 1 / 3, 100.0, 7.0]


def test_another_library_reads_each_cell_as_it_was(monkeypatch):
    monkeypatch.setattr(sheet_rows, "_ROWS_AT_A_TIME", 4)
    table = pd.DataFrame({"text": TEXTS, "number": NUMBERS} | {f"count {n}": range(n, n + 9) for n in range(30)})
    with Workbook(saved := io.BytesIO()) as book:
        for name in ("Other", "Floods", "Empty"):
            book.add_worksheet(name).write_row(0, 0, table.columns)
    filled = sheet_rows.with_rows(saved.getvalue(), {1: table, 2: table[:0]})
    sheets = openpyxl.load_workbook(io.BytesIO(filled), read_only=True)
    assert [sheet.calculate_dimension() for sheet in sheets] == ["A1:AF1", "A1:AF10", "A1:AF1"]
    texts, numbers, *counts = zip(*sheets["Floods"].iter_rows(min_row=2), strict=True)
    assert [cell.value and unescape(cell.value) for cell in texts] == TEXTS
    assert texts[0].data_type == "s"
    found = np.array([cell.value for cell in numbers], float)
    np.testing.assert_allclose(found, np.where(np.isfinite(NUMBERS), NUMBERS, np.nan), rtol=1e-15)
    assert [cell.value for cell in counts[-1]] == list(range(29, 38))
