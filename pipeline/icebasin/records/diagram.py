"""The features of a force–deflection diagram."""

from dataclasses import dataclass, replace

import numpy as np
import scipy

from icebasin.physics import GRAVITY, Array, Flags
from icebasin.physics.water import ROUGH_WATER_DENSITY
from icebasin.records.buoyancy import Buoyancy, Stroke, has_knee, ice_free_slope, slack_line, smoothed
from icebasin.records.envelope import on_envelope, travel_resolution
from icebasin.records.ice_free_stroke import IceFreeStroke
from icebasin.records.points import (
    CLEAR_FALL,
    FEWEST_POINTS,
    NO_POINTS,
    Points,
    find_contact,
    find_final_travel,
    gives_way,
    peak_force_of,
    peak_sample,
    zero_before,
)
from icebasin.records.series import noise
from icebasin.stats.blocks import block_means

_MOST_POINTS = 20000


@dataclass(frozen=True)
class Diagram:
    """`travel` and `force` are the envelope, turned positive and zeroed. Deflections count from `contact`.

    `zero` is None with no slack to read it from. `body_buoyancy` was taken out of the peak, unless it is NaN. Up to
    `possible_buoyancy` may still be in it.
    """

    travel: Array
    force: Array
    zero: float | None
    contact: float
    peak_force: float
    peak_deflection: float
    unbroken: bool
    final_deflection: float
    work_to_peak: float
    work_total: float
    travel_sign: float = 1.0
    force_sign: float = 1.0
    body_buoyancy: float = np.nan
    possible_buoyancy: float = 0.0

    @property
    def mirrored(self) -> bool:
        return min(self.travel_sign, self.force_sign) < 0


def read_diagram(
    travel: Array, force: Array, waterplane_area: float = 0.0, surfacing: bool = False, points: Points = NO_POINTS
) -> Diagram | None:
    """The features of a record's envelope, less the body's buoyancy where it shows. See docs/methods/diagrams.md.

    `travel`, m, and `force`, N, may have either sign. `waterplane_area`, m², is 0 if it is not known.
    Returns None if the force does not rise with the travel. The final features are NaN if they were not reached.
    `points` replace those that would be found, and raise `InputError` if they do not fit the diagram.
    """
    if len(travel) < FEWEST_POINTS:
        return None
    travel, force, travel_sign, force_sign = _turned_positive(travel, force)
    kept = on_envelope(travel)

    stiffness = ROUGH_WATER_DENSITY * GRAVITY * waterplane_area
    buoyancy = None
    if stiffness:
        buoyancy = _shown_buoyancy(travel, force, kept, stiffness)
    if stiffness and surfacing and buoyancy is None:
        buoyancy = _shown_buoyancy(travel, force, kept, -stiffness)
    if buoyancy:
        force = force - buoyancy.at(travel)

    found = _features(travel[kept], force[kept], _collapses(travel, force), points)
    if found is None:
        return None
    found = replace(found, travel_sign=travel_sign, force_sign=force_sign)
    if buoyancy:
        at_peak = buoyancy.at(np.array(found.contact + found.peak_deflection))
        missed = _missed_buoyancy(buoyancy, float(at_peak), stiffness)
        return replace(found, body_buoyancy=float(at_peak), possible_buoyancy=missed)
    return replace(found, possible_buoyancy=_possible_buoyancy(found, stiffness, surfacing))


def read_diagram_less_stroke(
    travel: Array, force: Array, ice_free: IceFreeStroke, points: Points = NO_POINTS
) -> Diagram | None:
    """As `read_diagram`, less the force of an ice-free stroke. `possible_buoyancy` is what that leaves in the tail."""
    # What a wrong stroke leaves may have either sign, as when surfacing.
    found = read_diagram(travel, force - ice_free.at(travel), surfacing=True, points=points)
    if found is None:
        return None
    peak_travel = found.travel_sign * (found.contact + found.peak_deflection)
    at_start, at_peak = ice_free.at(np.array([travel[0], peak_travel]))
    left = found.possible_buoyancy
    if np.isfinite(found.final_deflection):
        left = max(left, abs(float(smoothed(found.force)[-3:].mean())))
    return replace(found, body_buoyancy=float(found.force_sign * (at_peak - at_start)), possible_buoyancy=left)


def bare_envelope(travel: Array, force: Array) -> tuple[Array, Array] | None:
    """The envelope of a record in which no diagram was found, for the engineer to set the points on."""
    if len(travel) < FEWEST_POINTS:
        return None
    travel, force, _, _ = _turned_positive(travel, force)
    kept = on_envelope(travel)
    return travel[kept], force[kept]


def _turned_positive(travel: Array, force: Array) -> tuple[Array, Array, float, float]:
    """Both, thinned and without spikes, and the sign that each had."""
    travel = _despiked(block_means(travel, _MOST_POINTS))
    force = _despiked(block_means(force, _MOST_POINTS))
    force_sign = _loading_sign(force)
    peak = int(np.argmax(force * force_sign))
    travel_sign = 1.0 if travel[peak] >= travel[0] else -1.0
    return travel * travel_sign, force * force_sign, travel_sign, force_sign


def _loading_sign(force: Array) -> float:
    """The sign of the first great load, for a tail of the other sign may outgrow it."""
    load = force - force[0]
    first_great = np.argmax(np.abs(load) >= 0.4 * np.abs(load).max())
    return 1.0 if load[first_great] >= 0 else -1.0


def _features(travel: Array, force: Array, collapses: bool = False, points: Points = NO_POINTS) -> Diagram | None:
    """Of an envelope that is turned positive."""
    peak = peak_sample(travel, force, points)
    scatter = noise(force)
    found = None
    if peak >= 2 and force[peak] - force[0] >= 10 * scatter:
        found = find_contact(travel[: peak + 1], force[: peak + 1], scatter)
    if points.contact is not None:
        found = points.contact, zero_before(points.contact, travel, force, force[peak], found)
    if found is None:
        return None
    contact, zero = found
    force = force - (zero or 0.0)
    if points != NO_POINTS and force[peak] <= 0:
        return None
    peak_deflection = float(travel[peak] - contact)
    unbroken = not (collapses or gives_way(travel[peak:], force[peak:], peak_deflection, scatter))
    final = np.nan
    if points.final is not None:
        unbroken, final = False, points.final
    elif not unbroken:
        final = find_final_travel(travel[peak:], force[peak:], scatter)

    def work(until: float) -> float:
        inside = (travel > contact) & (travel <= until)
        return float(np.trapezoid(np.append(0, force[inside]), np.append(contact, travel[inside])))

    return Diagram(
        travel=travel,
        force=force,
        zero=zero,
        contact=contact,
        peak_force=peak_force_of(travel[: peak + 1], force[: peak + 1], scatter),
        peak_deflection=peak_deflection,
        unbroken=unbroken,
        final_deflection=final - contact,
        work_to_peak=work(travel[peak]),
        work_total=work(final) if np.isfinite(final) else np.nan,
    )


def _collapses(travel: Array, force: Array) -> bool:
    """Whether half the load goes at once with no retreat of the ram, as when the ice breaks in a hold."""
    load = force - force[0]
    lag = 3  # samples
    drops = load[:-lag] - load[lag:] > 0.5 * load.max()
    retreat = travel[:-lag] - travel[lag:]
    stays = retreat <= 5 * noise(travel)
    at_full_depth = travel[:-lag] >= travel.max() - travel_resolution(travel)
    return bool((drops & stays & at_full_depth).any())


def _shown_buoyancy(travel: Array, force: Array, kept: Flags, stiffness: float) -> Buoyancy | None:
    """The buoyancy of about this `stiffness`, N/m, that the slack, the tail, a later stroke or a knee shows."""
    # A tail may climb above the ice's own peak, so the peak is where the deepest fall begins.
    envelope = force[kept]
    fall = np.maximum.accumulate(envelope) - envelope
    trough = len(envelope) - 1
    if fall.max() > CLEAR_FALL * np.ptp(envelope):
        trough = int(np.argmax(fall))
    stroke = Stroke.of(travel[kept], envelope, int(np.argmax(envelope[: trough + 1])))
    rise = _features(stroke.travel[: trough + 1], envelope[: trough + 1])
    if rise is None:
        return None

    slack_slope = None
    origin = rise.contact
    zero = rise.zero or 0.0
    slack = slack_line(stroke, stiffness)
    if slack:
        slack_slope, zero = slack
        origin = float(stroke.travel[0])
    stroke = replace(stroke, force=envelope - zero)
    later = ~kept & (np.maximum.accumulate(travel) > stroke.tail_start)
    past_peak = slice(stroke.peak, None)
    slopes = [
        ice_free_slope(travel[later], force[later] - zero, origin, stiffness, stroke.scatter),
        ice_free_slope(stroke.travel[past_peak], stroke.force[past_peak], origin, stiffness, stroke.scatter),
        slack_slope,
    ]
    if np.isfinite(stroke.tail_start) and has_knee(stroke, origin, stiffness):
        slopes.append(stiffness)
    for slope in slopes:
        if slope is None:
            continue
        buoyancy = stroke.buoyancy(slope, origin)
        if stroke.allows(buoyancy):
            return buoyancy
    return None


def _missed_buoyancy(buoyancy: Buoyancy, at_peak: float, stiffness: float) -> float:
    """What a negative buoyancy may lack at the peak, N, if a falling branch has passed for its tail."""
    if buoyancy.slope > 0:
        return 0.0
    with_full_slope = min(abs(at_peak * stiffness / buoyancy.slope), buoyancy.limit)
    return max(with_full_slope - abs(at_peak), 0.0)


def _possible_buoyancy(found: Diagram, stiffness: float, surfacing: bool) -> float:
    """The most buoyancy, N, that the peak may hold: no more than ρ·g·S·w, nor than the least force after it."""
    peak = int(np.argmax(found.force))
    left = float(smoothed(found.force[peak:]).min())
    if surfacing:
        left = abs(left)
    if stiffness:
        return min(left, stiffness * found.peak_deflection)
    if np.isnan(found.final_deflection):
        return 0.0  # neither a body nor a tail speaks of buoyancy
    return left


def _despiked(values: Array) -> Array:
    """Replace a lone sample that leaps away from both neighbours. A crack drops the force on one side only."""
    steps = np.diff(values)
    leap = max(10 * np.quantile(np.abs(steps), 0.9), 0.02 * np.ptp(values))
    turns_back = steps[:-1] * steps[1:] < 0
    smaller_step = np.minimum(np.abs(steps[:-1]), np.abs(steps[1:]))
    lone = np.flatnonzero(turns_back & (smaller_step > leap)) + 1
    mended = values.copy()
    mended[lone] = scipy.ndimage.median_filter(values, 3)[lone]
    return mended
