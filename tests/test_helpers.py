"""Helpers change no result, and their failure costs only time."""

import json
import os
import pickle
import shutil
import sys
import time
from functools import partial

import numpy as np
import pandas as pd
import pytest

import icebasin
from icebasin import helpers as helping
from icebasin.chapters import CHAPTERS
from icebasin.helpers import Helper, helpers, standing_by
from icebasin.ingest import logs
from icebasin.report.pdf import render
from support import NATURAL, PUNCH, SHIP, campaign, csv, record


@pytest.fixture(autouse=True)
def two_helpers(monkeypatch):
    monkeypatch.setenv("ICEBASIN_HELPERS", "2")


@pytest.fixture
def first_to_finish(monkeypatch):
    """Each helper ends its work before this process goes on. Gives the helpers that were given any."""
    begun = []
    begin = Helper.begin

    def begin_and_wait(helper, calls):
        begin(helper, calls)
        helper._listener.join()
        begun.append(helper)

    monkeypatch.setattr(Helper, "begin", begin_and_wait)
    return begun


def test_answers_come_by_their_places_until_a_call_fails(first_to_finish):
    with helpers(1) as (helper,):
        helper.begin([partial(pow, 2, 10), partial(print, "no answer"), os.getpid, partial(int, "x"), partial(abs, 1)])
    assert list(helper.answers) == [0, 1, 2]
    assert helper.answers[0] == 1024
    assert helper.answers[2] != os.getpid()


def test_a_helper_ends_with_its_block_even_if_it_is_busy_or_has_read_nothing():
    with pytest.raises(KeyboardInterrupt), helpers(5) as (busy, failed):
        busy.begin([partial(time.sleep, 3600)])
        failed._process.kill()
        failed.begin([partial(len, bytes(10**6))])
        raise KeyboardInterrupt
    assert busy._process.returncode and failed._process.returncode
    assert busy.answers == failed.answers == {}


def test_one_that_stands_by_is_handed_out_once():
    with standing_by(1):
        (early,) = helping._standing_by
        with helpers(1) as first, helpers(1) as second:
            assert first == [early] and early not in second


@pytest.mark.parametrize(("stated", "program"), [("0", sys.executable), ("2", "/opt/qgis"), ("2", "/nowhere/python")])
def test_there_are_none_if_they_are_forbidden_or_cannot_be_started(monkeypatch, stated, program):
    monkeypatch.setenv("ICEBASIN_HELPERS", stated)
    monkeypatch.setattr(sys, "executable", program)
    with helpers(3) as started:
        assert started == []


def many_logs(folder, count):
    """The force of run n is 10 + n newtons, over a zero of 3. The last log has a fault."""
    rows = [(number, "tow", f"{number}.csv") for number in range(count)]
    campaign(folder, SHIP, runs=csv("run,kind,file", rows))
    clock = np.arange(600) / 10
    under_way = np.interp(clock, [5, 8, 55, 58], [0, 1, 1, 0])
    for number in range(count):
        force = 3 + (10 + number) * under_way + np.random.default_rng(number).normal(0, 0.02, len(clock))
        speed = 99 if number == count - 1 else 0.5
        record(folder / f"{number}.csv", clock, speed=speed * under_way, tow_force=force)
    return folder


def test_logs_that_helpers_reduce_are_not_read_again_and_give_the_same(tmp_path, monkeypatch, first_to_finish):
    folder = many_logs(tmp_path / "c", 12)
    alone = icebasin.run(folder, keep_going=True)
    monkeypatch.setattr(logs, "LOGS_FOR_A_HELPER", 3)
    read_here = []
    read = logs.read_record
    monkeypatch.setattr(logs, "read_record", lambda path, *rest: read_here.append(path.name) or read(path, *rest))

    helped = icebasin.run(folder, tmp_path / "out", report=False, keep_going=True)
    assert len(first_to_finish) == 2
    assert read_here == [f"{number}.csv" for number in range(5)]
    assert list(helped.runs["tow_force"][:11]) == pytest.approx(list(range(10, 21)), abs=0.02)
    assert helped.runs["status"][11] == "failed"
    assert helped.manifest["inputs"] == alone.manifest["inputs"]
    for name, table in alone.tables.items():
        pd.testing.assert_frame_equal(helped.tables[name], table, check_exact=True)

    shutil.rmtree(tmp_path / "out/processed/c")
    icebasin.run(folder, tmp_path / "out", report=False, keep_going=True)
    assert len(first_to_finish) == 2  # a warm cache needs none


def test_a_report_that_a_helper_writes_has_the_same_bytes(tmp_path, first_to_finish):
    results = icebasin.run(campaign(tmp_path / "c", NATURAL, runs=PUNCH.format(800)), tmp_path, lang="ru")
    (helper,) = first_to_finish
    assert len(helper.answers) == len(CHAPTERS) + 1
    assert "<svg" in json.dumps(helper.answers)
    assert (tmp_path / "reports/c.pdf").read_bytes() == render(results, CHAPTERS, "ru")[0]


def test_every_chapter_can_be_sent_to_a_helper():
    for chapter in CHAPTERS.values():
        assert pickle.loads(pickle.dumps(chapter.contents)) == chapter.contents
