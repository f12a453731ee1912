"""The synthetic campaigns are the generator's, and the pipeline recovers the truth that they were made from."""

import pandas as pd
import pytest

import icebasin
from icebasin.demo.generate import write_demo, write_natural_demo
from icebasin.demo.truth import K_P_OVER_STRENGTH, ice_force, water_force
from icebasin_schemas.checks import schema
from support import ROOT


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def assert_recovered(results):
    rows = results.resistance.query("ice == 'level' and condition == 'deep'")
    truth = ice_force("level", rows["thickness"], rows["speed"], 5e5, 24, 8, 128.2)
    assert list(rows["ice_resistance"]) == pytest.approx(list(truth), rel=0.1)
    k_prime = results.coefficients.query("name == 'k_prime' and direction == 'down'").squeeze()
    assert k_prime["value_low"] < K_P_OVER_STRENGTH < k_prime["value_high"]


@pytest.mark.parametrize(("name", "write"), [("demo", write_demo), ("demo-natural", write_natural_demo)])
def test_the_stored_campaign_is_the_generators(name, write, tmp_path):
    write(tmp_path)
    assert contents(tmp_path) == contents(ROOT / "raw" / name)


def test_natural_ice_and_the_floe_coefficient_are_recovered():
    results = icebasin.run(ROOT / "raw/demo-natural")
    assert_recovered(results)
    c_k = results.coefficients.query("name == 'c_k'").squeeze()
    assert c_k["value_low"] < 10 < c_k["value_high"]
    escort = results.escort.query("thickness == 1").iloc[0]  # at 2 kn
    assert escort["resistance_low"] < 1e4 * (10 + 9 * 2**1.3) < escort["resistance_high"]


def test_model_ice_and_propulsion_are_recovered(demo):
    assert_recovered(demo)
    rows = demo.interaction.query("condition == 'deep' and not extrapolated")
    assert list(rows["t"]) == pytest.approx(list(0.07 + 0.05 * rows["k_de"]), abs=0.01)
    assert list(rows["i_tb"]) == pytest.approx(list(1 + 0.06 * rows["k_de"]), abs=0.01)
    assert list(rows["i_qb"]) == pytest.approx(list(1.02 + 0.04 * rows["k_de"]), abs=0.01)
    assert list(demo.runs.query("kind == 'propulsion' and file.notna()")["pod_rate"]) == pytest.approx([9, 12], 1e-3)
    assert list(demo.ice_propulsion["pod_thrust_loss"]) == pytest.approx([0.05] * 11, abs=0.01)
    assert list(demo.ice_propulsion["pod_torque_gain"]) == pytest.approx([0.12] * 11, abs=0.01)
    assert demo.performance["power_residual"].abs().max() < 1e-6
    assert len(demo.drift_runs) == 2


def test_one_pass_gives_level_and_presawn_ice_each_with_its_local_thickness(demo):
    rows = demo.runs.query("sheet == 'S8'")
    assert list(rows["ice"]) == ["level", "presawn"]
    assert rows["file"].nunique() == 1
    profile = pd.read_csv(ROOT / "raw/demo/sheets.csv").query("sheet == 'S8'")
    for row in rows.itertuples():
        measured_nearby = profile[(profile["position [m]"] - row.position).abs() < 6]
        assert row.thickness * 1e3 == pytest.approx(measured_nearby["thickness [mm]"].mean(), rel=0.01)
        # The sheet thickens evenly by 12 % over 36 m, and is 48 mm thick at 20 m.
        thickness = 0.048 * (1 + 0.12 * (row.position - 20) / 36)
        assert row.tow_force == pytest.approx(ice_force(row.ice, thickness, 0.35, 2e4) + water_force(0.35), rel=0.04)


def test_the_demo_has_no_warnings(demo):
    assert list(demo.findings.query("severity != 'info'")["message"]) == []


def test_every_table_passes_its_pandera_schema(demo):
    for name, frame in demo.tables.items():
        assert len(schema(demo.schema(name)).validate(frame)) == len(frame)
