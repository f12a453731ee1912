"""The envelope of a force–deflection record: the samples at which the ram goes deeper than it has been."""

import numpy as np

from icebasin.physics import Array, Flags
from icebasin.records.series import noise

_SHORTEST_PAUSE = 3  # samples


def travel_resolution(travel: Array) -> float:
    """The least movement, m, that is not the noise or the steps of the gauge."""
    advances = np.diff(np.maximum.accumulate(travel))
    if not advances.any():
        return 0.0
    return max(5 * noise(travel), 2 * float(np.median(advances[advances > 0])))


def on_envelope(travel: Array) -> Flags:
    """Which samples are no part of a hold, an unloading, a reloading or the withdrawal. `travel`, m, grows inwards.

    A pause is a run of samples with no new greatest travel. One that the gauge's noise or steps explain is kept.
    """
    deepest = np.maximum.accumulate(travel)
    advancing = np.append(True, np.diff(deepest) > 0)
    resolution = travel_resolution(travel)
    if resolution == 0:
        return advancing
    mean_step = (deepest[-1] - deepest[0]) / len(travel)
    pause = np.cumsum(advancing)
    pause_length = np.bincount(pause)[pause]
    is_brief = pause_length <= max(_SHORTEST_PAUSE, resolution / mean_step)
    kept = advancing | (is_brief & (deepest - travel <= resolution))

    # In a hold at the end the gauge's noise still sets new depths, while the force relaxes.
    arrival = int(np.argmax(travel >= deepest[-1] - 5 * noise(travel)))
    kept[arrival + 1 :] = False
    return kept
