import io

import numpy as np
import pytest
from matplotlib.figure import Figure
from pypdf import PdfReader

import icebasin
from icebasin import figures
from icebasin.findings import InputError
from icebasin.ingest.campaign import read_campaign
from icebasin.report.blocks import Blocks
from icebasin.report.language import Language
from icebasin.report.pdf import render
from icebasin.stages import analyse
from support import ROOT, SHIP, campaign, csv

PUNCH = "run,kind,thickness,peak_force\n1,breakthrough,0.02,800\n2,breakthrough,0.03,1900\n3,breakthrough,0.04,3100\n"


def pages(document):
    return [page.extract_text() for page in PdfReader(io.BytesIO(document)).pages]


@pytest.fixture(scope="module")
def punch(tmp_path_factory):
    settings = "scale = 20\n[report]\nclient = 'Yard <&> Co'\nnumber = 'R-17'"
    return icebasin.run(campaign(tmp_path_factory.mktemp("punch"), settings, runs=PUNCH))


def test_a_figure_with_nothing_to_draw_is_none(punch):
    drawn = {name for name in figures.__all__ if isinstance(getattr(figures, name)(punch, "ru"), Figure)}
    assert drawn == {"breakthrough", "breakthrough_fit"}


def test_digits_follow_the_interval(punch):
    row = {"force": 1_383_456.0, "force_low": 1_301_200.0, "force_high": 1_488_800.0}
    assert Language(punch, "en").cell(row, "force", 1e3) == "1380 (1300…1490)"
    assert Language(punch, "ru").cell(row, "force", 1e6) == "1,38 (1,30…1,49)"
    assert Language(punch, "en").cell({"share": 3.5e-7}, "share", 0.01) == "0"


def test_a_matrix_keeps_each_value_with_its_case(punch):
    rows = punch.escort_speed.reindex(range(3)).assign(
        floe_size=[50.0, 50.0, 150.0],
        thickness=[1.0, 2.0, 2.0],
        speed=np.array([8, 5, 4]) * 1852 / 3600,
        extrapolated=[True, False, False],
    )
    (table,) = Blocks(Language(punch, "en")).matrix("escort_speed", "speed", "floe_size", "thickness", rows)
    assert table["header"][1:] == ["1\u00a0m", "2\u00a0m"]
    assert [row[1:] for row in table["rows"]] == [["8*", "5"], ["–", "4"]]


def test_the_cover_names_the_client_and_a_broken_logo_is_named(punch, tmp_path):
    logo = tmp_path / "logo.png"
    Figure(figsize=(1, 1)).savefig(logo)
    document, _ = render(punch, logo=logo)
    assert "Client: Yard <&> Co" in pages(document)[0]
    assert len(PdfReader(io.BytesIO(document)).pages[0].images) == 1
    logo.write_text("not a picture")
    with pytest.raises(InputError, match=r"logo\.png"):
        render(punch, logo=logo)


def test_five_hundred_runs_are_all_listed_under_repeated_headers(tmp_path):
    random = np.random.default_rng(1)
    cases = zip(random.choice([0.03, 0.04, 0.05], 500), random.uniform(0.1, 0.6, 500), strict=True)
    rows = [
        (f"R{n:03}", "tow", "level", h, v, 4e4 * h**2 * (1 + v) * random.normal(1, 0.03))
        for n, (h, v) in enumerate(cases)
    ]
    folder = campaign(tmp_path, SHIP, runs=csv("run,kind,ice,thickness,speed,tow_force", rows))
    results = analyse(read_campaign(folder), "ingest")
    listing = [page for page in pages(render(results, "ru")[0]) if "буксировка" in page]
    assert all(row[0] in "".join(listing) for row in rows)
    assert all("Участок" in page for page in listing)


def test_a_formula_standing_in_for_tests_is_not_called_a_fitted_law():
    text = " ".join(pages(render(icebasin.run(ROOT / "raw/drift-tanker"))[0]))
    assert "estimated without model tests" in text
    assert "The law is our own" not in text
