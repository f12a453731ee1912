"""Defaults, fall-backs and the limits of findings, from resistance to motion in time, on a synthetic 4 m model."""

import re
from math import log, log10, pi, sqrt
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from icebasin.analyses.common.entries import Rows, Used
from icebasin.analyses.common.steps import run_steps, steps_towards
from icebasin.analyses.common.study import Study
from icebasin.analyses.ice_propulsion.step import compare_propulsion
from icebasin.analyses.interaction.step import fit_interactions
from icebasin.analyses.motion.scale import stopping
from icebasin.analyses.motion.step import predict_motion
from icebasin.analyses.performance.scale import Ship
from icebasin.analyses.performance.step import predict_performance
from icebasin.analyses.resistance.step import predict_resistance
from icebasin.analyses.shallow_water.step import check_clearance, compare_with_deep_water
from icebasin.analyses.trials.step import analyse_trials
from icebasin.findings import Finding
from icebasin.ingest.campaign import read_campaign
from icebasin.physics import GRAVITY
from worked.basin import write_settings, write_table

WAVE_SPEED = sqrt(GRAVITY * 4)  # the model's speed at a Froude number of 1
SHIP = {"length": 100, "beam": 20, "draft": 7, "wetted_surface": 2500, "displacement": 1e7, "form_factor": 0.2}
WATER = {"water_density": 1000, "water_viscosity": 1e-6}
PROPULSOR = {"name": "P", "count": 2, "diameter": 5, "power": 1e7, "open_water": "curve.csv"}
STATED = {"thrust_deduction": 0.1}
PREDICT = {"thickness": [0.8, 1.0], "speed": [1.0], "power_fraction": [0.5]}


class Analysed:
    def __init__(self, study, entries):
        self.runs = study.campaign.runs
        # Several steps may return the same entry, and it counts once.
        self.entries = list({id(entry): entry for entry in entries}.values())

    def found(self, code):
        return [entry for entry in self.entries if isinstance(entry, Finding) and entry.code == code]

    def numbers(self, code):
        """The numbers in the message, in their order."""
        text = self.found(code)[0].text.en.replace("−", "-")
        return [float(number) for number in re.findall(r"-?\d+(?:\.\d+)?", text)]

    def table(self, name):
        parts = [
            pd.DataFrame(entry.columns) for entry in self.entries if isinstance(entry, Rows) and entry.table == name
        ]
        if not parts:
            return pd.DataFrame()
        return pd.concat(parts, ignore_index=True)

    def used(self):
        return {run for entry in self.entries if isinstance(entry, Used) for run in self.runs["run"][entry.index]}


@pytest.fixture
def analyse(tmp_path):
    """Run one step, and those that it needs. A setting of None is left out."""

    def run(step, runs, ship=None, propulsor=None, advances=(0, 0.5, 1), draws=0, trials=None, **sections):
        settings = {
            "scale": 25,
            "ship": SHIP | (ship or {}),
            "basin": WATER,
            "sea": WATER,
            "propulsor": [PROPULSOR | (propulsor or {})],
            "predict": PREDICT,
            "uncertainty": {"draws": draws},
        }
        write_settings(tmp_path, settings | sections)
        write_table(tmp_path / "runs.csv", [{"run": f"R{number}"} | run for number, run in enumerate(runs)])
        write_table(tmp_path / "curve.csv", [{"J": j, "KT": 0.4 - 0.4 * j, "KQ": 0.05 - 0.04 * j} for j in advances])
        if trials:
            write_table(tmp_path / "trials.csv", trials)
        study = Study(read_campaign(tmp_path))
        return Analysed(study, run_steps(steps_towards([step], ["study"]), {"study": study}).entries)

    return run


def friction(speed):
    """The model's C_F on the ITTC-57 line."""
    return 0.075 / (log10(speed * 4 / 1e-6) - 2) ** 2


def water_force(speed, k=0.2, wave=0.5):
    if speed == 0:
        return 0.0
    return ((1 + k) * friction(speed) + wave * (speed / WAVE_SPEED) ** 4) * 0.5 * 1000 * 4 * speed**2


def tow(speed, factor=1.0, **hull):
    return {"kind": "tow", "ice": "open", "speed": speed, "tow_force": factor * water_force(speed, **hull)}


def propelled(advance, t=0.1, rate=10):
    """An ice-free run of two 0.2 m propellers that work as in open water."""
    speed = advance * rate * 0.2
    thrust = (0.4 - 0.4 * advance) * 1000 * rate**2 * 0.2**4
    torque = (0.05 - 0.04 * advance) * 1000 * rate**2 * 0.2**5
    run = {"kind": "propulsion", "ice": "open", "speed": speed, "P_rate": rate, "P_thrust": thrust, "P_torque": torque}
    return run | {"tow_force": water_force(speed) - (1 - t) * 2 * thrust}


def at_load(k_de):
    """With t = 0.1, K_DE² = J²/(0.36·(1 − J))."""
    c = 0.36 * k_de**2
    return propelled((sqrt(c**2 + 4 * c) - c) / 2)


def ice_tows(condition="deep"):
    runs = []
    for thickness in (0.03, 0.05):
        for speed in (0.1, 0.3, 0.5):
            force = (1e4 + 2e4 * speed) * thickness**1.7 + water_force(speed)
            run = {"kind": "tow", "ice": "level", "thickness": thickness, "speed": speed, "tow_force": force}
            runs.append(run | {"condition": condition})
    return runs


TOWS = [tow(speed) for speed in (0.1, 0.3, 0.5, 1.0, 1.5, 2.0)]


# Resistance


def test_open_water_is_extrapolated_one_percent_beyond_the_tows(analyse):
    speeds = [2.5 * 0.985, 2.5 * 0.995, 7.5 * 1.005, 7.5 * 1.015]
    result = analyse(predict_resistance, [tow(0.5), tow(1.0), tow(1.5)], predict={"speed": speeds})
    assert result.table("resistance")["extrapolated"].tolist() == [True, False, False, True]


def test_unknown_water_is_zero_and_extrapolated_at_any_speed_but_rest(analyse):
    result = analyse(predict_resistance, ice_tows(), {"wetted_surface": None}, predict={"speed": [0, 0.5]})
    water = result.table("resistance").query("ice == 'open'")
    assert water["resistance"].tolist() == [0, 0]
    assert water["extrapolated"].tolist() == [False, True]


@pytest.mark.parametrize(
    ("runs", "speed", "limit_speed", "fastest"),
    [(TOWS, 3.0, 1.0, 3.0), (TOWS, 1.0, 2.0, 2.0), (TOWS + ice_tows(), 1.0, 1.0, 2.5), (TOWS, 0.2, 0.2, 1.0)],
)
def test_curves_run_from_rest_to_well_past_every_speed_asked_for_or_tested(analyse, runs, speed, limit_speed, fastest):
    result = analyse(predict_resistance, runs, predict={"speed": [speed], "limit_speed": limit_speed})
    speeds = result.table("resistance_curve")["speed"]
    assert speeds.min() == 0
    assert 1.5 * fastest < speeds.max() < 1.9 * fastest


def test_a_condition_in_which_nothing_was_tested_has_no_prediction(analyse):
    result = analyse(predict_resistance, TOWS, condition=[{"name": "ballast", "draft": 6}])
    assert set(result.table("resistance")["condition"]) == {"deep"}
    assert not result.found("water_borrowed")


# Interaction


def test_a_thrust_deduction_outside_the_usual_range_is_named(analyse):
    result = analyse(fit_interactions, [propelled(0, t) for t in (-0.16, -0.14, 0.49, 0.51)])
    assert [finding.run for finding in result.found("deduction_unusual")] == ["R0", "R3"]
    assert result.numbers("deduction_unusual") == [-0.16]


def test_a_run_with_no_effective_thrust_is_left_out_and_the_lightest_pull_is_kept(analyse):
    runs = [propelled(0, rate=0.5), propelled(0.3) | {"tow_force": 50}]
    result = analyse(fit_interactions, runs)
    assert [finding.run for finding in result.found("no_effective_thrust")] == ["R1"]
    assert result.used() == {"R0"}


def test_the_lightest_run_is_used_but_none_with_a_shaft_at_rest(analyse):
    runs = [propelled(0.945), propelled(0.955), propelled(0) | {"P_rate": 0}]
    result = analyse(fit_interactions, runs + TOWS)
    assert [finding.run for finding in result.found("shaft_idle")] == ["R2"]
    assert result.used() & {"R0", "R1", "R2"} == {"R0", "R1"}


def test_runs_beyond_the_propeller_curve_are_given_with_its_range(analyse):
    runs = [propelled(advance) for advance in (0, 0.3, 0.6, 0.7)] + TOWS
    assert analyse(fit_interactions, runs, advances=(0, 0.2, 0.5)).numbers("curve_extended") == [0, 0.5, 0.6, 0.7]
    assert not analyse(fit_interactions, runs).found("curve_extended")


@pytest.mark.parametrize(("advances", "is_warned"), [((0, 0.25), False), ((0, 0.25, 0.1), True)])
def test_the_estimate_of_water_is_a_caveat_only_where_a_run_has_no_tow_at_its_speed(analyse, advances, is_warned):
    result = analyse(fit_interactions, [tow(0.5), *map(propelled, advances)])
    assert bool(result.found("water_estimate")) == is_warned
    assert "R0" in result.used()


@pytest.mark.parametrize(
    ("lowest", "highest", "severities"),
    [
        (0.018, 0.51, []),
        (0.022, 0.51, ["info"]),
        (0, 0.49, ["info"]),
        (0.19, 0.6, ["info"]),
        (0.21, 0.6, ["warning"]),
        (0, 0.19, ["warning"]),
    ],
)
def test_tests_that_miss_the_loads_of_ice_work_are_reported(analyse, lowest, highest, severities):
    result = analyse(fit_interactions, [at_load(lowest), at_load(highest), *TOWS])
    assert [finding.severity for finding in result.found("interaction_held")] == severities
    if severities:
        assert result.numbers("interaction_held")[:2] == pytest.approx([lowest, highest])


@pytest.mark.parametrize("highest", [0.42, 1.61])
def test_the_interaction_table_runs_from_the_bollard_past_the_tests(analyse, highest):
    result = analyse(fit_interactions, [at_load(0.13), at_load(0.3), at_load(highest), *TOWS])
    table = result.table("interaction")
    loads = table["k_de"]
    assert loads.min() == 0
    assert max(highest, 1) <= loads.max() < max(highest, 1) + 0.06
    assert loads.diff().max() == pytest.approx(0.05)
    assert table["extrapolated"].tolist() == ((loads < 0.11) | (loads > highest + 0.02)).tolist()
    assert result.table("methods").query("analysis == 'interaction'")["points"].item() == 3


@pytest.mark.parametrize(("count", "draws", "is_warned"), [(1, 200, True), (2, 200, False), (1, 0, False)])
def test_an_interaction_with_no_spare_run_says_that_its_scatter_is_assumed(analyse, count, draws, is_warned):
    result = analyse(fit_interactions, [propelled(0)] * count, draws=draws)
    assert bool(result.found("not_counted_interaction")) == is_warned


# Propulsion in ice


def test_a_lightly_loaded_run_in_ice_gives_back_its_resistance(analyse):
    # At the bollard each shaft pulls 0.4·ρ·n²·D⁴ = 0.16 N.
    in_ice = propelled(0, rate=0.5) | {"ice": "level", "thickness": 0.03, "tow_force": 0.1}
    row = analyse(compare_propulsion, [propelled(0), in_ice]).table("ice_propulsion")
    assert row["ice_resistance"].item() == pytest.approx(0.9 * 2 * 0.16 + 0.1)


def test_a_run_in_ice_needs_ice_free_runs(analyse):
    result = analyse(compare_propulsion, [propelled(0.1) | {"ice": "level", "thickness": 0.03}])
    assert result.found("lacks_ice_free_runs") and not result.used()


def test_a_run_in_ice_beyond_the_propeller_curve_is_extrapolated(analyse):
    in_ice = [propelled(advance) | {"ice": "level", "thickness": 0.03} for advance in (0.45, 0.55)]
    ice_free = [propelled(advance) for advance in (0, 0.3, 0.7)]
    result = analyse(compare_propulsion, [*ice_free, *in_ice, *TOWS], advances=(0, 0.2, 0.5))
    assert result.table("ice_propulsion")["extrapolated"].tolist() == [False, True]


# Speed and power


@pytest.mark.parametrize("efficiency", [None, 0.9])
def test_the_bollard_pull_on_a_stated_deduction_loses_no_power_unless_told(analyse, efficiency):
    result = analyse(predict_performance, TOWS, STATED, {"efficiency": efficiency})
    rate = ((efficiency or 1) * 1e7 / (2 * pi * 0.05 * 1000 * 5**5)) ** (1 / 3)
    assert result.table("capability")["bollard_pull"].item() == pytest.approx(0.9 * 2 * 0.4 * 1000 * rate**2 * 5**4)
    assert bool(result.found("assumed")) == (efficiency is None)
    assert result.found("interaction_stated") and not result.found("curve_short")


def test_with_no_interaction_there_is_a_reason_and_no_speed(analyse):
    result = analyse(predict_performance, TOWS)
    assert result.found("lacks_interaction") and result.table("performance").empty


@pytest.mark.parametrize(("runs", "severity"), [(TOWS, "info"), (TOWS + ice_tows(), "warning")])
def test_power_left_out_is_a_warning_only_beside_tests_in_ice(analyse, runs, severity):
    result = analyse(predict_performance, runs, STATED, {"power": None})
    assert [finding.severity for finding in result.found("lacks_settings")] == [severity]


def test_a_short_propeller_curve_marks_the_top_speed_and_gives_its_range(analyse):
    result = analyse(predict_performance, TOWS, STATED, advances=(0, 0.1, 0.3))
    assert result.numbers("curve_short") == [0, 0.3]
    assert result.table("capability")["extrapolated"].item()


@pytest.mark.parametrize("speed", [1.0, 20.0])
def test_thrust_is_drawn_on_full_power_too_and_never_past_the_top_speed(analyse, speed):
    result = analyse(predict_performance, TOWS, STATED, predict=PREDICT | {"speed": [speed]})
    thrust = result.table("thrust")
    top_speed = result.table("capability")["open_water_speed"].item()
    assert set(thrust["power_fraction"]) == {0.5, 1}
    assert thrust["speed"].min() == 0
    assert (thrust["speed"].max() == pytest.approx(top_speed)) == (speed > top_speed)
    assert not result.found("speed_unbounded")


def test_a_speed_that_nothing_bounds_is_left_empty_with_a_warning(analyse):
    tows = [tow(speed, wave=0) for speed in (0.5, 1.0, 2.0)]
    result = analyse(predict_performance, tows, STATED, {"power": 2e8})
    assert result.found("speed_unbounded")
    assert result.table("performance")["speed"].isna().all()
    assert "open_water_speed" not in result.table("capability")
    assert analyse(predict_motion, tows, STATED, {"power": 2e8}).table("motion").empty


def test_the_ice_curve_has_an_interval_on_full_power_alone(analyse):
    result = analyse(predict_performance, TOWS + ice_tows(), STATED, uncertainty={"draws": 200, "force": 0.02})
    curve = result.table("ice_curve")
    assert set(curve["ice"]) == {"level"}
    assert curve["thickness_low"].notna().tolist() == (curve["power_fraction"] == 1).tolist()


# Shallow water


def shallows(depth, draft=None):
    return [{"name": "shoal", "depth": depth, "draft": draft}]


@pytest.mark.parametrize(("depth", "numbers"), [(8.51, None), (8.49, [1.49, 1.0]), (8.1, [1.1, 0.8])])
def test_the_clearance_is_near_from_the_thinnest_ice_that_takes_two_thirds_of_it(analyse, depth, numbers):
    result = analyse(check_clearance, TOWS + ice_tows("shoal"), condition=shallows(depth))
    assert bool(result.found("clearance_near")) == bool(numbers)
    if numbers:
        assert result.numbers("clearance_near") == numbers


@pytest.mark.parametrize("draft", [None, 6.5])
def test_a_change_of_draft_in_the_shallows_is_noted(analyse, draft):
    result = analyse(compare_with_deep_water, TOWS + ice_tows("shoal"), STATED, condition=shallows(12, draft))
    assert bool(result.found("draft_differs")) == bool(draft)
    # Level ice was not tested in deep water, so there is nothing to set beside it.
    assert result.table("shallow")["ice"].tolist() == ["open"]


def test_a_slow_ship_is_compared_too_and_takes_no_time_to_lose_no_speed(analyse):
    runs = TOWS + ice_tows() + ice_tows("shoal")
    result = analyse(compare_with_deep_water, runs, STATED, {"power": 1.5e6}, condition=shallows(12))
    row = result.table("shallow").query("thickness == 0.8")
    assert 0 < row["speed"].item() < 1
    assert row["power_added"].item() == pytest.approx(0, abs=10)
    assert row["slowing_time"].isna().all()


# Motion


def test_motion_without_a_displacement_is_a_note(analyse):
    result = analyse(predict_motion, TOWS, STATED | {"displacement": None})
    assert [finding.severity for finding in result.found("lacks_settings")] == ["info"]
    assert result.table("motion").empty


def test_the_histories_begin_at_zero_and_end_at_the_tabled_time_and_distance(analyse):
    result = analyse(predict_motion, TOWS, STATED)
    motion = result.table("motion").iloc[0]
    for manoeuvre, name in (("start", "acceleration"), ("stop", "stopping")):
        history = result.table("motion_history").set_index("manoeuvre").loc[manoeuvre, ["time", "distance"]]
        assert history.iloc[0].tolist() == [0, 0]
        assert history.iloc[-1].tolist() == [motion[f"{name}_time"], motion[f"{name}_distance"]]


@pytest.mark.parametrize(("at_rest", "time"), [(0.0, log(20)), (0.5, log(5))])
def test_a_ship_stops_dead_only_if_something_resists_her_at_rest(at_rest, time):
    """1 kg from 2 m/s against R = R₀ + V: t = ln(1 + V/R₀) to rest, or ln 20 to a twentieth of her speed."""
    resistance = SimpleNamespace(total=lambda source, ice, thickness, speed: np.atleast_2d(at_rest + speed))
    history = stopping(Ship(resistance, None, 1.0), "level", 1.0, 2.0)
    assert history.time[-1] == pytest.approx(time, rel=1e-3)


# Trials

TRIALS = [
    {"trial": "thin", "thickness": 0.3, "speed": 2.0, "P_power": 5e6},
    {"trial": "free", "thickness": 0, "speed": 6.0, "P_power": 5e6},
]


def test_trials_need_no_installed_power_and_call_no_thickness_open_water(analyse):
    table = analyse(analyse_trials, TOWS, STATED, {"power": None}, trials=TRIALS).table("trials")
    assert table["ice"].tolist() == ["level", "open"]
    assert table["power"].tolist() == pytest.approx([1e7, 1e7])


def test_trials_with_no_interaction_are_listed_with_a_warning(analyse):
    result = analyse(analyse_trials, TOWS, trials=TRIALS)
    assert result.found("lacks_trials")
    assert result.table("trials")["trial"].tolist() == ["thin", "free"]
    assert "ice_resistance" not in result.table("trials")
