"""Telling apart the small tables that are stacked in one sheet or text file, or stand side by side."""

import re
from contextlib import suppress
from functools import partial

from icebasin.readers import names
from icebasin.readers.cells import BLANKS, Notation, column_cells, is_number
from icebasin.readers.options import ReadOptions
from icebasin.readers.tables.columns import best_header, count_names, names_in
from icebasin.readers.tables.grid import Rows
from icebasin.readers.tables.parts import Part, cut_at, filled, is_title, split_both_ways
from icebasin_schemas import Table, inputs

# Each of these is one curve or surface, so a second title begins a second one. The other tables are lists.
_CURVES = (inputs.OPEN_WATER.name, inputs.WATERLINE.name, inputs.STAND_IN.name)


def find_parts(rows: Rows, table: Table, options: ReadOptions, sheet: str = "") -> list[Part]:
    pieces = split_both_ways(rows, partial(_stacked, table=table, options=options), partial(_stand_apart, table=table))
    return [Part(piece, header_line(piece, table), sheet, number) for number, piece in enumerate(pieces, 1)]


def header_line(rows: Rows, table: Table) -> int:
    """The row that names most of our columns, or else the last row of words above the data; 0 if there is none."""
    count, line = best_header(rows, table, None)
    if count > 1:
        return line
    heading = 0
    for number, cells in rows.items():
        if _is_data(cells, table) and (heading or sum(map(is_number, cells)) > 1):
            break
        if _could_head(cells, table):
            heading = number
    return heading or line


def _is_data(cells: list[str], table: Table) -> bool:
    """Whether the row has a number, or a word that one of our columns takes, such as `tow`."""
    if any(map(is_number, cells)):
        return True
    words = filled(cells)
    if len(words) < 2 or count_names(cells, table) > 1:
        return False
    return any(names.choice(word, column.choices) in column.choices for column in table.columns for word in words)


def _could_head(cells: list[str], table: Table) -> bool:
    words = [cell for cell in cells if cell.lower() not in BLANKS]
    if len(words) < 2 or words[0].startswith("# ") or _is_data(cells, table):
        return False
    if count_names(cells, table) > 1:
        return True
    return names.unit_share(cells) <= 0.5 and all(re.search(r"[^\W\d]|№", word) for word in words)


def _stacked(rows: Rows, table: Table, options: ReadOptions) -> list[Rows]:
    lines = list(rows)
    starts = []
    header: list[str] = []
    title = ""
    has_data = False
    for index, line in enumerate(lines):
        cells = rows[line]
        if not _could_head(cells, table):
            has_data = has_data or _is_row_of(cells, header, table)
            continue
        top = index
        while top > 0 and is_title(rows[lines[top - 1]]):
            top -= 1
        own_title = " ".join(filled(rows[above])[0] for above in lines[top:index])
        if has_data:
            following = [rows[below] for below in lines[index + 1 : index + 4]]
            is_set_apart = top < index or lines[index - 1] < line - 1
            if not is_set_apart or not _heads_data(cells, following, table):
                continue
            is_repeat = any(_same_header(row, header) for row in (cells, *following[:1]))
            if is_repeat and not _same_header(cells, header):  # a title of several cells
                own_title = " ".join(filled(cells))
            if is_repeat and not _is_another(own_title, title, table, options):
                continue
            starts.append(lines[top])
            has_data = False
            header, title = cells, own_title
        elif count_names(cells, table) >= count_names(header, table):
            header, title = cells, own_title or title
    return _rejoined(cut_at(rows, starts), table)


def _rejoined(pieces: list[Rows], table: Table) -> list[Rows]:
    """Sections of one curve, such as a waterline's aft body and fore body, have one header and do not overlap."""
    if table.name not in (inputs.OPEN_WATER.name, inputs.WATERLINE.name):
        return pieces
    joined = pieces[:1]
    for piece in pieces[1:]:
        upper, lower = (Part(rows, header_line(rows, table)) for rows in (joined[-1], piece))
        before, after = _abscissas(upper, table), _abscissas(lower, table)
        are_apart = before and after and (max(before) < min(after) or max(after) < min(before))
        if are_apart and _same_header(upper.header, lower.header):
            joined[-1] = joined[-1] | piece
        else:
            joined.append(piece)
    return joined


def _abscissas(part: Part, table: Table) -> list[float]:
    """The numbers in the column that a curve declares first: J, or x."""
    for column, heading in enumerate(part.header):
        if names_in([heading], table) == {table.names[0]}:
            cells = column_cells(part.rows.values(), column)
            with suppress(ValueError):
                return [Notation(".,").read(cell) for cell in cells if is_number(cell)]
    return []


def _is_row_of(cells: list[str], header: list[str], table: Table) -> bool:
    """Whether this is a table's row, and not a line of a preamble such as `scale; 25`."""
    if not header or not _is_data(cells, table):
        return False
    return count_names(header, table) > 1 or all(map(is_number, filled(cells)[:1])) or sum(map(is_number, cells)) > 1


def _heads_data(cells: list[str], following: list[list[str]], table: Table) -> bool:
    """Whether data follow; under names that we do not know, only if each number has a name over it."""
    data = [row for row in following if _is_data(row, table)]
    if not data:
        return False
    if any(count_names(row, table) > 1 for row in (cells, following[0])):
        return True
    numeric = [column for column, cell in enumerate(data[0]) if is_number(cell)]
    return bool(numeric) and all(column < len(cells) and cells[column] for column in numeric)


def _same_header(cells: list[str], header: list[str]) -> bool:
    return names.trimmed(cells) == names.trimmed(header)


def _is_another(title: str, first_title: str, table: Table, options: ReadOptions) -> bool:
    """Whether a header repeated under this title begins another table, and not a section of the same."""
    if options.table is not None and table.name == inputs.OPEN_WATER.name:
        return True
    if not title or title == first_title:
        return False
    if isinstance(options.table, str):
        return True
    if table.name == inputs.STAND_IN.name:  # a section for each thickness
        return re.sub(r"[\d.,]", "", title) != re.sub(r"[\d.,]", "", first_title)
    return table.name in _CURVES


def _stand_apart(left_rows: Rows, right_rows: Rows, table: Table) -> bool:
    """Whether an empty column parts two tables, and is not just a margin within one."""
    left = Part(left_rows, header_line(left_rows, table))
    right = Part(right_rows, header_line(right_rows, table))
    if len(filled(left.header)) < 2 or len(filled(right.header)) < 2:
        return False
    if left.header_line != right.header_line or names_in(left.header, table) & names_in(right.header, table):
        return True
    left_lines = {line for line in left_rows if line > left.header_line}
    right_lines = {line for line in right_rows if line > right.header_line}
    # Titles may also head groups of one table's columns. A list of ice sheets is no such group.
    right_names = names_in(right.header, table)
    is_group = len(right_names) == len(filled(right.header)) and "sheet" not in right_names
    if left.title and right.title and left_lines != right_lines and not is_group:
        return True
    # The first row under the header may hold units on one side only.
    return any(line > left.header_line + 1 for line in right_lines - left_lines)
