"""A small run of benchmarks/records.py, on synthetic records whose true means are known."""

import numpy as np
import pytest

import ice_tank
import records


@pytest.fixture(scope="module")
def figures():
    return records.figures(records.judge(100))


def test_few_means_are_far_off_with_no_warning(figures):
    assert figures["wrong %"] < 1


def test_the_unwarned_means_have_no_bias(figures):
    assert abs(figures["bias %"]) < 1


def test_few_sound_records_are_warned_about(figures):
    assert figures["sound"] > 40
    # At the target of 1 in 50, three or more among so few happen by chance less than one time in ten.
    assert figures["sound warned %"] * figures["sound"] / 100 < 2.5


def test_the_simulated_loads_average_to_the_stated_truth():
    means = [mean for seed in range(20) for record in ice_tank.campaign(seed)[2] for mean in record.means]
    ratios = [mean.felt / mean.stationary for mean in means if mean.chance < records.LOOSE]
    assert np.mean(ratios) == pytest.approx(1, abs=0.01)
