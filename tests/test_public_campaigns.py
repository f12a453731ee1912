"""Campaigns whose answers come from publications, or from generators other than ours."""

import json
import shutil

import numpy as np
import pytest

import icebasin
from support import shared

NAMES = ["dtc-raw-log", "ntnu-raw-log", "punch-breakthrough", "synthetic-frozen-in"]
NAMES += ["synthetic-icebreaker", "uikku-level-ice", "wpcc-self-propulsion"]


def looked_up(results, check):
    rows, along = getattr(results, check["table"]), None
    for key, value in check["where"].items():
        if key.endswith("~"):
            along = key[:-1], value
        else:
            rows = rows[rows[key].isin([value])]
    if along:
        return np.interp(along[1], rows[along[0]], rows[check["column"]])
    return float(rows[check["column"]].item())


@pytest.mark.parametrize("name", NAMES)
def test_expected_values_hold_and_the_report_is_written(name, tmp_path):
    folder = shared("campaigns", name)
    results = icebasin.run(folder, tmp_path)
    for check in json.loads((folder / "expected.json").read_text()):
        assert looked_up(results, check) == pytest.approx(check["value"], check.get("rtol", 0), check.get("atol", 0)), (
            check
        )
    assert (tmp_path / "reports" / f"{name}.pdf").read_bytes().startswith(b"%PDF")


def test_a_left_out_uikku_run_is_predicted_within_a_quarter():
    misses = icebasin.run(shared("campaigns", "uikku-level-ice")).residuals["left_out_error"]
    assert misses.count() == 10
    assert misses.abs().mean() < 0.25


def test_the_wild_punch_run_is_flagged_but_kept(tmp_path):
    folder = shutil.copytree(
        shared("campaigns", "punch-breakthrough"), tmp_path / "punch", copy_function=shutil.copyfile
    )
    log = folder / "runs.csv"
    log.write_text(log.read_text().replace("six times the others for its thickness", ""))
    results = icebasin.run(folder)
    assert list(results.findings.query("code == 'outlier'")["run"]) == ["N3"]
    assert set(results.runs["status"]) == {"ok"}
