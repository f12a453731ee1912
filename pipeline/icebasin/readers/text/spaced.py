"""Splitting the lines of a space-aligned table, whose names may hold spaces and whose cells may be blank."""

import re
from collections.abc import Iterator

from icebasin.readers.text.lines import TOKEN, WIDE, split_line, unquote
from icebasin.units import is_unit

Span = tuple[int, int]
_QUANTITY = (
    r"(?:time|force|load|displacement|deflection|extension|extensometer|strain|stress|speed|velocity|position|rate"
    r"|thrust|torque|count|angle|temperature|pressure)\b"
)
_NAME = re.compile(
    rf"(?=\S).*?(?:(?<![^\W_]){_QUANTITY}|$)(?: (?:command|error|feedback)\b)?(?: ?[\[(].*?[\])])?", re.I
)
_COMMENT_MARK = re.compile(r"^\s*(#|%(?= *[^\W\d])|//)+")
_PHRASE = re.compile(r"[^ ]+(?: [^ ]+)*")


def spans(line: str) -> list[Span]:
    return [token.span() for token in TOKEN.finditer(line.expandtabs())]


def with_units(tokens: list[str]) -> list[str]:
    """`force [kN]` and `force, kN` as one name each."""
    names: list[str] = []
    for token in tokens:
        if names and _continues(names[-1], token):
            names[-1] += " " + token
        else:
            names.append(token)
    return names


def _continues(name: str, token: str) -> bool:
    if not name:
        return False
    opened = name.count("[") + name.count("(")
    closed = name.count("]") + name.count(")")
    if opened > closed or name.endswith(","):
        return True
    return token.startswith(("[", "(")) and not name.startswith(("[", "("))


def by_position(line: str, columns: list[Span]) -> list[str] | None:
    """The words under the columns that they overlap; None unless the line is plainly aligned with them."""
    line = line.expandtabs()
    if "  " not in line:
        return None
    cells = [""] * len(columns)
    for phrase in _PHRASE.finditer(line):
        pieces = [phrase.span()]
        if len(_overlapped(phrase.span(), columns)) != 1:
            offset = phrase.start()
            pieces = [(offset + start, offset + end) for start, end in spans(phrase[0])]
        for start, end in pieces:
            under = _overlapped((start, end), columns)
            if len(under) != 1:
                return None
            column = under[0]
            cells[column] = f"{cells[column]} {unquote(line[start:end])}".strip()
    return cells


def is_flush(line: str, columns: list[Span]) -> bool:
    """Whether all that is on a line begins where a column begins, or ends where one ends."""
    starts = {start for start, _ in columns}
    ends = {end for _, end in columns}
    phrases = _PHRASE.finditer(line.expandtabs())
    return all(phrase.start() in starts or phrase.end() in ends for phrase in phrases)


def _overlapped(span: Span, columns: list[Span]) -> list[int]:
    return [i for i, (start, end) in enumerate(columns) if start < span[1] and span[0] < end]


def split_header(line: str, columns: list[Span]) -> list[str]:
    """A line above the data as one cell for each of their columns; no cells if it cannot be read so."""
    line = _COMMENT_MARK.sub(lambda mark: " " * len(mark[0]), line[:20000])
    for cells in _readings(line, columns):
        if cells and len(cells) == len(columns):
            return cells
    return []


def _readings(line: str, columns: list[Span]) -> Iterator[list[str] | None]:
    tokens = with_units(split_line(line, " "))
    yield split_line(line, WIDE)
    yield tokens
    yield by_position(line, columns)
    yield with_units(split_line(re.sub(r"(?i)\b(date|дата) +(time|время)\b", r"\1_\2", line), " "))
    if all(is_unit(unit) for unit in tokens[1::2]) and len(tokens) % 2 == 0:
        yield [f"{name} [{unit}]" for name, unit in zip(tokens[::2], tokens[1::2], strict=True)]
    yield [name.strip() for name in re.findall(r".+?(?:[\])]|, ?\S+|$)", line.strip())]
    # MTS writes `Axial Force Axial Displacement Time`: a name ends with its quantity.
    yield _NAME.findall(line.strip())
