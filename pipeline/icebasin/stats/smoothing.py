"""A smoothing spline about a parametric base, with draws from its error.

The model is  y = base·β + bends·u + noise·e,  with β free, u ~ N(0, τ²) and e ~ N(0, σ²). Where the bends are ramps,
u is the change of slope at each knot, and the fit is a smoothing spline whose penalty is σ²/τ². With a dozen points,
the single penalty that scores best often interpolates the noise. So every σ and τ, and every shape offered for the
bends and the noise, is weighted by how well it predicts the points (its marginal likelihood) times a wide prior.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from icebasin.physics import Array
from icebasin.stats.draws import normals

# Every pair of a scatter σ and a size of the bends τ that is tried. Both are shares of the value.
_SIZES = np.geomspace(1e-5, 0.3, 36)
_SCATTER = np.repeat(_SIZES, len(_SIZES))
_BENDING = np.tile(_SIZES, len(_SIZES))
USUAL_SCATTER = 0.01
_USUAL_BENDING = 0.02


@dataclass(frozen=True)
class Smoothed:
    """The curve at the nodes, its `draws` (draws, nodes), and the points' `scatter` σ."""

    estimate: Array
    draws: Array
    scatter: float


def ramps(nodes: Array, knots: Array) -> Array:
    """(nodes, knots): lines that are zero up to their knot, and rise with a slope of 1 beyond it."""
    return np.maximum(np.subtract.outer(nodes, knots), 0)


def unit_bends(bends: Array, base: Array, size: Array) -> Array:
    """`bends` less what the `base` can follow, scaled so that their r.m.s. share of `size` at the nodes is 1."""
    weight = 1 / size[:, np.newaxis]
    beyond_base = bends - base @ np.linalg.lstsq(weight * base, weight * bends)[0]
    return beyond_base * np.sqrt(len(size)) / np.linalg.norm(weight * beyond_base)


def smooth(
    values: Array,
    at_points: Array,
    base: Array,
    bend_shapes: Sequence[Array],
    noise_shapes: Sequence[Array],
    rng: np.random.Generator,
    count: int,
) -> Smoothed:
    """Fit a curve, held as its values at some nodes. Points that lie on the base give the base exactly.

    Parameters
    ----------
    values : y, at each point. Points may repeat.
    at_points : (points, nodes), the matrix that interpolates from the nodes to the points.
    base : (nodes, terms), which the points must determine.
    bend_shapes : rival ways to depart from the base, each (nodes, bends) from `unit_bends`.
    noise_shapes : rival patterns of the points' errors, each the standard errors that σ = 1 would give.
    rng, count : the source of the draws, and their number, which is even.

    Returns
    -------
    The posterior mean, and draws from the posterior.
    """
    rivals = [_Spline(values, at_points, base, bends, noise) for bends in bend_shapes for noise in noise_shapes]
    log_weights = np.array([rival.log_likelihood() for rival in rivals])
    log_weights += _log_prior(_SCATTER, USUAL_SCATTER, 1.0) + _log_prior(_BENDING, _USUAL_BENDING, 1.5)
    weights = np.exp(log_weights - log_weights.max())
    weights /= weights.sum()
    estimate = np.sum([rival.weighted_curve(own) for rival, own in zip(rivals, weights, strict=True)], axis=0)

    pairs = rng.multinomial(count // 2, weights.sum(axis=1))
    first_halves = []
    second_halves = []
    for rival, own_weights, own_pairs in zip(rivals, weights, pairs, strict=True):
        if own_pairs:
            first, second = np.split(rival.draw(own_weights, rng, own_pairs), 2)
            first_halves.append(first)
            second_halves.append(second)
    scatter = float(weights.sum(axis=0) @ _SCATTER)
    return Smoothed(estimate, np.concatenate(first_halves + second_halves), scatter)


def _log_prior(size: Array, usual: float, spread: float) -> Array:
    """Student's law with 4 degrees of freedom for ln(size): its long tails let the points overrule it."""
    distance = np.log(size / usual) / spread
    return -2.5 * np.log1p(distance**2 / 4)


class _Spline:
    """One shape of the bends and of the noise, resolved into independent modes so that every σ and τ is cheap."""

    def __init__(self, values: Array, at_points: Array, base: Array, bends: Array, noise: Array) -> None:
        self.base = base
        self.bends = bends
        self.noise = noise
        self.values = values / noise
        self.base_design = at_points @ base / noise[:, np.newaxis]
        self.bend_design = at_points @ bends / noise[:, np.newaxis]
        self.base_solver = np.linalg.pinv(self.base_design)
        self.point_modes, self.strengths, self.bend_modes = np.linalg.svd(
            self._beyond_base(self.bend_design.T).T, full_matrices=False
        )
        # (pairs of σ and τ, modes)
        self.variance = _SCATTER[:, np.newaxis] ** 2 + np.outer(_BENDING, self.strengths) ** 2
        self.gain = np.outer(_BENDING**2, self.strengths) / self.variance

    def log_likelihood(self) -> Array:
        """For each σ and τ, with β and u integrated out."""
        left = self._beyond_base(self.values)
        in_modes = left @ self.point_modes
        pure_noise = np.sum((left - self.point_modes @ in_modes) ** 2)
        noise_freedom = len(left) - self.base.shape[1] - len(in_modes)
        deviance = np.sum(np.log(self.variance) + in_modes**2 / self.variance, axis=1)
        deviance += noise_freedom * np.log(_SCATTER**2) + pure_noise / _SCATTER**2
        deviance += 2 * np.log(self.noise).sum() + np.linalg.slogdet(self.base_design.T @ self.base_design)[1]
        return -deviance / 2

    def weighted_curve(self, weights: Array) -> Array:
        """The sum of the fitted curves over σ and τ, each times its weight."""
        bending = self._fit_bends(self.values, weights @ self.gain)
        return self._curve(weights.sum() * self.values, bending)

    def draw(self, weights: Array, rng: np.random.Generator, pairs: int) -> Array:
        """Curves in opposite pairs: each is a draw from the prior, corrected by a fit to what that leaves."""
        chosen = np.tile(rng.choice(len(weights), pairs, p=weights / weights.sum()), 2)
        bending = _BENDING[chosen, np.newaxis] * normals(rng, 2 * pairs, self.bends.shape[1])
        values = self.values + _SCATTER[chosen, np.newaxis] * normals(rng, 2 * pairs, len(self.values))
        bending += self._fit_bends(values - bending @ self.bend_design.T, self.gain[chosen])
        return self._curve(values, bending)

    def _beyond_base(self, values: Array) -> Array:
        return values - values @ self.base_solver.T @ self.base_design.T

    def _fit_bends(self, values: Array, gain: Array) -> Array:
        return (gain * (self._beyond_base(values) @ self.point_modes)) @ self.bend_modes

    def _curve(self, values: Array, bending: Array) -> Array:
        coefficients = (values - bending @ self.bend_design.T) @ self.base_solver.T
        return coefficients @ self.base.T + bending @ self.bends.T
