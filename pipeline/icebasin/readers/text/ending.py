"""Whether a file with no final line break ends inside its last number."""

from icebasin.findings import Finding, error, warning
from icebasin.readers.cells import is_number
from icebasin.readers.text.layout import is_missing, is_value

_ENOUGH_ROWS = 10


def judge_ending(before: list[list[str]], last: list[str], line: int) -> Finding | None:
    """An error if the row `last` is surely cut, and a warning if it may be, going by the rows `before` it."""
    column = len(last) - 1
    fellows = [row[column] for row in before if column < len(row)]
    if len(fellows) < 2 or not all(map(is_value, fellows)):
        return None
    cell = last[column]
    if not is_value(cell):
        return None if is_missing(cell) and cell not in ("", "-") else error("cut_off", line=line)
    mark = "," if fellows[-1].rfind(",") > fellows[-1].rfind(".") else "."
    lengths = sorted(_tail_length(fellow, mark) for fellow in fellows)
    if not is_number(cell) or _tail_length(cell, mark) >= lengths[len(lengths) // 10]:
        return None
    fixed_decimals = lengths[0] == lengths[-1] and all(mark in fellow for fellow in fellows)
    if fixed_decimals and len(fellows) >= _ENOUGH_ROWS:
        return error("cut_off", line=line)
    return warning("ending_doubtful", line=line, value=cell)


def _tail_length(cell: str, mark: str) -> tuple[bool, int]:
    """The length after the decimal mark. A whole number is shorter than any with a mark."""
    return mark in cell, len(cell.rpartition(mark)[2].lstrip("-+"))
