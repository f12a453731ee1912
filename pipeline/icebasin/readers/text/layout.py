"""Finding the block of numbers among a log's titles and preambles."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from itertools import filterfalse, islice

from icebasin.findings import InputError, error
from icebasin.readers import source
from icebasin.readers.cells import BLANKS, column_cells, is_number
from icebasin.readers.names import trimmed
from icebasin.readers.options import ReadOptions
from icebasin.readers.stamps import is_stamp
from icebasin.readers.text import gauge

RowAt = Callable[[int], list[str]]
# What acquisition programs write for a sample that they do not have.
_MISSING = re.compile(r"[-+]?(?:nan(?:\(\w*\))?|inf(?:inity)?|1[.,]#(?:inf|ind|qnan|snan)0*)|#n/a|#н/д", re.IGNORECASE)
# So many rows of numbers on end are the data, and no part of a preamble.
SURE_STRETCH = 20
_LONGEST_PREAMBLE = 20_000
_SAMPLED_ROWS = 100


@dataclass
class Layout:
    """Rows and columns count from 0. `labels` columns of text come before the first number of a row."""

    start: int
    width: int
    labels: int
    numeric: list[int]
    stamps: set[int]
    sample: list[list[str]]


def is_value(cell: str) -> bool:
    return is_number(cell) or is_stamp(cell)


@lru_cache(maxsize=4096)
def is_missing(cell: str) -> bool:
    if cell[-1:].isdigit() and "#" not in cell:  # nearly every cell, and the pattern is slow
        return False
    return cell.lower() in BLANKS or bool(_MISSING.fullmatch(cell))


def is_data(cells: list[str], labels: int = 0) -> bool:
    if len(cells) > labels + 1 and is_number(cells[labels]) and is_number(cells[labels + 1]):
        return True  # nearly every row, and the rest of the test is slow
    filled = list(islice(filterfalse(is_missing, cells[labels:]), 8))
    if not filled or not is_value(filled[0]):
        return False
    return len(filled) <= 2 or any(map(is_value, filled[1:]))


def shape(cells: list[str]) -> tuple[str, ...]:
    """A line less its numbers, by which a repeated header block is known again."""
    return tuple(re.sub(r"[-+]?[\d.,]*\d", "0", cell) for cell in trimmed(cells))


def scattered_rows(count: int) -> list[int]:
    """Some rows from all over a file, and its last: data outnumber the preamble in one or the other."""
    throughout = range(0, count, max(count // 20, 1))
    last = range(max(count - 20, 0), count)
    return sorted({*throughout, *last})


def find_layout(row_at: RowAt, count: int, options: ReadOptions, top: int = 0) -> Layout:
    """The rows before `top` are not searched for numbers."""
    top = max(top, options.header_row or 0)
    if options.data_row:
        top = options.data_row - 1
    scattered = [row_at(top + i) for i in scattered_rows(max(count - top, 0))]
    rows = [cells for cells in scattered if any(map(is_value, cells))]
    source.check_width(max((len(trimmed(cells)) for cells in rows), default=0))
    labels = count_labels(rows)
    lengths = [len(trimmed(cells)) for cells in rows if is_data(cells, labels)]
    if not lengths:
        raise InputError(error("no_numbers"))
    usual_length = _commonest(lengths)

    searched = range(top, min(count, top + _LONGEST_PREAMBLE))
    stretches = _stretches(row_at, searched, usual_length, labels)
    if not stretches:
        raise InputError(error("no_numbers"))
    longest = max(range(len(stretches)), key=lambda n: (len(stretches[n]), n))
    first = longest
    while first > 0 and _interrupted(row_at, stretches[first - 1], stretches[first][0], usual_length):
        first -= 1
    start = top
    if not options.data_row:
        start = _first_sample([index for stretch in stretches[first:] for index in stretch], row_at)

    width = _commonest([len(row_at(i)) for i in stretches[longest]])
    if start + 1 < count:
        opening = row_at(start)
        if len(opening) > width and len(opening) == len(row_at(start + 1)) and all(map(is_value, opening)):
            width = len(opening)  # the longest channels go on after the others have ended

    sample = _sample(row_at, start, count, labels, width)
    numeric, stamps = numeric_columns(sample, width)
    if not numeric:
        raise InputError(error("no_numbers"))
    return Layout(start, width, labels, numeric, stamps, sample)


def _first_sample(indices: list[int], row_at: RowAt) -> int:
    """The first of these rows of numbers that is no part of a gauge's preamble."""
    rows = [row_at(index) for index in indices]
    split = min(gauge.OPENING_ROWS, len(rows) // 2)
    return indices[gauge.count_preamble_rows(rows[:split], rows[split:])]


def _commonest(lengths: list[int]) -> int:
    """Of lengths that are equally common, the greatest."""
    counts = Counter(lengths)
    return max(counts, key=lambda length: (counts[length], length))


def _sample(row_at: RowAt, start: int, count: int, labels: int, width: int) -> list[list[str]]:
    """The first rows of data, and some from further on."""
    first = range(start, min(start + _SAMPLED_ROWS, count))
    later = [index for index in scattered_rows(count) if index > start]
    rows = map(row_at, sorted({*first, *later}))
    return [cells for cells in rows if is_data(cells, labels) and not any(cells[width:])]


def numeric_columns(sample: list[list[str]], width: int) -> tuple[list[int], set[int]]:
    """The columns that are mostly numbers or clock stamps, and those of them that are stamps."""
    numeric = []
    stamps = set()
    for column in range(width):
        cells = column_cells(sample, column)
        others = list(filterfalse(is_number, cells))
        half = (len(cells) - sum(map(is_missing, others))) / 2
        if len(cells) - len(others) > half:
            numeric.append(column)
        elif sum(map(is_stamp, others)) > half:
            numeric.append(column)
            stamps.add(column)
    return numeric, stamps


def count_labels(rows: list[list[str]]) -> int:
    """A preamble's `name; value` lines look like labelled rows, so rows that begin with a number count for more."""
    votes: Counter[int] = Counter()
    for cells in rows:
        first_value = next((i for i, cell in enumerate(cells) if is_value(cell)), None)
        if first_value is None:
            continue
        if all(map(is_missing, cells[:first_value])):
            votes[0] += 5
        else:
            votes[first_value] += 1
    return max(votes, key=lambda labels: votes[labels], default=0)


def _stretches(row_at: RowAt, indices: range, usual_length: int, labels: int) -> list[list[int]]:
    """The stretches of full data rows, as far as the first that is too long for a preamble."""
    stretches: list[list[int]] = [[]]
    for index in indices:
        cells = row_at(index)
        if len(cells) >= usual_length and is_data(cells, labels):
            stretches[-1].append(index)
            if len(stretches[-1]) >= SURE_STRETCH:
                break
        elif stretches[-1] and any(cells):
            stretches.append([])
    return [stretch for stretch in stretches if stretch]


def _interrupted(row_at: RowAt, earlier: list[int], resumed: int, usual_length: int) -> bool:
    """Whether the rows `earlier` are data too: what follows them is a remark or a repeat, and not a new header."""

    def could_be_header(cells: list[str]) -> bool:
        filled = [cell for cell in cells if cell]
        if len(set(filled)) < usual_length or any(map(is_value, filled)):
            return False
        return not filled[0].startswith("#")

    above = [row_at(i) for i in range(earlier[0])[-_LONGEST_PREAMBLE:] if any(row_at(i))]
    between = [row_at(i) for i in range(earlier[-1] + 1, resumed) if any(row_at(i))]
    if above and above[-1] in between and could_be_header(above[-1]):
        return True
    has_header = bool(above) and len(trimmed(above[-1])) >= usual_length
    if len(earlier) == 1 and not has_header:
        return False
    shapes_above = set(map(shape, above))
    new_lines = [cells for cells in between if shape(cells) not in shapes_above]
    if any(map(could_be_header, new_lines)):
        return False
    return len(new_lines) < 3 or len(earlier) > 2
