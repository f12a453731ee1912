"""The standard formulas and the user's own table, for this ship."""

from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

from icebasin.findings import warning
from icebasin.fit.context import Context
from icebasin.fit.hull import ship_friction
from icebasin.physics import Array, Values, formulas, open_water
from icebasin.physics.ice import NATURAL_MODULUS
from icebasin.scale.grid import cases

Formula = Callable[[Values, Values], Array]
_HULL = ("length", "beam", "draft", "stem_angle")
NEEDS = {"lindqvist": (*_HULL, "entrance_angle"), "riska": (*_HULL, "bow_length", "parallel_length"), "zuev": ("beam",)}
_ICE_CLASS_NEEDS = (*NEEDS["riska"], "bow_waterplane_area", "quarter_beam_angle", "quarter_beam_rake")


def formula_keys(name: str) -> list[str]:
    return [f"ship.{key}" for key in NEEDS[name]] + ["sea.flexural_strength"] * (name == "lindqvist")


def formula(context: Context, name: str) -> Formula | None:
    """Resistance against thickness and speed in deep water, if the formula's inputs are known."""
    settings, sea = context.settings, context.sea
    if settings.unset(*formula_keys(name)):
        return None
    hull = settings.ship.model_dump(include=set(NEEDS[name]))
    if name == "riska":
        return partial(formulas.riska, **hull)
    if name == "zuev":
        return partial(formulas.zuev, **hull, ice_density=sea.ice_density, concentration=settings.sea.concentration)
    if settings.sea.elastic_modulus is None:
        context.assume("[sea] elastic_modulus", NATURAL_MODULUS / 1e9, "GPa")
    ice = {
        "flexural_strength": settings.sea.flexural_strength,
        "elastic_modulus": settings.sea.elastic_modulus or NATURAL_MODULUS,
    }
    found: Formula = partial(
        formulas.lindqvist,
        **hull,
        **ice,
        friction=ship_friction(context),
        water_density=sea.density,
        ice_density=sea.ice_density,
    )
    if not found(1.0, 0.0) > 0:
        context.tell(warning("lacks_lindqvist"))
        return None
    return found


def tabulated(table: pd.DataFrame, exponent: float) -> Formula:
    """Linear in speed and a power of thickness between the rows, going on in the same way beyond them."""
    sheets = [(h, rows.sort_values("speed")) for h, rows in table.groupby("thickness")]
    logs = np.log([h for h, _ in sheets])

    def along(x: Values, knots: Array, values: list[Values]) -> Values:
        total = values[0]
        for i in range(len(knots) - 1):
            share = np.clip(
                (x - knots[i]) / (knots[i + 1] - knots[i]), 0 if i else -np.inf, 1 if i < len(knots) - 2 else np.inf
            )
            total = total + share * (values[i + 1] - values[i])
        return total

    def resistance(thickness: Values, speed: Values) -> Array:
        forces = [
            np.log(np.maximum(along(speed, r["speed"].to_numpy(), list(r["ice_resistance"])), 1.0)) for _, r in sheets
        ]
        where = np.log(np.maximum(thickness, 1e-9))
        return np.exp(along(where, logs, forces) if len(logs) > 1 else forces[0] + exponent * (where - logs[0]))

    return resistance


def compare(context: Context, kinds: set[str]) -> None:
    """The formulas for the `kinds` of ice that are predicted, and the ice class."""
    settings, ship, loading = context.settings, context.settings.ship, context.loading("deep")
    thickness, speed = cases(settings.predict.thickness, sorted({0.0, *settings.predict.speed}))
    for name, ice in (("lindqvist", "level"), ("riska", "level"), ("zuev", "broken")):
        if ice in kinds and (found := formula(context, name)):
            context.add(
                "formulas", formula=name, ice=ice, thickness=thickness, speed=speed, resistance=found(thickness, speed)
            )
    if kinds and ship.length and ship.beam and ship.wetted_surface:
        speed, k = np.unique(speed), open_water.granville_form_factor(loading.block_coefficient, ship.length, ship.beam)
        water = open_water.estimated_resistance(
            speed, ship.length, ship.beam, ship.wetted_surface, k, context.sea.density, context.sea.viscosity
        )
        context.add("formulas", formula="estimate", ice="open", thickness=0.0, speed=speed, resistance=water)
    if ship.ice_class and not context.lacks(
        "ice_class", *(f"ship.{key}" for key in _ICE_CLASS_NEEDS), "propulsor.diameter"
    ):
        shafts, diameter, installed = shafting(context)
        hull = ship.model_dump(include=set(_ICE_CLASS_NEEDS)) | ({"stem_angle": 90} if ship.bulb else {})
        channel = formulas.fsicr_channel_resistance(ship.ice_class, **hull)
        controllable = all(group.pitch == "controllable" for group in settings.propulsor)
        power = formulas.fsicr_power(ship.ice_class, channel, diameter, shafts, controllable) if shafts <= 3 else np.nan
        context.add("ice_class", ice_class=ship.ice_class, resistance=channel, power=power, installed_power=installed)


def shafting(context: Context) -> tuple[int, float, float]:
    """The number of shafts, the diameter of equal ones with the same disc area, and the installed power or NaN."""
    groups = context.settings.propulsor
    shafts = sum(group.count for group in groups)
    diameter = (
        np.sqrt(sum(group.count * (group.diameter or np.nan) ** 2 for group in groups) / shafts) if shafts else np.nan
    )
    return shafts, diameter, sum(group.count * (group.power or np.nan) for group in groups) or np.nan
