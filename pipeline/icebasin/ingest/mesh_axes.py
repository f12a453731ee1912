"""Bringing a mesh to the ship's axes: metres, both sides, x forward, y from the centreline and z up from the keel."""

import numpy as np

from icebasin.findings import Finding, InputError, error, info, warning
from icebasin.physics import Array, mesh
from icebasin.settings import Ship

_UNITS = {"m": 1.0, "mm": 1e-3, "cm": 1e-2, "ft": 0.3048}
_LONGEST_SHIP = 1000.0  # m
_DEEPEST_APPENDAGE = 0.15  # of the draft, below the base line
_WIDE_END = 0.25  # of the beam
_STEEPEST_TRANSOM = 30.0  # degrees from the vertical


def in_ship_axes(triangles: Array, ship: Ship, draft: float) -> tuple[Array, list[Finding]]:
    """The hull, with a finding for each thing that was done to it."""
    findings: list[Finding] = []
    triangles = _distinct(triangles)
    if not len(triangles) or not _extent(triangles).all():
        raise InputError(error("mesh_unreadable"))
    triangles = _in_metres(triangles, ship, findings)
    triangles = _upright(triangles, ship, findings)
    triangles = _on_keel(triangles, draft, findings)
    level = cutting_level(triangles, draft)
    triangles = _both_sides(triangles, ship, level, findings)
    return _bow_forward(triangles, ship, level, findings), findings


def cutting_level(triangles: Array, draft: float) -> float:
    """Just under the draft, so that a mesh which ends there, or has a row of corners there, is cut cleanly."""
    top = float(triangles[:, :, 2].max())
    if top < 0.999 * draft:
        raise InputError(error("mesh_no_waterline", draft=draft, top=top))
    return min(draft, top) * (1 - 1e-6)


def _extent(triangles: Array) -> Array:
    return np.ptp(triangles, axis=(0, 1))


def _distinct(triangles: Array) -> Array:
    """Without facets of no area, and with one of each that is given twice, as for its two faces."""
    triangles = triangles[mesh.facet_normals(triangles).any(axis=1)]
    # Sorting leaves the same numbers in whatever order the corners come.
    fingerprints = np.hstack([np.sort(triangles, axis=1).reshape(-1, 9), np.sort(triangles @ [1, np.e, np.pi])])
    _, first = np.unique(fingerprints, axis=0, return_index=True)
    return triangles[np.sort(first)]


def _in_metres(triangles: Array, ship: Ship, findings: list[Finding]) -> Array:
    longest = float(_extent(triangles).max())
    unit = "mm" if longest > _LONGEST_SHIP else "m"
    if ship.length:
        for name, size in _UNITS.items():
            if 0.8 < longest * size / ship.length < 1.35:
                unit = name
    if unit != "m":
        findings.append(info("mesh_unit", size=_UNITS[unit], length=longest * _UNITS[unit]))
    return triangles * _UNITS[unit]


def _fits(size: float, stated: float | None) -> bool:
    return stated is not None and abs(size / stated - 1) < 0.1


def _is_symmetric(triangles: Array, axis: int) -> bool:
    """Whether the centre of the skin's area is midway along the axis."""
    areas = np.linalg.norm(mesh.facet_normals(triangles), axis=1)
    values = triangles[:, :, axis]
    centre = np.average(values.mean(axis=1), weights=areas)
    return bool(abs(centre - (values.min() + values.max()) / 2) < 0.003 * np.ptp(values))


def _upright(triangles: Array, ship: Ship, findings: list[Finding]) -> Array:
    """The longest side is the length. Of the other two the later is up, unless that is plainly the breadth."""
    extent = _extent(triangles)
    along = int(extent.argmax())
    across, up = (axis for axis in range(3) if axis != along)
    if ship.beam:
        up_is_wide = _fits(extent[up], ship.beam)
    else:
        up_is_wide = abs(triangles[:, :, up].min() + triangles[:, :, up].max()) < 0.01 * extent[up]
    if up_is_wide and _is_symmetric(triangles, up):
        across_is_narrow = ship.beam is not None and not _fits(extent[across], ship.beam)
        if across_is_narrow or not _is_symmetric(triangles, across):
            across, up = up, across
    if (along, up) != (0, 2):
        findings.append(warning("mesh_axes", along="xyz"[along], up="xyz"[up]))
    return triangles[:, :, [along, across, up]]


def _on_keel(triangles: Array, draft: float, findings: list[Finding]) -> Array:
    lowest = float(triangles[:, :, 2].min())
    if abs(lowest) < 0.005 * draft:
        return triangles
    if -_DEEPEST_APPENDAGE * draft < lowest < 0:
        findings.append(warning("mesh_below_keel", depth=-lowest))
        return triangles
    findings.append(info("mesh_keel", lowest=lowest))
    return triangles - [0, 0, lowest]


def _both_sides(triangles: Array, ship: Ship, level: float, findings: list[Finding]) -> Array:
    y = triangles[:, :, 1]
    tolerance = 1e-4 * np.ptp(y)
    is_half = _is_half(triangles, ship, level)
    centreline = (y.min() + y.max()) / 2
    if is_half:
        # The hull is longest on its centreline. A box is as long at its side, and has its centreline nearer y = 0.
        edges = sorted([y.min(), y.max()], key=abs)
        lengths = [np.ptp(triangles[np.abs(y - edge) < 100 * tolerance][:, 0]) for edge in edges]
        centreline = edges[0]
        if abs(centreline) > tolerance and lengths[1] > 1.01 * lengths[0]:
            centreline = edges[1]
    if abs(centreline) > 100 * tolerance:
        findings.append(info("mesh_centreline", y=float(centreline)))
    triangles = triangles - [0, centreline, 0]
    # The plane that closes a half is not wetted.
    triangles = triangles[np.abs(triangles[:, :, 1]).max(axis=1) > tolerance]
    if not is_half:
        return triangles
    findings.append(info("mesh_half"))
    return np.concatenate([triangles, triangles * [1, -1, 1]])


def _is_half(triangles: Array, ship: Ship, level: float) -> bool:
    y = triangles[:, :, 1]
    width = np.ptp(y)
    ends_at_zero = min(abs(y.min()), abs(y.max())) < 1e-3 * width
    if ends_at_zero and _fits(2 * width, ship.beam):
        return True
    lines, _ = mesh.section(triangles, level)
    if not len(lines):
        return False
    station, _, cuts = mesh.crossings(lines, np.linspace(lines[:, :, 0].min(), lines[:, :, 0].max(), 101))
    middles = [(cuts[station == each].min() + cuts[station == each].max()) / 2 for each in np.unique(station)]
    off_centre = np.abs(np.array(middles) - (y.min() + y.max()) / 2) > 0.05 * width
    return bool(off_centre.sum() > 5) and not _fits(width, ship.beam)


def _bow_forward(triangles: Array, ship: Ship, level: float, findings: list[Finding]) -> Array:
    """A transom ahead of a pointed end is turned round. Lesser signs of the same are only told."""
    cut = mesh.waterline(triangles, level)
    if cut is None:
        return triangles
    line, _ = cut
    near_ends = [line.x[0] + 0.005 * line.length, line.x[-1] - 0.005 * line.length]
    aft_width, fore_width = 2 * np.interp(near_ends, line.x, line.half_breadth) / line.beam
    turned = triangles * [-1, 1, 1] + [line.x[0] + line.x[-1], 0, 0]
    is_blunt_ahead = fore_width > _WIDE_END and fore_width > 2 * aft_width
    is_flat_ahead = 2 * line.half_breadth[-1] > _WIDE_END * line.beam
    if is_blunt_ahead and is_flat_ahead and line.frame_angle[-1] < _STEEPEST_TRANSOM:
        findings.append(warning("mesh_turned", stern=float(line.x[0]), stem=float(line.x[-1])))
        return turned
    ahead = mesh.bow_particulars(triangles, level, line)
    astern = mesh.bow_particulars(turned, level, line.reversed())
    misses = [_angles_missed(bow, ship) for bow in (ahead, astern)]
    if misses[0] > 2 * misses[1] + 5 or (is_blunt_ahead and misses[0] >= misses[1]):
        findings.append(warning("mesh_may_be_turned"))
    return triangles


def _angles_missed(bow: dict[str, float], ship: Ship) -> float:
    """By how many degrees in all this end differs from the stated bow."""
    stated = ship.model_dump(include={"stem_angle", "entrance_angle"}, exclude_none=True)
    return sum(abs(bow[key] - angle) for key, angle in stated.items() if key in bow)
