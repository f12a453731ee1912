"""The breakthrough coefficients, diving and surfacing apart. Scatter is proportional, so they are fitted in logs."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

from icebasin.findings import info, warning
from icebasin.fit.context import Context
from icebasin.fit.diagnostics import record_fit
from icebasin.fit.draws import ALL, Drawn
from icebasin.fit.scatter import Scatter, measured_errors, sheet_labels
from icebasin.physics import Array
from icebasin.physics.breakthrough import AREA_CONSTANT, SHAPE_CONSTANT, body_factor, peak_deflection
from icebasin.physics.ice import NATURAL_MODULUS, foundation_parameter
from icebasin.wording import Text, say

_AT_ZERO = 1e-8


@dataclass(frozen=True)
class BreakthroughFit:
    """`force` holds k_p at `strength`, then the shape and area constants. `single` is one further event's log error."""

    force: Drawn
    ratios: dict[str, Drawn]
    single: Array
    scatter: Scatter
    runs: pd.DataFrame
    strength: float | None
    modulus: float
    has_bodies: bool


def fit_breakthrough(context: Context) -> dict[str, BreakthroughFit]:
    runs = context.usable("breakthrough", "level")
    if runs["elastic_modulus"].isna().any():
        if context.settings.basin.ice == "model" and runs["elastic_modulus"].isna().all():
            context.tell(warning("modulus_model_ice"))
        else:
            context.assume(
                "[basin] elastic_modulus", _moduli(runs)[runs["elastic_modulus"].isna().to_numpy()][0] / 1e9, "GPa"
            )
    return {direction: _fit(context, direction, own) for direction, own in runs.groupby("direction")}


def _moduli(runs: pd.DataFrame) -> Array:
    return runs["elastic_modulus"].fillna(runs["elastic_modulus"].mean()).fillna(NATURAL_MODULUS).to_numpy()


def _fit(context: Context, direction: str, runs: pd.DataFrame) -> BreakthroughFit:
    subject, density = say("subject_breakthrough", direction=say(f"direction_word_{direction}")), context.basin.density
    thickness, force, modulus = runs["thickness"].to_numpy(), runs["peak_force"].to_numpy(), _moduli(runs)
    area = runs["waterplane_area"].fillna(runs["body_length"] * runs["body_width"]).fillna(0).to_numpy()
    if (runs["waterplane_area"].isna() & (area > 0)).any():
        context.tell(info("area_from_sides"))
    if 0 < np.count_nonzero(area) < len(area):
        context.tell(*(warning("body_missing", run=run) for run in runs["run"][area == 0]))
    body = (
        foundation_parameter(thickness, modulus, density),
        (runs["body_length"] / runs["body_width"]).fillna(0).to_numpy(),
        area,
    )
    unit_force, logs = np.log(force / thickness**2), np.log(runs["flexural_strength"])
    strength = float(np.exp(logs.mean())) if logs.notna().any() else None
    drawn, single, scatter = _force_law(context, subject, runs, body, unit_force, by_strength=False)
    keys = {"direction": direction, "degrees_of_freedom": scatter.freedom}
    names = [("k_p", "Pa"), ("shape_constant", "1"), ("area_constant", "1")]
    for index, (name, unit) in enumerate(names[: scatter.jacobian.shape[1]]):
        stopped = bool(index and drawn.estimate[index] < _AT_ZERO)
        context.coefficient(name, unit, drawn.estimate[index], drawn.pick(ALL)[index], **keys, at_bound=stopped)
    fitted = [name for name, _ in names[: scatter.jacobian.shape[1]]]
    context.covariance("breakthrough", fitted, drawn.pick(ALL)[: len(fitted), :, 0], direction=direction)
    if strength:
        # k′ is free of the sheets' real differences in strength, but takes on the error of measuring them.
        levelled = unit_force - (logs - logs.mean()).fillna(0).to_numpy()
        law = _force_law(context, subject, runs, body, levelled, by_strength=True)
        context.coefficient("k_prime", "1", law[0].estimate[0] / strength, law[0].pick(ALL)[0] / strength, **keys)
        if context.settings.sea.flexural_strength:
            drawn, single, scatter = law
    residual, jacobian = scatter.residual, scatter.jacobian
    room = 1 - np.einsum("ij,ji->i", jacobian, np.linalg.pinv(jacobian))
    forces = force, force / np.exp(residual), force / np.exp(residual / np.where(room > 1e-9, room, np.nan))
    record_fit(
        context, subject, runs, forces, scatter, analysis="breakthrough", direction=direction, method=rule(context)
    )

    deflection, final = runs["peak_deflection"], runs["final_deflection"]
    ratios = {
        "k_w": deflection / peak_deflection(1.0, force, thickness, modulus, density),
        "k_w_prime": deflection / np.sqrt(thickness),
        "fullness_peak": runs["work_to_peak"] / (force * deflection),
        "fullness_total": runs["work_total"] / (force * final),
        "deflection_ratio": final / deflection,
    }
    means = _geometric_means(context, subject, direction, scatter, ratios)
    return BreakthroughFit(
        drawn, means, single, scatter, runs, strength, float(np.exp(np.log(modulus).mean())), area.any()
    )


def _force_law(
    context: Context,
    subject: Text,
    runs: pd.DataFrame,
    body: tuple[Array, Array, Array],
    unit_force: Array,
    by_strength: bool,
) -> tuple[Drawn, Array, Scatter]:
    """Fit `unit_force`, ln(P/h²), for bodies of this α, aspect and area."""

    def misses(parameters: Array) -> Array:
        return unit_force - parameters[0] - np.log(body_factor(*body, *parameters[1:]))

    def natural(logged: Array) -> Array:
        return np.concatenate([np.exp(logged[..., :1]), np.maximum(logged[..., 1:], 0)], axis=-1)

    parameters, ones = np.array([0.0, SHAPE_CONSTANT, AREA_CONSTANT]), np.ones(len(runs))
    parameters[0], jacobian = misses(parameters).mean(), ones[:, None]
    if context.settings.fit.refit_body_constants:
        solved = least_squares(misses, parameters, bounds=([-np.inf, 0, 0], np.inf), x_scale=[1, *parameters[1:]])
        sizes = np.linalg.svd(solved.jac / np.maximum(np.linalg.norm(solved.jac, axis=0), 1e-300), compute_uv=False)
        if len(runs) >= 6 and len(set(zip(*body[1:], strict=True))) >= 3 and sizes[-1] > 0.01 * sizes[0]:
            parameters, jacobian = solved.x, -solved.jac
        else:
            context.tell(warning("bodies_too_alike", subject=subject))
    measured = (measured_errors(runs, context.campaign.sheets, name) for name in ("thickness", "flexural_strength"))
    sheet = sheet_labels(runs).to_numpy(str)
    scatter = Scatter(misses(parameters), jacobian, sheet, 2 * ones, by_strength * ones, *measured)
    errors, single = scatter.errors(context.settings.uncertainty, "breakthrough", runs["direction"].iloc[0])
    solver = np.vstack([np.linalg.pinv(jacobian), np.zeros((3 - jacobian.shape[1], len(runs)))])
    draws = {source: natural(parameters + error @ solver.T) for source, error in errors.items()}
    return Drawn(natural(parameters), draws), single, scatter


def rule(context: Context) -> str:
    if context.settings.basin.ice == "model":
        return "froude"
    return "natural_modulus" if context.settings.sea.elastic_modulus else "natural"


def _geometric_means(
    context: Context, subject: Text, direction: str, scatter: Scatter, ratios: dict[str, pd.Series]
) -> dict[str, Drawn]:
    means = {}
    for name, ratio in ratios.items():
        known = (ratio > 0).to_numpy()
        if known.any():
            logs, none = np.log(ratio[known].to_numpy()), np.zeros(known.sum())
            own = Scatter(logs - logs.mean(), none[:, None] + 1, scatter.sheet[known], none, none, none, none)
            settings = context.settings.uncertainty.model_copy(update={"force": 0.0})
            draws = np.exp(logs.mean() + own.errors(settings, name, direction)[0][ALL].mean(axis=1, keepdims=True))
            means[name] = Drawn(np.exp([logs.mean()]), {ALL: draws})
            unit = "m^0.5" if name == "k_w_prime" else "1"
            context.coefficient(
                name, unit, means[name].estimate, draws, direction=direction, degrees_of_freedom=own.freedom
            )
    if missing := [name for name in ratios if name not in means]:
        context.tell(info("lacks_diagrams", subject=subject, names=missing))
    return means
