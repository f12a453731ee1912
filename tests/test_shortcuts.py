"""The quick forms of the record's statistics, against plain ones."""

import numpy as np
import pytest

from icebasin.records import series
from icebasin.records.ranges import sample_faults
from icebasin.stats.swing import fit_swing
from icebasin_schemas.inputs import LOG


@pytest.mark.parametrize(
    ("speed", "is_fault"), [(15, False), (20, False), (20.01, True), (-19.9, False), (-21, True), (np.inf, True)]
)
def test_a_range_holds_to_its_very_limit(speed, is_fault):
    speeds = np.array([0.1, np.nan, 0.2, speed, 0.1])
    faults = sample_faults(LOG, np.arange(5.0), {"speed": speeds})
    assert [(fault.rule, fault.column, fault.row) for fault in faults] == [("range", "speed", 3)] * is_fault


def test_time_that_steps_back_is_found_among_sound_values():
    (fault,) = sample_faults(LOG, np.array([0, 1, 2, 1.5, 4]), {"speed": np.ones(5)})
    assert (fault.rule, fault.row) == ("order", 3)


@pytest.mark.parametrize("late", [1, 7, 8, 9, 19])
@pytest.mark.parametrize("shift", [2, -1, -2])
def test_one_odd_step_anywhere_makes_a_clock_uneven(monkeypatch, late, shift):
    monkeypatch.setattr(series, "_STRIP", 8)
    time = np.arange(20.0)
    assert series.is_evenly_spaced(time)
    time[late:] += shift
    assert not series.is_evenly_spaced(time)


@pytest.mark.parametrize("count", [1, 2, 7, 8])
def test_the_median_is_that_of_numpy(count):
    values = np.random.default_rng(count).normal(size=(3, count))
    assert series.median(values) == pytest.approx(np.median(values, axis=1))


@pytest.mark.parametrize("seed", range(4))
def test_the_swing_is_the_best_of_a_plain_search(seed):
    random = np.random.default_rng(seed)
    places = [np.linspace(0, 4, 48), np.linspace(6, 10, 48)]
    place = np.concatenate(places)
    force = np.repeat([50, 80], 48) * (1 + 0.2 * np.sin((1.5 + 2 * seed) * place) + random.normal(0, 0.02, 96))
    parts = np.split(force, 2)
    sizes = np.repeat([part.mean() for part in parts], 48)
    fits = []
    for cycles in np.arange(1, 16, 0.04):
        angle = 2 * np.pi * cycles * place / 10
        design = np.column_stack([np.sin(angle), np.cos(angle), place < 5, place > 5])
        coefficients, (misfit,), *_ = np.linalg.lstsq(design, force / sizes)
        fits.append((misfit, sizes * (design[:, :2] @ coefficients[:2])))
    _, expected = min(fits, key=lambda fit: fit[0])
    assert np.concatenate([swing.values for swing in fit_swing(places, parts)]) == pytest.approx(expected, abs=1e-8)
