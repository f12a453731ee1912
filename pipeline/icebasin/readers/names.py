"""Column names, units and words as people write them, in English and Russian."""

import re
import unicodedata
from functools import cache, lru_cache

from icebasin.readers.cells import DASHES, is_number
from icebasin.readers.vocabulary import CHOICE_WORDS, COLUMN_NAMES, SHAFT_NAMES
from icebasin.units import alike, is_unit, measures

# How surely a heading names a column, the surest first.
OWN_NAME = 0
SYNONYM = 1
LOOSE_MATCH = 2

_UNIT_LABELS = ("unit", "units", "единица", "единицы", "едизм", "размерность", "einheit")
_TIME = re.compile(
    r"(?:(?:elapsed|running|total|test|relative|rel|абсолютное|относительное|date|дата(?: и)?)[\W_]*)?"
    r"(?:time|время|(?:lauf|mess)?zeit|aika)(?:[\W_]*stamp)?(?![^\W\d_])|(?:t[_ ]?\d*|x_value|elapsed)$",
    re.IGNORECASE,
)


@lru_cache(maxsize=4096)
def key(name: str) -> str:
    """What is left of a name without its case, spacing and punctuation."""
    spelled_out = unicodedata.normalize("NFKC", name.replace("№", "номер"))
    return re.sub(r"[\W_]", "", spelled_out.casefold().replace("ё", "е"))


@cache
def synonyms(name: str) -> tuple[str, ...]:
    """The keys of the other names for our column `name`."""
    group, _, quantity = name.rpartition("_")
    spellings = []
    if name in COLUMN_NAMES:
        spellings = COLUMN_NAMES[name].split(",")
    elif quantity in SHAFT_NAMES:
        for word in SHAFT_NAMES[quantity].split(","):
            spellings += [group + word, word + group]
    return tuple(map(key, spellings))


@lru_cache(maxsize=4096)
def match(header: str, name: str, unit: str) -> int | None:
    """How surely `header`, less any plain unit, names our column: `OWN_NAME`, `SYNONYM`, `LOOSE_MATCH` or None."""
    # Russian tables put the symbol after the name: `Толщина льда h`.
    without_symbol = re.sub(r"(?<=[а-яё]{3})[ ,]+[A-Za-zα-ω]\w{0,2}$", "", header)
    keys = {key(header), key(without_symbol)}
    if unit:
        without_unit, _ = suffix_unit(header, unit)
        keys.add(key(without_unit))
    if key(name) in keys:
        return OWN_NAME
    if keys & set(synonyms(name)):
        return SYNONYM
    stem = key(stem_and_remark(header)[0])
    if stem == key(name) or stem in synonyms(name):
        return LOOSE_MATCH
    if stem == "номер" and name in ("run", "trial"):
        return LOOSE_MATCH
    return None


def is_time(name: str) -> bool:
    return bool(_TIME.match(name))


@lru_cache(maxsize=1024)
def choice(word: str, choices: tuple[str, ...]) -> str:
    """The one of `choices` that `word` stands for, or else the word itself."""
    for candidate in choices:
        spellings = CHOICE_WORDS.get(candidate, candidate).split(",")
        if key(word) in (candidate, *map(key, spellings)):
            return candidate
    return word


@lru_cache(maxsize=4096)
def split_unit(header: str) -> tuple[str, str | None]:
    """`thickness [mm]`, `thickness (mm)` and `thickness, mm` give the name and the unit."""
    header = " ".join(header[:300].split())
    candidates = list(re.finditer(r"\[([^\[\]]*)\]|\(([^()]*)\)|,([^,]+)$", header))
    for found in reversed(candidates):
        in_square, in_round, after_comma = found.groups("")
        unit = (in_square or in_round or after_comma).strip()
        before = header[: found.start()].rstrip(" ,")
        after = header[found.end() :]
        name = (before + after).strip()
        last_in_square = found[0].startswith("[") and not after
        if name and not unit.isdigit() and (last_in_square or is_unit(unit)):
            return name, bare_unit(unit)
    return header, None


def suffix_unit(name: str, target: str) -> tuple[str, str | None]:
    """`thickness_mm`, `speed m/s`, `speed_m_s` and `Force in kN` end in a unit, if it suits the quantity."""
    for gap in re.finditer(r"(?: in |[\s_/]+)", name):
        rest = name[gap.end() :]
        for unit in (rest, re.sub("_per_|_", "/", rest), rest.replace("_", "")):
            if gap.start() and unit != "1" and measures(unit, target):
                return name[: gap.start()], unit
    return name, None


def stem_and_remark(name: str) -> tuple[str, str | None]:
    """For a name that still ends in a bracket or after a comma: that part may be a unit that we do not know."""
    found = re.fullmatch(r"(.+?) ?(?:\(([^()]+)\)|, ?([^,]+))", name)
    if not found:
        return name, None
    stem, in_brackets, after_comma = found.groups()
    return stem, in_brackets or after_comma


def join_units(cells: list[str], width: int) -> list[str]:
    """In a comma-separated header, an unquoted `force, kN` has fallen into two cells."""
    if len(cells) <= width:
        return cells
    joined: list[str] = []
    for cell in cells:
        if joined and cell not in DASHES and is_unit(cell):
            joined[-1] += f", {cell}"
        else:
            joined.append(cell)
    if len(trimmed(joined)) <= width <= len(joined) + 1:
        return joined
    return cells


def trimmed(cells: list[str]) -> list[str]:
    """Without the empty cells at the end."""
    end = len(cells)
    while end > 0 and not cells[end - 1]:
        end -= 1
    return cells[:end]


def unit_share(cells: list[str]) -> float:
    """How much of a row is units; 0 if it holds a number or the name of time."""
    filled = [cell for cell in cells if bare_unit(cell) and cell != "1"]
    if not filled or any(is_number(cell) or is_time(cell) for cell in filled):
        return 0
    return sum(is_unit(cell) or _is_bracketed(cell) for cell in filled) / len(filled)


def _is_bracketed(cell: str) -> bool:
    return cell[:1] + cell[-1:] in ("[]", "()")


def bare_unit(cell: str) -> str | None:
    """A unit without its brackets; None for a dash, or for the word that labels a row of units."""
    unit = cell
    if _is_bracketed(cell):
        unit = cell[1:-1].strip()
    if unit in DASHES or key(unit) in _UNIT_LABELS:
        return None
    return unit


def one_unit(in_name: str | None, in_row: str | None) -> str | None:
    """Where the header states two units that differ, the result is no unit at all, and is refused if it is used."""
    if in_name and in_row and not alike(in_name, in_row):
        return f"{in_name} ≠ {in_row}"
    return in_row or in_name
