"""A main result, as the report's first page and the terminal give it."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from icebasin.report.language import Language

_CASES_OF_EACH = 2


class Headline(NamedTuple):
    name: str
    case: str
    value: str
    interval: str
    unit: str
    extrapolated: bool
    is_full_scale: bool = True
    in_si: float = math.nan


class Verdict(NamedTuple):
    """An answer to a question of yes or no. `is_sure_of` is that answer, or None unless the tests settle it.

    The `caveat` is said once under all the verdicts that have it.
    """

    subject: str
    outcome: str
    grounds: str
    is_sure_of: bool | None = None
    extrapolated: bool = False
    caveat: str = ""


def _astern(words: Language) -> list[str]:
    return [condition["name"] for condition in words.settings["condition"] if condition.get("astern")]


def matching(words: Language, table: str, where: Mapping[str, object]) -> pd.DataFrame:
    """The rows of a result table that hold these values."""
    rows: pd.DataFrame = getattr(words.results, table)
    holds = np.ones(len(rows), bool)
    for key, wanted in where.items():
        holds &= rows[key].isin([wanted]).to_numpy(bool)
    return rows[holds]


def headlines(
    words: Language, name: str, table: str, column: str, where: Mapping[str, object], case: str
) -> list[Headline]:
    """The first values of `column` in the rows that match `where`, called `report_NAME` and told apart by `case`."""
    rows = matching(words, table, where).dropna(subset=column)
    is_shown = np.arange(len(rows)) < _CASES_OF_EACH
    if "condition" in rows:
        # A double-acting ship is ordered on what she does astern as much as ahead.
        is_shown |= ~rows["condition"].duplicated().to_numpy() & rows["condition"].isin(_astern(words)).to_numpy()
    rows = rows[is_shown]
    unit, size = words.unit_of(table, column)
    lines = []
    for row in rows.to_dict("records"):
        value, interval = words.value(row, column, size)
        shown_unit = "" if words.in_words(row, column) else unit
        shown_case = words.case(table, row, case.split())
        line = Headline(words(name), shown_case, value, interval, shown_unit, row["extrapolated"])
        lines.append(line._replace(in_si=float(row[column])))
    return lines
