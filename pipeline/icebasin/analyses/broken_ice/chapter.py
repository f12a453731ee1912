"""The report's section on broken ice by concentration and floe size."""

from pathlib import Path

from icebasin.analyses.broken_ice import plots
from icebasin.report.blocks import figure, method, section_heading
from icebasin.report.chapter import Chapter
from icebasin.report.language import Language
from icebasin.report.tables import Block, matrix


def _opening(words: Language) -> list[Block]:
    return section_heading(words, "broken_ice") + method(words, "broken_ice", "concentration")


def _contents(words: Language) -> list[Block]:
    rows = plots.compared_rows(words)
    if rows.empty:
        return []
    under = "condition thickness"
    blocks = figure(words, "concentration", plots.concentration(words.results, words.lang))
    return blocks + matrix(
        words, "resistance", "ice_resistance", "speed", "concentration floe_size", rows, under, "by_floes"
    )


def _sources(words: Language) -> list[str]:
    if plots.compared_rows(words).empty:
        return []
    return ["broken_ice"]


CHAPTER = Chapter(
    within="ice_resistance",
    opening=_opening,
    contents=_contents,
    equations=Path(__file__).with_name("equations.typ"),
    sources=_sources,
)
