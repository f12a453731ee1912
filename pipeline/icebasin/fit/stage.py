"""All the fits of a campaign, in order."""

from dataclasses import dataclass

from icebasin.fit import model_checks
from icebasin.fit.breakthrough import BreakthroughFit, fit_breakthrough
from icebasin.fit.context import Context
from icebasin.fit.floes import fit_floes
from icebasin.fit.hull import Hull, build_hull, record_sheets
from icebasin.fit.ice import IceFit, fit_ice
from icebasin.fit.interaction import InteractionFit, fit_interaction
from icebasin.fit.water import WaterFit, fit_water


@dataclass(frozen=True)
class Fits:
    water: dict[str, WaterFit]
    ice: dict[tuple[str, str], IceFit]
    hull: Hull | None
    interaction: dict[str, InteractionFit]
    breakthrough: dict[str, BreakthroughFit]
    floes: dict[float, tuple[float, float, float]]


def fit_campaign(context: Context) -> Fits:
    water, stand_in = fit_water(context), context.settings.stand_in
    ice = fit_ice(context, water)
    hull = build_hull(context) if ice or stand_in.level or stand_in.broken else None
    for (condition, kind), fit in ice.items():
        record_sheets(context, hull, condition, kind, fit)
    interaction = fit_interaction(context, water)
    model_checks.propulsion_in_ice(context, water, ice, interaction)
    model_checks.drift_runs(context, hull, ice)
    return Fits(water, ice, hull, interaction, fit_breakthrough(context), fit_floes(context))
