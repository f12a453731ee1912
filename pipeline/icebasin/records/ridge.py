"""A tow through a ridge: one window over the whole crossing, and the force against distance."""

import numpy as np

from icebasin.findings import InputError, error
from icebasin.physics import Array
from icebasin.records.crossing import find_crossing
from icebasin.records.means import Means
from icebasin.records.plateaus import Motion, Span
from icebasin.records.selection import USUAL_MODEL_LENGTH, model_length
from icebasin.records.track import Track
from icebasin.records.trims import Cut, list_trims
from icebasin.records.windows import samples_in
from icebasin.records.zeros import Zeros
from icebasin.stats.blocks import Outline, block_means, block_starts, outline_of
from icebasin_schemas.results.shared import LEVEL_FORCE, RIDGE_FORCE

_BLOCKS_IN_A_LENGTH = 60
_FEWEST_BLOCKS = 12
# A carriage may sag in the ridge. Plateaus within this share of one speed are one pass.
_SAME_SPEED = 0.1


class RidgePass(Means):
    """The force is meant to rise and fall, so no step, trend or loose mean is named."""

    def _stretches(self, motion: Motion) -> Motion:
        return motion

    def _reduce_towed(self, forces: list[str], zeros: Zeros, motion: Motion | None, track: Track) -> None:
        time = self.time
        force = self.signals["tow_force"] - zeros.values["tow_force"]
        self.trace("tow_force", time, force)
        searched = self._searched(track)
        steady = self._steady_pass(motion, force, searched)
        window, sides = self._find_ridge(force, track, steady, searched)
        self.inspect(forces, [window, *sides])
        segment, _ = self._segment(window, zeros, motion, track)
        self.reduced.segments.append(segment)
        self._trace_along_tank(RIDGE_FORCE, force, track, [window], window[0])
        if sides:
            self._trace_along_tank(LEVEL_FORCE, force, track, sides, window[0])
        cuts = [Cut(steady[0], window[0], "entry"), Cut(window[1], steady[1], "exit")]
        if motion:
            cuts += [Cut(*rest, "rest") for rest in motion.rests]
        self.reduced.trims = list_trims((float(time[0]), float(time[-1])), [window], cuts)

    @property
    def _length(self) -> float:
        return model_length(self.settings) or USUAL_MODEL_LENGTH

    def _searched(self, track: Track) -> Span:
        """When the hull may be in the ridge, as far as the run's row says."""
        span = self.given_span("start", "end")
        start, end = span
        begins, ends = (track.distance_to(self.row.get(name, np.nan)) for name in ("start_position", "end_position"))
        if ends < begins:
            begins, ends = ends, begins
        if np.isfinite(begins):
            start = track.time_at(begins, span)
        if np.isfinite(ends):
            end = track.time_at(ends + self._length, span)
        return start, end

    def _steady_pass(self, motion: Motion | None, force: Array, searched: Span) -> Span:
        """The stretch at one speed ahead on which the force is greatest."""
        if motion is None:
            return float(self.time[0]), float(self.time[-1])
        passes: list[Span] = []
        last_speed = np.nan
        for start, end in motion.plateaus:
            speed = self.signals["speed"][samples_in(self.time, (start, end))].mean()
            is_same = abs(speed - last_speed) < _SAME_SPEED * speed
            if is_same and not any(passes[-1][0] < rest[0] < start for rest in motion.rests):
                passes[-1] = passes[-1][0], end
            elif speed > 0:
                passes.append((start, end))
            last_speed = speed
        greatest = {}
        for start, end in passes:
            forces = force[samples_in(self.time, (max(start, searched[0]), min(end, searched[1])))]
            if len(forces):
                greatest[start, end] = block_means(forces, _FEWEST_BLOCKS).max()
        if not greatest:
            raise InputError(error("no_steady_window", begins=self.time[0], ends=self.time[-1]))
        return max(greatest, key=lambda span: greatest[span])

    def _block_count(self, track: Track, span: Span) -> int:
        return max(round(_BLOCKS_IN_A_LENGTH * track.run_in(span) / self._length), _FEWEST_BLOCKS)

    def _find_ridge(self, force: Array, track: Track, steady: Span, searched: Span) -> tuple[Span, list[Span]]:
        """The window of the crossing, and those of the level ice beside it."""
        inside = samples_in(self.time, steady)
        time = self.time[inside]
        starts = block_starts(len(time), self._block_count(track, steady))
        begins = time[starts]
        ends = time[np.append(starts[1:], len(time)) - 1]
        wanted = np.flatnonzero((ends >= searched[0]) & (begins <= searched[1]))
        crossing = None
        if len(wanted) and track.run_in(steady) > 0:
            length = len(starts) * self._length / track.run_in(steady)
            crossing = find_crossing(block_means(force[inside], len(starts)), length, range(wanted[0], wanted[-1] + 1))
        if crossing is None and not {"start", "end"} <= self.row.keys():
            raise InputError(error("ridge_not_seen", start=steady[0], end=steady[1]))
        if crossing is None:
            return self.given_span("start", "end"), []
        start = self.row.get("start", float(begins[crossing.first]))
        end = self.row.get("end", float(ends[crossing.last]))
        return (start, end), [(float(begins[side[0]]), float(ends[side[-1]])) for side in crossing.sides]

    def _trace_along_tank(self, name: str, force: Array, track: Track, spans: list[Span], origin: float) -> None:
        """The force in `spans` against the distance run since the time `origin`."""
        parts = []
        for span in spans:
            inside = samples_in(self.time, span)
            distance = np.interp(self.time[inside], track.clock, track.distance) - track.at(origin)
            parts.append(outline_of(distance, force[inside], self._block_count(track, span)))
        if parts:
            self.reduced.traces[name] = Outline(*np.hstack(parts))
