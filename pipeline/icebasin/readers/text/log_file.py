"""A log in a text file."""

from functools import cache
from pathlib import Path

from icebasin.readers.log import Log
from icebasin.readers.options import ReadOptions
from icebasin.readers.text.blocks import BlockReader
from icebasin.readers.text.delimiter import find_delimiter
from icebasin.readers.text.lines import WIDE, TextFile, split_line
from icebasin.readers.text.log_rows import open_rows
from icebasin.readers.text.rows import Form, Gatherer

_PROGRAMS = {"HBM_CATMAN": "HBM catman", "LabVIEW": "LabVIEW", "MTS793": "MTS", "Oscilloscope Data": "L-Card LGraph"}
_DELIMITER_NAMES = {"\t": "tab", " ": "space", WIDE: "space"}


def open_text(path: Path, options: ReadOptions) -> Log:
    file = TextFile(path, options)
    lines = file.head()

    def line_at(index: int) -> str:
        return file.decode(lines[index])

    delimiter = options.delimiter or find_delimiter(line_at, len(lines), options)

    @cache
    def row_at(index: int) -> list[str]:
        return split_line(line_at(index), delimiter)

    def gather(form: Form, columns: list[int]) -> Gatherer:
        return BlockReader(file, delimiter, form, columns).read()

    log = open_rows("text", row_at, len(lines), options, gather, delimiter, line_at)
    for mark, program in _PROGRAMS.items():
        if line_at(0).startswith(mark):
            log.format = f"text ({program})"
    delimiter_name = _DELIMITER_NAMES.get(delimiter, delimiter)
    log.detected = {"encoding": file.encoding, "delimiter": delimiter_name} | log.detected
    return log
