"""Runs that no fit uses, set beside what the fits predict for them: propulsion in ice, and towing at a drift angle."""

from functools import partial

import numpy as np
import pandas as pd

from icebasin.findings import info, warning
from icebasin.fit.context import Context
from icebasin.fit.draws import ESTIMATE
from icebasin.fit.hull import Hull, linear_terms
from icebasin.fit.ice import IceFit
from icebasin.fit.ice_law import Cases
from icebasin.fit.interaction import InteractionFit, disc_sum
from icebasin.fit.water import WaterFit
from icebasin.physics import Array, drift
from icebasin.physics.propulsion import load_coefficient, open_water_loads
from icebasin.physics.roots import falling_root

_ICE = ("level", "presawn", "broken")
_PLACE = ("run", "segment", "condition", "ice", "thickness", "speed")


def propulsion_in_ice(
    context: Context,
    water: dict[str, WaterFit],
    laws: dict[tuple[str, str], IceFit],
    interactions: dict[str, InteractionFit],
) -> None:
    for (condition, ice), runs in context.usable("propulsion", *_ICE).groupby(["condition", "ice"], sort=False):
        if condition in interactions:
            _compare_propulsion(context, runs, water[condition], laws.get((condition, ice)), interactions[condition])
        else:
            context.tell(warning("lacks_ice_free_runs", condition=condition))


def _compare_propulsion(
    context: Context, runs: pd.DataFrame, water: WaterFit, law: IceFit | None, interaction: InteractionFit
) -> None:
    groups, density, speed = context.settings.propulsor, context.basin.density, runs["speed"].to_numpy()
    thrust = sum(group.count * runs[f"{group.name}_thrust"].to_numpy() for group in groups)
    k_de_at = partial(load_coefficient, speed, disc_sum=disc_sum(context), density=density)
    effective = falling_root(
        lambda load: (1 - interaction(ESTIMATE, k_de_at(load)).t) * thrust - load, 0, 2 * abs(thrust)
    )
    k_de = k_de_at(effective)
    _, i_tb, i_qb = interaction(ESTIMATE, k_de)
    columns, outside = {}, interaction.outside(k_de)
    for index, group in enumerate(groups):
        name, curve = group.name, context.campaign.curves[group.name]
        diameter = (group.diameter or 0) / (context.settings.scale or 1)
        rate = runs[f"{name}_rate"].where(runs[f"{name}_rate"] > 0).to_numpy()
        free_thrust, free_torque = open_water_loads(curve, speed, rate, diameter, density)
        columns[f"{name}_thrust_loss"] = 1 - runs[f"{name}_thrust"].to_numpy() / (i_tb[index] * free_thrust)
        columns[f"{name}_torque_gain"] = runs[f"{name}_torque"].to_numpy() / (i_qb[index] * free_torque) - 1
        outside = outside | ~curve.covers(speed / (rate * diameter))
    columns["ice_resistance"] = effective + runs["tow_force"].to_numpy() - np.nan_to_num(water.at_run(speed))
    context.runs.loc[runs.index, ["k_de", "ice_resistance"]] = np.vstack([k_de, columns["ice_resistance"]]).T
    if law:
        columns["predicted_ice_resistance"] = law.force(ESTIMATE, law.at(runs, context))
    context.add("ice_propulsion", **{name: runs[name] for name in _PLACE}, k_de=k_de, **columns, extrapolated=outside)


def drift_runs(context: Context, hull: Hull | None, laws: dict[tuple[str, str], IceFit]) -> None:
    for kind, ice in (("tow", ("open",)), ("propulsion", ("open", *_ICE))):
        context.tell(*(info("drift_run_unused", run=run) for run in context.usable(kind, *ice, drifting=True)["run"]))
    scale = context.settings.scale or 1
    for key, runs in context.usable("tow", *_ICE, drifting=True).groupby(["condition", "ice"], sort=False):
        columns = {name: runs[name] for name in (*_PLACE, "drift_angle", "side_force", "moment")}
        if hull and key in laws:
            cases = laws[key].at(runs, context)
            r_is, a = linear_terms(partial(_force_at, laws[key], cases), cases.speed)
            # The waterline is the ship's: take the model's forces through it, and bring the moment's arm back.
            k_s, k_d = drift.load_coefficients(hull.waterline, hull.friction, r_is, a)
            loads = drift.unit_loads(hull.waterline, hull.friction, runs["drift_angle"].to_numpy()).loads(
                k_s, k_d, cases.speed
            )
            columns |= {
                "predicted_resistance": loads[0],
                "predicted_side_force": loads[1],
                "predicted_moment": loads[2] / scale,
            }
        else:
            context.tell(warning("lacks_drift_model", condition=key[0]))
        context.add("drift_runs", **columns, resistance=runs["ice_resistance"])


def _force_at(law: IceFit, cases: Cases, speed: Array) -> Array:
    return law.force(ESTIMATE, cases._replace(speed=speed))
