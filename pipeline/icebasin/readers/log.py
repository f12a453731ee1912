"""What any log file holds, whatever its format."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from icebasin.findings import Finding
from icebasin.readers import source

Samples = NDArray[np.float64]


@dataclass(frozen=True)
class Channel:
    """`column` counts from 1. Time is a time channel's, or else `start` + `step`·sample.

    A channel `is_stamps` if it held clock stamps or dates; it then reads as seconds from the first.
    Channels of one `group` were sampled together. `clock` is the path of the time channel that the file ties it to.
    `began` [s] is the moment of its first sample, on a clock that the whole file shares.
    It `is_scaled` if a scale of no fixed convention was applied. `doubt` is told when it is read; an error refuses it.
    """

    name: str
    unit: str | None
    column: int = 0
    is_stamps: bool = False
    step: float | None = None
    start: float = 0.0
    group: str = ""
    alias: str = ""
    clock: str = ""
    began: float | None = None
    is_scaled: bool = False
    doubt: Finding | None = None

    @property
    def is_refused(self) -> bool:
        return self.doubt is not None and self.doubt.severity == "error"

    @property
    def path(self) -> str:
        return f"{self.group}/{self.name}" if self.group else self.name


@dataclass(frozen=True)
class TablePlace:
    """One of several tables in a file or a sheet. `number` and the lines of its data count from 1."""

    number: int
    title: str
    names: tuple[str, ...]
    first_row: int
    last_row: int
    is_read: bool
    sheet: str = ""


@dataclass
class Log:
    """`load` reads the given columns. It sets `line`, and adds what it finds to `findings`.

    `tables` is empty unless the file holds several. It is complete once `load` has run.
    `began` holds, for each loaded column of stamps, the moment of its first [s from 1970, or from midnight].
    """

    format: str
    channels: list[Channel]
    load: Callable[[list[int]], dict[int, Samples]]
    detected: dict[str, str] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    line: Callable[[int], int | None] = lambda sample: None
    is_binary: bool = False
    tables: list[TablePlace] = field(default_factory=list)
    began: dict[int, float] = field(default_factory=dict)

    def close(self) -> None:
        """Lets go of the file's contents. `load` holds them and refers to this log, so neither would be freed soon."""
        del self.load


class Stamps(NamedTuple):
    """Seconds from the first stamp, and the moment of that one."""

    seconds: Samples
    began: float


Stream = tuple[Channel, Callable[[], ArrayLike | Stamps]]
"""A channel of a binary file, and the function that reads it."""


def binary_log(kind: str, streams: Sequence[Stream]) -> Log:
    """Numbers the channels, and puts the group into a name that more than one has."""
    source.check_width(len(streams))
    name_counts = Counter(channel.name for channel, _ in streams)
    channels = []
    readers = {}
    for column, (channel, read) in enumerate(streams, 1):
        name = channel.path if name_counts[channel.name] > 1 else channel.name
        channels.append(replace(channel, column=column, name=name))
        readers[column] = read

    def load(columns: list[int]) -> dict[int, Samples]:
        loaded = {}
        for column in columns:
            stored = readers[column]()
            if isinstance(stored, np.ndarray) and stored.dtype.kind == "M":
                stored = date_stamps(stored)
            if isinstance(stored, Stamps):
                loaded[column], log.began[column] = stored
            else:
                loaded[column] = _samples(stored)
        return loaded

    log = Log(kind, channels, load, is_binary=True)
    return log


def date_stamps(dates: NDArray[np.datetime64]) -> Stamps:
    first = dates[np.argmax(~np.isnat(dates))]
    return Stamps(_samples(dates - first), moment_of(first))


def moment_of(date: np.datetime64) -> float:
    """Seconds from 1970."""
    return float((date - np.datetime64(0, "s")) / np.timedelta64(1, "s"))


def _samples(stored: ArrayLike) -> Samples:
    """Numbers as floats, and durations as seconds."""
    values = np.ravel(stored)
    with np.errstate(invalid="ignore", over="ignore"):
        if values.dtype.kind == "m":
            return values / np.timedelta64(1, "s")
        return values.astype(float)
