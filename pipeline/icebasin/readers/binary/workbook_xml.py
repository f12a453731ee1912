"""What the workbook library does not tell: it reads an error, or a formula never calculated, as an empty cell or 0."""

import io
import re
import zipfile
from pathlib import Path
from xml.etree import ElementTree

from icebasin.readers import source

Cells = dict[tuple[int, int], str]
_FILLED = re.compile(rb'<(?:\w+:)?c r="([A-Z]{1,3})(\d+)"[^>]*(?<!/)>')


def unreadable_cells(path: Path) -> dict[str, Cells]:
    """For each sheet, the formula or error in each such cell, by row and column from 0."""
    with zipfile.ZipFile(path) as archive:
        members = archive.namelist()
        if "content.xml" in members:
            return _in_ods(archive.read("content.xml"))
        if "xl/workbook.xml" not in members:
            return {}
        book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        targets = {link.get("Id"): "xl/" + re.sub("^/xl/", "", link.get("Target", "")) for link in links}
        # A program that cannot calculate stores 0 for each formula, and asks for a calculation on opening.
        stale = any(about.get("fullCalcOnLoad") in ("1", "true") for about in book.iterfind("{*}calcPr"))
        return {
            sheet.get("name", ""): _in_xlsx(archive.read(member), stale)
            for sheet in book.iterfind("{*}sheets/{*}sheet")
            if (member := targets.get(_attribute(sheet, "id"), "")) in members
        }


def _attribute(element: ElementTree.Element, name: str) -> str | None:
    return next((value for key, value in element.attrib.items() if key.endswith("}" + name)), None)


def _column(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**i for i, letter in enumerate(reversed(letters))) - 1


def _in_xlsx(xml: bytes, stale: bool) -> Cells:
    # The library lays out the whole rectangle, so one stray far cell would exhaust the memory.
    letters, last = set(), b"0"
    for found in _FILLED.finditer(xml):
        letters.add(found[1])
        last = found[2]
    source.check_cells(int(last) * max((_column(column.decode()) + 1 for column in letters), default=0))
    cells: Cells = {}
    if not re.search(rb'<(?:\w+:)?f[ >/]| t="e"', xml):
        return cells
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        if element.tag.endswith("}c") and (place := re.fullmatch(r"([A-Z]+)(\d+)", element.get("r", ""))):
            formula, value = element.findtext("{*}f"), element.findtext("{*}v")
            uncalculated = (not value and element.get("t") != "str") or (stale and value == "0")
            if element.get("t") == "e":
                cells[int(place[2]) - 1, _column(place[1])] = value or "#VALUE!"
            elif formula is not None and uncalculated:
                cells[int(place[2]) - 1, _column(place[1])] = "=" + formula
        elif element.tag.endswith("}row"):
            element.clear()
    return cells


def _in_ods(xml: bytes) -> dict[str, Cells]:
    sheets: dict[str, Cells] = {}
    for table in ElementTree.fromstring(xml).iterfind(".//{*}table") if b":formula=" in xml else ():
        cells, row = sheets.setdefault(_attribute(table, "name") or "", {}), 0
        for element in table.iterfind(".//{*}table-row"):
            column = 0
            for cell in element:
                formula, shown = _attribute(cell, "formula"), "".join(cell.itertext())
                if formula and (shown.startswith(("#", "Err:")) or not (_attribute(cell, "value-type") or len(cell))):
                    source.check_cells((row + 1) * (column + 1))
                    cells[row, column] = shown or "=" + formula.partition("=")[2]
                column += int(_attribute(cell, "number-columns-repeated") or 1)
            row += int(_attribute(element, "number-rows-repeated") or 1)
    return sheets
