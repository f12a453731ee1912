"""Finding what separates the columns of a log."""

import re
from collections.abc import Callable

from icebasin.findings import InputError, error
from icebasin.readers.cells import is_number
from icebasin.readers.options import ReadOptions
from icebasin.readers.text.layout import is_data, is_value, scattered_rows
from icebasin.readers.text.lines import WIDE, split_line
from icebasin.units import is_unit

LineAt = Callable[[int], str]
# In order of preference: a comma comes last, since it may be a decimal mark.
_DELIMITERS = (";", "\t", "|", " ", ",")
_DEEPEST_HEADER = 100
_DIGIT = re.compile(r"\d")


def find_delimiter(line_at: LineAt, count: int, options: ReadOptions) -> str:
    sampled = map(line_at, scattered_rows(count))
    lines = [line for line in sampled if _DIGIT.search(line)]
    votes = {}
    for delimiter in _DELIMITERS:
        votes[delimiter] = sum(_separates(delimiter, line) for line in lines)
    most = max(votes.values())
    delimiter = next((candidate for candidate in _DELIMITERS if votes[candidate] > 0.5 * most), " ")

    if delimiter == " ":
        top = [line_at(i) for i in range(min(count, _DEEPEST_HEADER))]
        if _has_spaced_thousands(lines, top):
            return WIDE
    if delimiter == ",":
        single_numbers = [line for line in lines if "," in line and is_value(line.strip())]
        if len(single_numbers) >= votes[","] and len(lines) <= 2 * len(single_numbers) + 20:
            return _comma_or_space(line_at, count, options, single_numbers[0].strip())
    return delimiter


def _comma_or_space(line_at: LineAt, count: int, options: ReadOptions, example: str) -> str:
    """`12,5` is one column or two; only a setting or a header can tell which."""
    if options.decimal == ",":
        return " "
    if options.decimal == ".":
        return ","
    first_number = next(i for i in range(count) if is_value(line_at(i).strip()))
    for index in reversed(range(first_number)):
        line = line_at(index).strip()
        if not line:
            continue
        header = split_line(line, ",")
        if len(header) > 1 and (is_unit(header[0]) or not is_unit(header[1])):
            return ","
        return " "
    raise InputError(error("delimiter_ambiguous", value=example))


def _has_spaced_thousands(lines: list[str], top: list[str]) -> bool:
    """`0.5   1 200.5` is two numbers, not three, under a header with two names."""
    widths = set()
    grouped = False
    for line in lines:
        cells = split_line(line, WIDE)
        if is_data(cells):
            widths.add(len(cells))
            if any(" " in cell and is_number(cell) for cell in cells):
                grouped = True
    if not grouped or len(widths) != 1:
        return False
    for line in top:
        cells = split_line(line, WIDE)
        if len(cells) in widths and not any(map(is_value, cells)):
            return True
    return False


def _separates(delimiter: str, line: str) -> bool:
    tab_for_space = delimiter == " " and "\t" in line
    if delimiter not in line and not tab_for_space:
        return False
    cells = split_line(line[:2000], delimiter)
    filled = [cell for cell in cells if cell]
    words = [cell for cell in filled if not is_value(cell)]
    value_count = len(filled) - len(words)
    if delimiter == " ":
        other_delimiter = any(re.search("[,;|]", word) for word in words)
        if other_delimiter or len(words) > value_count:
            return False
    if delimiter == "\t":
        for word in words:
            if all(map(is_value, word.split())) or re.search(r"\d[,;]$", word):
                return False
    return len(cells) > 1 and value_count > 0
