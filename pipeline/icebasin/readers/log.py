"""What any log file holds, whatever its format."""

from collections.abc import Callable
from dataclasses import dataclass, field

from icebasin.findings import Finding
from icebasin.physics import Array


@dataclass(frozen=True)
class Channel:
    """`column` counts from 1. Time is `start` + `step`·sample where the format says so, else a time channel's."""

    name: str
    unit: str | None
    column: int
    is_time: bool = False
    step: float | None = None
    start: float = 0.0


@dataclass
class Log:
    """`load` reads the given columns. It sets `line`, and adds what it finds to `findings`."""

    format: str
    channels: list[Channel]
    load: Callable[[list[int]], dict[int, Array]]
    detected: dict[str, str] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    line: Callable[[int], int | None] = lambda sample: None
