"""The several tables of one sheet or text file, and the choice among them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from icebasin.findings import InputError, error
from icebasin.readers import names
from icebasin.readers.cells import printable
from icebasin.readers.log import TablePlace
from icebasin.readers.options import ReadOptions, Source
from icebasin.readers.tables.grid import Rows
from icebasin.wording import Text, say

_MOST_LISTED = 12


@dataclass
class Part:
    """One table with its titles. The cells of a table beside it are blank, so that columns keep their numbers."""

    rows: Rows
    header_line: int
    sheet: str = ""
    number: int = 1

    @property
    def header(self) -> list[str]:
        return self.rows.get(self.header_line, [])

    @property
    def title(self) -> str:
        above = [cells for line, cells in self.rows.items() if line < self.header_line]
        return " / ".join(filled(cells)[0] for cells in above if is_title(cells))

    def place(self, is_read: bool) -> TablePlace:
        below = [line for line in self.rows if line > self.header_line] or [self.header_line]
        return TablePlace(self.number, self.title, tuple(filled(self.header)), below[0], below[-1], is_read, self.sheet)


def filled(cells: list[str]) -> list[str]:
    return [cell for cell in cells if cell]


def is_title(cells: list[str]) -> bool:
    """Whether the row is one cell of words, and no remark."""
    words = filled(cells)
    return len(words) == 1 and any(map(str.isalpha, words[0])) and not words[0].startswith(("#", "="))


def up_to_last_row(rows: Rows, options: ReadOptions) -> Rows:
    if options.last_row is None:
        return rows
    return {line: cells for line, cells in rows.items() if line <= options.last_row}


def split_both_ways(
    rows: Rows, stacked: Callable[[Rows], list[Rows]], stand_apart: Callable[[Rows, Rows], bool]
) -> list[Rows]:
    """The tables from left to right, and in each stretch of columns from the top down.

    `stacked` cuts rows into the tables under one another. `stand_apart` judges the two sides of an empty column.
    """
    pieces = []
    for band in _side_by_side(rows, stand_apart):
        for piece in stacked(band):
            pieces += _side_by_side(piece, stand_apart)
    return pieces


def _side_by_side(rows: Rows, stand_apart: Callable[[Rows, Rows], bool]) -> list[Rows]:
    groups = _column_groups(rows)
    if len(groups) < 2:
        return [rows]
    starts = [0]
    for before, group in pairwise(groups):
        if stand_apart(_within(rows, range(starts[-1], before.stop)), _within(rows, group)):
            starts.append(group.start)
    if len(starts) == 1:
        return [rows]
    return [_within(rows, range(start, stop)) for start, stop in pairwise([*starts, groups[-1].stop])]


def _column_groups(rows: Rows) -> list[range]:
    """The stretches of columns between those that are empty all the way down."""
    used: set[int] = set()
    for cells in rows.values():
        if not used.issuperset(range(len(cells))):
            used.update(column for column, cell in enumerate(cells) if cell)
    groups = []
    for is_used, stretch in groupby(range(max(used, default=-1) + 1), used.__contains__):
        columns = list(stretch)
        if is_used:
            groups.append(range(columns[0], columns[-1] + 1))
    return groups


def _within(rows: Rows, columns: range) -> Rows:
    """The rows with only these columns filled."""
    margin = [""] * columns.start
    kept = {line: cells[columns.start : columns.stop] for line, cells in rows.items()}
    return {line: margin + cells for line, cells in kept.items() if any(cells)}


def cut_at(rows: Rows, starts: Sequence[int]) -> list[Rows]:
    """A new piece begins at each of the lines `starts`."""
    pieces: list[Rows] = [{}]
    beginnings = set(starts)
    for line, cells in rows.items():
        if line in beginnings and pieces[-1]:
            pieces.append({})
        pieces[-1][line] = cells
    return pieces


def named_parts(parts: list[Part], wanted: Source) -> list[Part]:
    """Those that the setting `table` names: by a whole title, or else by number, or else by words of a title."""
    words = names.key(str(wanted))
    found = []
    if isinstance(wanted, str) and words:
        found = [part for part in parts if names.key(part.title) == words]
    if not found and str(wanted).strip().isdecimal():
        found = [part for part in parts if part.number == int(wanted)]
    if not found and isinstance(wanted, str) and words:
        found = [part for part in parts if words in names.key(part.title)]
    if not found:
        raise InputError(error("table_unmatched", table=wanted, tables=listing(parts)))
    return found


def unclear(parts: list[Part]) -> InputError:
    """The fault for several tables, of which none is the obvious one."""
    sheets = list(dict.fromkeys(part.sheet for part in parts))
    if len(sheets) == len(parts):
        return InputError(error("sheet_ambiguous", known=sheets))
    return InputError(error("table_unclear", tables=listing(parts)))


def listing(parts: list[Part]) -> list[Text]:
    entries = []
    for part in parts[:_MOST_LISTED]:
        place = part.place(is_read=False)
        about = printable(place.title) or " | ".join(map(printable, place.names[:4]))
        entry = say("part_listed", number=place.number, about=about, first=place.first_row, last=place.last_row)
        if part.sheet:
            entry = say("part_on_sheet", table=entry, sheet=part.sheet)
        entries.append(entry)
    return entries
