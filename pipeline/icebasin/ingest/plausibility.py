"""Means that cannot be right: a wrong sign, or a unit that is a thousand times off."""

import numpy as np

from icebasin.findings import Finding, error, warning
from icebasin.ingest.run_log import Row
from icebasin.physics import GRAVITY
from icebasin.physics.propeller import OpenWaterCurve
from icebasin.settings import Settings

_DENSITY = 1000.0
# How far a value may be from a rough physical estimate, and from the like runs' median.
_FROM_ESTIMATE, _FROM_PEERS = 50.0, 100.0


def implausible(segments: list[Row], settings: Settings, curves: dict[str, OpenWaterCurve]) -> list[Finding]:
    peers: dict[tuple[str, str], list[float]] = {}
    for segment in segments:
        if size := _size(segment):
            peers.setdefault((segment["kind"], segment["ice"]), []).append(abs(size))
    usual = {like: float(np.median(sizes)) for like, sizes in peers.items() if len(sizes) >= 3}
    found: dict[tuple[str, str], Finding] = {}
    for segment in segments:
        for finding in _check(segment, settings, curves, usual.get((segment["kind"], segment["ice"]))):
            found.setdefault((segment["run"], finding.code), finding.placed(segment["run"], segment.get("file")))
    return list(found.values())


def _size(segment: Row) -> float | None:
    """The force, with its main dependence on speed or thickness taken out."""
    if segment["kind"] == "breakthrough":
        return segment["peak_force"] / segment["thickness"] ** 2
    if segment["kind"] == "tow" and segment["speed"] > 0:
        return segment["tow_force"] / (
            segment["speed"] ** 2 if segment["ice"] == "open" else segment["thickness"] ** 1.5
        )
    return None


def _check(segment: Row, settings: Settings, curves: dict[str, OpenWaterCurve], usual: float | None) -> list[Finding]:
    kind, scale = segment["kind"], settings.scale
    if kind != "breakthrough":
        if segment["speed"] < 0:
            return [error("wrong_sign", channel="speed", value=segment["speed"])]
        if scale and segment["speed"] * np.sqrt(scale) > 40:
            return [error("speed_implausible", speed=segment["speed"], ship=segment["speed"] * np.sqrt(scale))]
    if kind == "propulsion":
        return _check_shafts(segment, settings, curves)
    name = "peak_force" if kind == "breakthrough" else "tow_force"
    value, size = segment[name], _size(segment)
    if size is None:
        return []
    if value <= 0:
        return [error("wrong_sign", channel=name, value=value)]
    estimate = _estimate(segment, settings)
    if estimate and not 1 / _FROM_ESTIMATE < value / estimate < _FROM_ESTIMATE:
        return [error("magnitude", channel=name, value=value, expected=estimate)]
    if usual and not 1 / _FROM_PEERS < size / usual < _FROM_PEERS:
        return [error("magnitude", channel=name, value=value, expected=value * usual / size)]
    return []


def _estimate(segment: Row, settings: Settings) -> float | None:
    usual_strength = 1e6 if settings.basin.ice == "natural" else 3e4
    breaking = segment.get("flexural_strength", usual_strength) * segment.get("thickness", 0) ** 2
    if segment["kind"] == "breakthrough":
        known = "flexural_strength" in segment or settings.basin.ice == "natural"
        return 2 * breaking if known else None
    ship, scale = settings.ship, settings.scale
    if not (ship.length and ship.beam and ship.draft and scale):
        return None
    water = 0.005 * 0.5 * _DENSITY * ship.length * (ship.beam + 1.5 * ship.draft) / scale**2 * segment["speed"] ** 2
    if segment["ice"] == "open":
        return water
    clearing = 0.1 * _DENSITY * GRAVITY * segment["thickness"] * ship.beam * ship.draft / scale**2
    return water + clearing * (0.5 if segment["ice"] == "broken" else 2) + (segment["ice"] == "level") * breaking


def _check_shafts(segment: Row, settings: Settings, curves: dict[str, OpenWaterCurve]) -> list[Finding]:
    found, total = [], 0.0
    for group in settings.propulsor:
        rate = segment[f"{group.name}_rate"]
        total += group.count * segment[f"{group.name}_thrust"]
        if rate < 0:
            found.append(error("wrong_sign", channel=f"{group.name}_rate", value=rate))
        if rate <= 0 or not (group.diameter and settings.scale and group.name in curves):
            continue
        diameter, curve = group.diameter / settings.scale, curves[group.name]
        advance = segment["speed"] / (rate * diameter)
        if curve.k_t(advance) < 0.2 * curve.k_t(0):  # a windmilling propeller may give anything
            continue
        unit = _DENSITY * rate**2 * diameter**4
        for quantity, expected in (
            ("thrust", curve.k_t(advance) * unit),
            ("torque", curve.k_q(advance) * unit * diameter),
        ):
            name = f"{group.name}_{quantity}"
            if segment[name] < 0:
                found.append(error("wrong_sign", channel=name, value=segment[name]))
            elif not 0.2 < segment[name] / expected < 5:
                found.append(error("magnitude", channel=name, value=segment[name], expected=expected))
    if segment["ice"] == "open" and segment["speed"] == 0 and total > 0 and not found:
        if segment["tow_force"] > 0:
            found.append(error("bollard_sign", value=segment["tow_force"]))
        elif not 0.2 < -segment["tow_force"] / total < 5:
            found.append(error("magnitude", channel="tow_force", value=segment["tow_force"], expected=-total))
    if all(segment[f"{name}_rate"] == 0 for name in settings.propulsor_names):
        found.append(warning("shafts_still"))
    return found
