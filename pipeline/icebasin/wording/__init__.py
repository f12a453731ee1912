"""Everything said to the user, in English and Russian. The phrases are in the TOML files beside this one."""

import math
import tomllib
from functools import cache
from importlib.resources import files
from numbers import Integral, Real
from typing import NamedTuple

LANGUAGES = ("en", "ru")


class Text(NamedTuple):
    """One phrase in both languages."""

    en: str
    ru: str

    def to(self, lang: str) -> str:
        return self.ru if lang == "ru" else self.en


@cache
def catalogue() -> dict[str, dict[str, str]]:
    phrases: dict[str, dict[str, str]] = {}
    for file in files(__name__).iterdir():
        if file.name.endswith(".toml"):
            phrases |= tomllib.loads(file.read_text(encoding="utf-8"))
    return phrases


def say(code: str, /, **values: object) -> Text:
    """The phrase `code` with its blanks filled. A value is text, a number, a `Text`, or a list of these."""
    phrase = catalogue()[code]
    return Text(*(phrase[lang].format(**{k: _show(v, lang) for k, v in values.items()}) for lang in LANGUAGES))


def number(value: float, lang: str = "en", digits: int = 4) -> str:
    """`value` to so many significant digits, or to the unit if it is larger, with the language's decimal mark."""
    plain = math.isfinite(value) and 10 ** (digits - 1) <= abs(value) < 1e9
    text = f"{value:.0f}" if plain else f"{value + 0.0:.{digits}g}"
    return text.replace(".", ",") if lang == "ru" else text


def _show(value: object, lang: str) -> str:
    if isinstance(value, Text):
        return value.to(lang)
    if isinstance(value, list | tuple):
        has_decimal_commas = lang == "ru" and any(isinstance(item, float) for item in value)
        return ("; " if has_decimal_commas else ", ").join(_show(item, lang) for item in value)
    if isinstance(value, Real) and not isinstance(value, Integral):
        return number(float(value), lang)
    return str(value)
