"""The forms of the fitted curves: K_T or K_Q behind the hull against J, and t against K_DE."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from icebasin.analyses.interaction.loads import Coverage, lightness
from icebasin.physics import Array, Values
from icebasin.stats.draws import Drawn

BEND_ORDERS = np.arange(1, 7)
_STEP = 1e-4
# Only the far draws of a fit to very few runs come near these limits.
_DEDUCTION_LIMITS = (-0.5, 0.95)


@dataclass(frozen=True)
class PropellerForm:
    """K(J) = a·K_o(J·(1 − w₀ − w₁·J)) + K_o(0)·Σ b_k·sin((k − ½)·π·J/J_top), with coefficients a, w₀, w₁, b₁, b₂, ….

    K_o is the `open_water` curve. Past J_top, which is `top`, the wake and the bends keep their values.
    """

    open_water: Callable[[Values], Array]
    top: float = 1.0

    @property
    def at_rest(self) -> float:
        return float(self.open_water(0.0))

    def inflow(self, coefficients: Array, advance: Array) -> Array:
        """The J at which the water meets the propeller."""
        wake = coefficients[1] + coefficients[2] * np.minimum(advance, self.top)
        return advance * (1 - wake)

    def value(self, coefficients: Array, advance: Array) -> Array:
        in_wake = self.open_water(self.inflow(coefficients, advance))
        return coefficients[0] * in_wake + self._bends(advance) @ coefficients[3:]

    def gradient(self, coefficients: Array, advance: Array) -> Array:
        """∂K by each coefficient, a row for each J."""
        inflow = self.inflow(coefficients, advance)
        slope = (self.open_water(inflow + _STEP) - self.open_water(inflow - _STEP)) / (2 * _STEP)
        by_wake = -coefficients[0] * slope * advance
        by_wake_slope = by_wake * np.minimum(advance, self.top)
        return np.column_stack([self.open_water(inflow), by_wake, by_wake_slope, self._bends(advance)])

    def _bends(self, advance: Array) -> Array:
        share = np.minimum(advance / self.top, 1)
        return self.at_rest * np.sin(np.pi * np.outer(share, BEND_ORDERS - 0.5))


@dataclass(frozen=True)
class PropellerCurve:
    """K_T or K_Q behind the hull.

    `errors` are those of the `coefficients` and, last, the curve's own for each unit of J from the `tested` ones,
    as a share of K_o(0). `gain` is that of the instrument.
    """

    form: PropellerForm
    coefficients: Array
    errors: Drawn
    gain: Drawn
    tested: Coverage = field(default_factory=Coverage)

    def at(self, source: str, advance: Array) -> Array:
        """(draws, advances). The errors act linearly, which keeps every draw as near the runs as the fit has it."""
        untested = self.form.at_rest * self.tested.distance(advance)
        effects = np.column_stack([self.form.gradient(self.coefficients, advance), untested])
        errors = self.errors.pick(source)[..., 0].T
        return (self.form.value(self.coefficients, advance) + errors @ effects.T) * self.gain.pick(source)[0]

    def leading(self, source: str) -> list[Array]:
        """a, w₀ and w₁, each (draws, 1)."""
        errors = self.errors.pick(source)
        factor = (self.coefficients[0] + errors[0]) * self.gain.pick(source)[0]
        return [factor, self.coefficients[1] + errors[1], self.coefficients[2] + errors[2]]


def deduction_terms(k_de: Values, top: float) -> list[Values]:
    """The terms of t, all within 0…1: a constant, the lightness x, and as bends x², x³, u and u².

    u is K_DE over `top`, and 1 beyond it.
    """
    light = lightness(k_de)
    share = np.minimum(k_de / top, 1)
    return [1.0, light, light * light, light * light * light, share, share * share]


@dataclass(frozen=True)
class DeductionCurve:
    """t against K_DE.

    The `coefficients` are those of `deduction_terms` and, last, the error for each unit of lightness from the `tested`.
    """

    coefficients: Drawn
    top: float = 1.0
    tested: Coverage = field(default_factory=Coverage)

    def at(self, source: str, k_de: Values) -> Array:
        terms = [*deduction_terms(k_de, self.top), self.tested.distance(lightness(k_de))]
        t = sum(coefficient * term for coefficient, term in zip(self.coefficients.pick(source), terms, strict=True))
        return np.asarray(np.clip(t, *_DEDUCTION_LIMITS))
