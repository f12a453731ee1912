"""Telling apart the records that are stacked in one sheet, or stand side by side."""

from itertools import pairwise
from typing import NamedTuple

from icebasin.readers import names
from icebasin.readers.cells import Stored, Unreadable
from icebasin.readers.tables.grid import Rows
from icebasin.readers.tables.parts import Part, cut_at, filled, is_title, split_both_ways
from icebasin.readers.text.layout import is_missing, is_value

# With no header, fewer rows of numbers than this above a header are a preamble.
_LONGEST_PREAMBLE = 20


class _Break(NamedTuple):
    """The `lines` that are not blank between the rows of data `before` and `after`, with a heading among them."""

    before: int
    after: int
    lines: list[int]
    heading: int
    titles: list[int]


def find_parts(rows: Rows, sheet: str) -> list[Part]:
    pieces = split_both_ways(rows, _stacked, _stand_apart)
    return [Part(piece, _header_line(piece), sheet, number) for number, piece in enumerate(pieces, 1)]


def data_lines(rows: Rows) -> list[int]:
    """Rows that begin with a label count only where they are the most; else they are a preamble's or a summary's."""
    plain = []
    labelled = []
    for line, cells in rows.items():
        first = next(filter(None, cells))
        if isinstance(first, Stored | Unreadable) or is_value(first):
            plain.append(line)
        elif sum(map(is_value, cells)) > 1:
            labelled.append(line)
    if len(labelled) > max(len(plain), 2) and not (plain and labelled[-1] < plain[0]):
        return sorted(plain + labelled)
    return plain


def has_time(part: Part) -> bool:
    return any(names.is_time(names.split_unit(cell)[0]) for cell in part.header)


def _heading_among(lines: list[int], rows: Rows, data: list[str]) -> int:
    """Of `lines`, the last with a name over most numbers of the row `data`, or else with units; 0 if none has."""
    numeric = [column for column, cell in enumerate(data) if is_value(cell) or isinstance(cell, Unreadable)]
    headings = []
    for line in lines:
        cells = rows[line]
        words = [cells[column] for column in numeric if column < len(cells) and not is_missing(cells[column])]
        # One cell is a title, unless it gives the unit of a lone column.
        is_lone_name = len(filled(data)) == 1 and any(names.split_unit(word)[1] for word in words)
        covers = (len(filled(cells)) > 1 or is_lone_name) and len(words) > len(numeric) / 2
        if covers and not any(map(is_value, words)) and not filled(cells)[0].startswith("# "):
            headings.append(line)
    named = [line for line in headings if names.unit_share(rows[line]) <= 0.5]
    return max(named or headings, default=0)


def _header_line(rows: Rows) -> int:
    data = data_lines(rows)
    for before, line in pairwise([0, *data]):
        heading = _heading_among(_between(rows, before, line), rows, rows[line])
        if heading:
            return heading
    return 0


def _between(rows: Rows, first: int, last: int) -> list[int]:
    return [line for line in range(first + 1, last) if line in rows]


def _stacked(rows: Rows) -> list[Rows]:
    starts = []
    last: _Break | None = None
    for count, (before, after) in enumerate(pairwise([0, *data_lines(rows)])):
        if after == before + 1:
            continue
        lines = _between(rows, before, after)
        heading = _heading_among(lines, rows, rows[after])
        if not heading:
            continue
        titles = [line for line in lines if line < heading and is_title(rows[line])]
        found = _Break(before, after, lines, heading, titles)
        if last or count >= _LONGEST_PREAMBLE:
            if not _begins_table(found, last, rows):
                continue
            starts.append(_top(lines, before, min([*titles, heading])))
        last = found
    return cut_at(rows, starts)


def _begins_table(found: _Break, last: _Break | None, rows: Rows) -> bool:
    """`last` is the break that began the table above."""
    has_empty_row = len(found.lines) < found.after - found.before - 1
    if not found.titles and not has_empty_row:
        return False  # a header that changes just so is damage, which the reader names
    if last is None:
        return True
    known_rows = [rows[line] for line in last.lines]
    new_lines = [line for line in found.lines if rows[line] not in known_rows]
    time_goes_on = _time_goes_on(rows, last.heading, found.before, found.after)
    has_new_units = any(line > found.heading and _is_words(rows[line]) for line in new_lines)
    if found.heading not in new_lines and not has_new_units:
        return any(is_title(rows[line]) for line in new_lines) and not time_goes_on
    has_units = any(names.split_unit(cell)[1] for cell in rows[found.heading])
    is_remark = len(found.lines) == 1 and not has_units and not has_time(Part(rows, found.heading))
    return not (is_remark and time_goes_on)


def _is_words(cells: list[str]) -> bool:
    return len(filled(cells)) > 1 and not any(map(is_value, cells))


def _top(lines: list[int], before: int, heading: int) -> int:
    """A table begins after the first empty row below the data above, or else at its title."""
    for upper, line in pairwise([before, *lines]):
        if line > upper + 1:
            return min(line, heading)
    return heading


def _time_goes_on(rows: Rows, heading: int, before: int, after: int) -> bool:
    for name, earlier, later in zip(rows[heading], rows[before], rows[after], strict=False):
        if not names.is_time(names.split_unit(name)[0]):
            continue
        try:
            return float(later.replace(",", ".")) > float(earlier.replace(",", "."))
        except ValueError:  # clock stamps
            return later > earlier
    return False


def _stand_apart(left_rows: Rows, right_rows: Rows) -> bool:
    """Whether an empty column parts two tables, and not two groups of channels of one record."""
    left = Part(left_rows, _header_line(left_rows))
    right = Part(right_rows, _header_line(right_rows))
    if not left.header or not right.header:
        return False
    if _channel_names(left) & _channel_names(right) or left.header_line != right.header_line:
        return True
    if has_time(left) and has_time(right):
        return False
    return bool(left.title and right.title) and data_lines(left_rows) != data_lines(right_rows)


def _channel_names(part: Part) -> set[str]:
    headings = [names.split_unit(cell)[0] for cell in filled(part.header)]
    return {names.key(name) for name in headings if not names.is_time(name)}
