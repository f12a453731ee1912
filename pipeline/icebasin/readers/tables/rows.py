"""Finding a small table's header and rows in a text file or a workbook, by the names that it should have."""

import csv
import re
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from icebasin.findings import Finding, InputError, error, info, warning
from icebasin.readers import names, source
from icebasin.readers.binary.workbook import read_sheets
from icebasin.readers.cells import is_number
from icebasin.readers.options import ReadOptions
from icebasin.readers.tables.columns import recognise
from icebasin.readers.text import spaced
from icebasin.readers.text.lines import WIDE, TextFile, split_line
from icebasin_schemas import Table

Rows = dict[int, list[str]]
_DEEPEST_HEADER = 200


@dataclass
class Grid:
    """The rows that are not blank, by line. `delimiter` is empty for a workbook; `open_line` has no line break."""

    header: list[str]
    rows: Rows
    above: list[list[str]]
    delimiter: str = ""
    open_line: int | None = None
    findings: list[Finding] = field(default_factory=list)


def find_grid(path: Path, table: Table, options: ReadOptions) -> Grid:
    kind = source.identify(path, source.LARGEST_TABLE)
    if kind not in ("text", "workbook"):
        raise InputError(error("table_binary"))
    grid = _in_text(path, table, options) if kind == "text" else _in_workbook(path, table, options)
    source.check_width(len(grid.header))
    grid.rows = {line: cells for line, cells in grid.rows.items() if line >= (options.data_row or 0)}
    return grid


def count_names(cells: list[str], table: Table) -> int:
    return len({named.column.name for cell in cells[:200] if (named := recognise(cell, table))})


def _best_header(rows: Rows, table: Table, options: ReadOptions) -> tuple[int, int]:
    """How many columns the best row names, and its line."""
    lines = list(rows)[:_DEEPEST_HEADER] if options.header_row is None else [options.header_row]
    scores = {line: count_names(rows.get(line, []), table) for line in lines}
    # One name beside a number is a line of a preamble, or a cell of a table that has no header.
    scores = {line: n for line, n in scores.items() if n > 1 or (n and not any(map(is_number, rows[line])))}
    return max(((n, line) for line, n in scores.items()), key=lambda entry: entry[0], default=(0, 0))


def _split_at(rows: Rows, line: int) -> Grid:
    above = [cells for number, cells in rows.items() if number < line]
    return Grid(rows[line], {number: cells for number, cells in rows.items() if number > line}, above)


def _in_workbook(path: Path, table: Table, options: ReadOptions) -> Grid:
    sheets = {
        name: {line: cells for line, cells in enumerate(rows, 1) if any(cells)}
        for name, rows in read_sheets(path, options).items()
    }
    headers = {name: _best_header(rows, table, options) for name, rows in sheets.items()}
    required = sum(column.required for column in table.columns)
    fitting = [name for name in sheets if headers[name][0] >= max(required, 2)] or [n for n in sheets if headers[n][0]]
    if not fitting:
        return _headless(list(sheets.values()) if len(sheets) == 1 else [], table)
    best = max(headers[name][0] for name in fitting)
    chosen = [name for name in fitting if names.key(name) == names.key(table.name)]
    chosen = chosen or [name for name in fitting if 2 * headers[name][0] > best]
    if len(chosen) > 1:
        raise InputError(error("sheet_ambiguous", known=chosen))
    grid = _split_at(sheets[chosen[0]], headers[chosen[0]][1])
    if len(fitting) > 1:
        grid.findings.append(info("sheet_chosen", sheet=chosen[0], known=list(sheets)))
    return grid


def _in_text(path: Path, table: Table, options: ReadOptions) -> Grid:
    file = TextFile(path, options, source.LARGEST_TABLE)
    content = b"".join(file.blocks())
    raw_lines = content.splitlines()
    if (count := len(content.rstrip(b",; \t\r\n").splitlines())) > source.MOST_TABLE_LINES:
        raise InputError(error("too_many_lines", count=count, limit=source.MOST_TABLE_LINES))
    lines = [file.decode(line) for line in raw_lines[:count]]
    delimiters = [options.delimiter] if options.delimiter else [";", "\t", ",", "|", " "]
    tops = {d: _split(lines[: _DEEPEST_HEADER + (options.header_row or 0)], d, table) for d in delimiters}
    headers = {delimiter: _best_header(rows, table, options) for delimiter, rows in tops.items()}
    delimiter = max(headers, key=lambda d: (headers[d][0], _evenness(tops[d], headers[d][1])))
    score, line = headers[delimiter]
    if not score:
        return _headless([_split(lines, delimiter) for delimiter in delimiters], table)
    rows = _split(lines, delimiter) | {line: tops[delimiter][line]}
    grid = _split_at(dict(sorted(rows.items())), line)
    grid.delimiter, grid.open_line = delimiter, None if content.endswith((b"\n", b"\r")) else len(raw_lines)
    if delimiter == " ":
        _align(grid, lines, line)
    elif delimiter == "," and grid.rows:
        grid.header = names.join_units(grid.header, Counter(map(len, grid.rows.values())).most_common(1)[0][0])
    if damaged := [number for number in (line, *grid.rows) if re.search("[\0\ufffd]", lines[number - 1])]:
        grid.findings.append(warning("text_garbled", line=damaged[0], encoding=file.encoding))
    return grid


def _evenness(rows: Rows, header: int) -> float:
    """How nearly the rows under a header have its number of cells, from 0 to 1."""
    width = len(rows.get(header, ()))
    shares = [min(len(cells), width) / max(len(cells), width) for line, cells in rows.items() if line > header]
    return sum(shares) / max(len(shares), 1)


def _split(lines: list[str], delimiter: str, names_of: Table | None = None) -> Rows:
    """Between spaces, the words that make one of the names of `names_of` stay together."""
    rows = {number: split_line(line, delimiter) for number, line in enumerate(lines, 1)}
    if delimiter == " " and names_of:
        rows = {number: _spaced_names(lines[number - 1], cells, names_of) for number, cells in rows.items()}
    elif delimiter != " " and any(line.count('"') % 2 for line in lines):
        rows = _with_line_breaks(lines, delimiter) or rows
    return {number: cells for number, cells in rows.items() if any(cells)}


def _with_line_breaks(lines: list[str], delimiter: str) -> Rows | None:
    """The rows if quoted cells span lines; None if a stray quote would swallow rows instead."""
    reader = csv.reader((line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True, strict=True)
    rows, start = {}, 1
    try:
        for cells in reader:
            rows[start], start = [cell.strip() for cell in cells], reader.line_num + 1
    except csv.Error:
        return None
    swallowed = any(
        "\n" in cell and cell.count(delimiter) >= len(cells) - 1 > 0 for cells in rows.values() for cell in cells
    )
    return None if swallowed else rows


def _spaced_names(line: str, tokens: list[str], table: Table) -> list[str]:
    if any(map(is_number, tokens)) or len(tokens) > 200:
        return tokens
    tokens, joined = spaced.with_units([token for token in tokens if token != "#"]), []
    while tokens:
        length = next((n for n in range(min(len(tokens), 5), 1, -1) if _is_one_name(tokens[:n], table)), 1)
        joined.append(" ".join(tokens[:length]))
        tokens = tokens[length:]
    wide = split_line(line, WIDE)
    return wide if count_names(wide, table) >= count_names(joined, table) and '"' not in line else joined


def _is_one_name(words: list[str], table: Table) -> bool:
    named = recognise(" ".join(words), table)
    return named is not None and named.rank < 2 and not re.search(r"[\])]", "".join(words[:-1]))


def _align(grid: Grid, lines: list[str], header_line: int) -> None:
    """Between spaces a blank cell leaves no trace but its place, and a cell of text may fall into words."""
    width, heading = len(grid.header), lines[header_line - 1].expandtabs()
    places = re.search(
        ".*?".join("(" + r"\s+".join(map(re.escape, name.split())) + ")" for name in grid.header), heading
    )
    columns = [places.span(i + 1) for i in range(width)] if places else []
    numbers = {i for cells in grid.rows.values() if len(cells) == width for i in range(width) if is_number(cells[i])}
    flush = sum(spaced.is_flush(lines[number - 1], columns) for number in grid.rows) > 0.8 * len(grid.rows)
    for number, cells in grid.rows.items():
        line = lines[number - 1]
        if line.split() == heading.split():
            grid.rows[number] = grid.header
        elif line.lstrip().startswith("# ") or cells in grid.above:
            continue
        elif flush and (placed := spaced.by_position(line, columns)):
            grid.rows[number] = placed
        elif len(cells) != width and len(wide := split_line(line, WIDE)) == width:
            grid.rows[number] = wide
        elif len(cells) > width and not is_number(cells[width - 1]) and width - 1 not in numbers:
            grid.rows[number] = [*cells[: width - 1], " ".join(cells[width - 1 :])]
        elif len(cells) < width and (not numbers or max(numbers) >= len(cells)):
            grid.findings.append(error("row_too_short", line=number, count=len(cells), expected=width))
            grid.rows[number] = []
    grid.rows = {number: cells for number, cells in grid.rows.items() if cells}


def _headless(readings: list[Rows], table: Table) -> Grid:
    """A table whose columns are all needed may come without a header, in the declared order."""
    columns = table.columns[: max(sum(column.required for column in table.columns), 3)]
    if all(column.required or column.kind == "number" for column in columns) and len(table.columns) <= len(columns) + 1:
        numeric = [i for i, column in enumerate(columns) if column.kind == "number"]
        for rows in readings:
            fitting = [n for n, cells in rows.items() if len(names.trimmed(cells)) == len(columns)]
            first = next((n for n in fitting if all(is_number(rows[n][i]) for i in numeric)), None)
            if first is not None and first == fitting[0] and 2 * len(fitting) > len(rows):
                header = [column.name for column in columns]
                data = {n: names.trimmed(cells) for n, cells in rows.items() if n >= first}
                return Grid(header, data, [], findings=[warning("header_assumed", columns=header)])
    raise InputError(error("header_not_found", columns=table.names[:8]))
