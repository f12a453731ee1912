"""Nothing is lost: killed runs, foreign files, caches and newer formats."""

import hashlib
import json
import os
import subprocess
import sys
import threading

import pandas as pd
import pytest

import icebasin
from icebasin.ingest import checksums, logs
from support import NATURAL, PUNCH, SHIP, campaign, command
from test_records import FORCE, SPEED, TIME, record, towed

CALIBRATED = '[channels]\ntow_force = { calibration = { file = "cell.csv", signal = 1 } }'
# shutil comes first: if it finds os.rmdir replaced, it calls it even for a folder that is not there.
DIE_AT = """import os, shutil, sys, icebasin
name, count = sys.argv[1], int(sys.argv[2])
real = getattr(os, name)
def dying(*arguments, **keywords):
    global count
    count -= 1
    if not count:
        os.kill(os.getpid(), 9)
    return real(*arguments, **keywords)
setattr(os, name, dying)
icebasin.run("c", ".", report=name == "replace")
"""


@pytest.fixture
def stored(tmp_path):
    icebasin.run(campaign(tmp_path / "c", NATURAL, runs=PUNCH.format(800)), tmp_path, report=False)
    (tmp_path / "processed/c/mine.txt").write_text("mine")
    return tmp_path / "processed/c"


@pytest.mark.parametrize(
    ("call", "count", "force"),
    [
        ("fsync", 2, 800),
        ("rename", 1, 800),
        ("rename", 2, 800),
        ("rename", 3, 900),
        ("rmdir", 1, 900),
        ("replace", 1, 900),
    ],
)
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


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no limit on the size of a process's files")
def test_a_write_that_the_system_cuts_short_leaves_earlier_results(stored, tmp_path):
    campaign(tmp_path / "c", NATURAL, runs=PUNCH.format(900))
    code = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (4000, 4000)); import icebasin.__main__"
    done = subprocess.run([sys.executable, "-B", "-c", code, "scale", "c"], cwd=tmp_path, capture_output=True)
    assert done.returncode == 1 and b"Cannot write" in done.stderr
    assert icebasin.load(stored).runs["peak_force"][0] == 800
    assert not (tmp_path / "processed/.c.new").exists()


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
        (1, lambda: campaign(folder, SHIP)),
        (1, lambda: campaign(folder, SHIP + "[reduction]\nzero = false")),
        (1, lambda: campaign(folder, "[read]\nsample_rate = 20")),
        (1, lambda: campaign(folder, CALIBRATED, cell="signal [N],load [N]\n0,0\n1,2\n")),
        (1, lambda: campaign(folder, CALIBRATED, cell="signal [N],load [N]\n0,0\n1,3\n")),
        (1, lambda: [entry.write_text("rubbish") for entry in (tmp_path / "processed/.c.cache").iterdir()]),
        (1, lambda: monkeypatch.setattr(icebasin, "__version__", "99")),
    ]
    for reads, change in changes:
        change()
        read.clear()
        icebasin.run(folder, tmp_path, report=False)
        assert len(read) == reads
        pd.testing.assert_frame_equal(icebasin.load(tmp_path / "processed/c").runs, icebasin.run(folder).runs)


def test_a_checksum_made_ahead_is_not_used_for_a_file_that_changed_since(tmp_path):
    log = tmp_path / "log.csv"
    for change in (b"", b"2"):
        log.write_bytes(b"1" * 2**21)
        with checksums.head_start(tmp_path):
            for thread in threading.enumerate():
                if thread.name == "checksums":
                    thread.join()
        with log.open("ab") as stream:
            stream.write(change)
        assert checksums.sha256(log) == hashlib.sha256(b"1" * 2**21 + change).hexdigest()
