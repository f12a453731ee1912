"""A small table under its declared names, in SI."""

import math
import re
from collections import Counter
from itertools import pairwise
from pathlib import Path

import numpy as np
import pandas as pd

from icebasin.findings import Finding, InputError, error, warning
from icebasin.readers import names, source
from icebasin.readers.cells import (
    BLANKS,
    DASHES,
    Faults,
    Notation,
    Unreadable,
    cell_fault,
    find_notations,
    is_number,
    printable,
)
from icebasin.readers.frames import FileOrFrame, frame_grid
from icebasin.readers.log import Samples
from icebasin.readers.options import ReadOptions
from icebasin.readers.tables.columns import Named, assign, count_names, near_misses, recognise
from icebasin.readers.tables.grid import Grid, Rows
from icebasin.readers.tables.rows import find_grid
from icebasin.readers.text.ending import judge_ending
from icebasin.units import convert, measures
from icebasin_schemas import Table

_WITH_UNIT = re.compile(r"(.{0,30}?\d)\s*([^\W\d].{0,15}|°)")
_SUMMARIES = ("total", "mean", "average", "итого", "всего", "среднее")


def read_table(content: FileOrFrame, table: Table, options: ReadOptions) -> tuple[pd.DataFrame, list[Finding]]:
    """The declared columns in SI and the others as text, indexed by line. A faulty cell is a finding and NaN."""
    if isinstance(content, Path):
        with source.library_faults():
            grid = find_grid(content, table, options)
    else:
        grid = frame_grid(content)
    faults = Faults()
    for finding in grid.findings:
        faults.add(finding)
    units = _take_units_row(grid, table)
    _drop_other_lines(grid, units, table, faults)
    _check_lengths(grid, faults)
    lines = list(grid.rows)
    cells = [[row[i] if i < len(row) else "" for row in grid.rows.values()] for i in range(len(grid.header))]
    declared, findings = assign(grid.header, [i for i, column in enumerate(cells) if any(column)], table)
    numeric = [i for i, named in declared.items() if named.column.kind != "text"]
    notations = dict(zip(numeric, find_notations([cells[i] for i in numeric], options), strict=True))
    frame: dict[str, object] = {}
    for i, heading in enumerate(grid.header):
        if i in notations:
            unit = names.one_unit(declared[i].unit, names.bare_unit(units[i]) if i < len(units) else None)
            named = declared[i]._replace(unit=unit)
            frame[named.column.name] = _numbers(cells[i], lines, named, notations[i], faults)
        elif i in declared:
            frame[declared[i].column.name] = _words(cells[i], lines, declared[i], faults)
        elif any(cells[i]):
            name = heading if heading and heading not in (*frame, *table.names) else f"{heading or 'column'} {i + 1}"
            frame[name] = pd.Series([str(cell) or None for cell in cells[i]], lines, object)
    absent = [column for column in table.columns if column.name not in frame]
    findings += near_misses([name for name in frame if name not in table.names], absent)
    return pd.DataFrame(frame, index=pd.Index(lines, dtype=int)), findings + faults.listed()


def _take_units_row(grid: Grid, table: Table) -> list[str]:
    """The row under the header, if it holds units; a cell merged down from the header is none."""
    line, row = next(iter(grid.rows.items()), (0, []))
    cells = ["" if cell == heading else cell for cell, heading in zip(row, grid.header, strict=False)]
    named = [
        (found.column, cell) for h, cell in zip(grid.header, cells, strict=False) if (found := recognise(h, table))
    ]
    if any(names.choice(cell, column.choices) in column.choices for column, cell in named if cell):
        return []
    under_numbers = [cell for column, cell in named if column.kind != "text"]
    under_text = [cell for column, cell in named if column.kind == "text" and names.bare_unit(cell)]
    if not (
        names.unit_share(under_numbers) or (names.unit_share(cells) and not under_text) or (row and not any(cells))
    ):
        return []
    del grid.rows[line]
    return cells


def _drop_other_lines(grid: Grid, units: list[str], table: Table, faults: Faults) -> None:
    """Leave out repeated headers, remarks, rules, and the row that numbers the columns."""
    repeats = [names.trimmed(cells) for cells in (grid.header, units, *grid.above)]
    rows: Rows = {}
    for line, cells in grid.rows.items():
        row, filled = names.trimmed(cells), [cell for cell in cells if cell]
        numbering = not rows and len(filled) > 3 and filled == [str(n) for n in range(1, len(filled) + 1)]
        remark = filled[0].startswith("# ") or (filled[0].startswith("#") and len(filled) == 1)
        lone = len(filled) == 1 and len(grid.header) > 2
        if row in repeats or numbering or remark or set("".join(filled)) <= set("-–—=_:+`"):
            continue
        if not any(map(is_number, filled)) and 2 * count_names(cells, table) > count_names(grid.header, table) > 1:
            if names.trimmed(names.join_units(cells, len(grid.header))) != repeats[0]:
                raise InputError(error("header_changes", line=line))
        elif names.key(filled[0]) in _SUMMARIES or (lone and " " in filled[0] and not is_number(filled[0])):
            faults.add(warning("line_skipped", line=line, value=printable(filled[0])))
        else:
            rows[line] = cells
    grid.rows = rows


def _check_lengths(grid: Grid, faults: Faults) -> None:
    width, lengths = len(grid.header), Counter(map(len, grid.rows.values()))
    named = len(names.trimmed(grid.header))
    for line, cells in grid.rows.items():
        # An unquoted decimal comma splits a number in two, and moves the cells after it to the right.
        split = grid.delimiter == "," and any(a.lstrip("-").isdigit() and b.isdigit() for a, b in pairwise(cells))
        moved = len(cells) > max(width, min(lengths)) or any(map(is_number, cells[named:]))
        if any(cells[width:]) or (split and moved):
            faults.add(error("row_too_long", line=line, count=len(cells), expected=named))
            grid.rows[line] = ["" if is_number(cell) and i else cell for i, cell in enumerate(cells)]
    if grid.open_line in grid.rows:
        *before, last = grid.rows.values()
        finding = judge_ending(before, last, grid.open_line)
        if len(last) < min(map(len, before), default=0):
            lost = any(any(cells[len(last) :]) for cells in before[-1:])
            finding = (
                error("cut_off", line=grid.open_line)
                if lost
                else warning("ending_doubtful", line=grid.open_line, value=last[-1])
            )
        elif finding and finding.severity == "error" and (not last[-1] or is_number(last[-1])):
            # A person may leave a cell blank, or type fewer decimals; a logger would not.
            finding = warning("ending_doubtful", line=grid.open_line, value=last[-1])
        if finding:
            faults.add(finding)


def _numbers(cells: list[str], lines: list[int], named: Named, notation: Notation, faults: Faults) -> Samples:
    values, name = np.full(len(cells), math.nan), named.column.name
    units = np.full(len(cells), named.unit or "", object)
    for i, cell in enumerate(cells):
        typed = _WITH_UNIT.fullmatch(cell)
        if typed and not is_number(cell) and measures(typed[2], named.column.unit):
            cell, units[i] = typed[1], typed[2]
        try:
            values[i] = math.nan if cell.lower() in BLANKS else notation.read(cell)
        except ValueError as fault:
            faults.add(cell_fault(cell, fault, lines[i], name), name)
    try:
        with np.errstate(over="ignore"):
            for unit in filter(None, dict.fromkeys([named.unit, *units])):
                values[units == unit] = convert(values[units == unit], unit, named.column.unit)
        return values
    except InputError as fault:
        faults.add(error("column_unit", column=name, reason=fault.findings[0].text), name)
        return values * math.nan


def _words(cells: list[str], lines: list[int], named: Named, faults: Faults) -> pd.Series:
    words: list[str | None] = []
    for cell, line in zip(cells, lines, strict=True):
        if isinstance(cell, Unreadable):
            faults.add(error("formula_no_value", line=line, column=named.column.name, value=cell[:40]))
        blank = cell in DASHES or isinstance(cell, Unreadable)
        words.append(None if blank else str(names.choice(cell, named.column.choices)))
    return pd.Series(words, lines, object)
