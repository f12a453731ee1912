"""Campaigns and results that release 0.1.0 wrote keep opening. They are synthetic, and are never to be written anew."""

import io
import json
import shutil

import pandas as pd
import pypdf
import pytest

import icebasin
from icebasin import figures
from icebasin.chapters import CHAPTERS
from icebasin.report.pdf import render
from icebasin.settings import Settings
from support import ROOT, command

CAMPAIGN = ROOT / "tests/format-1/icebreaker"
STORED = ROOT / "tests/format-1/processed/icebreaker"
PUNCH = ROOT / "tests/format-1/processed/punch"


@pytest.fixture(scope="module")
def old():
    return icebasin.load(STORED)


def as_written(folder):
    return {file.stem: pd.read_parquet(file) for file in folder.glob("*.parquet")}


def test_the_stored_results_have_every_released_table(old):
    released = json.loads((ROOT / "tests/format-1/released.json").read_bytes())
    assert set(old.tables) == set(released["results"])


@pytest.mark.parametrize("folder", [STORED, PUNCH], ids=lambda folder: folder.name)
def test_every_stored_cell_comes_back_and_newer_columns_are_empty(folder):
    results = icebasin.load(folder)
    for name, written in as_written(folder).items():
        written = written.rename(columns={"used": "used (note)"})
        loaded = getattr(results, name)
        pd.testing.assert_frame_equal(loaded[written.columns], written, check_dtype=False, check_exact=True)
        newer = [column for column in results.schema(name).names if column not in written]
        assert loaded[newer].isna().all(axis=None)


def test_a_note_stays_a_note_when_a_newer_column_takes_its_name(old):
    assert list(old.runs["used (note)"].dropna()) == ["new load cell"]
    assert old.runs["used"].dtype == "boolean"


def test_a_table_that_was_not_stored_is_empty():
    drift = icebasin.load(PUNCH).drift
    assert drift.empty
    assert "side_force" in drift


def test_settings_that_were_not_stored_have_their_defaults(tmp_path):
    folder = shutil.copytree(STORED, tmp_path / "older")
    manifest = json.loads((folder / "manifest.json").read_bytes())
    stored = manifest["settings"]
    del stored["report"]
    del stored["ship"]["added_mass"]
    del stored["body"]["perimeter"]
    del stored["propulsor"][0]["nozzle"]
    del stored["channels"]["force"]["factor"]
    (folder / "manifest.json").write_text(json.dumps(manifest))

    settings = icebasin.load(folder).manifest["settings"]
    assert settings["report"]["client"] is None
    assert settings["ship"]["added_mass"] == 0.1
    assert settings["ship"]["beam"] == 24
    assert settings["body"]["perimeter"] is None
    assert settings["propulsor"][0]["nozzle"] is False
    assert settings["channels"]["force"]["factor"] == 1
    assert set(settings) == set(Settings().model_dump(by_alias=True))


def test_they_are_exported(tmp_path):
    assert command("export", STORED, "--to", tmp_path / "old.xlsx").exit_code == 0
    sheets = pd.read_excel(tmp_path / "old.xlsx", sheet_name=None, engine="calamine")
    written = as_written(STORED)
    assert set(sheets) == set(written)
    assert list(sheets["resistance"]["resistance [N]"]) == pytest.approx(list(written["resistance"]["resistance"]))


def test_they_are_compared_with_the_same_campaign_today():
    done = command("compare", STORED, CAMPAIGN)
    assert done.exit_code == 0
    assert "within uncertainty" in done.stdout


def test_every_released_figure_is_drawn(old):
    released = json.loads((ROOT / "tests/format-1/released.json").read_bytes())
    names = [name.removeprefix("icebasin.figures.") for name in released["python"] if ".figures." in name]
    blank = [name for name in names if getattr(figures, name)(old) is None]
    assert names
    assert blank == []


@pytest.mark.parametrize(("folder", "lang"), [(STORED, "en"), (PUNCH, "ru")], ids=["icebreaker", "punch"])
def test_they_are_typeset(folder, lang):
    document, _ = render(icebasin.load(folder), CHAPTERS, lang)
    assert "format 1" in pypdf.PdfReader(io.BytesIO(document)).pages[0].extract_text()


def test_a_report_over_them_renews_every_table_and_coefficient(old, tmp_path):
    folder = shutil.copytree(STORED, tmp_path / "processed/icebreaker")
    assert command("report", CAMPAIGN, "--out", tmp_path).exit_code == 0
    assert (tmp_path / "reports/icebreaker.pdf").exists()
    new = icebasin.load(folder)
    assert new.manifest["fingerprint"] != old.manifest["fingerprint"]
    assert set(new.tables) >= set(old.tables)
    assert set(new.coefficients["name"]) >= set(old.coefficients["name"])


def test_a_breakthrough_campaign_gives_the_force_that_it_gave():
    for results in (icebasin.load(PUNCH), icebasin.run(ROOT / "tests/format-1/punch")):
        assert results.breakthrough["force"].item() == pytest.approx(2e6)
