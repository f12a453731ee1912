"""The predictions of two campaigns side by side."""

import math

import pandas as pd

from icebasin.report import digits
from icebasin.report.chapter import Chapters
from icebasin.report.language import NO_BREAK, Language, Row, star
from icebasin.results import Results


def comparison(first: Results, second: Results, chapters: Chapters, lang: str) -> str:
    """A table of text for each quantity that the chapters name, over the cases that both campaigns have."""
    words = Language(first, lang)
    listings = []
    for chapter in chapters.values():
        for table, columns in chapter.compared.items():
            pairs = _common_cases(first, second, table)
            listings += [_listing(words, table, column, pairs) for column in columns]
    listings = [listing for listing in listings if listing]
    names = f"A: {first.name}\nB: {second.name}"
    note = words("compared_rule" if listings else "nothing_compared")
    return "\n\n".join([names, *listings, note]).replace(NO_BREAK, " ")


def _common_cases(first: Results, second: Results, table: str) -> list[tuple[Row, Row]]:
    keys = list(first.schema(table).keys)
    a = getattr(first, table)
    b = getattr(second, table)
    cases = a[keys].merge(b[keys])
    return list(zip(cases.merge(a).to_dict("records"), cases.merge(b).to_dict("records"), strict=True))


def _listing(words: Language, table: str, column: str, pairs: list[tuple[Row, Row]]) -> str:
    keys = words.results.schema(table).keys
    unit, size = words.unit_of(table, column)
    rows = []
    for a, b in pairs:
        both_known = math.isfinite(a[column]) and math.isfinite(b[column])
        both_zero = a[column] == 0 and b[column] == 0
        if not both_known or both_zero:
            continue
        values = [_shown(words, row, column, size) for row in (a, b)]
        difference = digits.plain((b[column] - a[column]) / size, words.lang)
        verdict = words(f"difference_{_verdict(a, b, column)}")
        rows.append((words.case(table, a, keys), *values, difference, verdict))
    if not rows:
        return ""
    listing = pd.DataFrame(rows, columns=["case", "A", "B", "B − A", ""]).set_index("case")
    title = f"{words.name(column, unit)} ({words(f'compared_{table}')})"
    return f"{title}\n{listing.to_string(index_names=False)}"


def _shown(words: Language, row: Row, column: str, size: float) -> str:
    value, interval = words.value(row, column, size)
    return f"{value} {interval}".strip() + star(row["extrapolated"])


def _verdict(a: Row, b: Row, column: str) -> str:
    """The difference counts when it passes the root sum of squares of the two margins that face each other."""
    if b[column] > a[column]:
        lower, upper = a, b
    else:
        lower, upper = b, a
    margin = math.hypot(lower[f"{column}_high"] - lower[column], upper[column] - upper[f"{column}_low"])
    if math.isnan(margin):
        return "unjudged"
    if upper[column] - lower[column] > margin:
        return "exceeds"
    return "within"
