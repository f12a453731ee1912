"""Writing each part of the report once, whichever edition asks for it and whichever process gets to it first."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cache, partial

from icebasin.helpers import Helper
from icebasin.report.chapter import Chapters, Writer
from icebasin.report.closing import records_appendix
from icebasin.report.language import Language
from icebasin.report.tables import Block


@contextmanager
def work_shared(words: Language, chapters: Chapters, helper: Helper | None) -> Iterator[tuple[Chapters, Writer]]:
    """The chapters, and the writer of the appendix of records. The `helper` then leaves its core to typst."""
    writers = [*(chapter.contents for chapter in chapters.values()), records_appendix]
    if helper:
        writers = _written_ahead(helper, words, writers)
    *contents, records = writers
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


def _written_ahead(helper: Helper, words: Language, writers: Sequence[Writer]) -> list[Writer]:
    """The same `writers`, which take what the `helper` has written already. It works from the last to the first."""
    last_first = writers[::-1]
    helper.begin([partial(writer, words) for writer in last_first])

    def write(place: int, asked: Language) -> list[Block]:
        if place in helper.answers:
            return helper.answers[place]
        return last_first[place](asked)

    return [partial(write, place) for place in reversed(range(len(writers)))]
