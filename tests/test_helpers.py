"""Helpers change no result, and their failure costs only time."""

import json
import os
import pickle
import shutil
import sys
import time
from dataclasses import replace
from functools import partial
from importlib.util import find_spec

import numpy as np
import pandas as pd
import pytest

import icebasin
from icebasin.analyses.common.entries import rows
from icebasin.analyses.common.steps import all_steps
from icebasin.chapters import CHAPTERS
from icebasin.helpers import Helper, helpers, modules_for, shared
from icebasin.ingest import logs
from icebasin.report.pdf import render
from support import NATURAL, PUNCH, ROOT, SHIP, campaign, csv, record


@pytest.fixture(autouse=True)
def two_helpers(monkeypatch):
    monkeypatch.setenv("ICEBASIN_HELPERS", "2")


PATIENCE = 300  # s


@pytest.fixture
def first_to_finish(monkeypatch):
    """Each helper ends its work before this process goes on. Gives the answers to each list of calls."""
    begun = []
    begin = Helper.begin

    def begin_and_wait(helper, calls):
        begun.append(begin(helper, calls))
        helper.wait_for(len(calls) - 1, PATIENCE if calls else 0)
        return begun[-1]

    monkeypatch.setattr(Helper, "begin", begin_and_wait)
    return begun


def test_answers_come_by_their_places_until_a_call_fails(first_to_finish):
    calls = [partial(pow, 2, 10), partial(print, "no answer"), os.getpid, partial(int, "x"), partial(abs, 1)]
    with helpers(1) as (helper,):
        answers = helper.begin(calls)
    assert list(answers) == [0, 1, 2]
    assert answers[0] == 1024
    assert answers[2] != os.getpid()


def test_what_the_helper_has_not_done_is_done_here_with_its_fault(first_to_finish):
    with helpers(1) as (helper,):
        first, faulty, last = shared([os.getpid, partial(int, "x"), os.getpid], helper)
    assert first() == os.getpid() != last()
    with pytest.raises(ValueError, match="invalid literal"):
        faulty()


def test_calls_that_cannot_be_sent_are_done_here():
    with helpers(1) as (helper,):
        first, last = shared([lambda: 1, os.getpid], helper)
        assert (first(), last()) == (1, os.getpid())
        later = helper.begin([partial(pow, 2, 10)])
        helper.wait_for(0, PATIENCE)
    assert later == {0: 1024}


def gate(path):
    """A call that ends when `path` is made."""
    return partial(exec, f"import os, time\nwhile not os.path.exists({str(path)!r}): time.sleep(0.01)", {})


def test_a_withdrawn_call_is_passed_over(tmp_path):
    with helpers(1) as (helper,):
        answers = helper.begin([gate(tmp_path / "open"), partial(time.sleep, 3600), partial(abs, -1)])
        helper.withdraw(1)
        # Far more than a pipe holds: once it is sent, the helper has read the first.
        for _ in range(20_000):
            helper.withdraw(9)
        while not helper._unsent.empty():
            time.sleep(0.01)
        (tmp_path / "open").touch()
        helper.wait_for(2, PATIENCE)
    assert answers == {0: None, 2: 1}


def test_a_call_in_which_the_helper_hangs_is_done_here():
    hangs_elsewhere = partial(exec, f"import os, time\nif os.getpid() != {os.getpid()}: time.sleep(3600)", {})
    with helpers(1) as (helper,):
        first, last = shared([hangs_elsewhere, os.getpid], helper)
        helper.wait_for(0, PATIENCE)
        assert first() is None
        assert last() != os.getpid()


def test_new_work_takes_the_place_of_the_old_and_their_answers_stay_apart():
    with helpers(1) as (helper,):
        old = helper.begin([partial(time.sleep, 0.1)] * 10_000)
        helper.wait_for(0, PATIENCE)
        new = helper.begin([partial(pow, 2, 10)])
        helper.wait_for(0, PATIENCE)
    assert new == {0: 1024}
    assert set(old.values()) == {None}


def test_a_helper_ends_with_its_block_even_if_it_is_busy_or_has_read_nothing():
    with pytest.raises(KeyboardInterrupt), helpers(5) as (busy, failed):
        unfinished = busy.begin([partial(time.sleep, 3600)])
        failed._process.kill()
        unread = failed.begin([partial(len, bytes(10**6))])
        raise KeyboardInterrupt
    assert busy._process.returncode and failed._process.returncode
    assert unfinished == unread == {}


def test_a_busy_helper_ends_once_its_program_is_gone():
    with helpers(1) as (helper,):
        helper.begin([partial(time.sleep, 3600)])
        helper._unsent.put(None)  # closes the pipe, as the system does for a program that is killed
        assert helper._process.wait(PATIENCE) == 0


def test_an_inner_block_borrows_the_outer_ones_helpers_and_ends_only_its_own():
    with helpers(1) as (early,):
        with helpers(2) as (borrowed, own):
            assert borrowed is early
        assert early._process.poll() is None and own._process.returncode
    with helpers(1) as (later,):
        assert later is not early


def test_the_modules_to_load_exist():
    for module in modules_for("scale", with_report=True):
        assert find_spec(module), module


@pytest.mark.parametrize(("stated", "program"), [("0", sys.executable), ("2", "/opt/qgis"), ("2", "/nowhere/python")])
def test_there_are_none_if_they_are_forbidden_or_cannot_be_started(monkeypatch, stated, program):
    monkeypatch.setenv("ICEBASIN_HELPERS", stated)
    monkeypatch.setattr(sys, "executable", program)
    with helpers(3) as started:
        assert started == []


def many_logs(folder, count):
    """The force of run n is 10 + n newtons, over a zero of 3. The last log has a fault."""
    runs = [(number, "tow", f"{number}.csv") for number in range(count)]
    campaign(folder, SHIP, runs=csv("run,kind,file", runs))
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
    assert [len(answers) for answers in first_to_finish[:2]] == [4, 3]
    assert read_here == [f"{number}.csv" for number in range(5)]
    assert list(helped.runs["tow_force"][:11]) == pytest.approx(list(range(10, 21)), abs=0.02)
    assert helped.runs["status"][11] == "failed"
    assert helped.manifest["inputs"] == alone.manifest["inputs"]
    for name, table in alone.tables.items():
        pd.testing.assert_frame_equal(helped.tables[name], table, check_exact=True)

    shutil.rmtree(tmp_path / "out/processed/c")
    first_to_finish.clear()
    icebasin.run(folder, tmp_path / "out", report=False, keep_going=True)
    assert len(first_to_finish) == 2  # the predictions and the tables, for a warm cache needs no help


def test_predictions_that_a_helper_makes_are_the_same_to_the_last_bit(tmp_path, demo, first_to_finish):
    helped = icebasin.run(ROOT / "raw/demo", tmp_path, report=False)
    answers, validated = first_to_finish
    assert len(validated) == len(demo.tables)
    assert len(answers) == sum(step.phase == "scale" and not step.provides for step in all_steps())
    assert list(helped.tables) == list(demo.tables)
    for name, table in demo.tables.items():
        pd.testing.assert_frame_equal(helped.tables[name], table, check_exact=True)


def test_rows_that_come_back_from_a_helper_are_still_entered_once():
    entry = rows("methods", analysis="open_water")
    alike = rows("methods", analysis="open_water")
    assert len({entry, pickle.loads(pickle.dumps(entry))}) == 1
    assert len({entry, alike, replace(entry, table="coefficients")}) == 3


def test_a_report_that_a_helper_writes_has_the_same_bytes(tmp_path, first_to_finish):
    results = icebasin.run(campaign(tmp_path / "c", NATURAL, runs=PUNCH.format(800)), tmp_path, lang="ru")
    *_, written = first_to_finish
    assert len(written) == len(CHAPTERS) + 1
    assert "<svg" in json.dumps(written)
    assert (tmp_path / "reports/c.pdf").read_bytes() == render(results, CHAPTERS, "ru")[0]


def test_every_chapter_can_be_sent_to_a_helper():
    for chapter in CHAPTERS.values():
        assert pickle.loads(pickle.dumps(chapter.contents)) == chapter.contents


def test_a_helper_predicts_from_a_tabulated_resistance(tmp_path, first_to_finish):
    settings = SHIP + '\n[stand_in]\nlevel = "own.csv"\n[predict]\nthickness = [0.8]\nspeed = [2]\n'
    folder = campaign(tmp_path / "c", settings)
    (folder / "own.csv").write_text("thickness,speed,ice_resistance\n0.8,1,200000\n0.8,3,400000\n")
    predicted = icebasin.run(folder, tmp_path, report=False).resistance
    assert list(predicted["ice_resistance"][predicted["ice"] == "level"]) == pytest.approx([300e3])
    assert all(first_to_finish)
