"""No command writes over an input, or deletes what it did not write. The campaigns are synthetic."""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest
from matplotlib.figure import Figure

import icebasin
from icebasin.store import workbook
from support import NATURAL, PUNCH, ROOT, campaign, command

LOG = pd.DataFrame({"time [s]": range(40), "speed [m/s]": 0.5, "tow_force [N]": 9.0})
TOWED = "run,kind,file,start,end,exclude\n1,tow,logs/One.xlsx,5,30,\n2,tow,../far/runs.csv,5,30,\n"


@pytest.fixture(autouse=True)
def in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def files(folder="."):
    return {file: file.read_bytes() for file in Path(folder).rglob("*") if file.is_file()}


def link(name, to):
    try:
        Path(name).symlink_to(to)
    except OSError:
        pytest.skip("this user may not make links")


@pytest.fixture
def towed():
    campaign(Path("c"), runs=TOWED)
    Path("c/logs").mkdir()
    Path("far").mkdir()
    LOG.to_excel("c/logs/One.xlsx", index=False)
    LOG.head(9).to_excel("c/logs/spare.xlsx", index=False)
    LOG.to_csv("far/runs.csv", index=False)
    icebasin.run("c", ".", report=False)


@pytest.mark.parametrize("source", ["c", "processed/c"])
def test_an_export_lands_on_no_input_and_makes_none(towed, source):
    campaign(Path("other"), runs=PUNCH.format(800))
    link("short", "c")
    link("alias.xlsx", "c/logs/One.xlsx")
    link("ahead.xlsx", "c/beams.xlsx")
    before = files()
    inputs = ["c/logs/One.xlsx", "c/logs/ONE.XLSX", "far/../c/logs/One.xlsx", "alias.xlsx", "far", "c/runs.csv"]
    to_be_inputs = ["c", "short", "c/runs.xlsx", "c/Sheets.xlsx", "short/trials.xlsx", "ahead.xlsx", "other/runs.xlsx"]
    for target in [*inputs, *to_be_inputs, "c/logs/spare.xlsx", "c/absent/..", "c/campaign.toml"]:
        assert command("export", source, "--to", target).exit_code == 2, target
        assert files() == before, target


def test_stored_results_know_an_input_wherever_they_are_taken(towed):
    shutil.copytree("processed/c", "sent")
    assert "is an input" in command("export", "sent", "--to", "far").stderr


def test_a_campaign_may_hold_its_own_results_and_exports(towed, monkeypatch):
    monkeypatch.chdir("c")
    before = files()
    for arguments in 2 * [("scale", "."), ("export", "."), ("export", ".", "--to", "tables")]:
        done = command(*arguments)
        assert done.exit_code == 0 and "kept" not in done.stderr
    assert before.items() < files().items()


def test_results_never_take_the_place_of_inputs():
    folder = campaign(Path("processed/c"), NATURAL, runs=PUNCH.format(800))
    before = files()
    done = command("scale", folder)
    assert done.exit_code == 1 and "--out" in done.stderr
    assert files() == before


def test_a_plot_replaces_an_earlier_plot_but_no_logo_or_log(monkeypatch):
    monkeypatch.chdir(campaign(Path("c"), '[report]\nlogo = "b.csv.png"'))
    for name in "abc":
        LOG.to_csv(f"{name}.csv", index=False)
    Figure().savefig("b.csv.png")
    link("c.csv.png", "c.csv")
    before = files()
    assert [command("inspect", f"{name}.csv", "--plot").exit_code for name in "aabc"] == [0, 0, 1, 1]
    assert before.items() < files().items()


def test_init_writes_through_no_link_and_mends_an_empty_run_log():
    for name in ("a", "b", "c"):
        Path(name).mkdir()
    link("a/runs.csv", "../away.csv")
    link("b/campaign.toml", "../away.toml")
    Path("c/runs.csv").touch()
    assert [command("init", name).exit_code for name in "abc"] == [0, 1, 0]
    assert Path("a/runs.csv").is_symlink() and not list(Path().glob("away.*"))
    assert b"run,kind" in Path("c/runs.csv").read_bytes()


@pytest.mark.parametrize("has_record", [True, False])
def test_a_second_export_leaves_no_earlier_table_and_loses_no_file_of_the_users(has_record):
    punch = campaign(Path("c"), NATURAL, runs=PUNCH.format(800))
    command("export", punch, "--to", "fresh")
    command("export", ROOT / "tests/format-1/processed/icebreaker", "--to", "out")
    if not has_record:
        Path("out/.icebasin-export.json").unlink()
    edited = Path("out/resistance.csv").read_bytes() + b"my sum"
    Path("out/resistance.csv").write_bytes(edited)
    Path("out/ridges.csv").write_text("mine")
    Path("out/runs.csv").write_text("mine too")

    assert "resistance.csv" in command("export", punch, "--to", "out").stderr
    assert {file.name for file in Path("out").glob("*.csv")} == {"ridges.csv"} | {
        file.name for file in Path("fresh").glob("*.csv")
    }
    assert {edited, b"mine", b"mine too", *files("fresh").values()} <= set(files("out").values())
    if has_record:
        assert {file.name for file in Path("out").glob("*.kept")} == {"resistance.csv.kept", "runs.csv.kept"}


def test_a_record_that_names_other_files_deletes_none():
    command("export", campaign(Path("c"), NATURAL, runs=PUNCH.format(800)), "--to", "out")
    record = json.loads(Path("out/.icebasin-export.json").read_bytes())
    shutil.copy("out/runs.csv", "out/copy.csv")
    Path("out/.icebasin-export.json").write_text(json.dumps(record | {"copy.csv": record["runs.csv"]}))
    command("export", "c", "--to", "out")
    assert Path("out/copy.csv").exists()


def test_a_table_too_long_for_excel_goes_on_in_further_sheets(monkeypatch):
    monkeypatch.setattr(workbook, "_ROWS_ON_A_SHEET", 2)
    runs = "run,kind,speed,tow_force\n" + "".join(f"{n},tow,0.{n},{n}\n" for n in range(1, 6))
    command("export", campaign(Path("c"), runs=runs))
    sheets = pd.read_excel("c.xlsx", sheet_name=["runs", "runs (2)", "runs (3)"], engine="calamine")
    assert [list(sheet["tow_force [N]"]) for sheet in sheets.values()] == [[1, 2], [3, 4], [5]]


def test_notes_that_are_numbers_are_exported_as_numbers():
    notes = ["-0.3", "1.5", "007", "-1+2", "+7900", "1.2.3"]
    runs = "run,kind,speed,tow_force,note\n" + "".join(f"1.{n},tow,0.3,5,{note}\n" for n, note in enumerate(notes))
    command("export", campaign(Path("c"), runs=runs), "--to", "ru", "--lang", "ru")
    command("export", "c", "--to", "en")
    command("export", "c")
    russian = pd.read_csv("ru/runs.csv", sep=";", dtype=str)
    assert list(russian["note"]) == ["-0,3", "1,5", "007", "'-1+2", "'+7900", "1.2.3"]
    assert russian["run"][1] == "1.1"
    assert list(pd.read_csv("en/runs.csv", dtype=str)["note"][:3]) == notes[:3]
    assert list(pd.read_excel("c.xlsx", "runs", dtype=object, engine="calamine")["note"]) == [-0.3, 1.5, *notes[2:]]
