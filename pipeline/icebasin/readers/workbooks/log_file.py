"""A log on a sheet of a workbook."""

from pathlib import Path

from icebasin.findings import InputError, error
from icebasin.readers.log import Log
from icebasin.readers.options import ReadOptions
from icebasin.readers.text.log_rows import open_rows
from icebasin.readers.text.rows import Form, Gatherer
from icebasin.readers.workbooks.sheets import read_sheets

# A sheet of settings beside the record has numbers too, but few.
_LONGEST_SETTINGS = 30


def open_workbook(path: Path, options: ReadOptions) -> Log:
    sheets = read_sheets(path, options)
    logs = {}
    for name, rows in sheets.items():
        try:
            logs[name] = _open_sheet(rows, options)
        except InputError:
            if len(sheets) == 1:
                raise

    records = list(logs)
    if len(logs) > 1:
        records = [name for name in logs if len(sheets[name]) > _LONGEST_SETTINGS]
    if not records:
        records = [name for name in logs if len(logs[name].channels) > 1]
    if len(records) != 1:
        raise InputError(error("sheet_ambiguous", known=list(sheets)))
    log = logs[records[0]]
    log.detected["sheet"] = records[0]
    return log


def _open_sheet(rows: list[list[str]], options: ReadOptions) -> Log:
    def gather(form: Form, columns: list[int]) -> Gatherer:
        start = form.layout.start
        gatherer = Gatherer(form, columns)
        gatherer.add_cells(enumerate(rows[start:], start + 1))
        return gatherer

    return open_rows("workbook", rows.__getitem__, len(rows), options, gather)
