"""The ship in each condition: her resistance and her propulsors at full scale."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from icebasin.findings import info, warning
from icebasin.fit.context import Context
from icebasin.fit.draws import ALL, Drawn
from icebasin.fit.ice import IceFit
from icebasin.fit.ice_law import Cases
from icebasin.fit.interaction import InteractionFit
from icebasin.fit.stage import Fits
from icebasin.fit.water import WaterFit, disclose
from icebasin.physics import Array, Values
from icebasin.physics.propulsion import Group, OperatingPoint, Plant
from icebasin.scale import standard
from icebasin.scale.grid import thickness_scale
from icebasin.settings import DEEP

_MARGIN = 1.01


@dataclass(frozen=True)
class ShipIce:
    """`resistance(which, thickness, speed, strength=the sea's)`, and the full-scale ranges that it rests on."""

    resistance: Callable[..., Array]
    thickness: tuple[float, float]
    speed: tuple[float, float]
    strength_outside: bool = False
    fit: IceFit | None = None

    def outside(self, thickness: Values, speed: Values) -> Array:
        return beyond(thickness, *self.thickness) | beyond(speed, *self.speed) | self.strength_outside


@dataclass(frozen=True)
class Ship:
    """`interaction` is None where the propulsors' working is unknown."""

    context: Context
    condition: str
    water: WaterFit
    ice: dict[str, ShipIce]
    interaction: InteractionFit | None
    groups: list[Group]

    @property
    def drawn_speed(self) -> float:
        """How far the curves against speed go."""
        predict = self.context.settings.predict
        return 1.6 * max(*predict.speed, predict.limit_speed, *(ice.speed[1] for ice in self.ice.values()), 1.0)

    def kinds(self) -> list[tuple[str, tuple[float, ...]]]:
        """Open water and the ice that a ship meets, each with its thicknesses. Unknown water gives no speed."""
        water = [("open", (0.0,))] if self.water.method != "none" else []
        thickness = self.context.settings.predict.thickness
        return [*water, *((ice, thickness) for ice in self.ice if ice != "presawn")]

    def ice_resistance(self, which: str, ice: str, thickness: Values, speed: Values) -> Array:
        return np.atleast_2d(
            0.0 * thickness * speed if ice == "open" else self.ice[ice].resistance(which, thickness, speed)
        )

    def resistance(self, which: str, ice: str, thickness: Values, speed: Values) -> Array:
        return self.ice_resistance(which, ice, thickness, speed) + self.water.ship(which, speed)

    def plant(self, which: str) -> Plant:
        assert self.interaction is not None
        return Plant(self.groups, partial(self.interaction, which), self.context.sea.density)

    def steady(self, which: str, ice: str, thickness: Values, fraction: Values = 1.0) -> OperatingPoint:
        return self.plant(which).steady(partial(self.resistance, which, ice, thickness), fraction)

    def outside(self, ice: str, thickness: Values, speed: Values) -> Array:
        speed = np.ravel(speed)
        return (
            self.water.outside(speed, slow_too=True)
            if ice == "open"
            else self.ice[ice].outside(np.ravel(thickness), speed)
        )

    def plant_outside(self, point: OperatingPoint) -> Array:
        """Where K_DE or J leaves what was tested. A curve that falls short is reported too."""
        assert self.interaction is not None
        outside = self.interaction.outside(point.k_de)
        for given, group, shaft in zip(self.context.settings.propulsor, self.groups, point.shafts, strict=True):
            short = ~group.curve.covers(shaft.advance) & np.isfinite(shaft.advance)
            if short.any():
                curve = group.curve
                self.context.tell(
                    warning("curve_short", file=given.open_water, name=given.name, first=curve.first, last=curve.last)
                )
            outside = outside | short
        return np.ravel(outside)


def beyond(value: Values, low: float, high: float) -> Array:
    return np.asarray((value < low / _MARGIN) | (value > high * _MARGIN))


def strength_scale(context: Context) -> float:
    return (context.settings.scale or 1.0) if context.settings.basin.ice == "model" else 1.0


def build_ships(context: Context, fits: Fits) -> dict[str, Ship]:
    settings = context.settings
    tested = [
        fit.runs["flexural_strength"][fit.runs["ice"] == "level"].dropna()
        for (_, ice), fit in fits.ice.items()
        if ice == "level"
    ]
    if settings.sea.flexural_strength is None and any(len(strengths) for strengths in tested):
        context.settle("sea", flexural_strength=float(np.concatenate(tested).mean()) * strength_scale(context))
        context.assume("[sea] flexural_strength", (context.settings.sea.flexural_strength or 0) / 1e3, "kPa")
    ships = {}
    for condition, water in fits.water.items():
        ice = {kind: _scaled(context, kind, fit) for (where, kind), fit in fits.ice.items() if where == condition}
        for kind in ("level", "broken") if condition == DEEP else ():
            if stand_in := _stand_in(context, kind, kind in ice):
                ice[kind] = stand_in
        interaction = fits.interaction.get(condition)
        if ice or water.method == "fitted" or (interaction and water.method != "none"):
            disclose(context, condition, water)
            ships[condition] = Ship(
                context, condition, water, ice, *_propulsion(context, condition, interaction, bool(ice))
            )
    return ships


def _scaled(context: Context, ice: str, fit: IceFit) -> ShipIce:
    scale, sea, factor = context.settings.scale or 1.0, context.settings.sea.flexural_strength, strength_scale(context)
    if ice == "level" and not fit.strength_known:
        context.tell((warning if sea else info)("strength_unknown"))
    if ice == "level" and context.settings.basin.ice == "natural":
        context.tell(info("natural_rule", scale=thickness_scale(context)))

    def resistance(which: str, thickness: Values, speed: Values, strength: Values = sea) -> Array:
        # The law is dimensionless, so the ship's own values shrunk by Froude's law give her force over λ³.
        model_strength = (strength if fit.strength_known else factor) / scale
        shrunk = thickness / scale, speed / np.sqrt(scale), model_strength, context.sea.buoyancy
        return scale**3 * fit.force(which, Cases(*shrunk, fit.cases.beam, fit.cases.draft, float(ice != "presawn")))

    runs = fit.runs[fit.runs["ice"] == ice]
    thickness, speed = runs["thickness"] * thickness_scale(context, ice), runs["speed"] * np.sqrt(scale)
    strength = runs["flexural_strength"] * factor
    outside = ice == "level" and fit.strength_known and bool(beyond(sea, strength.min(), strength.max()))
    if outside:
        context.tell(
            warning("strength_outside", sea=(sea or 0) / 1e3, low=strength.min() / 1e3, high=strength.max() / 1e3)
        )
    return ShipIce(resistance, (thickness.min(), thickness.max()), (speed.min(), speed.max()), outside, fit)


def _stand_in(context: Context, ice: str, towed: bool) -> ShipIce | None:
    name, table = getattr(context.settings.stand_in, ice), context.campaign.stand_ins.get(ice)
    if name is None:
        return None
    if towed:
        context.tell(info("stand_in_unused", name=name))
        return None
    ranges = (np.inf, 0.0), (np.inf, 0.0)  # a formula has no tested range
    if table is not None:
        found = standard.tabulated(table, context.settings.fit.thickness_exponent)
        ranges = (table["thickness"].min(), table["thickness"].max()), (table["speed"].min(), table["speed"].max())
    elif context.lacks("stand_in", *standard.formula_keys(name.lower())) or not (
        known := standard.formula(context, name.lower())
    ):
        return None
    else:
        found = known
    context.tell(warning("stand_in", name=name))
    context.add(
        "methods", analysis="ice_resistance", condition=DEEP, ice=ice, method=name.lower() if table is None else "table"
    )

    def resistance(which: str, thickness: Values, speed: Values, strength: Values = None) -> Array:
        return np.atleast_2d(found(thickness, speed)) * (np.nan if which == ALL else 1.0)

    return ShipIce(resistance, *ranges)


def _propulsion(
    context: Context, condition: str, interaction: InteractionFit | None, in_ice: bool
) -> tuple[InteractionFit | None, list[Group]]:
    settings, given = context.settings, context.settings.propulsor
    keys = ["propulsor.diameter", "propulsor.open_water", *["propulsor.power"] * (context.campaign.trials is None)]
    if context.lacks("performance", *keys, wanted=bool(given) and in_ice):
        return None, []
    if interaction is None and settings.ship.thrust_deduction is None:
        context.tell(warning("lacks_interaction", condition=condition))
        return None, []
    if interaction is None:
        stated = [settings.ship.thrust_deduction, *(group.i_tb for group in given), *(group.i_qb for group in given)]
        interaction = InteractionFit(Drawn(np.array(stated)), len(given))
        context.tell(warning("interaction_stated", condition=condition))
        context.add("methods", analysis="interaction", condition=condition, method="stated")
    if settings.unset("propulsor.efficiency"):
        context.assume("[[propulsor]] efficiency", 1.0)
    curves = context.campaign.curves
    return interaction, [
        Group(
            g.count,
            g.diameter or 0,
            curves[g.name],
            g.power or np.nan,
            g.efficiency or 1.0,
            g.torque_limit,
            g.rate_limit,
        )
        for g in given
    ]
