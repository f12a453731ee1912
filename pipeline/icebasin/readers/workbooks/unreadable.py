"""What the workbook library does not tell: it reads an error, or a formula never calculated, as an empty cell or 0."""

import io
import re
import zipfile
from pathlib import Path
from xml.etree import ElementTree

from icebasin.readers import source

Cells = dict[tuple[int, int], str]
"""The formula or error in each such cell of a sheet, by row and column from 0."""
_FILLED = re.compile(rb'<(?:\w+:)?c r="([A-Z]{1,3})(\d+)"[^>]*(?<!/)>')


def unreadable_in_archive(archive: zipfile.ZipFile) -> dict[str, Cells]:
    """By sheet, for an xlsx or ods workbook."""
    members = archive.namelist()
    if "content.xml" in members:
        return _in_ods(archive.read("content.xml"))
    if "xl/workbook.xml" not in members:
        return {}
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): "xl/" + link.get("Target", "").removeprefix("/xl/") for link in links}
    # A program that cannot calculate stores 0 for each formula, and asks for a calculation on opening.
    stale = any(about.get("fullCalcOnLoad") in ("1", "true") for about in book.iterfind("{*}calcPr"))
    sheets = {}
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        member = targets.get(_attribute(sheet, "id"), "")
        if member in members:
            sheets[sheet.get("name", "")] = _in_xlsx(archive.read(member), stale)
    return sheets


def unreadable_in_xls(path: Path) -> dict[str, Cells]:
    """By sheet. The older library xlrd tells an error from an empty cell."""
    import xlrd

    book = xlrd.open_workbook(file_contents=path.read_bytes(), logfile=io.StringIO(), ragged_rows=True)
    sheets = {}
    for sheet in book.sheets():
        cells = {}
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if kind == xlrd.XL_CELL_ERROR:
                    cells[row, column] = xlrd.error_text_from_code.get(sheet.cell_value(row, column), "#VALUE!")
        sheets[sheet.name] = cells
    return sheets


def _attribute(element: ElementTree.Element, name: str) -> str | None:
    return next((value for key, value in element.attrib.items() if key.endswith("}" + name)), None)


def _column(letters: str) -> int:
    """From 0 for A."""
    number = 0
    for letter in letters:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


def _check_extent(xml: bytes) -> None:
    """The library lays out the whole rectangle, so one stray far cell would exhaust the memory."""
    columns = set()
    last_row = b"0"
    for found in _FILLED.finditer(xml):
        columns.add(found[1])
        last_row = found[2]
    width = max((_column(letters.decode()) + 1 for letters in columns), default=0)
    source.check_cells(int(last_row) * width)


def _in_xlsx(xml: bytes, stale: bool) -> Cells:
    _check_extent(xml)
    cells: Cells = {}
    has_formula_or_error = re.search(rb'<(?:\w+:)?f[ >/]| t="e"', xml)
    if not has_formula_or_error:
        return cells
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        if element.tag.endswith("}c"):
            place = re.fullmatch(r"([A-Z]+)(\d+)", element.get("r", ""))
            fault = _xlsx_fault(element, stale)
            if place and fault:
                cells[int(place[2]) - 1, _column(place[1])] = fault
        elif element.tag.endswith("}row"):
            element.clear()
    return cells


def _xlsx_fault(cell: ElementTree.Element, stale: bool) -> str | None:
    value = cell.findtext("{*}v")
    if cell.get("t") == "e":
        return value or "#VALUE!"
    formula = cell.findtext("{*}f")
    if formula is None:
        return None
    no_value = not value and cell.get("t") != "str"
    if no_value or (stale and value == "0"):
        return "=" + formula
    return None


def _in_ods(xml: bytes) -> dict[str, Cells]:
    sheets: dict[str, Cells] = {}
    if b":formula=" not in xml:
        return sheets
    for table in ElementTree.fromstring(xml).iterfind(".//{*}table"):
        cells = sheets.setdefault(_attribute(table, "name") or "", {})
        row = 0
        for element in table.iterfind(".//{*}table-row"):
            column = 0
            for cell in element:
                fault = _ods_fault(cell)
                if fault:
                    source.check_cells((row + 1) * (column + 1))
                    cells[row, column] = fault
                column += int(_attribute(cell, "number-columns-repeated") or 1)
            row += int(_attribute(element, "number-rows-repeated") or 1)
    return sheets


def _ods_fault(cell: ElementTree.Element) -> str | None:
    formula = _attribute(cell, "formula")
    if not formula:
        return None
    shown = "".join(cell.itertext())
    has_value = _attribute(cell, "value-type") or len(cell) > 0
    if has_value and not shown.startswith(("#", "Err:")):
        return None
    return shown or "=" + formula.partition("=")[2]
