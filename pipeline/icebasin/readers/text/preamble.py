"""What acquisition programs state above the header: units, time steps and the number of samples."""

import re
from dataclasses import dataclass, field

from icebasin.findings import InputError
from icebasin.readers import names
from icebasin.readers.text.header import Header
from icebasin.units import parse_quantity

_VALUE = r"[ :=]*(?:[\[(]?(?P<before>[^\W\d]+)[\])]?[ :=]+)?(?P<number>[\d.,]*\d(?:[eE][-+]?\d+)?) ?(?P<after>[^\W\d]*)"
_RATE = re.compile(
    rf"\W*(?:(?:sampl\w*|scan)[ _]?(?:rate|freq\w*)|fs|частота (?:дискретизации|опроса|записи)),?{_VALUE}",
    re.IGNORECASE,
)
_STEP = re.compile(rf"\W*(?:dt|time[ _]step|sampl\w*[ _](?:interval|period)|шаг по времени),?{_VALUE}", re.IGNORECASE)
_COUNT = re.compile(r"(?:MAXLINES|Number of frames|Kadrs Number) ?: ?(\d{1,12})")
# LabVIEW's rows that give each column's scale. If one changes within a file, the data change their meaning.
SCALE_ROWS = ("Y_Unit_Label", "Delta_X")


@dataclass
class Preamble:
    """`steps` and `starts` are by column, in seconds; `step` holds for the other columns."""

    step: float | None = None
    steps: dict[int, float] = field(default_factory=dict)
    starts: dict[int, float] = field(default_factory=dict)
    samples: int | None = None
    aliases: dict[int, str] = field(default_factory=dict)


def read_preamble(rows: list[list[str]], header: Header) -> Preamble:
    """Also completes `header`, where the preamble has names or units that it lacks."""
    preamble, lines = Preamble(), [" ".join(" ".join(cells)[:2000].split()) for cells in rows]
    for cells, line in zip(rows, lines, strict=True):
        if cells[0] == "Y_Unit_Label":
            for i, unit in list(enumerate(cells[: len(header.units)]))[1:]:
                header.units[i] = names.one_unit(header.units[i], unit or None)
        elif cells[0] in ("Delta_X", "X0"):
            found = {i: value for i, cell in enumerate(cells) if (value := _quantity(cell, "s"))}
            (preamble.starts if cells[0] == "X0" else preamble.steps).update(found)
        elif count := _COUNT.fullmatch(line):
            preamble.samples = int(count[1])
        elif hertz := _stated(_RATE, line, "1/s"):
            preamble.step = 1 / hertz
        elif step := _stated(_STEP, line, "s"):
            preamble.step = step
        else:  # catman gives a step over each column
            preamble.steps |= {i: step for i, cell in enumerate(cells) if (step := _stated(_STEP, cell, "s"))}
    header.units = ["s" if name == "X_Value" else unit for name, unit in zip(header.names, header.units, strict=True)]
    if any(line.startswith("Data as Time Sequence") for line in lines):
        _read_lgraph(lines, rows[-1], header, preamble)
    return preamble


def _read_lgraph(lines: list[str], last: list[str], header: Header, preamble: Preamble) -> None:
    """L-Card LGraph lists its channels with no regard to the delimiter, and leaves the time column unnamed."""
    facts = {name.strip().lower(): value.strip() for name, _, value in (line.partition(":") for line in lines)}
    listed = [
        [f"Ch {n}" for n in re.findall(r"Ch (\d+)", line)] for line in lines if re.fullmatch(r"(Ch \d+ ?)+", line)
    ]
    channels = listed[0] if listed else [f"Ch {n}" for n in range(1, len(header.names))]
    timed = len(header.names) > len(channels)
    unit = "V" if facts.get("data format") == "Volts" else None
    blank = [""] * len(header.names)
    header.names = (["Time"] * timed + channels + blank)[: len(blank)]
    header.units = ([facts.get("time markers scale")] * timed + [unit] * len(blank))[: len(blank)]
    header.rows, header.findings = [], []
    for labels in (re.split(r"\s{2,}", "  ".join(last).strip()), re.findall(r"\S+ \d+", lines[-1])):
        if len(labels) == len(channels):  # the operator's names for them
            preamble.aliases = dict(enumerate(labels, timed))
    duration = _quantity(facts.get("input time in sec", ""), "s")
    if duration and preamble.samples and facts.get("decimation") == "1":
        preamble.step = duration / preamble.samples


def _stated(pattern: re.Pattern[str], text: str, target: str) -> float | None:
    found = pattern.fullmatch(text[:200])
    return _quantity(f"{found['number']} {found['after'] or found['before'] or ''}", target) if found else None


def _quantity(text: str, target: str) -> float | None:
    try:
        return parse_quantity(text, target)
    except InputError:
        return None
