"""A text log gives the same samples, lines and findings whether it is parsed in blocks or read line by line."""

import random

import numpy as np
import pytest

from icebasin.findings import InputError
from icebasin.readers.formats import load_columns, open_log
from icebasin.readers.options import ReadOptions
from icebasin.readers.text import blocks, lines, log_file
from icebasin.readers.text.blocks import BlockReader
from icebasin.readers.text.rows import Gatherer

NAMES = ["time [s]", "speed [m/s]", "tow_force [N]", "other [N]"]
MARKS = ["-", "--", "—", "", "NaN", "n/A", "н/д", "#Н/Д", "-1.#IND", "1.#QNAN0", "-inf", "+Infinity", "null", " - "]
BAD_CELLS = ["err", "1,23,4", "0,125", "0.125", "1.234", "1,234", "01 234", "1 23", "1e999", "1_0", "–5", "1D+2", '"7']
TEXT = [
    "# marker {n}",
    "# метка {n}; лёд, сплошной",
    "% pause",
    "// {n}",
    "--------",
    "paused at {n}",
    "12:30 paused",
    "",
    "   ",
    "{d}{d}{d}",
    "-{d}-{d}-{d}-",
    "total{d}-{d}-{d}-",
    "#{n}{d}1{d}2{d}3",
    "{n}{d}1",
    "{n}{d}1{d}2{d}3{d}4",
    "{n}{d}1{d}2{d}3{d}",
    "{header}",
]
OTHER_TABLES = ["# a{d}b{d}c{d}d", "a{d}b{d}c{d}d", "# x [m]{d}y [m]{d}z [m]{d}w [m]", "[kN]", "# time{d}speed{d}other"]


def awkward_log(seed):
    """The bytes of a synthetic log, and its encoding. Its first rows are sound, so that its layout is found."""
    draw = random.Random(seed)
    delimiter, decimal = draw.choice([",.", ";,", ";.", "\t,", "\t.", " .", ("   ", ","), ("   ", ".")])
    thousands = draw.choice(["", "", "'", "\xa0", " ", {".": ",", ",": "."}[decimal]])
    if thousands == delimiter == " ":
        thousands = ""
    first_column = draw.choice(["seconds"] * 4 + ["stamps", "label", "restarts"])
    unit = draw.choice(["", "", "", "N"])
    marks = draw.sample(MARKS, draw.randrange(3)) + draw.sample(BAD_CELLS, draw.choice([0, 0, 3]))
    texts = draw.sample(TEXT, draw.randrange(4)) + draw.sample(OTHER_TABLES, draw.choice([0, 0, 0, 1]))
    share = draw.choice([0.005, 0.03, 0.2])
    decimals = draw.choice([0, 2, 3])
    spelling = str.maketrans({",": thousands, ".": decimal})
    names = ["label", *NAMES] if first_column == "label" else NAMES
    header = delimiter.join(names)

    written = [header]
    time = 0
    for row in range(300):
        time += 0.125
        if row > 40 and texts and draw.random() < share:
            written.append(draw.choice(texts).format(n=row, d=delimiter, header=header))
            if first_column == "restarts":
                time = 0
        numbers = [f"{time:.4f}", f"{draw.random():.4f}", f"{draw.gauss(0, 2e3):,.{decimals}f}{unit}"]
        cells = [number.translate(spelling) for number in [*numbers, f"{draw.gauss(0, 1e6):,.1f}"]]
        if first_column == "stamps":
            cells[0] = f"10:00:{time:06.3f}"
        for column in range(len(cells)):
            if row > 40 and marks and draw.random() < share:
                cells[column] = draw.choice(marks)
        if first_column == "label":
            cells.insert(0, "ok")
        written.append(delimiter.join(f'"{cell}"' if delimiter in cell.strip() else cell for cell in cells))
    encoding = draw.choice(["utf-8", "cp1251", "utf-16"])
    line_break = draw.choice(["\n", "\r\n", "\r\n", "\r", "\r\r\n"])
    return "".join(line + line_break for line in written).encode(encoding), encoding


def outcome(path, encoding, seed):
    try:
        log = open_log(path, ReadOptions(encoding=encoding))
        columns = [channel.column for channel in log.channels]
        loaded = load_columns(log, columns[seed % 2 :] or columns)
    except InputError as fault:
        assert fault.findings[0].code != "file_damaged"  # which is how a fault of the reader itself would show
        return {"refused": [finding.describe("en") for finding in fault.findings]}
    count = max(map(len, loaded.values()))
    return {
        "samples": loaded,
        "lines": [log.line(sample) for sample in range(count)],
        "findings": [finding.describe("en") for finding in log.findings],
        "tables": [repr(table) for table in log.tables],
    }


def read_line_by_line(monkeypatch):
    """And search the file for other tables if it holds any text."""
    monkeypatch.setattr(Gatherer, "may_hold_tables", lambda gatherer: gatherer._sorter.remarks.are_any)
    monkeypatch.setattr(BlockReader, "_take", lambda reader, block, found: reader._read_lines(block))


@pytest.mark.parametrize("seed", range(80))
def test_blocks_and_single_lines_agree_on_an_awkward_log(tmp_path, monkeypatch, seed):
    content, encoding = awkward_log(seed)
    path = tmp_path / "log.txt"
    path.write_bytes(content)
    monkeypatch.setattr(lines, "_HEAD_BYTES", 100)
    monkeypatch.setattr(lines, "BLOCK_BYTES", 3000)
    if seed % 3:
        monkeypatch.setattr(blocks, "_WORTH_A_THREAD", 0)
    in_blocks = outcome(path, encoding, seed)
    read_line_by_line(monkeypatch)
    np.testing.assert_equal(in_blocks, outcome(path, encoding, seed))


@pytest.mark.parametrize(
    ("delimiter", "force", "mark", "encoding"),
    [
        (",", "1234.5", "-", "utf-8"),
        (",", '"1,234.5"', "  N/a", "utf-8"),
        (";", "1\xa0234,5", "н/д", "cp1251"),
        ("\t", "1.234,5", "—", "utf-16"),
        ("   ", "1 234.5", "-", "utf-8"),
        (";", "1234.5 N", "", "utf-8"),
    ],
)
def test_only_the_comments_of_an_untidy_log_are_read_one_by_one(
    tmp_path, monkeypatch, delimiter, force, mark, encoding
):
    written = [delimiter.join(NAMES[:3])]
    for row in range(2000):
        if row % 500 == 250:
            written.append(f"# метка {row}")
        written.append(delimiter.join([str(row), "1", mark if row % 300 == 299 else force]))
    path = tmp_path / "log.txt"
    path.write_bytes("\n".join([*written, ""]).encode(encoding))
    split = []
    split_one = BlockReader._split
    monkeypatch.setattr(BlockReader, "_split", lambda reader, line: split.append(line) or split_one(reader, line))
    monkeypatch.delattr(log_file._TextLog, "_find_tables")

    log = open_log(path, ReadOptions(encoding=encoding))
    forces = load_columns(log, [1, 3])[3]
    np.testing.assert_array_equal(forces, np.where(np.arange(2000) % 300 == 299, np.nan, 1234.5))
    assert [log.line(sample) for sample in (249, 250, 1999)] == [251, 253, 2005]
    assert len(split) == 4
