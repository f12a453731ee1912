"""An .xlsx file of plain tables.

xlsxwriter makes the workbook with its headers. It writes a cell at a time, which takes a minute for the outlines of a
thousand records, so the rows are added here, a column at a time.
"""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any
from xml.sax.saxutils import escape

import numpy as np
import pandas as pd
import pyarrow
from pyarrow import compute
from xlsxwriter import Workbook
from xlsxwriter.utility import xl_col_to_name

_NARROWEST_COLUMN = 10
_WIDEST_COLUMN = 60
_ROWS_ON_A_SHEET = 2**20 - 1  # Excel's limit, less the header
_LONGEST_TEXT = 32_767  # likewise
_CELLS_AT_ONCE = 200_000
# A character that XML cannot hold is written as _x0001_, so text that already looks so must be guarded too.
_NEEDS_A_CODE = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9a-fA-F]{4}_)")


def workbook_of(tables: dict[str, pd.DataFrame]) -> bytes:
    """A sheet for each table. One that is too long for Excel goes on in "NAME (2)", and so on."""
    sheets = {}
    for name, frame in tables.items():
        sheets[name] = frame.iloc[:_ROWS_ON_A_SHEET]
        for number, start in enumerate(range(_ROWS_ON_A_SHEET, len(frame), _ROWS_ON_A_SHEET), 2):
            sheets[f"{name} ({number})"] = frame.iloc[start : start + _ROWS_ON_A_SHEET]
    frame_of_part = {f"xl/worksheets/sheet{number}.xml": frame for number, frame in enumerate(sheets.values(), 1)}

    buffer = io.BytesIO()
    with (
        zipfile.ZipFile(_with_headers_only(sheets)) as bare,
        zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=2) as book,
    ):
        for name in bare.namelist():
            with book.open(name, "w") as part:
                if name in frame_of_part:
                    part.writelines(_with_rows(bare.read(name), frame_of_part[name]))
                else:
                    part.write(bare.read(name))
    return buffer.getvalue()


def _with_headers_only(sheets: dict[str, pd.DataFrame]) -> io.BytesIO:
    buffer = io.BytesIO()
    with Workbook(buffer, {"in_memory": True}) as book:
        for name, frame in sheets.items():
            sheet = book.add_worksheet(name)
            sheet.freeze_panes(1, 0)
            for number, (header, values) in enumerate(frame.items()):
                sheet.set_column(number, number, _column_width(header, values))
                sheet.write_string(0, number, header)
    return buffer


def _column_width(header: str, values: pd.Series) -> int:
    width = max(_NARROWEST_COLUMN, len(header) + 2)
    if not pd.api.types.is_numeric_dtype(values):
        longest = max((len(str(value)) for value in values.dropna().unique()), default=0)
        width = max(width, longest + 1)
    return min(width, _WIDEST_COLUMN)


def _with_rows(bare_sheet: bytes, frame: pd.DataFrame) -> Iterator[bytes]:
    """The sheet's XML, in pieces."""
    height, width = frame.shape
    opening, end_of_rows, closing = bare_sheet.partition(b"</sheetData>")
    dimension = f'<dimension ref="A1:{xl_col_to_name(width - 1)}{height + 1}"/>'
    yield re.sub(rb"<dimension [^>]*/>", dimension.encode(), opening)
    step = _CELLS_AT_ONCE // width + 1
    for start in range(0, height, step):
        yield _rows(frame.iloc[start : start + step], first_number=start + 2)
    yield end_of_rows + closing


def _rows(frame: pd.DataFrame, first_number: int) -> bytes:
    numbers = pyarrow.array(first_number + np.arange(len(frame))).cast(pyarrow.string())
    cells = []
    for place, (_, values) in enumerate(frame.items()):
        filled = _joined(f'<c r="{xl_col_to_name(place)}', numbers, '"', _contents(values), "</c>")
        cells.append(compute.fill_null(filled, ""))
    rows = _joined('<row r="', numbers, '">', *cells, "</row>")
    return "".join(rows.to_pylist()).encode()


def _joined(*parts: Any) -> pyarrow.Array:
    """Null where any part is."""
    return compute.binary_join_element_wise(*parts, "")


def _contents(values: pd.Series) -> pyarrow.Array:
    """Each cell's XML from its type to its value; null for an empty cell."""
    if pd.api.types.is_float_dtype(values) or pd.api.types.is_integer_dtype(values):
        digits = pyarrow.array(values.to_numpy(float, na_value=np.nan), from_pandas=True).cast(pyarrow.string())
        return _joined("><v>", digits, "</v>")
    codes, distinct = pd.factorize(values)
    written = pyarrow.array([_content(value) for value in distinct.tolist()], pyarrow.string())
    return written.take(pyarrow.array(codes, mask=codes < 0))


def _content(value: str | bool | float) -> str | None:
    """Text stays text, even if it looks like a formula or a link."""
    if isinstance(value, bool):
        return f' t="b"><v>{int(value)}</v>'
    if not isinstance(value, str):
        return f"><v>{float(value)!r}</v>"
    if not value:
        return None
    coded = _NEEDS_A_CODE.sub(lambda found: f"_x{ord(found[0]):04X}_", value[:_LONGEST_TEXT])
    return f' t="inlineStr"><is><t xml:space="preserve">{escape(coded)}</t></is>'
