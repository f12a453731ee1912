"""Zeroing, windows, diagrams and damage, on synthetic records whose truth is set here."""

import numpy as np
import pytest
from scipy.signal import lfilter

import icebasin
from icebasin.records.diagram import read_diagram
from icebasin.records.series import correlated_mean
from support import SHIP, campaign, codes, record

TIME = np.arange(0, 120, 0.05)
SPEED = np.interp(TIME, [8, 14, 60, 65, 100, 106], [0, 0.4, 0.4, 0.8, 0.8, 0])
NOISE = np.random.default_rng(1).normal(size=(2, len(TIME)))
FORCE = 7 + 30 * SPEED**2 + 200 * np.gradient(SPEED, TIME) + 0.3 * NOISE[0]
STEADY = (TIME > 30) & (TIME < 45)


def towed(folder, time=TIME, runs="run,kind,file\n1,tow,log.csv\n", settings=SHIP, **channels):
    campaign(folder, settings, runs=runs)
    record(folder / "log.csv", time, **channels or {"speed": SPEED, "tow_force": FORCE})
    return folder


@pytest.mark.parametrize(
    "motion",
    [
        {"speed": SPEED + 0.002 * NOISE[1]},
        {"speed": SPEED * (1 + 0.03 * np.sin(5 * TIME))},
        {"speed": SPEED + 0.02 * NOISE[1]},
        {"position": 50 - np.cumsum(SPEED) * 0.05},
    ],
    ids=["clean", "hunting", "noisy", "position"],
)
def test_each_step_gives_its_zeroed_mean(tmp_path, motion):
    runs = icebasin.run(towed(tmp_path, tow_force=FORCE, **motion)).runs
    assert list(runs["speed"]) == pytest.approx([0.4, 0.8], rel=0.005)
    assert list(runs["tow_force"]) == pytest.approx([4.8, 19.2], rel=0.02)


def test_a_late_entry_into_the_ice_is_left_out(tmp_path):
    force = FORCE + 100 * np.clip((TIME - 30) / 12, 0, 1) * (SPEED > 0) * (1 + 0.2 * np.sin(6 * TIME))
    folder = towed(
        tmp_path, runs="run,kind,ice,thickness,file\n1,tow,level,0.04,log.csv\n", speed=SPEED, tow_force=force
    )
    assert list(icebasin.run(folder).runs["tow_force"]) == pytest.approx([104.8, 119.2], rel=0.01)


def test_shaft_steps_at_the_bollard(tmp_path):
    rate = SPEED * 15
    shafts = {"p_rate": rate, "p_thrust": 2 + 0.5 * rate**2, "p_torque": 0.1 + 0.01 * rate**2}
    settings, runs = SHIP + '[[propulsor]]\nname = "p"\n', "run,kind,file\n1,propulsion,log.csv\n"
    folder = towed(tmp_path, TIME, runs, settings, speed=5e-4 * NOISE[1], tow_force=3 - 0.45 * rate**2, **shafts)
    found = icebasin.run(folder).runs
    assert list(found["speed"]) == [0, 0]
    assert list(found["p_thrust"]) == pytest.approx([18, 72])


def test_a_given_window_overrides(tmp_path):
    runs = icebasin.run(towed(tmp_path, runs="run,kind,file,start,end\n1,tow,log.csv,70,90\n")).runs
    assert runs[["start", "end", "tow_force"]].to_numpy().ravel() == pytest.approx([70, 90, 19.2], rel=0.01)


def test_a_window_takes_its_local_thickness(tmp_path):
    runs = "run,kind,ice,sheet,file,start,end\n1,tow,level,A,log.csv,20,50\n"
    folder = towed(tmp_path, runs=runs, speed=SPEED, tow_force=FORCE + 200 * SPEED, position=np.cumsum(SPEED) * 0.05)
    (folder / "sheets.csv").write_text("sheet,position,thickness [mm]\nA,0,40\nA,50,50\n")
    assert icebasin.run(folder).runs["thickness"].item() == pytest.approx(0.04 + 9.6 / 5000, rel=1e-3)


DAMAGE = {
    "gap": {"time": TIME[~STEADY], "speed": SPEED[~STEADY], "tow_force": FORCE[~STEADY]},
    "dropout": {"tow_force": np.where(STEADY, np.nan, FORCE)},
    "clipped": {"tow_force": np.minimum(FORCE, 26.3)},
    "stuck": {"tow_force": np.where(STEADY, 11.7, FORCE)},
    "spike": {"tow_force": np.where(np.arange(len(TIME)) == 800, 9999, FORCE)},
    "time_backwards": {"time": TIME - 5 * (TIME > 40)},
    "no_steady_window": {"speed": np.interp(TIME, [8, 60, 112], [0, 1, 0])},
    "wrong_sign": {"tow_force": -FORCE},
    "magnitude": {"tow_force": 1000 * FORCE},
}


@pytest.mark.parametrize("code", DAMAGE)
def test_damage_is_a_named_fault_and_keep_going_keeps_the_run(tmp_path, code):
    folder = towed(tmp_path, **{"speed": SPEED, "tow_force": FORCE} | DAMAGE[code])
    assert (code, "error", "log.csv", "1") in {(f.code, f.severity, f.file, f.run) for f in icebasin.check(folder)}
    assert set(icebasin.run(folder, keep_going=True).runs["status"]) == {"failed"}


def test_accepted_damage_is_a_warning(tmp_path):
    folder = towed(tmp_path, runs="run,kind,file,accept\n1,tow,log.csv,gap\n", **DAMAGE["gap"])
    assert [(f.code, f.severity) for f in icebasin.check(folder)] == [("gap", "warning")]


def test_a_garbled_sample_can_be_accepted_but_not_a_garbled_run_log(tmp_path):
    folder = towed(tmp_path, runs="run,kind,file,accept\n1,tow,log.csv,not_a_number\n")
    lines = (folder / "log.csv").read_text().split("\n")
    (folder / "log.csv").write_text("\n".join([*lines[:900], lines[900] + "?", *lines[901:]]))
    assert list(icebasin.run(folder).runs["tow_force"]) == pytest.approx([4.8, 19.2], rel=0.02)
    (folder / "runs.csv").write_text("run,kind,file,start,accept\n1,tow,log.csv,soon,not_a_number\n")
    with pytest.raises(icebasin.InputError, match="soon"):
        icebasin.run(folder)


def test_a_drifting_zero_and_a_shared_log_are_named(tmp_path):
    folder = towed(
        tmp_path, TIME, "run,kind,file\n1,tow,log.csv\n2,tow,.\\LOG.csv\n", speed=SPEED, tow_force=FORCE + TIME / 50
    )
    assert {"zero_drift", "log_shared"} <= codes(icebasin.check(folder))


def test_the_error_of_a_mean_allows_for_correlation():
    noise = lfilter([1], [1, -0.95], np.random.default_rng(2).normal(size=(100, 8000)))
    closed_form = 1 / (1 - 0.95) / np.sqrt(8000)
    assert np.mean([correlated_mean(row).error for row in noise]) == pytest.approx(closed_form, rel=0.15)


@pytest.mark.parametrize(("sign", "tail"), [(1, 0), (-1, 0), (1, 15)])
def test_a_triangular_diagram(sign, tail):
    travel = np.linspace(0, 0.1, len(TIME))
    force = 4 + np.interp(travel, [0.01, 0.03, 0.07], [0, 100, tail]) + 0.3 * NOISE[0]
    found = read_diagram(sign * travel, sign * force)
    features = found.peak_force, found.peak_deflection, found.final_deflection, found.work_to_peak, found.work_total
    assert features == pytest.approx((100, 0.02, 0.06, 1, 3 + 0.02 * tail), rel=0.02)
    assert np.isnan(read_diagram(travel[:1300], force[:1300]).final_deflection)
