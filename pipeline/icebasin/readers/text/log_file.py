"""Logs laid out as rows and columns: text, and the sheets of a workbook."""

import re
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path

from icebasin.findings import Finding, InputError, error, info, warning
from icebasin.readers.binary.workbook import read_sheets
from icebasin.readers.cells import declared_notation, find_notations
from icebasin.readers.log import Channel, Log, Samples
from icebasin.readers.names import trimmed, unit_share
from icebasin.readers.options import ReadOptions
from icebasin.readers.text import spaced
from icebasin.readers.text.blocks import BlockReader
from icebasin.readers.text.header import read_header
from icebasin.readers.text.layout import RowAt, find_delimiter, find_layout, is_data, is_value
from icebasin.readers.text.lines import WIDE, TextFile, split_line
from icebasin.readers.text.preamble import read_preamble
from icebasin.readers.text.rows import Form, Gatherer

Gather = Callable[[Form, list[int]], Gatherer]
_PROGRAMS = {"HBM_CATMAN": "HBM catman", "LabVIEW": "LabVIEW", "MTS793": "MTS", "Oscilloscope Data": "L-Card LGraph"}


def open_text(path: Path, options: ReadOptions) -> Log:
    file = TextFile(path, options)
    lines = file.head()

    def line_at(index: int) -> str:
        return file.decode(lines[index])

    delimiter = options.delimiter or find_delimiter(line_at, len(lines), options)

    log = _open_rows(
        cache(lambda index: split_line(line_at(index), delimiter)),
        len(lines),
        options,
        lambda form, columns: BlockReader(file, delimiter, form, columns).read(),
        delimiter,
        line_at,
    )
    program = next((name for mark, name in _PROGRAMS.items() if line_at(0).startswith(mark)), None)
    log.format = f"text ({program})" if program else "text"
    named = {"\t": "tab", " ": "space", WIDE: "space"}.get(delimiter, delimiter)
    log.detected = {"encoding": file.encoding, "delimiter": named} | log.detected
    return log


def open_workbook(path: Path, options: ReadOptions) -> Log:
    logs, sheets = {}, read_sheets(path, options)
    for name, rows in sheets.items():
        try:
            logs[name] = _open_sheet(rows, options)
        except InputError:
            if len(sheets) == 1:
                raise
    # A sheet of settings beside the record has numbers too, but few.
    records = [name for name in logs if len(sheets[name]) > 30] or [n for n in logs if len(logs[n].channels) > 1]
    if len(logs) != 1 and len(records) != 1:
        raise InputError(error("sheet_ambiguous", known=list(sheets)))
    name = (records or list(logs))[0]
    logs[name].detected["sheet"] = name
    return logs[name]


def _open_sheet(rows: list[list[str]], options: ReadOptions) -> Log:
    def gather(form: Form, columns: list[int]) -> Gatherer:
        gatherer = Gatherer(form, columns)
        gatherer.add_cells(enumerate(rows[form.layout.start :], form.layout.start + 1))
        return gatherer

    return _open_rows(rows.__getitem__, len(rows), options, gather)


def _open_rows(
    row_at: RowAt,
    count: int,
    options: ReadOptions,
    gather: Gather,
    delimiter: str = "",
    line_at: Callable[[int], str] = str,
) -> Log:
    layout = find_layout(row_at, count, options)
    above = {index: row_at(index) for index in range(min(layout.start, count)) if any(row_at(index))}
    headings = above
    if delimiter == " ":
        spans = spaced.spans(line_at(layout.start))[: layout.width]
        headings = {index: spaced.split_header(line_at(index), spans) or [] for index in list(above)[-5:]}
    header = read_header(headings, layout, delimiter, options)
    preamble = read_preamble(list(above.values()), header)
    columns = header.columns(layout)
    numbers = [column for column in columns if column not in layout.stamps]
    sampled = [[row[c] for row in layout.sample if c < len(row)] for c in numbers]
    notations = find_notations(sampled, options)
    known = bool(declared_notation(options)) or any("." in cell or "," in cell for cells in sampled for cell in cells)
    form = Form(layout, header, above, dict(zip(numbers, notations, strict=True)), known, delimiter in (" ", WIDE))

    def load(wanted: list[int]) -> dict[int, Samples]:
        gatherer = gather(form, [column - 1 for column in wanted])
        values = {column + 1: samples for column, samples in gatherer.finish().items()}
        log.line = gatherer.line
        told = gatherer.faults.listed()
        surely_cut = any(finding.code == "cut_off" for finding in told)
        log.findings += [finding for finding in told if not (surely_cut and finding.code == "ending_doubtful")]
        if preamble.samples and (found := len(values[wanted[0]])) < preamble.samples - 1:
            log.findings.append(warning("samples_fewer", count=found, expected=preamble.samples))
        return values

    channels = [
        Channel(
            header.names[i] or f"column {i + 1}",
            "s" if i in layout.stamps else header.units[i],
            i + 1,
            is_stamps=i in layout.stamps,
            step=preamble.steps.get(i, preamble.step),
            start=preamble.starts.get(i, 0.0),
            alias=preamble.aliases.get(i, ""),
        )
        for i in columns
    ]
    log = Log("workbook", channels, load, findings=header.findings)
    if not options.data_row:
        log.findings += _passed_over(form, headings)
    log.detected = {
        "decimal": " ".join(sorted({notation.decimal[0] for notation in notations})) or ".",
        "header line": str(header.rows[0] + 1) if header.rows else "none",
        "first data line": str(layout.start + 1),
    }
    return log


def _passed_over(form: Form, headings: dict[int, list[str]]) -> Iterator[Finding]:
    """Lines above the data that were not used, though they look as if they matter."""
    names_row = form.header.rows[0] if form.header.rows else form.layout.start
    if form.spaced and form.above and not form.header.rows and not any(form.header.names):
        yield info("header_unsplit", line=max(form.above) + 1, count=form.layout.width)
    for index, cells in form.above.items():
        worded = any(re.search(r"[^\W\d]", cell) for cell in cells) and not any(map(is_value, cells))
        unknown = index == names_row + 1 and worded and not any(form.header.units)
        if unknown or (index > names_row and not headings.get(index) and unit_share(cells) > 0.5):
            yield warning("units_unplaced", line=index + 1)
    rows = [i for i, cells in form.above.items() if is_data(cells) and len(trimmed(cells)) > form.layout.numeric[-1]]
    rows += [i for i, cells in form.above.items() if i > names_row and 2 * sum(map(is_value, cells)) >= len(cells)]
    if len(set(rows)) > 1 or (rows and rows[-1] == max(form.above) > names_row):
        yield warning("numbers_above", line=rows[0] + 1, start=form.layout.start + 1)
