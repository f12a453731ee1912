"""A slow swing is no step, and a step no swing. The records are synthetic."""

import numpy as np
import pandas as pd
import pytest

import icebasin
from support import codes

TIME = np.arange(0, 150, 0.05)
SPEED = np.interp(TIME, [8, 10, 75, 77, 140, 142], [0, 0.2, 0.2, 0.3, 0.3, 0])
POSITION = np.cumsum(SPEED) * 0.05


def told(shape, seed):
    force = -3 + 200 * SPEED * shape * np.random.default_rng(seed).normal(1, 0.5, len(TIME))
    log = pd.DataFrame({"time [s]": TIME, "speed [m/s]": SPEED, "tow_force [N]": force})
    return codes(finding for finding in icebasin.reduce_record(log, ice="level").findings if finding.severity != "info")


@pytest.mark.parametrize("phase", range(4))
def test_a_swing_longer_than_a_window_is_followed_through_the_pass(phase):
    assert not told(1 + 0.2 * np.sin(2 * np.pi * POSITION / 14 + phase), phase)


@pytest.mark.parametrize("place", [20, 23, 26])
def test_a_step_as_large_as_that_swing_is_still_named(place):
    assert "step_in_window" in told(np.where(place > POSITION, 1.0, 0.65), place)
