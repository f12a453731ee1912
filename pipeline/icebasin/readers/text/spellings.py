"""Reading a whole column of numbers that pyarrow does not take as they are written, such as `1 234,5` or `0.25 s`.

A long column holds only a few patterns, such as `1 111,1`. Each pattern is read once as any single cell is, and once
after some plain replacements. Where the two agree, the replacements serve for all the cells of that pattern.
"""

from enum import Enum
from functools import lru_cache
from itertools import compress
from typing import NamedTuple

import numpy as np
import pyarrow
from numpy.typing import NDArray
from pyarrow import compute

from icebasin.readers.cells import Notation
from icebasin.readers.log import Samples
from icebasin.readers.text.form import without_unit
from icebasin.readers.text.layout import is_missing
from icebasin.readers.text.lines import TextFile

Changes = list[tuple[bytes, bytes]]
"""What is replaced in a cell, and by what, in order."""
_SEPARATORS = "'’ \xa0\u2009\u202f"
_MOST_PATTERNS = 5000
_ZERO = np.uint8(ord("0"))


class _Kind(Enum):
    NUMBER = "number"
    MISSING = "missing"
    OTHER = "other"


class Converted(NamedTuple):
    """`values` is NaN where a cell is one of the `marks` of a missing sample, or is left `unread`.

    The column `is_plain` if it would have needed no more than those marks.
    """

    values: Samples
    unread: NDArray[np.bool_]
    marks: list[bytes]
    is_plain: bool


class ColumnReader:
    def __init__(self, file: TextFile, notation: Notation, unit: str | None) -> None:
        self._file = file
        self._notation = notation
        self._unit = unit
        self._kind_of = lru_cache(_MOST_PATTERNS)(self._kind)
        changes = {unit: ""} if unit else {}
        changes |= {mark: "" for mark in _SEPARATORS + ".," if mark not in notation.decimal}
        changes |= {"−": "-", "–": "-"}
        changes.setdefault(",", ".")
        self._changes = [(file.encode(old), new.encode()) for old, new in changes.items() if file.encode(old)]

    def read(self, cells: pyarrow.Array) -> Converted | None:
        """None if the cells, which are bytes, are too varied to be a column of numbers."""
        encoded = _patterns(cells).dictionary_encode()
        patterns = encoded.dictionary.to_pylist()
        if len(patterns) > _MOST_PATTERNS:
            return None
        kinds = np.array([self._kind_of(pattern) for pattern in patterns])
        pattern_of_cell = encoded.indices.to_numpy()
        is_number = (kinds == _Kind.NUMBER)[pattern_of_cell]
        unread = (kinds == _Kind.OTHER)[pattern_of_cell]

        numbers = b"\n".join(compress(patterns, kinds == _Kind.NUMBER))
        changes = [(old, new) for old, new in self._changes if old in numbers]
        plain_lengths = np.array([len(_replaced(pattern, changes)) for pattern in patterns], np.int32)
        values = np.full(len(cells), np.nan)
        values[is_number] = _as_floats(cells.filter(is_number), changes, plain_lengths[pattern_of_cell[is_number]])

        marks = list(compress(patterns, kinds == _Kind.MISSING))
        is_plain = not unread.any() and all(old.decode("latin-1") == self._notation.decimal[0] for old, _ in changes)
        return Converted(values, unread, marks, is_plain)

    def _kind(self, pattern: bytes) -> _Kind:
        cell = self._file.decode(pattern).strip()
        if is_missing(cell) and b"1" not in pattern:  # or else other digits may stand there
            return _Kind.MISSING
        plain = _replaced(pattern, self._changes)
        try:
            agree = float(plain) == self._notation.read(without_unit(cell, self._unit))
        except ValueError:
            return _Kind.OTHER
        # Python passes over a tab or an underscore, and pyarrow does not.
        if agree and not plain.translate(None, b"01+-.eE"):
            return _Kind.NUMBER
        return _Kind.OTHER


def _patterns(cells: pyarrow.Array) -> pyarrow.Array:
    """Each digit becomes 1, but a 0 that follows no digit stays: `0,125` is no thousands."""
    _, offset_bytes, text = cells.buffers()
    codes = np.frombuffer(text or b"", np.uint8)
    digits = codes - _ZERO
    is_digit = digits < 10
    patterns = codes - (digits - np.uint8(1)) * is_digit
    opens_number = codes == _ZERO
    opens_number[1:] &= ~is_digit[:-1] | _are_starts(_offsets(cells), len(codes))[1:]
    patterns -= opens_number
    buffers = [None, offset_bytes, pyarrow.py_buffer(patterns)]
    return pyarrow.Array.from_buffers(pyarrow.binary(), len(cells), buffers, offset=cells.offset)


def _offsets(cells: pyarrow.Array) -> NDArray[np.int32]:
    """Where each cell starts in the text of them all, and where the last ends."""
    return np.frombuffer(cells.buffers()[1], np.int32)[cells.offset : cells.offset + len(cells) + 1]


def _are_starts(offsets: NDArray[np.int32], size: int) -> NDArray[np.bool_]:
    starts = np.zeros(size + 1, bool)
    starts[offsets] = True
    return starts[:size]


def _replaced(text: bytes, changes: Changes) -> bytes:
    for old, new in changes:
        text = text.replace(old, new)
    return text


def _as_floats(cells: pyarrow.Array, changes: Changes, plain_lengths: NDArray[np.int32]) -> Samples:
    """The `changes` leave each cell with its one of `plain_lengths`."""
    if any(len(old) > 1 for old, _ in changes):
        for old, new in changes:
            cells = compute.replace_substring(cells, old, new)
    elif changes:
        # A single byte cannot lie across two cells, so all are changed as one text, which is several times quicker.
        offsets = _offsets(cells)
        text = _replaced(cells.buffers()[2][offsets[0] : offsets[-1]].to_pybytes(), changes)
        plain_offsets = np.append(0, np.cumsum(plain_lengths)).astype(np.int32)
        buffers = [None, pyarrow.py_buffer(plain_offsets), pyarrow.py_buffer(text)]
        cells = pyarrow.Array.from_buffers(pyarrow.binary(), len(cells), buffers)
    return np.asarray(cells.cast(pyarrow.float64()))
