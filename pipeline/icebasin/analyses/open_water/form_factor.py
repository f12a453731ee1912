"""The form factor k of a towed model, where the user gives none."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from icebasin.analyses.open_water.tows import Tows, count_speeds
from icebasin.physics import Array
from icebasin.physics.open_water import USUAL_WAVE_FACTOR
from icebasin.stats.draws import ALL, Drawn, Sampling, normals, student_factors
from icebasin.stats.regression import improves, misfit

_PROHASKA_FROUDE = (0.09, 0.21)
_PROHASKA_SPEEDS = 4
_LARGEST_INTERCEPT_ERROR = 0.03
# Humps and laminar flow too slight to see in the plot still move its intercept, by about this standard error.
_PROHASKA_METHOD_ERROR = 0.03
# Below this Reynolds number much of the model's boundary layer may be laminar.
_TURBULENT_REYNOLDS = 1e6
_USUAL = 0.2
_USUAL_RANGE = (0.1, 0.35)
_ESTIMATE_ERROR = 0.1


@dataclass(frozen=True)
class FormFactor:
    """k, and how it was found. `freedom` is that of Prohaska's regression."""

    method: Literal["given", "prohaska", "estimate", "granville"]
    drawn: Drawn
    freedom: int | None = None

    @classmethod
    def fixed(cls, method: Literal["given", "granville"], value: float) -> "FormFactor":
        return cls(method, Drawn(np.array([value])))

    def value(self, source: str) -> Array:
        return self.drawn.pick(source)[0]


def find_form_factor(tows: Tows, by_formula: float, sampling: Sampling, label: str) -> FormFactor:
    """Prohaska's k where the slow runs support it, else an estimate. `by_formula` is Granville's, or NaN."""
    rng = sampling.generator("form_factor", label)
    turbulent = tows.take((tows.reynolds >= _TURBULENT_REYNOLDS) & (tows.froude <= _PROHASKA_FROUDE[1]))
    line = _prohaska_line(turbulent.take(turbulent.froude >= _PROHASKA_FROUDE[0]))
    if line is None:
        value = _estimate(turbulent, by_formula)
        errors = _ESTIMATE_ERROR * normals(rng, sampling.count, 1)
        return FormFactor("estimate", _drawn(value, errors, sampling))
    errors = line.error * normals(rng, sampling.count, 1) * student_factors(rng, sampling.count, line.freedom)
    errors += _PROHASKA_METHOD_ERROR * normals(rng, sampling.count, 1)
    return FormFactor("prohaska", _drawn(line.form_factor, errors, sampling), line.freedom)


def _drawn(value: float, errors: Array, sampling: Sampling) -> Drawn:
    if not sampling.draws:
        return Drawn(np.array([value]))
    draws = np.maximum(value + errors, 0)
    return Drawn(np.array([value]), {"water": draws, ALL: draws})


@dataclass(frozen=True)
class _Line:
    form_factor: float
    error: float
    freedom: int


def _prohaska_line(slow: Tows) -> _Line | None:
    """k from C_T/C_F = (1 + k) + c·Fr⁴/C_F, if the runs lie on such a line and fix its intercept."""
    if count_speeds(slow.froude) < _PROHASKA_SPEEDS:
        return None
    ratio = slow.total / slow.friction
    abscissa = slow.froude**4 / slow.friction
    design = np.column_stack([np.ones(len(ratio)), abscissa])
    solver = np.linalg.pinv(design)
    intercept, slope = solver @ ratio
    freedom = len(ratio) - 2
    error = np.sqrt(misfit(design, ratio) / freedom * solver[0] @ solver[0])
    if not (1 <= intercept <= 1.7 and slope > -1e-9 and error < _LARGEST_INTERCEPT_ERROR):
        return None
    # A hump bends the line at its fast end, and laminar flow at its slow end.
    for bend in (abscissa**2, 1 / abscissa):
        with_bend = np.column_stack([design, bend])
        shift = np.linalg.lstsq(with_bend, ratio)[0][0] - intercept
        if abs(shift) > _PROHASKA_METHOD_ERROR and improves(design, with_bend, ratio, 0.05):
            return None
    return _Line(intercept - 1, error, freedom)


def _estimate(slow: Tows, by_formula: float) -> float:
    """The formula's k within the usual range, moved towards what the slow runs leave after usual waves."""
    expected = _USUAL
    if np.isfinite(by_formula):
        expected = float(np.clip(by_formula, *_USUAL_RANGE))
    if not len(slow.froude):
        return expected
    viscous = slow.total - USUAL_WAVE_FACTOR * slow.froude**4
    by_runs = max(float(np.median(viscous / slow.friction)) - 1, 0.0)
    # The runs may hold drag that is not viscous, so they count fully only when they lower the estimate.
    if by_runs < expected:
        return by_runs
    return (expected + min(by_runs, 0.7)) / 2
