"""The windows of a model that drives itself. Its speed wanders, so they follow the shaft rate."""

from dataclasses import replace

import numpy as np
import scipy

from icebasin.findings import Finding, warning
from icebasin.physics import Array, Flags
from icebasin.physics.similarity import MASS, to_model
from icebasin.physics.water import ROUGH_WATER_DENSITY
from icebasin.records.edges import greatest_water_drag
from icebasin.records.plateaus import Motion, Span, find_motion
from icebasin.records.ramps import GREATEST_CHANGE, rate_change
from icebasin.records.series import correlated_mean, stretches
from icebasin.records.signals import Row, Signals
from icebasin.records.windows import Windows, samples_in
from icebasin.settings import Settings
from icebasin.stats.blocks import block_means
from icebasin_schemas.kinds import OPEN_WATER

_BLOCKS = 100
_STILL = 0.005  # m/s
# Shares of the usual speed: she may always wander by the first, and has reached that speed within the second.
_WANDER, _REACHED = 0.2, 0.02
# The change of speed across a window, over the speed, and the force of inertia, over the thrust, that are named.
_GREATEST_CLIMB, _GREATEST_INERTIA = 0.1, 0.03
# She stands below the first share of her usual speed, and is stuck if that lasts for the second share of the time.
_STANDING, _STUCK = 0.05, 0.1
_USUAL_BLOCK_COEFFICIENT = 0.65


def follow_shafts(run: Signals, motion: Motion) -> Motion:
    """`motion` with the plateaus of the shaft rates alone. Its rests still need the model to be still too."""
    rates = {name: values for name, values in run.signals.items() if name.endswith("_rate")}
    plateaus = [(float(run.time[0]), float(run.time[-1]))]
    if rates:
        limits = run.settings.reduction
        plateaus = find_motion(run.time, rates, limits.tolerance, limits.shortest_window).plateaus
    if "start" in run.row and "end" in run.row:
        _check_stated_window(run, has_rates=bool(rates))
    if "speed" in run.signals:
        # A model that is held or stuck says nothing of the resistance that its thrust would balance.
        plateaus = [span for span in plateaus if np.quantile(np.abs(_speeds(run, span)[1]), 0.8) > _STILL]
    return replace(motion, plateaus=plateaus, idle=[False] * len(plateaus))


def _check_stated_window(run: Signals, has_rates: bool) -> None:
    """A rate or a speed that changes and comes back leaves no trend to be named by."""
    start, end = window = run.given_span("start", "end")
    if has_rates and rate_change(run, window) > GREATEST_CHANGE:
        run.tell(warning("free_rate_changes", share=100 * rate_change(run, window), start=start, end=end))
    if "speed" in run.signals:
        times, speeds = _speeds(run, window)
        run.tell(*_stuck(times, speeds, float(np.quantile(speeds, 0.8))))


def keep_settled(run: Signals, windows: Windows, edge_stated: bool) -> None:
    """Leave out the acceleration, the entry into the ice and the stop."""
    in_ice = run.row["ice"] != OPEN_WATER
    edge = 0.0
    for number, span in enumerate(list(windows.spans)):
        if "speed" not in run.signals:
            windows.drop_margins([span])
            continue
        times, speeds = _speeds(run, span)
        if len(speeds) < 10 or speeds.max() <= 0:
            continue
        usual = float(np.median(speeds[speeds >= 0.1 * speeds.max()]))
        start, end = _settled(times, speeds, usual)
        windows.keep_between(span, start, end)
        faster_before = times[(times < start) & (speeds > (1 + _WANDER) * usual)]
        if number == 0 and len(faster_before):  # she came from open water
            edge = windows.track.at(faster_before[-1])
        if in_ice:
            # With no rate in the log, the span also holds the rest after the shafts stop.
            thrusts = block_means(windows.force[samples_in(run.time, span)], _BLOCKS)
            driven = np.abs(thrusts) >= 0.3 * np.abs(thrusts).max()
            run.tell(*_stuck(times[driven], speeds[driven], usual))
            run.tell(*_slower_level(speeds[(times < start) | (times > end)], usual, len(speeds), (start, end)))
    if in_ice and not edge_stated:
        windows.enter_unseen(edge)
    if run.row["ice"] == "level":  # looser ice may add little to the water's resistance
        for span in windows.spans:
            run.tell(*_ice_free(run, span, windows))


def _speeds(run: Signals, span: Span) -> tuple[Array, Array]:
    inside = samples_in(run.time, span)
    return block_means(run.time[inside], _BLOCKS), block_means(run.signals["speed"][inside], _BLOCKS)


def _settled(times: Array, speeds: Array, usual: float) -> Span:
    """From when she first has her usual speed until she last has it, so that inertia cancels in the mean."""
    lasting = scipy.ndimage.median_filter(speeds, 9, mode="nearest")
    scatter = 1.5 * np.median(np.abs(speeds - usual))
    allowed = np.clip(3 * scatter, _WANDER * abs(usual), 0.6 * abs(usual))
    firsts, afters = stretches(np.abs(lasting - usual) <= allowed)
    if not len(firsts):
        return float(times[0]), float(times[-1])
    longest = np.argmax(afters - firsts)
    times = times[firsts[longest] : afters[longest]]
    excess = speeds[firsts[longest] : afters[longest]] - usual
    is_usual = np.abs(excess) <= _REACHED * abs(usual)
    is_usual[1:] |= excess[1:] * excess[:-1] < 0
    reached = times[is_usual]
    if not len(reached) or np.ptp(reached) < 0.3 * np.ptp(times):
        # She only passes through that speed. The whole stretch is kept, so that the climb shows and is named.
        return float(times[0]), float(times[-1])
    return float(reached[0]), float(reached[-1])


def _is_standing(speeds: Array, usual: float) -> Flags:
    return speeds <= max(_STILL, _STANDING * usual)


def _stuck(times: Array, speeds: Array, usual: float) -> list[Finding]:
    """Where she is stuck the ice is too much for her, so what she did run through understates it."""
    has_set_off = np.maximum.accumulate(speeds) > 0.5 * usual
    standing = has_set_off & _is_standing(speeds, usual)
    if standing.mean() < _STUCK:
        return []
    return [warning("free_stuck", start=times[standing][0], end=times[standing][-1])]


def _ice_free(run: Signals, window: Span, windows: Windows) -> list[Finding]:
    """A thrust that open water alone could balance shows no ice."""
    drag = greatest_water_drag(run.settings)
    if drag is None:
        return []
    start, end = window
    speed = windows.track.run_in(window) / (end - start)
    thrust = float(windows.force[samples_in(run.time, window)].mean())
    if not 0 < thrust < drag * speed**2:
        return []
    return [warning("free_no_ice", thrust=thrust, speed=speed, start=start, end=end)]


def _slower_level(left_out: Array, usual: float, blocks: int, window: Span) -> list[Finding]:
    """If she also ran steadily at a much lower speed, that may have been the ice and the window open water."""
    slower = left_out[~_is_standing(left_out, usual) & (left_out < (1 - _WANDER) * usual)]
    if not len(slower):
        return []
    level = float(np.median(slower))
    if np.count_nonzero(np.abs(slower - level) < 0.1 * level) < 0.12 * blocks:
        return []
    return [warning("free_two_speeds", speed=usual, slower=level, start=window[0], end=window[1])]


def check_inertia(run: Signals, segment: Row) -> None:
    """Thrust balances resistance only while the speed holds: the mean force of inertia is m·Δv/T."""
    if "speed" not in run.signals:
        return
    start, end = segment["start"], segment["end"]
    speeds = run.signals["speed"][samples_in(run.time, (start, end))]
    mean = correlated_mean(speeds)
    climbs = abs(mean.trend) > max(_GREATEST_CLIMB * abs(mean.value), 3 * mean.trend_error)
    levels = block_means(speeds, 20)
    thrust = sum(group.count * segment[f"{group.name}_thrust"] for group in run.settings.propulsor)
    mass = _model_mass(run.settings)
    if mass and abs(mean.trend) > 3 * mean.trend_error:
        inertia = mass * (levels[-1] - levels[0]) / (end - start)
        climbs = climbs or abs(inertia) > _GREATEST_INERTIA * abs(thrust)
    if climbs:
        run.tell(warning("free_inertia", before=levels[0], after=levels[-1], start=start, end=end))


def _model_mass(settings: Settings) -> float | None:
    """kg, roughly; None if her size is unknown."""
    ship = settings.ship
    if not settings.scale:
        return None
    if ship.displacement:
        return to_model(ship.displacement, MASS, settings.scale)
    if ship.length and ship.beam and ship.draft:
        volume = _USUAL_BLOCK_COEFFICIENT * ship.length * ship.beam * ship.draft
        return to_model(ROUGH_WATER_DENSITY * volume, MASS, settings.scale)
    return None
