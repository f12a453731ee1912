"""The commands as whole processes: consoles, watching, Ctrl-C and two runs at once."""

import os
import signal
import subprocess
import sys
import threading
import time
import tomllib
from pathlib import Path

import pyarrow.parquet
import pytest
from filelock import FileLock
from test_stored_results import NATURAL, PUNCH, command

import icebasin
from support import campaign


@pytest.fixture
def punch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return campaign(Path("c"), NATURAL, runs=PUNCH.format(800))


def start(*arguments, **environment):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen([sys.executable, *arguments], env=os.environ | environment, **pipes)


def peak_force():
    return icebasin.load("processed/c").runs["peak_force"][0]


def test_help_imports_no_heavy_library():
    imported = start("-X", "importtime", "-m", "icebasin", "--help").communicate()[1]
    assert b"click" in imported and b"numpy" not in imported and b"pydantic" not in imported


def test_a_western_code_page_loses_no_sign_or_name():
    code = "from icebasin.terminal import *; spell_out_missing_symbols(); print('a = \"−σ сила\"')"
    printed = start("-c", code, PYTHONIOENCODING="cp1252").communicate()[0]
    assert tomllib.loads(printed.decode("cp1252")) == {"a": "-sigma сила"}


@pytest.mark.skipif(sys.platform == "win32", reason="Ctrl-C cannot be sent to one process")
def test_watch_takes_up_a_change_and_ctrl_c_ends_cleanly(punch):
    code = "import signal; signal.signal(2, signal.default_int_handler); from icebasin.cli import main; main()"
    with start("-c", code, "ingest", "c", "--watch") as watcher:
        watchdog = threading.Timer(120, watcher.kill)  # a fault must fail the test, not hang it
        watchdog.start()
        try:
            finished = (line for line in watcher.stderr if line.startswith(b"processed"))
            next(finished)
            campaign(punch, NATURAL, runs=PUNCH.format(900))
            next(finished)
            time.sleep(1)  # Python drops an interrupt that lands in a finaliser, so let the finished run be freed
            watcher.send_signal(signal.SIGINT)
            assert b"Traceback" not in watcher.stderr.read()
            watcher.wait()
        finally:
            watchdog.cancel()
            watcher.kill()
    assert (watcher.returncode, peak_force()) == (130, 900)


def test_a_run_holds_the_lock_while_it_writes(punch, monkeypatch):
    synced = []

    def try_to_enter(descriptor):
        synced.append(descriptor)
        with pytest.raises(TimeoutError):
            FileLock("processed/.c.lock").acquire(blocking=False)

    monkeypatch.setattr(os, "fsync", try_to_enter)
    icebasin.run(punch, ".", report=False)
    assert synced and peak_force() == 800


def test_a_held_or_stale_report_is_named(punch, monkeypatch):
    def held(*_):
        raise PermissionError(13, "Access is denied")

    Path("reports").mkdir()
    Path("reports/c.pdf").write_text("earlier")
    assert "earlier inputs" in command("scale", punch).stderr
    monkeypatch.setattr(Path, "replace", held)
    result = command("run", punch)
    assert result.exit_code == 1 and "viewer" in result.stderr
    assert [file.read_text() for file in Path("reports").iterdir()] == ["earlier"]


def test_stored_tables_carry_units_and_damage_is_noticed_and_mended(punch):
    command("scale", punch)
    assert pyarrow.parquet.read_schema("processed/c/runs.parquet").field("peak_force").metadata[b"unit"] == b"N"
    Path("processed/c/runs.parquet").write_bytes(b"cut")
    with pytest.raises(icebasin.InputError, match="damaged"):
        peak_force()
    command("scale", punch)
    assert peak_force() == 800


def test_check_writes_nothing_and_wrong_usage_is_status_2(punch):
    before = set(Path().rglob("*"))
    assert command("check", punch).exit_code == 0
    assert command("run", punch, "--lang", "de").exit_code == command("run", punch, "other/c").exit_code == 2
    assert set(Path().rglob("*")) == before


def test_plot_draws_channels_that_it_cannot_name(punch):
    Path("odd.csv").write_text("a$ [V],b [V]\n" + "".join(f"{n % 7},{n % 5}\n" for n in range(50)))
    result = command("inspect", "odd.csv", "--plot")
    assert result.exit_code == 0 and "error" not in result.stderr
    assert Path("odd.csv.png").stat().st_size > 20_000
