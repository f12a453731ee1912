"""The predictions of two campaigns side by side."""

import math

import pandas as pd

from icebasin.report import digits
from icebasin.report.language import NO_BREAK, Language, Row
from icebasin.results import Results

_COMPARED = {
    "capability": ("limit_thickness", "bollard_pull", "open_water_speed"),
    "resistance": ("resistance",),
    "performance": ("speed",),
    "powering": ("power",),
    "drift": ("side_force", "moment"),
    "breakthrough": ("force",),
    "escort": ("resistance",),
}


def comparison(first: Results, second: Results, lang: str) -> str:
    """A table of text for each quantity, over the cases that both have."""
    words, parts = Language(first, lang), []
    for table, columns in _COMPARED.items():
        keys = list(first.schema(table).keys)
        shared = getattr(first, table)[keys].merge(getattr(second, table)[keys])
        pairs = list(zip(*(shared.merge(getattr(r, table)).to_dict("records") for r in (first, second)), strict=True))
        for column in columns:
            unit, size = words.unit_of(table, column)
            rows = [
                (words.case(table, a, keys), *_compared(words, a, b, column, size))
                for a, b in pairs
                if math.isfinite(a[column] + b[column]) and (a[column] or b[column])
            ]
            if rows:
                listing = pd.DataFrame(rows, columns=["case", "A", "B", "B − A", ""]).set_index("case")
                title = f"{words.name(column, unit)} ({words(f'compared_{table}')})"
                parts.append(f"{title}\n{listing.to_string(index_names=False)}")
    names = f"A: {first.name}\nB: {second.name}"
    return "\n\n".join([names, *parts, words("compared_rule" if parts else "nothing_compared")]).replace(NO_BREAK, " ")


def _compared(words: Language, a: Row, b: Row, column: str, size: float) -> tuple[str, str, str, str]:
    """The difference counts when it passes the root sum of squares of the two margins that face each other."""
    difference = b[column] - a[column]
    ends = ("high", "low") if difference > 0 else ("low", "high")
    margin = math.hypot(a[f"{column}_{ends[0]}"] - a[column], b[f"{column}_{ends[1]}"] - b[column])
    verdict = "unjudged" if math.isnan(margin) else "exceeds" if abs(difference) > margin else "within"
    shown_a, shown_b = (" ".join(words.value(row, column, size)).strip() + "*" * row["extrapolated"] for row in (a, b))
    return shown_a, shown_b, digits.plain(difference / size, words.lang), words(f"difference_{verdict}")
