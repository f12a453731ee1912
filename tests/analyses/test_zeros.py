"""Zeros, and passes that several rows share. The logs are synthetic, and their true zeros and forces are known."""

import numpy as np
import pandas as pd
import pytest
import scipy.signal

import icebasin
from icebasin.findings import InputError
from icebasin.ingest.cache import Cache
from icebasin.ingest.campaign import campaign_from_frames, read_campaign

CHECKS = {
    "zeros": "*",
    "trims": "*",
    "runs": "zero_file start_position end_position tow_force_std tow_force_min tow_force_max distance model_lengths",
}

SETTINGS = {"scale": 25, "ship": {"length": 100}}
TIME = np.arange(0, 130, 0.04)
SPEED = np.interp(TIME, [10, 11, 119, 120], [0, 0.25, 0.25, 0])
POSITION = np.cumsum(SPEED) * 0.04
BEFORE, AFTER = TIME < 10, TIME > 120


def log_of(force, seed=0, noise=0.1, **channels):
    force = force + np.random.default_rng(seed).normal(0, noise, len(TIME))
    return pd.DataFrame({"time [s]": TIME, "speed [m/s]": SPEED, "tow_force [N]": force} | channels)


def open_log(added=0.0, **options):
    """20 N on a zero of 7 N."""
    return log_of(7 + 80 * SPEED + added, **options)


def ice_log(force, zero=7.0, before=0.0, after=0.0):
    """With a load `before`, the bow starts in the ice; otherwise the ice begins 1 m ahead."""
    entry = 1.0 if before else np.clip(POSITION - 1, 0, 1)
    load = np.select([BEFORE, AFTER], [before, after], force * entry)
    return log_of(zero + load, seed=int(force))


def rest_log(zero):
    return log_of(zero, seed=5)[BEFORE]


def warnings(reduced):
    return {finding.code for finding in reduced.findings if finding.severity == "warning"}


def campaign_of(rows, logs):
    runs = pd.DataFrame([{"kind": "tow"} | row for row in rows])
    return campaign_from_frames(SETTINGS, {"runs": runs} | logs)


def passes(logs, **cells):
    rows = []
    for name in logs:
        ice = {} if name == "open" else {"ice": "level", "thickness": 0.05}
        rows.append({"run": name, "file": name} | ice | cells)
    return rows


def suspects(logs, **cells):
    campaign = campaign_of(passes(logs, **cells), logs)
    warned = {finding.run for finding in campaign.findings if finding.code.startswith("zero_")}
    assert warned == set(campaign.zeros.query("suspect")["run"])
    return warned


def test_a_sound_zero_is_listed_with_the_error_of_white_noise():
    reduced = icebasin.reduce_record(open_log())
    zero = reduced.zeros.iloc[0]
    assert zero["zero"] == pytest.approx(7, abs=0.03)
    assert zero["zero_error"] == pytest.approx(0.1 / np.sqrt(175), rel=0.5)
    assert zero["end"] < 7.5
    assert (zero["source"], zero["suspect"], warnings(reduced)) == ("rest", False, set())


def test_the_error_of_a_zero_allows_for_correlation_and_enters_the_mean():
    misses, errors = [], []
    for seed in range(30):
        wander = scipy.signal.lfilter([1], [1, -0.8], np.random.default_rng(seed).normal(0, 0.3, len(TIME)))
        segment = icebasin.reduce_record(open_log(wander * BEFORE, noise=0.01)).segments.iloc[0]
        misses.append(segment["tow_force"] - 20)
        errors.append(segment["tow_force_error"])
    assert np.mean(errors) == pytest.approx(np.std(misses), rel=0.35)


@pytest.mark.parametrize("samples", [[40], [40, 41, 42, 100]])
def test_wild_samples_do_not_move_a_zero(samples):
    log = open_log()
    log.loc[samples, "tow_force [N]"] = 3000.0
    reduced = icebasin.reduce_record(log)
    assert reduced.segments["tow_force"].item() == pytest.approx(20, abs=0.05)
    assert "zero_spike" in {finding.code for finding in reduced.findings}


@pytest.mark.parametrize(
    ("log", "cells", "code"),
    [
        (open_log(4.0 * (TIME < 3)), {}, "zero_step"),
        (open_log(0.5 * (10 - TIME) * BEFORE), {}, "zero_unsteady"),
        (open_log(4 * np.sin(6 * TIME) * BEFORE), {"zero_start": 1.0, "zero_end": 1.7}, "zero_uncertain"),
        (log_of(open_log()["tow_force [N]"].clip(lower=7.05), noise=0), {}, "zero_clipped"),
        (open_log(), {"zero_start": 9.0, "zero_end": 14.0}, "zero_moving"),
        (open_log(np.where(BEFORE, np.nan, 0)), {}, "zero_lost"),
        (open_log(TIME / 40), {}, "zero_drift"),
    ],
)
def test_a_spoilt_rest_is_named(log, cells, code):
    assert code in warnings(icebasin.reduce_record(log, **cells))


def test_zeros_in_step_with_the_ice_force_are_suspect_whatever_the_offset():
    logs = {str(force): ice_log(force, 900, 0.3 * force, 0.3 * force) for force in (50, 90, 160)}
    assert suspects(logs) == set(logs)


def test_one_loaded_zero_stands_out_from_the_open_water_log():
    logs = {"open": open_log(), "loaded": ice_log(100, 7, 20, 20), "clear": ice_log(60)}
    assert suspects(logs) == {"loaded"}


def test_zeros_that_differ_where_no_pass_builds_up_are_all_suspect():
    logs = {str(force): ice_log(force, 2, load, load) for force, load in ((60, 35), (90, 20), (160, 30))}
    assert suspects(logs) == set(logs)


def test_a_negative_offset_does_not_hide_a_loaded_zero():
    logs = {"loaded": ice_log(100, -50, 20, 20), "at the edge": ice_log(110, -50, before=1e-6)}
    assert suspects(logs) == {"loaded"}


def test_the_least_zero_is_suspect_too_where_the_others_are_loaded_and_none_builds_up():
    logs = {str(force): ice_log(force, -50, load, load) for force, load in ((60, 35), (90, 15), (160, 40))}
    assert suspects(logs) == set(logs)


def test_a_loaded_zero_that_feigns_a_build_up_does_not_hide_another():
    # The bow holds 60 N, and the force happens to be low over the first metre: 70 N for 100 N.
    feigning = log_of(7 + np.select([BEFORE | AFTER, POSITION < 1], [60, 70], 100))
    assert "loaded" in suspects({"open": open_log(), "feigning": feigning, "loaded": ice_log(100, 7, 20, 20)})


def test_a_raised_zero_with_a_low_start_is_doubted_only_beside_a_log_that_rests_on_the_ice():
    # The bow holds 45 N, so that a start at 65 N of 100 N reads as one at 20 N of 55 N.
    low_start = log_of(7 + np.select([BEFORE | AFTER, POSITION < 1], [45, 65], 100))
    logs = {"open": open_log(), "low start": low_start, "tared anew": ice_log(100, zero=25)}
    assert suspects(logs) == set()
    assert suspects(logs | {"loaded": ice_log(100, 7, 50, 50)}) == {"low start", "loaded"}


@pytest.mark.parametrize("forces", [[30], [30, 32, 34]])
def test_a_true_offset_is_no_fault_in_a_start_among_loose_floes(forces):
    assert suspects({str(force): ice_log(force, 7, before=1e-6) for force in forces}, ice="broken") == set()


def test_a_loaded_zero_among_loose_floes_stands_out_from_the_open_water_log():
    logs = {"open": open_log(), "loaded": ice_log(30, 7, 8, 8)}
    rows = passes(logs)
    rows[1]["ice"] = "broken"
    assert list(campaign_of(rows, logs).zeros.query("suspect")["run"]) == ["loaded"]


def test_a_rest_after_the_run_with_less_load_shows_a_loaded_zero():
    assert suspects({"tared": ice_log(100, -30, before=30)}) == {"tared"}


def test_a_sensor_that_drifts_between_days_and_a_bow_that_stops_in_the_ice_are_no_fault():
    logs = {str(force): ice_log(force, 7 + 0.2 * force, after=0.4 * force) for force in (50, 90, 160)}
    assert suspects(logs | {"open": open_log()}) == set()


def test_a_steady_offset_is_no_fault_though_the_bow_starts_at_the_ice():
    assert suspects({str(force): ice_log(force, 30, before=1e-6) for force in (50, 90, 160)}) == set()


def test_a_zero_file_gives_the_true_force_of_loaded_starts():
    logs = {str(force): ice_log(force, 7, 0.3 * force) for force in (50, 90)}
    campaign = campaign_of(passes(logs, zero_file="afloat"), logs | {"afloat": rest_log(7)})
    assert list(campaign.runs["tow_force"]) == pytest.approx([50, 90], abs=0.1)
    assert list(campaign.zeros["file"]) == ["afloat", "afloat"]
    assert "afloat" in campaign.checksums
    assert warnings(campaign) == set()


def test_only_the_rest_of_a_zero_file_that_holds_a_run_counts():
    reduced = icebasin.reduce_record(ice_log(50, 7, 15), ice="level", zero_file=open_log())
    assert reduced.segments["tow_force"].item() == pytest.approx(50, abs=0.1)


@pytest.mark.parametrize(
    ("cells", "code"),
    [
        ({"zero_file": open_log()[500:]}, "zero_file_moving"),
        ({"zero_file": rest_log(7).drop(columns="tow_force [N]")}, "zero_file_lacks"),
        ({"zero_file": rest_log(7), "zero_end": 3.0}, "zero_twice"),
        ({"start_position": 5.0, "end_position": 5.0}, "stretch_empty"),
        ({"start_position": 20.0, "end_position": 5.0}, "stretch_reversed"),
    ],
)
def test_a_zero_file_or_a_stretch_that_cannot_be_is_refused(cells, code):
    with pytest.raises(InputError) as refusal:
        icebasin.reduce_record(open_log(**{"position [m]": POSITION}), **cells)
    assert code in {finding.code for finding in refusal.value.findings}


def test_a_changed_zero_file_is_not_answered_from_the_cache(tmp_path):
    (tmp_path / "campaign.toml").write_text("scale = 25")
    (tmp_path / "runs.csv").write_text("run,kind,file,zero_file\n1,tow,log.csv,zero.csv\n")
    open_log().to_csv(tmp_path / "log.csv", index=False)
    for zero in (7, 7, 5):
        rest_log(zero).to_csv(tmp_path / "zero.csv", index=False)
        campaign = read_campaign(tmp_path, cache=Cache(tmp_path / "cache"))
        assert campaign.runs["tow_force"].item() == pytest.approx(27 - zero, abs=0.05)
        assert campaign.zeros["zero"].item() == pytest.approx(zero, abs=0.05)


def two_stretches(second_begins):
    """100 N in level ice up to 14 m, then 40 N in presawn ice. The sheet thickens by 1 mm in each metre."""
    force = 7 + np.where(POSITION < 14, 100, 40) * np.clip(POSITION - 1, 0, 1) * ~AFTER
    rows = pd.DataFrame(
        {"run": ["level", "presawn"], "start_position": [1, second_begins], "end_position": [14, 27]}
    ).assign(kind="tow", ice=["level", "presawn"], sheet="A", file="log")
    sheets = pd.DataFrame({"sheet": "A", "position": [0, 30], "thickness": [0.04, 0.07]})
    log = log_of(force, **{"position [m]": POSITION})
    return campaign_from_frames(SETTINGS, {"runs": rows, "sheets": sheets, "log": log})


def test_overlapping_stretches_of_one_log_are_refused():
    with pytest.raises(InputError) as refusal:
        two_stretches(13)
    assert "log_shared" in {finding.code for finding in refusal.value.findings}


def test_each_stretch_has_its_own_force_and_thickness_and_the_rest_is_trimmed():
    campaign = two_stretches(14)
    runs = campaign.runs
    assert list(runs["tow_force"]) == pytest.approx([100, 40], abs=0.2)
    assert list(runs["thickness"]) == pytest.approx(list(0.04 + 0.001 * runs["position"]), rel=0.002)
    assert list(runs["tow_force_std"]) == pytest.approx([0.1, 0.1], rel=0.15)
    assert list(runs["tow_force_max"] - runs["tow_force_min"]) == pytest.approx([0.65, 0.65], abs=0.2)
    assert list(runs["distance"]) == pytest.approx(list(0.25 * (runs["end"] - runs["start"])))
    assert list(runs["model_lengths"]) == pytest.approx(list(runs["distance"] / 4))
    stretches = pd.concat([runs, campaign.trims])
    seconds = (stretches["end"] - stretches["start"]).groupby(stretches["run"]).sum()
    assert list(seconds) == pytest.approx([TIME[-1], TIME[-1]], abs=0.1)


def test_a_zero_file_takes_the_map_of_the_log_that_it_serves():
    back = open_log()
    back["tow_force [N]"] = 14 - back["tow_force [N]"]
    runs = pd.DataFrame({"run": ["out", "back"], "file": ["out", "back"]}).assign(kind="tow", zero_file="afloat")
    settings = {"files": {"back": {"channels": {"tow_force": {"factor": -1}}}}}
    campaign = campaign_from_frames(settings, {"runs": runs, "out": open_log(), "back": back, "afloat": rest_log(7)})
    assert list(campaign.runs["tow_force"]) == pytest.approx([20, 20], abs=0.05)
