"""What the full report and the client edition each hold, after their first page."""

from dataclasses import replace
from functools import partial

from icebasin.own_text import CONCLUSIONS, INTRODUCTION
from icebasin.report.blocks import text
from icebasin.report.chapter import Chapter, Chapters, Writer, written
from icebasin.report.closing import findings_pages, inputs_appendix, runs_appendix
from icebasin.report.language import Language
from icebasin.report.notation import notation_chapter
from icebasin.report.own_text import Texts, further_notes, note, own_chapter
from icebasin.report.review import review_chapter
from icebasin.report.sources import sources_chapter
from icebasin.report.tables import Block
from icebasin.report.tested import what_was_tested
from icebasin.settings import FINDINGS_CHAPTER, SHIP_CHAPTER

# Of a chapter's opening, the client edition keeps the heading, the result and the findings that qualify it.
_KEPT_OF_OPENING = ("chapter", "section", "lead", "list")


def full_body(words: Language, chapters: Chapters, texts: Texts, records: Writer) -> list[Block]:
    """`records` is `records_appendix`, or stands for it."""
    notes = partial(note, words, texts)
    tested = what_was_tested(words, chapters, notes(SHIP_CHAPTER))
    runs = runs_appendix(words, chapters)  # ahead of the chapters, of which a helper meanwhile writes more
    results = written(words, chapters, notes)
    findings = findings_pages(words, chapters, notes(FINDINGS_CHAPTER))
    return [
        *own_chapter(words, texts, INTRODUCTION),
        *tested,
        *results,
        *further_notes(words, texts, tested + results + findings),
        *own_chapter(words, texts, CONCLUSIONS),
        *findings,
        *notation_chapter(words, results),
        *review_chapter(words),
        *sources_chapter(words, chapters),
        {"kind": "new_page"},  # typst then lays out the appendices on another core
        *runs,
        *records(words),
        *inputs_appendix(words),
    ]


def client_body(words: Language, chapters: Chapters, texts: Texts) -> list[Block]:
    """Whichever chapters are picked, it has every finding."""
    notes = partial(note, words, texts)
    shortened = {name: _for_client(words, chapters, name) for name in chapters}
    return [
        *own_chapter(words, texts, INTRODUCTION),
        *what_was_tested(words, chapters, notes(SHIP_CHAPTER), with_instruments=False),
        *written(words, shortened, notes),
        *own_chapter(words, texts, CONCLUSIONS),
        *findings_pages(words, chapters, notes(FINDINGS_CHAPTER)),
        *text(words("see_full_edition", name=words.results.name), "conclusion"),
    ]


def _for_client(words: Language, chapters: Chapters, name: str) -> Chapter:
    """The chapter cut down to its key blocks. One that has none is given whole if the settings name it."""
    chapter = chapters[name]
    picked = words.settings["report"]["client_chapters"]
    if picked is not None and name in picked and not _has_key_blocks(chapters, name):
        return chapter
    contents = []
    if picked is None or any(host in picked for host in _with_hosts(chapters, name)):
        contents = [block for block in chapter.contents(words) if _is_key(chapter, block)]
    opening = [
        block for block in chapter.opening(words) if _is_key(chapter, block) or block["kind"] in _KEPT_OF_OPENING
    ]
    return replace(chapter, opening=_giving(opening), contents=_giving(contents))


def _is_key(chapter: Chapter, block: Block) -> bool:
    return block.get("code") in chapter.key_blocks


def _has_key_blocks(chapters: Chapters, name: str) -> bool:
    """Of its own, or in a section within it."""
    return any(chapter.key_blocks for other, chapter in chapters.items() if name in _with_hosts(chapters, other))


def _with_hosts(chapters: Chapters, name: str) -> list[str]:
    host = chapters[name].within
    if host is None:
        return [name]
    return [name, *_with_hosts(chapters, host)]


def _giving(blocks: list[Block]) -> Writer:
    return lambda words: blocks
