"""Gathering a log's samples, and naming what is wrong with the rows that are not plain data."""

import math
from bisect import bisect_right
from collections.abc import Iterable
from itertools import chain
from typing import NamedTuple, TypeAlias

import numpy as np
import pyarrow
from numpy.typing import NDArray

from icebasin.findings import Finding, InputError, error, info
from icebasin.readers.cells import (
    Faults,
    cell_fault,
    column_cells,
    find_notations,
    marks_shown,
)
from icebasin.readers.log import Samples
from icebasin.readers.options import ReadOptions
from icebasin.readers.stamps import first_moment, is_stamp, parse_stamps
from icebasin.readers.text.form import Form, without_unit
from icebasin.readers.text.layout import is_missing, is_value
from icebasin.readers.text.sorting import RowSorter

Lines = range | NDArray[np.int_]
Piece: TypeAlias = "Samples | pyarrow.Array"
"""A stretch of one column: numbers, or text for clock stamps."""
_MOST_BAD_ROWS = 10_000


class Parsed(NamedTuple):
    """Rows that are plain samples: their lines in the file, and the stretches of each column."""

    lines: Lines
    columns: dict[int, list[Piece]]


class _ShortRow(NamedTuple):
    sample: int
    width: int


class _BadRows:
    """Enters their findings in `faults`, and ends the reading once there are too many."""

    def __init__(self, faults: Faults) -> None:
        self._faults = faults
        self._count = 0

    def add(self, finding: Finding, column: str = "") -> None:
        self._faults.add(finding, column)
        self._count += 1
        if self._count > _MOST_BAD_ROWS:
            raise InputError(*self._faults.listed(), error("too_many_faults", count=_MOST_BAD_ROWS))


class Gatherer:
    """Takes the rows of a log in order, parsed already or as cells, and keeps `columns`, which count from 0."""

    def __init__(self, form: Form, columns: list[int]) -> None:
        self.form = form
        self.faults = Faults()
        self.began: dict[int, float] = {}
        self._bad_rows = _BadRows(self.faults)
        self._sorter = RowSorter(form, self._bad_rows.add)
        self._has_other_widths = False
        self._pieces: dict[int, list[Piece]] = {column: [] for column in columns}
        self._lines: list[Lines] = []
        self._line_ends: list[int] = []
        self._sample_count = 0
        self._short_rows: list[_ShortRow] = []

    def add_cells(self, rows: Iterable[tuple[int, list[str]]], among: Parsed | None = None) -> None:
        """Takes `rows` by their lines, and the parsed rows `among` which they stand."""
        layout = self.form.layout
        samples: Iterable[tuple[int, list[str]]]
        samples = ((line, cells) for line, cells in rows if any(cells) and self._sorter.is_sample(line, cells))
        if not self.form.notations_known:
            samples = list(samples)
            self._learn_notations([cells for _, cells in samples])

        lines: list[int] = []
        read: dict[int, list[float | str | None]] = {column: [] for column in self._pieces}
        for line, cells in samples:
            first_extra = next(filter(None, cells[layout.width :]), "")
            self._has_other_widths |= len(cells) != layout.width
            if len(cells) < self.form.least_width:
                parsed_before = bisect_right(among.lines, line) if among else 0
                self._short_rows.append(_ShortRow(self._sample_count + parsed_before + len(lines), len(cells)))
            elif is_value(first_extra):
                self._bad_rows.add(error("row_too_long", line=line, count=len(cells), expected=layout.width))
                cells = []
            lines.append(line)
            for column, values in read.items():
                cell = cells[column] if column < len(cells) else ""
                values.append(self._read(cell, line, column))

        pieces: dict[int, list[Piece]] = {}
        for column, values in read.items():
            if column in layout.stamps:
                pieces[column] = [pyarrow.array(values, pyarrow.string())]
            else:
                pieces[column] = [np.array(values, float)]
        self._keep(_merged(Parsed(np.array(lines, int), pieces), among))

    def _keep(self, rows: Parsed) -> None:
        self._lines.append(rows.lines)
        self._sample_count += len(rows.lines)
        self._line_ends.append(self._sample_count)
        for column, pieces in rows.columns.items():
            self._pieces[column] += pieces

    def may_hold_tables(self) -> bool:
        """Whether some text among the rows may be the header of another table."""
        remarks = self._sorter.remarks
        if remarks.may_be_header or (remarks.are_any and self._has_other_widths):
            return True
        return remarks.may_be_names and not self._first_column_runs_on()

    def _first_column_runs_on(self) -> bool:
        pieces = self._pieces.get(0)
        if not pieces:
            return False
        if 0 in self.form.layout.stamps:
            return not pyarrow.chunked_array(pieces).null_count
        values = np.concatenate(pieces)
        return bool((values[1:] >= values[:-1]).all())

    def _learn_notations(self, rows: list[list[str]]) -> None:
        """For a log that begins with whole numbers only, which read the same in any notation."""
        columns = [column_cells(rows, column) for column in self.form.notations]
        decimal_marks, _ = marks_shown(chain.from_iterable(columns))
        if decimal_marks:
            notations = find_notations(columns, ReadOptions())
            self.form.notations = dict(zip(self.form.notations, notations, strict=True))
            self.form.notations_known = True

    def _read(self, cell: str, line: int, column: int) -> float | str | None:
        is_stamps = column in self.form.layout.stamps
        try:
            if not is_stamps:
                unit = self.form.cell_units.get(column)
                return self.form.notations[column].read(without_unit(cell, unit))
            if not is_stamp(cell):
                raise ValueError(cell)
            return cell
        except ValueError as fault:
            if not is_missing(cell):
                name = self.form.header.names[column] or str(column + 1)
                self._bad_rows.add(cell_fault(cell, fault, line, name), name)
            return None if is_stamps else math.nan

    def line(self, sample: int) -> int | None:
        ends = self._line_ends
        piece = bisect_right(ends, sample)
        if sample < 0 or piece >= len(ends):
            return None
        lines = self._lines[piece]
        first_sample = ends[piece] - len(lines)
        return int(lines[sample - first_sample])

    def finish(self) -> dict[int, Samples]:
        self.add_cells([])  # so that there is a piece to join, even with no rows
        values = {}
        while self._pieces:  # a column at a time, so that only one is held twice
            column, pieces = self._pieces.popitem()
            if column in self.form.layout.stamps:
                values[column] = parse_stamps(pieces)
                self.began[column] = first_moment(pieces)
            else:
                values[column] = np.concatenate(pieces)
        comments = self._sorter.comment_lines
        if comments:
            self.faults.add(info("remarks_skipped", count=len(comments), line=comments[0]))
        return self._without_short_rows(values)

    def _without_short_rows(self, values: dict[int, Samples]) -> dict[int, Samples]:
        """Rows may narrow for good where the last channels end. Any other short row has lost cells."""
        short = self._short_rows
        end = self._sample_count
        if short and short[-1].sample == end - 1:
            like_the_row_before = len(short) > 1 and short[-2] == _ShortRow(end - 2, short[-1].width)
            if not like_the_row_before:
                end = short.pop().sample
                self.faults.add(error("cut_off", line=self.line(end)))
        if not self.form.spaced:
            later = _ShortRow(end, 0)
            while short and short[-1].sample == later.sample - 1 and short[-1].width >= later.width:
                later = short.pop()

        for row in short[:_MOST_BAD_ROWS]:
            line = self.line(row.sample)
            self.faults.add(error("row_too_short", line=line, count=row.width, expected=self.form.least_width))
        lost = [row.sample for row in short]
        for samples in values.values():
            samples[lost] = np.nan
        return {column: samples[:end] for column, samples in values.items()}


def _merged(rows: Parsed, among: Parsed | None) -> Parsed:
    """The rows of both, in the order of their lines."""
    if among is None:
        return rows
    if not len(rows.lines):
        return among
    lines = np.concatenate([among.lines, rows.lines])
    order = np.argsort(lines, kind="stable")
    columns: dict[int, list[Piece]] = {}
    for column, pieces in rows.columns.items():
        join = np.concatenate if isinstance(pieces[0], np.ndarray) else pyarrow.concat_arrays
        columns[column] = [join(among.columns[column] + pieces).take(order)]
    return Parsed(lines[order], columns)
