"""The windows of a run: those that its row states, or else those found in its record."""

import numpy as np

from icebasin.findings import InputError, error, info, warning
from icebasin.physics import Array
from icebasin.physics.similarity import LENGTH, to_model
from icebasin.records.edges import greatest_water_drag
from icebasin.records.free_running import keep_settled
from icebasin.records.plateaus import Motion, Span
from icebasin.records.ramps import GREATEST_CHANGE, cut_ramp, is_ramped, rate_change
from icebasin.records.signals import WINDOWS, Signals
from icebasin.records.track import Track
from icebasin.records.trims import Cut, list_trims
from icebasin.records.windows import Windows, samples_in
from icebasin.settings import Settings
from icebasin.stats.blocks import block_means
from icebasin_schemas.kinds import OPEN_WATER

USUAL_MODEL_LENGTH = 4.0  # m, for a campaign that does not give the model's size


def model_length(settings: Settings) -> float | None:
    if settings.ship.length and settings.scale:
        return to_model(settings.ship.length, LENGTH, settings.scale)
    return None


def has_stretch(run: Signals) -> bool:
    return "start_position" in run.row or "end_position" in run.row


def select_windows(run: Signals, motion: Motion | None, track: Track, resistance: Array) -> list[Span]:
    """The windows, s. What lies outside them is listed in the run's trims."""
    record = float(run.time[0]), float(run.time[-1])
    if WINDOWS in run.row:
        return _reviewed_windows(run, motion, record)
    first, last = run.given_span("start", "end")
    cuts = [Cut(record[0], first, "stated"), Cut(last, record[1], "stated")]
    if "start" in run.row and "end" in run.row:
        spans = [(first, last)]
    elif motion is None and not has_stretch(run):
        levels = block_means(resistance[samples_in(run.time, (first, last))], 10)
        if np.ptp(levels) > 0.5 * abs(levels.mean()):
            raise InputError(error("no_speed_channel"))
        spans = [(first, last)]
    else:
        motion = motion or Motion([record], [False], None, None, [])
        found = _find_windows(run, motion, track, resistance)
        cuts += found.cuts
        cuts += [Cut(*span, "return") for span in motion.plateaus]
        cuts += [Cut(*span, "rest") for span in motion.rests]
        spans = [span for span in found.spans if span[1] > first and span[0] < last]
        if not spans:
            raise InputError(error("no_steady_window", begins=record[0], ends=record[1]))
        spans[0] = run.row.get("start", spans[0][0]), spans[0][1]
        spans[-1] = spans[-1][0], run.row.get("end", spans[-1][1])
    windows = []
    for span in spans:
        if is_ramped(span, motion):
            windows += cut_ramp(run, span)
            cuts.insert(0, Cut(*span, "acceleration"))
        else:
            windows.append(span)
    if not windows:
        raise InputError(error("no_steady_window", begins=record[0], ends=record[1]))
    run.reduced.trims = list_trims(record, windows, cuts)
    return windows


def _reviewed_windows(run: Signals, motion: Motion | None, record: Span) -> list[Span]:
    """Each stays whole, unless a ramped rate changes too much in it for one mean."""
    windows = []
    for span in map(run.checked_span, run.row[WINDOWS]):
        if is_ramped(span, motion) and rate_change(run, span) > GREATEST_CHANGE:
            windows += cut_ramp(run, span)
        else:
            windows.append(span)
    if not windows:
        raise InputError(error("no_steady_window", begins=record[0], ends=record[1]))
    cuts = [Cut(*record, "stated")]
    if motion and motion.plateaus:
        cuts = [Cut(*span, "stated") for span in motion.plateaus]
        cuts += [Cut(*span, "rest") for span in motion.rests]
    run.reduced.trims = list_trims(record, windows, cuts)
    return windows


def _find_windows(run: Signals, motion: Motion, track: Track, resistance: Array) -> Windows:
    plateaus = _forward(run, motion)
    shortest = run.settings.reduction.shortest_window
    windows = Windows(run.time, resistance, track, model_length(run.settings), shortest, list(plateaus))
    begins = None
    if has_stretch(run):
        begins, ends = _stretch(run, track)
        windows.keep_stretch(begins, ends)
        if plateaus and not windows.spans:
            reach = track.origin + track.direction * track.distance
            raise InputError(error("stretch_not_run", low=reach.min(), high=reach.max()))
    if run.kind.is_free:
        keep_settled(run, windows, begins is not None)
    elif run.row["ice"] == OPEN_WATER:
        windows.drop_margins(plateaus)
        windows.drop_settling()
    else:
        windows.drop_margins(plateaus)
        windows.keep_ice(greatest_water_drag(run.settings), motion.rest_before is not None, begins is not None)
    windows.drop_remnants(plateaus)
    for plateau in plateaus:
        _tell_if_lost(run, plateau, windows)
    return windows


def _tell_if_lost(run: Signals, plateau: Span, windows: Windows) -> None:
    start, end = plateau
    if any(start <= span[0] < end for span in windows.spans):
        return
    reasons = {cut.reason for cut in windows.cuts if start <= cut.start < end}
    if "stated" in reasons:
        return
    if not reasons & {"entry", "exit", "too_short"}:
        run.tell(info("plateau_ice_free", start=start, end=end))
    else:
        # Beside sound windows a lost plateau spoils no number; alone it is why the run has none.
        report = info if windows.spans else warning
        run.tell(report("plateau_unsteady", start=start, end=end))


def _stretch(run: Signals, track: Track) -> tuple[float | None, float | None]:
    """The distances, m, at which the bow enters and leaves the row's stretch of the tank."""
    begins = ends = None
    if "start_position" in run.row:
        begins = track.distance_to(run.row["start_position"])
    if "end_position" in run.row:
        ends = track.distance_to(run.row["end_position"])
    if begins is not None and ends is not None and ends < begins:
        return ends, begins
    return begins, ends


def _forward(run: Signals, motion: Motion) -> list[Span]:
    """The plateaus without the carriage's way back."""
    if "speed" not in run.signals:
        return motion.plateaus
    speeds = [run.signals["speed"][samples_in(run.time, span)].mean() for span in motion.plateaus]
    forward = []
    for span, speed, idle in zip(motion.plateaus, speeds, motion.idle, strict=True):
        if speed > 0 or idle:
            forward.append(span)
    if speeds and not forward:
        raise InputError(error("wrong_sign", channel="speed", value=speeds[0]))
    return forward
