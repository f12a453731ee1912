"""The ship with her propulsors in each condition, and how she goes."""

from collections.abc import Mapping
from typing import TypeAlias

import numpy as np

from icebasin.analyses.common.entries import Entry, assumed, lacking, rows
from icebasin.analyses.common.grid import Grid, cases, rising
from icebasin.analyses.common.steps import Outcome, Step
from icebasin.analyses.common.study import Study
from icebasin.analyses.interaction.step import Interactions
from icebasin.analyses.performance import tables
from icebasin.analyses.performance.plant import USUAL_EFFICIENCY, Propulsion, stated_interaction
from icebasin.analyses.performance.scale import Ship
from icebasin.analyses.resistance.step import Resistances
from icebasin.findings import warning
from icebasin.stats.draws import ESTIMATE

Ships: TypeAlias = Mapping[str, Ship]
_NAVIGATOR_LOADS = np.arange(1, 11) / 10
_CURVE_POINTS = 25


def propel_ships(study: Study, resistances: Resistances, interactions: Interactions) -> Outcome[Ships]:
    """The ship in each condition in which her propulsors' working is known. Trials need no installed power."""
    settings = study.settings
    keys = ["propulsor.diameter", "propulsor.open_water"]
    if study.campaign.trials is None:
        keys.append("propulsor.power")
    ships = {}
    entries: list[Entry] = []
    for condition, resistance in resistances.items():
        missing = lacking(settings, "performance", *keys, wanted=bool(settings.propulsor and resistance.ices))
        if missing:
            entries += missing
            continue
        if condition in interactions:
            interaction = interactions[condition]
        elif settings.ship.thrust_deduction is not None:
            interaction = stated_interaction(settings.ship.thrust_deduction, settings.propulsor)
            entries.append(warning("interaction_stated", condition=condition))
            entries.append(rows("methods", analysis="interaction", condition=condition, method="stated"))
        else:
            entries.append(warning("lacks_interaction", condition=condition))
            continue
        if settings.unset("propulsor.efficiency"):
            entries.append(assumed("[[propulsor]] efficiency", USUAL_EFFICIENCY))
        propulsion = Propulsion(settings.propulsor, study.campaign.curves, interaction, study.sea.density)
        mass = (resistance.loading.displacement or np.nan) * (1 + settings.ship.added_mass)
        ships[condition] = Ship(resistance, propulsion, mass)
    return Outcome(ships, entries)


def require_power(study: Study, ships: Ships) -> Outcome[Ships]:
    """The same ships, if their installed power is stated."""
    missing = lacking(study.settings, "performance", "propulsor.power")
    if ships and missing:
        return Outcome({}, missing)
    return Outcome(ships, [])


def predict_performance(study: Study, grid: Grid, powered_ships: Ships) -> list[Entry]:
    limit_speed = study.settings.predict.limit_speed
    entries: list[Entry] = []
    for ship in powered_ships.values():
        top_speed = np.ravel(ship.steady(ESTIMATE, "open", 0.0).speed).item()
        fine_speeds = np.linspace(0, min(top_speed, ship.resistance.curve_end(grid, limit_speed)), _CURVE_POINTS)
        curve_cases = cases(rising([*grid.power_fraction, 1.0]), fine_speeds)
        entries += tables.thrust(ship, *curve_cases)
        for ice, thicknesses in ship.resistance.passages(grid).items():
            entries += tables.steady_states(ship, "performance", ice, *cases(thicknesses, grid.power_fraction))
            entries += tables.steady_states(ship, "navigator", ice, *cases(thicknesses, _NAVIGATOR_LOADS))
            entries += tables.powering(ship, ice, *cases(thicknesses, grid.speed))
            entries += tables.capability(ship, ice, limit_speed)
            if ice != "open":
                entries += tables.ice_curve(ship, ice, *curve_cases)
    return entries


STEPS = [
    Step("scale", propel_ships, provides="ships"),
    Step("scale", require_power, provides="powered_ships"),
    Step("scale", predict_performance),
]
