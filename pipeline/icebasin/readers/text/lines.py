"""From bytes to lines and cells."""

import codecs
import csv
import re
import sys
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import BinaryIO

from icebasin.findings import InputError, error
from icebasin.readers.options import ReadOptions
from icebasin.readers.text.encoding import find_encoding

BLOCK_BYTES = 2**22
LONGEST_LINE = 2**20
_USUAL_LONGEST_LINE = 4096
_HEAD_BYTES = 2**20
LINE_BREAKS = (b"\n", b"\r")
WIDE = "  "
"""As a delimiter: two spaces or more, where a single one may stand within a cell."""

WHOLE_FILE = [range(sys.maxsize)]
_START_SPECIAL = b"***Start_Special***"
_END_SPECIAL = b"***End_Special***"
_FULL_WIDTH = str.maketrans("０１２３４５６７８９．－＋", "0123456789.-+")

_QUOTED_LINE = re.compile(rb'^(?:\xef\xbb\xbf)?"((?:[^"\r\n]|"")*)"[;,]*(?=\r?$)', re.MULTILINE)
# A date and its time, or a name and its quotes, are one cell even between spaces.
TOKEN = re.compile(r'"(?:[^"]|"")*"|(?:\d{1,4}[-./]\d\d?[-./]\d{1,4} +)?\d\d?:\d\d[^ \t]*(?: [AP]M)?|[^ \t]+')


def _is_wrapped(head: bytes) -> bool:
    """Whether each line is one quoted cell, as when a spreadsheet opened a file by the wrong delimiter and saved it."""
    if b'"' not in head:
        return False
    whole_lines = head[:20000].splitlines()[:-1]
    lines = [line for line in whole_lines if line.strip()]
    if not lines:
        lines = head.splitlines()[:1]
    wrapped = 0
    for line in lines:
        quoted = _QUOTED_LINE.match(line)
        if quoted and (quoted[1].count(b",") > 1 or quoted[1].count(b";") > 1):
            wrapped += 1
    return wrapped > 0.8 * len(lines)


def _read_to_a_break(stream: BinaryIO, size: int) -> bytes:
    """About `size` bytes. Ending them with a line, where one ends near, saves copying the block to join its parts."""
    start = stream.tell()
    stream.seek(start + size)
    more = stream.read(_USUAL_LONGEST_LINE).find(b"\n") + 1
    stream.seek(start)
    return stream.read(size + more)


def _check_line_lengths(block: bytes) -> None:
    start = 0
    while len(block) - start > LONGEST_LINE:
        end = start + LONGEST_LINE + 1
        start = block.rfind(b"\n", start, end) + 1 or block.rfind(b"\r", start, end) + 1
        if not start:
            raise InputError(error("line_too_long", limit=LONGEST_LINE // 2**20))


def _without_special_blocks(blocks: Iterator[bytes]) -> Iterator[bytes]:
    """LabVIEW keeps notes and results in special blocks, which may hold rows of numbers. Their lines become blank."""
    is_inside = False
    for block in blocks:
        if not is_inside and (b"*" not in block or _START_SPECIAL not in block):
            yield block
            continue
        lines = block.splitlines(keepends=True)
        for index, line in enumerate(lines):
            if line.startswith(_START_SPECIAL):
                is_inside = True
            if is_inside:
                lines[index] = b"\r\n"
            if line.startswith(_END_SPECIAL):
                is_inside = False
        yield b"".join(lines)
    if is_inside:
        raise InputError(error("special_block_open"))


class TextFile:
    """A file as blocks of whole lines, in an encoding in which digits and delimiters are ASCII."""

    def __init__(self, path: Path, options: ReadOptions, sniffed: int = 2**18) -> None:
        self.path = path
        with path.open("rb") as stream:
            head = stream.read(sniffed)
        self.encoding = find_encoding(head, options)
        self._wrapped = _is_wrapped(head)
        self.is_labview = "LabVIEW Measurement" in head[:100].decode(self.encoding, "replace")
        self._recoded = not self.encoding.startswith(("utf-8", "cp12", "cp8", "iso8859", "koi8"))
        self._block_encoding = "utf-8" if self._recoded else self.encoding

    def blocks(self, size: int | None = None) -> Iterator[bytes]:
        """If the file has no final line break, what follows the last one is a block of its own."""
        blocks = self._whole_lines(size or BLOCK_BYTES)
        if self.is_labview:
            return _without_special_blocks(blocks)
        return blocks

    def pieces(self, wanted: list[range]) -> Iterator[tuple[int, bytes]]:
        """The `wanted` lines, which count from 0 and come in order, in pieces; and the first line of each."""
        spans = iter(wanted)
        span = next(spans, None)
        top = 0
        for block in self.blocks():
            lines = block.splitlines(keepends=True)
            end = top + len(lines)
            while span is not None and span.start < end:
                start = max(span.start, top)
                if span.stop > start:
                    yield start, b"".join(lines[start - top : span.stop - top])
                if span.stop > end:
                    break
                span = next(spans, None)
            if span is None:
                return
            top = end

    def _whole_lines(self, size: int) -> Iterator[bytes]:
        decoder = codecs.getincrementaldecoder(self.encoding)("replace")
        rest = b""
        with self.path.open("rb") as stream:
            while True:
                chunk = _read_to_a_break(stream, size)
                if not chunk:
                    break
                if self._recoded:
                    chunk = decoder.decode(chunk).encode()
                end = chunk.rfind(b"\n") + 1
                if not end:
                    end = chunk.rfind(b"\r", 0, -1) + 1  # a return at the very end may be half of a line break
                if end:
                    block = rest + chunk[:end]
                    _check_line_lengths(block)
                    yield self._unwrapped(block)
                    rest = b""
                rest += chunk[end:]
                _check_line_lengths(rest)
        yield from self._unwrapped(rest.rstrip(b"\x1a")).splitlines(keepends=True)

    def _unwrapped(self, block: bytes) -> bytes:
        if not self._wrapped:
            return block
        return _QUOTED_LINE.sub(lambda line: line[1].replace(b'""', b'"'), block)

    def head(self) -> list[bytes]:
        """Enough of the first lines to find the table in, however wide it is."""
        lines: list[bytes] = []
        for block in islice(self.blocks(_HEAD_BYTES), 16):
            lines += block.splitlines()
            if len(lines) > 500:
                break
        return lines

    def encode(self, text: str) -> bytes:
        """As `text` stands in a block; empty if the file's encoding cannot hold it."""
        try:
            return text.encode(self._block_encoding).removeprefix(codecs.BOM_UTF8)
        except UnicodeEncodeError:
            return b""

    def decode(self, line: bytes) -> str:
        text = line.decode(self._block_encoding, "replace")
        if text.isascii():
            return text
        return text.replace("\ufeff", "").translate(_FULL_WIDTH)


def split_line(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        return [unquote(token) for token in TOKEN.findall(line)]
    if delimiter == WIDE:
        return [unquote(cell) for cell in re.split(r" {2,}|\s*\t\s*", line.strip())]
    if '"' in line and len(line) < csv.field_size_limit():
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        # ="007" is how a program keeps a spreadsheet from taking text for a number.
        return [unquote(cell[1:]) if re.fullmatch('="[^"]*"', cell) else cell.strip() for cell in cells]
    return list(map(str.strip, line.split(delimiter)))


def unquote(token: str) -> str:
    if len(token) > 1 and token[0] == token[-1] == '"':
        token = token[1:-1].replace('""', '"')
    return token.strip()
