"""The model's open-water curve, from its towed runs."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from icebasin.analyses.common.study import Loading, Medium
from icebasin.physics import GRAVITY, Array, Flags, Values, open_water
from icebasin.physics.similarity import AREA, LENGTH, to_model
from icebasin.stats.draws import ALL, ESTIMATE, Drawn, Sampling, normals, student_factors
from icebasin.stats.regression import distinct, improves, misfit

# The powers of the Froude number, in the order in which they are tried.
_POWERS = (0, 4, 2, 6, 8)
_SAME_SPEED = 0.005
_DISTINCT_SPEED = 1.02
_PROHASKA_FROUDE = (0.09, 0.21)


@dataclass(frozen=True)
class WettedHull:
    """Length, m, wetted surface, m², and beam, m, of the ship or of the model. The beam is NaN if not stated."""

    length: float
    surface: float
    beam: float

    def shrunk(self, scale: float) -> "WettedHull":
        length = to_model(self.length, LENGTH, scale)
        return WettedHull(length, to_model(self.surface, AREA, scale), to_model(self.beam, LENGTH, scale))

    def froude(self, speed: Values) -> Array:
        return np.asarray(speed / np.sqrt(GRAVITY * self.length))


@dataclass(frozen=True)
class FormFactor:
    """k, and how it was found. `freedom` is that of Prohaska's regression."""

    method: Literal["given", "prohaska", "zero", "granville"]
    drawn: Drawn
    freedom: int | None = None

    @classmethod
    def fixed(cls, method: Literal["given", "zero", "granville"], value: float) -> "FormFactor":
        return cls(method, Drawn(np.array([value])))

    def value(self, source: str) -> Array:
        return self.drawn.pick(source)[0]


@dataclass(frozen=True)
class Residuary:
    """C_R as an even polynomial in the Froude number: constant below the tests, and growing as Fr⁴ above them."""

    coefficients: Drawn
    slowest: float
    fastest: float
    growth: float
    freedom: int

    def coefficient(self, source: str, froude: Array) -> Array:
        ratio = froude / self.fastest
        within = np.clip(ratio, self.slowest / self.fastest, 1)
        total = self.growth * np.maximum(ratio**4 - 1, 0)
        for coefficient, power in zip(self.coefficients.pick(source), _POWERS, strict=False):
            total = total + coefficient * within**power
        return total


@dataclass(frozen=True)
class WaterCurve:
    """What the model and the ship have in common. With no `residuary` the resistance is only an estimate."""

    form_factor: FormFactor
    residuary: Residuary | None = None

    def resistance(
        self, source: str, speed: Values, hull: WettedHull, density: Values, viscosity: Values, allowance: Values
    ) -> Array:
        """The resistance, N, of `hull` at `speed`, m/s, with an `allowance` added to its coefficient."""
        speed = np.atleast_2d(speed)
        form_factor = self.form_factor.value(source)
        if self.residuary is None:
            particulars = hull.length, hull.beam, hull.surface, form_factor
            estimate = open_water.estimated_resistance(speed, *particulars, density, viscosity, allowance)
            return np.asarray(estimate)
        friction = open_water.friction_ittc57(open_water.reynolds_number(speed, hull.length, viscosity))
        total = (1 + form_factor) * friction + self.residuary.coefficient(source, hull.froude(speed)) + allowance
        # Laminar flow on a slow model can make C_R negative; no hull has much less than its friction.
        total = np.maximum(total, 0.5 * friction)
        return total * 0.5 * density * hull.surface * speed**2


@dataclass(frozen=True)
class WaterFit:
    """The open-water resistance in one condition. `towed` holds its runs.

    The `curve` is fitted to those, borrowed from deep water, or an estimate; with the method "none" there is no curve.
    `model_hull` is None where the scale is unknown.
    """

    method: Literal["fitted", "borrowed", "estimate", "none"]
    loading: Loading
    towed: pd.DataFrame
    basin: Medium
    curve: WaterCurve | None = None
    ship_hull: WettedHull | None = None
    model_hull: WettedHull | None = None

    def on_curve(self, speed: Array, density: Values, viscosity: Values) -> Array:
        """The model's resistance, N, by the curve; NaN where that is unknown."""
        if self.curve is None or self.model_hull is None:
            return np.where(speed > 0, np.nan, 0.0)
        return self.curve.resistance(ESTIMATE, speed, self.model_hull, density, viscosity, allowance=0.0)[0]

    def same_speed(self, speed: Array) -> Flags:
        """(speeds, towed runs): whether the run was towed at that speed."""
        difference = np.abs(np.subtract.outer(speed, self.towed["speed"].to_numpy()))
        return difference <= _SAME_SPEED * speed[:, np.newaxis]

    def at_run(self, speed: Array) -> Array:
        """The mean towed value where a run has that speed, else the curve's; NaN if neither is known."""
        same = self.same_speed(speed)
        towed = same @ self.towed["tow_force"].to_numpy() / np.maximum(same.sum(axis=1), 1)
        return np.where(same.any(axis=1), towed, self.on_curve(speed, self.basin.density, self.basin.viscosity))

    def in_ice(self, speed: Array) -> Array:
        """The water's part of a force in ice. It is small there, so with no curve it is taken as zero."""
        if self.method == "none":
            return np.nan_to_num(self.at_run(speed))
        return self.at_run(speed)


def count_speeds(speed: Array) -> int:
    return len(distinct(speed, _DISTINCT_SPEED))


def fit_curve(
    runs: pd.DataFrame,
    hull: WettedHull,
    density: Array,
    viscosity: Array,
    stated_form_factor: float | None,
    sampling: Sampling,
    label: str,
) -> WaterCurve:
    """The form factor and C_R from `runs` of the model `hull` at two speeds or more."""
    speed = runs["speed"].to_numpy()
    total = runs["tow_force"].to_numpy() / (0.5 * density * hull.surface * speed**2)
    friction = np.asarray(open_water.friction_ittc57(open_water.reynolds_number(speed, hull.length, viscosity)))
    froude = hull.froude(speed)
    if stated_form_factor is not None:
        form_factor = FormFactor.fixed("given", stated_form_factor)
    else:
        form_factor = _prohaska(froude, total, friction, sampling, label) or FormFactor.fixed("zero", 0.0)
    return WaterCurve(form_factor, _fit_residuary(froude, total, friction, form_factor, sampling, label))


def _prohaska(froude: Array, total: Array, friction: Array, sampling: Sampling, label: str) -> FormFactor | None:
    """k from C_T/C_F = (1 + k) + c·Fr⁴/C_F, if the slow runs fix it."""
    slow = (froude >= _PROHASKA_FROUDE[0]) & (froude <= _PROHASKA_FROUDE[1])
    if count_speeds(froude[slow]) < 4:
        return None
    ratio = total[slow] / friction[slow]
    design = np.column_stack([np.ones(len(ratio)), froude[slow] ** 4 / friction[slow]])
    solver = np.linalg.pinv(design)
    intercept, slope = solver @ ratio
    freedom = len(ratio) - 2
    error = np.sqrt(misfit(design, ratio) / freedom * solver[0] @ solver[0])
    if not (1 <= intercept <= 1.7 and slope > -1e-9 and error < 0.03):
        return None
    value = intercept - 1
    draws = {}
    if sampling.draws:
        rng = sampling.generator("form_factor", label)
        drawn = value + error * normals(rng, sampling.count, 1) * student_factors(rng, sampling.count, freedom)
        draws = {"water": drawn, ALL: drawn}
    return FormFactor("prohaska", Drawn(np.array([value]), draws), freedom)


def _fit_residuary(
    froude: Array, total: Array, friction: Array, form_factor: FormFactor, sampling: Sampling, label: str
) -> Residuary:
    """C_R, fitted on relative errors. Each draw of k is paired with the C_R that it leaves."""
    target = 1 - (1 + form_factor.drawn.estimate) * friction / total
    design = (froude[:, np.newaxis] / froude.max()) ** np.array(_POWERS) / total[:, np.newaxis]
    terms = 2
    for richer in range(3, min(len(_POWERS), count_speeds(froude) - 1) + 1):
        if improves(design[:, :terms], design[:, :richer], target, 0.05):
            terms = richer
    solver = np.linalg.pinv(design[:, :terms])
    freedom = len(froude) - terms
    errors = {}
    if freedom:
        rng = sampling.generator("water", label)
        scatter = np.sqrt(misfit(design[:, :terms], target) / freedom) * student_factors(rng, sampling.count, freedom)
        change_of_k = form_factor.value("water") - form_factor.drawn.estimate
        errors["water"] = scatter * normals(rng, sampling.count, len(froude)) - change_of_k * friction / total
    if sampling.calibration["force"]:
        errors["instrument"] = sampling.calibration_error("force") + np.zeros(len(froude))
    if errors:
        errors[ALL] = np.sum(list(errors.values()), axis=0)
    draws = {source: (target + error) @ solver.T for source, error in errors.items()}
    if not sampling.draws:
        draws = {ALL: np.full((1, terms), np.nan)}
    growth = max(float(np.linalg.lstsq(design[:, :2], target)[0][1]), 0.0)
    return Residuary(Drawn(solver @ target, draws), froude.min(), froude.max(), growth, freedom)
