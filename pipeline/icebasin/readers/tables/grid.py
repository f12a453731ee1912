"""A small table as cells of text."""

from dataclasses import dataclass, field

from icebasin.findings import Finding

Rows = dict[int, list[str]]


@dataclass
class Grid:
    """The rows that are not blank, by line. `delimiter` is empty for a workbook; `open_line` has no line break."""

    header: list[str]
    rows: Rows
    above: list[list[str]]
    delimiter: str = ""
    open_line: int | None = None
    findings: list[Finding] = field(default_factory=list)
