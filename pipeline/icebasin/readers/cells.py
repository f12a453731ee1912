"""Numbers and clock stamps in text cells."""

import re
from collections.abc import Iterable

import numpy as np
import pandas as pd

from icebasin.physics import Array

BLANKS = ("", "-", "–", "—", "nan", "na", "n/a", "#n/a", "#н/д", "null", "none")
_NUMBER = re.compile(
    r"[-+−]?(?=[.,]?\d)[\d.,'’]*(?:\s\d{3}[\d.,]*)*(?:[eEDЕ][-+]?\d+)?|[-+]?(?:nan|inf)", re.IGNORECASE
)
_DATE = r"(?:(\d{1,4})[-./](\d{1,2})[-./](\d{1,4})[ T_]+)?"
_STAMP = _DATE + r"(\d{1,3}):(\d\d)(?:[: ](\d\d))?(?:[.,:](\d+))?\s*([AaPp][Mm])?(?:Z|[-+]\d\d:?\d\d)?"
_GROUPED = r"[-+]?[1-9]\d{{0,2}}(?:{0}\d{{3}})+"


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def is_stamp(cell: str) -> bool:
    return ":" in cell and bool(re.fullmatch(_STAMP, cell))


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The mark that the cells themselves prove, or None. `1,234` proves nothing."""
    votes = {".": 0, ",": 0}
    for cell in filter(is_number, cells):
        last = "." if cell.rfind(".") > cell.rfind(",") else ","
        if cell.count(last) > 1:
            votes["," if last == "." else "."] += 1
        elif last in cell and not re.fullmatch(_GROUPED.format(re.escape(last)), cell):
            votes[last] += 1
    return max(votes, key=lambda mark: votes[mark]) if any(votes.values()) else None


def parse_numbers(cells: list[str], decimal: str | None, declared: bool = False) -> tuple[Array, Array, Array]:
    """The values, NaN where blank; which cells are no numbers; and which could be read in two ways."""
    text = pd.Series(cells, dtype="string[pyarrow]")
    blank = text.str.lower().isin(BLANKS).to_numpy(bool)
    spaced = text.str.fullmatch(r"[-+−]?\d{1,3}(?:[ '’" + "\u00a0\u202f" + r"]\d{3})+(?:[.,]\d*)?")
    text = text.mask(spaced, text.str.replace("[ '’\u00a0\u202f]", "", regex=True)).str.replace("−", "-", regex=False)
    other = "." if decimal == "," else ","
    grouped = text.str.fullmatch(_GROUPED.format(re.escape(other)) + rf"(?:\{decimal or '.'}\d*)?")
    # Among decimal commas a lone `1.234` may as well be a slip of the hand, and with no proof `1,234` is open.
    doubt = text.str.fullmatch(rf"[-+]?[1-9]\d{{0,2}}\{other}\d{{3}}") & (not declared)
    if decimal == "." and (grouped & ~doubt).any():
        doubt &= False
    text = text.mask(grouped, text.str.replace(other, "", regex=False)).str.replace(",", ".", regex=False)
    text = text.str.replace("[DdЕе]", "e", regex=True)
    sound = text.str.fullmatch(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?") & ~doubt
    values = text.where(sound, "nan").to_numpy(object).astype(float)
    return values, ~(sound | doubt).to_numpy(bool) & ~blank, doubt.to_numpy(bool)


def parse_stamps(cells: list[str]) -> Array:
    """Seconds from the first stamp; NaN where there is none. A record is shorter than half a day between samples."""
    parts = pd.Series(cells, dtype=object).str.extract(f"^{_STAMP}$")
    first, second, third = (parts[column].astype(float) for column in (3, 4, 5))
    hours = first.where(parts[7].isna(), first % 12 + 12 * parts[7].isin(["PM", "pm"]))
    # Two fields are minutes and seconds, unless a date shows that they are a time of day.
    short = third.isna() & parts[0].isna()
    whole = (hours * 3600 + second * 60 + third.fillna(0)).where(~short, first * 60 + second)
    seconds = (whole + ("0." + parts[6].fillna("0").astype(object)).astype(float)).to_numpy(copy=True)
    known = np.isfinite(seconds)
    if known.any():
        seconds[known] = np.unwrap(seconds[known], period=3600 if short[known].all() else 86400) - seconds[known][0]
    return seconds.round(9)
