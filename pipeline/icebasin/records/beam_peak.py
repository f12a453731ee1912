"""The load that broke a cantilever beam, from the record of a force gauge. It needs no clock."""

from dataclasses import dataclass

import numpy as np

from icebasin.findings import Finding, warning
from icebasin.physics import Array, Flags
from icebasin.readers.record import Record
from icebasin.records.series import bridge, noise, stretches

FEWEST_SAMPLES = 20
_END_SAMPLES = 7  # give the level at either end of a record
_LONGEST_WILD = 5  # samples on end
# Shares of the load.
_ONSET = 0.1
_BROKEN = 0.7
_COARSE_STEP = 0.15
_SUDDEN_STEP = 0.5
_DOUBTFUL_ZERO = 0.05
_NOISY = 0.02
_LOST_IN_NOISE = 0.15


@dataclass(frozen=True)
class BeamPeak:
    """`force`, N, is less its `zero` and positive under load. Only a beam whose `outcome` is "broken" has its load."""

    force: Array
    zero: float
    peak: float
    outcome: str
    findings: list[Finding]


def find_peak(record: Record) -> BeamPeak:
    """The greatest force of either sign, less the reading before the loading, with wild samples passed over."""
    known = np.flatnonzero(np.isfinite(record.signals["force"]))
    raw = record.signals["force"][known]
    wild = _wild_samples(raw)
    reading = bridge(np.where(wild, np.nan, raw))
    sign = _direction(reading)
    top = int(np.argmax(sign * reading))
    zero, scatter, findings = _zero(sign * reading, top)
    force = sign * reading - zero
    peak = float(force[top])

    def line(sample: int) -> int:
        return record.line(int(known[sample])) or int(known[sample]) + 1

    excess = np.where(wild, np.abs(sign * raw - zero), 0)
    if excess.max() > peak:
        worst = int(np.argmax(excess))
        findings.append(warning("beam_wild", value=raw[worst], line=line(worst), load=peak))

    moments = known.astype(float) if record.time is None else record.time[known]
    cells = [bridge(np.where(wild, np.nan, cell[known])) for cell in record.cells.get("force", {}).values()]
    outcome = _outcome(force, top, scatter, moments, cells)
    if outcome == "broken":
        findings += _doubts(force, top, scatter, line(top))
    else:
        findings.append(warning(f"beam_{outcome}", load=peak, line=line(top)))
    return BeamPeak(force, sign * zero, peak, outcome, findings)


def _wild_samples(values: Array) -> Flags:
    """A fault leaps out and back. A true peak falls as abruptly, but is reached by steps like those before them."""
    margin = _LONGEST_WILD + 1
    padded = np.pad(values, margin, mode="median", stat_length=2 * _LONGEST_WILD + 1)
    steps = np.abs(np.diff(padded))
    low, high = np.quantile(values, (0.02, 0.98))
    least_leap = max(7 * noise(values), 0.03 * (high - low))
    wild = np.zeros(len(padded), bool)
    for first in np.flatnonzero(steps > least_leap) + 1:
        if wild[first - 1] or not margin <= first < margin + len(values):
            continue
        # The second greatest, since one of these steps may be the beam's break.
        usual_step = np.sort(steps[first - margin : first - 1])[-2]
        sign = np.sign(padded[first] - padded[first - 1])
        for after in range(first + 1, first + margin):
            surroundings = max(sign * padded[first - 1], sign * padded[after])
            leaps = sign * padded[first:after] - surroundings
            if leaps.min() > max(least_leap, 4 * usual_step, 0.5 * leaps.max()):
                wild[first:after] = True
                break
    return wild[margin:-margin]


def _direction(reading: Array) -> int:
    """+1 if the load raises the reading. A peak stands out from both ends of the record, unless the beam held."""
    start = np.median(reading[:_END_SAMPLES])
    end = np.median(reading[-_END_SAMPLES:])
    upward = reading.max() - max(start, end)
    downward = min(start, end) - reading.min()
    if max(upward, downward) < 0.2 * np.ptp(reading):
        return 1 if end >= start else -1
    return 1 if upward >= downward else -1


def _zero(reading: Array, top: int) -> tuple[float, float, list[Finding]]:
    """The reading with no load and its scatter, N. `reading` rises under load, and is greatest at sample `top`."""
    start = np.median(reading[:_END_SAMPLES])
    onset = int(np.argmax(reading >= start + _ONSET * (reading[top] - start)))
    last_unloaded = np.flatnonzero(reading[:onset] <= start).max(initial=0)
    # The later half of the wait may hold the foot of the loading.
    rest = reading[: max(last_unloaded // 2, 3)]
    zero = float(np.median(rest))
    scatter = max(float(np.std(rest)), noise(reading))

    # The broken beam still floats against the gauge, so only a reading that ends lower casts doubt on the zero.
    afterwards = reading[(top + len(reading)) // 2 :]
    final = float(np.median(afterwards))
    if zero - final > max(_DOUBTFUL_ZERO * (reading[top] - zero), 3 * scatter):
        return zero, scatter, [warning("beam_zero", load=reading[top] - zero, other=reading[top] - final)]
    return zero, scatter, []


def _rise_begins(force: Array, top: int, share: float) -> int:
    """The last sample before the peak that is below this share of it."""
    below = np.flatnonzero(force[:top] < share * force[top])
    return int(below[-1]) if len(below) else 0


def _fall_ends(force: Array, top: int) -> int | None:
    """The first sample after the peak that shows the beam to have given way."""
    below = np.flatnonzero(force[top:] < _BROKEN * force[top])
    return top + int(below[0]) if len(below) else None


def _greatest_step(force: Array, top: int, scatter: float) -> float:
    """Between two samples on the way up, as a share of the peak and beyond what noise explains."""
    rise = force[_rise_begins(force, top, _ONSET) : top + 1]
    return float((np.diff(rise).max(initial=0) - 4 * scatter) / force[top])


def _outcome(force: Array, top: int, scatter: float, moments: Array, cells: list[Array]) -> str:
    if scatter >= _LOST_IN_NOISE * force[top] or _greatest_step(force, top, scatter) > _SUDDEN_STEP:
        return "no_loading"
    end = _fall_ends(force, top)
    # A noisy force that is held dips now and then, so the samples that follow must stay low.
    if end is None or np.quantile(force[end:], 0.25) > _BROKEN * force[top]:
        return "unbroken"
    loading = slice(_rise_begins(force, top, _ONSET), end + 1)
    if any(_is_clipped(values[loading]) for values in (force, *cells)):
        return "clipped"
    longest_pause = np.diff(moments[max(top - 1, 0) : end + 1]).max()
    duration = moments[top] - moments[loading.start]
    if longest_pause > max(2.5 * np.median(np.diff(moments)), 0.03 * duration):
        return "gap"
    return "broken"


def _is_clipped(loading: Array) -> bool:
    """Whether the reading dwells at its extreme far longer than at the gauge's steps just short of it."""
    _, counts = np.unique(np.abs(loading - loading[0]), return_counts=True)
    if len(counts) < 2:
        return False
    at_extreme = counts[-1]
    just_short = counts[-4:-1]
    return bool(at_extreme > 3 * just_short.max())


def _doubts(force: Array, top: int, scatter: float, line: int) -> list[Finding]:
    """What may put a broken beam's load off."""
    found = []
    load = force[top]
    step = _greatest_step(force, top, scatter)
    if step > _COARSE_STEP:
        found.append(warning("beam_coarse", share=round(100 * step), line=line))
    if scatter > _NOISY * load:
        found.append(warning("beam_noisy", share=round(100 * scatter / load)))
    if _falls_slowly(force, top):
        found.append(warning("beam_slow_fall", load=load, line=line))
    other = _other_loading(force, top)
    if other:
        found.append(warning("beam_loaded_twice", load=load, other=other, line=line))
    return found


def _falls_slowly(force: Array, top: int) -> bool:
    """A break takes a moment. Letting a whole beam go takes about as long as loading it did."""
    end = _fall_ends(force, top) or len(force)
    near_peak = np.flatnonzero(force[:end] >= 0.9 * force[top])
    fall = end - near_peak[-1]
    rise = _rise_begins(force, top, 0.9) - _rise_begins(force, top, 0.5)
    return bool(fall > max(5, 0.3 * rise))


def _other_loading(force: Array, top: int) -> float:
    """The peak of another loading to over half the load, or 0. The gauge's ringing is too brief to count."""
    firsts, afters = stretches(force > 0.25 * force[top])
    own = np.searchsorted(firsts, top, side="right") - 1
    other = 0.0
    for first, after in zip(np.delete(firsts, own), np.delete(afters, own), strict=True):
        if after < top or after - first > 0.25 * (afters[own] - firsts[own]):
            other = max(other, float(force[first:after].max()))
    return other if other > 0.5 * force[top] else 0.0
