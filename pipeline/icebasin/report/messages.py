"""Findings for a reader: each said once, with the runs that it holds for."""

import re

import pandas as pd

from icebasin.report.language import Language
from icebasin.wording import catalogue

Message = tuple[str, str]
"""Its severity and its text."""
_MOST_RUNS_NAMED = 40
# A setting or a column by our own name. What stands in quotes is the user's, and `key = value` is there to be typed.
_KEY = re.compile(
    r'"[^"]*"|«[^»]*»|`[^`]*`|(?:\[+(\w+)\]+ )(\w+)\b(?! =)|\b(\w+_\w+|(?:(?<=needs )|(?<=Нужны ))scale)\b(?! =)'
)


def listed(words: Language, findings: pd.DataFrame, keep_keys: bool = False) -> list[Message]:
    """Unless `keep_keys`, settings and columns are called what the rest of the report calls them."""
    places: dict[Message, list[tuple[str, str]]] = {}
    texts = findings["message_ru" if words.lang == "ru" else "message"]
    columns = findings["severity"], texts, findings["run"].fillna(""), findings["file"].fillna("")
    for severity, text, run, file in zip(*columns, strict=True):
        places.setdefault((severity, text), []).append((run, file))
    return [
        (severity, _place(words, own) + (text if keep_keys else _in_words(words, text)))
        for (severity, text), own in places.items()
    ]


def gravest(words: Language, findings: pd.DataFrame, keep_keys: bool = False) -> list[Message]:
    """The faults and warnings, with one of each kind ahead of any repeat, and the whole campaign's ahead of a run's."""
    rows = findings[findings["severity"] != "info"]
    rank = rows.assign(repeat=rows.groupby("code").cumcount(), one_run=rows["run"].notna())
    return listed(words, rank.sort_values(["repeat", "severity", "one_run"], kind="stable"), keep_keys)


def _place(words: Language, places: list[tuple[str, str]]) -> str:
    runs, files = (list(dict.fromkeys(filter(None, names))) for names in zip(*places, strict=True))
    if len(runs) > 1:
        rest = [words("and_more", count=len(runs) - _MOST_RUNS_NAMED)] * (len(runs) > _MOST_RUNS_NAMED)
        return f"{words('runs')} {', '.join(runs[:_MOST_RUNS_NAMED] + rest)}: "
    named = [f"{words('run')} {run}" for run in runs] + files
    return f"{', '.join(named)}: " if named else ""


def _in_words(words: Language, text: str) -> str:
    def named(found: re.Match[str]) -> str:
        table, key = found[1], found[2] or found[3]
        if not key or not words.knows(key) or (table and f"report_word_{table}" not in catalogue()):
            return found[0]
        name = words.name(key)
        name = name[0].lower() + name[1:] if name[1:].islower() else name
        return words("quoted", text=f"{name} ({words(f'word_{table}')})" if table else name)

    return _KEY.sub(named, text)
