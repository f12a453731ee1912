"""Columns and values as an engineer reads them: named, in customary units, to the digits that they deserve."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from icebasin.physics import KNOT
from icebasin.results import Results
from icebasin.wording import catalogue, number, say

Unit = tuple[str, float]
_NO_BREAK = "\u00a0"
_SHIP = {"N": ("kN", 1e3), "W": ("MW", 1e6), "m/s": ("kn", KNOT), "1/s": ("rpm", 1 / 60), "N*m": ("kN·m", 1e3)}
_SHIP |= {"Pa": ("kPa", 1e3), "J": ("kJ", 1e3), "N/m": ("kN/m", 1e3), "N*s/m": ("kN·s/m", 1e3), "N/m2": ("kN/m²", 1e3)}
_SHIP |= {"N*s/m2": ("kN·s/m²", 1e3), "kg": ("t", 1e3), "deg": ("°", 1), "m2": ("m²", 1)}
_MODEL = {"m": ("mm", 1e-3), "Pa": ("kPa", 1e3), "deg": ("°", 1), "N*m": ("N·m", 1), "N*s/m": ("N·s/m", 1)}
_MODEL |= {"N/m2": ("N/m²", 1), "N*s/m2": ("N·s/m²", 1), "m^0.5": ("√m", 1)}
_PERCENT: tuple[str, ...] = (
    "power_fraction",
    "beset_probability",
    "efficiency",
    "thrust_loss",
    "torque_gain",
    "thrust_share",
    "scatter",
)
_PERCENT += ("left_out_error", "half_width", "share", "narrowing", "channel_width")
_RUSSIAN = {
    "kN": "кН",
    "MN": "МН",
    "N": "Н",
    "MW": "МВт",
    "kn": "уз",
    "rpm": "об/мин",
    "kPa": "кПа",
    "kJ": "кДж",
    "J": "Дж",
}
_RUSSIAN |= {"mm": "мм", "m": "м", "s": "с", "t": "т"}
_WORDS = (
    "ice",
    "direction",
    "status",
    "kind",
    "source",
    "result",
    "test",
    "analysis",
    "method",
    "formula",
    "steering",
    "scale",
)


@dataclass(frozen=True)
class Language:
    results: Results
    lang: str

    def __call__(self, code: str, **values: object) -> str:
        return say(f"report_{code}", **values).to(self.lang)

    def unit(self, column: str, si: str, model: bool) -> Unit:
        name, size = ("%", 0.01) if column.endswith(_PERCENT) else (_MODEL if model else _SHIP).get(si, (si, 1.0))
        if column == "moment" and not model:
            name, size = "MN·m", 1e6
        return "" if name in ("1", "SI") else self._units(name), size

    def _units(self, text: str) -> str:
        for english, russian in _RUSSIAN.items() if self.lang == "ru" else ():
            text = text.replace(english, russian)
        return text

    def unit_of(self, table: str, column: str, model: bool = False) -> Unit:
        return self.unit(column, self.results.schema(table)[column].unit, model)

    def name(self, column: str, unit: str = "") -> str:
        group = ""
        if f"report_{column}" not in catalogue():
            groups = [entry["name"] for entry in self.results.manifest["settings"]["propulsor"]]
            group = max((name for name in groups if column.startswith(f"{name}_")), key=len)
        name = f"{self(column[len(group) + 1 :])} ({group})" if group else self(column)
        return f"{name},{_NO_BREAK if len(unit) == 1 else ' '}{unit}" if unit else name

    def word(self, column: str, value: Any) -> str:
        if column == "method":
            return ", ".join(self(f"word_{part}") for part in value.replace("_piecewise", " piecewise").split())
        if column == "sheet" and re.fullmatch(r"[\d.]+ mm", value):  # named by the fit, not by the user
            return self._units(value).replace(".", self("decimal"))
        if column in ("ice", "direction"):
            return say(f"ice_kind_{value}" if column == "ice" else f"direction_word_{value}").to(self.lang)
        return self(f"word_{value}") if column in _WORDS or (column, value) == ("condition", "deep") else str(value)

    def cell(self, row: Mapping[str, Any], column: str, size: float = 1.0) -> str:
        """A value, with its interval to two digits of its width where the row has one."""
        value, low, high = (row.get(column + end, math.nan) for end in ("", "_low", "_high"))
        if pd.isna(value):
            return "–"
        if isinstance(value, bool):
            return self("yes" if value else "no")
        if isinstance(value, str | int):
            return self.word(column, value)
        if column == "speed" and row.get("beset") is True:
            return self("beset")
        if column == "channel_width" and value == 0:
            return self("no_channel")
        if pd.isna(low) or pd.isna(high) or high <= low:
            return number(round(value / size, 1 if column.endswith(_PERCENT) else 9), self.lang, 3).replace("-", "−")
        width = max(high - low, 1e-3 * abs(value)) / size
        places = 1 - math.floor(math.log10(min(width, 3 * abs(value / size) or width)))
        shown = [f"{round(v / size, places) + 0.0:.{max(places, 0)}f}" for v in (value, low, high)]
        text = "{} ({}…{})".format(*shown).replace("-", "−")
        return text.replace(".", ",") if self.lang == "ru" else text

    def quantity(self, table: str, row: Mapping[str, Any], column: str, model: bool = False) -> str:
        unit, size = self.unit_of(table, column, model)
        text = self.cell(row, column, size)
        space = "" if unit == "°" else _NO_BREAK
        return text + space + unit if unit and text[-1] in "0123456789)" else text

    def case(self, table: str, row: Mapping[str, Any], keys: Sequence[str], model: bool = False) -> str:
        """What a row is for, such as "level ice, 1.3 m". Open water has no thickness."""
        named = [key for key in keys if key != "thickness" or row[key]]
        return ", ".join(self.quantity(table, row, key, model) for key in named)
