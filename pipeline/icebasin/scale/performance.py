"""How the ship goes: speed on a given power, power for a given speed, and the limiting thickness."""

from functools import partial

import numpy as np

from icebasin.findings import warning
from icebasin.fit.draws import ALL, ESTIMATE, banded, with_interval
from icebasin.physics import Array, Values
from icebasin.physics.propulsion import HIGHEST_SPEED, OperatingPoint
from icebasin.physics.roots import falling_root
from icebasin.scale.grid import cases
from icebasin.scale.ship import Ship

THICKEST = 50.0
_LOADS = np.arange(1, 11) / 10


def thickness_held(ship: Ship, which: str, ice: str, speed: Values, fraction: Values = 1.0) -> Array:
    spare = ship.plant(which).available(speed, fraction).effective_thrust - ship.water.ship(which, speed)
    return falling_root(lambda h: spare - ship.ice_resistance(which, ice, h, speed), 0.0, THICKEST)


def power_needed(ship: Ship, which: str, ice: str, thickness: Values, speed: Values) -> OperatingPoint:
    plant, resistance = ship.plant(which), ship.resistance(which, ice, thickness, speed)
    return plant.at_load(speed, resistance, plant.fraction_needed(speed, resistance))


def predict_performance(ship: Ship) -> None:
    context, predict, plant = ship.context, ship.context.settings.predict, ship.plant(ESTIMATE)
    fractions = sorted({*predict.power_fraction, 1.0})
    top = ship.steady(ESTIMATE, "open", 0.0).speed.item()
    f, v = cases(fractions, np.linspace(0, min(top, ship.drawn_speed), 25))
    point = plant.available(v, f)
    keys = {"condition": ship.condition, "power_fraction": f, "speed": v}
    context.add("thrust", **keys, effective_thrust=point.effective_thrust, extrapolated=ship.plant_outside(point))
    for ice, thicknesses in ship.kinds():
        _steady_states(ship, "performance", ice, *cases(thicknesses, predict.power_fraction))
        _steady_states(ship, "navigator", ice, *cases(thicknesses, _LOADS))
        _powering(ship, ice, *cases(thicknesses, predict.speed))
        _capability(ship, ice)
        if ice != "open":
            held, full = thickness_held(ship, ESTIMATE, ice, v, f)[0], f == 1
            columns = {"thickness": held, "thickness_low": held * np.nan, "thickness_high": held * np.nan}
            for name, values in with_interval("thickness", held[full], thickness_held(ship, ALL, ice, v[full])).items():
                columns[name][full] = values
            context.add(
                "ice_curve",
                **keys,
                ice=ice,
                **columns,
                extrapolated=ship.outside(ice, held, v) | ship.plant_outside(point),
            )


def _shaft_columns(ship: Ship, point: OperatingPoint, fraction: Values) -> dict[str, Array]:
    columns: dict[str, Array] = {}
    for name, group, shaft in zip(ship.context.settings.propulsor_names, ship.groups, point.shafts, strict=True):
        columns |= {f"{name}_{field}": value for field, value in shaft._asdict().items()}
        columns[f"{name}_efficiency"] = group.efficiency * shaft.eta_o * shaft.eta_h
        has_limit = group.torque_limit is not None or group.rate_limit is not None
        columns[f"{name}_limited"] = has_limit & (shaft.power < (1 - 1e-5) * fraction * group.power)
    return columns


def _steady_states(ship: Ship, table: str, ice: str, thickness: Array, fraction: Array) -> None:
    point, drawn = (ship.steady(which, ice, thickness, fraction) for which in (ESTIMATE, ALL))
    speeds = drawn.speed
    columns = with_interval("speed", point.speed, speeds)
    columns |= {
        "beset": point.speed == 0,
        "beset_probability": np.where(np.isnan(speeds), np.nan, speeds == 0).mean(axis=0),
    }
    if (point.speed >= HIGHEST_SPEED).any():
        ship.context.tell(warning("speed_unbounded", condition=ship.condition))
        columns |= {
            name: np.where(point.speed[0] >= HIGHEST_SPEED, np.nan, columns[name])
            for name in columns
            if "speed" in name
        }
    if table == "performance":
        offered = fraction * ship.plant(ESTIMATE).installed_power
        columns |= with_interval("power", point.power, drawn.power)
        columns |= with_interval("effective_thrust", point.effective_thrust, drawn.effective_thrust)
        columns |= {"available_power": offered, "power_residual": point.power / offered - 1}
        columns["efficiency"] = point.effective_thrust * point.speed / point.power
        columns |= {"k_de": point.k_de, "t": point.t, **_shaft_columns(ship, point, fraction)}
    outside = ship.outside(ice, thickness, point.speed) | ship.plant_outside(point)
    keys = {"condition": ship.condition, "ice": ice, "thickness": thickness, "power_fraction": fraction}
    ship.context.add(table, **keys, **columns, extrapolated=outside)


def _powering(ship: Ship, ice: str, thickness: Array, speed: Array) -> None:
    plant, resistance = ship.plant(ESTIMATE), ship.resistance(ESTIMATE, ice, thickness, speed)
    fraction = plant.fraction_needed(speed, resistance)
    point = plant.at_load(speed, resistance, fraction)
    columns = with_interval("power", point.power, power_needed(ship, ALL, ice, thickness, speed).power)
    columns |= {"power_fraction": fraction, "attainable": fraction <= 1, "effective_thrust": point.effective_thrust}
    outside = ship.outside(ice, thickness, speed) | ship.plant_outside(point)
    keys = {"condition": ship.condition, "ice": ice, "thickness": thickness, "speed": speed}
    ship.context.add("powering", **keys, **columns, **_shaft_columns(ship, point, fraction), extrapolated=outside)


def _capability(ship: Ship, ice: str) -> None:
    limit = np.array([ship.context.settings.predict.limit_speed])
    columns = banded("bollard_pull", lambda which: ship.plant(which).available(0 * limit).effective_thrust)
    outside = ship.plant_outside(ship.plant(ESTIMATE).available(0 * limit))
    if ice == "open":
        point = ship.steady(ESTIMATE, ice, 0.0)
        if point.speed.item() < HIGHEST_SPEED:
            columns |= with_interval("open_water_speed", point.speed, ship.steady(ALL, ice, 0.0).speed)
        outside = outside | ship.outside(ice, 0.0, point.speed) | ship.plant_outside(point)
    else:
        columns |= banded("limit_thickness", partial(thickness_held, ship, ice=ice, speed=limit)) | {
            "limit_speed": limit
        }
        outside = (
            outside
            | ship.outside(ice, columns["limit_thickness"], limit)
            | ship.plant_outside(ship.plant(ESTIMATE).available(limit))
        )
    ship.context.add("capability", condition=ship.condition, ice=ice, **columns, extrapolated=outside)
