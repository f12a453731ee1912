"""Logs in text or in a workbook. Regular text goes through pyarrow; anything else is read line by line."""

import re
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pyarrow
from pyarrow import csv

from icebasin.findings import InputError, error, info, warning
from icebasin.physics import Array
from icebasin.readers import source
from icebasin.readers.cells import BLANKS, decimal_mark, parse_numbers, parse_stamps
from icebasin.readers.layout import Layout, find_delimiter, find_layout, is_value
from icebasin.readers.log import Channel, Log
from icebasin.readers.options import ReadOptions

_LABVIEW_KEYS = ("Channels", "Samples", "Date", "Time", "X0", "Delta_X")
_HEAD_BYTES, _HEAD_LINES = 2**19, 400


def _channels(layout: Layout) -> list[Channel]:
    return [
        Channel(
            layout.names[i] or f"column {i + 1}",
            "s" if i in layout.stamps else layout.units[i],
            i + 1,
            i in layout.stamps | layout.times,
            layout.step,
        )
        for i in layout.filled
    ]


def open_workbook(path: Path, options: ReadOptions) -> Log:
    layouts, sheets = {}, source.workbook_sheets(path, options)
    for name, cells in sheets.items():
        try:
            layouts[name] = find_layout(cells, options)
        except InputError:
            if len(sheets) == 1:
                raise
    if len(layouts) != 1:
        raise InputError(error("sheet_ambiguous", known=list(sheets)))
    ((name, layout),) = layouts.items()
    layout.decimal = layout.decimal or "."
    log: Log = Log(
        "workbook", _channels(layout), lambda columns: _parse_rows(log, layout, sheets[name], columns, options)
    )
    log.detected = {"sheet": name, "header row": str(layout.header_line or "none")}
    return log


def open_text(path: Path, options: ReadOptions) -> Log:
    with path.open("rb") as stream:
        head = stream.read(_HEAD_BYTES)
    encoding = source.find_encoding(head, options)
    lines = source.text_lines(head, encoding)
    lines = (lines[:-1] if len(head) == _HEAD_BYTES and len(lines) > 1 else lines)[
        : _HEAD_LINES + (options.header_row or 0)
    ]
    delimiter = options.delimiter or find_delimiter(lines)
    layout = find_layout(
        [source.split_line(line, delimiter) for line in lines], options, lines if delimiter == " " else None
    )

    def load(columns: list[int]) -> dict[int, Array]:
        regular = (
            encoding.startswith(("utf-8", "cp"))
            and b"\r\r" not in head
            and all(line.strip() for line in lines[layout.start : -1])
        )
        values = _parse_regular(path, layout, delimiter, columns) if regular else None
        if values is not None:
            log.line = lambda sample: layout.start + sample + 1
        else:
            text = source.text_lines(path.read_bytes(), encoding)
            values = _parse_rows(log, layout, (source.split_line(line, delimiter) for line in text), columns, options)
        return _without_cut_number(log, path, encoding, delimiter, values)

    log = Log("text", _channels(layout), load)
    log.detected = {"encoding": encoding, "delimiter": {"\t": "tab", " ": "space"}.get(delimiter, delimiter)}
    log.detected |= {"decimal": layout.decimal or ".", "header row": str(layout.header_line or "none")}
    return log


def _parse_regular(path: Path, layout: Layout, delimiter: str, columns: list[int]) -> dict[int, Array] | None:
    types = {str(c): pyarrow.string() if c - 1 in layout.stamps else pyarrow.float64() for c in columns}
    try:
        with path.open("rb") as stream:
            table = csv.read_csv(
                stream,
                csv.ReadOptions(
                    skip_rows=layout.start, column_names=[str(i + 1) for i in range(layout.width)], use_threads=False
                ),
                csv.ParseOptions(delimiter=delimiter),
                csv.ConvertOptions(
                    column_types=types,
                    include_columns=list(types),
                    decimal_point=layout.decimal or ".",
                    null_values=list(BLANKS),
                ),
            )
    except pyarrow.ArrowException:
        return None
    return {
        c: parse_stamps([cell.strip() for cell in table[str(c)].to_pylist()])
        if c - 1 in layout.stamps
        else table[str(c)].to_numpy()
        for c in columns
    }


def _parse_rows(
    log: Log, layout: Layout, rows: Iterable[list[str]], columns: list[int], options: ReadOptions
) -> dict[int, Array]:
    lines: list[int] = []
    cells_of: dict[int, list[str]] = {column: [] for column in columns}
    skipped, short, headers, least = [], [], [], layout.filled[-1] + 1
    preamble: list[list[str]] = []
    for number, cells in enumerate(rows, 1):
        if number <= layout.start:
            preamble.append(cells)
        elif any(cells):
            first = next(filter(None, cells))
            if (
                cells in preamble
                or cells[0] in _LABVIEW_KEYS
                or not (is_value(first) or sum(map(is_value, cells)) >= max(len(layout.filled) - 1, 2))
            ):
                skipped.append(number)
                headers += [number] * (
                    len(cells) >= least and cells not in preamble and _reorders(cells, layout, preamble)
                )
                continue
            if len(cells) > layout.width and any(map(is_value, cells[layout.width :])):
                raise InputError(error("row_too_long", line=number, count=len(cells), expected=layout.width))
            if len(cells) < least:
                short.append(number)
                cells = []  # which of its cells are missing cannot be told
            lines.append(number)
            for column, kept in cells_of.items():
                kept.append(cells[column - 1] if cells else "")
    if headers:
        raise InputError(error("header_changes", line=headers[0]))
    if short and short[-1] == lines[-1]:
        log.findings.append(error("cut_off", line=lines.pop()))
    if skipped:
        log.findings.append(info("lines_skipped", count=len(skipped), line=skipped[0]))
    log.line = lambda sample: lines[sample]
    decimal = layout.decimal or decimal_mark(cell for kept in cells_of.values() for cell in kept)
    values = {}
    for column, kept in cells_of.items():
        del kept[len(lines) :]
        if column - 1 in layout.stamps:
            values[column] = parse_stamps(kept)
            continue
        values[column], bad, doubtful = parse_numbers(kept, decimal, bool(options.decimal))
        for code, marked in (("not_a_number", bad), ("number_ambiguous", doubtful)):
            for row in np.flatnonzero(marked)[:3]:
                name = layout.names[column - 1] or column
                log.findings.append(error(code, line=lines[row], column=name, value=kept[row][:40]))
    return values


def _reorders(cells: list[str], layout: Layout, preamble: list[list[str]]) -> bool:
    """Whether a line among the data is the header, or the units, with other columns."""
    if not layout.header_line:
        return False
    above = preamble[layout.header_line - 1 :]
    return any(
        2 * len(set(filter(None, cells)) & set(row)) > len(layout.filled) and len(row) == len(cells) for row in above
    )


def _without_cut_number(
    log: Log, path: Path, encoding: str, delimiter: str, values: dict[int, Array]
) -> dict[int, Array]:
    """A file with no final line break may end inside its last number, which then looks shorter than its fellows."""
    if "utf-16" in encoding or any(finding.code == "cut_off" for finding in log.findings):
        return values
    with path.open("rb") as stream:
        stream.seek(max(path.stat().st_size - 8192, 0))
        *before, last = source.text_lines(stream.read(), encoding)[-12:]
    ends = [(source.split_line(line, delimiter) or [""])[-1] for line in (*before, last)]
    digits = [len(re.sub(r"^[-+]?\d*[.,]?", "", end)) for end in ends]
    if last.strip() and len(before) > 10 and is_value(ends[-2]) and digits[-1] < min(digits[:-1]):
        count = len(next(iter(values.values())))
        log.findings.append((error if len(set(digits[:-1])) == 1 else warning)("cut_off", line=log.line(count - 1)))
        return {column: array[:-1] for column, array in values.items()}
    return values
