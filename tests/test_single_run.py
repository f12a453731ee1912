"""One record or diagram by itself. The records are synthetic, and their truth is set here."""

import numpy as np
import pandas as pd
import pytest

import icebasin
from support import ROOT, codes

TIME = np.arange(0, 120, 0.05)
SPEED = np.interp(TIME, [8, 14, 60, 65, 100, 106], [0, 0.4, 0.4, 0.8, 0.8, 0])
FORCE = 7 + 30 * SPEED**2 + 0.1 * np.random.default_rng(1).normal(size=len(TIME))
LOG = pd.DataFrame({"time [s]": TIME, "speed [m/s]": SPEED, "tow_force [N]": FORCE})
TRAVEL = np.linspace(0, 45, 901)
TRIANGLE = pd.DataFrame({"deflection [mm]": TRAVEL, "force [kN]": 0.05 + np.interp(TRAVEL, [5, 15, 35], [0, 0.8, 0])})


def faults(reduce, log, **keywords):
    with pytest.raises(icebasin.InputError) as raised:
        reduce(log, **keywords)
    return codes(raised.value.findings)


def test_each_step_gives_its_zeroed_mean():
    reduced = icebasin.reduce_record(LOG)
    assert list(reduced.segments["segment"]) == [1, 2]
    assert list(reduced.segments["speed"]) == pytest.approx([0.4, 0.8])
    assert list(reduced.segments["tow_force"]) == pytest.approx([4.8, 19.2], rel=0.005)
    assert reduced.segments.notna().all(axis=None)
    assert reduced.findings == []


def test_a_given_window_in_ice_of_no_stated_thickness():
    (segment,) = icebasin.reduce_record(LOG, ice="level", start=70, end="1.5 min").segments.itertuples()
    assert (segment.ice, segment.start, segment.end) == ("level", 70, 90)
    assert segment.tow_force == pytest.approx(19.2, rel=0.005)


def test_a_self_propelled_run():
    log = LOG.assign(**{"pod_rate [rpm]": 600 * SPEED, "pod_thrust [N]": 2 * FORCE, "pod_torque [Nm]": FORCE / 10})
    segments = icebasin.reduce_record(log, kind="propulsion", settings={"propulsor": [{"name": "pod"}]}).segments
    assert list(segments["pod_rate"]) == pytest.approx([4, 8])
    assert list(segments["pod_thrust"]) == pytest.approx([9.6, 38.4], rel=0.005)


def test_a_triangle_gives_its_corners_and_its_area():
    (found,) = icebasin.reduce_diagram(TRIANGLE).segments.itertuples()
    assert (found.contact, found.peak_deflection, found.final_deflection) == pytest.approx((0.005, 0.01, 0.03))
    assert (found.peak_force, found.work_to_peak, found.work_total) == pytest.approx((800, 4, 12), rel=1e-4)


def test_a_diagram_cut_short_keeps_its_empty_columns_and_says_why():
    reduced = icebasin.reduce_diagram(TRIANGLE[TRAVEL < 22])
    assert reduced.segments[["final_deflection", "work_total"]].isna().all(axis=None)
    assert codes(reduced.findings) == {"end_not_reached"}


def test_the_demos_logs_give_the_rows_that_run_gives(demo):
    settings = demo.manifest["settings"]
    logged = demo.runs.dropna(subset="file").groupby(["file", "run"])
    assert len(logged) > 10
    for (file, _), rows in logged:
        log, kind = pd.read_csv(ROOT / "raw/demo" / file), rows["kind"].iloc[0]
        reduce = icebasin.reduce_diagram if kind == "breakthrough" else icebasin.reduce_record
        cells = rows.iloc[0][["ice", "start_position", "end_position"]].dropna()
        segments = reduce(log, settings=settings, kind=kind, **cells).segments
        pd.testing.assert_frame_equal(segments, rows[segments.columns].reset_index(drop=True), rtol=1e-9)


def test_faults_are_raised():
    record, diagram = icebasin.reduce_record, icebasin.reduce_diagram
    assert faults(record, LOG * [1, 1, -1], ice="level") == {"wrong_sign"}
    assert faults(record, LOG, ice="slush") == {"cell_choice"}
    assert faults(record, LOG, settings={"reduction": {"tolerence": 0.1}}) == {"key_unknown_near"}
    assert faults(record, LOG, settings={"channels": {"tow_force": {"calibration": "points.csv"}}}) == {"frame_missing"}
    assert faults(diagram, LOG) == {"channel_missing"}
    assert faults(diagram, TRIANGLE * [1, 1000], thickness="20 mm", flexural_strength="1 MPa") == {"magnitude"}


def test_accepted_damage_is_a_warning():
    gapped = LOG[(TIME < 30) | (TIME > 45)]
    assert faults(icebasin.reduce_record, gapped) == {"gap"}
    assert codes(icebasin.reduce_record(gapped, accept="gap").findings) == {"gap"}


def test_a_wrong_keyword_is_refused():
    with pytest.raises(TypeError, match="'strat'"):
        icebasin.reduce_record(LOG, strat=20)
    with pytest.raises(ValueError, match="kind must be"):
        icebasin.reduce_record(TRIANGLE, kind="breakthrough")
