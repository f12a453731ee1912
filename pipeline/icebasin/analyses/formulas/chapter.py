"""The standard formulas in the report: the ice class table, beside the ship's resistance."""

from icebasin.report.chapter import Chapter
from icebasin.report.language import Language
from icebasin.report.tables import Block, table

_RESISTANCE_FORMULAS = {"lindqvist", "riska", "zuev"}


def _contents(words: Language) -> list[Block]:
    return table(words, "ice_class", "ice_class resistance power installed_power")


def _sources(words: Language) -> list[str]:
    results = words.results
    # A formula may also stand in for the tests.
    used = set(results.formulas["formula"]) | words.methods_of("ice_resistance")
    sources = []
    if used & _RESISTANCE_FORMULAS:
        sources.append("formulas")
    if not results.ice_class.empty:
        sources.append("ice_class")
    return sources


CHAPTER = Chapter(within="resistance", contents=_contents, sources=_sources)
