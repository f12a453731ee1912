"""The pieces that chapters are made of, as data for the template. The user's text never becomes markup."""

from collections.abc import Iterable, Sequence

from icebasin.report.charts import Chart
from icebasin.report.drawing import chart_data
from icebasin.report.language import Language
from icebasin.report.tables import Block


def text(content: str, kind: str = "text") -> list[Block]:
    return [{"kind": kind, "text": content}] if content else []


def items(entries: Sequence[object], kind: str = "list") -> list[Block]:
    return [{"kind": kind, "items": entries}] if entries else []


def equations(*names: str) -> list[Block]:
    """Those of `equations.typ`."""
    return [{"kind": "equation", "name": name} for name in names]


def figure(words: Language, code: str, chart: Chart | None) -> list[Block]:
    if chart is None:
        return []
    drawn = [series for panel in chart.panels for series in panel.series]
    dashed = any(s.kind in ("curve", "line") and s.outside is not None and s.outside.any() for s in drawn)
    keys = [words("key_band")] * any(series.band for series in drawn) + [words("key_dashes")] * dashed
    caption = " ".join([words(f"{code}_figure") + (f" ({chart.case})." if chart.case else "."), *keys])
    return [{"kind": "figure", "caption": caption, **chart_data(chart)}]


def part(level: str, title: str, lead: Iterable[Block], *contents: list[Block]) -> list[Block]:
    """A chapter, appendix or section with the `lead` that explains it, or nothing if it has no contents."""
    blocks = [block for content in contents for block in content]
    return [*text(title, level), *lead, *blocks] if blocks else []


def chapter(words: Language, code: str, lead: Iterable[Block], *contents: list[Block]) -> list[Block]:
    return part("chapter", words(f"{code}_chapter"), lead, *contents)


def section(words: Language, code: str, *contents: list[Block]) -> list[Block]:
    return part("section", words(f"{code}_section"), (), *contents)


def explained(words: Language, code: str, formulas: str, *contents: list[Block]) -> list[Block]:
    """A section that begins with its method and equations."""
    return part("section", words(f"{code}_section"), method(words, code, formulas), *contents)


def method(words: Language, code: str, formulas: str = "") -> list[Block]:
    """The text of a method, its equations and what their symbols mean."""
    symbols = text(words(f"{code}_symbols"), "symbols") if formulas else []
    return [*text(words(f"{code}_method")), *equations(*formulas.split()), *symbols]
