"""What the pages say."""

import hashlib
import io
import re

import numpy as np
import pytest
from matplotlib.figure import Figure
from pypdf import PdfReader

import icebasin
from icebasin.chapters import CHAPTERS
from icebasin.report.pdf import render
from icebasin_schemas.results import TABLES
from support import ROOT, SHIP, campaign, csv
from test_records import FORCE, SPEED, towed

PUNCH = "run,kind,thickness,peak_force\n1,breakthrough,0.02,800\n2,breakthrough,0.03,1900\n3,breakthrough,0.04,3100\n"
INTERNAL = {column.name for table in TABLES.values() for column in table.columns if "_" in column.name}


def pages(document):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(document)).pages]


@pytest.mark.parametrize(
    ("lang", "wanted"),
    [
        ("en", ["Synthetic data", "Limiting thickness", "Speed", "Power", "Breakthrough force", "Figure 1"]),
        ("ru", ["Синтетические данные", "Предельная толщина льда", "Скорость", "Мощность", "Проломное усилие"]),
    ],
)
def test_the_first_page_answers_and_nothing_internal_shows(demo, lang, wanted):
    found = pages(render(demo, CHAPTERS, lang)[0])
    assert all(words in found[0] for words in wanted)
    limit = demo.capability.query("condition == 'deep' and ice == 'level'").squeeze()
    interval = f"{limit['limit_thickness_low']:.2f}…{limit['limit_thickness_high']:.2f}"
    assert interval.replace(".", "," if lang == "ru" else ".") in found[0]
    text = " ".join(found)
    assert not re.search(r"\bnan\b|<NA>|\bNone\b|\binf\b|\[U\+", text)
    assert not INTERNAL & set(re.findall(r"\w+", text))
    if lang == "ru":
        # Foreign works keep their own titles in the references.
        body = text[: text.rindex("Литература")] + text[text.rindex("Приложение А") : text.rindex("Приложение В")]
        assert set(re.findall("[a-z]{4,}", body)) <= {"icebasin", "shallow", "icebreaker", "synthetic", "data", "uper"}


def test_markup_stays_text_missing_glyphs_show_and_bytes_repeat(tmp_path):
    runs = "run,kind,thickness,peak_force\n$x^$,breakthrough,0.02,800\n"
    results = icebasin.run(campaign(tmp_path, "scale = 20\ntitle = '#panic() *a* a_x 冰'", runs=runs))
    document, findings = render(results, CHAPTERS)
    assert "#panic() *a* a_x [U+51B0]" in pages(document)[0]
    assert "$x^$" in " ".join(pages(document))
    assert [finding.code for finding in findings] == ["glyphs_missing"]
    assert render(results, CHAPTERS)[0] == document


def test_the_cover_names_the_client_and_a_broken_logo_is_named(tmp_path):
    settings = "scale = 20\n[report]\nclient = 'Yard <&> Co'\nnumber = 'R-17'\nauthor = 'Ice laboratory'"
    results, logo = icebasin.run(campaign(tmp_path, settings, runs=PUNCH)), tmp_path / "logo.png"
    Figure(figsize=(1, 1)).savefig(logo)
    document, _ = render(results, CHAPTERS, logo=logo)
    assert "Client: Yard <&> Co" in pages(document)[0] and "Approved by" in pages(document)[0]
    assert [len(page.images) for page in PdfReader(io.BytesIO(document)).pages][:2] == [1, 0]
    logo.write_text("not a picture")
    with pytest.raises(icebasin.InputError, match=r"logo\.png"):
        render(results, CHAPTERS, logo=logo)


def test_one_run_gives_its_means_its_calibration_and_no_empty_chapter(tmp_path):
    settings = '[channels]\ntow_force = { from = 3, factor = 0.001, calibration = "cell.csv" }'
    folder = towed(tmp_path, settings=settings, speed=SPEED, tow_force=500 * FORCE)
    (folder / "cell.csv").write_text("signal,load [N]\n0,0.1\n1,1.9\n2,3.9\n3,6.1\n")
    found = pages(render(icebasin.run(folder), CHAPTERS)[0])
    assert re.search(r"19\.[12]", found[0])
    assert "Tow force, N 4 2 0 0.14" in " ".join(found).replace("−", "")
    assert not re.search("Ice resistance|Breakthrough|Speed and power", " ".join(found))


def test_five_hundred_runs_are_all_listed_under_repeated_headers(tmp_path):
    random = np.random.default_rng(1)
    cases = zip(random.uniform(0.03, 0.05, 500).round(4), random.uniform(0.1, 0.6, 500), strict=True)
    rows = [
        (f"R{n:03}", "tow", "level", h, v, 4e4 * h**2 * (1 + v) * random.normal(1, 0.03))
        for n, (h, v) in enumerate(cases)
    ]
    results = icebasin.run(campaign(tmp_path, SHIP, runs=csv("run,kind,ice,thickness,speed,tow_force", rows)))
    appendix = "\f".join(pages(render(results, CHAPTERS, "ru")[0])).partition("Буксировочные опыты")[2]
    listing = [page for page in appendix.split("\f") if re.search(r"R\d{3}", page)]
    assert set(re.findall(r"R\d{3}", " ".join(listing))) == {row[0] for row in rows}
    assert all("Буксировочная сила" in page for page in listing)
    printed = re.findall(r"R\d{3} ([\d,]+) ([\d,]+) ([\d,]+)", " ".join(listing).replace("\xa0", " "))
    expected = np.array([row[3:] for row in rows], float) * [1000, 1, 1]
    assert np.char.replace(printed, ",", ".").astype(float) == pytest.approx(expected, rel=0.006)


@pytest.mark.parametrize("folder", ["logs", "a_folder_whose_name_leaves_no_room_on_a_line_for_a_checksum/logs"])
def test_each_of_three_hundred_files_stands_beside_its_checksum(tmp_path, folder):
    results = icebasin.run(campaign(tmp_path, "scale = 20", runs=PUNCH))
    inputs = {f"{folder}/{number}.csv": hashlib.sha256(bytes(number)).hexdigest() for number in range(300)}
    results.manifest["inputs"] = inputs
    text = "".join(pages(render(results, CHAPTERS)[0])).replace(" ", "")
    assert [file for file, checksum in inputs.items() if file + checksum not in text] == []


def test_a_formula_standing_in_for_tests_is_not_called_a_fitted_law():
    text = " ".join(pages(render(icebasin.run(ROOT / "raw/drift-tanker"), CHAPTERS)[0]))
    assert "estimated without model tests" in text and "Zuev's formula" in text
    assert "a law is fitted" not in text
