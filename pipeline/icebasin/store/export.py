"""Result tables for spreadsheets."""

import io
from pathlib import Path
from typing import Any

import pandas as pd

from icebasin.results import Results
from icebasin.store.output import replace_file
from icebasin_schemas import Table

_LIKE_A_FORMULA = r"^([=+\-@\t\r])"
_UNITS_NOT_SHOWN = ("", "1", "SI")
_NARROWEST_COLUMN = 10
_WIDEST_COLUMN = 60


def export(results: Results, target: Path, lang: str = "en") -> None:
    """One workbook if `target` ends in .xlsx, else a folder of CSV files. Units go in the headers."""
    frames = {name: _with_units(frame, results.schema(name)) for name, frame in results.tables.items()}
    if target.suffix.lower() == ".xlsx":
        replace_file(target, _workbook(frames))
        return
    for name, frame in frames.items():
        replace_file(target / f"{name}.csv", _csv(frame, lang))


def _with_units(frame: pd.DataFrame, table: Table) -> pd.DataFrame:
    headers = {}
    for column in table.columns:
        if column.unit not in _UNITS_NOT_SHOWN:
            headers[column.name] = f"{column.name} [{column.unit}]"
    return frame.rename(columns=headers)


def _workbook(frames: dict[str, pd.DataFrame]) -> bytes:
    buffer = io.BytesIO()
    with pd.ExcelWriter(buffer, engine="xlsxwriter") as writer:
        for name, frame in frames.items():
            sheet = writer.book.add_worksheet(name)
            sheet.add_write_handler(str, _write_text)
            frame.to_excel(writer, sheet_name=name, index=False, freeze_panes=(1, 0))
            for number, header in enumerate(frame.columns):
                sheet.set_column(number, number, _column_width(header, frame[header]))
    return buffer.getvalue()


def _write_text(sheet: Any, row: int, column: int, text: str, *_: object) -> int:
    """Left to itself, xlsxwriter turns text into formulas, array formulas and links. It takes 0 for success."""
    if not text:
        return 0
    return int(sheet.write_string(row, column, text))


def _column_width(header: str, values: pd.Series) -> int:
    width = max(_NARROWEST_COLUMN, len(header) + 2)
    if values.dtype == "string":
        longest = max(map(len, values.dropna()), default=0)
        width = max(width, longest + 1)
    return min(width, _WIDEST_COLUMN)


def _csv(frame: pd.DataFrame, lang: str) -> bytes:
    """As a spreadsheet in `lang` opens it. A leading ' keeps it from running text as a formula."""
    frame = frame.copy()
    for column in frame.select_dtypes("string"):
        frame[column] = frame[column].str.replace(_LIKE_A_FORMULA, r"'\1", regex=True)
    frame.columns = frame.columns.str.replace(_LIKE_A_FORMULA, r"'\1", regex=True)
    separator, decimal = ",", "."
    if lang == "ru":
        separator, decimal = ";", ","
    text = frame.to_csv(index=False, sep=separator, decimal=decimal, lineterminator="\r\n")
    return text.encode("utf-8-sig")
