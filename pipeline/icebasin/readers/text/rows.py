"""Gathering a log's samples, and naming what is wrong with the rows that are not plain data."""

import math
from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate
from typing import Any

import numpy as np
import pyarrow
from numpy.typing import NDArray

from icebasin.findings import Finding, InputError, error, info, warning
from icebasin.readers import names
from icebasin.readers.cells import Faults, Notation, Unreadable, cell_fault, find_notations, printable, proofs
from icebasin.readers.log import Samples
from icebasin.readers.options import ReadOptions
from icebasin.readers.stamps import is_stamp, parse_stamps
from icebasin.readers.text.header import Header
from icebasin.readers.text.layout import Layout, is_data, is_missing, is_value, shape
from icebasin.readers.text.preamble import SCALE_ROWS

Lines = range | NDArray[np.int_]
_MOST_BAD_ROWS = 10_000


@dataclass
class Form:
    """How the rows of one log are laid out. `above` holds the rows before the data, split as the data are."""

    layout: Layout
    header: Header
    above: dict[int, list[str]]
    notations: dict[int, Notation]
    notations_known: bool
    spaced: bool


class Gatherer:
    """Takes the rows of a log in order, parsed already or as cells, and keeps `columns`, which count from 0."""

    def __init__(self, form: Form, columns: list[int]) -> None:
        self.form, self.faults = form, Faults()
        self._parts: dict[int, list[Any]] = {column: [] for column in columns}
        self._lines: list[Lines] = []
        self._count = self._bad = 0
        self._short: list[tuple[int, int]] = []
        self._remarks: list[int] = []
        self._least = form.layout.numeric[-1] + 1
        self._headings = [names.trimmed(form.above[row]) for row in form.header.rows]
        self._repeats = {tuple(names.trimmed(cells)) for cells in form.above.values()}
        self._shapes = {
            shape(cells)
            for row, cells in form.above.items()
            if row not in form.header.rows and not is_data(cells) and cells[0] not in SCALE_ROWS
        }

    def add_parsed(self, lines: Lines, columns: dict[int, list[Any]]) -> None:
        """`columns` holds each one's pieces: arrays of numbers, or of text for stamps."""
        self._lines.append(lines)
        self._count += len(lines)
        for column, values in columns.items():
            self._parts[column] += values

    def add_cells(self, rows: Iterable[tuple[int, list[str]]]) -> None:
        lines: list[int] = []
        kept: dict[int, list[Any]] = {column: [] for column in self._parts}
        samples = [(line, cells) for line, cells in rows if any(cells) and self._is_sample(line, cells)]
        if not self.form.notations_known:
            self._learn_notations([cells for _, cells in samples])
        for line, cells in samples:
            if len(cells) < self._least:
                self._short.append((self._count + len(lines), len(cells)))
            elif is_value(next(filter(None, cells[self.form.layout.width :]), "")):
                self._fault(error("row_too_long", line=line, count=len(cells), expected=self.form.layout.width))
                cells = []
            lines.append(line)
            for column, values in kept.items():
                values.append(self._read(cells[column] if column < len(cells) else "", line, column))
        stamps = self.form.layout.stamps
        arrays = {c: pyarrow.array(v, pyarrow.string()) if c in stamps else np.array(v, float) for c, v in kept.items()}
        self.add_parsed(np.array(lines, int), {column: [array] for column, array in arrays.items()})

    def _learn_notations(self, rows: list[list[str]]) -> None:
        """For a log that begins with whole numbers only, which read the same in any notation."""
        columns = {c: [cells[c] for cells in rows if c < len(cells)] for c in self.form.notations}
        if proofs(cell for cells in columns.values() for cell in cells)[0]:
            self.form.notations = dict(zip(columns, find_notations(list(columns.values()), ReadOptions()), strict=True))
            self.form.notations_known = True

    def _is_sample(self, line: int, cells: list[str]) -> bool:
        layout, row = self.form.layout, names.trimmed(cells)
        if tuple(row) in self._repeats and not (len(cells) >= self._least and is_data(cells, layout.labels)):
            return False
        first = cells[layout.numeric[0]] if layout.numeric[0] < len(cells) else ""
        leads = is_value(first) and not any(cells[: layout.numeric[0]])
        if leads and (len(cells) >= self._least or not self.form.spaced):
            return True
        if shape(cells) in self._shapes and not (layout.labels and len(row) >= self._least):
            return False
        empty = len(cells) >= self._least and all(map(is_missing, cells[layout.labels :]))
        if is_data(cells, layout.labels) or empty or isinstance(first, Unreadable):
            return True
        if self._changes_header(row):
            raise InputError(error("header_changes", line=line))
        if row[0].startswith(("#", "%", "//", "***")) or set("".join(row)) <= set("-=_*`"):
            self._remarks.append(line)
        else:
            self._fault(warning("line_skipped", line=line, value=printable(" ".join(filter(None, row)))))
        return False

    def _changes_header(self, row: list[str]) -> bool:
        if row[0] in SCALE_ROWS or (len(row) > 1 and names.unit_share(row) > 0.5):
            return True
        known = {names.key(names.split_unit(cell)[0]) for heading in self._headings[:1] for cell in heading} - {""}
        return 2 * len(known & {names.key(names.split_unit(cell)[0]) for cell in row}) > len(known) > 0

    def _read(self, cell: str, line: int, column: int) -> float | str | None:
        stamp = column in self.form.layout.stamps
        try:
            if stamp and not is_stamp(cell):
                raise ValueError(cell)
            return cell if stamp else self.form.notations[column].read(cell)
        except ValueError as fault:
            if not is_missing(cell):
                name = self.form.header.names[column] or str(column + 1)
                self._fault(cell_fault(cell, fault, line, name), name)
            return None if stamp else math.nan

    def _fault(self, finding: Finding, column: str = "") -> None:
        self.faults.add(finding, column)
        self._bad += 1
        if self._bad > _MOST_BAD_ROWS:
            raise InputError(*self.faults.listed(), error("too_many_faults", count=_MOST_BAD_ROWS))

    def line(self, sample: int) -> int | None:
        ends = list(accumulate(map(len, self._lines)))
        part = bisect_right(ends, sample)
        return int(self._lines[part][sample - ends[part]]) if sample >= 0 and part < len(ends) else None

    def finish(self) -> dict[int, Samples]:
        self.add_cells([])  # so that there is a part to join, even with no rows
        values = {}
        while self._parts:  # a column at a time, so that only one is held twice
            column, parts = self._parts.popitem()
            values[column] = parse_stamps(parts) if column in self.form.layout.stamps else np.concatenate(parts)
        if self._remarks:
            self.faults.add(info("remarks_skipped", count=len(self._remarks), line=self._remarks[0]))
        return self._without_short_rows(values)

    def _without_short_rows(self, values: dict[int, Samples]) -> dict[int, Samples]:
        """Rows may narrow for good where the last channels end. Any other short row has lost cells."""
        short, end = self._short, self._count
        if short and short[-1][0] == end - 1 and (len(short) < 2 or short[-2] != (end - 2, short[-1][1])):
            end = short.pop()[0]
            self.faults.add(error("cut_off", line=self.line(end)))
        narrowed, width = end, 0
        while short and not self.form.spaced and short[-1][0] == narrowed - 1 and short[-1][1] >= width:
            narrowed, width = short.pop()
        for sample, count in short[:_MOST_BAD_ROWS]:
            self.faults.add(error("row_too_short", line=self.line(sample), count=count, expected=self._least))
        for samples in values.values():
            samples[[sample for sample, _ in short]] = np.nan
        return {column: samples[:end] for column, samples in values.items()}
