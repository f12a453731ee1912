"""The breakthrough coefficients of one direction. Scatter is proportional, so they are fitted in logarithms."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

from icebasin.analyses.common.sheets import scatter_of_runs
from icebasin.physics import Array, Values
from icebasin.physics.breakthrough import AREA_CONSTANT, SHAPE_CONSTANT, body_factor, peak_deflection
from icebasin.physics.ice import NATURAL_MODULUS, foundation_parameter
from icebasin.stats.draws import ALL, Drawn, Sampling
from icebasin.stats.regression import independence
from icebasin.stats.scatter import Scatter

_RUNS_TO_REFIT = 6
_BODIES_TO_REFIT = 3
_INDEPENDENCE_TO_REFIT = 0.01


@dataclass(frozen=True)
class Diagrams:
    """The `runs` of one direction, with the `sheets` table and each run's `water_density`, kg/m³."""

    direction: str
    runs: pd.DataFrame
    sheets: pd.DataFrame
    water_density: Array

    def column(self, name: str) -> Array:
        return self.runs[name].to_numpy()

    @property
    def modulus(self) -> Array:
        return filled_moduli(self.runs)

    @property
    def area(self) -> Array:
        """m²; 0 for a point load."""
        runs = self.runs
        return runs["waterplane_area"].fillna(runs["body_length"] * runs["body_width"]).fillna(0).to_numpy()

    @property
    def aspect(self) -> Array:
        return (self.runs["body_length"] / self.runs["body_width"]).fillna(0).to_numpy()

    @property
    def alpha(self) -> Values:
        """The ice's foundation parameter, 1/m."""
        return foundation_parameter(self.column("thickness"), self.modulus, self.water_density)


@dataclass(frozen=True)
class ForceLaw:
    """`coefficients` are k_p, Pa, the shape constant and the area constant. The first `fitted_count` were fitted.

    `event_error` holds draws of the logarithmic error of one further event.
    """

    coefficients: Drawn
    event_error: Array
    scatter: Scatter

    @property
    def fitted_count(self) -> int:
        return self.scatter.jacobian.shape[1]


@dataclass(frozen=True)
class Ratio:
    """A geometric mean over the runs."""

    drawn: Drawn
    freedom: int


@dataclass(frozen=True)
class BreakthroughFit:
    """`as_measured` pools the runs as they are, and `levelled` brings each to the mean `strength`, Pa, first.

    That frees it of the sheets' real differences in strength, but gives it the error of measuring them.
    """

    diagrams: Diagrams
    as_measured: ForceLaw
    levelled: ForceLaw | None
    strength: float | None
    ratios: dict[str, Ratio | None]

    @property
    def modulus(self) -> float:
        return float(np.exp(np.log(self.diagrams.modulus).mean()))

    def law_for(self, sea_strength: float | None) -> ForceLaw:
        if sea_strength and self.levelled:
            return self.levelled
        return self.as_measured

    def peak_forces(self, others: Diagrams) -> Array:
        """The force, N, that would break the ice of each of the `others`, at its own strength where that is known."""
        k_p, shape_constant, area_constant = self.as_measured.coefficients.estimate
        factor = body_factor(others.alpha, others.aspect, others.area, shape_constant, area_constant)
        forces = k_p * factor * others.column("thickness") ** 2
        if self.strength:
            forces = forces * others.runs["flexural_strength"].fillna(self.strength).to_numpy() / self.strength
        return np.asarray(forces)


def filled_moduli(runs: pd.DataFrame) -> Array:
    """Each run's elastic modulus, Pa: its own, the mean of the others, or that of natural ice."""
    return runs["elastic_modulus"].fillna(runs["elastic_modulus"].mean()).fillna(NATURAL_MODULUS).to_numpy()


def fit_diagrams(diagrams: Diagrams, refit_constants: bool, sampling: Sampling) -> BreakthroughFit:
    log_force = np.log(diagrams.column("peak_force") / diagrams.column("thickness") ** 2)
    as_measured = _fit_force(diagrams, log_force, 0.0, refit_constants, sampling)
    levelled = None
    strength = None
    log_strength = np.log(diagrams.runs["flexural_strength"])
    if log_strength.notna().any():
        strength = float(np.exp(log_strength.mean()))
        excess = (log_strength - log_strength.mean()).fillna(0).to_numpy()
        levelled = _fit_force(diagrams, log_force - excess, 1.0, refit_constants, sampling)
    # An error of the force's calibration cancels in most of the ratios.
    uncalibrated = replace(sampling, calibration={})
    ratios = {
        name: _geometric_mean(values, as_measured.scatter, uncalibrated, name, diagrams.direction)
        for name, values in _ratios(diagrams).items()
    }
    return BreakthroughFit(diagrams, as_measured, levelled, strength, ratios)


def _fit_force(
    diagrams: Diagrams, log_force: Array, by_strength: float, refit_constants: bool, sampling: Sampling
) -> ForceLaw:
    """Fit `log_force`, ln(P/h²), which holds the measured strength to the power `by_strength`."""
    alpha = diagrams.alpha
    aspect = diagrams.aspect
    area = diagrams.area
    ones = np.ones(len(log_force))

    def residuals(parameters: Array) -> Array:
        log_k_p, shape_constant, area_constant = parameters
        return log_force - log_k_p - np.log(body_factor(alpha, aspect, area, shape_constant, area_constant))

    parameters = np.array([0.0, SHAPE_CONSTANT, AREA_CONSTANT])
    parameters[0] = residuals(parameters).mean()
    jacobian = ones[:, np.newaxis]
    bodies = set(zip(aspect, area, strict=True))
    if refit_constants and len(log_force) >= _RUNS_TO_REFIT and len(bodies) >= _BODIES_TO_REFIT:
        sizes = [1, SHAPE_CONSTANT, AREA_CONSTANT]
        solved = least_squares(residuals, parameters, bounds=([-np.inf, 0, 0], np.inf), x_scale=sizes)
        if independence(solved.jac) > _INDEPENDENCE_TO_REFIT:
            parameters = solved.x
            jacobian = -solved.jac
    scatter = scatter_of_runs(
        diagrams.runs, diagrams.sheets, residuals(parameters), jacobian, 2 * ones, by_strength * ones
    )
    errors = scatter.draw(sampling, "breakthrough", diagrams.direction)
    solver = np.zeros((len(parameters), len(log_force)))
    solver[: jacobian.shape[1]] = np.linalg.pinv(jacobian)
    draws = {source: _coefficients(parameters + error @ solver.T) for source, error in errors.by_source.items()}
    return ForceLaw(Drawn(_coefficients(parameters), draws), errors.further_test, scatter)


def _coefficients(parameters: Array) -> Array:
    """k_p from its logarithm, and the two constants kept from going negative."""
    return np.concatenate([np.exp(parameters[..., :1]), np.maximum(parameters[..., 1:], 0)], axis=-1)


def _ratios(diagrams: Diagrams) -> dict[str, Array]:
    thickness = diagrams.column("thickness")
    force = diagrams.column("peak_force")
    deflection = diagrams.column("peak_deflection")
    final_deflection = diagrams.runs["final_deflection"].replace(0, np.nan).to_numpy()
    return {
        "k_w": deflection / peak_deflection(1.0, force, thickness, diagrams.modulus, diagrams.water_density),
        "k_w_prime": deflection / np.sqrt(thickness),
        "fullness_peak": diagrams.column("work_to_peak") / (force * deflection),
        "fullness_total": diagrams.column("work_total") / (force * final_deflection),
        "deflection_ratio": final_deflection / deflection,
    }


def _geometric_mean(values: Array, of_force: Scatter, sampling: Sampling, *label: str) -> Ratio | None:
    known = values > 0
    if not known.any():
        return None
    logarithms = np.log(values[known])
    scatter = Scatter.about_mean(logarithms, of_force.sheet[known])
    error_of_mean = scatter.draw(sampling, *label).by_source[ALL].mean(axis=1, keepdims=True)
    mean = np.exp([logarithms.mean()])
    return Ratio(Drawn(mean, {ALL: mean * np.exp(error_of_mean)}), scatter.freedom)


def left_out_forces(measured: Array, scatter: Scatter) -> Array:
    """Each peak force, N, as the other runs predict it; NaN where they cannot."""
    leverage = np.einsum("ij,ji->i", scatter.jacobian, np.linalg.pinv(scatter.jacobian))
    room = np.where(1 - leverage > 1e-9, 1 - leverage, np.nan)
    return measured / np.exp(scatter.residual / room)
