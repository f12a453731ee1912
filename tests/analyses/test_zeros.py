"""Zeros, and passes that several rows share. The logs are synthetic, and their true zeros and forces are known."""

import numpy as np
import pandas as pd
import pytest

import icebasin

CHECKS = {
    "zeros": "*",
    "trims": "*",
    "runs": "tow_force_std tow_force_min tow_force_max distance model_lengths unbroken body_buoyancy",
}


def test_the_zero_that_was_taken_is_listed():
    time = np.arange(0, 60, 0.02)
    speed = np.interp(time, [10, 12, 50, 52], [0, 0.5, 0.5, 0])
    force = 7 + 40 * speed + np.random.default_rng(0).normal(0, 0.1, len(time))
    log = pd.DataFrame({"time [s]": time, "speed [m/s]": speed, "tow_force [N]": force})
    assert icebasin.reduce_record(log).zeros["zero"].item() == pytest.approx(7, abs=0.03)
