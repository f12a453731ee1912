"""A force that is the weighted sum of several cells. All the data here are synthetic."""

import numpy as np
import pandas as pd
import pytest

import icebasin
from icebasin.ingest.settings_file import settings_from
from support import campaign

OPPOSED = '[channels]\ntow_force = { from = ["Fore", "Aft"], weights = [1, -1] }'
TIME = np.arange(0, 60, 0.02)


def opposed_cells():
    """A pull of 30 N loads the fore cell by 18 N and relieves the aft one by 12 N. Both are preloaded."""
    random = np.random.default_rng(4)
    speed = np.interp(TIME, [8, 11, 50, 53], [0, 0.4, 0.4, 0])
    fore = 100 + 18 * speed / 0.4 + random.normal(0, 1, len(TIME))
    aft = 95 - 12 * speed / 0.4 + random.normal(0, 1, len(TIME))
    return pd.DataFrame({"time": TIME, "speed": speed, "Fore [N]": fore, "Aft [kN]": aft / 1000})


def run(folder, log, settings=OPPOSED):
    folder = campaign(folder, settings, runs="run,kind,ice,file\n1,tow,open,log.csv\n")
    log.to_csv(folder / "log.csv", index=False)
    return icebasin.run(folder)


@pytest.mark.parametrize(("weights", "force"), [("[1, -1]", 30), ("[2, 0.5]", 2 * 18 - 0.5 * 12), ("[1, 1]", 6)])
def test_cells_in_different_units_are_summed(tmp_path, weights, force):
    results = run(tmp_path, opposed_cells(), OPPOSED.replace("[1, -1]", weights))
    assert results.runs["tow_force"].item() == pytest.approx(force, abs=0.3)
    about_the_run = results.findings.query("severity == 'warning' and run == '1'")
    assert set(about_the_run["code"]) <= {"run_unused"}  # one run makes no fit


@pytest.mark.parametrize("code", ["clipped", "stuck", "dropout"])
def test_damage_in_one_cell_does_not_hide_in_the_sum(tmp_path, code):
    log = opposed_cells()
    if code == "clipped":
        log["Fore [N]"] = log["Fore [N]"].clip(upper=118)
    else:
        log.loc[log["time"].between(25, 35), "Fore [N]"] = {"stuck": 117.0, "dropout": np.nan}[code]
    with pytest.raises(icebasin.InputError) as raised:
        run(tmp_path, log)
    assert code in [finding.code for finding in raised.value.findings]


def test_a_dead_cell_is_named(tmp_path):
    findings = run(tmp_path, opposed_cells().assign(**{"Aft [kN]": 0.095})).findings
    assert "Aft" in findings.query("code == 'constant_channel'").to_csv()


def test_one_cell_named_in_two_ways_is_refused(tmp_path):
    with pytest.raises(icebasin.InputError, match="twice"):
        run(tmp_path, opposed_cells(), OPPOSED.replace('"Aft"', "3"))


@pytest.mark.parametrize(
    ("channels", "cause"),
    [
        ({"tow_force": {"from": ["a", "b"], "weights": [1]}}, "one number for each"),
        ({"tow_force": {"weights": [1, -1]}}, "one number for each"),
        ({"tow_force": {"from": ["a", "b"], "weights": [1, 0]}}, "must not be 0"),
        ({"tow_force": {"from": ["a", "b"], "weights": [1, float("nan")]}}, "number"),
        ({"time": {"from": ["a", "b"], "weights": [1, 1]}}, "takes no weights"),
    ],
)
def test_weights_that_cannot_be_meant_are_refused(channels, cause):
    for given in ({"channels": channels}, {"files": {"*.csv": {"channels": channels}}}):
        _, faults = settings_from(given)
        assert cause in faults[0].text.to("en")


def test_a_map_under_read_is_refused():
    _, faults = settings_from({"read": {"channels": {"speed": "V"}}})
    assert "[channels]" in faults[0].text.to("en")
