"""The sheets of an xlsx, xls or ods workbook, as rows of text."""

import datetime
import io
import zipfile
from pathlib import Path
from typing import Any

from icebasin.findings import InputError, error
from icebasin.readers import source
from icebasin.readers.binary.workbook_xml import Cells, unreadable_cells
from icebasin.readers.cells import Stored, Unreadable
from icebasin.readers.names import key
from icebasin.readers.options import ReadOptions
from icebasin.readers.text.lines import split_line


def read_sheets(path: Path, options: ReadOptions) -> dict[str, list[list[str]]]:
    """The sheet that `options` choose, or else every visible sheet that is not empty."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    zipped = zipfile.is_zipfile(path)
    if zipped:
        with zipfile.ZipFile(path) as archive:
            source.check_size(sum(member.file_size for member in archive.infolist()), source.LARGEST_WORKBOOK)
    unreadable = unreadable_cells(path) if zipped else _errors_in_xls(path)
    with path.open("rb") as stream:
        book = CalamineWorkbook.from_filelike(stream)
    if options.sheet is None:
        shown = (about for about in book.sheets_metadata if about.visible == SheetVisibleEnum.Visible)
        chosen = [about.name for about in shown if about.typ == SheetTypeEnum.WorkSheet]
    else:
        chosen = [_named(book.sheet_names, options.sheet)]
    sheets = {name: _rows(book.get_sheet_by_name(name), unreadable.get(name, {})) for name in chosen}
    if not any(sheets.values()):
        raise InputError(error("file_empty"))
    return {name: rows for name, rows in sheets.items() if rows}


def _errors_in_xls(path: Path) -> dict[str, Cells]:
    """The library that reads the cells takes an error for an empty cell; this older one tells them apart."""
    import xlrd

    book = xlrd.open_workbook(file_contents=path.read_bytes(), logfile=io.StringIO(), ragged_rows=True)
    return {
        sheet.name: {
            (row, column): xlrd.error_text_from_code.get(sheet.cell_value(row, column), "#VALUE!")
            for row in range(sheet.nrows)
            for column, kind in enumerate(sheet.row_types(row))
            if kind == xlrd.XL_CELL_ERROR
        }
        for sheet in book.sheets()
    }


def _named(known: list[str], wanted: str | int) -> str:
    if isinstance(wanted, int):
        found = known[wanted - 1 : wanted]
    else:
        found = [wanted] if wanted in known else [name for name in known if key(name) == key(wanted)]
    if not found:
        raise InputError(error("sheet_not_found", sheet=wanted, known=known))
    return found[0]


def _rows(sheet: Any, unreadable: Cells) -> list[list[str]]:
    if sheet.end is None:
        return []
    source.check_width(sheet.end[1] + 1)
    source.check_cells((sheet.end[0] + 1) * (sheet.end[1] + 1))
    stored = sheet.to_python(skip_empty_area=False)
    timed = {column for row in stored for column, cell in enumerate(row) if isinstance(cell, datetime.datetime)}
    rows = [[_as_text(cell, column in timed) for column, cell in enumerate(row)] for row in stored]
    for (row, column), shown in unreadable.items():
        rows += [[""] * len(rows[0]) for _ in range(row + 1 - len(rows))]
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = Unreadable(shown)
    # A cell merged down several rows holds for each of them.
    for (top, column), (bottom, _) in sheet.merged_cell_ranges or ():
        for cells in rows[top + 1 : bottom + 1]:
            if column < len(cells) and any(cells):
                cells[column] = rows[top][column]
    return _split_if_one_column(rows)


def _split_if_one_column(rows: list[list[str]]) -> list[list[str]]:
    """A spreadsheet that opens a text file by the wrong delimiter puts each whole line into one cell."""
    if len(rows[0]) == 1:
        for delimiter in ";\t,":
            if sum(row[0].count(delimiter) > 1 for row in rows) > 0.8 * len(rows):
                return [split_line(row[0], delimiter) for row in rows]
    return rows


def _as_text(cell: object, among_times: bool) -> str:
    if among_times and type(cell) is datetime.date:  # the library gives midnight as a bare date
        return f"{cell}T00:00:00"
    if isinstance(cell, float | int) and not isinstance(cell, bool):
        return Stored(repr(cell).removesuffix(".0"))
    if isinstance(cell, datetime.timedelta):
        minutes, seconds = divmod(cell.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    return cell.isoformat() if isinstance(cell, datetime.date | datetime.time) else str(cell).strip()
