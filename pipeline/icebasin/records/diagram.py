"""The features of a force–deflection diagram."""

from dataclasses import dataclass

import numpy as np
import scipy

from icebasin.physics import Array
from icebasin.records.series import block_means, noise

_MOST_POINTS = 20000
_FEWEST_POINTS = 5


@dataclass(frozen=True)
class Diagram:
    """`travel` and `force` are the record turned positive and zeroed. Deflections count from `contact`."""

    travel: Array
    force: Array
    mirrored: bool
    zeroed: bool
    contact: float
    peak_force: float
    peak_deflection: float
    peak_passed: bool
    final_deflection: float
    work_to_peak: float
    work_total: float


def read_diagram(travel: Array, force: Array) -> Diagram | None:
    """The features, or None if the force does not rise with the travel. The final ones are NaN if not reached."""
    if len(travel) < _FEWEST_POINTS:
        return None
    travel, force = block_means(travel, _MOST_POINTS), _despiked(block_means(force, _MOST_POINTS))
    force_sign = 1.0 if force.max() - force[0] >= force[0] - force.min() else -1.0
    peak = int(np.argmax(force * force_sign))
    travel_sign = 1.0 if travel[peak] >= travel[0] else -1.0
    travel, force = travel * travel_sign, force * force_sign
    turn = len(travel) - int(np.argmax(travel[::-1]))  # the ram's way back is no part of the diagram
    travel, force = travel[: max(turn, peak + 1)], force[: max(turn, peak + 1)]
    scatter = noise(force)
    if peak < 2 or force[peak] - force[0] < 10 * scatter:
        return None

    found = _contact(travel[: peak + 1], force[: peak + 1], scatter)
    if found is None:
        return None
    contact, zero = found
    force = force - (zero or 0.0)
    peak_force = _peak_force(travel[: peak + 1], force[: peak + 1], scatter)
    final = _final_travel(travel[peak:], force[peak:], scatter)

    def work(until: float) -> float:
        inside = (travel > contact) & (travel <= until)
        return float(np.trapezoid(np.append(0, force[inside]), np.append(contact, travel[inside])))

    return Diagram(
        travel=travel,
        force=force,
        mirrored=min(force_sign, travel_sign) < 0,
        zeroed=zero is not None,
        contact=contact,
        peak_force=peak_force,
        peak_deflection=float(travel[peak] - contact),
        peak_passed=bool(force[peak:].min() < peak_force - max(0.02 * peak_force, 5 * scatter)),
        final_deflection=final - contact,
        work_to_peak=work(travel[peak]),
        work_total=work(final) if np.isfinite(final) else np.nan,
    )


def _despiked(force: Array) -> Array:
    """Replace a lone sample that leaps away from both neighbours. A crack drops the force on one side only."""
    steps = np.diff(force)
    leap = max(10 * np.quantile(np.abs(steps), 0.9), 0.02 * np.ptp(force))
    lone = np.flatnonzero((steps[:-1] * steps[1:] < 0) & (np.minimum(np.abs(steps[:-1]), np.abs(steps[1:])) > leap)) + 1
    mended = force.copy()
    mended[lone] = scipy.ndimage.median_filter(force, 3)[lone]
    return mended


def _contact(travel: Array, force: Array, scatter: float) -> tuple[float, float | None] | None:
    """Where the elastic line meets the level of the slack, and that level if there is slack to read it from."""
    smooth = scipy.ndimage.median_filter(force, 5, mode="nearest")
    share = (smooth - smooth[0]) / (force[-1] - smooth[0])
    last = max(int(np.argmax(share >= 0.4)), 1) if share.max() >= 0.4 else len(share) - 1
    first = min(int(np.flatnonzero(share[:last] <= 0.1)[-1]), max(last - 1, 0))
    rising = smooth[first : last + 1]
    cracked = np.flatnonzero(np.maximum.accumulate(rising) - rising > max(4 * scatter, 0.01 * np.ptp(force)))
    if len(cracked) and cracked[0] >= _FEWEST_POINTS:
        last = first + int(np.argmax(rising[: cracked[0]]))
    line = slice(first, last + 1)
    if np.ptp(travel[line]) == 0:
        return None
    slope, intercept = np.polyfit(travel[line], force[line], 1)
    if slope <= 0:
        return None
    touch = (smooth[0] - intercept) / slope
    slack = force[travel < touch - 0.02 * (travel[-1] - touch)]
    zero = float(np.median(slack)) if len(slack) >= _FEWEST_POINTS and _is_flat(slack, force[-1], scatter) else None
    contact = float(((zero or 0.0) - intercept) / slope)
    return (contact, zero) if contact < travel[-1] else None


def _is_flat(slack: Array, peak: float, scatter: float) -> bool:
    quarters = [np.median(quarter) for quarter in np.array_split(slack, 4)]
    return bool(abs(quarters[2] - quarters[0]) < max(3 * scatter, 0.01 * abs(peak - quarters[0])))


def _peak_force(travel: Array, force: Array, scatter: float) -> float:
    """The greatest of noisy samples overstates the peak, so read it off a line through the last of the climb."""
    top = np.flatnonzero(force < force[-1] - 12 * scatter)
    climb = slice(int(top[-1]) if len(top) else 0, None)
    if len(force[climb]) < 2 * _FEWEST_POINTS or np.ptp(travel[climb]) == 0:
        return float(force[-1])
    return float(min(np.polyval(np.polyfit(travel[climb] - travel[-1], force[climb], 1), 0), force[-1]))


def _final_travel(travel: Array, force: Array, scatter: float) -> float:
    """Where the falling branch meets zero, or the buoyancy tail on which the record goes on."""
    peak = force[0]
    smooth = scipy.ndimage.median_filter(force, min(len(force) // 40, 25) | 1, mode="nearest")
    lowest = max(float(smooth.min()), 0.0)
    near = lowest + max(0.02 * peak, 2 * scatter)
    # A crack may drop the force to nothing and the ice then carry again.
    loaded = np.flatnonzero(smooth > lowest + 0.3 * peak)
    down = np.flatnonzero((smooth <= near) & (np.arange(len(force)) > (loaded[-1] if len(loaded) else 0)))
    if not len(down) or lowest > 0.35 * peak:
        return np.nan
    arrival = int(down[0])
    falling = slice(int(np.flatnonzero(np.append(True, smooth[1:arrival] > near + 0.1 * peak))[-1]), arrival + 1)
    run_out = 0.0
    if len(force[falling]) >= _FEWEST_POINTS and np.ptp(travel[falling]) > 0:
        slope, at_arrival = np.polyfit(travel[falling] - travel[arrival], force[falling], 1)
        tail = np.median(force[arrival:][smooth[arrival:] <= near])
        run_out = float(np.clip((tail - at_arrival) / slope, 0, np.ptp(travel[falling]))) if slope < 0 else 0.0
    goes_on = travel[-1] - travel[arrival] > max(0.1 * (travel[arrival] - travel[0]), 3 * run_out)
    return float(min(travel[arrival] + run_out, travel[-1])) if goes_on or lowest < 0.02 * peak else np.nan
