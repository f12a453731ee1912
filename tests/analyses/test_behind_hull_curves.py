"""Power and pull from the propulsion runs that basins really make, against the synthetic tank's own ship."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from propelled_tank import BOLLARD, OVERLOAD, SELF_PROPELLED, Tank, random_tank
from scipy.stats import t as student

import icebasin
from icebasin.analyses.ice_propulsion.fit import pool
from icebasin.stats.draws import Sampling, interval

TWO_GROUPS = (("wing", 2, 4.2), ("centre", 1, 4.6))
MILLING = Tank(in_ice=(0.1, 0.25))


def warned(results, code):
    findings = results.findings
    return findings[(findings["code"] == code) & (findings["severity"] == "warning")]


def true_power(tank, results, in_ice=False):
    """The power that the true ship needs against the resistance of each row of `powering`."""
    rows = results.powering
    cases = zip(rows["speed"], rows["effective_thrust"], rows["ice"] != "open", strict=True)
    return np.array([tank.ship_power(speed, load, in_ice and is_ice) for speed, load, is_ice in cases])


def analysed(tank, programme, corrections=None, **options):
    settings, tables = tank.campaign(programme, **options)
    return icebasin.analyse(settings | {"corrections": corrections or {}}, tables)


def width(rows):
    return rows["power_high"] / rows["power_low"] - 1


@pytest.mark.parametrize("tank", [Tank(0.1), Tank(0.3, fading=1), Tank(ducted=True), Tank(groups=TWO_GROUPS)])
def test_bollard_runs_and_self_propulsion_points_give_the_power_in_ice_and_name_the_gap(tank):
    results = analysed(tank, BOLLARD + SELF_PROPELLED, noise=0.003)
    rows, truth = results.powering, true_power(tank, results)
    assert rows["power"].to_numpy() == pytest.approx(truth, rel=0.06)
    assert ((rows["power_low"] < truth) & (truth < rows["power_high"]))[rows["ice"] == "level"].all()
    assert rows.query("ice == 'level'")["extrapolated"].all()
    assert len(warned(results, "interaction_gap")) == 1
    assert results.runs.query("kind == 'propulsion'")["used"].all()


def test_overload_runs_close_the_gap_and_narrow_the_interval():
    tank = Tank(0.3, fading=1)
    sparse, dense = (analysed(tank, runs + SELF_PROPELLED, noise=0.003) for runs in (BOLLARD, OVERLOAD))
    assert dense.powering["power"].to_numpy() == pytest.approx(true_power(tank, dense), rel=0.015)
    assert warned(dense, "interaction_gap").empty
    in_ice = "ice == 'level' and speed == 3"
    assert not dense.powering.query(in_ice)["extrapolated"].item()
    assert 2 * width(dense.powering.query(in_ice)).item() < width(sparse.powering.query(in_ice)).item()


def test_the_table_and_the_polynomials_give_the_runs_own_coefficients():
    results = analysed(Tank(0.25, fading=0.5, groups=TWO_GROUPS), OVERLOAD + SELF_PROPELLED)
    runs = results.runs.query("k_de < 0.5")
    for group in ("wing", "centre"):
        table = results.interaction[results.interaction["propulsor"] == group]
        named = results.coefficients[results.coefficients["propulsor"] == group].set_index("name")["value"]
        for curve in ("i_tb", "i_qb"):
            measured = pytest.approx(runs[f"{group}_{curve}"].to_numpy(), abs=0.002)
            assert np.interp(runs["k_de"], table["k_de"], table[curve]) == measured
            assert np.polyval([named[f"{curve}_{power}"] for power in (3, 2, 1, 0)], runs["k_de"]) == measured


def test_self_propulsion_points_alone_give_a_sane_bollard_pull_with_a_wide_interval():
    tank = Tank(0.3)
    results = analysed(tank, SELF_PROPELLED, noise=0.01, ice_tows=False)
    row = results.capability.iloc[0]
    assert row["bollard_pull"] == pytest.approx(tank.ship_pull(0), rel=0.1)
    assert 1.15 * row["bollard_pull_low"] < row["bollard_pull_high"] < 1.6 * row["bollard_pull_low"]
    assert row["extrapolated"] and len(warned(results, "interaction_held")) == 1


def test_the_intervals_hold_the_bollard_pull_and_power_of_other_ships():
    rng = np.random.default_rng(5)
    held = []
    for seed in range(12):
        tank = random_tank(rng)
        programme = (BOLLARD, OVERLOAD, [])[seed % 3] + SELF_PROPELLED
        fit = icebasin.fit_interaction(*tank.campaign(programme, rng.uniform(0.003, 0.02), seed, ice_tows=False))
        results = icebasin.scale_interaction(fit, speed=8.0)
        pull, power = results.capability.iloc[0], results.powering.iloc[0]
        held.append(pull["bollard_pull_low"] < tank.ship_pull(0) < pull["bollard_pull_high"])
        held.append(power["power_low"] < true_power(tank, results).item() < power["power_high"])
    assert sum(held) >= 21


def test_each_run_is_reduced_in_its_own_water():
    settings, tables = Tank().campaign(BOLLARD, ice_tows=False)
    runs = tables["runs"]
    is_propelled = runs["kind"] == "propulsion"
    runs.loc[is_propelled, ["tow_force", "wing_thrust", "wing_torque"]] *= 1.025
    runs.loc[is_propelled, "water_density"] = 1025
    named = icebasin.fit_interaction(settings, tables).coefficients.set_index("name")["value"]
    assert [named["i_tb_0"], named["i_qb_0"]] == pytest.approx([0.99, 1.02])


def stated(**ship):
    settings, tables = Tank().campaign([])
    settings["ship"] |= {"thrust_deduction": 0.15, **ship}
    if ship:
        settings["propulsor"][0] |= {"i_tb": 0.99, "i_qb": 1.02}
    return icebasin.analyse(settings, tables)


def test_a_stated_wake_gives_the_power_and_a_missing_one_is_priced():
    tank = Tank(0.2, deduction=(0.15, 0.15))
    with_wake, without = stated(wake_fraction=0.2), stated()
    assert with_wake.powering["power"].to_numpy() == pytest.approx(true_power(tank, with_wake), rel=2e-3)
    assert warned(with_wake, "wake_unknown").empty
    # The tank's own factors on thrust and torque add 3.5 % to its power.
    saving = (1 - true_power(tank, without) / 1.035 / without.powering["power"]).max()
    message = warned(without, "wake_unknown")["message"].item()
    assert int(message.split(" %")[0].split()[-1]) == pytest.approx(100 * saving, abs=1.5)


def test_stated_values_that_the_runs_replace_are_named():
    settings, tables = Tank().campaign(BOLLARD, ice_tows=False)
    settings["ship"]["wake_fraction"] = 0.2
    assert "interaction_measured" in set(icebasin.analyse(settings, tables).findings["code"])


def test_a_result_that_no_drawn_error_reaches_has_no_interval():
    results = stated(wake_fraction=0.2)
    assert results.capability[["bollard_pull_low", "bollard_pull_high"]].isna().all(axis=None)
    assert results.performance["power_low"].isna().all()
    assert results.capability.query("ice == 'level'")["limit_thickness_low"].notna().all()


def propeller_ice_rows(results):
    return results.corrections.query("name == 'propeller_ice'")


def test_ice_in_the_propellers_is_named_and_priced_but_left_out_by_default():
    results = analysed(MILLING, OVERLOAD, ice_runs=4)
    is_level = (results.powering["ice"] == "level").to_numpy()
    clear, milling = true_power(MILLING, results), true_power(MILLING, results, in_ice=True)
    assert results.powering["power"][is_level].to_numpy() == pytest.approx(clear[is_level], rel=0.01)
    assert "lost 10 % of its thrust and took 25 % more" in warned(results, "propeller_ice_loss")["message"].item()
    rows = propeller_ice_rows(results)
    assert (rows["factor"] == 1).all() and not rows["applied"].any()
    assert rows["possible_factor"].to_numpy() == pytest.approx((milling / clear)[is_level], rel=0.01)


def test_on_request_it_acts_in_ice_and_never_in_open_water():
    results = analysed(MILLING, OVERLOAD + SELF_PROPELLED, {"propeller_ice": True}, ice_runs=4)
    assert results.powering["power"].to_numpy() == pytest.approx(true_power(MILLING, results, in_ice=True), rel=0.015)
    steady = results.performance.query("ice == 'level'").iloc[0]
    assert steady["effective_thrust"] == pytest.approx(MILLING.ship_pull(steady["speed"], in_ice=True), rel=0.01)
    assert results.capability["bollard_pull"].to_numpy() == pytest.approx(MILLING.ship_pull(0), rel=0.005)
    assert warned(results, "propeller_ice_loss").empty
    rows = propeller_ice_rows(results)
    assert rows["applied"].all() and rows["factor"].equals(rows["possible_factor"])

    # In the tank's ice, resistance goes as thickness^1.8.
    clear = analysed(replace(MILLING, in_ice=(0, 0)), OVERLOAD + SELF_PROPELLED)
    limits = [each.capability["limit_thickness"].max() for each in (results, clear)]
    thrust_ratio = MILLING.ship_pull(1.03, in_ice=True) / MILLING.ship_pull(1.03)
    assert limits[0] / limits[1] == pytest.approx(thrust_ratio ** (1 / 1.8), rel=0.01)


def test_the_pooled_loss_has_student_s_interval():
    losses = pd.Series([0.05, 0.14, 0.1, 0.08, 0.15, 0.08])
    compared = pd.DataFrame({"P_thrust_loss": losses, "P_torque_gain": 0.2})
    effect = pool(compared, ["P"], Sampling(40_000, seed=0))
    half_width = student.ppf(0.975, 5) * losses.sem()
    ends = np.ravel(interval(effect.thrust.pick("corrections")[0]))
    assert ends - 0.9 == pytest.approx([-half_width, half_width], rel=0.04)


def test_the_error_of_the_loss_enters_the_budget_as_a_correction():
    def half_width(switch):
        budget = analysed(MILLING, OVERLOAD, {"propeller_ice": switch}, ice_runs=1).budget
        return budget.query("result == 'power' and source == 'corrections'")["half_width"].sum()

    assert half_width(True) > half_width(False) + 0.1


def test_a_trial_in_ice_loses_thrust_to_it_on_request_and_one_in_open_water_does_not():
    settings, tables = MILLING.campaign(OVERLOAD, ice_runs=3)
    tables["trials"] = pd.DataFrame({"trial": ["ice", "free"], "thickness": [1.2, 0], "speed": 2.0, "wing_power": 4e6})
    trials = icebasin.analyse(settings | {"corrections": {"propeller_ice": True}}, tables).trials.set_index("trial")
    pulls = [MILLING.ship_pull(2.0, 0.5, in_ice) for in_ice in (True, False)]
    assert trials["effective_thrust"][["ice", "free"]].tolist() == pytest.approx(pulls, rel=0.005)


def test_propellers_that_ice_leaves_alone_are_not_warned_of():
    assert warned(analysed(Tank(), OVERLOAD, noise=0.01, ice_runs=4), "propeller_ice_loss").empty


def test_with_no_runs_in_ice_the_switch_says_that_it_changes_nothing():
    results = analysed(Tank(), OVERLOAD, {"propeller_ice": True})
    rows = propeller_ice_rows(results)
    assert len(rows) == 3 and (rows["factor"] == 1).all() and rows["possible_factor"].isna().all()
    assert len(warned(results, "lacks_propeller_ice")) == 1
