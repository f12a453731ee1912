"""Column names and words as people write them, in English and Russian."""

import re

from icebasin.units import is_unit

_NAMES = {
    "run": "опыт, номер опыта, № опыта, пробег, номер пробега, прогон, испытание, номер, №, run no, run name, run id",
    "kind": "вид, тип, вид испытания, тип испытания, вид опыта, тип опыта, вид испытаний",
    "ice": "лед, вид льда, тип льда, состояние льда, ice type",
    "sheet": "поле, ледяное поле, ледовое поле, номер поля",
    "condition": "условие, условия",
    "thickness": "толщина, толщина льда, ice thickness",
    "flexural_strength": "прочность, прочность льда, прочность на изгиб, изгибная прочность, предел прочности",
    "elastic_modulus": "модуль упругости, модуль юнга",
    "density": "плотность, плотность льда",
    "file": "файл, запись, имя файла, file name",
    "start": "начало",
    "end": "конец, окончание",
    "exclude": "исключить, исключен, причина исключения",
    "time": "время, time stamp, elapsed time, date time, дата время, t",
    "speed": "скорость, скорость тележки, скорость модели",
    "position": "положение, координата, путь",
    "tow_force": "сила, усилие, буксировочная сила, сила буксировки, буксировочное усилие, сопротивление, towing force",
    "side_force": "поперечная сила, боковая сила",
    "drift_angle": "угол дрейфа",
    "floe_size": "размер льдин",
    "force": "сила, усилие, нагрузка",
    "deflection": "прогиб, перемещение",
    "direction": "направление",
    "peak_force": "проломное усилие, максимальная сила, максимальное усилие, пиковая сила",
    "peak_deflection": "прогиб при проломе",
    "body_length": "длина тела, длина модели",
    "body_width": "ширина тела, ширина модели",
    "waterplane_area": "площадь ватерлинии",
    "length": "длина",
    "width": "ширина",
    "load": "нагрузка, сила, усилие",
    "half_breadth": "полуширота, полуширина",
    "frame_angle": "угол шпангоута, угол наклона шпангоута",
    "trial": "испытание, опыт, пробег",
    "rate": "частота, частота вращения, обороты",
    "thrust": "упор",
    "torque": "момент, крутящий момент",
    "power": "мощность",
}
_WORDS = {
    "tow": "towed, towing, resistance, буксировка, буксировочный, буксировочные, сопротивление",
    "propulsion": "self propulsion, самоход, самоходный, самоходные, самоходное",
    "breakthrough": "пролом, проломный",
    "open": "open water, чистая вода, чистая, вода, открытая вода",
    "level": "level ice, сплошной, ровный, сплошной лед, ровный лед",
    "presawn": "presawn ice, пиленый, распиленный, пропиленный, разрезанный, нарезанный, пиленый лед",
    "broken": "broken ice, битый, битый лед, мелкобитый, крупнобитый",
    "down": "diving, вниз, погружение",
    "up": "surfacing, вверх, всплытие",
}


def key(name: str) -> str:
    """What is left of a name without its case, spacing and punctuation."""
    return re.sub(r"[\W_]", "", name.casefold().replace("ё", "е").replace("№", "номер"))


def spellings(name: str) -> list[str]:
    """The keys that stand for our column `name`, its own first."""
    group, _, quantity = name.rpartition("_")
    if name not in _NAMES and quantity in ("rate", "thrust", "torque", "power"):
        words = _NAMES[quantity].split(",")
        return [key(name), *(key(a + b) for word in words for a, b in ((group, word), (word, group)))]
    return [key(name), *(key(other) for other in _NAMES.get(name, "").split(",") if other)]


def choice(word: str, choices: tuple[str, ...]) -> str:
    return next((c for c in choices if key(word) in (c, *map(key, _WORDS.get(c, c).split(",")))), word)


def split_unit(header: str) -> tuple[str, str | None]:
    """`thickness [mm]`, `thickness (mm)` and `thickness, mm` give the name and the unit."""
    header = header.strip()
    if square := re.fullmatch(r"(.+?)[\s,]*\[(.*)\]", header):
        return square[1], square[2].strip() or None
    other = re.fullmatch(r"(.+?)[\s,]*\(([^()]*)\)", header) or re.fullmatch(r"(.+?)\s*,\s*([^,]+)", header)
    return (other[1], other[2].strip()) if other and is_unit(other[2]) and other[2] != "1" else (header, None)


def stem_and_remark(name: str) -> tuple[str, str | None]:
    """For a name that still ends in a bracket or after a comma: that part may be a unit that we do not know."""
    found = re.fullmatch(r"(.+?)\s*(?:\(([^()]*)\)|,\s*([^,]+))", name)
    return (found[1], found[2] or found[3]) if found else (name, None)


def is_units_row(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell]
    marked = [cell for cell in filled if cell != "1" and (is_unit(cell) or re.fullmatch(r"[\[(].*[\])]", cell))]
    numbers = any(re.fullmatch(r"[-+]?[\d.,]+", cell) and cell != "1" for cell in filled)
    return bool(filled) and 2 * len(marked) >= len(filled) and not numbers


def bare_unit(cell: str) -> str | None:
    unit = cell.strip("[]() ")
    return unit if unit not in ("", "-", "–", "—") else None
