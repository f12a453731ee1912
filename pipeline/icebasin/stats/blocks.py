"""A long series as a few consecutive blocks of nearly equal length."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from icebasin.physics import Array

Indices = NDArray[np.intp]


@lru_cache(maxsize=256)  # every channel of a record is divided in the same few ways
def _division(samples: int, blocks: int) -> tuple[Indices, Indices]:
    """The first sample of each block, and its length."""
    blocks = min(blocks, samples)
    starts = np.arange(blocks) * samples // blocks
    lengths = np.diff(starts, append=samples)
    starts.flags.writeable = False
    return starts, lengths


def block_starts(samples: int, blocks: int) -> Indices:
    starts, _ = _division(samples, blocks)
    return starts


def block_means(values: Array, blocks: int) -> Array:
    """The mean of each block. A series shorter than `blocks` has a block for each sample."""
    if len(values) <= blocks:
        return np.array(values, float)
    starts, lengths = _division(len(values), blocks)
    return np.add.reduceat(values, starts) / lengths


class Outline(NamedTuple):
    """What a drawing needs of a signal: for each block, the mean of `x`, and the signal's mean and extremes."""

    x: Array
    least: Array
    mean: Array
    greatest: Array

    def in_blocks(self, blocks: int) -> "Outline":
        """With at most so many points, and the same extremes."""
        starts = block_starts(len(self.x), blocks)
        return Outline(
            x=block_means(self.x, blocks),
            least=np.minimum.reduceat(self.least, starts),
            mean=block_means(self.mean, blocks),
            greatest=np.maximum.reduceat(self.greatest, starts),
        )


def outline_of(x: Array, values: Array, blocks: int) -> Outline:
    return Outline(x, values, values, values).in_blocks(blocks)
