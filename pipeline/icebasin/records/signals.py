"""One run's record, checked and bridged, with what is kept of it as it is reduced."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import scipy

from icebasin.findings import Finding, InputError, error, errors_in, warning
from icebasin.physics import Array
from icebasin.readers.record import Record
from icebasin.readers.timebase import is_jitter
from icebasin.records import damage
from icebasin.records.plateaus import Span
from icebasin.records.ranges import sample_faults
from icebasin.records.series import bridge, is_evenly_spaced
from icebasin.records.windows import samples_in
from icebasin.settings import Settings
from icebasin.stats.blocks import Outline, outline_of
from icebasin.wording import Text, say
from icebasin_schemas import inputs
from icebasin_schemas.kinds import RUN_KINDS

Row = dict[str, Any]
"""The filled cells of a run or of a segment, by column."""
WINDOWS, POINTS = "reviewed_windows", "reviewed_points"
"""The cells in which a run's row carries the engineer's windows, s, and the `Points` of a diagram."""
_TRACE_POINTS = 240


@dataclass
class Reduced:
    """What is kept of a record. `traces` holds the outline of each channel that is drawn."""

    segments: list[Row] = field(default_factory=list)
    traces: dict[str, Outline] = field(default_factory=dict)
    zeros: list[Row] = field(default_factory=list)
    trims: list[Row] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)


class Signals:
    """`raw` holds the channels as read, and `signals` the same with their missing samples bridged."""

    def __init__(self, record: Record, row: Row, settings: Settings, reduced: Reduced) -> None:
        self.record, self.row, self.settings, self.reduced = record, row, settings, reduced
        self.kind = RUN_KINDS[row["kind"]]
        self.raw = {name: values for name, values in record.signals.items() if np.isfinite(values).any()}
        self._check_channels()
        samples = len(next(iter(self.raw.values())))
        self.time = np.arange(samples, dtype=float) if record.time is None else bridge(record.time)
        # Nearly every clock is even, and that spares a long log several slow searches.
        self.is_even = is_evenly_spaced(self.time)
        if not self.is_even:
            self._mend_clock()
        self._check_values()
        self.signals = {name: bridge(values) for name, values in self.raw.items()}

    def tell(self, *findings: Finding) -> None:
        self.reduced.findings += findings

    def place(self, sample: int) -> Text:
        line = self.record.line(sample)
        if self.record.time is None:
            return say("at_sample", sample=sample + 1) if line is None else say("at_line", line=line)
        time = round(float(self.time[sample]), 3)
        return say("at_time", time=time) if line is None else say("at_time_line", time=time, line=line)

    def _check_channels(self) -> None:
        faults = []
        for name in self.kind.needed_channels(self.settings.propulsor_names):
            stated = name in self.row and name.endswith(("speed", "_rate"))
            if name not in self.raw and not stated and not (name == "speed" and "position" in self.raw):
                missing = error("channel_missing", channel=name, available=self.record.available[:30])
                empty = error("channel_empty", channel=name)
                faults.append(empty if name in self.record.signals else self.record.unmapped.get(name, missing))
        if self.record.time is None and (not self.kind.is_diagram or {"start", "end"} & set(self.row)):
            faults.append(self.record.unmapped.get("time", error("time_missing", available=self.record.available[:30])))
        if not faults:
            return
        if any(finding.code == "not_a_number" for finding in self.record.findings):  # which is why they are empty
            faults = [fault for fault in faults if fault.code != "channel_empty"]
        raise InputError(*faults)

    def _mend_clock(self) -> None:
        if is_jitter(self.time):
            steps, forward = np.diff(self.time), np.maximum.accumulate(self.time)
            self.tell(warning("clock_jitter", seconds=-steps.min(), place=self.place(int(np.argmin(steps)) + 1)))
            even = scipy.ndimage.uniform_filter1d(forward, min(len(forward) // 20, 201) | 1, mode="nearest")
            # Smoothing would hide a real gap, which moves the stamps far more than jitter does.
            self.time = np.maximum.accumulate(even) if np.abs(even - forward).max() < 0.5 else forward

    def _check_values(self) -> None:
        log = inputs.LOG.for_propulsors(self.settings.propulsor_names)
        if len(self.time) < 5 or self.time[-1] == self.time[0]:
            raise InputError(error("record_short", count=len(self.time)))
        faults = []
        for fault in sample_faults(log, self.time, self.raw):
            column, place = log[fault.column], self.place(fault.row or 0)
            if fault.rule != "order":
                limits: Row = {"low": column.low, "high": column.high, "unit": column.unit}
                faults.append(error("channel_range", channel=column.name, value=fault.value, place=place, **limits))
            else:
                faults.append(error("time_backwards", place=place))
        if faults:
            raise InputError(*faults)

    def trace(self, name: str, x: Array, values: Array) -> None:
        self.reduced.traces[name] = outline_of(x, values, _TRACE_POINTS)

    def given_span(self, first: str, last: str) -> Span:
        return self.checked_span((self.row.get(first, float(self.time[0])), self.row.get(last, float(self.time[-1]))))

    def checked_span(self, span: Span) -> Span:
        begins, ends = float(self.time[0]), float(self.time[-1])
        inside, slack = samples_in(self.time, span), 0.02 * (ends - begins)
        if inside.stop - inside.start < 3 or span[0] < begins - slack or span[1] > ends + slack:
            raise InputError(error("window_outside", start=span[0], end=span[1], begins=begins, ends=ends))
        return span

    def inspect(self, forces: list[str], windows: list[Span]) -> None:
        if not self.is_even:
            self.tell(*damage.gaps(self.time, windows, self.place))
        for name, values in self.raw.items():
            self.tell(*damage.dropouts(name, self.time, values, windows, self.place))
        for name in forces:
            faults = self._cell_faults(name, windows)
            if not errors_in(faults):
                faults += damage.sensor_faults(name, self.time, self.signals[name], windows, self.place)
            self.tell(*faults)

    def _cell_faults(self, name: str, windows: list[Span]) -> list[Finding]:
        """In a sum, the noise of a sound cell would hide another that is clipped or stuck."""
        faults = []
        for cell, values in self.record.cells.get(name, {}).items():
            faults += damage.sensor_faults(f"{name} ({cell})", self.time, bridge(values), windows, self.place)
        return faults
