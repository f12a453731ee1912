"""The commands as whole processes: consoles, watching, Ctrl-C and two runs at once."""

import os
import signal
import subprocess
import sys
import threading
import tomllib
from contextlib import suppress
from pathlib import Path

import pyarrow.parquet
import pytest
from filelock import FileLock

import icebasin
from icebasin import api
from icebasin.ingest.campaign import read_campaign
from support import NATURAL, PUNCH, campaign, command

TERMINAL = {"TERM": "xterm", "TTY_COMPATIBLE": "1", "TTY_INTERACTIVE": "1"}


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
    code = "from icebasin.cli.terminal import *; spell_out_missing_symbols(); print('a = \"−σ сила\"')"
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
            watcher.send_signal(signal.SIGINT)
            assert b"Traceback" not in watcher.stderr.read()
            watcher.wait()
        finally:
            watchdog.cancel()
            watcher.kill()
    assert (watcher.returncode, peak_force()) == (130, 900)


def test_a_second_run_says_that_it_waits_and_writes_nothing_until_the_first_is_done(punch):
    Path("processed").mkdir()
    with FileLock("processed/.c.lock"):
        second = start("-m", "icebasin", "scale", "c")
        assert b"Waiting for another run" in second.stderr.readline()
        assert not Path("processed/c").exists()
    second.communicate(timeout=120)
    assert (second.returncode, peak_force()) == (0, 800)


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_progress_shows_on_a_terminal_and_not_in_a_pipe(punch):
    screen, terminal = os.openpty()
    with subprocess.Popen([sys.executable, "-m", "icebasin", "scale", "c"], stderr=terminal, env=os.environ | TERMINAL):
        os.close(terminal)
        shown = b""
        with suppress(OSError):  # Linux reports the terminal's end as an error
            while chunk := os.read(screen, 4096):
                shown += chunk
    os.close(screen)
    piped = start("-m", "icebasin", "scale", "c", "--out", "other").communicate()[1]
    assert b"Fitting and scaling" in shown
    assert b"Fitting and scaling" not in piped and b"\x1b" not in piped


@pytest.mark.parametrize(
    ("fault", "said"), [(OSError(5, "Input/output error"), "cannot be read"), (KeyError(1), "report it")]
)
def test_whatever_stops_one_campaign_the_next_is_done(punch, monkeypatch, fault, said):
    def failing(folder, **options):
        if folder.name == "first":
            raise fault
        return read_campaign(folder, **options)

    monkeypatch.setattr(api, "read_campaign", failing)
    result = command("scale", "first", punch)
    assert (result.exit_code, peak_force()) == (1, 800) and said in result.stderr


def test_a_current_report_is_not_called_stale(punch):
    command("run", punch)
    assert "earlier inputs" not in command("fit", punch).stderr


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
    assert all("earlier inputs" in command("scale", punch).stderr for _ in range(2))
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
