"""The units of this field. The table is closed, and is looked up by the kind of quantity, so `kn` is never `kN`."""

import math
import re
from functools import lru_cache
from itertools import product
from typing import TYPE_CHECKING, TypeVar

from icebasin.findings import InputError, error

if TYPE_CHECKING:  # the settings import this module, and must not wait for numpy
    import numpy as np
    from numpy.typing import NDArray

Value = TypeVar("Value", float, "NDArray[np.float64]")

_KGF = 9.80665  # N
_LBF = 4.4482216152605  # N
_FORCE = {
    "N newton newtons Н ньютон ньютоны": 1.0,
    "kN kilonewton kilonewtons кН": 1e3,
    "MN МН": 1e6,
    "mN мН": 1e-3,
    "daN даН": 10.0,
    "kgf kp кгс кГ": _KGF,
    "tf тс": 1e3 * _KGF,
    "gf гс": 1e-3 * _KGF,
    "lbf": _LBF,
    "kip kips": 1e3 * _LBF,
}
_ARMS = {"m м": 1.0, "cm см": 1e-2, "mm мм": 1e-3}


def _moments() -> dict[str, float]:
    """Each unit of force times each arm."""
    moments = {}
    for forces, newtons in _FORCE.items():
        for arms, metres in _ARMS.items():
            spellings = [f"{force}*{arm}" for force, arm in product(forces.split(), arms.split())]
            moments[" ".join(spellings)] = newtons * metres
    return moments


# For each target, the spellings of a unit and its size. Messages show the first spelling.
_SPELLINGS: dict[str, dict[str, float]] = {
    "m": {
        "m metre metres meter meters м метр метры": 1.0,
        "mm millimetre millimetres millimeter millimeters мм": 1e-3,
        "cm см": 1e-2,
        "dm дм": 0.1,
        "µm um мкм": 1e-6,
        "km км": 1e3,
        "in inch inches": 0.0254,
        "ft feet": 0.3048,
    },
    "m2": {"m2 sqm м2 квм": 1.0, "dm2 дм2": 1e-2, "cm2 см2 квсм": 1e-4, "mm2 мм2": 1e-6, "ft2": 0.3048**2},
    "m3": {"m3 м3 кубм": 1.0, "dm3 l дм3 л": 1e-3, "cm3 ml см3 мл": 1e-6, "ft3": 0.3048**3},
    "s": {
        "s sec secs second seconds с сек секунда секунды секунд": 1.0,
        "ms msec millisecond milliseconds мс мсек миллисекунды": 1e-3,
        "µs us usec microseconds мкс микросекунды": 1e-6,
        "ns нс": 1e-9,
        "min minute minutes мин минуты": 60.0,
        "h hr hour hours ч час часы": 3600.0,
        "day days сут": 86400.0,
    },
    "m/s": {
        "m/s m/sec mps м/с м/сек": 1.0,
        "kn kt kts knot knots уз узл узел узла узлы узлов": 1852 / 3600,
        "mm/s mm/sec мм/с мм/сек": 1e-3,
        "cm/s cm/sec см/с см/сек": 1e-2,
        "km/h kph км/ч км/час": 1 / 3.6,
        "m/min м/мин": 1 / 60,
        "mm/min мм/мин": 1e-3 / 60,
        "ft/s": 0.3048,
    },
    "N": _FORCE,
    "N*m": _moments() | {"lbf*ft ft*lbf": _LBF * 0.3048, "lbf*in in*lbf": _LBF * 0.0254},
    "Pa": {
        "Pa N/m2 Па Н/м2": 1.0,
        "kPa kN/m2 кПа кН/м2": 1e3,
        "MPa N/mm2 MN/m2 МПа Н/мм2 МН/м2": 1e6,
        "GPa ГПа": 1e9,
        "kgf/cm2 kp/cm2 kg/cm2 кгс/см2 кГ/см2 кг/см2": 1e4 * _KGF,
        "tf/m2 t/m2 тс/м2 т/м2": 1e3 * _KGF,
        "bar бар": 1e5,
        "psi": _LBF / 0.0254**2,
        "kgf/m2 kg/m2 кгс/м2 кГ/м2 кг/м2": _KGF,
        "kgf/mm2 kg/mm2 кгс/мм2 кГ/мм2 кг/мм2": 1e6 * _KGF,
        "gf/cm2 g/cm2 гс/см2 г/см2": 10 * _KGF,
        "mPa мПа": 1e-3,
    },
    "W": {
        "W Вт": 1.0,
        "kW кВт": 1e3,
        "MW МВт": 1e6,
        "hp": 550 * 0.3048 * _LBF,
        "л.с. PS": 75 * _KGF,
        "mW мВт": 1e-3,
    },
    "kg": {"kg кг": 1.0, "t tonne tonnes т тонн тонны": 1e3, "g г": 1e-3},
    "kg/m3": {"kg/m3 кг/м3": 1.0, "t/m3 g/cm3 kg/dm3 kg/l т/м3 г/см3 кг/л": 1e3},
    "m2/s": {"m2/s м2/с": 1.0, "mm2/s cSt мм2/с сСт": 1e-6, "cm2/s см2/с": 1e-4},
    "1/s": {
        "1/s 1/sec Hz rps rev/s r/s U/s 1/с 1/сек Гц об/с об/сек": 1.0,
        "rpm 1/min rev/min r/min U/min об/мин 1/мин": 1 / 60,
        "rad/s рад/с": 0.5 / math.pi,
        "kHz кГц": 1e3,
    },
    "deg": {"deg degree degrees ° град градус градусы градусов": 1.0, "rad radian radians рад": 180 / math.pi},
    "degC": {"degC °C C ℃ celsius °С С градС": 1.0, "K kelvin К": 1.0},
    "J": {"J N*m Дж Н*м": 1.0, "kJ kN*m кДж кН*м": 1e3, "MJ МДж": 1e6, "mJ мДж": 1e-3, "kgf*m кгс*м": _KGF},
    "1": {"1 - – — б/р": 1.0, "%": 1e-2},
    "‰": {"‰ permille промилле": 1.0, "ppt": 1.0, "psu епс": 1.0, "g/kg г/кг": 1.0, "%": 10.0},
}
_KELVIN = ("k", "kelvin", "к")
# Units that no analysis takes, but that mark a row or a bracket as holding units.
_FOREIGN = re.compile(
    r"[µum]?v(/v)?|volts?|м?в(/в)?|вольты?|counts?|bits?|cycles|segments|[µumc]?m/(m|mm|s2)|м/с2|in/in|m?a|м?а"
    r"|(deg|°)/s|град/с|lbs?|°f|[µu]?(e|ε|strain)|mbar|db|ohm|(hh?:)?mm:ss\w*|чч:мм:сс|код|ед",
    re.IGNORECASE,
)
_SIGNS = str.maketrans("²³μº˚⁻−–¹", "23µ°°---1")
# Letters that look alike, and so are typed in the wrong alphabet.
_LATIN, _CYRILLIC = "aceopxykmHMKTBCP", "асеорхукмНМКТВСР"
_AS_CYRILLIC = str.maketrans(_LATIN, _CYRILLIC)
_AS_LATIN = str.maketrans(_CYRILLIC, _LATIN)
_QUANTITY = re.compile(r"([-+]?(?:[1-9]\d{0,2}(?:\s\d{3})+(?!\d)|(?=[.,]?\d))[\d.,]*)([eE][-+]?\d+)?\s*(.*)", re.ASCII)


@lru_cache(maxsize=4096)
def _plain(unit: str) -> str:
    return re.sub(r"[\s.*·⋅∙×^\[\]()]|(?<=[^\W\d])-(?=[^\W\d])", "", unit.translate(_SIGNS))


def _size_by_spelling(units: dict[str, float]) -> dict[str, float]:
    sizes = {}
    for spellings, size in units.items():
        for spelling in spellings.split():
            sizes[_plain(spelling)] = size
            sizes[_plain(_as_product(spelling))] = size
    return sizes


def _as_product(spelling: str) -> str:
    """`kg/m3` as `kg*m-3`, and `1/s` as `s-1`."""
    quotient = re.fullmatch(r"(.+)/(\D+)(\d?)", spelling)
    if not quotient:
        return spelling
    above, below, power = quotient.groups()
    return f"{above.removeprefix('1')}*{below}-{power or 1}"


_SIZES = {target: _size_by_spelling(units) for target, units in _SPELLINGS.items()}
_LONGEST_SPELLING = max(len(spelling) for sizes in _SIZES.values() for spelling in sizes)


@lru_cache(maxsize=4096)
def _sizes(unit: str, target: str) -> frozenset[float]:
    """The size of this exact spelling, or else all that it could mean in another alphabet or case."""
    table = _SIZES[target]
    spelling = _plain(unit)
    in_cyrillic = spelling.translate(_AS_CYRILLIC)
    has_cyrillic = re.search("[а-яА-Я]", spelling)
    readings = [spelling, in_cyrillic]
    if has_cyrillic and re.search("[a-zA-Z]", spelling):
        readings.append(spelling.translate(_AS_LATIN))
    for reading in readings:
        if reading in table:
            return frozenset([table[reading]])
    if spelling == "H":  # a newton; were it an hour too, a column of force could pass for the time
        return frozenset()
    if not has_cyrillic and "H" not in spelling:  # a Latin c may be a second, but C is Celsius
        readings = [spelling]
    for reading in readings:
        sizes = _sizes_in_any_case(reading, table)
        if sizes:
            return sizes
    return frozenset()


def _sizes_in_any_case(spelling: str, table: dict[str, float]) -> frozenset[float]:
    lowered = spelling.lower()
    in_any_case = [name for name in table if name.lower() == lowered]
    # Only its capital tells the old kilogram-force, кГ, from a mass.
    in_any_case = [name for name in in_any_case if not name.startswith("кГ")]
    mega = [name for name in in_any_case if name[0] == spelling[0] and name[0] in "MМ"]
    return frozenset(table[name] for name in mega or in_any_case)


def measures(unit: str, target: str) -> bool:
    """Whether `unit` is of the same kind as `target`."""
    return bool(_sizes(unit, target))


@lru_cache(maxsize=4096)
def is_unit(text: str) -> bool:
    """Whether `text` is a unit of any kind, even one that no analysis takes."""
    if len(text) >= 30:
        return False
    if _FOREIGN.fullmatch(_plain(text)):
        return True
    if len(_plain(text)) > _LONGEST_SPELLING:  # nearly all text that is no unit, and the search is slow
        return False
    return any(measures(text, target) for target in _SIZES)


def alike(first: str, second: str) -> bool:
    """Whether two spellings are of one unit."""
    shared_kinds = [target for target in _SIZES if measures(first, target) and measures(second, target)]
    if shared_kinds:
        return any(_sizes(first, target) == _sizes(second, target) for target in shared_kinds)
    return _signal_spelling(first) == _signal_spelling(second)


def _signal_spelling(unit: str) -> str:
    """One spelling for the units of a sensor's signal, which the table lacks: `мВ` and `mV` both give `mv`."""
    return re.sub("volts?|вольты?|в", "v", _plain(unit).lower()).replace("м", "m")


def convert(value: Value, unit: str, target: str) -> Value:
    """`value`, a number or an array in `unit`, in the SI unit `target`."""
    sizes = _sizes(unit, target)
    if len(sizes) > 1:
        raise InputError(error("unit_ambiguous", unit=unit))
    if not sizes:
        known = [names.split()[0] for names in _SPELLINGS[target]][:8]
        if target == "N" and measures(unit, "kg"):
            raise InputError(error("unit_mass", unit=unit))
        if is_unit(unit):
            raise InputError(error("unit_wrong", unit=unit, known=known))
        raise InputError(error("unit_unknown", unit=unit[:40], known=known))
    if target == "degC" and _plain(unit).lower() in _KELVIN:
        return value - 273.15
    (size,) = sizes
    # Dividing by 1000 gives the double nearest the decimal; multiplying by 0.001 need not.
    if size in (1e-2, 1e-3, 1e-4, 1e-6, 1e-9):
        return value / round(1 / size)
    return value * size


def parse_quantity(text: str, target: str) -> float:
    """A number with its unit, such as "5 kn" or "0,5 м", in the SI unit `target`. A bare number is SI."""
    match = _QUANTITY.fullmatch(" ".join(text.replace("−", "-").split()))
    if not match:
        raise InputError(error("quantity_unreadable", text=text[:40]))
    digits, exponent, unit = match.groups("")
    if not exponent and re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", digits):
        raise InputError(error("quantity_ambiguous", text=digits))
    grouped = re.fullmatch(r"[-+]?[1-9]\d{0,2}([.,])\d{3}(?:(?:\1\d{3})+|(?:\1\d{3})*(?!\1)[.,]\d+)", digits)
    if grouped:
        digits = digits.replace(grouped[1], "")
    try:
        value = float(digits.replace(" ", "").replace(",", ".") + exponent)
    except ValueError:
        value = math.nan
    if unit:
        value = convert(value, unit, target)
    if not math.isfinite(value):
        raise InputError(error("quantity_unreadable", text=text[:40]))
    return value
