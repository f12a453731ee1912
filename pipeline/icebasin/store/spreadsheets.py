"""Result tables in the forms that spreadsheets open: a workbook, or CSV."""

import codecs
import re
import zipfile
from pathlib import Path

import pandas as pd

from icebasin.results import Results
from icebasin_schemas import Table

_LIKE_A_FORMULA = ("=", "+", "-", "@", "\t", "\r")
# Not 007, +7 or 12E3, which are names; nor more digits than a spreadsheet keeps.
_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,14})(\.[0-9]+)?([eE][-+][0-9]{1,2})?")
_UNITS_NOT_SHOWN = ("", "1", "SI")


def workbook(results: Results, lang: str) -> bytes:
    """A sheet for each table."""
    from icebasin.store.workbook import workbook_of  # no other command should wait for its library

    sheets = {}
    for name, frame in results.tables.items():
        table = results.schema(name)
        frame = frame.copy()
        for note in _notes(frame, table):
            frame[note] = frame[note].astype(object).map(lambda text: _note_cell(text, lang), na_action="ignore")
        sheets[name] = frame.rename(columns=_headers(table))
    return workbook_of(sheets)


def csv_table(frame: pd.DataFrame, table: Table, lang: str) -> bytes:
    """As a spreadsheet in `lang` opens it."""
    separator, decimal = ",", "."
    if lang == "ru":
        separator, decimal = ";", ","

    def note_text(text: str) -> str:
        number = _as_number(text, lang)
        if number is None:
            return _not_a_formula(text)
        return number.replace(".", decimal)

    frame = frame.copy()
    notes = _notes(frame, table)
    for column in frame.select_dtypes("string"):
        if column in notes:
            frame[column] = frame[column].map(note_text, na_action="ignore")
        else:
            frame[column] = frame[column].map(_not_a_formula, na_action="ignore")
    frame = frame.rename(columns=_headers(table)).rename(columns=_not_a_formula)
    text = frame.to_csv(index=False, sep=separator, decimal=decimal, lineterminator="\r\n")
    return text.encode("utf-8-sig")


def looks_like_our_workbook(path: Path) -> bool:
    """Every export has a sheet of findings, which no input has a use for."""
    try:
        with zipfile.ZipFile(path) as book:
            return b'<sheet name="findings"' in book.read("xl/workbook.xml")
    except (OSError, KeyError, zipfile.BadZipFile):
        return False


def looks_like_our_csv(path: Path, table: Table) -> bool:
    """Whether it starts as an export of `table` does, in either language."""
    with path.open("rb") as stream:
        line = stream.readline(2**16)
    found = re.split("[,;]", line.decode("utf-8-sig", errors="replace").strip())
    ours = list(_headers(table).values())
    return line.startswith(codecs.BOM_UTF8) and found[:2] == ours[:2]


def _headers(table: Table) -> dict[str, str]:
    headers = {}
    for column in table.columns:
        headers[column.name] = column.name
        if column.unit not in _UNITS_NOT_SHOWN:
            headers[column.name] += f" [{column.unit}]"
    return headers


def _notes(frame: pd.DataFrame, table: Table) -> list[str]:
    """The user's own columns of the run log, which are stored as text whatever they hold."""
    return [name for name in frame.select_dtypes("string") if name not in table.names]


def _as_number(note: str, lang: str) -> str | None:
    """The note with a decimal point, if it is a number. In English, 1,5 is more likely a list."""
    number = note.replace("−", "-")
    if lang == "ru":
        number = number.replace(",", ".")
    if _NUMBER.fullmatch(number):
        return number
    return None


def _note_cell(note: str, lang: str) -> str | float:
    number = _as_number(note, lang)
    if number is None:
        return note
    return float(number)


def _not_a_formula(text: str) -> str:
    """A leading ' keeps a spreadsheet from running the text."""
    if text.startswith(_LIKE_A_FORMULA):
        return f"'{text}"
    return text
