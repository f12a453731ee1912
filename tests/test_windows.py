"""Windows in ice, on synthetic passes whose truth is set here. The model is 4.8 m long."""

import numpy as np
import pytest
from scipy.signal import lfilter

import icebasin
from icebasin.stats.steps import fit_step
from support import SHIP, campaign, record

TIME = np.arange(0, 160, 0.02)
LENGTH, ZERO = 4.8, 7.0
NO_SHIP = "scale = 25\n"


def carriage(times=(8, 11, 150, 153), speeds=(0, 0.3, 0.3, 0)):
    speed = np.interp(TIME, times, speeds)
    return speed, np.cumsum(speed) * 0.02


def ice(bow, begins, ends=1e3, force=100.0):
    """Saw teeth of mean `force`, which build up and die away over most of a model length."""
    share = np.interp(bow, [begins, begins + 4, ends, ends + 4], [0, 1, 1, 0])
    return force * share * (0.4 + 1.2 * (bow / 0.11 % 1))


def reduce(folder, speed, load, settings=SHIP, kind="level", seed=0, position=None, **cells):
    noise = np.random.default_rng(seed).normal(size=(2, len(TIME)))
    channels = {
        "speed": speed + 0.002 * noise[0],
        "tow_force": ZERO + 20 * speed**2 + load * (speed > 0) + 0.2 * noise[1],
    }
    if position is not None:
        channels["position"] = position
    row = {"run": 1, "kind": "tow", "ice": kind, "thickness": 0.04, "file": "log.csv"} | cells
    campaign(folder, settings, runs=",".join(row) + "\n" + ",".join(map(str, row.values())) + "\n")
    record(folder / "log.csv", TIME, **channels)
    warnings = {f.code for f in icebasin.check(folder) if f.severity != "info" and f.run == "1"}
    return icebasin.run(folder, keep_going=True), warnings


@pytest.mark.parametrize("settings", [SHIP, NO_SHIP], ids=["ship", "no ship"])
def test_open_water_entry_and_exit_are_left_out_and_listed(tmp_path, settings):
    speed, bow = carriage()
    results, warnings = reduce(tmp_path, speed, ice(bow, 9, 30), settings)
    run, trims = results.runs.iloc[0], results.trims
    first, last = np.interp([run["start"], run["end"]], TIME, bow)
    assert 13 <= first <= 15.5
    assert 27.5 <= last <= 30.2
    assert run["tow_force"] == pytest.approx(101.8, rel=0.01)
    assert not warnings
    assert {"rest", "acceleration", "ice_free", "entry", "exit"} <= set(trims["reason"])
    assert (trims["end"] - trims["start"]).sum() + run["end"] - run["start"] == pytest.approx(TIME[-1])


def test_a_segment_has_the_statistics_of_its_saw_teeth(tmp_path):
    speed, bow = carriage()
    run = reduce(tmp_path, speed, ice(bow, 0), start=50, end=130)[0].runs.iloc[0]
    found = run[["tow_force_std", "tow_force_min", "tow_force_max", "distance", "model_lengths"]]
    assert list(found) == pytest.approx([120 / np.sqrt(12), 41.8, 161.8, 24, 5], rel=0.02)


@pytest.mark.parametrize("first_speed", [0, 0.1], ids=["from rest", "under way"])
def test_the_entry_runs_on_across_plateaus_and_a_run_out_is_no_segment(tmp_path, first_speed):
    speed, bow = carriage((8, 9, 60, 62, 115, 118, 150, 153), (first_speed, 0.1, 0.1, 0.3, 0.3, 0.6, 0.6, 0))
    runs = reduce(tmp_path, speed, ice(bow, 4, 19))[0].runs
    assert list(runs["speed"]) == pytest.approx([0.3], rel=0.01)
    assert np.interp(runs["start"].item(), TIME, bow) >= 4 + LENGTH


@pytest.mark.parametrize("creep", [0.005, 0.02])
def test_a_creep_is_a_test_speed(tmp_path, creep):
    speed, _ = carriage((100, 104), (creep, 0.9))
    results, warnings = reduce(tmp_path, speed, 100 + 20 * np.sin(3 * TIME))
    assert list(results.runs["speed"]) == pytest.approx([creep, 0.9], rel=0.02)
    assert "no_rest" in warnings


@pytest.mark.parametrize("cells", [{}, {"start": 40, "end": 140}], ids=["found", "stated"])
def test_a_step_into_presawn_ice_is_named(tmp_path, cells):
    speed, bow = carriage()
    assert reduce(tmp_path, speed, ice(bow, 0, 24, 65) + ice(bow, 0, force=35), **cells)[1] == {"step_in_window"}


@pytest.mark.parametrize(("origin", "way"), [(None, 1), (5, 1), (60, -1)], ids=["integrated", "up", "down"])
@pytest.mark.parametrize(("begins", "ends", "force"), [(1, 20, 101.8), (20, 38, 36.8)])
def test_a_row_takes_its_own_stretch_of_the_tank(tmp_path, origin, way, begins, ends, force):
    speed, bow = carriage()
    position = None if origin is None else origin + way * bow
    low, high = sorted((origin or 0) + way * distance for distance in (begins, ends))
    load = ice(bow, 1, 20, 65) + ice(bow, 1, force=35)
    results, warnings = reduce(tmp_path, speed, load, position=position, start_position=low, end_position=high)
    run = results.runs.iloc[0]
    assert np.interp([run["start"], run["end"]], TIME, bow) == pytest.approx([begins + LENGTH, ends], abs=0.05)
    assert run["tow_force"] == pytest.approx(force, rel=0.01)
    assert not warnings


def test_a_stretch_that_was_not_run_is_refused(tmp_path):
    speed, bow = carriage()
    assert "stretch_not_run" in reduce(tmp_path, speed, ice(bow, 0), start_position=70, end_position=90)[1]


@pytest.mark.parametrize("seed", range(6))
def test_lulls_in_pack_ice_stay_in_the_mean(tmp_path, seed):
    speed, _ = carriage()
    wander = lfilter([np.sqrt(1 - 0.997**2)], [1, -0.997], np.random.default_rng(seed).normal(size=len(TIME)))
    results, warnings = reduce(tmp_path, speed, 15 * np.exp(0.7 * wander), kind="broken")
    run = results.runs.iloc[0]
    assert run["start"] < 38
    assert run["end"] > 147
    # A long lull may look like a step; either way the user hears that the mean is loose.
    assert warnings & {"mean_uncertain", "step_in_window"}


def test_impacts_are_load_but_a_wild_sample_among_them_is_not(tmp_path):
    speed, _ = carriage()
    load = np.full(len(TIME), 3.0)
    for sample, peak in ((3000, 300), (4100, 200), (6000, 400)):
        load[sample : sample + 5] += peak * np.array([0.3, 0.8, 1, 0.6, 0.2])
    results, warnings = reduce(tmp_path, speed, load, kind="broken", start=40, end=140)
    assert "spike" not in warnings
    assert results.runs["tow_force"].item() == pytest.approx(4.8 + 900 * 2.9 / 5000, rel=0.01)
    load[5000] = 380
    assert "spike" in reduce(tmp_path, speed, load, kind="broken", start=40, end=140)[1]


def test_correlated_skewed_scatter_is_seldom_taken_for_a_step():
    wander = lfilter([np.sqrt(1 - 0.6**2)], [1, -0.6], np.random.default_rng(3).normal(size=(200, 48)))
    level = np.exp(0.2 * wander)
    halved = level * np.where(np.arange(48) < 24, 1, 0.35)
    assert np.mean([fit_step(row).is_significant for row in level]) < 0.02
    assert np.mean([fit_step(row).is_significant for row in halved]) > 0.7
