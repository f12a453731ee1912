"""The sheets of an xlsx, xls or ods workbook, as rows of text."""

import datetime
import zipfile
from pathlib import Path
from typing import TYPE_CHECKING

from icebasin.findings import InputError, error
from icebasin.readers import source
from icebasin.readers.cells import Stored, Unreadable
from icebasin.readers.names import key
from icebasin.readers.options import ReadOptions
from icebasin.readers.text.lines import split_line

if TYPE_CHECKING:  # most logs do not need it
    from python_calamine import CalamineSheet
from icebasin.readers.workbooks.unreadable import Cells, unreadable_in_archive, unreadable_in_xls


def read_sheets(path: Path, options: ReadOptions) -> dict[str, list[list[str]]]:
    """The sheet that `options` choose, or else every visible sheet that is not empty."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            unpacked_size = sum(member.file_size for member in archive.infolist())
            source.check_size(unpacked_size, source.LARGEST_WORKBOOK)
            unreadable = unreadable_in_archive(archive)
    else:
        unreadable = unreadable_in_xls(path)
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


def _named(known: list[str], wanted: str | int) -> str:
    if isinstance(wanted, int):
        if wanted <= len(known):
            return known[wanted - 1]
    elif wanted in known:
        return wanted
    else:
        for name in known:
            if key(name) == key(wanted):
                return name
    raise InputError(error("sheet_not_found", sheet=wanted, known=known))


def _rows(sheet: "CalamineSheet", unreadable: Cells) -> list[list[str]]:
    if sheet.end is None:
        return []
    last_row, last_column = sheet.end
    source.check_width(last_column + 1)
    source.check_cells((last_row + 1) * (last_column + 1))
    stored = sheet.to_python(skip_empty_area=False)
    time_columns = set()
    for values in stored:
        for column, value in enumerate(values):
            if isinstance(value, datetime.datetime):
                time_columns.add(column)
    rows = []
    for values in stored:
        rows.append([_as_text(value, column in time_columns) for column, value in enumerate(values)])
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
    if isinstance(cell, datetime.date | datetime.time):
        return cell.isoformat()
    return str(cell).strip()
