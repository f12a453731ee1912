"""Result tables as data for the template."""

import math
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from icebasin.report import digits
from icebasin.report.language import BY_THICKNESS, Language, Row, with_unit
from icebasin.wording import translated

Block = dict[str, Any]
_MOST_ROWS, _MOST_SHEETS = 300, 100
_MOST_ACROSS = 5
_TIMES = ("start", "end")


@dataclass
class Column:
    """`intervals` are set beside the `cells`, under the same `name`."""

    name: str
    cells: list[str]
    intervals: list[str] = field(default_factory=list)
    numeric: bool = True


def grid(caption: str, columns: list[Column], sections: list[str] | None = None, note: str = "") -> list[Block]:
    """A table, or nothing if it has no rows. `sections` gives each row the heading that it stands under."""
    if not columns or not columns[0].cells:
        return []
    header, parts = [], []
    for column in columns:
        own = [("right" if column.numeric else "left", column.cells)]
        own += [("interval", column.intervals)] * any(column.intervals)
        header.append({"text": column.name, "span": len(own)})
        parts += own
    rows: dict[str, list[tuple[str, ...]]] = {}
    for number, row in enumerate(zip(*(cells for _, cells in parts), strict=True)):
        rows.setdefault(sections[number] if sections else "", []).append(row)
    shape = [{"role": role, "longest": _longest(cells)} for role, cells in parts]
    body = [{"title": title, "rows": own} for title, own in sorted(rows.items(), key=lambda s: bool(s[0]))]
    return [{"kind": "table", "caption": caption, "header": header, "columns": shape, "sections": body, "note": note}]


def _longest(cells: list[str]) -> list[str]:
    """The few that the template need measure. Points, commas and spaces are narrow."""
    return sorted(set(cells), key=lambda cell: (0.5 * sum(map(cell.count, "., ")) - len(cell), cell))[:4]


def column(words: Language, rows: list[Row], key: str, name: str, size: float = 1.0, model: bool = False) -> Column:
    worded = [words.in_words(row, key) for row in rows]
    numbers = [math.nan if text else row[key] / size for row, text in zip(rows, worded, strict=True)]
    if key in _TIMES:  # a window's ends must be found again in the log
        plain = ["" if math.isnan(number) else digits.fixed(number, 1, words.lang) for number in numbers]
    else:
        percent = name.endswith("%")
        plain = digits.aligned(numbers, words.lang, most_places=1 if percent else 9, least_digits=3 if model else 2)
    banded = [words.value(row, key, size) if f"{key}_low" in row else ("", "") for row in rows]
    cells = [text or (value if ends else own) for text, own, (value, ends) in zip(worded, plain, banded, strict=True)]
    numeric = not any(isinstance(row[key], str | bool) for row in rows)
    return Column(name, cells, [ends for _, ends in banded], numeric)


def _notes(words: Language, columns: list[Column], starred: bool, *more: str) -> str:
    banded = any(any(column.intervals) for column in columns)
    return " ".join(filter(None, [words("note_interval") * banded, words("note_star") * starred, *more]))


def table(
    words: Language,
    name: str,
    keys: str,
    rows: pd.DataFrame | None = None,
    under: str = "",
    model: bool = False,
    caption: str = "",
) -> list[Block]:
    """The columns `keys` of a result table, in sections by the columns `under`. `P_` stands for each group's.

    Empty columns are left out. A long table is cut, unless it lists the runs.
    """
    rows = getattr(words.results, name) if rows is None else rows
    wanted = [full for k in keys.split() for full in ([g + k[1:] for g in words.groups] if k[:2] == "P_" else [k])]
    shown = rows if name == "runs" else rows[:_MOST_ROWS]
    records, columns = _records(shown), []
    for key in wanted:
        unit, size = words.unit_of(name, key, model)
        found = column(words, records, key, words.name(key, unit), size, model)
        columns += [found] * any(cell != digits.DASH for cell in found.cells)
    stars = ["*" * (row.get("extrapolated") is True) for row in records]
    more = words("more", count=len(rows) - len(shown)) * (len(rows) > len(shown))
    note = _notes(words, columns, any(stars), more)
    columns += [Column("", stars, numeric=False)] * any(stars)
    sections = [words.case(name, row, under.split()) for row in records]
    return grid(words(f"{caption or name}_table"), columns, sections, note)


def matrix(
    words: Language, name: str, value: str, down: str, across: str, rows: pd.DataFrame, under: str = ""
) -> list[Block]:
    """One quantity, with a row for each value of `down` and a column for each case of `across`."""
    (unit, size), (side_unit, side_size) = words.unit_of(name, value), words.unit_of(name, down)
    records = _records(rows)
    found = {
        (words.case(name, row, under.split()), row[down], words.case(name, row, across.split())): row for row in records
    }
    lines, cases = list(dict.fromkeys(key[:2] for key in found)), list(dict.fromkeys(key[2] for key in found))
    side = column(words, [{down: line[1]} for line in lines], down, words.name(down, side_unit), side_size)
    blocks = []
    for first in range(0, len(cases), _MOST_ACROSS):
        columns, starred = [], False
        for case in cases[first : first + _MOST_ACROSS]:
            own = [found.get((*line, case), {value: math.nan}) for line in lines]
            columns.append(column(words, own, value, case, size))
            stars = ["*" * (row.get("extrapolated") is True) for row in own]
            columns[-1].intervals = [ends + star for ends, star in zip(columns[-1].intervals, stars, strict=True)]
            starred |= any(stars)
        banded = any("(" in ends for own_column in columns for ends in own_column.intervals)
        note = _notes(words, columns * banded, starred)
        blocks += grid(words(f"{name}_table", unit=unit), [side, *columns], [line[0] for line in lines], note)
    return blocks


def coefficients(
    words: Language, caption: str, names: str, keys: str = "", under: str = "", scale: str = "model"
) -> list[Block]:
    """The coefficients whose names match `names`, a column for each, with a row for each value of `keys`."""
    model, found = scale == "model", _matching(words, names, scale)
    cases: dict[tuple[object, ...], dict[str, Row]] = {}
    for row in found:
        cases.setdefault(tuple(str(row[key]) for key in (under + " " + keys).split()), {})[row["name"]] = row
    shown, columns = list(cases.values())[:_MOST_SHEETS], []
    places = [next(iter(own.values())) for own in shown]
    for key in keys.split():
        unit, size = words.unit_of("coefficients", key, model)
        if any(
            pd.notna(place[key]) and not (key == "sheet" and BY_THICKNESS.fullmatch(place[key])) for place in places
        ):
            columns.append(column(words, places, key, words.name(key, unit), size))
    for name, si in {row["name"]: row["unit"] for row in found}.items():
        unit, size = words.unit("", si, model)
        own = [case.get(name, {"value": math.nan}) for case in shown]
        columns.append(_valued(words, own, with_unit(_symbol(words, name), unit), [size] * len(own)))
    more = words("more", count=len(cases) - len(shown)) * (len(cases) > len(shown))
    sections = [words.case("coefficients", place, under.split()) for place in places]
    return grid(words(f"{caption}_table"), columns, sections, _coefficient_notes(words, columns, found, more))


def coefficient_list(words: Language, caption: str, names: str, across: str) -> list[Block]:
    """The model's coefficients whose names match `names`, a row for each, with a column for each case of `across`."""
    found = _matching(words, names, "model")
    cases: dict[str, dict[str, Row]] = {}
    sizes: dict[str, float] = {}
    for row in found:
        unit, size = words.unit("", row["unit"], model=True)
        group = f" ({row['propulsor']})" if pd.notna(row["propulsor"]) and len(words.groups) > 1 else ""
        label = with_unit(_symbol(words, row["name"]) + group, unit)
        cases.setdefault(words.case("coefficients", row, across.split()), {})[label], sizes[label] = row, size
    blocks = []
    for first in range(0, len(cases), _MOST_ACROSS - 1):
        columns = [Column("", list(sizes), numeric=False)]
        for case, own in list(cases.items())[first : first + _MOST_ACROSS - 1]:
            rows = [own.get(label, {"value": math.nan}) for label in sizes]
            columns.append(_valued(words, rows, case or words("value"), list(sizes.values())))
        blocks += grid(words(f"{caption}_table"), columns, note=_coefficient_notes(words, columns, found))
    return blocks


def _matching(words: Language, names: str, scale: str) -> list[Row]:
    rows = words.results.coefficients
    return _records(rows[rows["name"].str.fullmatch(names) & (rows["scale"] == scale)])


def _symbol(words: Language, name: str) -> str:
    return translated("symbol", name, words.lang).replace("tb_", "TB").replace("qb_", "QB").replace("v_2", "v2")


def _valued(words: Language, rows: list[Row], name: str, sizes: list[float]) -> Column:
    values = [words.value(row, "value", size) for row, size in zip(rows, sizes, strict=True)]
    marked = [ends + "†" * (row.get("at_bound") is True) for row, (_, ends) in zip(rows, values, strict=True)]
    return Column(name, [value for value, _ in values], marked)


def _coefficient_notes(words: Language, columns: list[Column], rows: list[Row], more: str = "") -> str:
    return _notes(words, columns, False, words("note_bound") * any(row["at_bound"] is True for row in rows), more)


def _records(rows: pd.DataFrame) -> list[Row]:
    """As `to_dict("records")`, which is several times slower."""
    cells = [values.tolist() for _, values in sorted(rows.items(), key=lambda s: bool(s[0]))]
    return [dict(zip(rows.columns.tolist(), row, strict=True)) for row in zip(*cells, strict=True)]
