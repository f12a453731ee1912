import pytest

import icebasin
from icebasin.demo.generate import K_P_OVER_STRENGTH, ice_force, write_natural_demo
from support import ROOT


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_the_natural_demo_is_the_generators_and_its_truth_is_recovered(tmp_path):
    write_natural_demo(tmp_path)
    assert contents(tmp_path) == contents(ROOT / "raw/demo-natural")
    results = icebasin.run(tmp_path)
    rows = results.resistance.query("ice == 'level'")
    truth = ice_force("level", rows["thickness"], rows["speed"], 5e5, 24, 8, 128.2)
    assert list(rows["ice_resistance"]) == pytest.approx(list(truth), rel=0.1)
    k_prime = results.coefficients.query("name == 'k_prime'").squeeze()
    assert k_prime["value_low"] < K_P_OVER_STRENGTH < k_prime["value_high"]


def test_the_demo_recovers_its_interaction_and_floe_coefficient():
    results = icebasin.run(ROOT / "raw/demo")
    rows = results.interaction.query("condition == 'deep' and not extrapolated")
    assert list(rows["t"]) == pytest.approx(list(0.07 + 0.05 * rows["k_de"]), abs=0.01)
    assert list(rows["i_tb"]) == pytest.approx(list(1 + 0.06 * rows["k_de"]), abs=0.01)
    assert list(rows["i_qb"]) == pytest.approx(list(1.02 + 0.04 * rows["k_de"]), abs=0.01)
    assert list(results.runs.query("kind == 'propulsion' and file.notna()")["pod_rate"]) == pytest.approx([9, 12], 1e-3)
    c_k = results.coefficients.query("name == 'c_k'").squeeze()
    assert c_k["value_low"] < 10 < c_k["value_high"]
    assert len(results.drift_runs) == 2
