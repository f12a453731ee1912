"""Propulsion runs in ice, set beside what the fits predict for them."""

from icebasin.analyses.common.entries import Entry, RunColumns, Used, columns_of, refusal, rows
from icebasin.analyses.common.steps import Step
from icebasin.analyses.common.study import Study
from icebasin.analyses.ice_propulsion.fit import compare_with_ice_free
from icebasin.analyses.ice_resistance.step import IceFits
from icebasin.analyses.interaction.points import model_shafts
from icebasin.analyses.interaction.step import Interactions
from icebasin.analyses.open_water.step import OpenWaters
from icebasin.findings import warning
from icebasin.stats.draws import ESTIMATE
from icebasin_schemas.kinds import IN_ICE


def compare_propulsion(
    study: Study, open_waters: OpenWaters, ice_fits: IceFits, interactions: Interactions
) -> list[Entry]:
    entries: list[Entry] = []
    for (condition, ice), runs in study.usable("propulsion", *IN_ICE).groupby(["condition", "ice"], sort=False):
        if condition not in interactions:
            entries += refusal(runs, [warning("lacks_ice_free_runs", condition=condition)])
            continue
        water = open_waters[condition].fit.in_ice(runs["speed"].to_numpy())
        compared = compare_with_ice_free(runs, water, model_shafts(study), interactions[condition], study.basin.density)
        fit = ice_fits.get((condition, ice))
        if fit:
            compared["predicted_ice_resistance"] = fit.force(ESTIMATE, fit.model.cases(runs))[0]
        place = columns_of(runs, "run", "segment", "condition", "ice", "thickness", "speed")
        entries.append(rows("ice_propulsion", **place, **compared))
        entries += [Used(runs.index), RunColumns(compared[["k_de", "ice_resistance"]])]
    return entries


STEPS = [Step("fit", compare_propulsion)]
