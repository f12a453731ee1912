"""Loads at a drift angle, and whether the ship holds her course against them."""

from functools import partial

import numpy as np

from icebasin.findings import info, warning
from icebasin.fit.draws import ALL, ESTIMATE, with_interval
from icebasin.fit.hull import Hull, linear_terms
from icebasin.physics import Array, drift
from icebasin.physics.holding import Unit, least_thrust_share
from icebasin.scale.grid import cases
from icebasin.scale.ship import Ship

_SEARCHED_ANGLES = (0.01, 1.0, 2.0, 4.0, 7.0, 10.0)
_HALVINGS = 6
_RUDDER_RATIO = 0.4


class _Drifting:
    """One ship in one kind of ice. Every argument is an array with a value for each case."""

    def __init__(self, ship: Ship, hull: Hull, ice: str, units: list[tuple[int, Unit]]) -> None:
        self.ship, self.hull, self.ice, self.units = ship, hull, ice, units
        self.through_stem = ship.context.settings.predict.channel_axis == "stem"

    def coefficients(self, which: str, thickness: Array, speed: Array) -> tuple[Array, Array]:
        terms = linear_terms(partial(self.ship.ice_resistance, which, self.ice, thickness), speed)
        return drift.load_coefficients(self.hull.waterline, self.hull.friction, *terms)

    def loads(self, which: str, thickness: Array, speed: Array, angle: Array, width: Array) -> list[Array]:
        pairs, index = np.unique([angle, width * self.hull.beam], axis=1, return_inverse=True)
        unit = drift.unit_loads(self.hull.waterline, self.hull.friction, pairs[0], pairs[1], self.through_stem)
        each = drift.UnitLoads(*(part[:, index.ravel()] for part in unit))
        return each.loads(*self.coefficients(which, thickness, speed), speed)

    def holding(self, thickness: Array, speed: Array, angle: Array, width: Array) -> tuple[Array, Array, Array]:
        """The least share of thrust, each unit's force, and each unit's available thrust."""
        loads = np.vstack(self.loads(ESTIMATE, thickness, speed, angle, width))
        loads[0] += self.ship.water.ship(ESTIMATE, speed)[0]
        point = self.ship.plant(ESTIMATE).available(speed)
        thrust = np.vstack([(1 - point.t) * point.shafts[group].thrust for group, _ in self.units]).T
        return *least_thrust_share([unit for _, unit in self.units], thrust, loads.T), thrust

    def largest_angle(self, thickness: Array, speed: Array, width: Array) -> Array:
        """The angle up to which the course is held, found by steps and then by halving."""
        held, lost = np.full(len(speed), np.nan), np.full(len(speed), np.nan)

        def attempt(rows: Array, angle: Array) -> None:
            if rows.any():
                holds = self.holding(thickness[rows], speed[rows], angle[rows], width[rows])[0] <= 1
                held[rows], lost[rows] = (
                    np.where(holds, angle[rows], held[rows]),
                    np.where(holds, lost[rows], angle[rows]),
                )

        for angle in (0.0, *_SEARCHED_ANGLES):
            attempt(np.isnan(lost), np.full(len(speed), angle))
        for _ in range(_HALVINGS):
            attempt(held + _SEARCHED_ANGLES[0] < lost, (held + lost) / 2)
        return held


def _units(ship: Ship, hull: Hull) -> list[tuple[int, Unit]]:
    """Each shaft with the number of its group; none if their places or thrust are unknown."""
    context, units = ship.context, []
    if ship.interaction is None or context.lacks("holding", "propulsor.x", "propulsor.power", wanted=False):
        return []
    for index, group in enumerate(context.settings.propulsor):
        x = (group.x or 0) - hull.centre
        if (group.count > 1 and group.y is None) or not 1.2 * hull.waterline.x[0] < x < 1.2 * hull.waterline.stem:
            context.tell(warning("lacks_place", name=group.name))
            return []
        if group.steering == "rudder" and group.side_force_ratio is None:
            context.assume("[[propulsor]] side_force_ratio", _RUDDER_RATIO)
        ratio = _RUDDER_RATIO if group.side_force_ratio is None else group.side_force_ratio
        places = np.linspace(-1, 1, group.count) * abs(group.y or 0) if group.count > 1 else [group.y or 0.0]
        units += [(index, Unit(x, y, group.steering, ratio, group.astern_ratio)) for y in places]
    return units


def predict_drift(ship: Ship, hull: Hull) -> None:
    context, predict, units = ship.context, ship.context.settings.predict, _units(ship, hull)
    by_angle = cases(predict.thickness, predict.speed, predict.drift_angle, predict.channel_width)
    by_speed = cases(
        predict.thickness, [v for v in predict.speed if v > 0], predict.ice_drift_speed, predict.channel_width
    )
    by_speed[2] = np.degrees(np.arctan2(by_speed[2], by_speed[1]))
    h, v, angle, width = np.unique(np.hstack([by_angle, by_speed]), axis=1)
    if not len(h):
        return
    if np.abs(angle).max() > drift.HIGHEST_PUBLISHED_ANGLE:
        context.tell(info("drift_angle_large", angle=np.abs(angle).max()))
    for ice in (ice for ice, _ in ship.kinds() if ice != "open"):
        model = _Drifting(ship, hull, ice, units)
        keys = {
            "condition": ship.condition,
            "ice": ice,
            "thickness": h,
            "speed": v,
            "drift_angle": angle,
            "channel_width": width,
        }
        columns = {"ice_drift_speed": v * np.tan(np.radians(angle))}
        loads = (model.loads(which, h, v, angle, width) for which in (ESTIMATE, ALL))
        for name, best, drawn in zip(("resistance", "side_force", "moment"), *loads, strict=True):
            columns |= with_interval(name, best, drawn)
        if units:
            share, forces, thrust = model.holding(h, v, angle, width)
            columns |= {
                "feasible": share <= 1,
                "thrust_share": np.where(np.isfinite(share), np.maximum(share, 0), np.nan),
            }
            for number, (group, _) in enumerate(units):
                place = {
                    "propulsor": context.settings.propulsor_names[group],
                    "shaft": [g for g, _ in units[: number + 1]].count(group),
                }
                force = {
                    "force_x": forces[:, number, 0],
                    "force_y": forces[:, number, 1],
                    "available_thrust": thrust[:, number],
                }
                context.add("drift_allocation", **keys, **place, **force)
            _limits(model)
        outside = ship.outside(ice, h, v) | (np.abs(angle) > drift.HIGHEST_PUBLISHED_ANGLE)
        context.add("drift", **keys, **columns, extrapolated=outside)
        _load_along(model, v[np.argmax(np.abs(angle) + 1e-9 * v)], angle[np.argmax(np.abs(angle))])


def _limits(model: _Drifting) -> None:
    ship, predict = model.ship, model.ship.context.settings.predict
    h, v, width = cases(predict.thickness, predict.speed, predict.channel_width)
    angle = model.largest_angle(h, v, width)
    keys = {"condition": ship.condition, "ice": model.ice, "thickness": h, "speed": v, "channel_width": width}
    found = {
        "drift_angle": angle,
        "ice_drift_speed": v * np.tan(np.radians(angle)),
        "at_least": angle == _SEARCHED_ANGLES[-1],
    }
    outside = ship.outside(model.ice, h, v) | (angle > drift.HIGHEST_PUBLISHED_ANGLE)
    ship.context.add("drift_limit", **keys, **found, extrapolated=outside)


def _load_along(model: _Drifting, speed: float, angle: float) -> None:
    context, line = model.ship.context, model.hull.waterline
    thickness, points = context.settings.predict.design_thickness, np.arange(len(line.x))[::-4]
    k_s, k_d = model.coefficients(ESTIMATE, np.array([thickness]), np.array([speed]))
    keys = {
        "condition": model.ship.condition,
        "ice": model.ice,
        "thickness": thickness,
        "speed": speed,
        "drift_angle": angle,
    }
    for width in context.settings.predict.channel_width:
        for side in (1, -1):
            breadth, normal = drift.contact(line, side, angle, width * model.hull.beam, model.through_stem)
            load = (k_s * breadth + k_d * speed * normal)[0, points]
            context.add(
                "drift_load",
                **keys,
                channel_width=width,
                side=side,
                point=points,
                x=line.x[points],
                y=side * line.y[points],
                load=load,
            )
