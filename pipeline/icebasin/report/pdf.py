"""Typesetting the report. The same results give the same bytes."""

import json
import re
import shutil
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path
from typing import Any

import matplotlib
import typst
from matplotlib.ft2font import FT2Font

from icebasin.findings import Finding, InputError, error, warning
from icebasin.helpers import Helper
from icebasin.own_text import NO_TEXT, OwnText
from icebasin.report.chapter import Chapters, Writer
from icebasin.report.editions import client_body, full_body
from icebasin.report.first_page import first_page
from icebasin.report.language import SYMBOL, Language
from icebasin.report.long_listings import set_apart
from icebasin.report.own_text import Texts
from icebasin.report.sharing import work_shared
from icebasin.results import Results, inputs_digest
from icebasin.store.disk import writing

# The text is in a font that comes with typst. This one, which comes with matplotlib, has the characters that it lacks.
_WIDEST_FONT = Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")
_TEMPLATES = Path(__file__).with_name("template")
_MOST_GLYPHS_NAMED = 10


def render(
    results: Results,
    chapters: Chapters,
    lang: str = "en",
    logo: Path | None = None,
    own_text: OwnText = NO_TEXT,
    for_client: bool = False,
    helper: Helper | None = None,
) -> tuple[bytes, list[Finding]]:
    """The PDF, and a finding if some characters could only be shown by their code."""
    words = Language(results, lang)
    with work_shared(words, chapters, helper) as (shared, records):
        typeset, findings = _written(words, shared, records, logo, own_text, for_client)
    return typeset(), findings


def render_both(
    results: Results, chapters: Chapters, lang: str, logo: Path | None, own_text: OwnText, helper: Helper | None = None
) -> tuple[bytes, bytes, list[Finding]]:
    """The full edition and the client's, with the findings of the full one, whose text includes the other's."""
    words = Language(results, lang)
    with work_shared(words, chapters, helper) as (shared, records):
        typeset_full, findings = _written(words, shared, records, logo, own_text, for_client=False)
    with ThreadPoolExecutor(1) as other_core:
        full = other_core.submit(typeset_full)
        typeset_for_client, _ = _written(words, shared, records, logo, own_text, for_client=True)
        for_client = typeset_for_client()
        return full.result(), for_client, findings


def _written(
    words: Language, chapters: Chapters, records: Writer, logo: Path | None, own_text: OwnText, for_client: bool
) -> tuple[Callable[[], bytes], list[Finding]]:
    """Writes the text and draws the figures. The function that it returns makes the PDF of them."""
    files = {template.name: template for template in _TEMPLATES.glob("*.typ")}
    equations = {f"equations-{name}.typ": chapter.equations for name, chapter in chapters.items() if chapter.equations}
    files |= equations
    logo_name = None
    if logo:
        logo_name = f"logo{logo.suffix.lower()}"
        files[logo_name] = logo
    content = _content(words, chapters, records, own_text.texts.get(words.lang, {}), for_client)
    content |= {"logo": logo_name, "equations": list(equations)}
    text, missing = _with_known_glyphs(json.dumps(content, ensure_ascii=False))

    def typeset() -> bytes:
        try:
            return _typeset(text, files, own_text.pictures)
        except typst.TypstError as fault:
            raise InputError(error("typesetting_failed", file=logo.name if logo else None, reason=fault)) from None

    if missing:
        return typeset, [warning("glyphs_missing", codes=missing[:_MOST_GLYPHS_NAMED])]
    return typeset, []


def _content(words: Language, chapters: Chapters, records: Writer, texts: Texts, for_client: bool) -> dict[str, Any]:
    results = words.results
    cover = words.settings["report"]
    footer = []
    if results.manifest["synthetic"]:
        footer.append(words("synthetic_mark"))
    if cover["number"]:
        footer.append(cover["number"])
    first = first_page(words, chapters)
    if for_client:
        subtitle = words("client_subtitle")
        body = client_body(words, chapters, texts)
    else:
        subtitle = words("subtitle")
        body = full_body(words, chapters, texts, records)
    first_figures = [block for block in first if block["kind"] == "figure"]
    body = [block for block in body if block not in first_figures]
    return {
        "lang": words.lang,
        "symbol": SYMBOL,
        "digest": inputs_digest(results),
        "title": words.settings["title"] or results.name,
        "subtitle": subtitle,
        "has_outline": not for_client,
        "details": [f"{words(key)}: {cover[key]}" for key in ("number", "date", "client", "author") if cover[key]],
        "footer": footer,
        "appendix": words("appendix"),
        "signatures": [words("prepared_by"), words("approved_by")] if cover["author"] else [],
        "first": first,
        "body": set_apart(body),
    }


@cache
def _glyphs() -> frozenset[int]:
    return frozenset(FT2Font(str(_WIDEST_FONT)).get_charmap())


def _with_known_glyphs(text: str) -> tuple[str, list[str]]:
    """The text with a code for each character that the fonts lack, and those codes."""
    codes = []
    for character in sorted(set(re.findall("[^ -~]", text))):
        if ord(character) not in _glyphs():
            code = f"[U+{ord(character):04X}]"
            text = text.replace(character, code)
            codes.append(code)
    return text, codes


def _typeset(content: str, files: dict[str, Path], pictures: dict[str, bytes]) -> bytes:
    """typst reads one folder only, so the `files` are copied there under the names given."""
    with writing(Path(tempfile.gettempdir())), tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        folder = Path(scratch)
        (folder / "report.json").write_text(content, encoding="utf-8")
        for name, source in files.items():
            shutil.copyfile(source, folder / name)
        for name, picture in pictures.items():
            (folder / name).write_bytes(picture)
        fonts = [str(_WIDEST_FONT.parent)]
        return typst.compile(str(folder / "report.typ"), font_paths=fonts, ignore_system_fonts=True)
