"""The appendices show the choices made in each record. All the data here are synthetic."""

import io

import numpy as np
import pandas as pd
import pytest
from pypdf import PdfReader

import icebasin
from icebasin.chapters import CHAPTERS
from icebasin.report import runs
from icebasin.report.language import Language
from icebasin.report.pdf import render
from icebasin.report.records import TRIM_COLOURS, record_panels
from icebasin.report.zeros import zeros_table
from icebasin.results import Results
from icebasin.stats.blocks import Outline
from icebasin_schemas.results import TABLES
from support import campaign
from test_records import FORCE, SPEED, towed

REASONS = list(TABLES["trims"]["reason"].choices)


@pytest.fixture(scope="module")
def one_pass(tmp_path_factory):
    return icebasin.run(towed(tmp_path_factory.mktemp("pass"), speed=SPEED, tow_force=FORCE))


def with_tables(results, **tables):
    return Results({**results.tables, **tables}, results.manifest)


def rows_of(table):
    return [row for section in table["sections"] for row in section["rows"]]


def test_each_zero_stands_under_its_channel_and_a_suspect_one_is_marked(one_pass):
    zeros = pd.DataFrame(
        [
            ("A", "tow_force", 103.217, 0.042, "rest", "a.csv", 0.0, 8.0, False),
            ("A", "side_force", -2.5, 0.31, "rest", "a.csv", 0.0, 8.0, True),
            ("B", "tow_force", 7.0, float("nan"), "zero_file", "still.csv", 1.0, 5.0, False),
        ],
        columns=["run", "channel", "zero", "zero_error", "source", "file", "start", "end", "suspect"],
    )
    (table,) = zeros_table(Language(with_tables(one_pass, zeros=zeros), "en"))
    assert rows_of(table) == [
        ("A", "the rest", "0.0", "8.0", "103.217", "± 0.042", "−2.50", "± 0.31 †"),
        ("B", "still.csv", "1.0", "5.0", "7", "", "–", ""),
    ]
    assert "†" in table["note"]


@pytest.mark.parametrize("lang", ["en", "ru"])
def test_every_reason_has_its_own_strip_and_its_name_in_the_key(one_pass, lang):
    starts = range(len(REASONS))
    run = one_pass.runs["run"].iloc[0]
    trims = pd.DataFrame({"run": run, "start": starts, "end": [start + 1 for start in starts], "reason": REASONS})
    (block,) = record_panels(Language(with_tables(one_pass, trims=trims), lang))
    assert len({entry["text"] for entry in block["legend"]}) == len(set(TRIM_COLOURS.values())) == len(REASONS)
    assert all(f'fill="{colour}"/>' in block["items"][0]["svg"] for colour in TRIM_COLOURS.values())


def test_the_statistics_of_a_window_are_listed(one_pass):
    known = one_pass.runs.assign(tow_force_std=4.25, tow_force_min=-1.5, tow_force_max=61.0, model_lengths=2.75)
    table = runs.listings(Language(with_tables(one_pass, runs=known), "en"), CHAPTERS)[-1]
    assert rows_of(table)[0][-4:] == ("4.25", "−1.5", "61", "2.75")


def test_only_the_peak_of_unbroken_ice_reads_as_a_lower_bound(tmp_path):
    log = "run,kind,thickness,peak_force\n1,breakthrough,0.02,800\n2,breakthrough,0.03,900\n"
    results = icebasin.run(campaign(tmp_path, "scale = 20", runs=log))
    stopped = results.runs.assign(unbroken=[False, True])
    (table,) = runs.listings(Language(with_tables(results, runs=stopped), "en"), CHAPTERS)
    first, second = rows_of(table)
    assert "800" in first and "≥\u00a0900" in second
    assert "lower bound" in table["note"]


def test_results_with_no_zeros_or_trims_have_no_table_and_no_key(one_pass):
    tables = {name: table for name, table in one_pass.tables.items() if name not in ("zeros", "trims")}
    for results, shown in ((one_pass, True), (Results(tables, one_pass.manifest), False)):
        text = " ".join(page.extract_text() for page in PdfReader(io.BytesIO(render(results, CHAPTERS)[0])).pages)
        assert ("The zeros taken" in text, "Left out, by the strip" in text) == (shown, shown)


@pytest.mark.parametrize("count", [5, 240])
def test_a_record_drawn_with_fewer_points_keeps_its_extremes_and_its_mean(count):
    force = np.random.default_rng(0).normal(50, 10, count)
    coarse = Outline(np.arange(count), force - 1, force, force + 2).in_blocks(80)
    assert len(coarse.x) == min(count, 80)
    assert (coarse.least.min(), coarse.greatest.max()) == (force.min() - 1, force.max() + 2)
    assert coarse.mean.mean() == pytest.approx(force.mean())
