"""Finding a small table's header and rows in a text file or a workbook, by the names that it should have."""

import csv
import re
from pathlib import Path
from statistics import mode
from typing import NamedTuple

from icebasin.findings import InputError, error, info, warning
from icebasin.readers import names, source
from icebasin.readers.cells import is_number
from icebasin.readers.options import ReadOptions
from icebasin.readers.tables.columns import count_names
from icebasin.readers.tables.grid import Grid, Rows
from icebasin.readers.tables.spaced import align_rows, join_names
from icebasin.readers.text.lines import TextFile, split_line
from icebasin.readers.workbooks.sheets import read_sheets
from icebasin_schemas import Table, inputs

_DEEPEST_HEADER = 200


class _HeaderRow(NamedTuple):
    name_count: int
    line: int


def find_grid(path: Path, table: Table, options: ReadOptions) -> Grid:
    kind = source.identify(path, source.LARGEST_TABLE)
    if kind == "text":
        grid = _in_text(path, table, options)
    elif kind == "workbook":
        grid = _in_workbook(path, table, options)
    else:
        raise InputError(error("table_binary"))
    source.check_width(len(grid.header))
    if options.data_row:
        grid.rows = {line: cells for line, cells in grid.rows.items() if line >= options.data_row}
    return grid


def _best_header(rows: Rows, table: Table, options: ReadOptions) -> _HeaderRow:
    """The first of the rows that name the most columns."""
    lines = list(rows)[:_DEEPEST_HEADER]
    if options.header_row is not None:
        lines = [options.header_row]
    best = _HeaderRow(name_count=0, line=0)
    for line in lines:
        cells = rows.get(line, [])
        count = count_names(cells, table)
        # One name beside a number is a line of a preamble, or a cell of a table that has no header.
        if count == 1 and any(map(is_number, cells)):
            continue
        if count > best.name_count:
            best = _HeaderRow(count, line)
    return best


def _split_at(rows: Rows, line: int) -> Grid:
    above = [cells for number, cells in rows.items() if number < line]
    below = {number: cells for number, cells in rows.items() if number > line}
    return Grid(rows[line], below, above)


def _in_workbook(path: Path, table: Table, options: ReadOptions) -> Grid:
    sheets = {}
    for name, rows in read_sheets(path, options).items():
        sheets[name] = {line: cells for line, cells in enumerate(rows, 1) if any(cells)}
    headers = {name: _best_header(rows, table, options) for name, rows in sheets.items()}
    required = sum(column.required for column in table.columns)
    fitting = [name for name in sheets if headers[name].name_count >= max(required, 2)]
    if not fitting:
        fitting = [name for name in sheets if headers[name].name_count > 0]
    if not fitting:
        readings = list(sheets.values()) if len(sheets) == 1 else []
        return _without_header(readings, table)

    chosen = [name for name in fitting if names.key(name) == names.key(table.name)]
    if not chosen:
        most = max(headers[name].name_count for name in fitting)
        chosen = [name for name in fitting if headers[name].name_count > most / 2]
    if len(chosen) > 1:
        raise InputError(error("sheet_ambiguous", known=chosen))
    (sheet,) = chosen
    grid = _split_at(sheets[sheet], headers[sheet].line)
    if len(fitting) > 1:
        grid.findings.append(info("sheet_chosen", sheet=sheet, known=list(sheets)))
    return grid


def _in_text(path: Path, table: Table, options: ReadOptions) -> Grid:
    file = TextFile(path, options, source.LARGEST_TABLE)
    content = b"".join(file.blocks())
    raw_lines = content.splitlines()
    count = len(content.rstrip(b",; \t\r\n").splitlines())
    if count > source.MOST_TABLE_LINES:
        raise InputError(error("too_many_lines", count=count, limit=source.MOST_TABLE_LINES))
    lines = [file.decode(line) for line in raw_lines[:count]]

    delimiters = [";", "\t", ",", "|", " "]
    if options.delimiter:
        delimiters = [options.delimiter]
    top_lines = lines[: _DEEPEST_HEADER + (options.header_row or 0)]
    tops = {delimiter: _split(top_lines, delimiter, table) for delimiter in delimiters}
    headers = {delimiter: _best_header(rows, table, options) for delimiter, rows in tops.items()}

    def merit(delimiter: str) -> tuple[int, float]:
        header = headers[delimiter]
        return header.name_count, _evenness(tops[delimiter], header.line)

    delimiter = max(delimiters, key=merit)
    name_count, header_line = headers[delimiter]
    if not name_count:
        return _without_header([_split(lines, delimiter) for delimiter in delimiters], table)

    rows = _split(lines, delimiter)
    rows[header_line] = tops[delimiter][header_line]
    grid = _split_at(rows, header_line)
    grid.delimiter = delimiter
    if not content.endswith((b"\n", b"\r")):
        grid.open_line = len(raw_lines)
    if delimiter == " ":
        align_rows(grid, lines, header_line)
    elif delimiter == "," and grid.rows:
        usual_width = mode(len(cells) for cells in grid.rows.values())
        grid.header = names.join_units(grid.header, usual_width)
    for number in (header_line, *grid.rows):
        if re.search("[\0\ufffd]", lines[number - 1]):
            grid.findings.append(warning("text_garbled", line=number, encoding=file.encoding))
            break
    return grid


def _evenness(rows: Rows, header_line: int) -> float:
    """How nearly the rows under a header have its number of cells, from 0 to 1."""
    width = len(rows.get(header_line, ()))
    lengths = [len(cells) for line, cells in rows.items() if line > header_line]
    shares = [min(length, width) / max(length, width) for length in lengths]
    return sum(shares) / max(len(shares), 1)


def _split(lines: list[str], delimiter: str, names_of: Table | None = None) -> Rows:
    """Between spaces, the words that make one of the names of `names_of` stay together."""
    rows = {number: split_line(line, delimiter) for number, line in enumerate(lines, 1)}
    if delimiter == " " and names_of:
        rows = {number: join_names(lines[number - 1], cells, names_of) for number, cells in rows.items()}
    elif delimiter != " " and any(line.count('"') % 2 for line in lines):
        rows = _with_line_breaks(lines, delimiter) or rows
    return {number: cells for number, cells in rows.items() if any(cells)}


def _with_line_breaks(lines: list[str], delimiter: str) -> Rows | None:
    """The rows if quoted cells span lines; None if a stray quote would swallow rows instead."""
    reader = csv.reader((line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True, strict=True)
    rows = {}
    start = 1
    try:
        for cells in reader:
            rows[start] = [cell.strip() for cell in cells]
            start = reader.line_num + 1
    except csv.Error:
        return None
    for cells in rows.values():
        for cell in cells:
            if "\n" in cell and len(cells) > 1 and cell.count(delimiter) >= len(cells) - 1:
                return None
    return rows


def _without_header(readings: list[Rows], table: Table) -> Grid:
    """A table whose columns are all needed may come without a header, in the declared order."""
    required = sum(column.required for column in table.columns)
    if table.name == inputs.BEAMS.name:
        required += 1  # with no header to name a file, the load is needed
    columns = table.columns[: max(required, 3)]
    header = [column.name for column in columns]
    optional_text = any(not column.required and column.kind != "number" for column in columns)
    if optional_text or len(table.columns) > len(columns) + 1:
        readings = []

    numeric = [i for i, column in enumerate(columns) if column.kind == "number"]
    for rows in readings:
        full_lines = [line for line, cells in rows.items() if len(names.trimmed(cells)) == len(columns)]
        if len(full_lines) <= len(rows) / 2:
            continue
        first = full_lines[0]
        if all(is_number(rows[first][i]) for i in numeric):
            data = {line: names.trimmed(cells) for line, cells in rows.items() if line >= first}
            return Grid(header, data, [], findings=[warning("header_assumed", columns=header)])
    raise InputError(error("header_not_found", columns=table.names[:8]))
