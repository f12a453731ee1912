"""The bollard-system coefficients as polynomials in K_DE."""

from dataclasses import dataclass

import numpy as np

from icebasin.physics import Array, Flags, Values
from icebasin.physics.propulsion import Interaction
from icebasin.stats.draws import ALL, Drawn, Sampling, normals, student_factors
from icebasin.stats.regression import improves

SAME_K_DE = 0.02
_MOST_TERMS = 4


@dataclass(frozen=True)
class InteractionFit:
    """Polynomials for t, then each group's i_TB, then each group's i_QB; constant outside the tested K_DE."""

    coefficients: Drawn
    groups: int
    lowest: float = 0.0
    highest: float = np.inf
    freedom: int = 0

    @property
    def terms(self) -> int:
        return len(self.coefficients.estimate) // (1 + 2 * self.groups)

    def at(self, source: str, k_de: Values) -> Interaction:
        picked = self.coefficients.pick(source)
        within = np.clip(k_de, self.lowest, min(self.highest, 1e3))
        values = []
        for polynomial in picked.reshape(-1, self.terms, *picked.shape[1:]):
            value = polynomial[-1]
            for coefficient in polynomial[-2::-1]:
                value = value * within + coefficient
            values.append(value)
        # Only the far draws of a fit to very few runs come near these limits.
        t = np.minimum(values[0], 0.95)
        factors = [np.maximum(value, 0.05) for value in values[1:]]
        return Interaction(t, factors[: self.groups], factors[self.groups :])

    def outside(self, k_de: Values) -> Flags:
        return np.asarray((k_de < self.lowest - SAME_K_DE) | (k_de > self.highest + SAME_K_DE))


def fit_polynomials(k_de: Array, values: Array, sampling: Sampling, label: str) -> InteractionFit:
    """`values` has a row for each run and a column for each curve."""
    groups = (values.shape[1] - 1) // 2
    design = np.vander(k_de, _count_terms(k_de, values), increasing=True)
    terms = design.shape[1]
    solver = np.linalg.pinv(design)
    freedom = len(k_de) - terms
    estimate = (solver @ values).T
    draws = {ALL: np.full((1, *estimate.shape), np.nan)}
    if sampling.draws:
        shift = np.zeros((sampling.count, *estimate.shape))
        if freedom:
            # One thrust reading enters both t and i_TB, so their errors are drawn together.
            rng = sampling.generator("interaction", label)
            mixing = np.linalg.qr((values - design @ estimate.T) / np.sqrt(freedom)).R
            spread = np.linalg.qr(solver.T).R
            unit = normals(rng, sampling.count, len(mixing) * terms) * student_factors(rng, sampling.count, freedom)
            shift = mixing.T @ unit.reshape(sampling.count, len(mixing), terms) @ spread
        draws = {"interaction": estimate + shift, ALL: _miscalibrated(estimate + shift, groups, sampling)}
        if any(sampling.calibration.values()):
            draws["instrument"] = _miscalibrated(np.broadcast_to(estimate, shift.shape), groups, sampling)
    flat = {source: drawn.reshape(len(drawn), -1) for source, drawn in draws.items()}
    return InteractionFit(Drawn(estimate.ravel(), flat), groups, k_de.min(), k_de.max(), freedom)


def _count_terms(k_de: Array, values: Array) -> int:
    """A line where the runs span a range, and further terms while any curve shows them."""
    design = np.vander(k_de, _MOST_TERMS, increasing=True)
    levels = 1 + int((np.diff(np.sort(k_de)) > SAME_K_DE / 4).sum())
    terms = 2 if np.ptp(k_de) > 0.1 and len(k_de) > 2 else 1
    while terms < min(_MOST_TERMS, levels - 1):
        if not any(improves(design[:, :terms], design[:, : terms + 1], curve, 0.005) for curve in values.T):
            break
        terms += 1
    return terms


def _miscalibrated(curves: Array, groups: int, sampling: Sampling) -> Array:
    """The polynomials (draws, curves, terms) under the stated errors of the force, thrust and torque calibrations."""
    force, thrust, torque = (np.exp(sampling.calibration_error(name)) for name in ("force", "thrust", "torque"))
    one = np.eye(curves.shape[-1])[0]
    t = one - (one - curves[:, 0]) * force / thrust
    i_tb = curves[:, 1 : 1 + groups] * thrust[..., np.newaxis]
    i_qb = curves[:, 1 + groups :] * torque[..., np.newaxis]
    return np.concatenate([t[:, np.newaxis], i_tb, i_qb], axis=1)
