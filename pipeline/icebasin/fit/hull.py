"""The waterline, and the straight-ahead terms R_IS and A with the load coefficients k_S and k_d that they give."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from icebasin.findings import info, warning
from icebasin.fit.context import Context
from icebasin.fit.draws import ALL, ESTIMATE
from icebasin.fit.ice import IceFit
from icebasin.fit.ice_law import Cases
from icebasin.physics import Array, Values
from icebasin.physics.drift import load_coefficients
from icebasin.physics.waterline import Waterline, draw_stations

_FRICTION = 0.1
_CRAWL = 1e-3


@dataclass(frozen=True)
class Hull:
    """At full scale. `centre` is the centre of gravity's x in the user's own axes."""

    waterline: Waterline
    friction: float
    beam: float
    centre: float


def ship_friction(context: Context) -> float:
    if context.settings.ship.friction is None:
        context.assume("[ship] friction", _FRICTION)
        return _FRICTION
    return context.settings.ship.friction


def build_hull(context: Context) -> Hull | None:
    ship, table = context.settings.ship, context.campaign.waterline
    if table is not None:
        x, half_breadth, frame = (table[name].to_numpy() for name in ("x", "half_breadth", "frame_angle"))
    elif ship.length and ship.beam and ship.entrance_angle and ship.stem_angle:
        room = ship.length - (ship.parallel_length or 0)
        parabolic = min(ship.beam / np.tan(np.radians(ship.entrance_angle)), 0.45 * ship.length)
        bow = ship.bow_length or (parabolic if ship.parallel_length is None else room / 2)
        parallel = max(ship.length - 2 * bow, 0) if ship.parallel_length is None else ship.parallel_length
        x, half_breadth, frame = draw_stations(
            ship.length, ship.beam, bow, parallel, ship.entrance_angle, ship.stem_angle
        )
        context.tell(info("waterline_drawn", bow=float(bow), parallel=float(parallel)))
    else:
        missing = context.settings.unset("ship.length", "ship.beam", "ship.stem_angle", "ship.entrance_angle")
        context.tell((warning if context.settings.predict.drift_angle else info)("lacks_waterline", keys=missing))
        return None
    centre = float(x[0] + x[-1]) / 2 if ship.centre_of_gravity is None else ship.centre_of_gravity
    if table is None and abs(centre) > 0.25 * np.ptp(x):
        context.tell(warning("lacks_centre", x=centre))
        return None
    context.add("methods", analysis="waterline", method="drawn" if table is None else "table")
    waterline = Waterline.from_stations(x - centre, half_breadth, frame)
    return Hull(waterline, ship_friction(context), ship.beam or 2 * float(half_breadth.max()), centre)


def linear_terms(resistance: Callable[[Values], Array], speed: Values) -> tuple[Array, Array]:
    """R_IS and A. Where a law is not linear in speed, A is its chord from rest to `speed`."""
    speed = np.maximum(speed, _CRAWL)
    at_rest = resistance(0 * speed)
    return at_rest, (resistance(speed) - at_rest) / speed


def record_terms(
    context: Context, hull: Hull | None, resistance: Callable[[str, Values], Array], speed: float, **keys: Any
) -> None:
    """Add R_IS, A, k_S and k_d of `resistance(which, speed)` to the coefficients, at the scale that `keys` name."""
    shrink = (context.settings.scale or 1) if keys["scale"] == "model" else 1.0
    columns = []
    for which in (ESTIMATE, ALL):
        terms = [*linear_terms(partial(resistance, which), speed)]
        if hull:
            terms += load_coefficients(hull.waterline, hull.friction, terms[0] * shrink**2, terms[1] * shrink)
        columns.append(terms)
    units = {"r_is": "N", "a": "N*s/m", "k_s": "N/m2", "k_d": "N*s/m2"}
    for (name, unit), value, draws in zip(units.items(), *columns, strict=False):
        context.coefficient(name, unit, value, draws, **keys)


def record_sheets(context: Context, hull: Hull | None, condition: str, ice: str, fit: IceFit) -> None:
    """The law in each sheet that was towed in this ice."""
    own = (fit.runs["ice"] == ice).to_numpy(bool)
    sheets = np.unique(fit.scatter.sheet[own])
    member = np.equal.outer(sheets, fit.scatter.sheet) & own
    mean = member / member.sum(axis=1, keepdims=True)
    cases = Cases(*(mean @ field if np.ndim(field) else field for field in fit.cases))
    keys = {"condition": condition, "ice": ice, "sheet": sheets, "thickness": cases.thickness}
    reference = context.settings.predict.limit_speed / np.sqrt(context.settings.scale or 1)
    record_terms(
        context, hull, lambda which, v: fit.force(which, cases._replace(speed=v)), reference, scale="model", **keys
    )
    speed = np.linspace(0, 1.05 * fit.cases.speed[own].max(), 22)
    force = fit.law.force(fit.parameters.estimate, cases._replace(speed=speed[:, None]))
    per_point = {name: np.tile(keys[name], len(speed)) for name in ("sheet", "thickness")}
    context.add("fit_curves", **keys | per_point, speed=np.repeat(speed, len(sheets)), force=force)
