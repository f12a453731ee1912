"""The ice-resistance law: its forms, and fitting one to runs with coefficients that are not negative."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize_scalar, nnls

from icebasin.physics import Array, Values
from icebasin.physics.resistance_law import beam_froude, breaking_term, clearing_term, speed_terms, unsplit_term


class Cases(NamedTuple):
    """Where a law is evaluated, at any one scale. `unsawn` is 0 in presawn ice and 1 otherwise."""

    thickness: Values
    speed: Values
    strength: Values
    buoyancy: Values
    beam: float
    draft: float
    unsawn: Values = 1.0

    def take(self, rows: Array) -> "Cases":
        return Cases(*(field[rows] if np.ndim(field) else field for field in self))  # type: ignore[index]


@dataclass(frozen=True)
class Law:
    """`form` is split, unsplit or clearing. Its parameters are the force coefficients, followed by the exponent n."""

    form: str
    knot: float | None = None
    thickness_ref: float = 1.0
    strength_ref: float = 1.0
    breaking_share: float = 0.5
    exponent: float = 1.5
    fits_exponent: bool = False

    @property
    def names(self) -> list[str]:
        parts = {
            "split": [("c_b", "c_bv"), ("c_c", "c_cv")],
            "clearing": [("c_c", "c_cv")],
            "unsplit": [("a_0", "b_0")],
        }
        extra = self.knot is not None
        return [name for a, b in parts[self.form] for name in (a, b, *[b.removesuffix("_0") + "_2"] * extra)]

    def _sizes(self, cases: Cases, exponent: Values) -> list[Values]:
        if self.form == "unsplit":
            ratios = cases.thickness / self.thickness_ref, cases.strength / self.strength_ref
            return [unsplit_term(*ratios, exponent, self.breaking_share)]
        clearing = clearing_term(cases.thickness, cases.buoyancy, cases.beam, cases.draft)
        return [breaking_term(cases.thickness, cases.strength) * cases.unsawn, clearing][self.form == "clearing" :]

    def design(self, cases: Cases, exponent: Values) -> Array:
        """The force for each unit coefficient, along the last axis."""
        speeds = speed_terms(beam_froude(cases.speed, cases.beam), self.knot)
        return np.stack(np.broadcast_arrays(*(s * v for s in self._sizes(cases, exponent) for v in speeds)), axis=-1)

    def force(self, parameters: Array, cases: Cases) -> Array:
        speeds = speed_terms(beam_froude(cases.speed, cases.beam), self.knot)
        coefficients = iter(parameters)
        sizes = self._sizes(cases, parameters[-1])
        return np.asarray(sum(size * sum(next(coefficients) * term for term in speeds) for size in sizes))

    def jacobian(self, parameters: Array, cases: Cases) -> Array:
        """Derivatives of the logarithm of the force by the fitted parameters."""
        by_coefficient = self.design(cases, parameters[-1]) / floored(self.force(parameters, cases))[:, None]
        by_exponent = np.log(cases.thickness / self.thickness_ref)[:, None]
        return np.hstack([by_coefficient, by_exponent]) if self.fits_exponent else by_coefficient

    def at_bound(self, parameters: Array) -> Array:
        """For each fitted parameter, whether it stopped at a limit of its range."""
        marks = parameters[:-1] == 0
        return np.append(marks, parameters[-1] in (1, 2)) if self.fits_exponent else marks

    def sensitivity(self, parameters: Array, cases: Cases, field: str) -> Array:
        """The derivative of the logarithm of the force by that of the thickness or strength."""
        nudged = cases._replace(**{field: getattr(cases, field) * 1.0001})
        return np.log(floored(self.force(parameters, nudged)) / floored(self.force(parameters, cases))) / np.log(1.0001)

    def fit(self, cases: Cases, force: Array) -> Array:
        """Least squares of the errors relative to the fitted force, which unlike the measured one is unbiased."""

        def solve(exponent: float) -> tuple[Array, float]:
            design, fitted = self.design(cases, exponent), floored(np.abs(force))
            for _ in range(50):
                coefficients = _non_negative(design / fitted[:, None], force / fitted)
                previous, fitted = fitted, floored(design @ coefficients)
                if np.abs(fitted / previous - 1).max() < 1e-8:
                    break
            return np.append(coefficients, exponent), float(np.sum(force / fitted + np.log(fitted)))

        if not self.fits_exponent:
            return solve(self.exponent)[0]
        inside = minimize_scalar(lambda n: solve(n)[1], bounds=(1, 2), options={"xatol": 1e-6}).x
        return min(map(solve, (1.0, 2.0, inside)), key=lambda solution: solution[1])[0]

    def refits(self, parameters: Array, cases: Cases, errors: Array) -> Array:
        """The parameters (draws, parameters) fitted to the law's own forces with each row of relative `errors`."""
        if np.isnan(errors).any():
            return np.full((len(errors), len(parameters)), np.nan)
        exponent = np.full((len(errors), 1), parameters[-1])
        if self.fits_exponent:
            exponent = np.clip(exponent + errors @ np.linalg.pinv(self.jacobian(parameters, cases))[-1][:, None], 1, 2)
        fitted = floored(self.force(parameters, cases))
        design = self.design(cases, exponent if self.fits_exponent else parameters[-1]) / fitted[:, None]
        # The fit finds a mean, which scatter in logarithms would raise: take that out, so the draws stay centred.
        errors = np.clip(errors, -5, 5)
        target = np.exp(errors - 0.5 * errors.var(axis=1, keepdims=True))
        coefficients = (np.linalg.pinv(design) @ target[..., None])[..., 0]
        for draw in np.flatnonzero((coefficients < 0).any(axis=1)):
            coefficients[draw] = _non_negative(design[draw] if self.fits_exponent else design, target[draw])
        return np.hstack([coefficients, exponent])

    def with_best_knot(self, cases: Cases, force: Array, speeds: Array) -> "Law":
        """The piecewise-linear law that bends at whichever of `speeds` fits best."""
        laws = [replace(self, knot=float(beam_froude(speed, cases.beam))) for speed in speeds]
        return min(laws, key=lambda law: np.sum((force / floored(law.force(law.fit(cases, force), cases)) - 1) ** 2))


def floored(force: Array) -> Array:
    """A force that is safe to divide by."""
    return np.maximum(force, max(1e-4 * force.max(), 1e-12))


def _non_negative(design: Array, target: Array) -> Array:
    size = np.maximum(np.linalg.norm(design, axis=0), 1e-300)
    return nnls(design / size, target)[0] / size
