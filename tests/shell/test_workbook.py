"""A workbook's cells, as two other libraries read them."""

import io

import numpy as np
import openpyxl
import pandas as pd
import pytest
from openpyxl.utils.escape import unescape
from python_calamine import CalamineWorkbook

from icebasin.store import workbook
from icebasin.store.workbook import workbook_of

TEXTS = ["=1+1", "{=A1}", "<b>&amp;</b>", " лёд ", "two\nlines", "a\rb\x01", "_x0041_", "007", "mailto:a", "😀"]
NUMBERS = [0.1 + 0.2, 1 / 3, -1e-7, 1.2345678901234567e25, 5e-300, 0.0, 123456789012.0, 2.5, -3.0, 1e15]


@pytest.fixture
def book(monkeypatch):
    monkeypatch.setattr(workbook, "_CELLS_AT_ONCE", 15)
    frame = pd.DataFrame(
        {
            "text": pd.array([*TEXTS, None], "string"),
            "number": [*NUMBERS, np.nan],
            "count": pd.array([None, *range(10)], "Int64"),
            "flag": pd.array([True, False, None, *[True] * 8], "boolean"),
            "note": pd.Series([1.5, "x", "", None, *[1.0] * 7], dtype=object),
        }
    )
    wide = pd.DataFrame([range(30)], columns=[f"c{number}" for number in range(30)])
    return io.BytesIO(workbook_of({"cells": frame, "empty": frame[:0], "wide": wide}))


def test_openpyxl_reads_every_cell_with_its_type(book):
    sheets = openpyxl.load_workbook(book)
    text, number, count, flag, note = ([cell.value for cell in cells[1:]] for cells in sheets["cells"].columns)
    assert [unescape(cell) for cell in text[:-1]] == TEXTS and text[-1] is None
    assert {cell.data_type for cell in sheets["cells"]["A"][:-1]} == {"s"}
    assert number == [*NUMBERS, None]
    assert count == [None, *range(10)]
    assert flag[0] is True and flag[1] is False and flag[2] is None
    assert note[:5] == [1.5, "x", None, None, 1]
    assert sheets["wide"]["AD2"].value == 29
    assert sheets["empty"].max_row == 1
    assert sheets["cells"].freeze_panes == "A2"


def test_the_stated_size_of_a_sheet_covers_its_rows(book):
    assert openpyxl.load_workbook(book, read_only=True)["cells"].calculate_dimension() == "A1:E12"


def test_calamine_reads_the_same(book):
    header, *rows = CalamineWorkbook.from_filelike(book).get_sheet_by_name("cells").to_python()
    assert header == ["text", "number", "count", "flag", "note"]
    assert [row[1] for row in rows[:-1]] == NUMBERS
    assert [row[0] for row in rows[:5]] == TEXTS[:5]
