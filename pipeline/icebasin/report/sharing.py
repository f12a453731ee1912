"""Writing each part of the report once, whichever edition asks for it and whichever process gets to it first."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cache, partial

from icebasin.helpers import Helper, shared
from icebasin.report.chapter import Chapters, Writer
from icebasin.report.closing import records_appendix
from icebasin.report.language import Language
from icebasin.report.tables import Block


@contextmanager
def work_shared(words: Language, chapters: Chapters, helper: Helper | None) -> Iterator[tuple[Chapters, Writer]]:
    """The chapters, and the writer of the appendix of records. The `helper` then leaves its core to typst."""
    writers = [*(chapter.contents for chapter in chapters.values()), records_appendix]
    calls = shared([partial(writer, words) for writer in writers], helper)
    *contents, records = map(_as_writer, calls)
    helped = {name: replace(chapters[name], contents=write) for name, write in zip(chapters, contents, strict=True)}
    yield written_once(helped), records
    if helper:
        helper.stop()


def written_once(chapters: Chapters) -> Chapters:
    """The same chapters, remembering what they write, so that two editions share each table and figure."""
    return {
        name: replace(chapter, contents=cache(chapter.contents), first_figure=cache(chapter.first_figure))
        for name, chapter in chapters.items()
    }


def _as_writer(call: Callable[[], list[Block]]) -> Writer:
    return lambda words: call()
