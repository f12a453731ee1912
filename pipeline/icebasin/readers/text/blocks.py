"""Reading the data of a text log block by block: through pyarrow where regular, and line by line where not."""

import os
import re
from collections import deque
from collections.abc import Generator, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing
from itertools import islice
from typing import NamedTuple

from icebasin.findings import error
from icebasin.readers.text.ending import judge_ending
from icebasin.readers.text.form import Form
from icebasin.readers.text.layout import is_data
from icebasin.readers.text.lines import LINE_BREAKS, LONGEST_LINE, WHOLE_FILE, TextFile, split_line
from icebasin.readers.text.parsing import BlockParser, ParsedBlock
from icebasin.readers.text.rows import Gatherer

# A block that cannot be parsed is tried in ever smaller pieces, so only the lines near its flaw are read one by one.
_PIECE_BYTES = (2**20, 2**15)
_ENDING_ROWS = 50
_THREADS = min(os.cpu_count() or 1, 4)
_WORTH_A_THREAD = 2**20  # bytes


class _Block(NamedTuple):
    """`first_line` counts from 1, and is None if the block follows the one before it."""

    first_line: int | None
    text: bytes


class BlockReader:
    def __init__(self, file: TextFile, delimiter: str, form: Form, columns: list[int]) -> None:
        self.file = file
        self.delimiter = delimiter
        self.form = form
        self._parser = BlockParser(file, delimiter, form, columns)
        self.gatherer = Gatherer(form, columns)
        self._line = form.layout.start + 1

    def read(self, lines: list[range]) -> Gatherer:
        """Reads the data among these `lines`, which count from 0."""
        recent: list[bytes] = []
        with closing(self._parsed(self._blocks(lines))) as parsed:
            for (first_line, block), found in parsed:
                self._line = first_line or self._line
                if block.endswith(LINE_BREAKS):
                    self._take(block, found)
                    recent = [*recent[-1:], block]
                elif block:
                    self._read_ending(b"".join(earlier[-LONGEST_LINE:] for earlier in recent), block)
        return self.gatherer

    def _blocks(self, lines: list[range]) -> Iterator[_Block]:
        skip = self.form.layout.start
        if lines != WHOLE_FILE:
            for index, piece in self.file.pieces([range(max(span.start, skip), span.stop) for span in lines]):
                yield _Block(index + 1, piece)
            return
        for block in self.file.blocks():
            if skip:
                ends = [found.end() for found in islice(re.finditer(rb"\r\n?|\n", block), skip)]
                skip -= len(ends)
                if skip:
                    continue
                block = block[ends[-1] :]
            yield _Block(None, block)

    def _parsed(self, blocks: Iterator[_Block]) -> Generator[tuple[_Block, ParsedBlock | None], None, None]:
        """In order. Large blocks are parsed a few ahead in threads, once no line can change how numbers are read."""
        ahead: deque[tuple[_Block, Future[ParsedBlock | None]]] = deque()
        with ThreadPoolExecutor(_THREADS) as pool:
            for block in blocks:
                is_worth_a_thread = bool(ahead) or len(block.text) > _WORTH_A_THREAD
                if not (is_worth_a_thread and self.form.notations_known):
                    yield block, self._parse(block.text)
                    continue
                ahead.append((block, pool.submit(self._parse, block.text)))
                if len(ahead) > _THREADS:
                    oldest, parsing = ahead.popleft()
                    yield oldest, parsing.result()
            for block, parsing in ahead:
                yield block, parsing.result()

    def _parse(self, block: bytes) -> ParsedBlock | None:
        if not block.endswith(LINE_BREAKS):
            return None
        return self._parser.parse(block)

    def _take(self, block: bytes, found: ParsedBlock | None, sizes: tuple[int, ...] = _PIECE_BYTES) -> None:
        if found is not None:
            found = found.starting_at(self._line)
            self.gatherer.add_cells(((line, self._split(text)) for line, text in found.left.items()), found.parsed)
            self._line += found.line_count
            return
        if not sizes:
            self._read_lines(block)
            return
        for piece in _pieces(block, sizes[0]):
            self._take(piece, self._parse(piece), sizes[1:])

    def _split(self, line: bytes) -> list[str]:
        return split_line(self.file.decode(line), self.delimiter)

    def _read_lines(self, piece: bytes) -> None:
        lines = piece.splitlines()
        self.gatherer.add_cells(enumerate(map(self._split, lines), self._line))
        self._line += len(lines)

    def _read_ending(self, recent: bytes, last: bytes) -> None:
        """Reads a last line that has no line break, unless it is surely cut."""
        labels = self.form.layout.labels
        cells = self._split(last)
        filled = [cell for cell in cells[labels:] if cell]
        begins_as_number = bool(filled and re.match(r"[-+.,]?(\d|$)", filled[0]))
        zero_filled = last.endswith(b"\0")  # a crash leaves zero bytes for the rest
        quote_open = last.count(b'"') % 2 == 1

        finding = None
        if zero_filled or (begins_as_number and quote_open):
            finding = error("cut_off", line=self._line)
        elif begins_as_number:
            rows = map(self._split, recent.splitlines()[-_ENDING_ROWS:])
            data_rows = [row for row in rows if is_data(row, labels)]
            finding = judge_ending(data_rows, cells, self._line)
        if finding:
            self.gatherer.faults.add(finding)
        if not finding or finding.severity != "error":
            self._read_lines(last)


def _pieces(block: bytes, size: int) -> Iterator[bytes]:
    start = 0
    while start < len(block):
        end = block.find(b"\n", start + size) + 1 or block.find(b"\r", start + size) + 1 or len(block)
        yield block[start:end]
        start = end
