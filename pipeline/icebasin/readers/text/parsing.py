"""Parsing a block of a text log through pyarrow, less the few lines that have to be read one by one."""

from typing import NamedTuple

import numpy as np
import pyarrow
from numpy.typing import NDArray
from pyarrow import compute, csv

from icebasin.readers.cells import BLANKS, Notation
from icebasin.readers.stamps import which_are_stamps
from icebasin.readers.text.form import Form
from icebasin.readers.text.line_arrays import Block, single_spaced, wide_gaps_as_tabs
from icebasin.readers.text.lines import LONGEST_LINE, WIDE, TextFile
from icebasin.readers.text.rows import Parsed, Piece
from icebasin.readers.text.spellings import ColumnReader, Converted

_USUAL_MARKS = (*BLANKS, *map(str.upper, BLANKS), "#N/A", "#Н/Д", "inf", "-inf", "Inf", "-Inf", "1.#INF", "-1.#IND")
_MOST_MARKS = 100


class ParsedBlock(NamedTuple):
    """Lines count from the block's first, as 0. `left` holds the other lines that are not blank."""

    parsed: Parsed
    left: dict[int, bytes]
    line_count: int

    def starting_at(self, first_line: int) -> "ParsedBlock":
        """With the lines numbered as in the file."""
        lines = self.parsed.lines
        if isinstance(lines, range):
            lines = range(lines.start + first_line, lines.stop + first_line)
        else:
            lines = lines + first_line
        left = {first_line + number: line for number, line in self.left.items()}
        return ParsedBlock(Parsed(lines, self.parsed.columns), left, self.line_count)


class _Columns(NamedTuple):
    """A row is `doubtful` if it may be no sample, or has a cell that is still to be read."""

    pieces: dict[int, list[Piece]]
    doubtful: NDArray[np.bool_]


class BlockParser:
    """A log is untidy in the same way throughout, so what one block needed is tried first on the next.

    That changes only the time taken, so several threads may parse at once.
    """

    def __init__(self, file: TextFile, delimiter: str, form: Form, columns: list[int]) -> None:
        self._file = file
        self._form = form
        self._kept = columns
        # The first column of numbers tells a sample from a line of text, so it is parsed even if it is not kept.
        self._first = form.layout.numeric[0]
        self._columns = sorted({self._first, *columns})
        self._numeric = [column for column in self._columns if column not in form.layout.stamps]
        self._is_wide = delimiter == WIDE
        self._delimiter = "\t" if self._is_wide else delimiter
        self._marks = {file.encode(mark) for mark in _USUAL_MARKS}
        self._has_odd_lines = False
        self._spelled = set(form.cell_units)
        self._readers: dict[tuple[int, Notation], ColumnReader] = {}

    def parse(self, text: bytes) -> ParsedBlock | None:
        """None if the whole of `text` has to be read line by line."""
        if self._is_wide and b"\t" in text:
            return None
        even = self._evenly_delimited(text)
        columns = None
        if not self._has_odd_lines:
            columns = self._read(even, self._spelled)
        if columns is not None and not columns.doubtful.any() and b'"' not in text:
            count = len(columns.doubtful)
            kept = {column: columns.pieces[column] for column in self._kept}
            return ParsedBlock(Parsed(range(count), kept), {}, count)

        block = Block(even)
        is_odd = np.zeros(len(block), bool)
        if columns is None:
            columns, is_odd = self._read_untidy(block)
        original = block if even is text else Block(text)
        rows = np.flatnonzero(~is_odd)
        if columns is None or len(columns.doubtful) != len(rows) or len(original) != len(block):
            return None  # a stray quote may have swallowed lines

        is_odd[rows[columns.doubtful]] = True
        odd = np.flatnonzero(is_odd)
        lines = zip(odd.tolist(), original.lines(odd), strict=True)
        left = {number: line for number, line in lines if line}
        kept = {column: _without(columns.pieces[column], columns.doubtful) for column in self._kept}
        return ParsedBlock(Parsed(rows[~columns.doubtful], kept), left, len(block))

    def _evenly_delimited(self, text: bytes) -> bytes:
        if self._is_wide:
            return wide_gaps_as_tabs(text)
        if self._delimiter == " ":
            return single_spaced(text)
        return text

    def _read_untidy(self, block: Block) -> tuple[_Columns | None, NDArray[np.bool_]]:
        """The columns, and which lines are left out of them. Comments are quick to find, so they are tried first."""
        is_odd = block.are_comments()
        columns = None
        if self._has_odd_lines or is_odd.any():
            columns = self._read(block.without(np.flatnonzero(is_odd)), self._spelled)
        if columns is None:
            is_odd |= block.have_other_width(self._delimiter, self._form.layout.width)
            columns = self._read(block.without(np.flatnonzero(is_odd)), set(self._numeric))
        self._has_odd_lines = bool(is_odd.any())
        return columns, is_odd

    def _read(self, text: bytes, spelled: set[int]) -> _Columns | None:
        """The `spelled` columns are parsed as text, and turned into numbers afterwards."""
        table = self._table(text, spelled)
        if table is None:
            return None
        pieces: dict[int, list[Piece]] = {}
        doubtful = np.zeros(table.num_rows, bool)
        for column in self._columns:
            cells = table[str(column)]
            if column in self._form.layout.stamps:
                pieces[column] = cells.chunks
                doubtful |= self._are_no_stamps(cells, column)
                continue
            if cells.type == pyarrow.binary():
                converted = self._convert(cells, column)
                if converted is None:
                    return None
                pieces[column] = [converted.values]
                doubtful |= converted.unread
            else:
                pieces[column] = [chunk.to_numpy(zero_copy_only=False) for chunk in cells.chunks]
            if column == self._first:
                doubtful |= ~np.concatenate([np.isfinite(piece) for piece in pieces[column]])
            else:
                doubtful |= np.concatenate([np.isinf(piece) for piece in pieces[column]])
        return _Columns(pieces, doubtful)

    def _are_no_stamps(self, cells: pyarrow.ChunkedArray, column: int) -> NDArray[np.bool_]:
        are_stamps = compute.fill_null(which_are_stamps(cells), column != self._first)
        return ~np.asarray(are_stamps)

    def _convert(self, cells: pyarrow.ChunkedArray, column: int) -> Converted | None:
        joined = compute.fill_null(cells.combine_chunks(), b"")
        if not self._form.notations_known and compute.any(compute.match_substring_regex(joined, "[.,]")).as_py():
            return None  # the first decimal marks of a log are judged together, as its lines are read
        notation = self._form.notations[column]
        if (column, notation) not in self._readers:
            self._readers[column, notation] = ColumnReader(self._file, notation, self._form.cell_units.get(column))
        converted = self._readers[column, notation].read(joined)
        if converted is None:
            return None
        if len(self._marks) + len(converted.marks) <= _MOST_MARKS:
            self._marks.update(converted.marks)
        if not converted.is_plain:
            self._spelled.add(column)
        return converted

    def _table(self, text: bytes, spelled: set[int]) -> pyarrow.Table | None:
        decimal_marks = {column: self._form.notations[column].decimal[0] for column in self._numeric}
        decimal = min(decimal_marks.values(), default=".")
        types = {}
        for column in self._columns:
            if column in self._form.layout.stamps:
                types[str(column)] = pyarrow.string()
            elif column in spelled or decimal_marks[column] != decimal:
                types[str(column)] = pyarrow.binary()
            else:
                types[str(column)] = pyarrow.float64()
        try:
            return csv.read_csv(
                pyarrow.BufferReader(text),
                csv.ReadOptions(
                    column_names=[str(i) for i in range(self._form.layout.width)],
                    # Once the notations are known, whole blocks are parsed side by side, which is less work.
                    use_threads=len(text) > LONGEST_LINE and not self._form.notations_known,
                    block_size=LONGEST_LINE,
                ),
                csv.ParseOptions(
                    delimiter=self._delimiter, quote_char='"' if b'"' in text else False, ignore_empty_lines=False
                ),
                csv.ConvertOptions(
                    column_types=types,
                    include_columns=list(types),
                    decimal_point=decimal,
                    null_values=list(self._marks),
                    strings_can_be_null=True,
                ),
            )
        except pyarrow.ArrowException:
            return None


def _without(pieces: list[Piece], left_out: NDArray[np.bool_]) -> list[Piece]:
    if not left_out.any():
        return pieces
    if isinstance(pieces[0], np.ndarray):
        return [np.concatenate(pieces)[~left_out]]
    return [pyarrow.concat_arrays(pieces).filter(~left_out)]
