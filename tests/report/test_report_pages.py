import io
import re

import pytest
from pypdf import PdfReader

import icebasin
from icebasin.report.pdf import render
from support import ROOT, campaign


def text_of(document):
    return "\n".join(page.extract_text() for page in PdfReader(io.BytesIO(document)).pages)


@pytest.mark.parametrize(("lang", "first"), [("en", "Limiting thickness"), ("ru", "Предельная толщина льда")])
def test_the_demo_report_is_in_its_language_with_no_internal_names(lang, first):
    text = text_of(render(icebasin.run(ROOT / "raw/demo"), lang)[0])
    assert first in text[:400]
    assert not re.search(r"\bnan\b|<NA>|\bNone\b|tow_force|power_fraction", text)
    assert ("Thickness" in text) == (lang == "en")


def test_markup_stays_text_missing_glyphs_show_and_bytes_repeat(tmp_path):
    runs = "run,kind,thickness,peak_force\n$x^$,breakthrough,0.02,800\n"
    results = icebasin.run(campaign(tmp_path, "scale = 20\ntitle = '#panic() *a* 冰'", runs=runs))
    document, findings = render(results)
    assert "#panic() *a* [U+51B0]" in text_of(document)
    assert [finding.code for finding in findings] == ["glyphs_missing"]
    assert render(results)[0] == document
