"""Open-water resistance of the model and the ship, in each condition."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from icebasin.findings import info, warning
from icebasin.fit.context import Context, Loading, Medium
from icebasin.fit.draws import ALL, ESTIMATE, Drawn, calibration_error, draw_count, generator, normals, student_factors
from icebasin.fit.regression import distinct, improves, misfit
from icebasin.physics import GRAVITY, Array, Values, open_water
from icebasin.settings import DEEP

_POWERS = (0, 4, 2, 6, 8)
_SAME_SPEED = 0.005
_NO_FORM_FACTOR = Drawn(np.zeros(1))


@dataclass(frozen=True)
class Residuary:
    """C_R as an even polynomial in the Froude number: held below the tests, and growing as Fr⁴ above them."""

    coefficients: Drawn
    slowest: float
    fastest: float
    growth: float

    def __call__(self, which: str, froude: Values) -> Values:
        ratio = froude / self.fastest
        squared = np.clip(ratio, self.slowest / self.fastest, 1) ** 2
        terms = zip(self.coefficients.pick(which), _POWERS, strict=False)
        return sum(c * squared ** (power // 2) for c, power in terms) + self.growth * np.maximum((ratio**2) ** 2 - 1, 0)


@dataclass(frozen=True)
class WaterFit:
    """`method` is fitted, borrowed, estimate or none. `measured` holds the towed speeds and forces."""

    context: Context
    method: str
    loading: Loading
    measured: pd.DataFrame
    form_factor: Drawn = _NO_FORM_FACTOR
    residuary: Residuary | None = None

    def ship(self, which: str, speed: Values) -> Array:
        return self._force(which, speed, 1.0, self.context.sea, on_ship=True)

    def model(self, speed: Values) -> Array:
        return self._force(ESTIMATE, speed, self.context.settings.scale or 1.0, self.context.basin, on_ship=False)[0]

    def at_run(self, speed: Array) -> Array:
        """The towed value where a run has that speed, else the curve; NaN if neither is known."""
        same = np.abs(np.subtract.outer(speed, self.measured["speed"].to_numpy())) <= _SAME_SPEED * speed[:, None]
        towed = same @ self.measured["tow_force"].to_numpy() / np.maximum(same.sum(axis=1), 1)
        curve = np.where(speed > 0, np.nan, 0.0) if self.method == "none" else self.model(speed)
        return np.where(same.any(axis=1), towed, curve)

    def outside(self, speed: Array, slow_too: bool = False) -> Array:
        if self.residuary is None:
            return speed > 0
        froude = speed / np.sqrt(GRAVITY * (self.context.settings.ship.length or 1))
        return (froude > 1.01 * self.residuary.fastest) | (slow_too & (froude < 0.99 * self.residuary.slowest))

    def _force(self, which: str, speed: Values, shrink: float, medium: Medium, on_ship: bool) -> Array:
        ship, speed = self.context.settings.ship, np.atleast_2d(speed)
        if self.method == "none" or not (ship.length and self.loading.wetted_surface):
            return 0.0 * speed
        length, surface = ship.length / shrink, self.loading.wetted_surface / shrink**2
        form_factor = self.form_factor.pick(which)[0]
        if self.residuary is None:
            roughness = open_water.SERVICE_ROUGHNESS_ALLOWANCE * on_ship
            hull = length, (ship.beam or 0) / shrink, surface, form_factor
            return open_water.estimated_resistance(speed, *hull, medium.density, medium.viscosity, roughness)
        reynolds = open_water.reynolds_number(speed, length, medium.viscosity)
        friction = open_water.friction_ittc57(reynolds)
        total = (1 + form_factor) * friction + self.residuary(which, speed / np.sqrt(GRAVITY * length))
        if on_ship:
            given = ship.correlation_allowance
            total = total + (open_water.allowance_ittc78(reynolds, length) if given is None else given)
        # Laminar flow on a slow model can make C_R negative; no hull has much less than its friction.
        return np.maximum(total, 0.5 * friction) * 0.5 * medium.density * surface * speed**2


def fit_water(context: Context) -> dict[str, WaterFit]:
    """A curve for every condition, from the best that the campaign offers."""
    towed = context.usable("tow", "open")
    fits: dict[str, WaterFit] = {}
    for condition in context.settings.condition_names:
        runs = towed[(towed["condition"] == condition) & (towed["speed"] > 0) & (towed["tow_force"] > 0)]
        loading = context.loading(condition)
        fit = _fitted(context, condition, loading, runs) if len(runs) else None
        fits[condition] = fit or _substitute(context, loading, runs, fits.get(DEEP))
    return fits


def disclose(context: Context, condition: str, fit: WaterFit) -> None:
    """Say what stands in for towed runs, once the curve is put to use."""
    if fit.method == "fitted":
        return
    keys = context.settings.unset("ship.wetted_surface", "ship.length", "ship.beam")
    if (found := warning(f"water_{fit.method}", condition=condition, keys=keys)) in context.findings:
        return
    context.tell(found)
    context.add("methods", analysis="open_water", condition=condition, method=fit.method)
    if fit.method == "estimate" and context.settings.ship.form_factor is None:
        context.add("methods", analysis="form_factor", condition=condition, method="granville")
        context.coefficient("form_factor", "1", fit.form_factor.estimate, condition=condition)
        if not fit.loading.displacement:
            context.assume("C_B", fit.loading.block_coefficient)


def _substitute(context: Context, loading: Loading, runs: pd.DataFrame, deep: WaterFit | None) -> WaterFit:
    ship = context.settings.ship
    if deep and deep.residuary:
        return WaterFit(context, "borrowed", loading, runs, deep.form_factor, deep.residuary)
    if loading.surface_estimated or not (loading.wetted_surface and ship.length and ship.beam):
        return WaterFit(context, "none", loading, runs)
    granville = open_water.granville_form_factor(loading.block_coefficient, ship.length, ship.beam)
    form_factor = granville if ship.form_factor is None else ship.form_factor
    return WaterFit(context, "estimate", loading, runs, Drawn(np.array([form_factor])))


def _fitted(context: Context, condition: str, loading: Loading, runs: pd.DataFrame) -> WaterFit | None:
    settings, basin = context.settings, context.basin
    speed, force = runs["speed"].to_numpy(), runs["tow_force"].to_numpy()
    speeds = len(distinct(speed, 1.02))
    if speeds < 2:
        context.tell(warning("lacks_water_speeds", condition=condition))
    if context.lacks("water", "scale", "ship.length", *([] if loading.wetted_surface else ["ship.wetted_surface"])):
        return None
    if speeds < 2 or not (settings.scale and settings.ship.length and loading.wetted_surface):
        return None
    if loading.surface_estimated:
        context.tell(warning("surface_estimated", surface=loading.wetted_surface))
    length = settings.ship.length / settings.scale
    total = force / (0.5 * basin.density * loading.wetted_surface / settings.scale**2 * speed**2)
    friction = open_water.friction_ittc57(open_water.reynolds_number(speed, length, basin.viscosity))
    froude = speed / np.sqrt(GRAVITY * length)
    form_factor = _form_factor(context, condition, froude, total, friction)
    residuary = _residuary(context, condition, froude, total, friction, form_factor)
    fit = WaterFit(context, "fitted", loading, runs, form_factor, residuary)
    _record(context, condition, fit)
    return fit


def _residuary(
    context: Context, condition: str, froude: Array, total: Array, friction: Array, form_factor: Drawn
) -> Residuary:
    """C_R, fitted on relative errors. Each draw of k is paired with the C_R that it leaves."""
    uncertainty = context.settings.uncertainty
    target = 1 - (1 + form_factor.estimate) * friction / total
    design = (froude[:, None] / froude.max()) ** np.array(_POWERS) / total[:, None]
    terms = 2
    for richer in range(3, min(len(_POWERS), len(distinct(froude, 1.02)) - 1) + 1):
        terms = richer if improves(design[:, :terms], design[:, :richer], target, 0.05) else terms
    solver, freedom = np.linalg.pinv(design[:, :terms]), len(froude) - terms
    errors = {}
    if freedom:
        rng, count = generator(uncertainty, "water", condition), draw_count(uncertainty)
        size = np.sqrt(misfit(design[:, :terms], target) / freedom) * student_factors(rng, count, freedom)
        moved = form_factor.pick("water")[0] - form_factor.estimate
        errors["water"] = size * normals(rng, count, len(froude)) - moved * friction / total
    elif uncertainty.draws:
        context.tell(info("not_counted_water", condition=condition))
    if uncertainty.force:
        errors["instrument"] = calibration_error(uncertainty, "force") + np.zeros(len(froude))
    if errors:
        errors[ALL] = sum(errors.values())
    draws = {source: (target + error) @ solver.T for source, error in errors.items()}
    coefficients = Drawn(solver @ target, draws if uncertainty.draws else {ALL: np.full((1, terms), np.nan)})
    growth = max(float(np.linalg.lstsq(design[:, :2], target)[0][1]), 0.0)
    return Residuary(coefficients, froude.min(), froude.max(), growth)


def _record(context: Context, condition: str, fit: WaterFit) -> None:
    runs, keys = fit.measured, {"condition": condition, "ice": "open"}
    speed, force = runs["speed"].to_numpy(), runs["tow_force"].to_numpy()
    fitted = fit.model(speed)
    residual = force / fitted - 1
    quality = {"points": len(runs), "scatter": np.sqrt(np.mean(residual**2))}
    context.add("methods", analysis="open_water", condition=condition, method="fitted", **quality)
    place = {name: runs[name] for name in ("run", "segment", "speed")}
    context.add("residuals", analysis="open_water", **keys, **place, measured=force, fitted=fitted, residual=residual)
    fine = np.linspace(0, speed.max(), 41)
    context.add("fit_curves", **keys, speed=fine, thickness=0.0, force=fit.model(fine))
    if np.abs(residual).max() > 0.15:
        worst = int(np.argmax(np.abs(residual)))
        context.tell(warning("water_misfit", run=runs["run"].iloc[worst], share=100 * residual[worst]))


def _form_factor(context: Context, condition: str, froude: Array, total: Array, friction: Array) -> Drawn:
    given, slow = context.settings.ship.form_factor, (froude >= 0.09) & (froude <= 0.21)
    found = _prohaska(froude[slow], total[slow], friction[slow]) if given is None else None
    method = "prohaska" if found else "zero" if given is None else "given"
    value, error = found or (given or 0.0, np.nan)
    uncertainty, freedom, draws = context.settings.uncertainty, int(slow.sum()) - 2, {}
    if found and uncertainty.draws:
        rng, count = generator(uncertainty, "form_factor", condition), draw_count(uncertainty)
        draws["water"] = draws[ALL] = value + error * normals(rng, count, 1) * student_factors(rng, count, freedom)
    if given is None:
        context.tell(info(f"form_factor_{method}", condition=condition, value=value))
    context.add("methods", analysis="form_factor", condition=condition, method=method)
    keys = {"condition": condition, "degrees_of_freedom": freedom if found else None}
    context.coefficient("form_factor", "1", value, draws.get(ALL, np.nan), **keys)
    return Drawn(np.array([value]), draws)


def _prohaska(froude: Array, total: Array, friction: Array) -> tuple[float, float] | None:
    """k and its standard error, from C_T/C_F = (1 + k) + c·Fr⁴/C_F, if these slow runs fix it."""
    if len(distinct(froude, 1.02)) < 4:
        return None
    design, ratio = np.column_stack([np.ones(len(froude)), froude**4 / friction]), total / friction
    solver = np.linalg.pinv(design)
    intercept, slope = solver @ ratio
    error = np.sqrt(misfit(design, ratio) / (len(froude) - 2) * solver[0] @ solver[0])
    return (float(intercept - 1), float(error)) if 1 <= intercept <= 1.7 and slope > -1e-9 and error < 0.03 else None
