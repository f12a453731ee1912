"""Cutting each plateau down to its steady window. Every cut has a physical reason, and a low force is none."""

from dataclasses import dataclass, field

import numpy as np

from icebasin.physics import Array
from icebasin.records.edges import Leg, find_edges, without_offset
from icebasin.records.plateaus import Span
from icebasin.records.track import Track
from icebasin.records.trims import Cut
from icebasin.stats.blocks import block_means
from icebasin.stats.steps import Step, fit_step
from icebasin.stats.swing import Swing, fit_swing

_BLOCKS = 48
_FEWEST_SAMPLES = 16


def samples_in(time: Array, span: Span) -> slice:
    return slice(int(time.searchsorted(span[0])), int(time.searchsorted(span[1], side="right")))


def step_in(time: Array, force: Array, span: Span, zero: float = 0.0) -> tuple[Step, Array] | None:
    """The step that best fits the force in `span`, and the times of the blocks that it counts in."""
    inside = samples_in(time, span)
    if inside.stop - inside.start < _FEWEST_SAMPLES:
        return None
    return fit_step(block_means(force[inside], _BLOCKS) - zero), block_means(time[inside], _BLOCKS)


def swings_in(time: Array, force: Array, spans: list[Span], track: Track) -> dict[Span, Swing]:
    """The part in each span of one slow swing of the force along the tank, if there is one."""
    samples = {span: samples_in(time, span) for span in spans}
    samples = {span: inside for span, inside in samples.items() if inside.stop - inside.start >= _FEWEST_SAMPLES}
    if not samples:
        return {}
    places = [np.interp(block_means(time[inside], _BLOCKS), track.clock, track.distance) for inside in samples.values()]
    swings = fit_swing(places, [block_means(force[inside], _BLOCKS) for inside in samples.values()])
    return dict(zip(samples, swings, strict=True)) if swings else {}


@dataclass
class Windows:
    """The windows of one pass as they are cut down: `spans` is what is left, and `cuts` what went and why.

    `force` is the zeroed resistance, N. `length` is the model's, m, and `shortest` the least that a cut may leave, s.
    """

    time: Array
    force: Array
    track: Track
    length: float | None
    shortest: float
    spans: list[Span]
    cuts: list[Cut] = field(default_factory=list)

    def keep_stretch(self, begins: float | None, ends: float | None) -> None:
        """Keep what lies between two distances, m, less the entry."""
        for span in self._under_way():
            if ends is not None:
                span = self._end_at(span, self.track.time_at(ends, span), "stated")
            if begins is not None:
                span = self._start_at(span, self.track.time_at(begins, span), "stated")
        if begins is None:
            return
        if self.length:
            self._enter_until(begins + self.length)
        elif self._under_way():
            self._drop_transient(self._under_way()[0], "entry")

    def keep_ice(self, water_drag: float | None, from_rest: bool, edge_stated: bool) -> None:
        """Leave out open water at either end of the pass, the entry into the ice and the exit from it."""
        legs = [self._leg(span) for span in self._under_way()]
        if not legs:
            return
        first, last = find_edges(legs if from_rest else without_offset(legs), water_drag)
        for span in self._under_way():
            if first is not None:
                span = self._start_at(span, first, "ice_free")
            if last is not None:
                self._end_at(span, last, "ice_free")
        if not self._under_way():
            return

        if first is None and not edge_stated and self._starts_in_water(self._under_way()[0]):
            self.enter_unseen(self.track.at(legs[0].times[0]))
        elif first is None and not edge_stated and from_rest:
            self.enter_unseen(0.0)
        elif first is not None and self.length:
            self._enter_until(self.track.at(first) + self.length)
        self._drop_build_up(expected=first is not None and not self.length, clear=last)
        if last is not None:
            self._drop_exit(self.track.at(last))

    def drop_margins(self, plateaus: list[Span]) -> None:
        """The model swings after each change of speed, and the force shows the next before the speed does."""
        for first, last in plateaus:
            duration = last - first
            for span in [span for span in self.spans if first <= span[0] < last]:
                span = self._start_at(span, first + min(0.1 * duration, 10.0), "settling")
                self._end_at(span, last - min(0.03 * duration, 2.0), "acceleration")

    def keep_between(self, span: Span, start: float, end: float) -> None:
        """Leave out what lies before and after, while the speed changes."""
        span = self._start_at(span, start, "acceleration")
        self._end_at(span, end, "acceleration")

    def drop_settling(self) -> None:
        for span in list(self.spans):
            self._drop_transient(span, "settling")

    def drop_remnants(self, plateaus: list[Span]) -> None:
        """Leave out what little the cuts have left of a plateau."""
        for span in list(self.spans):
            first, last = next(plateau for plateau in plateaus if plateau[0] <= span[0] < plateau[1])
            inside = samples_in(self.time, span)
            duration = span[1] - span[0]
            is_short = duration < self.shortest
            if self.length and len(self.spans) > 1 and self.track.run_in(span) < 0.25 * self.length:
                is_short = True
            if inside.stop - inside.start < 3 or (is_short and duration < 0.5 * (last - first)):
                self._start_at(span, span[1], "too_short")

    def _enter_until(self, distance: float) -> None:
        for span in self._under_way():
            self._start_at(span, self.track.time_at(distance, span), "entry")

    def enter_unseen(self, edge: float) -> None:
        """With no open water on record the model may have begun in the ice, so no plateau is given up for a guess."""
        if not self.length:
            return
        for span in self._under_way():
            entered = self.track.time_at(edge + self.length, span)
            if span[1] - entered > 0.3 * (span[1] - span[0]) or self._starts_in_water(span):
                self._start_at(span, entered, "entry")

    def _starts_in_water(self, span: Span) -> bool:
        """Whether the force was far below even the lulls of `span` while the model settled just before it."""
        settling = next((cut for cut in self.cuts if cut.end == span[0] and cut.reason == "settling"), None)
        if settling is None:
            return False
        before = np.median(self._leg((settling.start, settling.end)).forces)
        forces = self._leg(span).forces
        return bool(before < 0.3 * np.median(forces) and before < 0.6 * np.quantile(forces, 0.25))

    def _drop_build_up(self, expected: bool, clear: float | None) -> None:
        """Follow a force that still climbs from the edge, for an entry that is long or of unknown length."""
        for span in self._under_way():
            searched = span
            if span[1] == clear:  # the fit would take the exit for its ramp
                searched = span[0], span[0] + 0.6 * (span[1] - span[0])
            found = step_in(self.time, self.force, searched)
            if found is None:
                return
            step, times = found
            climbs = step.rise > 0.3 * abs(step.after) and step.begins <= 0.15 * len(times)
            if not (climbs and (expected or step.is_significant)):
                return
            if self.length and self.track.run_in((span[0], times[step.ends])) > self.length:
                return  # too long for an entry: the ice itself changes
            if step.ends < 0.8 * len(times):
                self._start_at(span, _past_ramp(step, times), "entry")
                return
            if not expected and step.before > 0.3 * step.after:
                return  # ice that thickens all along is a trend, and is named as one
            self._start_at(span, span[1], "entry")
            expected = False

    def _drop_exit(self, clear: float) -> None:
        """The force falls from when the bow leaves the ice, at most a model length before the hull is `clear`."""
        for span in reversed(self._under_way()):
            if self.length:
                leaves = self.track.time_at(clear - self.length, span)
                if leaves - span[0] > 0.4 * (span[1] - span[0]):
                    self._end_at(span, leaves, "exit")
                    return
            found = step_in(self.time, self.force, span)
            if found is None:
                return
            step, times = found
            if step.after > 0.7 * step.before:
                return
            if step.begins > 0.2 * len(times):
                margin = 0.25 * (times[step.ends] - times[step.begins])
                self._end_at(span, float(times[step.begins] - margin), "exit")
                return
            self._end_at(span, span[0], "exit")

    def _drop_transient(self, span: Span, reason: str) -> None:
        """A transient begins with the span and gives way to a level that lasts. A slow swing finds no such level."""
        found = step_in(self.time, self.force, span)
        if found is None:
            return
        step, times = found
        is_early = step.begins <= 0.15 * len(times) and step.ends <= 0.5 * len(times)
        if is_early and step.is_significant and abs(step.rise) > 0.1 * abs(step.after):
            self._start_at(span, _past_ramp(step, times), reason)

    def _under_way(self) -> list[Span]:
        """The spans on which the carriage moves."""
        return [span for span in self.spans if self.track.run_in(span) > 0.002 * (span[1] - span[0])]

    def _leg(self, span: Span) -> Leg:
        inside = samples_in(self.time, span)
        if inside.stop == inside.start:
            inside = slice(inside.start - 1, inside.start)
        speed = self.track.run_in(span) / (span[1] - span[0])
        return Leg(block_means(self.time[inside], _BLOCKS), block_means(self.force[inside], _BLOCKS), speed)

    def _start_at(self, span: Span, time: float, reason: str) -> Span:
        time = min(max(time, span[0]), span[1])
        return self._replace(span, (time, span[1]), Cut(span[0], time, reason))

    def _end_at(self, span: Span, time: float, reason: str) -> Span:
        time = min(max(time, span[0]), span[1])
        return self._replace(span, (span[0], time), Cut(time, span[1], reason))

    def _replace(self, span: Span, left: Span, cut: Cut) -> Span:
        if cut.end > cut.start:
            self.cuts.append(cut)
            self.spans.remove(span)
            if left[1] > left[0]:
                self.spans = sorted([*self.spans, left])
        return left


def _past_ramp(step: Step, times: Array) -> float:
    """A real transient tails off, and outlasts the straight ramp that is fitted to it."""
    return float(times[step.ends] + 0.25 * (times[step.ends] - times[step.begins]) + times[1] - times[0])
