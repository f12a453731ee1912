"""The zero of each force channel: its reading with no load."""

from dataclasses import dataclass

from icebasin.findings import errors_in, warning
from icebasin.physics import Array
from icebasin.records import damage
from icebasin.records.plateaus import Motion, Span
from icebasin.records.signals import Signals
from icebasin.records.windows import samples_in


@dataclass(frozen=True)
class Zeros:
    """Each force channel's zero and its standard error, and the rest in this record on which they were read."""

    values: dict[str, float]
    errors: dict[str, float]
    rest: Span | None


def find_zeros(run: Signals, forces: list[str], motion: Motion | None, controls: dict[str, Array]) -> Zeros:
    """The zeros of the channels `forces`; all are 0 if the record has no rest."""
    values = dict.fromkeys(forces, 0.0)
    rest = _rest(run, motion, controls)
    if rest:
        inside = samples_in(run.time, rest)
        values = {name: float(run.signals[name][inside].mean()) for name in forces}
        source = "stated" if "zero_start" in run.row or "zero_end" in run.row else "rest"
        for name, zero in values.items():
            place = {"source": source, "file": run.row.get("file"), "start": rest[0], "end": rest[1]}
            run.reduced.zeros.append({"channel": name, "zero": zero, "suspect": False} | place)
    return Zeros(values, dict.fromkeys(forces, 0.0), rest)


def check_zeros(run: Signals, zeros: Zeros, motion: Motion | None) -> None:
    """Once the segments are known, compare the zeros with the rest after the run."""
    if not (zeros.rest and motion and motion.rest_after) or errors_in(run.reduced.findings):
        return
    for name, zero in zeros.values.items():
        means = [abs(segment[name]) for segment in run.reduced.segments]
        # A self-propelled model's tow force passes through zero, and says nothing of the sensor's range.
        size = max(means) if run.kind.has_shafts else min(means)
        run.tell(*damage.zero_drift(name, run.time, run.signals[name] - zero, motion.rest_after, size))


def _rest(run: Signals, motion: Motion | None, controls: dict[str, Array]) -> Span | None:
    if "zero_start" in run.row or "zero_end" in run.row:
        return run.given_span("zero_start", "zero_end")
    if not run.settings.reduction.zero:
        return None
    needed = run.kind.needed_channels(run.settings.propulsor_names)
    # A shaft that was not logged may have been turning while the carriage stood.
    unseen = any(name.endswith("_rate") and name not in controls for name in needed)
    if motion is None or motion.rest_before is None or unseen:
        run.tell(warning("no_rest"))
        return None
    return motion.rest_before
