"""The units of this field. The table is closed, and is looked up by the kind of quantity, so `kn` is never `kN`."""

import math
import re
from functools import cache
from typing import Any

from icebasin.findings import InputError, error
from icebasin.physics import GRAVITY, KNOT

_FORCE = {"N newton newtons Н": 1, "kN кН": 1e3, "MN МН": 1e6, "mN мН": 1e-3, "daN даН": 10, "lbf": 4.4482216152605}
_FORCE |= {"kgf kp кгс": GRAVITY, "tf тс": 1e3 * GRAVITY, "gf гс": 1e-3 * GRAVITY}
_LENGTH = {"m м metre meter metres meters": 1, "mm мм": 1e-3, "cm см": 1e-2}
_SPELLINGS: dict[str, dict[str, Any]] = {
    "m": _LENGTH | {"µm um мкм": 1e-6, "dm дм": 0.1, "km км": 1e3, "in inch": 0.0254, "ft": 0.3048},
    "m2": {"m2 м2 квм": 1, "cm2 см2": 1e-4, "mm2 мм2": 1e-6, "dm2 дм2": 1e-2},
    "s": {"s sec secs second seconds с сек секунды": 1, "ms msec milliseconds мс миллисекунды": 1e-3}
    | {"µs us мкс микросекунды": 1e-6, "min minutes мин минуты": 60, "h hr ч часы": 3600},
    "m/s": {"m/s m/sec ms-1 м/с м/сек": 1, "mm/s мм/с": 1e-3, "cm/s см/с": 1e-2, "km/h км/ч": 1 / 3.6, "m/min м/мин": 1 / 60}
    | {"kn kt kts knot knots уз узел узла узлы узлов": KNOT, "ft/s": 0.3048},
    "N": _FORCE,
    "N*m": {
        " ".join(f + a for f in forces.split() for a in arms.split()[:2]): force * arm
        for forces, force in _FORCE.items()
        for arms, arm in _LENGTH.items()
    },
    "Pa": {"Pa N/m2 Па Н/м2": 1, "kPa kN/m2 кПа кН/м2": 1e3, "MPa N/mm2 МПа Н/мм2": 1e6, "GPa ГПа": 1e9, "bar бар": 1e5}
    | {"kgf/cm2 кгс/см2": 1e4 * GRAVITY, "tf/m2 тс/м2": 1e3 * GRAVITY, "psi": 6894.757293},
    "W": {"W Вт": 1, "kW кВт": 1e3, "MW МВт": 1e6, "лс PS": 75 * GRAVITY, "hp": 745.69987158},
    "kg": {"kg кг": 1, "t tonne tonnes т тонн": 1e3},
    "kg/m3": {"kg/m3 кг/м3": 1, "t/m3 g/cm3 т/м3 г/см3": 1e3},
    "m2/s": {"m2/s м2/с": 1, "mm2/s cSt мм2/с сСт": 1e-6},
    "1/s": {"1/s s-1 Hz rps rev/s r/s 1/с с-1 Гц об/с об/сек": 1, "kHz кГц": 1e3, "rad/s рад/с": 0.5 / math.pi}
    | {"rpm 1/min min-1 rev/min r/min об/мин 1/мин мин-1": 1 / 60},
    "deg": {"deg degree degrees ° град градусы": 1, "rad рад": 180 / math.pi},
    "degC": {"degC °C C ℃ °С": 1},
    "1": {"1 - – — б/р": 1, "%": 0.01},
}
# Units that no analysis takes, but that mark a row or a bracket as holding units.
_FOREIGN = re.compile(r"m?v(/v)?|volts?|м?в(/в)?|counts?|k?g|[µmc]?m/(m|mm|s2)|ml|m?a|j|deg/s|°/s|lb", re.IGNORECASE)
_QUANTITY = re.compile(r"\s*([-+−]?[\d.,]*\d(?:[ \u00a0\u202f]\d{3}(?![\d/]))*(?:[.,]\d+)?(?:[eE][-+]?\d+)?)\s*(.*)")


def _plain(unit: str) -> str:
    return re.sub(r"[\s.*·⋅^\[\]()]", "", unit.translate(str.maketrans("²³μº⁻¹", "23µ°-1")))


@cache
def _factors(unit: str, target: str) -> set[float]:
    """The factor for this exact spelling, or else all that it could mean in another case."""
    table = {name: factor for names, factor in _SPELLINGS[target].items() for name in names.split()}
    for spelling in (_plain(unit), _plain(unit).replace("-", "")):
        if spelling in table:
            return {table[spelling]}
        if found := {factor for name, factor in table.items() if name.casefold() == spelling.casefold()}:
            return found
    return set()


def measures(unit: str, target: str) -> bool:
    return bool(_factors(unit, target))


def is_unit(text: str) -> bool:
    return any(measures(text, target) for target in _SPELLINGS) or bool(_FOREIGN.fullmatch(_plain(text)))


def convert(value: Any, unit: str, target: str) -> Any:
    """`value`, a number or an array in `unit`, in the SI unit `target`."""
    factors = _factors(unit, target)
    if len(factors) != 1:
        known = [names.split()[0] for names in _SPELLINGS[target]][:9]
        raise InputError(error("unit_ambiguous" if factors else "unit_wrong", unit=unit, known=known))
    (factor,) = factors
    # Dividing by 1000 gives the double nearest the decimal; multiplying by 0.001 need not.
    return value / round(1 / factor) if factor in (1e-2, 1e-3, 1e-4, 1e-6) else value * factor


def parse_quantity(text: str, target: str) -> float:
    """A number with its unit, such as "5 kn" or "0,5 м", in the SI unit `target`."""
    match = _QUANTITY.fullmatch(text)
    digits = re.sub(r"\s", "", match[1]).replace("−", "-") if match else ""
    if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", digits):
        raise InputError(error("quantity_ambiguous", text=digits))
    try:
        value = float(digits.replace(",", "."))
    except ValueError:
        raise InputError(error("quantity_unreadable", text=text)) from None
    return float(convert(value, match[2], target)) if match and match[2].strip() else value
