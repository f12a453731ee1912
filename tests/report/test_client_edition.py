"""The short edition beside the full report. The data are synthetic."""

import copy
import io
import re
from dataclasses import replace

import pytest
from pypdf import PdfReader

import icebasin
from icebasin.chapters import CHAPTERS
from icebasin.ingest.campaign import read_campaign
from icebasin.report import blocks
from icebasin.report.editions import client_body
from icebasin.report.language import Language
from icebasin.report.pdf import render
from icebasin.report.sharing import written_once
from icebasin.settings import CHAPTER_NAMES
from icebasin.wording import catalogue
from support import ROOT, campaign, command

PUNCH = "run,kind,thickness,peak_force\n1,breakthrough,0.02,800\n2,breakthrough,0.03,1900\n3,breakthrough,0.04,{}\n"
ASKING = "scale = 20\n[report]\nclient_edition = true\n"


def pages(document):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(document)).pages]


def reports(out):
    return sorted(file.name for file in (out / "reports").iterdir())


def picking(results, *names):
    manifest = copy.deepcopy(results.manifest)
    manifest["settings"]["report"]["client_chapters"] = list(names)
    return Language(icebasin.Results(results.tables, manifest), "en")


@pytest.fixture(scope="module")
def chapters():
    return written_once(CHAPTERS)


def test_the_demo_is_short_and_has_what_a_client_needs(demo, chapters):
    own_text = read_campaign(ROOT / "raw/demo").own_text
    found = pages(render(demo, chapters, own_text=own_text, for_client=True)[0])
    assert 6 <= len(found) <= 9
    assert all("Synthetic data" in page for page in found)
    assert all(words in found[0] for words in ("client edition", "Limiting thickness", "scale effects", "Figure 1"))
    # The demo's conclusions say the same in words.
    assert "Met: probability" in found[0] and "Not met, but in doubt: probability" in found[0]
    text = " ".join(found)
    assert all(words in text for words in ("The yard asked", "Ice sheets", "Corrections", "We advise", "Assumptions"))
    assert "SHA-256" not in text and "Appendix" not in text


def test_the_setting_picks_chapters_and_gives_whole_one_with_no_key_blocks(demo, chapters):
    body = client_body(picking(demo, "ice_resistance", "motion"), chapters, {})
    headings = [block["text"] for block in body if block["kind"] == "chapter"]
    assert headings == ["Ship, model and ice", "Ice resistance", "Speed and power", "Findings"]
    shown = {block.get("code") for block in body}
    assert {"corrections_table", "resistance_table", "motion_method", "motion_figure", "motion_table"} <= shown
    assert not {"ice_fit_figure", "capability_table"} & shown


def test_every_key_block_is_found(demo, chapters):
    """Where the demo has the chapter. Elsewhere its code must at least be a phrase."""
    words = Language(demo, "en")
    for name, chapter in chapters.items():
        assert all(f"report_{code}" in catalogue() for code in chapter.key_blocks), name
        if chapter.contents(words) and name != "brash":
            written = {block.get("code") for block in chapter.opening(words) + chapter.contents(words)}
            assert set(chapter.key_blocks) <= written, name


def test_the_manual_names_every_chapter_and_marks_those_with_key_blocks():
    manual = (ROOT / "docs/report.md").read_text(encoding="utf-8")
    table = manual.partition("| Chapter | Name |")[2].partition("\n\n")[0]
    assert set(re.findall(r"`(\w+)`", table)) == set(CHAPTER_NAMES)
    with_key_blocks = {name for name, chapter in CHAPTERS.items() if chapter.key_blocks}
    assert set(re.findall(r"\*\*`(\w+)`", table)) == with_key_blocks


def test_every_warning_is_there_whatever_is_picked():
    results = icebasin.run(ROOT / "raw/drift-tanker")
    findings = results.findings.query("severity == 'warning'")
    many = findings.iloc[[0] * 8].assign(message=[f"Doubt number {number}." for number in range(8)])
    many["code"] = [*["stand_in"] * 7, "lacks_settings"]
    words = picking(icebasin.Results(results.tables | {"findings": many}, results.manifest))
    text = " ".join(pages(render(words.results, CHAPTERS, for_client=True)[0]))
    assert all(message in text for message in many["message"])


def test_both_editions_share_what_a_chapter_writes(tmp_path, monkeypatch):
    calls = []

    def contents(words):
        calls.append(words.lang)
        return blocks.method(words, "ballast")

    monkeypatch.setitem(CHAPTERS, "breakthrough", replace(CHAPTERS["breakthrough"], contents=contents))
    icebasin.run(campaign(tmp_path / "c", ASKING, runs=PUNCH.format(3100)), tmp_path)
    assert reports(tmp_path) == ["c.client.pdf", "c.pdf"] and calls == ["en"]


def test_the_flag_and_the_argument_overrule_the_setting(tmp_path):
    silent = campaign(tmp_path / "a", "scale = 20", runs=PUNCH.format(3100))
    asking = campaign(tmp_path / "b", ASKING, runs=PUNCH.format(3100))
    command("run", silent, "--out", tmp_path)
    command("run", asking, "--out", tmp_path, "--no-client-edition")
    assert reports(tmp_path) == ["a.pdf", "b.pdf"]
    assert "a.client.pdf" in command("report", silent, "--out", tmp_path, "--client-edition").stderr
    icebasin.run(silent, tmp_path / "python", client_edition=True)
    assert reports(tmp_path / "python") == ["a.client.pdf", "a.pdf"]
    assert (tmp_path / "python/reports/a.client.pdf").read_bytes() == (tmp_path / "reports/a.client.pdf").read_bytes()


def test_it_goes_stale_and_is_set_aside_as_the_full_one_is(tmp_path):
    folder = campaign(tmp_path / "one/c", ASKING, runs=PUNCH.format(3100))
    icebasin.run(folder, tmp_path)
    first = (tmp_path / "reports/c.client.pdf").read_bytes()
    assert "earlier inputs" not in command("scale", folder, "--out", tmp_path).stderr
    campaign(folder, ASKING, runs=PUNCH.format(3300))
    told = command("run", folder, "--out", tmp_path, "--no-client-edition").stderr
    assert "c.client.pdf: This client edition is from earlier inputs" in told
    with pytest.warns(UserWarning, match=r"c\.earlier-1\.client\.pdf"):
        icebasin.run(campaign(tmp_path / "two/c", "scale = 30", runs=PUNCH.format(2900)), tmp_path)
    assert reports(tmp_path) == ["c.earlier-1.client.pdf", "c.earlier-1.pdf", "c.pdf"]
    assert (tmp_path / "reports/c.earlier-1.client.pdf").read_bytes() == first


def test_one_edition_that_cannot_be_written_does_not_hold_back_the_other(tmp_path):
    (tmp_path / "reports/c.pdf").mkdir(parents=True)
    with pytest.raises(icebasin.OutputError, match=r"c\.pdf"):
        icebasin.run(campaign(tmp_path / "c", ASKING, runs=PUNCH.format(3100)), tmp_path)
    assert (tmp_path / "reports/c.client.pdf").read_bytes().startswith(b"%PDF")
