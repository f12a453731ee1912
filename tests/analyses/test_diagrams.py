"""Unloadings, unbroken ice and the body's buoyancy, on synthetic diagrams whose truth is set here."""

import numpy as np
import pandas as pd
import pytest

import icebasin
from synthetic_diagrams import FEATURES, make, trial

CHECKS = {"runs": "unbroken body_buoyancy"}
AREA = 0.3
STIFFNESS = 1000 * 9.81 * AREA


def record(*turns, peak=1000.0, added=lambda travel: 0):
    """A triangle with its peak at 40 mm and its end at 100 mm, which unloads towards the origin."""
    legs = zip((-0.01, *turns), turns, strict=False)
    travel = np.concatenate([np.linspace(start, end, 500) for start, end in legs])
    deepest = np.maximum.accumulate(travel)
    force = np.interp(deepest, [0, 0.04, 0.1], [0, peak, 0]) * np.clip(travel / np.maximum(deepest, 1e-9), 0, 1)
    force += added(travel) + np.random.default_rng(1).normal(0, 2, len(travel))
    return pd.DataFrame({"deflection [m]": travel, "force [N]": force})


def reduce(log, **run):
    reduced = icebasin.reduce_diagram(log, **run)
    return reduced.segments.iloc[0], [finding.code for finding in reduced.findings if finding.severity == "warning"]


def afloat(travel, depth):
    return STIFFNESS * np.clip(travel, 0, depth)


def test_unloadings_and_the_withdrawal_are_no_part_of_the_diagram():
    found, warnings = reduce(record(0.02, 0.0, 0.06, 0.01, 0.08, 0.0, 0.14, -0.01), waterplane_area=AREA)
    assert list(found[FEATURES]) == pytest.approx([1000, 0.04, 0.1, 20, 50], rel=0.02)
    assert not warnings and not found["unbroken"] and np.isnan(found["body_buoyancy"])


@pytest.mark.parametrize("turns", [(0.028,), (0.028, 0.028), (0.028, -0.01), (0.028, 0.0, 0.02)])
def test_a_ram_that_stops_short_gives_a_lower_bound(turns):
    found, warnings = reduce(record(*turns))
    assert found["unbroken"] and warnings == ["ice_unbroken"]
    assert found["peak_force"] == pytest.approx(700, rel=0.01)


def test_ice_that_gives_way_in_a_hold_has_broken():
    log = record(0.028, 0.028)
    log.loc[800:, "force [N]"] -= 650
    found, _ = reduce(log)
    assert not found["unbroken"]


@pytest.mark.parametrize(
    ("turns", "added", "direction", "at_peak"),
    [
        ((0.16,), lambda w: afloat(w, 1), "down", 0.04),
        ((0.16,), lambda w: afloat(w, 0.07), "down", 0.04),
        ((0.16,), lambda w: -afloat(w, 1), "up", -0.04),
        ((0.16, -0.01), lambda w: afloat(w, 0.025), "down", 0.025),
        ((0.0, 0.07), lambda w: afloat(w + 0.01, 1), "down", 0.05),
        ((0.5,), lambda w: afloat(w, 1), "down", 0.04),
    ],
    ids=["tail", "knee", "surfacing", "withdrawal", "slack", "tail above the peak"],
)
def test_buoyancy_that_shows_is_taken_out(turns, added, direction, at_peak):
    found, warnings = reduce(record(*turns, added=added), waterplane_area=AREA, direction=direction)
    assert found["peak_force"] == pytest.approx(1000, rel=0.02)
    assert found["body_buoyancy"] == pytest.approx(STIFFNESS * at_peak, rel=0.05)
    assert "body_buoyancy" not in warnings


@pytest.mark.parametrize("body", [{}, {"waterplane_area": 3 * AREA}])
def test_a_tail_that_the_area_does_not_explain_is_left_in_with_a_warning(body):
    found, warnings = reduce(record(0.16, added=lambda w: afloat(w, 1)), **body)
    assert warnings == ["body_buoyancy"]
    assert found["peak_force"] == pytest.approx(1000 + STIFFNESS * 0.04, rel=0.01)


@pytest.mark.parametrize(
    ("peak", "expected"), [(1000, ["ice_unbroken"]), (2000, ["ice_unbroken", "unbroken_above_fit"])]
)
def test_unbroken_ice_stays_out_of_the_fit(tmp_path, peak, expected):
    record(0.028, peak=peak).to_csv(tmp_path / "short.csv", index=False)
    runs = {"run": ["A", "B", "C"], "kind": "breakthrough", "thickness": 0.025}
    runs |= {"peak_force": [900, 1000 / 0.9, None], "file": [None, None, "short.csv"]}
    pd.DataFrame(runs).to_csv(tmp_path / "runs.csv", index=False)
    (tmp_path / "campaign.toml").write_text('format = 1\nscale = 20\n[basin]\nice = "natural"\n')
    results = icebasin.run(tmp_path)
    assert results.coefficients.set_index("name")["value"]["k_p"] == pytest.approx(1000 / 0.025**2)
    assert list(results.runs["used"]) == [True, True, False]
    assert sorted(results.findings.query("run == 'C' and severity == 'warning'")["code"]) == expected


@pytest.mark.parametrize("seed", [253, 558])
def test_a_falling_branch_that_passes_for_a_negative_buoyancy_is_not_quietly_wrong(seed):
    made = make(seed)
    found, warnings = reduce(made.log, **made.run)
    assert "body_buoyancy" in warnings or found["peak_force"] == pytest.approx(made.truth["peak_force"], rel=0.03)


def ice_free(depth, added):
    return record(depth, -0.01, peak=0, added=added)


def cone(travel):
    """An offset of 300 N, and a buoyancy of 80 N at the peak that no waterplane area describes."""
    return 300 + 5e4 * np.clip(travel, 0, 0.09) ** 2


@pytest.mark.parametrize("signs", [[1, 1], [-1, 1], [1, -1]])
@pytest.mark.parametrize("gain", [1, -1])
def test_an_ice_free_stroke_is_taken_out(signs, gain):
    log = record(0.14, added=lambda w: gain * cone(w)) * signs
    found, warnings = reduce(log, zero_file=ice_free(0.15, lambda w: gain * cone(w)) * signs)
    assert list(found[FEATURES]) == pytest.approx([1000, 0.04, 0.1, 20, 50], rel=0.015)
    assert found["body_buoyancy"] == pytest.approx(gain * 80, abs=4)
    assert not warnings


@pytest.mark.parametrize("still", [{}, {"deflection [m]": 0.0}])
def test_a_record_at_rest_zeroes_a_diagram_with_no_slack(still):
    rest = pd.DataFrame({"force [N]": np.random.default_rng(2).normal(300, 2, 200)} | still)
    found, warnings = reduce(record(0.14, added=lambda w: 300)[45:], zero_file=rest)
    assert list(found[FEATURES]) == pytest.approx([1000, 0.04, 0.1, 20, 50], rel=0.015)
    assert not warnings and np.isnan(found["body_buoyancy"])


@pytest.mark.parametrize(
    ("stroke", "code"),
    [
        (record(0.15, peak=300, added=cone), "stroke_not_ice_free"),
        (ice_free(0.15, lambda w: 0.6 * cone(w)), "stroke_leaves_force"),
        (ice_free(0.15, lambda w: 1.4 * cone(w)), "stroke_leaves_force"),
    ],
)
def test_a_stroke_of_another_test_is_doubted(stroke, code):
    _, warnings = reduce(record(0.14, added=cone), zero_file=stroke)
    assert code in warnings


@pytest.mark.parametrize(
    ("stroke", "code"),
    [
        (ice_free(0.03, cone), "stroke_short"),
        (ice_free(0.15, cone)[["force [N]"]], "zero_file_lacks"),
        (ice_free(0.15, cone)[["deflection [m]"]], "zero_file_lacks"),
    ],
)
def test_a_stroke_that_cannot_serve_is_refused(stroke, code):
    with pytest.raises(icebasin.InputError) as refusal:
        reduce(record(0.14, added=cone), zero_file=stroke)
    assert code in [finding.code for finding in refusal.value.findings]


def test_a_campaign_reads_the_stroke_and_asks_for_the_thickness_of_open_ice(tmp_path):
    record(0.14, added=cone).to_csv(tmp_path / "log.csv", index=False)
    ice_free(0.15, cone).to_csv(tmp_path / "free.csv", index=False)
    (tmp_path / "campaign.toml").write_text('format = 1\nscale = 20\n[basin]\nice = "natural"\n')
    row = "run,kind,ice,file,zero_file,thickness\nA,breakthrough,open,log.csv,free.csv,"
    (tmp_path / "runs.csv").write_text(row + "0.025\n")
    results = icebasin.run(tmp_path)
    assert results.runs["peak_force"][0] == pytest.approx(1000, rel=0.01)
    assert not results.findings["message"].str.contains("zero_file").any()

    (tmp_path / "runs.csv").write_text(row + "\n")
    with pytest.raises(icebasin.InputError) as refusal:
        icebasin.run(tmp_path)
    assert "thickness_missing" in [finding.code for finding in refusal.value.findings]


def test_a_lone_diagram_in_open_ice_needs_no_thickness():
    found, _ = reduce(record(0.14), ice="open")
    assert found["peak_force"] == pytest.approx(1000, rel=0.01)


def test_diagrams_of_mixed_habits():
    tried = trial(60)
    assert (tried["called_unbroken"] == tried["unbroken"]).all()
    broken = tried[~tried["unbroken"]]
    sound = broken[~broken["buoyant"]]
    assert not sound["corrected"].any() and (sound["warnings"] == "").all()
    errors = broken.loc[broken["warnings"] == "", FEATURES]
    assert len(errors) > 0.9 * len(broken)
    assert errors.abs().max(axis=None) < 0.1
    assert errors.mean().abs().max() < 0.01
