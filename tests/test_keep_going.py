"""A faulty row of the run log fails its own run, and no run disappears."""

import pytest
from openpyxl import Workbook

import icebasin
from icebasin.ingest import folder
from support import NATURAL, campaign, codes, csv

HEADER = "run,kind,thickness,peak_force"
SOUND = [(f"A{n}", "breakthrough", 0.02, 800 + n) for n in range(3)]


def statuses(path):
    return icebasin.run(path, keep_going=True).runs[["run", "status"]].to_numpy().tolist()[len(SOUND) :]


@pytest.mark.parametrize("cells", [(0.02, "lots"), (20, 800), (0.02, ""), (0.02, 800, 5)])
def test_one_bad_row(tmp_path, cells):
    campaign(tmp_path, NATURAL, runs=csv(HEADER, [*SOUND, ("B", "breakthrough", *cells)]))
    assert [(fault.run, fault.line) for fault in icebasin.check(tmp_path)] == [("B", 5)]
    assert statuses(tmp_path) == [["B", "failed"]]


def test_one_rows_fault_hides_no_others(tmp_path):
    campaign(tmp_path, NATURAL, runs=csv(HEADER, [*SOUND, ("B", "breakthrough", 0.02, "lots"), ("C", "", 0.02, 800)]))
    assert statuses(tmp_path) == [["B", "failed"], ["C", "failed"]]


def test_a_formula_with_no_stored_value(tmp_path):
    book = Workbook()
    for row in (HEADER.split(","), *SOUND, ("B", "breakthrough", "=1/50", 800)):
        book.active.append(row)
    book.save(campaign(tmp_path, NATURAL) / "runs.xlsx")
    assert statuses(tmp_path) == [["B", "failed"]]


def test_rows_that_share_a_name_all_fail_and_all_stay(tmp_path):
    campaign(tmp_path, NATURAL, runs=csv(HEADER, [*SOUND, *[("B", "breakthrough", 0.02, 900)] * 2]))
    assert statuses(tmp_path) == [["B", "failed"]] * 2


@pytest.mark.parametrize("thickness", [20, "thin"])
def test_more_faulty_rows_than_are_listed_never_pass_for_sound(tmp_path, thickness):
    campaign(tmp_path, NATURAL, runs=csv(HEADER, [*SOUND, *((n, "breakthrough", thickness, 800) for n in range(40))]))
    with pytest.raises(icebasin.InputError, match="too many rows"):
        statuses(tmp_path)


def test_too_large_a_log_is_refused_before_it_is_read(tmp_path, monkeypatch):
    campaign(tmp_path, runs="run,kind,file\n1,tow,log.csv\n", log="0" * 2000)
    read = []
    monkeypatch.setattr(folder, "LARGEST_LOG", 1000)
    monkeypatch.setattr(folder, "sha256", lambda file: read.append(file.name) or "")
    assert codes(icebasin.check(tmp_path)) == {"file_too_large"} and "log.csv" not in read
