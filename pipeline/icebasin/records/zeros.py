"""The zero of each force channel: its reading with no load. docs/methods/zeros.md gives the rules."""

from dataclasses import dataclass

import numpy as np

from icebasin.findings import Finding, InputError, error, errors_in, info, warning
from icebasin.physics import Array
from icebasin.records.plateaus import Motion, Span
from icebasin.records.rest import RestReading, read_rest
from icebasin.records.selection import USUAL_MODEL_LENGTH, model_length
from icebasin.records.signals import Row, Signals
from icebasin.records.track import Track
from icebasin.records.windows import samples_in
from icebasin.wording import say
from icebasin_schemas.kinds import OPEN_WATER

FILE_READINGS = "zero_file_readings"
"""The cell in which a run's row carries what was read in its `zero_file`, by channel."""
TOLERABLE = 0.05
"""The share of a mean by which its zero may be off without a warning."""
_SHORT_REST = 1.0  # s
# Above this, m/s, a stretch that the user named is no rest.
_MOVING = 0.01
# The start of a pass, in model lengths: the bow has not yet entered ice that it was clear of.
_START_LENGTHS = 0.2


@dataclass(frozen=True)
class Zeros:
    """Each force channel's zero and its standard error, and the rest in this record on which they were read."""

    values: dict[str, float]
    errors: dict[str, float]
    rest: Span | None
    readings: dict[str, RestReading]


def find_zeros(run: Signals, forces: list[str], motion: Motion | None, controls: dict[str, Array]) -> Zeros:
    """The zeros of the channels `forces`, from the run's `zero_file` or its own rest; all are 0 if it has neither."""
    rest = None
    if FILE_READINGS in run.row:
        readings = _from_file(run, forces)
    else:
        rest = _rest(run, motion, controls)
        readings = _from_rest(run, forces, rest)
    values = dict.fromkeys(forces, 0.0)
    errors = dict.fromkeys(forces, 0.0)
    for name, reading in readings.items():
        values[name] = reading.value
        errors[name] = reading.error
        run.reduced.zeros.append(_listed(run.row, name, reading))
    return Zeros(values, errors, rest, readings)


def check_zeros(run: Signals, zeros: Zeros, motion: Motion | None, track: Track) -> None:
    """Once the segments are known, name what may have moved a zero enough to matter to their means."""
    if errors_in(run.reduced.findings):
        return
    for listed in run.reduced.zeros:
        name = listed["channel"]
        reading = zeros.readings[name]
        size = _size(run, name)
        if size == 0:
            continue
        doubts = _damage(name, reading, size) or _other_rests(run, name, zeros, motion, size)
        run.tell(*doubts)
        listed["suspect"] = bool(doubts)
        if abs(reading.wild_shift) > 0.01 * size:
            run.tell(info("zero_spike", channel=name, count=reading.wild_count, start=reading.start, end=reading.end))
        if name == "tow_force" and motion and zeros.rest:
            listed["force_at_start"] = _force_at_start(run, zeros.rest, motion, track, reading.value)


def _from_file(run: Signals, forces: list[str]) -> dict[str, RestReading]:
    readings = run.row[FILE_READINGS]
    lacking = [name for name in forces if name not in readings]
    if lacking:
        raise InputError(error("zero_file_lacks", zero_file=run.row["zero_file"], channels=lacking))
    return {name: readings[name] for name in forces}


def _from_rest(run: Signals, forces: list[str], rest: Span | None) -> dict[str, RestReading]:
    if rest is None:
        return {}
    readings = {}
    for name in forces:
        reading = read_rest(run.time, run.raw[name], samples_in(run.time, rest))
        if reading is None:
            run.tell(warning("zero_lost", channel=name, start=rest[0], end=rest[1]))
        else:
            readings[name] = reading
    return readings


def _is_stated(row: Row) -> bool:
    return "zero_start" in row or "zero_end" in row


def _rest(run: Signals, motion: Motion | None, controls: dict[str, Array]) -> Span | None:
    if _is_stated(run.row):
        rest = run.given_span("zero_start", "zero_end")
        if "speed" in controls:
            speed = float(controls["speed"][samples_in(run.time, rest)].mean())
            if abs(speed) > _MOVING:
                run.tell(warning("zero_moving", start=rest[0], end=rest[1], speed=speed))
        return rest
    if not run.settings.reduction.zero:
        return None
    needed = run.kind.needed_channels(run.settings.propulsor_names)
    # A shaft that was not logged may have been turning while the carriage stood.
    unseen = any(name.endswith("_rate") and name not in controls for name in needed)
    if motion is None or motion.rest_before is None or unseen:
        run.tell(warning("no_rest"))
        return None
    return motion.rest_before


def _listed(row: Row, name: str, reading: RestReading) -> Row:
    """A row of the `zeros` table."""
    source = "stated" if _is_stated(row) else "rest"
    file = row.get("file")
    if FILE_READINGS in row:
        source = "zero_file"
        file = row["zero_file"]
    return {
        "channel": name,
        "zero": reading.value,
        "zero_error": reading.error,
        "source": source,
        "file": file,
        "start": reading.start,
        "end": reading.end,
        "suspect": False,
    }


def _size(run: Signals, name: str) -> float:
    """The mean against which an error of the channel's zero is judged."""
    means = [abs(segment[name]) for segment in run.reduced.segments]
    # A self-propelled model's tow force passes through zero, and says nothing of the sensor's range.
    return float(max(means) if run.kind.has_shafts else min(means))


def _damage(name: str, reading: RestReading, size: float) -> list[Finding]:
    """The likeliest fault of the rest itself, if it has one that matters."""
    place: Row = {"channel": name, "start": reading.start, "end": reading.end}
    allowed = TOLERABLE * size
    if reading.rail is not None:
        return [warning("zero_clipped", value=reading.rail, **place)]
    if abs(reading.step) > allowed:
        return [warning("zero_step", change=reading.step, share=100 * abs(reading.step) / size, **place)]
    if abs(reading.drift) > allowed:
        return [warning("zero_unsteady", change=reading.drift, share=100 * abs(reading.drift) / size, **place)]
    # A short rest may be part of one swing, which no averaging removes.
    is_short = reading.end - reading.start < _SHORT_REST
    uncertainty = reading.scatter if is_short else reading.error
    if uncertainty > allowed:
        return [warning("zero_uncertain", share=100 * uncertainty / size, **place)]
    return []


def _other_rests(run: Signals, name: str, zeros: Zeros, motion: Motion | None, size: float) -> list[Finding]:
    """Compare the zero with the record's rests that it was not read on."""
    if motion is None:
        return []
    zero = zeros.readings[name]
    rests = [motion.rest_after]
    if zeros.rest is None:
        rests.append(motion.rest_before)
    for rest in filter(None, rests):
        inside = samples_in(run.time, rest)
        if (np.abs(run.raw[name][inside] - zero.value) <= TOLERABLE * size).all():
            continue  # then so is their mean, however it is taken
        other = read_rest(run.time, run.raw[name], inside)
        if other is None:
            continue
        change = other.value - zero.value
        if abs(change) <= max(TOLERABLE * size, 4 * np.hypot(other.error, zero.error)):
            continue
        values: Row = {"channel": name, "drift": change, "share": 100 * abs(change) / size, "time": rest[0]}
        if run.row["ice"] == OPEN_WATER or name.endswith(("_thrust", "_torque")):
            return [warning("zero_drift", **values)]
        # Ice presses on a model that has stopped in it, but does not pull.
        is_ahead = run.reduced.segments[0]["tow_force"] > 0 or run.kind.has_shafts
        is_pressed = change > 0 if is_ahead else change < 0
        if name == "tow_force" and not is_pressed:
            return [warning("zero_suspect", sign=say("zero_sign_rest", time=rest[0], drift=abs(change)), **values)]
        if name == "tow_force" and _drift_explains(zero, other):
            return [warning("zero_drift", **values)]
    return []


def _drift_explains(zero: RestReading, later: RestReading) -> bool:
    """Whether the drift seen in the first rest, had it gone on, gives at least half of the change to a `later` one."""
    if zero.end == zero.start:
        return False
    expected = zero.drift * (later.start - zero.start) / (zero.end - zero.start)
    return expected / (later.value - zero.value) > 0.5


def _force_at_start(run: Signals, rest: Span, motion: Motion, track: Track, zero: float) -> float | None:
    """The zeroed tow force as soon as the speed is steady; None if the model has run too far by then to tell."""
    if not motion.plateaus or "speed" not in run.signals:
        return None
    reach = _START_LENGTHS * (model_length(run.settings) or USUAL_MODEL_LENGTH)
    steady = motion.plateaus[0]
    if rest[1] > steady[0] or track.at(steady[1]) < track.at(steady[0]):
        return None
    start = steady[0], track.time_at(track.at(rest[1]) + reach, steady)
    forces = run.signals["tow_force"][samples_in(run.time, start)]
    if len(forces) < 2 or track.run_in(start) < 0.25 * reach:
        return None
    return float(forces.mean() - zero)
