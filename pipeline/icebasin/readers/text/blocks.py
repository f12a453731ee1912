"""Reading the data of a text log block by block: through pyarrow where regular, and line by line where not."""

import re
from collections.abc import Iterator
from itertools import islice

import numpy as np
import pyarrow
from pyarrow import csv

from icebasin.findings import error
from icebasin.readers.stamps import are_stamps
from icebasin.readers.text.ending import judge_ending
from icebasin.readers.text.layout import is_data
from icebasin.readers.text.lines import LINE_BREAKS, LONGEST_LINE, WIDE, TextFile, split_line
from icebasin.readers.text.rows import Form, Gatherer, Lines

# An irregular block is tried again in ever smaller pieces, so that only the lines near its flaw are read one by one.
_PIECE_BYTES = (2**20, 2**15)
_ENDING_ROWS = 50


class BlockReader:
    def __init__(self, file: TextFile, delimiter: str, form: Form, columns: list[int]) -> None:
        self.file, self.delimiter, self.form, self.columns = file, delimiter, form, columns
        self.gatherer = Gatherer(form, columns)
        self._line = form.layout.start + 1

    def read(self) -> Gatherer:
        skip = self.form.layout.start
        recent: list[bytes] = []
        for block in self.file.blocks():
            if skip:
                ends = [found.end() for found in islice(re.finditer(rb"\r\n?|\n", block), skip)]
                skip -= len(ends)
                block = b"" if skip else block[ends[-1] :]
            if block.endswith(LINE_BREAKS):
                self._read_block(block)
                recent = [*recent[-1:], block]
            elif block:
                self._read_ending(b"".join(earlier[-LONGEST_LINE:] for earlier in recent), block)
        return self.gatherer

    def _read_block(self, block: bytes, sizes: tuple[int, ...] = _PIECE_BYTES) -> None:
        if self._read_regular(block):
            return
        if not sizes:
            self._read_lines(block)
            return
        for piece in _pieces(block, sizes[0]):
            self._read_block(piece, sizes[1:])

    def _split(self, line: bytes) -> list[str]:
        return split_line(self.file.decode(line), self.delimiter)

    def _read_lines(self, piece: bytes) -> None:
        lines = piece.splitlines()
        self.gatherer.add_cells(enumerate(map(self._split, lines), self._line))
        self._line += len(lines)

    def _read_ending(self, recent: bytes, last: bytes) -> None:
        layout, cells = self.form.layout, self._split(last)
        rows = [row for row in map(self._split, recent.splitlines()[-_ENDING_ROWS:]) if is_data(row, layout.labels)]
        begun = re.match(r"[-+.,]?(\d|$)", next(filter(None, cells[layout.labels :]), "none"))
        finding = judge_ending(rows, cells, self._line) if begun else None
        if last.endswith(b"\0") or (begun and last.count(b'"') % 2):  # a crash leaves zero bytes for the rest
            finding = error("cut_off", line=self._line)
        if finding:
            self.gatherer.faults.add(finding)
        if not finding or finding.severity != "error":
            self._read_lines(last)

    def _read_regular(self, block: bytes) -> bool:
        """False, with nothing read, unless every line is blank or has the table's width and plain numbers."""
        layout = self.form.layout
        marks = {self.form.notations[c].decimal[0] for c in self.columns if c not in layout.stamps}
        if len(marks) > 1 or self.delimiter == WIDE:
            return False
        types = {str(c): pyarrow.string() if c in layout.stamps else pyarrow.float64() for c in self.columns}
        quoted = b'"' in block
        try:
            table = csv.read_csv(
                pyarrow.BufferReader(_single_spaced(block) if self.delimiter == " " else block),
                csv.ReadOptions(
                    column_names=[str(i) for i in range(layout.width)],
                    use_threads=len(block) > LONGEST_LINE,
                    block_size=LONGEST_LINE,
                ),
                csv.ParseOptions(delimiter=self.delimiter, quote_char=quoted and '"', ignore_empty_lines=False),
                csv.ConvertOptions(
                    column_types=types,
                    include_columns=list(types),
                    decimal_point=min(marks, default="."),
                    null_values=[""],
                    strings_can_be_null=True,
                ),
            )
        except pyarrow.ArrowException:
            return False
        count = table.num_rows
        if quoted and count != len(block.splitlines()):  # a stray quote has swallowed lines
            return False
        if not all(are_stamps(table[str(c)]) for c in self.columns if c in layout.stamps):
            return False
        lines: Lines = range(self._line, self._line + count)
        if all(column.null_count for column in table.columns):
            kept = np.array([bool(line.strip(b' \t"' + self.delimiter.encode())) for line in block.splitlines()])
            table, lines = table.filter(kept), self._line + np.flatnonzero(kept)
        self.gatherer.add_parsed(lines, {c: table[str(c)].chunks for c in self.columns})
        self._line += count
        return True


def _pieces(block: bytes, size: int) -> Iterator[bytes]:
    start = 0
    while start < len(block):
        end = block.find(b"\n", start + size) + 1 or block.find(b"\r", start + size) + 1 or len(block)
        yield block[start:end]
        start = end


def _single_spaced(block: bytes) -> bytes:
    """One space between cells, and none at the ends of a line."""
    codes = np.frombuffer(block.replace(b"\t", b" "), np.uint8)
    kept = codes != 32
    kept[1:] |= codes[:-1] > 32
    single = np.compress(kept, codes)
    trailing = np.flatnonzero((single[1:] < 32) & (single[:-1] == 32))
    return (np.delete(single, trailing) if len(trailing) else single).tobytes()
