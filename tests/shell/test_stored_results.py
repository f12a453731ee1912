"""Nothing is lost: killed runs, foreign files, caches and stored formats."""

import json
import os
import subprocess
import sys

import pandas as pd
import pytest
from click.testing import CliRunner

import icebasin
from icebasin.cli import main
from icebasin.ingest import logs
from support import ROOT, campaign
from test_records import FORCE, SPEED, TIME, record, towed

PUNCH = "run,kind,thickness,peak_force,remark\n1,breakthrough,0.02,{},=1+1\n2,breakthrough,0.03,1900,\n"
NATURAL = 'scale = 20\n[basin]\nice = "natural"\n'
DIE_AT = """import os, sys, icebasin
name, count = sys.argv[1], int(sys.argv[2])
real = getattr(os, name)
def dying(*arguments):
    global count
    count -= 1
    if not count:
        os.kill(os.getpid(), 9)
    return real(*arguments)
setattr(os, name, dying)
icebasin.run("c", ".", report=False)
"""


def command(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


@pytest.fixture
def stored(tmp_path):
    icebasin.run(campaign(tmp_path / "c", NATURAL, runs=PUNCH.format(800)), tmp_path, report=False)
    (tmp_path / "processed/c/mine.txt").write_text("mine")
    return tmp_path / "processed/c"


@pytest.mark.parametrize(("call", "count", "force"), [("fsync", 2, 800), ("rename", 2, 800), ("rename", 3, 900)])
def test_a_killed_run_leaves_whole_results_and_the_next_works(stored, tmp_path, call, count, force):
    campaign(tmp_path / "c", NATURAL, runs=PUNCH.format(900))
    assert subprocess.run([sys.executable, "-c", DIE_AT, call, str(count)], cwd=tmp_path).returncode in (-9, 9)
    assert icebasin.load(stored).runs["peak_force"][0] == force
    icebasin.run(tmp_path / "c", tmp_path, report=False)
    assert icebasin.load(stored).runs["peak_force"][0] == 900
    assert (stored / "mine.txt").read_text() == "mine"


def test_faulty_input_or_a_full_disk_leaves_earlier_results(stored, tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    for force, message in (("lots", "Line 2"), (900, "No space")):
        result = command("scale", campaign(tmp_path / "c", NATURAL, runs=PUNCH.format(force)), "--out", tmp_path)
        assert result.exit_code == 1 and message in result.stderr
        assert icebasin.load(stored).runs["peak_force"][0] == 800


def test_an_earlier_stage_keeps_current_tables_and_removes_stale_ones(stored, tmp_path):
    command("ingest", tmp_path / "c", "--out", tmp_path)
    assert (stored / "breakthrough.parquet").exists()
    command("ingest", campaign(tmp_path / "c", NATURAL, runs=PUNCH.format(900)), "--out", tmp_path)
    assert not (stored / "breakthrough.parquet").exists()


def test_a_newer_format_is_refused(stored):
    manifest = stored / "manifest.json"
    manifest.write_text(json.dumps(json.loads(manifest.read_bytes()) | {"format": 2}))
    with pytest.raises(icebasin.InputError, match="Upgrade"):
        icebasin.load(stored)


def test_warm_results_equal_cold_after_each_kind_of_change(tmp_path, monkeypatch):
    folder, read = towed(tmp_path / "c"), []
    real = logs.read_record
    monkeypatch.setattr(logs, "read_record", lambda *arguments: read.append(1) or real(*arguments))
    icebasin.run(folder, tmp_path, report=False)
    changes = [
        (0, lambda: (folder / "sheets.csv").write_text("sheet,thickness\nA,0.04\n")),
        (1, lambda: record(folder / "log.csv", TIME, speed=SPEED, tow_force=2 * FORCE)),
        (1, lambda: campaign(folder, "[channels]\ntow_force = { factor = 1.5 }")),
        (1, lambda: (folder / "runs.csv").write_text("run,kind,file,start,end\n1,tow,log.csv,70,90\n")),
        (1, lambda: [entry.write_text("rubbish") for entry in (tmp_path / "processed/.c.cache").iterdir()]),
        (1, lambda: monkeypatch.setattr(icebasin, "__version__", "99")),
    ]
    for reads, change in changes:
        change()
        read.clear()
        icebasin.run(folder, tmp_path, report=False)
        assert len(read) == reads
        pd.testing.assert_frame_equal(icebasin.load(tmp_path / "processed/c").runs, icebasin.run(folder).runs)


def test_format_1_opens_whole_and_its_campaign_still_runs():
    old = icebasin.load(ROOT / "tests/format-1/processed/punch")
    assert set(old.tables) == {file.stem for file in (ROOT / "tests/format-1/processed/punch").glob("*.parquet")}
    for results in (old, icebasin.run(ROOT / "tests/format-1/punch")):
        assert results.breakthrough["force"].item() == pytest.approx(2e6)


def test_export_keeps_formulas_as_text_and_compare_judges(stored, tmp_path):
    command("export", stored, "--to", tmp_path / "a.xlsx")
    command("export", stored, "--to", tmp_path / "csv")
    assert list(pd.read_excel(tmp_path / "a.xlsx", "runs").loc[0, ["remark", "peak_force [N]"]]) == ["=1+1", 800]
    assert pd.read_csv(tmp_path / "csv/runs.csv")["remark"][0] == "'=1+1"
    assert "within uncertainty" in command("compare", stored, tmp_path / "c").stdout
    stronger = campaign(tmp_path / "d", NATURAL, runs=PUNCH.format(8000).replace("1900", "19000"))
    assert "exceeds uncertainty" in command("compare", stored, stronger).stdout


def test_from_a_folder_of_logs_to_results(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "new").mkdir()
    record(tmp_path / "new/07.csv", TIME, carriage_speed=SPEED, drag=FORCE)
    found = json.loads(command("inspect", "new/07.csv", "--json", "--plot").stdout)
    assert found["channels"][1]["max"] == 0.8 and (tmp_path / "07.csv.png").exists()
    assert [command(name, "new").exit_code for name in ("init", "init", "check")] == [0, 1, 0]
    assert command("run", "absent", "new", "--no-report").exit_code == 1
    assert list(icebasin.load("processed/new").runs["run"]) == ["07", "07"]
