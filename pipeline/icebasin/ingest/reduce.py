"""One run's record becomes its segments: zeroed means over steady windows, or the features of a diagram."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from scipy.ndimage import uniform_filter1d

from icebasin.findings import Finding, InputError, error, errors_in, info, warning
from icebasin.ingest import damage
from icebasin.ingest.diagram import read_diagram
from icebasin.ingest.plateaus import BLOCKS, Motion, Span, find_motion
from icebasin.ingest.run_log import Row, needed_channels
from icebasin.ingest.series import block_means, block_starts, bridge, correlated_mean, time_weights
from icebasin.ingest.windows import samples_in, steady_window
from icebasin.physics import Array
from icebasin.readers.record import Record
from icebasin.readers.timebase import is_jitter
from icebasin.settings import Settings
from icebasin.wording import Text, say
from icebasin_schemas import Column, inputs
from icebasin_schemas.validate import find_faults

_TRACE_POINTS = 240


@dataclass
class Reduced:
    """What is kept of a record. `traces` holds, for each channel drawn, the columns of the `traces` table."""

    segments: list[Row] = field(default_factory=list)
    traces: dict[str, dict[str, list[float]]] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)


def wanted_columns(row: Row, settings: Settings) -> list[Column]:
    names = needed_channels(row["kind"], settings.propulsor_names)
    if row["kind"] != "breakthrough":
        names += ["position", *(["side_force", "moment"] if row.get("drift_angle") else [])]
    log = inputs.LOG.for_propulsors(settings.propulsor_names)
    return [log[name] for name in names]


def reduce_record(record: Record, row: Row, settings: Settings) -> Reduced:
    """Faults are returned among the findings, with whatever could still be drawn."""
    reduced = Reduced(findings=list(record.findings))
    try:
        reduction = _Reduction(record, row, settings, reduced)
        reduction.diagram() if row["kind"] == "breakthrough" else reduction.means()
    except InputError as fault:
        reduced.findings += fault.findings
    return reduced


class _Reduction:
    def __init__(self, record: Record, row: Row, settings: Settings, reduced: Reduced) -> None:
        self.record, self.row, self.settings, self.reduced = record, row, settings, reduced
        self.raw = {name: values for name, values in record.signals.items() if np.isfinite(values).any()}
        self._check_channels()
        samples = len(next(iter(self.raw.values())))
        self.time = np.arange(samples, dtype=float) if record.time is None else bridge(record.time)
        self._mend_clock()
        self._check_values()
        self.signals = {name: bridge(values) for name, values in self.raw.items()}

    def _tell(self, *findings: Finding) -> None:
        self.reduced.findings += findings

    def _place(self, sample: int) -> Text:
        line = self.record.line(sample)
        if self.record.time is None:
            return say("at_sample", sample=sample + 1) if line is None else say("at_line", line=line)
        time = round(float(self.time[sample]), 3)
        return say("at_time", time=time) if line is None else say("at_time_line", time=time, line=line)

    def _check_channels(self) -> None:
        faults = []
        for name in needed_channels(self.row["kind"], self.settings.propulsor_names):
            stated = name in self.row and name.endswith(("speed", "_rate"))
            if name not in self.raw and not stated and not (name == "speed" and "position" in self.raw):
                missing = error("channel_missing", channel=name, available=self.record.available[:30])
                empty = error("channel_empty", channel=name)
                faults.append(empty if name in self.record.signals else self.record.unmapped.get(name, missing))
        if self.record.time is None and (self.row["kind"] != "breakthrough" or {"start", "end"} & set(self.row)):
            faults.append(self.record.unmapped.get("time", error("time_missing", available=self.record.available[:30])))
        if faults:
            raise InputError(*faults)

    def _mend_clock(self) -> None:
        if is_jitter(self.time):
            steps, forward = np.diff(self.time), np.maximum.accumulate(self.time)
            self._tell(warning("clock_jitter", seconds=-steps.min(), place=self._place(int(np.argmin(steps)) + 1)))
            even = uniform_filter1d(forward, min(len(forward) // 20, 201) | 1, mode="nearest")
            # Smoothing would hide a real gap, which moves the stamps far more than jitter does.
            self.time = np.maximum.accumulate(even) if np.abs(even - forward).max() < 0.5 else forward

    def _check_values(self) -> None:
        log = inputs.LOG.for_propulsors(self.settings.propulsor_names)
        if len(self.time) < 5 or self.time[-1] == self.time[0]:
            raise InputError(error("record_short", count=len(self.time)))
        # A range holds for all samples if it holds for the extremes; time is shown where it steps back the most.
        back = int(np.argmin(np.diff(self.time)))
        extremes = [index for values in self.raw.values() for index in _extremes(values)]
        index = np.unique([back, back + 1, *extremes])
        frame = pd.DataFrame({name: values[index] for name, values in {"time": self.time, **self.raw}.items()}, index)
        faults = []
        for fault in {fault.column: fault for fault in find_faults(log, frame)}.values():
            column, place = log[fault.column], self._place(fault.row or 0)
            if fault.rule != "order":
                limits: Row = {"low": column.low, "high": column.high, "unit": column.unit}
                faults.append(error("channel_range", channel=column.name, value=fault.value, place=place, **limits))
            else:
                faults.append(error("time_backwards", place=place))
        if faults:
            raise InputError(*faults)

    def _trace(self, name: str, x: Array, values: Array) -> None:
        starts = block_starts(len(values), _TRACE_POINTS)
        self.reduced.traces[name] = {
            "x": block_means(x, _TRACE_POINTS).tolist(),
            "least": np.minimum.reduceat(values, starts).tolist(),
            "mean": block_means(values, _TRACE_POINTS).tolist(),
            "greatest": np.maximum.reduceat(values, starts).tolist(),
        }

    def _given_span(self, first: str, last: str) -> Span:
        begins, ends = float(self.time[0]), float(self.time[-1])
        span = self.row.get(first, begins), self.row.get(last, ends)
        inside, slack = samples_in(self.time, span), 0.02 * (ends - begins)
        if inside.stop - inside.start < 3 or span[0] < begins - slack or span[1] > ends + slack:
            raise InputError(error("window_outside", start=span[0], end=span[1], begins=begins, ends=ends))
        return span

    def _inspect(self, forces: list[str], windows: list[Span]) -> None:
        self._tell(*damage.gaps(self.time, windows, self._place))
        for name, values in self.raw.items():
            self._tell(*damage.dropouts(name, self.time, values, windows, self._place))
        for name in forces:
            self._tell(*damage.sensor_faults(name, self.time, self.signals[name], windows, self._place))

    def diagram(self) -> None:
        span = self._given_span("start", "end")
        inside = samples_in(self.time, span)
        travel, force = self.signals["deflection"][inside], self.signals["force"][inside]
        found = read_diagram(travel, force)
        if found is None:
            self._trace("force", travel, force)
            raise InputError(error("no_diagram"))
        self._trace("force", found.travel, found.force)
        # Slack and tail may well be flat; the sensor is judged where it is loaded.
        loaded = np.flatnonzero(np.abs(force - force[0]) > 0.4 * found.peak_force) + inside.start
        self._inspect(["force"], [(self.time[loaded[0]], self.time[loaded[-1]])] if len(loaded) else [span])
        if found.mirrored:
            self._tell(info("diagram_mirrored"))
        if not found.zeroed and abs(found.force[0]) > 0.05 * found.peak_force:
            self._tell(warning("no_slack", force=found.force[0]))
        if not found.peak_passed:
            self._tell(warning("peak_not_passed"))
        elif np.isnan(found.final_deflection):
            self._tell(warning("end_not_reached"))
        features = ("contact", "peak_force", "peak_deflection", "final_deflection", "work_to_peak", "work_total")
        self.reduced.segments.append({name: getattr(found, name) for name in features})

    def means(self) -> None:
        signals, time = self.signals, self.time
        if "speed" not in signals and "position" in signals:
            signals["speed"] = _speed_from(time, signals["position"])
        controls = {name: values for name, values in signals.items() if name.endswith(("speed", "_rate"))}
        forces = [name for name in signals if name not in controls and name != "position"]
        drawn = [name for name in ("tow_force", *controls) if name in signals]
        for name in drawn:
            self._trace(name, time, signals[name])
        limits = self.settings.reduction
        motion = find_motion(time, controls, limits.tolerance, limits.shortest_window) if controls else None
        rest = self._rest(motion, controls)
        zeros = {name: float(signals[name][samples_in(time, rest)].mean()) if rest else 0.0 for name in forces}
        if rest:
            self._trace("tow_force", time, signals["tow_force"] - zeros["tow_force"])
        windows = self._windows(motion, signals["tow_force"] - zeros["tow_force"])
        self._inspect(forces, windows)
        self.reduced.segments = [self._segment(window, zeros, rest, motion) for window in windows]
        if rest and motion and motion.rest_after and not errors_in(self.reduced.findings):
            for name in forces:
                means = [abs(segment[name]) for segment in self.reduced.segments]
                # A self-propelled model's tow force passes through zero, and says nothing of the sensor's range.
                size = min(means) if self.row["kind"] == "tow" else max(means)
                self._tell(*damage.zero_drift(name, time, signals[name] - zeros[name], motion.rest_after, size))

    def _rest(self, motion: Motion | None, controls: dict[str, Array]) -> Span | None:
        if "zero_start" in self.row or "zero_end" in self.row:
            return self._given_span("zero_start", "zero_end")
        if not self.settings.reduction.zero:
            return None
        needed = needed_channels(self.row["kind"], self.settings.propulsor_names)
        # A shaft that was not logged may have been turning while the carriage stood.
        unseen = any(name.endswith("_rate") and name not in controls for name in needed)
        if motion is None or motion.rest_before is None or unseen:
            self._tell(warning("no_rest"))
            return None
        return motion.rest_before

    def _windows(self, motion: Motion | None, force: Array) -> list[Span]:
        if "start" in self.row and "end" in self.row:
            return [self._given_span("start", "end")]
        first, last = self._given_span("start", "end")
        if motion is None:
            levels = block_means(force[samples_in(self.time, (first, last))], 10)
            if np.ptp(levels) > 0.5 * abs(levels.mean()):
                raise InputError(error("no_speed_channel"))
            return [(first, last)]
        in_ice, windows = self.row["ice"] != "open", []
        entered = self._entry_time(motion)
        for plateau in self._forward(motion):
            window = steady_window(self.time, force, plateau, in_ice, entered)
            if window is None:
                self._tell(warning("plateau_unsteady", start=plateau[0], end=plateau[1]))
            elif window[1] > first and window[0] < last:
                windows.append(window)
        if not windows:
            raise InputError(error("no_steady_window", begins=self.time[0], ends=self.time[-1]))
        if in_ice and self.row["kind"] == "tow" and len(windows) > 1:
            approach, following = (abs(force[samples_in(self.time, window)].mean()) for window in windows[:2])
            if approach < 0.1 * following:
                start, end = windows.pop(0)
                self._tell(warning("plateau_before_ice", start=start, end=end))
        windows[0] = self.row.get("start", windows[0][0]), windows[0][1]
        windows[-1] = windows[-1][0], self.row.get("end", windows[-1][1])
        return windows

    def _forward(self, motion: Motion) -> list[Span]:
        """The plateaus without the carriage's way back."""
        if "speed" not in self.signals:
            return motion.plateaus
        speeds = [self.signals["speed"][samples_in(self.time, span)].mean() for span in motion.plateaus]
        forward = [span for span, v, idle in zip(motion.plateaus, speeds, motion.idle, strict=True) if v > 0 or idle]
        if speeds and not forward:
            raise InputError(error("wrong_sign", channel="speed", value=speeds[0]))
        return forward

    def _entry_time(self, motion: Motion) -> float | None:
        length, scale = self.settings.ship.length, self.settings.scale
        if not (length and scale and motion.rest_before and "speed" in self.signals):
            return None
        clock = block_means(self.time, BLOCKS)
        distance = np.cumsum(block_means(self.signals["speed"], BLOCKS) * np.gradient(clock))
        return float(clock[np.argmax(distance >= length / scale)]) if distance.max() >= length / scale else None

    def _segment(self, window: Span, zeros: dict[str, float], rest: Span | None, motion: Motion | None) -> Row:
        inside = samples_in(self.time, window)
        weights = time_weights(self.time[inside])
        segment: Row = {"start": window[0], "end": window[1]}
        if rest:
            segment |= {"zero_start": rest[0], "zero_end": rest[1]}
        for name, values in self.signals.items():
            present = np.isfinite(self.raw[name][inside]) if name in self.raw else np.ones(1, bool)
            whole = present.all() or present.sum() < 3
            kept = values[inside] if whole else values[inside][present]
            mean = correlated_mean(kept, weights if whole or weights is None else weights[present])
            value = segment[name] = mean.value - zeros.get(name, 0.0)
            if name.endswith(("tow_force", "_thrust", "_torque")):
                segment[f"{name}_error"] = mean.error
            if name == "position":
                segment["positions"] = [float(kept[0]), float(kept[-1])]
            elif name == "speed":
                spans = zip(motion.plateaus, motion.idle, strict=True) if motion else ()
                if abs(value) < 1e-3 or any(idle and a <= sum(window) / 2 <= b for (a, b), idle in spans):
                    segment[name] = 0.0
                elif np.ptp(block_means(kept, 10)) > max(0.1, 5 * self.settings.reduction.tolerance) * abs(value):
                    self._tell(warning("speed_unsteady", start=window[0], end=window[1]))
            elif name == "tow_force":
                segment |= {"tow_force_low": value - mean.half_width, "tow_force_high": value + mean.half_width}
                segment["trend"] = mean.trend / abs(value) if value else np.nan
                size = max(abs(value), np.abs(self.reduced.traces[name]["mean"]).max() * (self.row["kind"] != "tow"))
                if abs(mean.trend) > max(0.1 * size, 4 * mean.trend_error):
                    self._tell(warning("trend", share=100 * segment["trend"], start=window[0], end=window[1]))
        return segment


def _extremes(values: Array) -> tuple[int, int]:
    """Where the least and the greatest are. The functions that pass over NaN copy the array, so they come second."""
    least, greatest = int(values.argmin()), int(values.argmax())
    return (int(np.nanargmin(values)), int(np.nanargmax(values))) if np.isnan(values[least]) else (least, greatest)


def _speed_from(time: Array, position: Array) -> Array:
    """The carriage may run either way along the tank's scale; its first long move is ahead."""
    clock, unique = np.unique(block_means(time, BLOCKS), return_index=True)
    place = block_means(position, BLOCKS)[unique]
    ahead = np.sign(place[np.argmax(np.abs(place - place[0]))] - place[0])
    return np.interp(time, clock, ahead * np.gradient(place, clock))
