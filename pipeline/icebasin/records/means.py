"""The zeroed means of a towed or self-propelled run, over each of its steady windows."""

from copy import copy
from typing import NamedTuple

import numpy as np

from icebasin.findings import warning
from icebasin.physics import Array
from icebasin.records.astern import is_astern, turn_controls, turn_forces
from icebasin.records.free_running import check_inertia, follow_shafts
from icebasin.records.plateaus import Motion, Span, find_motion
from icebasin.records.ramps import is_ramped, with_ramps, without_ramp
from icebasin.records.selection import has_stretch, model_length, select_windows
from icebasin.records.series import Mean, correlated_mean, noise, time_weights
from icebasin.records.signals import Reduced, Row, Signals
from icebasin.records.track import Track, find_track, speed_from
from icebasin.records.windows import samples_in, step_in, swings_in
from icebasin.records.zeros import FILE_READINGS, Zeros, check_zeros, find_zeros
from icebasin.stats.blocks import block_means
from icebasin.stats.swing import Swing
from icebasin_schemas.kinds import OPEN_WATER

# The share of a mean by which it may be off without a warning.
_TOLERABLE = 0.1
# With a 95 % interval of this share of the mean, about one mean in seven is further off than that.
_WIDEST = 0.14
# A force that ranges over more than this share of its mean has more likely met other ice.
_WIDEST_SWING = 0.6


class Groundwork(NamedTuple):
    """What is found in the whole record before any window is chosen."""

    forces: list[str]
    controls: dict[str, Array]
    motion: Motion | None
    zeros: Zeros
    track: Track


class Means(Signals):
    groundwork: Groundwork | None = None

    def reduce(self) -> None:
        signals, time = self.signals, self.time
        astern = is_astern(self.row, self.settings)
        logged_controls = turn_controls(self) if astern else {}
        if "speed" not in signals and "position" in signals:
            signals["speed"] = speed_from(time, signals["position"])
        controls = {name: values for name, values in signals.items() if name.endswith(("speed", "_rate"))}
        forces = [name for name in signals if name not in controls and name != "position"]
        drawn = [name for name in ("tow_force", *controls) if name in signals]
        if self.kind.is_free:
            self.trace("thrust", time, self._thrust({}))
        for name in drawn:
            self.trace(name, time, signals[name])
        limits = self.settings.reduction
        motion = find_motion(time, controls, limits.tolerance, limits.shortest_window) if controls else None
        zeros = find_zeros(self, forces, motion, controls)
        if astern:
            turn_forces(self, logged_controls, zeros.values)
        stated_speed: float = self.row.get("speed", 0.0)
        track = find_track(time, signals.get("speed", stated_speed), signals.get("position"))
        stretches = self._stretches(motion) if motion else None
        self.groundwork = Groundwork(forces, controls, stretches, zeros, track)
        if self.kind.is_free:
            self._reduce_free(forces, zeros, stretches, track)
        else:
            self._reduce_towed(forces, zeros, stretches, track)
        check_zeros(self, zeros, motion, track)

    def measure_again(self, windows: list[Span], rest: Span | None) -> list[Row]:
        """After `reduce`: the segments in other windows, zeroed on `rest` if it is given. It looks for no damage."""
        if self.groundwork is None:
            return []
        forces, controls, motion, zeros, track = self.groundwork
        trial = copy(self)
        trial.reduced = Reduced()
        if rest:
            trial.row = self.row | {"zero_start": rest[0], "zero_end": rest[1]}
            trial.row.pop(FILE_READINGS, None)
            zeros = find_zeros(trial, forces, motion, controls)
        return [trial._segment(trial.checked_span(window), zeros, motion, track)[0] for window in windows]

    def _stretches(self, motion: Motion) -> Motion:
        """`motion` with the stretches in which this kind of run is measured."""
        if self.kind.is_free:
            return follow_shafts(self, motion)
        return with_ramps(self, motion)

    def _reduce_free(self, forces: list[str], zeros: Zeros, motion: Motion | None, track: Track) -> None:
        thrust = self._thrust(zeros.values)
        self.trace("thrust", self.time, thrust)
        windows = select_windows(self, motion, track, thrust)
        self.inspect(forces, windows)
        for window in windows:
            segment, _ = self._segment(window, zeros, motion, track)
            self.reduced.segments.append(segment | {"tow_force": 0.0})
            check_inertia(self, segment)

    def _reduce_towed(self, forces: list[str], zeros: Zeros, motion: Motion | None, track: Track) -> None:
        time = self.time
        zeroed = self.signals["tow_force"] - zeros.values["tow_force"]
        self.trace("tow_force", time, zeroed)
        resistance = zeroed
        if any(name.endswith("_thrust") for name in self.signals):
            # With the thrust added back, the ice shows as it does on a towed model.
            resistance = zeroed + self._thrust(zeros.values)
        windows = select_windows(self, motion, track, resistance)
        self.inspect(forces, windows)
        swings = swings_in(time, zeroed, windows, track)
        doubts = []
        for window in windows:
            segment, means = self._segment(window, zeros, motion, track)
            self.reduced.segments.append(segment)
            doubts.append(
                self._doubt_of_force(window, means["tow_force"], zeros.values["tow_force"], swings.get(window))
            )
        self._warn_of_loose_means(self.reduced.segments, np.array(doubts))

    def _thrust(self, zeros: dict[str, float]) -> Array:
        """Of all shafts together, N."""
        thrust = np.zeros(len(self.time))
        for group in self.settings.propulsor:
            name = f"{group.name}_thrust"
            if name in self.signals:
                thrust += group.count * (self.signals[name] - zeros.get(name, 0.0))
        return thrust

    def _segment(self, window: Span, zeros: Zeros, motion: Motion | None, track: Track) -> tuple[Row, dict[str, Mean]]:
        """The window's row of the `runs` table, and the mean of each channel."""
        inside = samples_in(self.time, window)
        segment: Row = {"start": window[0], "end": window[1]}
        if zeros.rest:
            segment |= {"zero_start": zeros.rest[0], "zero_end": zeros.rest[1]}
        weights = None if self.is_even else time_weights(self.time[inside])
        ramped = is_ramped(window, motion)
        means = {}
        for name in self.signals:
            kept, mean = self._measure(name, inside, weights)
            if ramped and name.endswith("_rate"):
                # Thrust and torque go as the square of the rate.
                mean = mean._replace(value=float(np.copysign(np.hypot(mean.value, kept.std()), mean.value)))
            elif ramped and name != "position":
                kept = without_ramp(self, name, inside)
                mean = correlated_mean(kept)._replace(value=mean.value)
            zero = zeros.values.get(name, 0.0)
            mean = mean.less(zero, zeros.errors.get(name, 0.0))
            means[name] = mean
            segment[name] = mean.value
            if name.endswith(("tow_force", "_thrust", "_torque")):
                segment[f"{name}_error"] = mean.error
            if name == "position":
                segment["positions"] = [float(kept[0]), float(kept[-1])]
            elif name == "speed":
                segment[name] = self._checked_speed(window, kept, mean.value, motion)
            elif name == "tow_force":
                segment |= _force_statistics(kept - zero, mean)
        if "position" not in self.signals and has_stretch(self):
            segment["positions"] = [track.at(window[0]), track.at(window[1])]
            segment["position"] = float(np.mean(segment["positions"]))
        speed = (self.row | segment).get("speed", np.nan)
        segment["distance"] = abs(speed) * (window[1] - window[0])
        length = model_length(self.settings)
        if length:
            segment["model_lengths"] = segment["distance"] / length
        return segment, means

    def _measure(self, name: str, inside: slice, weights: Array | None) -> tuple[Array, Mean]:
        """A channel's samples in a window, without those that were bridged, and their mean."""
        values = self.signals[name][inside]
        if name in self.raw:
            present = np.isfinite(self.raw[name][inside])
            if 3 <= np.count_nonzero(present) < len(present):
                values = values[present]
                if weights is not None:
                    weights = weights[present]
        return values, correlated_mean(values, weights)

    def _checked_speed(self, window: Span, speeds: Array, speed: float, motion: Motion | None) -> float:
        if abs(speed) < 1e-3:
            return 0.0
        if motion:
            for (first, last), idle in zip(motion.plateaus, motion.idle, strict=True):
                if idle and first <= sum(window) / 2 <= last:
                    return 0.0
        if self.kind.is_free:
            return speed
        allowed = max(0.1, 5 * self.settings.reduction.tolerance) * abs(speed)
        # At a creep the tachometer's own noise is a good part of the speed.
        allowed += 5 * noise(block_means(speeds, 100)) / np.sqrt(10)
        if np.ptp(block_means(speeds, 10)) > allowed:
            self.tell(warning("speed_unsteady", start=window[0], end=window[1]))
        return speed

    def _doubt_of_force(self, window: Span, mean: Mean, zero: float, swing: Swing | None) -> float:
        """Half the mean's 95 % interval over the force; NaN where a step or a trend is named in its place."""
        start, end = window
        size = abs(mean.value)
        if self.kind.has_shafts:
            # A self-propelled model's tow force passes through zero.
            size = max(size, np.abs(self.reduced.traces["tow_force"].mean).max())
        if size == 0:
            return np.nan
        found = step_in(self.time, self.signals["tow_force"], window, zero)
        if found:
            step, times = found
            if swing and swing.fits_as_well_as(step) and np.ptp(swing.values) < _WIDEST_SWING * size:
                # What is left of a swing in the mean is its last, broken cycle.
                levels = block_means(self.signals["tow_force"][samples_in(self.time, window)], len(times))
                return np.hypot(1.96 * swing.values.mean(), correlated_mean(levels - swing.values).half_width) / size
            is_abrupt = step.ends - step.begins < 0.6 * len(times)
            if is_abrupt and step.is_significant and abs(step.rise) > 2 * _TOLERABLE * size:
                time = round(float(times[step.begins] + times[step.ends]) / 2, 1)
                self.tell(
                    warning("step_in_window", before=step.before, after=step.after, time=time, start=start, end=end)
                )
                return np.nan
        allowed_trend = _TOLERABLE * size
        if self.row["ice"] != OPEN_WATER:
            allowed_trend *= 2  # no sheet is even, so each end may be that far from the mean
        if abs(mean.trend) > max(allowed_trend, 4 * mean.trend_error):
            self.tell(warning("trend", share=100 * mean.trend / size, start=start, end=end))
            return np.nan
        return mean.half_width / size

    def _warn_of_loose_means(self, segments: list[Row], doubts: Array) -> None:
        """One window says little of how patchy the ice is, so in ice each is judged with the others of its pass.

        The relative variance of a mean goes inversely as the distance that it covers.
        """
        distance = np.array([segment["distance"] for segment in segments])
        pooled = np.isfinite(doubts) & (distance > 0)
        if self.row["ice"] != OPEN_WATER and pooled.any():
            patchiness = np.mean(doubts[pooled] ** 2 * distance[pooled])
            doubts = doubts.copy()
            doubts[pooled] = np.sqrt(patchiness / distance[pooled])
        for segment, doubt in zip(segments, doubts, strict=True):
            if doubt > _WIDEST:
                self.tell(warning("mean_uncertain", share=100 * doubt, start=segment["start"], end=segment["end"]))


def _force_statistics(forces: Array, mean: Mean) -> Row:
    return {
        "tow_force_low": mean.value - mean.half_width,
        "tow_force_high": mean.value + mean.half_width,
        "tow_force_std": float(forces.std(ddof=1)),
        "tow_force_min": float(forces.min()),
        "tow_force_max": float(forces.max()),
        "trend": mean.trend / abs(mean.value) if mean.value else np.nan,
    }
