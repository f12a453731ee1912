"""Finding the delimiter of a log, and the block of numbers among its titles and preambles."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

from icebasin.findings import InputError, error
from icebasin.readers import source
from icebasin.readers.cells import BLANKS, is_number
from icebasin.readers.names import trimmed
from icebasin.readers.options import ReadOptions
from icebasin.readers.stamps import is_stamp
from icebasin.readers.text.lines import WIDE, split_line
from icebasin.units import is_unit

RowAt = Callable[[int], list[str]]
# What acquisition programs write for a sample that they do not have.
_MISSING = re.compile(r"[-+]?(?:nan(?:\(\w*\))?|inf(?:inity)?|1[.,]#(?:inf|ind|qnan|snan)0*)|#n/a|#н/д", re.IGNORECASE)
_SURE_RUN, _LONGEST_PREAMBLE, _SAMPLED = 20, 20_000, 100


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


def is_missing(cell: str) -> bool:
    if cell[-1:].isdigit() and "#" not in cell:  # nearly every cell, and the pattern is slow
        return False
    return cell.lower() in BLANKS or bool(_MISSING.fullmatch(cell))


def is_data(cells: list[str], labels: int = 0) -> bool:
    filled = [cell for cell in cells[labels:] if not is_missing(cell)]
    if not filled or not is_value(filled[0]):
        return False
    return len(filled) <= 2 or any(map(is_value, filled[1:8]))


def shape(cells: list[str]) -> tuple[str, ...]:
    """A line less its numbers, by which a repeated header block is known again."""
    return tuple(re.sub(r"[-+]?[\d.,]*\d", "0", cell) for cell in trimmed(cells))


def spread(count: int) -> list[int]:
    """Some rows from all over a file, and its last: data outnumber the preamble in one or the other."""
    return sorted({*range(0, count, max(count // 20, 1)), *range(max(count - 20, 0), count)})


def find_delimiter(line_at: Callable[[int], str], count: int, options: ReadOptions) -> str:
    lines = [line for i in spread(count) if re.search(r"\d", line := line_at(i))]
    fits = {delimiter: sum(_separates(delimiter, line) for line in lines) for delimiter in ";\t| ,"}
    best = max(fits.values())
    delimiter = next(d for d in fits if fits[d] > 0.5 * best) if best else " "
    if delimiter == " " and _has_spaced_thousands(lines, [line_at(i) for i in range(min(count, _SAMPLED))]):
        return WIDE
    whole = [line for line in lines if "," in line and is_value(line.strip())]
    if delimiter != "," or len(whole) < fits[","] or len(lines) > 2 * len(whole) + 20:
        return delimiter
    # `12,5` is one column or two; only a setting or a header can tell which.
    if options.decimal:
        return " " if options.decimal == "," else ","
    first = next(i for i in range(count) if is_value(line_at(i).strip()))
    header = next((split_line(line, ",") for i in reversed(range(first)) if (line := line_at(i).strip())), None)
    if header is None:
        raise InputError(error("delimiter_ambiguous", value=whole[0].strip()))
    return "," if len(header) > 1 and (is_unit(header[0]) or not is_unit(header[1])) else " "


def _has_spaced_thousands(lines: list[str], top: list[str]) -> bool:
    """`0.5   1 200.5` is two numbers, not three, under a header with two names."""
    rows = [cells for line in lines if is_data(cells := split_line(line, WIDE))]
    widths = {len(cells) for cells in rows}
    grouped = any(" " in cell and is_number(cell) for cells in rows for cell in cells)
    headings = (cells for line in top if not any(map(is_value, cells := split_line(line, WIDE))))
    return grouped and len(widths) == 1 and any({len(cells)} == widths for cells in headings)


def _separates(delimiter: str, line: str) -> bool:
    if delimiter not in line and not (delimiter == " " and "\t" in line):
        return False
    cells = split_line(line[:2000], delimiter)
    others = [cell for cell in cells if cell and not is_value(cell)]
    values = sum(map(bool, cells)) - len(others)
    if delimiter == " " and (len(others) > values or any(re.search("[,;|]", cell) for cell in others)):
        return False
    if delimiter == "\t" and any(all(map(is_value, cell.split())) or re.search(r"\d[,;]$", cell) for cell in others):
        return False
    return len(cells) > 1 and values > 0


def find_layout(row_at: RowAt, count: int, options: ReadOptions) -> Layout:
    top = options.data_row - 1 if options.data_row else options.header_row or 0
    rows = [cells for i in spread(max(count - top, 0)) if any(map(is_value, cells := row_at(top + i)))]
    source.check_width(max((len(trimmed(cells)) for cells in rows), default=0))
    labels = _count_labels(rows)
    lengths = Counter(len(trimmed(cells)) for cells in rows if is_data(cells, labels))
    if not lengths:
        raise InputError(error("no_numbers"))
    usual = max(lengths, key=lambda length: (lengths[length], length))

    def is_full(index: int) -> bool:
        return len(row_at(index)) >= usual and is_data(row_at(index), labels)

    runs = _runs(row_at, range(top, min(count, top + _LONGEST_PREAMBLE)), is_full)
    if not runs:
        raise InputError(error("no_numbers"))
    main = max(range(len(runs)), key=lambda n: (len(runs[n]), n))
    widths = Counter(len(row_at(i)) for i in runs[main])
    while main and _interrupted(row_at, runs[main - 1], runs[main][0], usual):
        main -= 1
    start = top if options.data_row else runs[main][0]
    width = max(widths, key=lambda length: (widths[length], length))
    if start + 1 < count and len(row_at(start)) == len(row_at(start + 1)) > width and all(map(is_value, row_at(start))):
        width = len(row_at(start))  # the longest channels go on after the others have ended
    picked = sorted({*range(start, min(start + _SAMPLED, count)), *(i for i in spread(count) if i > start)})
    sample = [row_at(i) for i in picked if is_data(row_at(i), labels) and len(trimmed(row_at(i))) <= width]
    numeric, stamps = [], set()
    for column in range(width):
        cells = [row[column] for row in sample if column < len(row) and not is_missing(row[column])]
        if 2 * sum(map(is_stamp, cells)) > len(cells):
            stamps.add(column)
        if column in stamps or 2 * sum(map(is_number, cells)) > len(cells):
            numeric.append(column)
    if not numeric:
        raise InputError(error("no_numbers"))
    return Layout(start, width, labels, numeric, stamps, sample)


def _count_labels(rows: list[list[str]]) -> int:
    """A preamble's `name; value` lines look like labelled rows, so rows that begin with a number count for more."""
    votes: Counter[int] = Counter()
    for cells in rows:
        first = next(i for i, cell in enumerate(cells) if is_value(cell))
        labels = 0 if all(map(is_missing, cells[:first])) else first
        votes[labels] += 1 if labels else 5
    return votes.most_common(1)[0][0] if votes else 0


def _runs(row_at: RowAt, indices: range, is_full: Callable[[int], bool]) -> list[list[int]]:
    """The stretches of data rows, as far as the first that is too long for a preamble."""
    runs: list[list[int]] = [[]]
    for index in indices:
        if is_full(index):
            runs[-1].append(index)
            if len(runs[-1]) >= _SURE_RUN:
                break
        elif runs[-1] and any(row_at(index)):
            runs.append([])
    return [run for run in runs if run]


def _interrupted(row_at: RowAt, earlier: list[int], resumed: int, usual: int) -> bool:
    """Whether the rows `earlier` are data too: what follows them is a remark or a repeat, and not a new header."""

    def could_name(cells: list[str]) -> bool:
        filled = [cell for cell in cells if cell]
        return len(set(filled)) >= usual and not any(map(is_value, filled)) and not filled[0].startswith("#")

    above = [row_at(i) for i in range(earlier[0]) if any(row_at(i))]
    gap = [row_at(i) for i in range(earlier[-1] + 1, resumed) if any(row_at(i))]
    if above and gap and could_name(above[-1]) and above[-1] in gap:
        return True
    shapes = set(map(shape, above))
    new = [cells for cells in gap if shape(cells) not in shapes]
    headed = len(earlier) > 1 or (bool(above) and len(trimmed(above[-1])) >= usual)
    return headed and not any(map(could_name, new)) and (len(new) < 3 or len(earlier) > 2)
