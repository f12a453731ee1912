"""Typesetting the report. The same results give the same bytes."""

import json
import tempfile
import warnings
from functools import cache
from pathlib import Path
from typing import Any

import matplotlib
import typst
from matplotlib.ft2font import FT2Font

from icebasin.findings import Finding, InputError, error, warning
from icebasin.report import chapters
from icebasin.report.blocks import Blocks
from icebasin.report.language import Language
from icebasin.results import Results

_FONT = Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")


@cache
def _glyphs() -> frozenset[int]:
    return frozenset(FT2Font(str(_FONT)).get_charmap())


def render(results: Results, lang: str = "en", logo: Path | None = None) -> tuple[bytes, list[Finding]]:
    """The PDF, and a finding if some characters could only be shown by their code."""
    words, settings = Language(results, lang), results.manifest["settings"]
    blocks, about = Blocks(words), settings["report"]
    with warnings.catch_warnings(), matplotlib.rc_context(matplotlib.rcParamsDefault):
        warnings.filterwarnings("ignore", "Glyph .* missing")  # reported below, once
        data = {"first": chapters.first_page(blocks), "body": chapters.body(blocks)}
    details = [f"{words(key)}: {about[key]}" for key in ("number", "date", "client", "author") if about[key]]
    cover: dict[str, Any] = {
        "title": settings["title"] or results.name,
        "subtitle": words("subtitle"),
        "details": details,
        "lang": lang,
    }
    cover |= {
        "logo": logo and f"logo{logo.suffix.lower()}",
        "mark": words("synthetic_mark") * results.manifest["synthetic"],
    }
    text = json.dumps(data | cover, ensure_ascii=False)
    missing = {code: f"[U+{code:04X}]" for code in sorted(set(map(ord, text)) - _glyphs())}
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "report.json").write_text(text.translate(missing), encoding="utf-8")
        (folder / "report.typ").write_bytes(Path(__file__).with_name("report.typ").read_bytes())
        if logo:
            (folder / cover["logo"]).write_bytes(logo.read_bytes())
        try:
            document = typst.compile(
                str(folder / "report.typ"), font_paths=[str(_FONT.parent)], ignore_system_fonts=True
            )
        except typst.TypstError as fault:
            raise InputError(error("typesetting_failed", file=logo.name if logo else None, reason=fault)) from None
    return document, [warning("glyphs_missing", codes=list(missing.values())[:10])] if missing else []
