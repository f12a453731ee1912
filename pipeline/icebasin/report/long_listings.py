"""Listings of several pages, as a large campaign has them, in the forms that typst sets quickly."""

import math

from icebasin.report.layout import Block

_SEVERAL_PAGES = 200  # rows
_LEADING_KINDS = ("chapter", "section", "appendix", "lead", "text")
_GAP = "  "
# In letters of equal width. A longer line would need too small a type.
_LONGEST_LINE = 125
_HEADER_LINES = 3


def set_apart(blocks: list[Block]) -> list[Block]:
    """Each long listing starts a page, with its heading. typst can then lay each out on a core of its own."""
    placed: list[Block] = []
    for block in blocks:
        if _row_count(block) > _SEVERAL_PAGES:
            start = len(placed)
            while start > 0 and placed[start - 1]["kind"] in _LEADING_KINDS:
                start -= 1
            placed.insert(start, {"kind": "new_page"})
            if block["kind"] == "table":
                block = _as_lines(block)
            elif block["kind"] == "checksums":
                block = _checksums_as_lines(block)
        placed.append(block)
    return placed


def _row_count(block: Block) -> int:
    if block["kind"] == "table":
        return sum(len(section["rows"]) for section in block["sections"])
    if block["kind"] == "checksums":
        return len(block["rows"])
    if block["kind"] == "records":
        return len(block["items"])
    return 0


def _as_lines(table: Block) -> Block:
    """Each row as one line in letters of equal width, which is set many times faster than a cell for each value."""
    has_symbols = table["header"][0]["text"] == ""
    # In these letters, an interval's dots are too small to part its two numbers.
    parts = [[[cell.replace("…", " … ") for cell in row] for row in part["rows"]] for part in table["sections"]]
    widths = _widths(table["header"], [row for rows in parts for row in rows])
    if has_symbols or sum(widths) + len(_GAP) * len(widths) > _LONGEST_LINE:
        return table
    roles = [column["role"] for column in table["columns"]]

    def line(row: list[str]) -> str:
        cells = zip(row, widths, roles, strict=True)
        return _GAP.join(cell.rjust(width) if role == "right" else cell.ljust(width) for cell, width, role in cells)

    titles = [section["title"] for section in table["sections"]]
    sections = [{"title": title, "lines": list(map(line, rows))} for title, rows in zip(titles, parts, strict=True)]
    return table | {"kind": "listing", "sections": sections, "widths": widths, "gap": len(_GAP)}


def _checksums_as_lines(checksums: Block) -> Block:
    header = [{"text": text, "span": 1} for text in checksums["header"]]
    sections = [{"title": "", "rows": checksums["rows"]}]
    columns = [{"role": "left"} for _ in header]
    listing = _as_lines({"caption": checksums["caption"], "header": header, "sections": sections, "columns": columns})
    if "widths" not in listing:  # a file's name is too long
        return checksums
    return listing


def _widths(header: list[Block], rows: list[list[str]]) -> list[int]:
    """Of each column, in letters, with room for its header."""
    widths = [max(map(len, cells)) for cells in zip(*rows, strict=True)]
    first = 0
    for head in header:
        longest_word = max(map(len, head["text"].split(" ")))
        needed = max(longest_word, math.ceil(len(head["text"]) / _HEADER_LINES))
        widths[first] += max(needed - sum(widths[first : first + head["span"]]), 0)
        first += head["span"]
    return widths
