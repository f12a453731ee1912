"""A slow, regular swing about steady levels. It averages out, where a wander or a step of the same size does not."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from icebasin.physics import Array
from icebasin.stats.blocks import Indices
from icebasin.stats.steps import Step, widening

_MOST_CYCLES = 16
_FREQUENCY_STEP = 0.04  # cycles over all the parts
# The frequency is chosen to fit best, so chance alone gives an F far above the usual 3.
_SIGNIFICANT = 10.0
_ALLOWANCE_IF_SHARED = 1.3
_NEGLIGIBLE = 1e-12  # a squared wave, beside a whole one


class Swing(NamedTuple):
    """`values` is the swing alone, about the steady level. `misfit` is the sum of squares that both leave."""

    values: Array
    misfit: float
    is_shared: bool

    def fits_as_well_as(self, step: Step) -> bool:
        """A step is fitted to one part alone, so a swing that is shared with other parts may fit a little worse."""
        allowance = _ALLOWANCE_IF_SHARED if self.is_shared else 1.0
        return self.misfit < allowance * step.misfit


def fit_swing(places: Sequence[Array], parts: Sequence[Array]) -> list[Swing] | None:
    """One sine through all the `parts` of a series at their `places`, in proportion to each part's own level.

    It is None unless an F test, with the scatter about it taken as AR(1), finds it real. With less than a whole cycle
    on record a swing cannot be told from a change of level, so none is tried.
    """
    sizes = [abs(float(part.mean())) for part in parts]
    place = np.concatenate(places)
    if min(sizes) == 0 or np.ptp(place) == 0:
        return None
    scatter = np.concatenate([(part - part.mean()) / size for part, size in zip(parts, sizes, strict=True)])
    bounds = np.cumsum([len(part) for part in parts])[:-1]
    waves = _waves(place / np.ptp(place))
    best = int(np.argmax(_explained(waves, bounds, scatter)))

    wave = np.concatenate([part - part.mean() for part in np.split(waves[:, best], bounds)])
    design = np.column_stack([wave.real, wave.imag])
    (of_cosine, of_sine), *_ = np.linalg.lstsq(design, scatter, rcond=np.sqrt(_NEGLIGIBLE))
    residuals = scatter - design @ [of_cosine, of_sine]
    left = residuals @ residuals
    chance = 2 * left / len(scatter) * widening(residuals) ** 2
    if scatter @ scatter - left <= _SIGNIFICANT * chance:
        return None
    swing = of_cosine * waves[:, best].real + of_sine * waves[:, best].imag
    return [
        Swing(size * values, size**2 * float(misses @ misses), is_shared=len(parts) > 1)
        for size, values, misses in zip(sizes, np.split(swing, bounds), np.split(residuals, bounds), strict=True)
    ]


def _waves(place: Array) -> NDArray[np.complex128]:
    """cos + i·sin at each `place`, with a column for each frequency that is tried.

    Each column is the one before it turned by a step, which is many times quicker than taking its sines.
    """
    count = round((_MOST_CYCLES - 1) / _FREQUENCY_STEP)
    turns = np.repeat(np.exp(2j * np.pi * _FREQUENCY_STEP * place)[:, None], count, axis=1)
    turns[:, 0] = np.exp(2j * np.pi * place)
    return np.cumprod(turns, axis=1, out=turns)


def _explained(waves: NDArray[np.complex128], bounds: Indices, scatter: Array) -> Array:
    """The sum of squares that each column's cosine and sine take from `scatter`, by their 2 × 2 normal equations.

    The `waves` are taken about their mean in each part between the `bounds`, as the scatter is already.
    """
    count = len(scatter)
    least = _NEGLIGIBLE * count  # at some frequencies the two are alike, or one is constant
    # The square of a wave is cos² − sin² + 2i·cos·sin, and cos² + sin² is 1.
    squares = np.einsum("vf,vf->f", waves, waves)
    cos_cos = (count + squares.real) / 2 + least
    sin_sin = (count - squares.real) / 2 + least
    cos_sin = squares.imag / 2
    for part in np.split(waves, bounds):
        total = part.sum(axis=0)
        cos_cos -= total.real**2 / len(part)
        sin_sin -= total.imag**2 / len(part)
        cos_sin -= total.real * total.imag / len(part)
    # `@` would wake the threads of linear algebra for every log.
    on_cos = np.einsum("v,vf->f", scatter, waves.real)
    on_sin = np.einsum("v,vf->f", scatter, waves.imag)
    determinant = cos_cos * sin_sin - cos_sin**2
    return (sin_sin * on_cos**2 - 2 * cos_sin * on_cos * on_sin + cos_cos * on_sin**2) / determinant
