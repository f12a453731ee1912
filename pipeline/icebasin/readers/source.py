"""Opening a file as lines of text or as the rows of a workbook, within the size limits."""

import codecs
import csv
import datetime
import re
import zipfile
from pathlib import Path

from icebasin.findings import InputError, error
from icebasin.readers.options import ReadOptions

LARGEST_LOG, LARGEST_TABLE, LARGEST_WORKBOOK, MOST_COLUMNS = 4 * 2**30, 50 * 2**20, 2**30, 2000
WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
TABLE_SUFFIXES = (".csv", ".tsv", ".txt", *WORKBOOKS)
LOG_SUFFIXES = (*TABLE_SUFFIXES, ".dat", ".asc", ".lvm", ".log", ".tdms", ".mat", ".h5", ".hdf5", ".parquet")
NO_STORED_VALUE = "=(formula with no stored value)"


def check_size(size: int, limit: int) -> None:
    if size > limit:
        raise InputError(error("file_too_large", size=size / 2**20, limit=limit // 2**20))
    if size == 0:
        raise InputError(error("file_empty"))


def check_width(columns: int) -> None:
    if columns > MOST_COLUMNS:
        raise InputError(error("too_many_columns", count=columns, limit=MOST_COLUMNS))


def find_encoding(head: bytes, options: ReadOptions) -> str:
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-32" if head.startswith(codecs.BOM_UTF32_LE) else "utf-16"
    if head.startswith(codecs.BOM_UTF8):
        return "utf-8-sig"
    if options.encoding:
        return options.encoding
    even, odd = head[:2000:2].count(0), head[1:2000:2].count(0)
    if max(even, odd) > 0.2 * len(head[:2000]) and min(even, odd) == 0:
        return "utf-16-be" if even else "utf-16-le"
    if re.search(rb"[\x00-\x08]", head[:2000].rstrip(b"\0")):
        raise InputError(error("binary_unknown"))
    try:
        codecs.getincrementaldecoder("utf-8")().decode(head)
    except UnicodeDecodeError:
        # Cyrillic letters make whole words; Western accents stand among plain letters.
        words = re.findall(rb"[A-Za-z\xc0-\xff]*[\xc0-\xff][A-Za-z\xc0-\xff]*", head)
        cyrillic = sum(len(word) for word in words if min(word) >= 0xC0)
        return (
            "cp1251"
            if cyrillic > sum(byte >= 0xC0 for word in words if min(word) < 0xC0 for byte in word)
            else "cp1252"
        )
    return "utf-8"


def text_lines(raw: bytes, encoding: str) -> list[str]:
    """The last item is empty if the text ends with a line break."""
    return re.split(r"\r\r\n|\r\n|\r|\n", raw.decode(encoding, errors="replace").rstrip("\x1a\0"))


def split_line(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        line = re.sub(r"(?<=\d) (?=\d\d?:\d\d)", "T", line) if re.search(r"\d[-./]\d+[-./]\d+ \d\d?:", line) else line
        return [cell.strip('"') for cell in re.findall(r'"[^"]*"|[^ \t]+', line)]
    if '"' in line and len(line) < csv.field_size_limit():
        return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))]
    return [cell.strip() for cell in line.split(delimiter)]


def workbook_sheets(path: Path, options: ReadOptions) -> dict[str, list[list[str]]]:
    """The cells, as text, of the sheet that `options` choose or else of every sheet with any."""
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        if zipfile.is_zipfile(path):
            with zipfile.ZipFile(path) as archive:
                check_size(sum(member.file_size for member in archive.infolist()), LARGEST_WORKBOOK)
        with path.open("rb") as stream:
            book = CalamineWorkbook.from_filelike(stream)
        chosen = [(n, name) for n, name in enumerate(book.sheet_names, 1) if options.sheet in (None, n, name)]
        if not chosen:
            raise InputError(error("sheet_not_found", sheet=options.sheet, known=book.sheet_names))
        sheets = {}
        for number, name in chosen:
            sheet = book.get_sheet_by_name(name)
            check_width(sheet.width)
            rows = (
                [[_as_text(cell) for cell in row] for row in sheet.to_python(skip_empty_area=False)]
                if sheet.height
                else []
            )
            _mark_empty_formulas(path, number, rows)
            if rows:
                sheets[name] = rows
    except (CalamineError, zipfile.BadZipFile, OSError) as fault:
        raise InputError(error("file_damaged", reason=fault)) from None
    if not sheets:
        raise InputError(error("file_empty"))
    return sheets


def _as_text(cell: object) -> str:
    if isinstance(cell, float):
        text = repr(cell).removesuffix(".0")
        return f"{cell:.10g}" if "e" in text and cell.is_integer() else text
    return cell.isoformat() if isinstance(cell, datetime.date | datetime.time) else str(cell).strip()


def _mark_empty_formulas(path: Path, number: int, rows: list[list[str]]) -> None:
    """The workbook library reads a formula that was never calculated as an empty cell."""
    if not zipfile.is_zipfile(path):
        return
    with zipfile.ZipFile(path) as archive:
        member = f"xl/worksheets/sheet{number}.xml"
        xml = archive.read(member) if member in archive.namelist() else b""
    for found in re.finditer(
        rb'<c r="([A-Z]{1,3})(\d+)"(?![^>]*t="str")[^>]*><f[^<]*(?:</f>)?(?:<v ?/>|<v></v>)?</c>', xml
    ):
        row, column = int(found[2]), sum((letter - 64) * 26**i for i, letter in enumerate(reversed(found[1])))
        rows += [[] for _ in range(row - len(rows))]
        rows[row - 1] += [""] * (column - len(rows[row - 1]))
        rows[row - 1][column - 1] = NO_STORED_VALUE
