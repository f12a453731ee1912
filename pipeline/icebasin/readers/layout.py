"""Finding the block of numbers in a log, and the names and units above it."""

import re
from dataclasses import dataclass, field
from itertools import pairwise

from icebasin.findings import InputError, error
from icebasin.readers import names, source
from icebasin.readers.cells import decimal_mark, is_number, is_stamp
from icebasin.readers.options import ReadOptions
from icebasin.units import is_unit, parse_quantity

_ENDS_A_NAME = (
    r"time|force|load|displacement|deflection|extension|strain|stress|speed|velocity|position|rate|thrust|torque|count"
)
_RATE = r"(?:sampl\w*[ _](?:rate|freq\w*)|частота (?:дискретизации|опроса))\W+([\d.,]+\s*(?:k?Hz|к?Гц))"


@dataclass
class Layout:
    """`start` is the index of the first row of data. `filled` lists the columns that hold numbers or stamps."""

    start: int
    width: int
    filled: list[int]
    stamps: set[int]
    names: list[str]
    units: list[str | None]
    decimal: str | None
    header_line: int | None = None
    step: float | None = None
    times: set[int] = field(default_factory=set)


def is_value(cell: str) -> bool:
    return is_number(cell) or is_stamp(cell)


def is_data(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell]
    values = sum(map(is_value, filled))
    return bool(filled) and (2 * values >= len(filled) if is_value(filled[0]) else values >= max(2, len(filled) - 1))


def find_delimiter(lines: list[str]) -> str:
    last = [line for line in lines if re.search(r"\d", line)][-20:]
    for delimiter in ";\t|":
        rows = [source.split_line(line, delimiter) for line in last if delimiter in line]
        if 2 * sum(map(is_data, rows)) > len(last):
            return delimiter
    spaced = [source.split_line(line, " ") for line in last]
    whole = sum(
        all(is_value(c) and c[-1] != "," and c.count(",") < 2 for c in cells) and len(cells) > 1 for cells in spaced
    )
    return " " if 2 * whole > len(last) or not any("," in line for line in last) else ","


def align_header(line: str, width: int) -> list[str] | None:
    """Split a line over space-separated columns into `width` names, which may themselves hold spaces."""
    tokens = source.split_line(line, " ")
    with_units: list[str] = []
    for token in tokens:
        if with_units and (token[:1] in ("[", "(") or with_units[-1].endswith(",")) and len(tokens) > width:
            with_units[-1] += " " + token
        else:
            with_units.append(token)
    by_word = re.findall(rf"\S.*?(?:\b(?:{_ENDS_A_NAME})\b(?: [\[(].*?[\])])?|$)", line.strip()[:5000], re.IGNORECASE)
    return next(
        (cells for cells in (tokens, re.split(r"\s{2,}", line.strip()), with_units, by_word) if len(cells) == width),
        None,
    )


def find_layout(rows: list[list[str]], options: ReadOptions, spaced_lines: list[str] | None = None) -> Layout:
    """`spaced_lines` are the rows' own text, where columns are separated by spaces."""
    labview = [index + 1 for index, cells in enumerate(rows[:3000]) if cells[:1] == ["X_Value"]]
    after = options.header_row or min(labview, default=0)
    used = [index for index, cells in enumerate(rows[:3000]) if any(cells) and index >= after]
    marks = [is_data(rows[index]) for index in used]
    sizes = [sum(map(bool, rows[index])) for index in used]
    usual = max(sizes[-5:], default=0)
    starts = (n for n in range(len(used)) if marks[n] and 2 * sizes[n] > min(usual, max(sizes[n : n + 4])))
    first = next(
        (
            n
            for n in starts
            if 2 * sum(marks[n + 1 : n + 6]) >= len(marks[n + 1 : n + 6])
            and marks[min(n + 1, len(marks) - 1)] | (sizes[n] == usual > 1)
        ),
        None,
    )
    if first is None:
        raise InputError(error("no_numbers"))
    start, sample = used[first], [rows[i] for i, mark in zip(used[first:], marks[first:], strict=True) if mark][:200]
    lengths = [len(cells) for cells in sample[:-1] or sample]
    width = max(set(lengths), key=lengths.count)
    source.check_width(width)
    columns = [[cells[i] for cells in sample if i < len(cells) and cells[i]] for i in range(width)]
    filled = [i for i, cells in enumerate(columns) if cells and 2 * sum(map(is_value, cells)) > len(cells)]
    if not filled:
        raise InputError(error("no_numbers"))
    stamps = {i for i in filled if is_stamp(columns[i][0])}
    decimal = options.decimal or decimal_mark(cell for i in filled for cell in columns[i])
    layout = Layout(start, width, filled, stamps, [""] * width, [None] * width, decimal)
    above = {index: rows[index] for index in range(start) if any(rows[index])}
    if spaced_lines:
        above = {index: align_header(spaced_lines[index].lstrip("#% "), width) or [] for index in above}
    if options.header_row != 0:
        _read_header(layout, above, options, spaced_lines is not None)
    _read_preamble(layout, rows[:start])
    return layout


def _read_header(layout: Layout, above: dict[int, list[str]], options: ReadOptions, spaced: bool) -> None:
    def covers(cells: list[str]) -> bool:
        named = sum(i < len(cells) and bool(cells[i]) for i in layout.filled)
        return named >= max(len(layout.filled) - 1, min(2, len(layout.filled)))

    order = list(above)
    unit_rows = [i for before, i in pairwise(order) if names.is_units_row(above[i]) and covers(above[before])]
    unit_rows = [i for i in unit_rows if (i == order[-1] or covers(above[i])) and above[order[-1]][:1] != ["X_Value"]]
    if options.header_row:
        line = options.header_row - 1
    elif unit_rows:
        line = order[order.index(unit_rows[-1]) - 1]
    else:
        line = next((i for i in reversed(order[-1:] if spaced else order[-3:]) if covers(above[i])), -1)
    if line not in above:
        return
    layout.header_line = line + 1
    units = next((above[i] for i in unit_rows if order.index(i) == order.index(line) + 1), [])
    for i, cell in enumerate(above[line][: layout.width]):
        layout.names[i], unit = names.split_unit(cell.lstrip("#% "))
        layout.units[i] = (names.bare_unit(units[i]) if i < len(units) else None) or unit
    named = [i for i in range(layout.width) if layout.names[i] and layout.names[i] != "X_Value"]
    layout.times = {i for i in layout.filled if layout.names[i] == "X_Value"}
    layout.filled = sorted({*layout.filled, *(i for i in named if layout.units[i] and i not in layout.filled)})


def _read_preamble(layout: Layout, rows: list[list[str]]) -> None:
    """LabVIEW keeps units and the time step above the header, and LGraph the unit of its unnamed time column."""
    for cells in rows:
        text, rest = " ".join(cells).strip(), [cell for cell in cells[1:] if cell]
        if cells[:1] == ["Y_Unit_Label"]:
            for i, unit in enumerate(cells[: layout.width]):
                layout.units[i] = (unit if i else None) or layout.units[i]
        elif cells[:1] == ["Delta_X"] and rest and re.fullmatch(r"\d+[.,]?\d*([eE][-+]?\d+)?", rest[0]):
            layout.step = float(rest[0].replace(",", "."))
        elif (scale := re.match(r"Time markers scale\W+(\w+)", text)) and is_unit(scale[1]):
            layout.names[0], layout.units[0] = "Time", scale[1]
            layout.names[1:] = [f"Ch {i}" for i in range(1, layout.width)]
        elif (rate := re.search(_RATE, text, re.IGNORECASE)) and (hertz := parse_quantity(rate[1], "1/s")) > 0:
            layout.step = 1 / hertz
    for i in layout.times:
        layout.units[i] = "s"
