"""The bollard-system coefficients of each ice-free propulsion run, and their curves against K_DE."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from icebasin.findings import info, warning
from icebasin.fit.context import Context
from icebasin.fit.draws import (
    ALL,
    ESTIMATE,
    Drawn,
    calibration_error,
    draw_count,
    generator,
    normals,
    student_factors,
    with_interval,
)
from icebasin.fit.regression import improves
from icebasin.fit.water import WaterFit, disclose
from icebasin.physics import Array, Values
from icebasin.physics.propulsion import Interaction, load_coefficient, open_water_loads

_ICE_WORK_K_DE = 0.5
_SAME_K_DE = 0.02


@dataclass(frozen=True)
class InteractionFit:
    """Polynomials in K_DE for t, then each group's i_TB, then each group's i_QB; held outside the tested range."""

    coefficients: Drawn
    groups: int
    lowest: float = 0.0
    highest: float = np.inf

    def __call__(self, which: str, k_de: Values) -> Interaction:
        picked = self.coefficients.pick(which)
        held = np.clip(k_de, self.lowest, min(self.highest, 1e3))
        values = []
        for curve in picked.reshape(1 + 2 * self.groups, -1, *picked.shape[1:]):
            value = curve[-1]
            for coefficient in curve[-2::-1]:
                value = value * held + coefficient
            values.append(value)
        # Only the far draws of a fit to very few runs come near these limits.
        factors = [np.maximum(value, 0.05) for value in values[1:]]
        return Interaction(np.minimum(values[0], 0.95), factors[: self.groups], factors[self.groups :])

    def outside(self, k_de: Values) -> Array:
        return np.asarray((k_de < self.lowest - _SAME_K_DE) | (k_de > self.highest + _SAME_K_DE))


def disc_sum(context: Context) -> float:
    """ΣZ·D² of the model."""
    scale = context.settings.scale or 1
    return sum(group.count * ((group.diameter or 0) / scale) ** 2 for group in context.settings.propulsor)


def fit_interaction(context: Context, water: dict[str, WaterFit]) -> dict[str, InteractionFit]:
    runs = context.usable("propulsion", "open")
    if runs.empty or context.lacks("interaction", "scale", "propulsor.diameter", "propulsor.open_water"):
        return {}
    fits = {}
    for condition, own in runs.groupby("condition", sort=False):
        points = _run_coefficients(context, condition, own, water[condition]).dropna()
        if len(points):
            fits[condition] = _fit(context, condition, points)
    return fits


def _run_coefficients(context: Context, condition: str, runs: pd.DataFrame, water: WaterFit) -> pd.DataFrame:
    """Fills in the runs table, and returns K_DE and the fitted quantities in their order."""
    groups, density, speed = context.settings.propulsor, context.basin.density, runs["speed"].to_numpy()
    resistance = water.at_run(speed)
    if not np.isin(speed[speed > 0].round(3), water.measured["speed"].round(3)).all():
        disclose(context, condition, water)
    effective = np.nan_to_num(resistance) - runs["tow_force"]
    thrust = sum(group.count * runs[f"{group.name}_thrust"] for group in groups)
    # Near the self-propulsion point the water is most of T_E, so it cannot be taken as zero.
    sound = (effective > 0) & (thrust > 0) & np.isfinite(resistance)
    context.tell(*(warning("no_effective_thrust", run=run) for run in runs["run"][~sound]))
    k_de = load_coefficient(speed, effective, disc_sum(context), density)
    found = {"water_resistance": resistance, "k_de": k_de.where(sound), "t": (1 - effective / thrust).where(sound)}
    for group in groups:
        name, curve = group.name, context.campaign.curves[group.name]
        diameter = (group.diameter or 0) / (context.settings.scale or 1)
        rate = runs[f"{name}_rate"].where(runs[f"{name}_rate"] > 0)
        advance, unit = speed / (rate * diameter), density * rate**2 * diameter**4
        free_thrust, free_torque = open_water_loads(curve, speed, rate, diameter, density)
        pulling = free_thrust > 0.05 * curve.k_t(0) * unit
        context.tell(*(warning("shaft_idle", run=run, name=name) for run in runs["run"][~pulling]))
        beyond = advance[pulling & ~curve.covers(advance)]
        if len(beyond):
            reach = {"first": curve.first, "last": curve.last, "low": beyond.min(), "high": beyond.max()}
            context.tell(warning("curve_extended", file=group.open_water, name=name, **reach))
        identity = curve.advance_at_thrust(runs[f"{name}_thrust"] / unit)
        found |= {
            f"{name}_i_tb": (runs[f"{name}_thrust"] / free_thrust).where(pulling),
            f"{name}_i_qb": (runs[f"{name}_torque"] / free_torque).where(pulling),
            f"{name}_wake": 1 - identity / advance.where(advance > 0),
            f"{name}_eta_r": curve.k_q(identity) * unit * diameter / runs[f"{name}_torque"],
        }
    frame = pd.DataFrame(found, index=runs.index)
    context.runs.loc[runs.index, frame.columns] = frame
    for run, t in zip(runs["run"], frame["t"], strict=True):
        if t < -0.15 or t > 0.5:
            context.tell(warning("deduction_unusual", run=run, t=t))
    return frame[["k_de", "t", *(f"{group.name}_{factor}" for factor in ("i_tb", "i_qb") for group in groups)]]


def _fit(context: Context, condition: str, points: pd.DataFrame) -> InteractionFit:
    uncertainty, names = context.settings.uncertainty, context.settings.propulsor_names
    k_de, values = points["k_de"].to_numpy(), points.to_numpy()[:, 1:]
    levels = 1 + int((np.diff(np.sort(k_de)) > _SAME_K_DE / 4).sum())
    design = np.vander(k_de, 4, increasing=True)
    terms = 2 if np.ptp(k_de) > 0.1 and len(k_de) > 2 else 1
    while terms < min(4, levels - 1) and any(
        improves(design[:, :terms], design[:, : terms + 1], y, 0.005) for y in values.T
    ):
        terms += 1
    solver, freedom = np.linalg.pinv(design[:, :terms]), len(k_de) - terms
    estimate = (solver @ values).T
    residual, draws = values - design[:, :terms] @ estimate.T, {}
    if not uncertainty.draws:
        draws[ALL] = np.full((1, *estimate.shape), np.nan)
    else:
        rng, count = generator(uncertainty, "interaction", condition), draw_count(uncertainty)
        shift = np.zeros((count, *estimate.shape))
        if freedom:
            # One thrust reading enters both t and i_TB, so their errors are drawn together.
            mixing, spread = np.linalg.qr(residual / np.sqrt(freedom)).R, np.linalg.qr(solver.T).R
            unit = normals(rng, count, len(mixing) * terms) * student_factors(rng, count, freedom)
            shift = mixing.T @ unit.reshape(count, len(mixing), terms) @ spread
        else:
            context.tell(warning("not_counted_interaction", condition=condition))
        draws = {"interaction": estimate + shift, ALL: _miscalibrated(context, estimate + shift)}
        if uncertainty.force or uncertainty.thrust or uncertainty.torque:
            draws["instrument"] = _miscalibrated(context, estimate + 0 * shift)
    flat = Drawn(estimate.ravel(), {source: drawn.reshape(len(drawn), -1) for source, drawn in draws.items()})
    fit = InteractionFit(flat, len(names), k_de.min(), k_de.max())

    curves = [("t", None), *((factor, name) for factor in ("i_tb", "i_qb") for name in names)]
    for index, (curve, name) in enumerate(curves):
        for power in range(terms):
            keys = {"condition": condition, "propulsor": name, "degrees_of_freedom": freedom}
            context.coefficient(
                f"{curve}_{power}", "1", estimate[index, power], draws[ALL][:, index, power, None], **keys
            )
    labels = [f"{name}_{curve}_{power}" if name else f"t_{power}" for curve, name in curves for power in range(terms)]
    context.covariance("interaction", labels, flat.pick(ALL)[..., 0], condition=condition)
    context.add("methods", analysis="interaction", condition=condition, method=f"degree_{terms - 1}", points=len(k_de))
    if fit.lowest > _SAME_K_DE or fit.highest < _ICE_WORK_K_DE:
        report = warning if fit.lowest > 0.2 else info
        context.tell(report("interaction_held", condition=condition, low=fit.lowest, high=fit.highest))
    step = 0.05 * np.ceil(fit.highest / 10 + 1e-9)
    grid = np.arange(0, max(fit.highest, 1.0) + step, step)
    grid = np.unique(np.append(grid, [fit.lowest, fit.highest]).round(6))
    best, drawn = fit(ESTIMATE, grid), fit(ALL, grid)
    for index, name in enumerate(names):
        columns = with_interval("t", best.t, drawn.t)
        columns |= with_interval("i_tb", best.i_tb[index], drawn.i_tb[index])
        columns |= with_interval("i_qb", best.i_qb[index], drawn.i_qb[index])
        context.add(
            "interaction", condition=condition, propulsor=name, k_de=grid, **columns, extrapolated=fit.outside(grid)
        )
    return fit


def _miscalibrated(context: Context, curves: Array) -> Array:
    """The polynomials (draws, curves, terms) under the stated errors of the force, thrust and torque calibrations."""
    force, thrust, torque = (
        np.exp(calibration_error(context.settings.uncertainty, q)) for q in ("force", "thrust", "torque")
    )
    groups, one = len(context.settings.propulsor), np.eye(curves.shape[-1])[0]
    deduction = one - (one - curves[:, 0]) * force / thrust
    factors = curves[:, 1 : 1 + groups] * thrust[..., None], curves[:, 1 + groups :] * torque[..., None]
    return np.concatenate([deduction[:, None], *factors], axis=1)
