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
_PHRASE = re.compile(r"[^ ]+(?: [^ ]+)*")


def spans(line: str) -> list[Span]:
    return [token.span() for token in TOKEN.finditer(line.expandtabs())]


def with_units(tokens: list[str]) -> list[str]:
    """`force [kN]` and `force, kN` as one name each."""
    names: list[str] = []
    for token in tokens:
        last = names[-1] if names else ""
        unclosed = last.count("[") + last.count("(") > last.count("]") + last.count(")")
        if last and (unclosed or last.endswith(",") or (token[:1] in ("[", "(") and last[0] not in "[(")):
            names[-1] += " " + token
        else:
            names.append(token)
    return names


def by_position(line: str, columns: list[Span]) -> list[str] | None:
    """The words under the columns that they overlap; None unless the line is plainly aligned with them."""
    cells, line = [""] * len(columns), line.expandtabs()
    if "  " not in line:
        return None
    for phrase in _PHRASE.finditer(line):
        whole = [phrase.span()]
        words = [(phrase.start() + start, phrase.start() + end) for start, end in spans(phrase[0])]
        for start, end in whole if len(_overlapped(phrase.span(), columns)) == 1 else words:
            under = _overlapped((start, end), columns)
            if len(under) != 1:
                return None
            cells[under[0]] = f"{cells[under[0]]} {unquote(line[start:end])}".strip()
    return cells


def is_flush(line: str, columns: list[Span]) -> bool:
    """Whether all that is on a line begins where a column begins, or ends where one ends."""
    starts, ends = {start for start, _ in columns}, {end for _, end in columns}
    return all(phrase.start() in starts or phrase.end() in ends for phrase in _PHRASE.finditer(line.expandtabs()))


def _overlapped(span: Span, columns: list[Span]) -> list[int]:
    return [i for i, (start, end) in enumerate(columns) if start < span[1] and span[0] < end]


def split_header(line: str, columns: list[Span]) -> list[str] | None:
    """A line above the data as one cell for each of their columns, if it can be read so."""
    line = re.sub(r"^\s*(#|%(?= *[^\W\d])|//)+", lambda mark: " " * len(mark[0]), line[:20000])
    return next((cells for cells in _readings(line, columns) if cells and len(cells) == len(columns)), None)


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
