"""The standard formulas and the user's own table, for this ship."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import TypeAlias

import numpy as np
import pandas as pd

from icebasin.analyses.common.ranges import NOTHING_TESTED, Range
from icebasin.analyses.common.shafting import Shafting
from icebasin.analyses.common.study import Medium
from icebasin.analyses.ice_resistance.sea_ice import snow_as_ice, with_snow
from icebasin.physics import Array, Flags, Values, formulas
from icebasin.physics.ice import NATURAL_MODULUS
from icebasin.settings import Corrections, Settings, Ship
from icebasin.stats.draws import ALL

Formula: TypeAlias = Callable[[Values, Values], Values]
"""Ice resistance, N, against thickness, m, and speed, m/s."""

_MAIN_PARTICULARS = ("length", "beam", "draft", "stem_angle")
_PARTICULARS = {
    "lindqvist": (*_MAIN_PARTICULARS, "entrance_angle"),
    "riska": (*_MAIN_PARTICULARS, "bow_length", "parallel_length"),
    "zuev": ("beam",),
}
ICE_CLASS_PARTICULARS = (*_PARTICULARS["riska"], "bow_waterplane_area", "quarter_beam_angle", "quarter_beam_rake")
_MOST_SHAFTS_IN_RULES = 3


@dataclass(frozen=True)
class StandIn:
    """A formula or table in place of a fitted law. It has no interval, and a formula has no tested range.

    `sea_strength`, Pa, is given if the formula takes a `flexural_strength`. `sea_snow` is the sea's depth of snow, m.
    """

    formula: Callable[..., Values]
    thickness_range: Range = NOTHING_TESTED
    speed_range: Range = NOTHING_TESTED
    sea_strength: float | None = None
    sea_snow: float = 0.0
    only_speed: None = None
    switches: Corrections = field(default_factory=Corrections)

    def resistance(
        self, source: str, thickness: Values, speed: Values, strength: Values | None = None, snow: Values | None = None
    ) -> Array:
        ice = {}
        if self.sea_strength and strength is not None:
            ice["flexural_strength"] = np.where(np.isnan(strength), self.sea_strength, strength)
        force = np.atleast_2d(self.formula(self._covered(thickness, snow), speed, **ice))
        if source == ALL:
            return np.full_like(force, np.nan)
        return force

    def of_one_run(self, thickness: Values, speed: Values) -> Array:
        return self.resistance(ALL, thickness, speed)

    def outside(
        self, thickness: Values, speed: Values, strength: Values | None = None, snow: Values | None = None
    ) -> Flags:
        return self.thickness_range.excludes(self._covered(thickness, snow)) | self.speed_range.excludes(speed)

    def _covered(self, thickness: Values, snow: Values | None) -> Values:
        return with_snow(thickness, snow_as_ice(snow, self.sea_snow, self.switches))


def needed_settings(name: str) -> list[str]:
    keys = [f"ship.{key}" for key in _PARTICULARS[name]]
    if name == "lindqvist":
        keys.append("sea.flexural_strength")
    return keys


def ship_formula(name: str, settings: Settings, sea: Medium, friction: float) -> Formula:
    """The formula `name` for this ship in deep water. `settings` must hold all its `needed_settings`."""
    hull = settings.ship.model_dump(include=set(_PARTICULARS[name]))
    if name == "riska":
        return partial(formulas.riska, **hull)
    if name == "zuev":
        return partial(formulas.zuev, **hull, ice_density=sea.ice_density, concentration=settings.sea.concentration)
    return partial(
        formulas.lindqvist,
        **hull,
        friction=friction,
        flexural_strength=settings.sea.flexural_strength or np.nan,
        elastic_modulus=settings.sea.elastic_modulus or NATURAL_MODULUS,
        water_density=sea.density,
        ice_density=sea.ice_density,
    )


def tabulated(table: pd.DataFrame, exponent: float) -> StandIn:
    """Linear in speed and a power of thickness between the rows, going on in the same way beyond them.

    A table of one thickness is taken to others with this `exponent`.
    """
    curves = {thickness: rows.sort_values("speed") for thickness, rows in table.groupby("thickness")}
    resistance = partial(_from_curves, curves, exponent)
    return StandIn(resistance, Range.of(table["thickness"]), Range.of(table["speed"]))


def _from_curves(curves: dict[float, pd.DataFrame], exponent: float, thickness: Values, speed: Values) -> Array:
    log_thicknesses = np.log(list(curves))
    log_forces = []
    for curve in curves.values():
        force = _along(speed, curve["speed"].to_numpy(), list(curve["ice_resistance"]))
        log_forces.append(np.log(np.maximum(force, 1.0)))
    log_thickness = np.log(np.maximum(thickness, 1e-9))
    if len(curves) == 1:
        return np.exp(log_forces[0] + exponent * (log_thickness - log_thicknesses[0]))
    return np.exp(_along(log_thickness, log_thicknesses, log_forces))


def _along(x: Values, knots: Array, values: Sequence[Values]) -> Values:
    """The broken line through `values` at `knots`, with its first and last pieces going on without end."""
    total = values[0]
    last = len(knots) - 2
    for piece in range(last + 1):
        share = (x - knots[piece]) / (knots[piece + 1] - knots[piece])
        if piece > 0:
            share = np.maximum(share, 0)
        if piece < last:
            share = np.minimum(share, 1)
        total = total + share * (values[piece + 1] - values[piece])
    return total


def ice_class_demand(ice_class: str, ship: Ship, shafting: Shafting) -> tuple[Values, Values]:
    """The rules' channel resistance, N, and engine power, W; they give no power for more than three shafts."""
    hull = ship.model_dump(include=set(ICE_CLASS_PARTICULARS))
    if ship.bulb:
        hull["stem_angle"] = 90
    resistance = formulas.fsicr_channel_resistance(ice_class, **hull)
    if shafting.shafts > _MOST_SHAFTS_IN_RULES:
        return resistance, np.nan
    power = formulas.fsicr_power(ice_class, resistance, shafting.diameter, shafting.shafts, shafting.controllable_pitch)
    return resistance, power
