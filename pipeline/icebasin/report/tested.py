"""The chapter on what was tested: the ship, her model, the ice and the instruments."""

import math
from collections.abc import Mapping, Sequence

import pandas as pd

from icebasin.physics import similarity
from icebasin.report import digits
from icebasin.report.blocks import chapter_heading, headed, notes, text
from icebasin.report.chapter import Chapters, Particular
from icebasin.report.language import NO_BREAK, Language, with_unit
from icebasin.report.summary import is_ice_alone
from icebasin.report.tables import Block, Column, column, grid
from icebasin.wording import number, unit_text

_SHIP = {
    "length": Particular("m", similarity.LENGTH),
    "beam": Particular("m", similarity.LENGTH),
    "draft": Particular("m", similarity.LENGTH),
    "displacement": Particular("kg", similarity.MASS),
    "wetted_surface": Particular("m2", similarity.AREA),
    "bow_length": Particular("m", similarity.LENGTH),
    "parallel_length": Particular("m", similarity.LENGTH),
    "stem_angle": Particular("deg"),
    "entrance_angle": Particular("deg"),
    "friction": Particular("1", is_models_own=True),
}
_PROPULSOR_UNITS = {"count": "1", "diameter": "m", "power": "W", "efficiency": "1", "steering": "1"}
_CONDITION_UNITS = {"astern": "1", "depth": "m", "draft": "m", "displacement": "kg"}
_WATER_UNITS = {"water_temperature": "degC", "water_density": "kg/m3"}
_ICE_UNITS = {"ice_density": "kg/m3", "flexural_strength": "Pa"}
_ROUNDING_NOISE = 1e-9  # in millimetres or kilopascals
_LINE_DIGITS = {"slope": 6, "intercept": 4, "residual": 2}


def what_was_tested(
    words: Language, chapters: Chapters, own_note: Sequence[Block] = (), with_instruments: bool = True
) -> list[Block]:
    instruments = _calibrations(words) if with_instruments else []
    if is_ice_alone(words, chapters):
        return headed(chapter_heading(words, "ice_alone"), list(own_note), _sheets(words), instruments)
    runs = words.results.runs
    in_ice = bool((runs["ice"] != "open").any())
    lead = []
    if words.settings["scale"]:
        lead.append(words("scale_is", scale=float(words.settings["scale"])))
    if in_ice:
        lead.append(words(f"ice_is_{words.settings['basin']['ice']}"))
    particulars = _particulars(words, "ship", _SHIP) + notes(words, "mesh_immersed", "mesh_particulars")
    for chapter in chapters.values():
        for section, keys in chapter.particulars.items():
            particulars += _particulars(words, section, keys)
    return headed(
        chapter_heading(words, "ship") + text(" ".join(lead)),
        list(own_note),
        particulars,
        _entries(words, "propulsor", _PROPULSOR_UNITS),
        _entries(words, "condition", _CONDITION_UNITS),
        _water_and_ice(words, with_ice=in_ice or runs.empty),
        _sheets(words),
        instruments,
    )


def _as_given(words: Language, value: float | None, key: str, si: str) -> str:
    """A setting keeps the digits that it was given with."""
    if value is None:
        return digits.DASH
    size = words.unit(key, si).size
    return number(value / size, words.lang, 5).replace("-", "−")


def _particulars(words: Language, section: str, particulars: Mapping[str, Particular]) -> list[Block]:
    given = words.settings.get(section) or {}
    known = {key: particular for key, particular in particulars.items() if given.get(key) is not None}
    names = Column("", [words(key) for key in known], numeric=False)
    ship = Column(words("full_scale"), [])
    for key, particular in known.items():
        ship.cells.append(_as_given(words, given[key], key, particular.unit))
        ship.intervals.append(words.unit(key, particular.unit).name)
    columns = [names, ship]
    scale = words.settings["scale"]
    if scale and not words.results.runs.empty:
        model = Column(words("model"), list(ship.cells), list(ship.intervals))
        for row, (key, particular) in enumerate(known.items()):
            if particular.is_models_own:
                model.cells[row] = _as_given(words, words.settings["basin"][key], key, particular.unit)
            elif particular.power is not None:
                model.cells[row] = number(similarity.to_model(given[key], particular.power, scale), words.lang)
                model.intervals[row] = unit_text(particular.unit.replace("m2", "m²"), words.lang)
        columns.append(model)
    return grid(words(f"{section}_table"), columns)


def _entries(words: Language, section: str, units: dict[str, str]) -> list[Block]:
    """A row for each `[[section]]` of the settings."""
    entries = words.settings[section]
    columns = [Column(words(section), [words.word(section, entry["name"]) for entry in entries], numeric=False)]
    for key, si in units.items():
        if any(entry.get(key) for entry in entries):
            unit, size = words.unit(key, si)
            columns.append(column(words, entries, key, words.name(key, unit), size))
    return grid(words(f"{section}_table"), columns)


def _water_and_ice(words: Language, with_ice: bool) -> list[Block]:
    places = ["sea"] if words.results.runs.empty else ["basin", "sea"]
    units = _WATER_UNITS | _ICE_UNITS if with_ice else _WATER_UNITS
    keys = [key for key in units if any(words.settings[place][key] is not None for place in places)]
    names = [words.name_in(key, units[key]) for key in keys]
    columns = [Column("", names, numeric=False)]
    for place in places:
        cells = [_as_given(words, words.settings[place][key], key, units[key]) for key in keys]
        columns.append(Column(words(f"word_{place}").capitalize(), cells))
    return grid(words("media_table"), columns)


def _sheets(words: Language) -> list[Block]:
    sheets = words.results.sheets
    rows = sheets.to_dict("records")
    columns = [column(words, rows, "sheet", words("sheet"))]
    for key, target in (("thickness", "target_thickness"), ("flexural_strength", "target_strength")):
        unit, size = words.unit_of("sheets", key, model=True)
        if sheets[target].notna().any():
            columns.append(column(words, rows, target, words.name(target, unit), size))
        if sheets[key].notna().any():
            measured = column(words, rows, key, words.name(key, unit), size)
            measured.intervals = _errors(words, sheets[f"{key}_error"] / size, measured.cells)
            columns.append(measured)
        off_target = sheets[key] / sheets[target] - 1
        if off_target.notna().any():
            cells = [digits.percent(share, 0, words.lang) for share in off_target]
            columns.append(Column(with_unit(words("off_target"), "%"), cells))
    if sheets["elastic_modulus"].notna().any():
        name = words.name("elastic_modulus", unit_text("MPa", words.lang))
        columns.append(column(words, rows, "elastic_modulus", name, 1e6))
    has_errors = any(any(shown.intervals) for shown in columns)
    has_targets = sheets[["target_thickness", "target_strength"]].notna().any(axis=None)
    caption = words("sheets_table" if has_targets else "measured_sheets_table")
    return grid(caption, columns, note=words("note_error") if has_errors else "")


def _errors(words: Language, errors: pd.Series, values: list[str]) -> list[str]:
    """To as many decimal places as the `values` beside them, or to a first digit that those would round away.

    Equal readings give no error: they show the gauge's step, not a sheet without scatter.
    """
    decimals = [value.replace(",", ".").partition(".")[2] for value in values]
    places = max(map(len, decimals))
    shown = []
    for error in errors:
        if not error > _ROUNDING_NOISE:
            shown.append("")
        elif round(error, places):
            shown.append(f"±{NO_BREAK}{digits.fixed(error, places, words.lang)}")
        else:
            shown.append(f"±{NO_BREAK}{number(error, words.lang, 1)}")
    return shown


def _calibrations(words: Language) -> list[Block]:
    names = Column("", [], numeric=False)
    counts = Column(words("points"), [])
    terms = {key: Column(words(f"line_{key}"), []) for key in _LINE_DIGITS}
    for channel, points in words.results.calibrations.groupby("channel", sort=False):
        line = points.iloc[0]
        names.cells.append(words.name(channel, unit_text(line["unit"].replace("*", "·"), words.lang)))
        counts.cells.append(str(len(points)))
        rounding_noise = 1e-9 * points["load"].abs().max()
        for key, significant in _LINE_DIGITS.items():
            value = line[key]
            if key != "slope" and abs(value) < rounding_noise:
                value = 0.0
            terms[key].cells.append(digits.DASH if math.isnan(value) else number(value, words.lang, significant))
    return grid(words("calibration_table"), [names, counts, *terms.values()])
