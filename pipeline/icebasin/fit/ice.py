"""Choosing and fitting the ice-resistance law of each condition and kind of ice."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.linalg import orth

from icebasin.findings import info, warning
from icebasin.fit.context import Context
from icebasin.fit.diagnostics import record_fit
from icebasin.fit.draws import ALL, ESTIMATE, Drawn
from icebasin.fit.ice_law import Cases, Law, floored
from icebasin.fit.regression import distinct, improves
from icebasin.fit.scatter import Scatter, measured_errors, sheet_labels
from icebasin.fit.water import WaterFit, disclose
from icebasin.physics import Array
from icebasin.wording import Text, say

_THICKNESS_SPAN_FOR_EXPONENT = 1.3
_SLIGHT_LEVERAGE = 0.05


@dataclass(frozen=True)
class IceFit:
    """A law at model scale with the `runs` and `cases` behind it. An unknown strength is 1 in the cases."""

    law: Law
    parameters: Drawn
    runs: pd.DataFrame
    cases: Cases
    scatter: Scatter
    strength_known: bool

    def force(self, which: str, cases: Cases) -> Array:
        return self.law.force(self.parameters.pick(which), cases)

    def at(self, runs: pd.DataFrame, context: Context) -> Cases:
        """The cases of any runs in this condition."""
        cases = _cases(context, runs, self.cases.draft, self.law.strength_ref)
        return cases if self.strength_known else cases._replace(strength=np.ones(len(runs)))


def fit_ice(context: Context, water: dict[str, WaterFit]) -> dict[tuple[str, str], IceFit]:
    """The fits by condition and ice. Presawn ice shares the fit of level ice."""
    for drifting in (False, True):
        for condition, runs in context.usable("tow", "level", "presawn", "broken", drifting=drifting).groupby(
            "condition"
        ):
            disclose(context, condition, water[condition])
            resistance = np.nan_to_num(water[condition].at_run(runs["speed"].to_numpy()))
            context.runs.loc[runs.index, "water_resistance"] = resistance
            context.runs.loc[runs.index, "ice_resistance"] = runs["tow_force"] - resistance
    fits: dict[tuple[str, str], IceFit] = {}
    for condition in context.settings.condition_names:
        for ice, kinds in (("level", ("level", "presawn")), ("broken", ("broken",))):
            runs = context.usable("tow", *kinds)
            runs = runs[(runs["condition"] == condition) & (runs["speed"] > 0)]
            if len(runs) and (fit := _fit(context, condition, ice, runs)):
                fits |= {(condition, kind): fit for kind in kinds if (fit.runs["ice"] == kind).any()}
    return fits


def _cases(context: Context, runs: pd.DataFrame, draft: float, usual_strength: float) -> Cases:
    basin, settings = context.basin, context.settings
    return Cases(
        runs["thickness"].to_numpy(),
        runs["speed"].to_numpy(),
        runs["flexural_strength"].fillna(usual_strength).to_numpy(),
        np.maximum(basin.density - runs["ice_density"].fillna(basin.ice_density).to_numpy(), 1.0),
        (settings.ship.beam or 1) / (settings.scale or 1),
        draft,
        (runs["ice"] != "presawn").to_numpy(float),
    )


def _choose_form(context: Context, subject: Text, ice: str, runs: pd.DataFrame) -> tuple[str, pd.DataFrame] | None:
    speeds = {kind: len(distinct(runs["speed"][runs["ice"] == kind].to_numpy())) for kind in (ice, "presawn")}
    if ice == "level" and not speeds["level"]:
        context.tell(warning("lacks_level_runs", subject=subject))
        return ("clearing", runs) if speeds["presawn"] >= 2 else None
    if speeds[ice] < 2:
        context.tell(warning("lacks_ice_speeds", subject=subject))
        return None
    if ice == "broken" or speeds["presawn"] >= 2:
        return "clearing" if ice == "broken" else "split", runs
    if context.settings.basin.ice == "natural":
        context.tell(warning("lacks_presawn_natural", subject=subject))
        return None
    context.tell((warning if speeds["presawn"] else info)("law_unsplit", subject=subject))
    return "unsplit", runs[runs["ice"] == "level"]


def _fit(context: Context, condition: str, ice: str, runs: pd.DataFrame) -> IceFit | None:
    settings, subject = context.settings, say("subject_ice", ice=say(f"ice_kind_{ice}"), condition=condition)
    chosen, draft = _choose_form(context, subject, ice, runs), context.loading(condition).draft
    if chosen is None:
        return None
    form, runs = chosen
    if context.lacks("ice", "scale", "ship.beam", *([] if draft or form == "unsplit" else ["ship.draft"])):
        return None
    force, level = runs["ice_resistance"].to_numpy(), runs[runs["ice"] == "level"]
    context.tell(*(warning("ice_not_positive", run=run) for run in runs["run"][force <= 0]))
    if np.median(force) <= 0:
        context.tell(warning("lacks_ice_force", subject=subject))
        return None
    known = bool(level["flexural_strength"].notna().any())
    usual = float(level["flexural_strength"].mean()) if known else 1.0
    if known:
        context.tell(*(warning("strength_filled", run=run) for run in level["run"][level["flexural_strength"].isna()]))
    if form != "unsplit":
        for name in ("basin", "sea"):
            measured = name == "basin" and runs["ice_density"].notna().all()
            if getattr(context.campaign.settings, name).ice_density is None and not measured:
                context.assume(f"[{name}] ice_density", getattr(context, name).ice_density, "kg/m³")
    cases = _cases(context, runs, (draft or 1) / (settings.scale or 1), usual)
    cases = cases if known else cases._replace(strength=np.ones(len(runs)))
    spans = form == "unsplit" and cases.thickness.max() >= _THICKNESS_SPAN_FOR_EXPONENT * cases.thickness.min()
    reference = float(np.exp(np.log(cases.thickness).mean()))
    law = Law(form, None, reference, usual, settings.fit.breaking_share, settings.fit.thickness_exponent, bool(spans))
    if settings.fit.speed_law == "piecewise":
        speeds = [distinct(part["speed"].to_numpy()) for _, part in runs.groupby("ice")]
        knots = [v for v in speeds[0] if all(min(s) * 1.05 < v < max(s) / 1.05 and len(s) > 2 for s in speeds)]
        law = law.with_best_knot(cases, force, np.array(knots[:: len(knots) // 12 + 1])) if knots else law
        context.tell(*[warning("piecewise_needs_speeds", subject=subject)] * (not knots))
    if not _determined(law, cases):
        context.tell(warning("lacks_crossed_runs", subject=subject))
        return None

    estimate = law.fit(cases, force)
    fitted = floored(law.force(estimate, cases))
    sensitivities = (law.sensitivity(estimate, cases, field) for field in ("thickness", "strength"))
    measured_error = (
        measured_errors(runs, context.campaign.sheets, name) for name in ("thickness", "flexural_strength")
    )
    residual = np.log(np.maximum(force / fitted, 0.05))
    sheet = sheet_labels(runs).to_numpy(str)
    scatter = Scatter(residual, law.jacobian(estimate, cases), sheet, *sensitivities, *measured_error)
    errors, _ = scatter.errors(settings.uncertainty, "ice", condition, ice)
    parameters = Drawn(estimate, {source: law.refits(estimate, cases, error) for source, error in errors.items()})
    fit = IceFit(law, parameters, runs, cases, scatter, known)

    keys = {"condition": condition, "ice": ice if (runs["ice"] == ice).any() else "presawn"}
    forces, method = (force, fitted, _left_out(fit, force)), form + "_piecewise" * (law.knot is not None)
    record_fit(context, subject, runs, forces, scatter, analysis="ice_resistance", method=method, **keys)
    _record_coefficients(context, subject, fit, keys)
    if law.knot is None and _is_curved(fit):
        context.tell(warning("curved_in_speed", subject=subject))
    return fit


def _determined(law: Law, cases: Cases) -> bool:
    """Whether no coefficient can pass for a mix of the others."""
    design = law.design(cases, law.exponent)
    equal_parts = np.append(1 / np.maximum(design.max(axis=0), 1e-300), law.exponent)
    jacobian = law.jacobian(equal_parts, cases)
    if len(jacobian) < jacobian.shape[1]:
        return False
    sizes = np.linalg.svd(jacobian / np.maximum(np.linalg.norm(jacobian, axis=0), 1e-300), compute_uv=False)
    return bool(sizes[-1] > 2e-3 * sizes[0])


def _left_out(fit: IceFit, force: Array) -> Array:
    """Each run by the law fitted to the others. A run with little pull on the fit needs only the linear change."""
    law, cases, estimate = fit.law, fit.cases, fit.parameters.estimate
    fitted, names = floored(law.force(estimate, cases)), fit.runs["run"].to_numpy(str)
    basis = orth(fit.scatter.jacobian[:, ~law.at_bound(estimate)])
    predicted = np.full(len(force), np.nan)
    for name in np.unique(names):
        own = names == name
        leverage = basis[own] @ basis[own].T
        if np.trace(leverage) < _SLIGHT_LEVERAGE:
            shift = leverage @ np.linalg.solve(np.eye(own.sum()) - leverage, force[own] / fitted[own] - 1)
            predicted[own] = fitted[own] * (1 - shift)
        elif not own.all() and _determined(law, others := cases.take(~own)):
            predicted[own] = law.force(law.fit(others, force[~own]), cases.take(own))
    return predicted


def _is_curved(fit: IceFit) -> bool:
    """Whether a square of the speed explains the residuals within sheets, and by enough to matter."""
    cases, scatter = fit.cases, fit.scatter
    if len(distinct(cases.speed)) < 3:
        return False
    share = fit.force(ESTIMATE, cases._replace(speed=cases.speed.mean()))[0] / floored(fit.force(ESTIMATE, cases)[0])
    simple = np.hstack([scatter.jacobian, np.equal.outer(scatter.sheet, np.unique(scatter.sheet))])
    richer = np.column_stack([simple, share * (cases.speed / cases.speed.max()) ** 2])
    linear, bent = (design @ np.linalg.lstsq(design, scatter.residual)[0] for design in (simple, richer))
    return improves(simple, richer, scatter.residual) and bool(np.abs(bent - linear).max() > 0.02)


def _record_coefficients(context: Context, subject: Text, fit: IceFit, keys: dict[str, str]) -> None:
    law, estimate, draws = fit.law, fit.parameters.estimate, fit.parameters.pick(ALL)
    lumped = [name.startswith("c_b") and not fit.strength_known for name in law.names]
    names = [name + "_sigma" * lump for name, lump in zip(law.names, lumped, strict=True)]
    units = ["N" if law.form == "unsplit" else "Pa" if lump else "1" for lump in lumped]
    bound = law.at_bound(estimate).tolist()
    if law.fits_exponent:
        names, units = [*names, "n"], [*units, "1"]
    for index, name in enumerate(names):
        marks = {"at_bound": bound[index], "degrees_of_freedom": fit.scatter.freedom}
        context.coefficient(name, units[index], estimate[index], draws[index], **keys, **marks)
    if any(bound):
        context.tell(
            info("at_bound", subject=subject, names=[name for name, at in zip(names, bound, strict=True) if at])
        )
    context.covariance("ice_resistance", names, draws[: len(names), :, 0], **keys)
    if law.form == "unsplit":
        context.coefficient("h_ref", "m", law.thickness_ref, **keys)
        if fit.strength_known:
            context.coefficient("sigma_ref", "Pa", law.strength_ref, **keys)
        if not law.fits_exponent:
            context.coefficient("n", "1", law.exponent, **keys)
            context.tell(info("exponent_fixed", subject=subject, value=law.exponent))
    if law.knot is not None:
        context.coefficient("froude_knot", "1", law.knot, **keys)
