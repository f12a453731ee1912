"""A small table, found by the names in its header."""

import csv
import re
from difflib import get_close_matches
from pathlib import Path

import numpy as np
import pandas as pd

from icebasin.findings import Finding, InputError, error, warning
from icebasin.readers import names, source
from icebasin.readers.cells import BLANKS, decimal_mark, is_number, parse_numbers
from icebasin.readers.layout import align_header
from icebasin.readers.options import ReadOptions
from icebasin.units import convert, measures
from icebasin_schemas import Column, Table

Rows = list[tuple[int, list[str]]]
_MOST_FAULTS = 25


def read_table(path: Path, table: Table, options: ReadOptions) -> tuple[pd.DataFrame, list[Finding]]:
    """The declared columns in SI and the others as text, indexed by line. A faulty cell is a finding and NaN."""
    source.check_size(path.stat().st_size, source.LARGEST_TABLE)
    known = {key: column for column in table.columns for key in names.spellings(column.name)}
    workbook = path.suffix.lower() in source.WORKBOOKS
    readings = _sheets(path, options) if workbook else _splittings(path, options)
    scored = [(_header(rows, known, options), name, rows) for name, rows in readings.items()]
    (score, at), chosen, rows = max(
        scored, key=lambda entry: (entry[0][0], names.key(entry[1]) == names.key(table.name))
    )
    findings = []
    if workbook and sum(entry[0][0] == score for entry in scored) > 1 and names.key(chosen) != names.key(table.name):
        raise InputError(error("sheet_ambiguous", known=list(readings)))
    if score:
        header, rows = rows[at][1], rows[at + 1 :]
    else:
        header, rows = _headless(readings, table)
        findings.append(warning("header_assumed", columns=header))
    source.check_width(len(header))
    columns = [_recognise(cell, known) for cell in header]
    units_row = rows[0][1] if rows and names.is_units_row(rows[0][1]) else None
    rows = [(line, cells) for line, cells in rows if cells not in (header, units_row) and not _is_remark(cells)]
    usual = min([len(cells) for _, cells in rows if len(cells) >= len(header)] or [0])
    for line, cells in rows:
        # An unquoted decimal comma shifts the cells after it, even if only empty ones fall off the end.
        if any(cells[len(header) :]) or (chosen == "," and len(cells) > usual):
            findings.append(error("row_too_long", line=line, count=len(cells), expected=len(header)))
        elif chosen.isspace() and chosen != "\t" and len(cells) < len(header):
            findings.append(error("row_too_short", line=line, count=len(cells), expected=len(header)))
    if rows and not workbook and len(rows[-1][1]) < min([len(cells) for _, cells in rows[:-1]] or [0]):
        findings.append(error("cut_off", line=rows[-1][0]))

    lines = [line for line, _ in rows]
    cells_of = [[cells[i] if i < len(cells) else "" for _, cells in rows] for i in range(len(header))]
    numeric = [
        cells for (column, _), cells in zip(columns, cells_of, strict=True) if column and column.kind == "number"
    ]
    decimal = (
        options.decimal or decimal_mark(cell for cells in numeric for cell in cells) or ("." if workbook else None)
    )
    frame: dict[str, object] = {}
    for index, ((column, unit), cells) in enumerate(zip(columns, cells_of, strict=True)):
        name = column.name if column else header[index] or f"column {index + 1}"
        if not any(cells) and (not column or name in frame):
            continue
        if name in frame:
            findings.append(error("column_twice", column=name))
        elif column and column.kind == "number":
            unit = unit or (names.bare_unit(units_row[index]) if units_row and index < len(units_row) else None)
            frame[name] = _numbers(cells, lines, column, unit, decimal, bool(options.decimal), findings)
        else:
            choices = column.choices if column else ()
            frame[name] = pd.array([None if c in BLANKS[:4] else names.choice(c, choices) for c in cells], "string")
    absent = {names.key(column.name): column.name for column in table.columns if column.name not in frame}
    for name in frame:
        if name not in table.names and (
            near := get_close_matches(names.key(names.split_unit(name)[0]), absent, 1, 0.8)
        ):
            findings.append(warning("column_near", column=name, nearest=absent[near[0]]))
    return pd.DataFrame(frame, index=lines), findings[: 4 * _MOST_FAULTS]


def _sheets(path: Path, options: ReadOptions) -> dict[str, Rows]:
    sheets = source.workbook_sheets(path, options)
    return {name: [(n, cells) for n, cells in enumerate(rows, 1) if any(cells)] for name, rows in sheets.items()}


def _splittings(path: Path, options: ReadOptions) -> dict[str, Rows]:
    """The rows under each delimiter that the file might use."""
    raw = path.read_bytes()
    lines = source.text_lines(raw, source.find_encoding(raw, options))
    readings: dict[str, Rows] = {}
    for delimiter in [options.delimiter] if options.delimiter else [";", "\t", ",", "|", " "]:
        if delimiter == " ":
            readings["  "] = _aligned(lines)
            rows = [(n, source.split_line(line, " ")) for n, line in enumerate(lines, 1)]
            width = len(next((cells for _, cells in reversed(rows) if cells), []))
            rows = [(n, align_header(lines[n - 1], width) or cells) for n, cells in rows]
        else:
            reader = csv.reader(
                (line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True, strict=True
            )
            try:
                rows = [(reader.line_num, [cell.strip() for cell in cells]) for cells in reader]
            except csv.Error:  # a stray quote must not swallow the rows after it
                rows = [(n, source.split_line(line, delimiter)) for n, line in enumerate(lines, 1)]
        readings[delimiter] = [(n, cells) for n, cells in rows if any(cells)]
    return readings


def _aligned(lines: list[str]) -> Rows:
    """Cells parted by two spaces or more. In a row with blanks, each goes to the column that it stands under."""
    found = [(n, list(re.finditer(r"[^ ]+(?: [^ ]+)*", line))) for n, line in enumerate(lines, 1) if line.strip()]
    widest = max((cells for _, cells in found), key=len, default=[])
    rows = []
    for number, cells in found:
        texts = [cell[0].strip('"') for cell in cells]
        under = [[i for i, top in enumerate(widest) if c.start() < top.end() and top.start() < c.end()] for c in cells]
        if len(cells) < len(widest) and all(len(columns) == 1 for columns in under):
            placed = {columns[0]: text for columns, text in zip(under, texts, strict=True)}
            texts = [placed.get(i, "") for i in range(len(widest))] if len(placed) == len(cells) else texts
        rows.append((number, texts))
    return rows


def _recognise(header: str, known: dict[str, Column]) -> tuple[Column | None, str | None]:
    name, unit = names.split_unit(header.lstrip("#"))
    for stem, remark in ((name, unit), names.stem_and_remark(name)):
        if names.key(stem) in known:
            return known[names.key(stem)], remark
    # `thickness_mm`, `speed m/s`
    for split in re.finditer(r"[\s_/]+", name):
        column = known.get(names.key(name[: split.start()]))
        if column and column.unit and measures(name[split.end() :], column.unit):
            return column, name[split.end() :]
    return None, None


def _header(rows: Rows, known: dict[str, Column], options: ReadOptions) -> tuple[int, int]:
    """How many columns the best header row names, and its place among `rows`."""
    scores = [
        (len({column.name for cell in cells[:200] if len(cell) < 200 and (column := _recognise(cell, known)[0])}), -at)
        for at, (line, cells) in enumerate(rows[:200])
        if options.header_row in (None, line)
    ]
    score, at = max(scores, default=(0, 0))
    return score, -at


def _headless(readings: dict[str, Rows], table: Table) -> tuple[list[str], Rows]:
    """A table of three numeric columns may come without a header, in the declared order."""
    if all(column.kind == "number" for column in table.columns):
        for rows in readings.values():
            if rows and all(len(cells) == 3 and all(map(is_number, cells)) for _, cells in rows):
                return table.names[:3], rows
    raise InputError(error("header_not_found", columns=table.names[:8]))


def _is_remark(cells: list[str]) -> bool:
    return cells[0].startswith("#") and not any(cells[1:])


def _numbers(
    cells: list[str],
    lines: list[int],
    column: Column,
    unit: str | None,
    decimal: str | None,
    declared: bool,
    findings: list[Finding],
) -> object:
    values, bad, doubtful = parse_numbers(cells, decimal, declared)
    for code, marked in (("not_a_number", bad), ("number_ambiguous", doubtful)):
        for row in np.flatnonzero(marked)[:_MOST_FAULTS]:
            findings.append(error(code, line=lines[row], column=column.name, value=cells[row][:40]))
    try:
        return convert(values, unit, column.unit) if unit else values
    except InputError as fault:
        findings.append(error("column_unit", column=column.name, reason=fault.findings[0].text))
        return values * np.nan
