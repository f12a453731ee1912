"""The report's section on the ship's own trials."""

from icebasin.report.blocks import method, section_heading
from icebasin.report.chapter import Chapter
from icebasin.report.language import Language
from icebasin.report.tables import Block, table


def _opening(words: Language) -> list[Block]:
    return section_heading(words, "trials") + method(words, "trials")


def _contents(words: Language) -> list[Block]:
    columns = "trial thickness speed power ice_resistance predicted_ice_resistance"
    return table(words, "trials", columns, under="condition ice")


CHAPTER = Chapter(within="performance", opening=_opening, contents=_contents)
