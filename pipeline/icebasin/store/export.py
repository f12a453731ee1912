"""Result tables for spreadsheets."""

import io
from pathlib import Path

import pandas as pd

from icebasin.results import Results
from icebasin.store.output import replace_file

_LIKE_A_FORMULA = r"^([=+\-@\t\r])"
_NARROWEST, _WIDEST = 10, 60


def export(results: Results, target: Path, lang: str = "en") -> None:
    """One workbook if `target` ends in .xlsx, else a folder of CSV files. Units go in the headers."""
    frames = {}
    for name, frame in results.tables.items():
        units = {c.name: f"{c.name} [{c.unit}]" for c in results.schema(name).columns if c.unit not in ("", "1", "SI")}
        frames[name] = frame.rename(columns=units)
    if target.suffix.lower() == ".xlsx":
        replace_file(target, _workbook(frames))
    else:
        for name, frame in frames.items():
            replace_file(target / f"{name}.csv", _csv(frame, lang))


def _workbook(frames: dict[str, pd.DataFrame]) -> bytes:
    buffer = io.BytesIO()
    with pd.ExcelWriter(buffer, engine="xlsxwriter") as book:
        for name, frame in frames.items():
            sheet = book.book.add_worksheet(name)
            # Left to itself, the library turns text into formulas, array formulas and links.
            sheet.add_write_handler(
                str, lambda own, row, column, text, *_: own.write_string(row, column, text) if text else 0
            )
            frame.to_excel(book, sheet_name=name, index=False, freeze_panes=(1, 0))
            for number, column in enumerate(frame.columns):
                longest = (
                    frame[column].str.len().fillna(0).max() if frame[column].dtype == "string" and len(frame) else 0
                )
                sheet.set_column(number, number, min(max(_NARROWEST, len(column) + 2, longest + 1), _WIDEST))
    return buffer.getvalue()


def _csv(frame: pd.DataFrame, lang: str) -> bytes:
    """As a spreadsheet in `lang` opens it. A leading ' keeps it from running text as a formula."""
    frame = frame.copy()
    for column in frame.select_dtypes("string"):
        frame[column] = frame[column].str.replace(_LIKE_A_FORMULA, r"'\1", regex=True)
    frame.columns = frame.columns.str.replace(_LIKE_A_FORMULA, r"'\1", regex=True)
    marks = {"sep": ";", "decimal": ","} if lang == "ru" else {}
    return frame.to_csv(index=False, lineterminator="\r\n", **marks).encode("utf-8-sig")
