"""The zeroed means of a towed or self-propelled run, over each of its steady windows."""

import numpy as np

from icebasin.findings import InputError, error, warning
from icebasin.physics import Array
from icebasin.records.plateaus import BLOCKS, Motion, Span, find_motion
from icebasin.records.series import block_means, correlated_mean, time_weights
from icebasin.records.signals import Row, Signals
from icebasin.records.windows import samples_in, steady_window
from icebasin.records.zeros import Zeros, check_zeros, find_zeros
from icebasin_schemas.kinds import OPEN_WATER


class Means(Signals):
    def reduce(self) -> None:
        signals, time = self.signals, self.time
        if "speed" not in signals and "position" in signals:
            signals["speed"] = _speed_from(time, signals["position"])
        controls = {name: values for name, values in signals.items() if name.endswith(("speed", "_rate"))}
        forces = [name for name in signals if name not in controls and name != "position"]
        drawn = [name for name in ("tow_force", *controls) if name in signals]
        for name in drawn:
            self.trace(name, time, signals[name])
        limits = self.settings.reduction
        motion = find_motion(time, controls, limits.tolerance, limits.shortest_window) if controls else None
        zeros = find_zeros(self, forces, motion, controls)
        zeroed = signals["tow_force"] - zeros.values["tow_force"]
        self.trace("tow_force", time, zeroed)
        windows = self._windows(motion, zeroed)
        self.inspect(forces, windows)
        self.reduced.segments = [self._segment(window, zeros, motion) for window in windows]
        check_zeros(self, zeros, motion)

    def _windows(self, motion: Motion | None, force: Array) -> list[Span]:
        if "start" in self.row and "end" in self.row:
            return [self.given_span("start", "end")]
        first, last = self.given_span("start", "end")
        if motion is None:
            levels = block_means(force[samples_in(self.time, (first, last))], 10)
            if np.ptp(levels) > 0.5 * abs(levels.mean()):
                raise InputError(error("no_speed_channel"))
            return [(first, last)]
        in_ice, windows = self.row["ice"] != OPEN_WATER, []
        entered = self._entry_time(motion)
        for plateau in self._forward(motion):
            window = steady_window(self.time, force, plateau, in_ice, entered)
            if window is None:
                self.tell(warning("plateau_unsteady", start=plateau[0], end=plateau[1]))
            elif window[1] > first and window[0] < last:
                windows.append(window)
        if not windows:
            raise InputError(error("no_steady_window", begins=self.time[0], ends=self.time[-1]))
        if in_ice and not self.kind.has_shafts and len(windows) > 1:
            approach, following = (abs(force[samples_in(self.time, window)].mean()) for window in windows[:2])
            if approach < 0.1 * following:
                start, end = windows.pop(0)
                self.tell(warning("plateau_before_ice", start=start, end=end))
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

    def _segment(self, window: Span, zeros: Zeros, motion: Motion | None) -> Row:
        inside = samples_in(self.time, window)
        weights = time_weights(self.time[inside])
        segment: Row = {"start": window[0], "end": window[1]}
        if zeros.rest:
            segment |= {"zero_start": zeros.rest[0], "zero_end": zeros.rest[1]}
        for name, values in self.signals.items():
            present = np.isfinite(self.raw[name][inside]) if name in self.raw else np.ones(1, bool)
            whole = present.all() or present.sum() < 3
            kept = values[inside] if whole else values[inside][present]
            mean = correlated_mean(kept, weights if whole or weights is None else weights[present])
            mean = mean.less(zeros.values.get(name, 0.0), zeros.errors.get(name, 0.0))
            value = segment[name] = mean.value
            if name.endswith(("tow_force", "_thrust", "_torque")):
                segment[f"{name}_error"] = mean.error
            if name == "position":
                segment["positions"] = [float(kept[0]), float(kept[-1])]
            elif name == "speed":
                spans = zip(motion.plateaus, motion.idle, strict=True) if motion else ()
                if abs(value) < 1e-3 or any(idle and a <= sum(window) / 2 <= b for (a, b), idle in spans):
                    segment[name] = 0.0
                elif np.ptp(block_means(kept, 10)) > max(0.1, 5 * self.settings.reduction.tolerance) * abs(value):
                    self.tell(warning("speed_unsteady", start=window[0], end=window[1]))
            elif name == "tow_force":
                segment |= {"tow_force_low": value - mean.half_width, "tow_force_high": value + mean.half_width}
                segment["trend"] = mean.trend / abs(value) if value else np.nan
                size = abs(value)
                if self.kind.has_shafts:
                    size = max(size, np.abs(self.reduced.traces[name]["mean"]).max())
                if abs(mean.trend) > max(0.1 * size, 4 * mean.trend_error):
                    self.tell(warning("trend", share=100 * segment["trend"], start=window[0], end=window[1]))
        return segment


def _speed_from(time: Array, position: Array) -> Array:
    """The carriage may run either way along the tank's scale; its first long move is ahead."""
    clock, unique = np.unique(block_means(time, BLOCKS), return_index=True)
    place = block_means(position, BLOCKS)[unique]
    ahead = np.sign(place[np.argmax(np.abs(place - place[0]))] - place[0])
    return np.interp(time, clock, ahead * np.gradient(place, clock))
