"""Whether a file with no final line break ends inside its last number."""

from icebasin.findings import Finding, error, warning
from icebasin.readers.cells import column_cells, is_number
from icebasin.readers.text.layout import is_missing, is_value

_ENOUGH_ROWS = 10


def judge_ending(before: list[list[str]], last: list[str], line: int) -> Finding | None:
    """An error if the row `last` is surely cut, and a warning if it may be, going by the rows `before` it."""
    cells_above = column_cells(before, len(last) - 1)
    if len(cells_above) < 2 or not all(map(is_value, cells_above)):
        return None
    cell = last[-1]
    if not is_value(cell):
        if is_missing(cell) and cell not in ("", "-"):
            return None
        return error("cut_off", line=line)
    if not is_number(cell):
        return None

    mark = "."
    if cells_above[-1].rfind(",") > cells_above[-1].rfind("."):
        mark = ","
    lengths = sorted(_tail_length(above, mark) for above in cells_above)
    lowest_decile = lengths[len(lengths) // 10]
    if _tail_length(cell, mark) >= lowest_decile:
        return None
    fixed_decimals = lengths[0] == lengths[-1] and all(mark in above for above in cells_above)
    if fixed_decimals and len(cells_above) >= _ENOUGH_ROWS:
        return error("cut_off", line=line)
    return warning("ending_doubtful", line=line, value=cell)


def _tail_length(cell: str, mark: str) -> tuple[bool, int]:
    """The length after the decimal mark. A whole number is shorter than any with a mark."""
    return mark in cell, len(cell.rpartition(mark)[2].lstrip("-+"))
