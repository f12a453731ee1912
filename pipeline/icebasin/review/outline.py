"""The few points that draw a long channel exactly, at the width of a screen."""

import numpy as np

from icebasin.physics import Array
from icebasin.stats.blocks import block_means, block_starts


def visible(x: Array, first: float, last: float) -> slice:
    """The samples from `first` to `last`, and one more on each side so that the line reaches the frame."""
    start, stop = np.searchsorted(x, [first, last])
    return slice(max(int(start) - 1, 0), min(int(stop) + 1, len(x)))


def outline(values: Array, blocks: int) -> dict[str, Array]:
    """The least, mean and greatest of each block. A block with a missing sample has no mean, so that gaps show."""
    starts = block_starts(len(values), blocks)
    return {
        "least": np.fmin.reduceat(values, starts),
        "mean": block_means(values, blocks),
        "greatest": np.fmax.reduceat(values, starts),
    }
