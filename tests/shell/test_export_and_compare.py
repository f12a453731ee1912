import pandas as pd
import pytest
from openpyxl import load_workbook

import icebasin
from support import NATURAL, PUNCH, campaign, command


@pytest.fixture
def punch(tmp_path):
    return campaign(tmp_path / "c", NATURAL, runs=PUNCH.format(800).replace("1900,", "1900,{=A1}"))


def test_a_workbook_has_units_and_keeps_formulas_as_text(punch, tmp_path):
    command("export", punch, "--to", tmp_path / "a.xlsx")
    runs = pd.read_excel(tmp_path / "a.xlsx", "runs", engine="openpyxl")
    assert runs[["remark", "peak_force [N]"]].to_numpy().tolist() == [["=1+1", 800], ["{=A1}", 1900]]
    assert not any(cell.data_type == "f" for row in load_workbook(tmp_path / "a.xlsx")["runs"] for cell in row)


@pytest.mark.parametrize(("lang", "marks"), [("en", {}), ("ru", {"sep": ";", "decimal": ","})])
def test_csv_opens_in_the_spreadsheet_of_its_language(punch, tmp_path, lang, marks):
    command("export", punch, "--to", tmp_path / "csv", "--lang", lang)
    assert list(pd.read_csv(tmp_path / "csv/runs.csv", **marks).loc[0, ["remark", "thickness [m]"]]) == ["'=1+1", 0.02]


def test_an_export_never_lands_on_a_campaign(punch):
    assert command("export", punch, "--to", punch).exit_code == 2


def test_compare_judges_each_difference_at_the_same_cases(punch, tmp_path):
    icebasin.run(punch, tmp_path, report=False)
    stored = tmp_path / "processed/c"
    assert "exceeds" not in (same := command("compare", stored, punch).stdout) and "within uncertainty" in same
    own_grid = NATURAL + "[predict]\nthickness = [1.234]"
    stronger = campaign(tmp_path / "d", own_grid, runs=PUNCH.format(8000).replace("1900", "19000"))
    for pair in ((stored, stronger), (stronger, stored)):
        assert command("compare", *pair).stdout.count("exceeds uncertainty") == same.count("within uncertainty")
