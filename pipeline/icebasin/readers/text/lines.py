"""From bytes to lines and cells."""

import codecs
import csv
import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import BinaryIO

from icebasin.findings import InputError, error
from icebasin.readers.options import ReadOptions

BLOCK_BYTES, LONGEST_LINE = 2**22, 2**20
_USUAL_LONGEST_LINE = 4096
_HEAD_BYTES = 2**20
LINE_BREAKS = (b"\n", b"\r")
WIDE = "  "
"""As a delimiter: two spaces or more, where a single one may stand within a cell."""

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
# The letters that stand alone in Russian, as a unit, a preposition or a label.
_LONE_CYRILLIC = "смтчгвкиоуАБВГДКМНСТ".encode("cp1251")
_QUOTED_LINE = re.compile(rb'^(?:\xef\xbb\xbf)?"((?:[^"\r\n]|"")*)"[;,]*(?=\r?$)', re.MULTILINE)
# A date and its time, or a name and its quotes, are one cell even between spaces.
TOKEN = re.compile(r'"(?:[^"]|"")*"|(?:\d{1,4}[-./]\d\d?[-./]\d{1,4} +)?\d\d?:\d\d[^ \t]*(?: [AP]M)?|[^ \t]+')


def find_encoding(head: bytes, options: ReadOptions) -> str:
    marked = next((name for mark, name in _BYTE_ORDER_MARKS.items() if head.startswith(mark)), None)
    if not marked and options.encoding in ("utf-16", "utf-32"):
        return options.encoding + ("-be" if head.startswith(b"\0") else "-le")
    if known := marked or options.encoding:
        return known
    start = head[:2000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    wide = max(even, odd) > 0.15 * len(start) and min(even, odd) < 0.02 * len(start)
    encoding = ("utf-16-be" if even > odd else "utf-16-le") if wide else "latin-1"
    if len(re.findall(r"[\x00-\x08\x0e-\x19]", start.decode(encoding, "replace").rstrip("\0"))) > 0.02 * len(start) + 2:
        raise InputError(error("binary_unknown"))
    if wide:
        return encoding
    decoded = codecs.getincrementaldecoder("utf-8")("replace").decode(head)
    faults = decoded.count("\ufffd")
    if not faults or len(re.findall("[^\0-\x7f\ufffd]", decoded)) > 3 * faults:
        return "utf-8"
    return _code_page(head)


def _code_page(head: bytes) -> str:
    """Cyrillic letters make whole words, while Western accents stand among plain letters."""
    letters = {"cp1251": 0, "cp1252": 0, "cp866": 0}
    for word in set(re.findall(rb"[A-Za-z\x80-\x9f\xa1-\xaf\xc0-\xff]+", head)):
        high = sum(byte >= 0x80 for byte in word)
        if high == len(word) and max(word) < 0xF2 and 2 * sum(byte < 0xB0 for byte in word) >= high > 2:
            letters["cp866"] += high
        elif len(word) == 1:
            letters["cp1251" if word in _LONE_CYRILLIC else "cp1252"] += high
        elif min(word) >= 0xC0 or re.search(rb"[\xc0-\xff]{3}", word):
            letters["cp1251"] += high
        else:
            letters["cp1252"] += high
    if any(letters.values()):
        return max(letters, key=lambda page: letters[page])
    return "cp1251" if b"\xb9" in head else "cp1252"  # № is commoner than ¹


def _is_wrapped(head: bytes) -> bool:
    """Whether each line is one quoted cell, as when a spreadsheet opened a file by the wrong delimiter and saved it."""
    lines = [line for line in head[:20000].splitlines()[:-1] if line.strip()] or head.splitlines()[:1]
    cells = [found[1] for line in lines if (found := _QUOTED_LINE.match(line))]
    return sum(max(cell.count(b","), cell.count(b";")) > 1 for cell in cells) > 0.8 * len(lines)


def _read_to_a_break(stream: BinaryIO, size: int) -> bytes:
    """About `size` bytes. Ending them with a line, where one ends near, saves copying the block to join its parts."""
    start = stream.tell()
    stream.seek(start + size)
    more = stream.read(_USUAL_LONGEST_LINE).find(b"\n") + 1
    stream.seek(start)
    return stream.read(size + more)


class TextFile:
    """A file as blocks of whole lines, in an encoding in which digits and delimiters are ASCII."""

    def __init__(self, path: Path, options: ReadOptions, sniffed: int = 2**18) -> None:
        self.path = path
        with path.open("rb") as stream:
            head = stream.read(sniffed)
        self.encoding, self._wrapped = find_encoding(head, options), _is_wrapped(head)
        self._recoded = not self.encoding.startswith(("utf-8", "cp12", "cp8", "iso8859", "koi8"))

    def blocks(self, size: int | None = None) -> Iterator[bytes]:
        """If the file has no final line break, what follows the last one is a block of its own."""
        decoder, rest = codecs.getincrementaldecoder(self.encoding)("replace"), b""
        with self.path.open("rb") as stream:
            while chunk := _read_to_a_break(stream, size or BLOCK_BYTES):
                chunk = decoder.decode(chunk).encode() if self._recoded else chunk
                # A return at the very end may be half of a line break.
                if end := chunk.rfind(b"\n") + 1 or chunk.rfind(b"\r", 0, -1) + 1:
                    yield self._unwrapped(rest + chunk[:end])
                    rest = b""
                rest += chunk[end:]
                if len(rest) > LONGEST_LINE:
                    raise InputError(error("line_too_long", limit=LONGEST_LINE // 2**20))
        yield from self._unwrapped(rest.rstrip(b"\x1a")).splitlines(keepends=True)

    def _unwrapped(self, block: bytes) -> bytes:
        return _QUOTED_LINE.sub(lambda line: line[1].replace(b'""', b'"'), block) if self._wrapped else block

    def head(self) -> list[bytes]:
        """Enough of the first lines to find the table in, however wide it is."""
        lines: list[bytes] = []
        for block in islice(self.blocks(_HEAD_BYTES), 16):
            lines += block.splitlines()
            if len(lines) > 500:
                break
        return lines

    def decode(self, line: bytes) -> str:
        return line.decode("utf-8" if self._recoded else self.encoding, "replace").replace("\ufeff", "")


def split_line(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        return [unquote(token) for token in TOKEN.findall(line)]
    if delimiter == WIDE:
        return [unquote(cell) for cell in re.split(r" {2,}|\s*\t\s*", line.strip())]
    if '"' in line and len(line) < csv.field_size_limit():
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        # ="007" is how a program keeps a spreadsheet from taking text for a number.
        return [unquote(cell[1:]) if re.fullmatch('="[^"]*"', cell) else cell.strip() for cell in cells]
    return [cell.strip() for cell in line.split(delimiter)]


def unquote(token: str) -> str:
    quoted = len(token) > 1 and token[0] == token[-1] == '"'
    return (token[1:-1].replace('""', '"') if quoted else token).strip()
