"""Column names, units and words as people write them, in English and Russian."""

import re
import unicodedata
from functools import cache, lru_cache

from icebasin.readers.cells import DASHES, is_number
from icebasin.units import alike, is_unit, measures

_NAMES = {
    "run": "опыт, номер опыта, пробег, номер пробега, прогон, номер прогона, испытание, номер испытания, "
    "run no, run number, run name, run id",
    "kind": "вид, тип, вид испытания, тип испытания, вид опыта, тип опыта, вид испытаний, тип испытаний, test type",
    "ice": "лед, вид льда, тип льда, состояние льда, ледовые условия, ice type",
    "sheet": "поле, ледяное поле, ледовое поле, поле льда, номер поля",
    "condition": "условие, условия",
    "thickness": "толщина, толщина льда, ice thickness",
    "flexural_strength": "прочность, прочность льда, прочность на изгиб, прочность льда на изгиб, "
    "прочность при изгибе, изгибная прочность, предел прочности, предел прочности на изгиб, bending strength",
    "elastic_modulus": "модуль упругости, модуль упругости льда, модуль юнга, young's modulus",
    "density": "плотность, плотность льда, ice density",
    "file": "файл, запись, имя файла, файл записи, file name, log file",
    "start": "начало, начало окна",
    "end": "конец, окончание, конец окна",
    "zero_start": "начало нуля",
    "zero_end": "конец нуля",
    "exclude": "исключить, исключен, исключение, причина исключения, excluded",
    "accept": "принять, допустить",
    "speed": "скорость, скорость тележки, скорость модели, скорость буксировки, скорость хода, carriage speed",
    "position": "положение, координата, путь, положение тележки, carriage position",
    "tow_force": "сила, усилие, буксировочная сила, сила буксировки, буксировочное усилие, усилие буксировки, "
    "сопротивление, буксировочное сопротивление, towing force",
    "side_force": "поперечная сила, боковая сила",
    "moment": "момент рыскания, yaw moment",
    "drift_angle": "угол дрейфа",
    "floe_size": "размер льдин, размер льдины",
    "force": "сила, усилие, нагрузка",
    "deflection": "прогиб, перемещение",
    "direction": "направление",
    "peak_force": "проломное усилие, усилие пролома, максимальная сила, максимальное усилие, пиковая сила",
    "peak_deflection": "прогиб при проломе",
    "body_length": "длина тела, длина модели",
    "body_width": "ширина тела, ширина модели",
    "waterplane_area": "площадь ватерлинии",
    "target_thickness": "заданная толщина",
    "target_strength": "заданная прочность",
    "length": "длина",
    "width": "ширина",
    "load": "нагрузка, сила, усилие, разрушающая нагрузка",
    "half_breadth": "полуширота, полуширина",
    "frame_angle": "угол шпангоута, угол наклона шпангоута",
    "trial": "испытание, опыт, пробег",
    "ice_resistance": "ледовое сопротивление",
    "J": "поступь, относительная поступь",
    "KT": "кт",
}
_SHAFT_NAMES = {
    "rate": "частота, частота вращения, обороты",
    "thrust": "упор",
    "torque": "момент, крутящий момент",
    "power": "мощность",
}
_WORDS = {
    "tow": "towed, towing, resistance, буксировка, буксировочный, буксировочное, буксировочные, сопротивление",
    "propulsion": "self propulsion, self propelled, самоход, самоходный, самоходные, самоходное",
    "breakthrough": "пролом, проломный, проламывание",
    "open": "open water, ice free, чистая вода, чистая, вода, открытая вода, без льда",
    "level": "level ice, сплошной, ровный, сплошной лед, ровный лед, ровный сплошной, сплошной ровный",
    "presawn": "presawn ice, presawed, пиленый, распиленный, пропиленный, разрезанный, нарезанный, пиленый лед, "
    "распиленный лед",
    "broken": "broken ice, битый, битый лед, мелкобитый, крупнобитый",
    "down": "diving, вниз, погружение",
    "up": "surfacing, вверх, всплытие",
}
_UNIT_LABELS = ("unit", "units", "единица", "единицы", "едизм", "размерность", "einheit")
_TIME = re.compile(
    r"(?:(?:elapsed|running|total|test|relative|rel|абсолютное|относительное|date|дата(?: и)?)[\W_]*)?"
    r"(?:time|время|zeit|aika)(?:[\W_]*stamp)?(?![^\W\d_])|(?:t[_ ]?\d*|x_value|elapsed)$",
    re.IGNORECASE,
)


def key(name: str) -> str:
    """What is left of a name without its case, spacing and punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", name.replace("№", "номер")).casefold().replace("ё", "е"))


@cache
def synonyms(name: str) -> tuple[str, ...]:
    """The keys of the other names for our column `name`."""
    group, _, quantity = name.rpartition("_")
    if name not in _NAMES and quantity in _SHAFT_NAMES:
        words = _SHAFT_NAMES[quantity].split(",")
        return tuple(key(spelling) for word in words for spelling in (group + word, word + group))
    return tuple(key(other) for other in _NAMES.get(name, "").split(",") if other)


def match(header: str, name: str, unit: str) -> int | None:
    """How surely `header`, less any plain unit, names our column: 0 by its own name, 1 by another, 2 at a stretch."""
    # Russian tables put the symbol after the name: `Толщина льда h`.
    bare = re.sub(r"(?<=[а-яё]{3})[ ,]+[A-Za-zα-ω]\w{0,2}$", "", header)
    suffixed = suffix_unit(header, unit)[0] if unit else header
    keys = {key(header), key(bare), key(suffixed)}
    if key(name) in keys:
        return 0
    if keys & set(synonyms(name)):
        return 1
    stem = key(stem_and_remark(header)[0])
    return 2 if stem in (key(name), *synonyms(name)) or (stem == "номер" and name in ("run", "trial")) else None


def is_time(name: str) -> bool:
    return bool(_TIME.match(name))


@lru_cache(maxsize=1024)
def choice(word: str, choices: tuple[str, ...]) -> str:
    return next((c for c in choices if key(word) in (c, *map(key, _WORDS.get(c, c).split(",")))), word)


def split_unit(header: str) -> tuple[str, str | None]:
    """`thickness [mm]`, `thickness (mm)` and `thickness, mm` give the name and the unit."""
    header = " ".join(header[:300].split())
    for found in reversed(list(re.finditer(r"\[([^\[\]]*)\]|\(([^()]*)\)|,([^,]+)$", header))):
        unit = found[found.lastindex or 0].strip()
        name = (header[: found.start()].rstrip(" ,") + header[found.end() :]).strip()
        last_in_square = found[1] is not None and found.end() == len(header)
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
    return (found[1], found[2] or found[3]) if found else (name, None)


def join_units(cells: list[str], width: int) -> list[str]:
    """In a comma-separated header, an unquoted `force, kN` has fallen into two cells."""
    joined: list[str] = []
    for cell in cells:
        if joined and cell not in DASHES and is_unit(cell):
            joined[-1] += f", {cell}"
        else:
            joined.append(cell)
    return joined if len(cells) > width and len(trimmed(joined)) <= width <= len(joined) + 1 else cells


def trimmed(cells: list[str]) -> list[str]:
    """Without the empty cells at the end."""
    return cells[: next((i for i in range(len(cells), 0, -1) if cells[i - 1]), 0)]


def unit_share(cells: list[str]) -> float:
    """How much of a row is units; 0 if it holds a number or the name of time."""
    filled = [cell for cell in cells if bare_unit(cell) and cell != "1"]
    if not filled or any(is_number(cell) or is_time(cell) for cell in filled):
        return 0
    return sum(is_unit(cell) or cell[0] + cell[-1] in ("[]", "()") for cell in filled) / len(filled)


def bare_unit(cell: str) -> str | None:
    unit = cell[1:-1].strip() if cell[:1] + cell[-1:] in ("[]", "()") else cell
    return None if unit in DASHES or key(unit) in _UNIT_LABELS else unit


def one_unit(in_name: str | None, in_row: str | None) -> str | None:
    """Where the header states two units that differ, the result is no unit at all, and is refused if it is used."""
    if in_name and in_row and not alike(in_name, in_row):
        return f"{in_name} ≠ {in_row}"
    return in_row or in_name
