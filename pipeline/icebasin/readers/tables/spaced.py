"""The header and rows of a small table whose columns are set apart by spaces alone."""

import re

from icebasin.findings import error
from icebasin.readers import names
from icebasin.readers.cells import is_number
from icebasin.readers.tables.columns import count_names, recognise
from icebasin.readers.tables.grid import Grid
from icebasin.readers.text.lines import WIDE, split_line
from icebasin.readers.text.spaced import Span, by_position, is_flush, with_units
from icebasin_schemas import Table

_MOST_WORDS_IN_A_NAME = 5


def join_names(line: str, tokens: list[str], table: Table) -> list[str]:
    """The cells of a line that may be the header: the words that make one of the table's names stay together."""
    if any(map(is_number, tokens)) or len(tokens) > 200:
        return tokens
    words = with_units([token for token in tokens if token != "#"])
    joined = []
    while words:
        length = min(len(words), _MOST_WORDS_IN_A_NAME)
        while length > 1 and not _is_one_name(words[:length], table):
            length -= 1
        joined.append(" ".join(words[:length]))
        words = words[length:]
    wide = split_line(line, WIDE)
    if '"' not in line and count_names(wide, table) >= count_names(joined, table):
        return wide
    return joined


def _is_one_name(words: list[str], table: Table) -> bool:
    named = recognise(" ".join(words), table)
    if named is None or named.rank == names.LOOSE_MATCH:
        return False
    return not re.search(r"[\])]", "".join(words[:-1]))


def align_rows(grid: Grid, lines: list[str], header_line: int) -> None:
    """Between spaces a blank cell leaves no trace but its place, and a cell of text may fall into words."""
    width = len(grid.header)
    heading = lines[header_line - 1].expandtabs()
    columns = _spans_of_names(grid.header, heading)
    flush_count = sum(is_flush(lines[number - 1], columns) for number in grid.rows)
    mostly_flush = flush_count > 0.8 * len(grid.rows)
    last_numeric = _last_numeric_column(grid)

    for number, cells in grid.rows.items():
        line = lines[number - 1]
        if line.split() == heading.split():
            grid.rows[number] = grid.header
            continue
        if line.lstrip().startswith("# ") or cells in grid.above:
            continue
        placed = by_position(line, columns) if mostly_flush else None
        if placed:
            grid.rows[number] = placed
            continue
        if len(cells) == width:
            continue
        wide = split_line(line, WIDE)
        last = width - 1
        if len(wide) == width:
            grid.rows[number] = wide
        elif len(cells) > width:
            if last_numeric != last and not is_number(cells[last]):
                grid.rows[number] = [*cells[:last], " ".join(cells[last:])]
        elif last_numeric is None or last_numeric >= len(cells):
            grid.findings.append(error("row_too_short", line=number, count=len(cells), expected=width))
            grid.rows[number] = []
    grid.rows = {number: cells for number, cells in grid.rows.items() if cells}


def _spans_of_names(header: list[str], heading: str) -> list[Span]:
    """Where each name stands on the header's line; nothing if they cannot all be found."""
    patterns = []
    for name in header:
        words = r"\s+".join(map(re.escape, name.split()))
        patterns.append(f"({words})")
    found = re.search(".*?".join(patterns), heading)
    if not found:
        return []
    return [found.span(i + 1) for i in range(len(header))]


def _last_numeric_column(grid: Grid) -> int | None:
    """The last column in which a full row has a number."""
    full_rows = [cells for cells in grid.rows.values() if len(cells) == len(grid.header)]
    for column in reversed(range(len(grid.header))):
        if any(is_number(cells[column]) for cells in full_rows):
            return column
    return None
