"""The names and units of a log's columns, from the lines above its data."""

import re
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from icebasin.findings import Finding, InputError, error, warning
from icebasin.readers import names
from icebasin.readers.options import ReadOptions
from icebasin.readers.text.layout import Layout, is_missing, is_value
from icebasin.units import measures

_QUANTITIES = re.compile(
    r"time|force|load|speed|veloc|posit|displ|thrust|torque|врем|сил|скорост|\[.+\]", re.IGNORECASE
)
_REMARKS = re.compile(
    r"comments?|notes?|remarks?|events?|markers?|примечани[ея]|комментари[йи]|метк[аи]", re.IGNORECASE
)
_MOSTLY = 0.6


@dataclass
class Header:
    """`rows` holds the index of the row of names and, if there is one, of the row of units."""

    names: list[str]
    units: list[str | None]
    rows: list[int] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)

    def columns(self, layout: Layout) -> list[int]:
        """The columns of numbers, and the named ones that are empty so far: their channel may begin later."""

        def awaited(i: int) -> bool:
            name = self.names[i]
            empty = all(i >= len(row) or is_missing(row[i]) for row in layout.sample)
            return bool(name) and empty and not _REMARKS.fullmatch(name) and not names.is_time(name)

        return [i for i in range(layout.width) if i in layout.numeric or awaited(i)]


def read_header(above: dict[int, list[str]], layout: Layout, delimiter: str, options: ReadOptions) -> Header:
    """`above` holds the cells of each line before the data that is not blank."""
    header = Header([""] * layout.width, [None] * layout.width)
    if delimiter == ",":
        above = {index: names.join_units(cells, layout.width) for index, cells in above.items()}
    elif delimiter == "\t":
        above = {index: _over_numbers(cells, layout) for index, cells in above.items()}
    following = dict(zip(above, list(above)[1:], strict=False))
    if options.header_row is None:
        candidates = [i for i, cells in above.items() if _could_name(cells, layout)]
        row = max(candidates, key=lambda i: (_rank(above[i], above.get(following.get(i, -1), [])), i), default=None)
    elif (row := options.header_row - 1 if options.header_row else None) is not None and not above.get(row):
        raise InputError(error("header_row_unusable", line=options.header_row))
    if row is None:
        unit_rows = [i for i in list(above)[-1:] if names.unit_share(above[i]) == 1 and options.header_row != 0]
        header.units = _cells_as_units(above[unit_rows[0]], layout.width) if unit_rows else header.units
        return header

    unit_rows = [i for i in above if i == following.get(row) and _holds_units(above[row], above[i], 1 / 3)]
    nearby = [*(i for i in above if i > row), *(i for i in above if following.get(i) == row)]
    unit_rows += [
        i for i in nearby if names.unit_share(above[i]) > _MOSTLY and len(above[i]) >= len(names.trimmed(above[row]))
    ]
    header.rows = [row, *unit_rows[:1]]
    in_row = _cells_as_units(above[unit_rows[0]] if unit_rows else [], layout.width)
    cells = above[row]
    if len(names.trimmed(cells)) == layout.numeric[-1] and _begins_with_row_numbers(cells, layout):
        cells, in_row = ["", *cells], [None, *in_row]
    for i, cell in enumerate(cells[: layout.width]):
        header.names[i], in_name = names.split_unit(cell.lstrip("#% ") if i == 0 else cell)
        header.units[i] = names.one_unit(in_name, in_row[i])
    if len(names.trimmed(cells)) <= layout.numeric[-1]:
        # Unquoted decimal commas, or a first column of row numbers, would put every name over the wrong data.
        split_numbers = delimiter == "," and not any("." in cell for cells in layout.sample for cell in cells)
        counts: dict[str, Any] = {
            "line": row + 1,
            "names": len(names.trimmed(cells)),
            "columns": layout.numeric[-1] + 1,
        }
        if split_numbers and not options.delimiter:
            raise InputError(error("header_short_commas", **counts))
        header.findings.append(warning("header_short", **counts))
    return header


def _begins_with_row_numbers(header: list[str], layout: Layout) -> bool:
    """R numbers the rows and gives that column no name; time is then the second, under the first name."""
    rows = layout.sample[:20]
    counted = [row[0] for row in rows] == [str(number + 1) for number in range(len(rows))]
    if not (counted and len(rows) > 5 and names.is_time(names.split_unit(header[0])[0])):
        return False
    second = [float(row[1].replace(",", ".")) for row in rows if re.fullmatch(r"\d+([.,]\d*)?", row[1])]
    return len(second) == len(rows) and all(later > earlier for earlier, later in pairwise(second))


def _could_name(cells: list[str], layout: Layout) -> bool:
    named = [cells[i] for i in layout.numeric if i < len(cells) and cells[i]]
    if not named or names.unit_share(cells) == 1 or (len(named) > 2 and len(set(named)) == 1):
        return False
    if any(map(is_value, named)) and not (names.is_time(names.split_unit(named[0])[0]) and _numbered(named[1:])):
        return False
    return len(named) >= min(2, len(layout.numeric) - (not cells[0])) and 2 * len(named) >= len(layout.numeric) - 1


def _numbered(cells: list[str]) -> bool:
    return all(cell.isdigit() or not is_value(cell) for cell in cells)


def _holds_units(header: list[str], cells: list[str], share: float) -> bool:
    timed = any(names.is_time(name) and measures(unit, "s") for name, unit in zip(header, cells, strict=False))
    return names.unit_share(cells) >= (0.01 if timed else share)


def _rank(cells: list[str], following: list[str]) -> tuple[bool, bool, bool, bool]:
    """How much a row looks like the names. Among equals, the nearest to the data is taken."""
    quantities = {found.lower() for cell in cells for found in _QUANTITIES.findall(cell[:200])}
    labview = cells[0] == "X_Value"
    return labview, _holds_units(cells, following, _MOSTLY), len(quantities) > 1, names.unit_share(cells) < _MOSTLY


def _over_numbers(cells: list[str], layout: Layout) -> list[str]:
    """Tabs are also used to line columns up, more of them after a short cell than after a long one."""
    filled = [cell for cell in cells if cell]
    misplaced = any(i >= len(cells) or not cells[i] for i in layout.numeric)
    if not cells[0] or not misplaced or len(filled) != len(layout.numeric) or layout.labels:
        return cells
    placed = dict(zip(layout.numeric, filled, strict=True))
    return [placed.get(i, "") for i in range(layout.width)]


def _cells_as_units(cells: list[str], width: int) -> list[str | None]:
    return [names.bare_unit(cells[i].lstrip("# ")) if i < len(cells) else None for i in range(width)]
