"""Whether a file with no final line break ends inside its last number."""

import re

from icebasin.findings import Finding, error, warning
from icebasin.readers.cells import is_number
from icebasin.readers.layout import is_missing, is_value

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
    lengths = sorted(map(_tail_length, fellows))
    if not is_number(cell) or _tail_length(cell) >= lengths[len(lengths) // 10]:
        return None
    fixed_decimals = lengths[0] == lengths[-1] and all(re.search("[.,]", fellow) for fellow in fellows)
    if fixed_decimals and len(fellows) >= _ENOUGH_ROWS:
        return error("cut_off", line=line)
    return warning("ending_doubtful", line=line, value=cell)


def _tail_length(cell: str) -> int:
    """The length from the decimal mark on; a whole number is shorter than any with a mark, but still has a length."""
    found = re.search(r"[.,][^.,]*$", cell)
    return 100 + len(found[0]) if found else len(cell.lstrip("-+"))
