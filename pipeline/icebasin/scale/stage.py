"""All the full-scale predictions of a campaign, in order."""

from icebasin.fit.context import Context
from icebasin.fit.stage import Fits
from icebasin.scale import manoeuvres
from icebasin.scale.breakthrough import FrozenIn, predict_breakthrough
from icebasin.scale.budget import record_budget
from icebasin.scale.drift import predict_drift
from icebasin.scale.escort import predict_escort
from icebasin.scale.grid import settle_grid
from icebasin.scale.performance import predict_performance
from icebasin.scale.resistance import predict_resistance
from icebasin.scale.ship import build_ships
from icebasin.scale.standard import compare
from icebasin.scale.trials import analyse_trials
from icebasin.settings import DEEP


def scale_campaign(context: Context, fits: Fits) -> None:
    settle_grid(context, drifts=fits.hull is not None)
    ships, powered = build_ships(context, fits), {}
    for condition, ship in ships.items():
        predict_resistance(ship, fits.hull)
        manoeuvres.flag_clearance(ship)
        if ship.interaction and not context.lacks("performance", "propulsor.power"):
            powered[condition] = ship
            predict_performance(ship)
            manoeuvres.predict_motion(ship)
            if condition != DEEP and DEEP in powered and ship.water.loading.depth:
                manoeuvres.predict_shallows(powered[DEEP], ship)
        if fits.hull and ship.ice:
            predict_drift(ship, fits.hull)
    if context.campaign.trials is not None:
        analyse_trials(context, ships, context.campaign.trials)
    compare(context, {ice for ship in ships.values() for ice in ship.ice})
    bodies = []
    if fits.breakthrough and not context.lacks("breakthrough", "scale"):
        bodies = [FrozenIn(context, direction, fit) for direction, fit in fits.breakthrough.items()]
    for body in bodies:
        predict_breakthrough(body)
    if context.settings.escort:
        predict_escort(context, context.settings.escort, fits.floes)
    record_budget(context, ships, bodies)
