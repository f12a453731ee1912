"""Typesetting the report. The same results give the same bytes."""

import json
import tempfile
from functools import cache
from pathlib import Path
from typing import Any

import matplotlib
import typst
from matplotlib.ft2font import FT2Font

from icebasin.findings import Finding, InputError, error, warning
from icebasin.report import analyses, closing, opening
from icebasin.report.language import SYMBOL, Language
from icebasin.results import Results, inputs_digest

# The text is in a font that comes with typst. This one, which comes with matplotlib, has the characters that it lacks.
_WIDEST_FONT = Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")


@cache
def _glyphs() -> frozenset[int]:
    return frozenset(FT2Font(str(_WIDEST_FONT)).get_charmap())


def render(results: Results, lang: str = "en", logo: Path | None = None) -> tuple[bytes, list[Finding]]:
    """The PDF, and a finding if some characters could only be shown by their code."""
    data = _content(Language(results, lang)) | {"logo": logo and f"logo{logo.suffix.lower()}"}
    text = json.dumps(data, ensure_ascii=False)
    missing = {char: f"[U+{ord(char):04X}]" for char in sorted(set(text)) if ord(char) not in _glyphs()}
    for char, code in missing.items():
        text = text.replace(char, code)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "report.json").write_text(text, encoding="utf-8")
        for template in Path(__file__).with_name("template").glob("*.typ"):
            (folder / template.name).write_bytes(template.read_bytes())
        if logo:
            (folder / data["logo"]).write_bytes(logo.read_bytes())
        try:
            document = typst.compile(
                str(folder / "report.typ"), font_paths=[str(_WIDEST_FONT.parent)], ignore_system_fonts=True
            )
        except typst.TypstError as fault:
            raise InputError(error("typesetting_failed", file=logo.name if logo else None, reason=fault)) from None
    return document, [warning("glyphs_missing", codes=list(missing.values())[:10])] if missing else []


def _content(words: Language) -> dict[str, Any]:
    results, about = words.results, words.settings["report"]
    return {
        "lang": words.lang,
        "symbol": SYMBOL,
        "digest": inputs_digest(results),
        "title": words.settings["title"] or results.name,
        "subtitle": words("subtitle"),
        "details": [f"{words(key)}: {about[key]}" for key in ("number", "date", "client", "author") if about[key]],
        "footer": [words("synthetic_mark")] * results.manifest["synthetic"] + [about["number"]] * bool(about["number"]),
        "appendix": words("appendix"),
        "signatures": [words("prepared_by"), words("approved_by")] * bool(about["author"]),
        "first": opening.first_page(words),
        "body": [*opening.what_was_tested(words), *analyses.chapters(words), *closing.chapters(words)],
    }
