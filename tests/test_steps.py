"""Steps say what they need, change nothing that they are given, and leave no run unaccounted for."""

import copy
from dataclasses import replace

import pandas as pd
import pytest

import icebasin
from icebasin import stages
from icebasin.analyses.common.steps import all_steps, run_steps
from icebasin.ingest.campaign import read_campaign
from support import ROOT, SHIP, campaign, csv

HEADER = "run,kind,ice,thickness,speed,tow_force,drift_angle"
TOWS = [
    (f"L{h}/{v}", "tow", "level", h, v, (2e4 + 3e4 * v) * h**1.7, "") for h in (0.03, 0.05) for v in (0.1, 0.3, 0.5)
]


def unused(results):
    return dict(results.findings.query("code == 'run_unused'")[["run", "message"]].to_numpy())


def test_a_step_before_what_it_needs_is_our_fault_and_not_the_users():
    steps = all_steps()
    escort = next(step for step in steps if "fitted_floes" in step.needs)
    floes = next(step for step in steps if step.provides == "fitted_floes")
    swapped = [step for step in steps if step is not floes]
    swapped.insert(swapped.index(escort) + 1, floes)
    with pytest.raises(RuntimeError, match="needs fitted_floes"):
        run_steps(swapped, {"study": None})


def test_the_analyses_leave_the_campaign_as_it_was():
    read = read_campaign(ROOT / "raw/demo-natural")
    before = copy.deepcopy(read)
    stages.analyse(read)
    pd.testing.assert_frame_equal(read.runs, before.runs)
    pd.testing.assert_frame_equal(read.sheets, before.sheets)
    assert (read.settings, read.findings) == (before.settings, before.findings)


def test_a_sound_run_that_nothing_used_says_why(tmp_path):
    left_out = [
        ("sawn", "tow", "presawn", 0.03, 0.2, 20, ""),
        ("still", "tow", "level", 0.03, 0, 20, ""),
        ("oblique", "tow", "open", "", 0.7, 6, 3),
    ]
    results = icebasin.run(campaign(tmp_path, SHIP, runs=csv(HEADER, TOWS + left_out)))
    reasons = unused(results)
    assert set(reasons) == {"sawn", "still", "oblique"}
    assert "not split" in reasons["sawn"]
    assert "above zero" in reasons["still"] and "drift angle" in reasons["oblique"]
    assert list(results.runs["used"]) == [True] * 6 + [False] * 3


def test_a_kind_of_run_that_no_analysis_takes_is_not_counted_as_used(tmp_path):
    read = read_campaign(campaign(tmp_path, SHIP, runs=csv(HEADER, TOWS)))
    runs = read.runs.copy()
    runs.loc[0, "kind"] = "turning"
    results = stages.analyse(replace(read, runs=runs))
    assert list(unused(results)) == ["L0.03/0.1"] and "turning" in unused(results)["L0.03/0.1"]


def test_an_open_water_run_that_only_gives_the_water_under_an_ice_run_is_used(tmp_path):
    runs = csv(HEADER, [*TOWS, ("water", "tow", "open", "", 0.3, 2, "")])
    results = icebasin.run(campaign(tmp_path, SHIP, runs=runs))
    assert not unused(results) and results.runs["used"].all()


def test_a_missing_scale_is_not_taken_as_one(tmp_path):
    settings = SHIP.replace("scale = 25\n", "").replace("[basin]", "wetted_surface = 3700\n[basin]") + "[escort]\n"
    results = icebasin.run(campaign(tmp_path, settings, runs=csv(HEADER, TOWS)))
    assert results.runs["water_resistance"].isna().all() and results.resistance.empty
    assert results.escort["thickness"].min() >= 0.5
    assert all("scale" in reason for reason in unused(results).values()) and len(unused(results)) == 6
