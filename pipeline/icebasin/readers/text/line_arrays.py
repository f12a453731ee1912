"""Work on all the lines of a block at once, as an array of bytes."""

import numpy as np
from numpy.typing import NDArray

from icebasin.stats.blocks import Indices

_SPACE, _TAB, _FEED, _RETURN = b" \t\n\r"
_COMMENT_MARKS = list(b"#%/*")


class Block:
    """Whole lines, each with its line break. They count from 0."""

    def __init__(self, text: bytes) -> None:
        self.text = text
        self._codes = np.frombuffer(text, np.uint8)
        self._ends = _line_ends(self._codes, has_returns=b"\r" in text)
        self._starts = np.append(0, self._ends[:-1])

    def __len__(self) -> int:
        return len(self._ends)

    def lines(self, indices: Indices) -> list[bytes]:
        """Without their line breaks."""
        bounds = zip(self._starts[indices].tolist(), self._ends[indices].tolist(), strict=True)
        return [self.text[start:end].rstrip(b"\r\n") for start, end in bounds]

    def without(self, indices: Indices) -> bytes:
        starts = [0, *self._ends[indices].tolist()]
        ends = [*self._starts[indices].tolist(), len(self.text)]
        view = memoryview(self.text)
        return b"".join([view[start:end] for start, end in zip(starts, ends, strict=True)])

    def are_comments(self) -> NDArray[np.bool_]:
        return np.isin(self._codes[self._starts], _COMMENT_MARKS)

    def have_other_width(self, delimiter: str, width: int) -> NDArray[np.bool_]:
        """A delimiter between quotes is counted too, so in quoted text only a line that is too narrow is known."""
        is_delimiter = self._codes == ord(delimiter)
        widths = np.add.reduceat(is_delimiter, self._starts, dtype=np.uint16) + 1
        if b'"' in self.text:
            return widths < width
        return widths != width


def _line_ends(codes: NDArray[np.uint8], has_returns: bool) -> Indices:
    is_end = codes == _FEED
    ends = np.flatnonzero(is_end)
    if has_returns:
        is_return = codes == _RETURN
        # Counting them is quicker than a search, and nearly always shows that each return has its feed.
        if np.count_nonzero(is_return) != np.count_nonzero(is_return[ends[ends > 0] - 1]):
            is_return[:-1] &= ~is_end[1:]
            ends = np.flatnonzero(is_end | is_return)
    return ends + 1


def single_spaced(text: bytes) -> bytes:
    """One space between cells, and none at the ends of a line."""
    codes = np.frombuffer(text.replace(b"\t", b" "), np.uint8)
    return _with_single_gaps(codes, _SPACE)


def wide_gaps_as_tabs(text: bytes) -> bytes:
    """One tab for two spaces or more between cells. A single space stays."""
    codes = np.frombuffer(text, np.uint8)
    is_space = codes == _SPACE
    in_gap = np.zeros_like(is_space)
    in_gap[1:] = is_space[1:] & is_space[:-1]
    in_gap[:-1] |= in_gap[1:]
    return _with_single_gaps(codes - in_gap * np.uint8(_SPACE - _TAB), _TAB)


def _with_single_gaps(codes: NDArray[np.uint8], gap: int) -> bytes:
    kept = codes != gap
    kept[1:] |= codes[:-1] > _SPACE
    single = np.compress(kept, codes)
    trailing = np.flatnonzero((single[1:] < _SPACE) & (single[:-1] == gap))
    if len(trailing):
        single = np.delete(single, trailing)
    return single.tobytes()
