"""Coefficients with their draws. Predictions pass the draws through the same code as the estimate."""

import zlib
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from icebasin.physics import Array, Values
from icebasin.settings import Uncertainty

ESTIMATE, ALL = "estimate", "all"
SOURCES = ("run_scatter", "sheet", "thickness", "strength", "water", "interaction", "instrument")


@dataclass(frozen=True)
class Drawn:
    """`draws` holds (draws, coefficients) for `ALL` sources together and for each alone; NaN for no interval."""

    estimate: Array
    draws: dict[str, Array] = field(default_factory=dict)

    def pick(self, which: str) -> Array:
        """(coefficients, draws, 1), so that each coefficient broadcasts against a row of cases."""
        return self.draws.get(which, self.estimate[None]).T[..., None]


def generator(settings: Uncertainty, *label: object) -> np.random.Generator:
    """A stream of its own for each fit, so that adding one analysis moves no other's interval."""
    return np.random.default_rng([settings.seed, zlib.crc32(repr(label).encode())])


def draw_count(settings: Uncertainty) -> int:
    return max(settings.draws + settings.draws % 2, 2)


def normals(rng: np.random.Generator, count: int, size: int) -> Array:
    """Standard normal draws in opposite pairs, which keeps an interval centred."""
    half = rng.standard_normal((count // 2, size))
    return np.concatenate([half, -half])


def student_factors(rng: np.random.Generator, count: int, freedom: int) -> Array:
    """What turns normal draws into Student's, for a scatter estimated with `freedom` degrees."""
    return np.tile(np.sqrt(freedom / rng.chisquare(freedom, (count // 2, 1))), (2, 1))


def calibration_error(settings: Uncertainty, quantity: str) -> Array:
    """Draws (draws, 1) of the relative error of one instrument, the same wherever it was used."""
    return getattr(settings, quantity) * normals(generator(settings, quantity), draw_count(settings), 1)


def interval(draws: Array) -> tuple[Array, Array]:
    """The central 95 % along the first axis. An infinite end means that no value would do, and is left empty."""
    ordered = np.sort(draws, axis=0)
    outside = max(round(0.025 * (len(ordered) + 1)) - 1, 0)
    low, high = (
        np.where(np.isfinite(end) & ~np.isnan(ordered[-1]), end, np.nan) for end in ordered[[outside, -1 - outside]]
    )
    return low, high


def with_interval(name: str, estimate: Values, draws: Values) -> dict[str, Array]:
    """The columns `name`, `name_low` and `name_high`, from values of shape (1, cases) and (draws, cases)."""
    value = np.atleast_2d(estimate)[0]
    low, high = interval(np.atleast_2d(draws))
    return {name: value, f"{name}_low": np.minimum(low, value), f"{name}_high": np.maximum(high, value)}


def banded(name: str, predict: Callable[[str], Values]) -> dict[str, Array]:
    return with_interval(name, predict(ESTIMATE), predict(ALL))
