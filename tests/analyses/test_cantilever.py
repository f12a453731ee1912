"""Beams and their force records. All records are synthetic."""

import hashlib

import numpy as np
import pytest

import icebasin
from icebasin.chapters import CHAPTERS
from icebasin.findings import InputError
from icebasin.readers.record import Record
from icebasin.records.beam_peak import find_peak
from icebasin.report.pdf import render
from support import ROOT

CHECKS = {"beams": "*", "beam_strength": "*", "beam_traces": "*"}

LOAD = 12.0
HEADER = "sheet,length,width,thickness,load,file\n"
# 6·0.2/(0.08·0.04²), Pa for each newton.
BEAM, PER_NEWTON = "A,0.2,0.08,0.04", 9375


def breaking(rise=200, rest=300, noise=0.02, seed=0):
    """A rest, a stiffening rise to LOAD, and a break after which the gauge rings and the beam floats against it."""
    after = np.arange(300)
    ringing = 0.4 - 0.3 * LOAD * np.exp(-after / 15) * np.cos(after / 2)
    force = np.concatenate([np.zeros(rest), LOAD * np.linspace(0, 1, rise) ** 1.3, ringing])
    return force + np.random.default_rng(seed).normal(0, noise, len(force))


def changed(force, where, value):
    force[where] = value
    return force


def peak_of(force):
    return find_peak(Record(None, {"force": force}))


def run(folder, rows, settings="", **records):
    (folder / "campaign.toml").write_text(f"format = 1\n{settings}")
    if rows:
        (folder / "beams.csv").write_text(HEADER + rows)
    for name, force in records.items():
        np.savetxt(folder / f"{name}.csv", force, header="force [N]", comments="")
    return icebasin.run(folder)


def warnings(results):
    return list(results.findings.query("severity != 'info'")["code"])


@pytest.mark.parametrize("seed", range(40))
def test_a_sound_record_gives_its_load_with_any_sign_zero_and_resolution(seed):
    random = np.random.default_rng(seed)
    zero = random.uniform(-50, 50)
    resolution = random.choice([1e-6, 0.01, 0.1])
    force = breaking(random.choice([20, 200, 5000]), random.choice([30, 3000]), random.choice([0, 0.01, 0.05]), seed)
    found = peak_of(resolution * np.round((zero + random.choice([-1, 1]) * force) / resolution))
    assert (found.outcome, found.findings) == ("broken", [])
    assert found.peak == pytest.approx(LOAD, rel=0.02)
    assert found.zero == pytest.approx(zero, abs=0.1)


@pytest.mark.parametrize("where", [0, 100, 450, 499, 500, 503, 799, slice(100, 103)])
@pytest.mark.parametrize("value", [30, -999])
def test_a_wild_sample_is_named_and_is_not_the_peak(where, value):
    found = peak_of(changed(breaking(), where, value))
    assert [finding.code for finding in found.findings] == ["beam_wild"]
    assert found.peak == pytest.approx(LOAD, rel=0.015)


@pytest.mark.parametrize(
    ("force", "code"),
    [
        (np.minimum(breaking(), 11), "beam_clipped"),
        (-np.minimum(breaking(), 8), "beam_clipped"),
        (breaking()[:480], "beam_unbroken"),
        (-breaking()[:480], "beam_unbroken"),
        (changed(breaking(), slice(470, 510), np.nan), "beam_gap"),
        (breaking()[:300], "beam_no_loading"),
        (np.zeros(100), "beam_no_loading"),
        (changed(breaking(), slice(100, 120), 99), "beam_no_loading"),
        (np.append(breaking()[:500], breaking(seed=1)[499::-1]), "beam_slow_fall"),
        (np.append(breaking(), 1.4 * breaking()), "beam_loaded_twice"),
        (breaking()[380:], "beam_zero"),
        (breaking(rise=6), "beam_coarse"),
        (breaking(noise=0.5), "beam_noisy"),
    ],
)
def test_a_doubtful_record_is_named(force, code):
    assert code in [finding.code for finding in peak_of(force).findings]


def test_records_and_stated_loads_make_a_campaign(tmp_path):
    rows = f"{BEAM},,a.csv\n{BEAM},10,\n{BEAM},,b.csv\n{BEAM},,c.csv\n"
    exact = breaking(noise=0)
    settings = '[files."b.csv".channels]\nforce = { factor = 2, unit = "N" }'
    results = run(tmp_path, rows, settings, a=5 - exact, b=exact * 7 / 12, c=np.minimum(exact, 6))
    beams = results.beams
    assert list(beams["load"]) == pytest.approx([12, 10, 14, 6])
    assert list(beams["beam_outcome"]) == ["broken", "stated", "broken", "clipped"]
    assert beams["gauge_zero"][0] == pytest.approx(5)
    assert list(beams["flexural_strength"] / PER_NEWTON) == pytest.approx([12, 10, 14, np.nan], nan_ok=True)
    assert results.sheets["flexural_strength"].item() == pytest.approx(12 * PER_NEWTON)
    assert list(results.beam_traces.query("gauge_sample == 0")["gauge_force"]) == pytest.approx([12, 14, 6])
    assert warnings(results) == ["beam_clipped"]
    assert results.manifest["inputs"]["a.csv"] == hashlib.sha256((tmp_path / "a.csv").read_bytes()).hexdigest()
    for lang in ("en", "ru"):
        assert render(results, CHAPTERS, lang)[1] == []


def test_a_stated_load_comes_first_and_a_shared_record_is_named(tmp_path):
    results = run(tmp_path, f"{BEAM},9,a.csv\n{BEAM},,a.csv\n", a=breaking(noise=0))
    assert list(results.beams["load"]) == pytest.approx([9, LOAD])
    assert warnings(results) == ["beam_load_differs", "beam_record_shared"]


def test_every_fault_of_the_beams_is_reported(tmp_path):
    with pytest.raises(InputError) as raised:
        run(tmp_path, f"{BEAM},,\n{BEAM},,absent.csv\n{BEAM},,a.csv\n", a=np.arange(5.0))
    assert {fault.code for fault in raised.value.findings} == {
        "beam_load_missing",
        "input_missing",
        "beam_record_short",
    }


def test_the_example_has_students_interval():
    results = icebasin.run(ROOT / "raw/beams-example")
    sheet = results.beam_strength.iloc[0]
    half_width = 4.303 * 0.2 / 3**0.5  # t for two degrees of freedom, from tables
    assert sheet["beam_count"] == 3
    assert sheet["flexural_strength"] == pytest.approx(3.2 * PER_NEWTON)
    assert sheet["flexural_strength_low"] == pytest.approx((3.2 - half_width) * PER_NEWTON, rel=1e-4)
    assert sheet["flexural_strength_high"] == pytest.approx((3.2 + half_width) * PER_NEWTON, rel=1e-4)
    assert warnings(results) == []


def test_sheets_alone_need_no_run_log_unless_a_model_was_meant(tmp_path):
    with pytest.raises(InputError, match="no run log"):
        run(tmp_path, "")
    (tmp_path / "sheets.csv").write_text("sheet,thickness\nA,0.03\nA,0.04\n")
    results = run(tmp_path, "")
    assert (results.sheets["thickness"].item(), warnings(results)) == (pytest.approx(0.035), [])
    assert "runs_expected" in warnings(run(tmp_path, "", "scale = 20"))


def test_an_ice_class_alone_needs_no_run_log(tmp_path):
    hull = {"length": 120, "beam": 24, "draft": 8, "stem_angle": 22, "entrance_angle": 35, "bow_length": 36}
    hull |= {"parallel_length": 56, "bow_waterplane_area": 560, "quarter_beam_angle": 26, "quarter_beam_rake": 25}
    ship = "".join(f"{key} = {value}\n" for key, value in hull.items())
    results = run(tmp_path, "", f'[ship]\nice_class = "IA"\n{ship}[[propulsor]]\nname = "p"\ndiameter = 4.6\n')
    assert results.ice_class["power"].notna().all()
    assert (len(results.ice_class), warnings(results)) == (1, [])
