"""Numbers in text cells, whatever their decimal mark and thousands separator."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from icebasin.findings import Finding, error, info
from icebasin.readers.options import ReadOptions

DASHES = ("", "-", "--", "---", "–", "—")
BLANKS = (*DASHES, "nan", "na", "n/a", "null", "none", "н/д")
MOST_REPEATS = 10

_PLAIN = re.compile(r"[-+−–]?(?:\d+(?:\.\d*|,\d+)?|[.,]\d+)(?:[eEеЕ][-+−]?\d+|[dD][-+]\d+)?", re.ASCII)
_GROUPED = re.compile(r"[-+−–]?[1-9]\d{0,2}([.,'’ \xa0\u2009\u202f])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?", re.ASCII)
_TWO_WAYS = re.compile(r"[-+−–]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)
_AS_PYTHON = str.maketrans(",−–еЕdD", ".--eeee")
_OTHER_MARK = {".": ",", ",": "."}


class Stored(str):
    """A number that a workbook stored as one, in Python's spelling: its point is never in doubt."""


class Unreadable(str):
    """What stands in for a workbook's cell that has an error, or a formula with no stored value."""


class AmbiguousNumberError(ValueError):
    pass


@dataclass(frozen=True)
class Notation:
    """How to read `1,234` and `1.234`: `decimal` and `thousands` hold the marks known to mean so."""

    decimal: str = "."
    thousands: str = ""

    def read(self, cell: str) -> float:
        if isinstance(cell, Stored):
            return float(cell)
        if (doubt := _TWO_WAYS.fullmatch(cell)) and doubt[1] not in self.decimal:
            if doubt[1] not in self.thousands:
                raise AmbiguousNumberError(cell)
            cell = cell.replace(doubt[1], "")
        elif not _PLAIN.fullmatch(cell):
            if not (grouped := _GROUPED.fullmatch(cell)):
                raise ValueError(cell)
            cell = cell.replace(grouped[1], "")
        if not math.isfinite(value := float(cell.translate(_AS_PYTHON))):
            raise ValueError(cell)
        return value


def is_number(cell: str) -> bool:
    return bool(_PLAIN.fullmatch(cell) or _GROUPED.fullmatch(cell))


def proofs(cells: Iterable[str]) -> tuple[set[str], set[str]]:
    """The marks that the cells show to be decimal, and those shown to be thousands. `1,234` shows nothing."""
    decimal, thousands = set(), set()
    for cell in set(cells):
        if isinstance(cell, Stored) or _TWO_WAYS.fullmatch(cell):
            continue
        if _PLAIN.fullmatch(cell):
            decimal |= {mark for mark in ".," if mark in cell}
        elif grouped := _GROUPED.fullmatch(cell):
            decimal |= set(grouped[2] or _OTHER_MARK.get(grouped[1], ""))
            thousands |= {grouped[1]} & set(".,")
    return decimal, thousands


def declared_notation(options: ReadOptions) -> Notation | None:
    decimal = options.decimal or _OTHER_MARK.get(options.thousands or "")
    if options.thousands is not None and options.thousands not in _OTHER_MARK:
        return Notation((decimal or ".") + _OTHER_MARK[decimal or "."])
    return Notation(decimal, _OTHER_MARK[decimal]) if decimal else None


def find_notations(columns: Sequence[Sequence[str]], options: ReadOptions) -> list[Notation]:
    """Each column's notation: as declared, or else by its own cells, or else by those of the whole table."""
    if declared := declared_notation(options):
        return [declared] * len(columns)
    shown = [proofs(cells) for cells in columns]
    all_decimal, all_thousands = (set().union(*(marks[kind] for marks in shown)) for kind in (0, 1))
    notations = []
    for cells, (own, _) in zip(columns, shown, strict=True):
        marks = own if len(own) == 1 else all_decimal
        decimal = min(marks) if len(marks) == 1 else "."
        # In a long column of whole numbers, 1,020 follows 980.
        whole = len(cells) >= 20 and not own and any(re.fullmatch(r"-?\d{3}", cell) for cell in cells)
        grouped = all_decimal == {decimal} and (whole or _OTHER_MARK[decimal] in all_thousands)
        notations.append(Notation(decimal, _OTHER_MARK[decimal] if grouped else ""))
    return notations


def cell_fault(cell: str, fault: ValueError, line: int, column: str) -> Finding:
    if isinstance(cell, Unreadable) and cell.startswith("="):
        return error("formula_no_value", line=line, column=column, value=cell[:40])
    if isinstance(fault, AmbiguousNumberError):
        return error("number_ambiguous", line=line, column=column, value=cell)
    return error("not_a_number", line=line, column=column, value=printable(cell))


def printable(text: str) -> str:
    return "".join(char if char.isprintable() else "\ufffd" for char in text[:40])


class Faults:
    """Findings, of which only the first few of a kind are kept."""

    def __init__(self) -> None:
        self._kept: list[Finding] = []
        self._counts: dict[tuple[str, str], int] = {}

    def add(self, finding: Finding, column: str = "") -> None:
        count = self._counts[finding.code, column] = self._counts.get((finding.code, column), 0) + 1
        if count <= MOST_REPEATS:
            self._kept.append(finding)

    def listed(self) -> list[Finding]:
        more = sum(max(count - MOST_REPEATS, 0) for count in self._counts.values())
        return self._kept + ([info("more_faults", count=more)] if more else [])
