"""The first page, and the chapter on what was tested."""

import math

from icebasin.report import blocks, digits, headline, messages, plots, tables
from icebasin.report.language import NO_BREAK, Language, with_unit
from icebasin.report.records import record_panels
from icebasin.report.tables import Block, Column
from icebasin.wording import number, unit_text

_MOST_WARNINGS = 5
_FEW_RUNS = 6
# Each particular's unit, and the power of the scale by which the model's is smaller.
_PARTICULARS = {
    "length": ("m", 1),
    "beam": ("m", 1),
    "draft": ("m", 1),
    "displacement": ("kg", 3),
    "wetted_surface": ("m2", 2),
    "bow_length": ("m", 1),
    "parallel_length": ("m", 1),
    "stem_angle": ("deg", 0),
    "entrance_angle": ("deg", 0),
    "friction": ("1", 0),
}
_BODY = {"length": ("m", 1), "width": ("m", 1), "waterplane_area": ("m2", 2), "available_force": ("N", 3)}
_MEDIA = {"water_temperature": "degC", "water_density": "kg/m3", "ice_density": "kg/m3", "flexural_strength": "Pa"}
_LISTS = {
    "propulsor": {"count": "1", "diameter": "m", "power": "W", "efficiency": "1", "steering": "1"},
    "condition": {"depth": "m", "draft": "m", "displacement": "kg"},
}


def first_page(words: Language) -> list[Block]:
    results, main = words.results, headline.headlines(words)
    page = blocks.text(words("synthetic"), "banner") * results.manifest["synthetic"]
    page += _answers(words, main) if main else blocks.text(words("no_prediction"))
    page += blocks.text(headline.status_line(words)) * bool(len(results.runs))
    grave = [text for _, text in messages.gravest(words, results.findings)]
    more = [words("more_warnings", count=len(grave) - _MOST_WARNINGS)] * (len(grave) > _MOST_WARNINGS)
    if grave:
        page.append({"kind": "warnings", "title": words("warnings_title"), "items": grave[:_MOST_WARNINGS] + more})
    if not main and len(results.runs) <= _FEW_RUNS:
        means = tables.table(words, "runs", "run segment speed tow_force peak_force", model=True, caption="few_runs")
        return page + means + blocks.items(record_panels(words), "records")
    if chart := plots.ice_curve(results, words.lang, full_power=results.ice_curve["condition"].nunique() > 1):
        return page + blocks.figure(words, "ice_curve", chart)
    drawn = (
        blocks.figure(words, name, getattr(plots, name)(results, words.lang))
        for name in ("formulas", "breakthrough", "escort", "open_water_fit")
    )
    return page + next(filter(None, drawn), [])


def _answers(words: Language, main: list[headline.Headline]) -> list[Block]:
    rows = [
        [
            line.name * (number == 0 or main[number - 1].name != line.name),
            line.case,
            line.value,
            line.unit + "*" * line.extrapolated,
            line.interval.strip("()"),
        ]
        for number, line in enumerate(main)
    ]
    interval = words("interval") * any(line.interval for line in main)
    note = words("note_star") * any(line.extrapolated for line in main)
    return [{"kind": "answers", "title": words("answers_title"), "interval": interval, "rows": rows, "note": note}]


def what_was_tested(words: Language) -> list[Block]:
    scale, kind = words.settings["scale"], words.settings["basin"]["ice"]
    in_ice = bool((words.results.runs["ice"] != "open").any())
    lead = [words("scale_is", scale=float(scale))] if scale else []
    lead += [words(f"ice_is_{kind}")] * in_ice
    return blocks.chapter(
        words,
        "ship",
        blocks.text(" ".join(lead)),
        _particulars(words, "ship", _PARTICULARS),
        _particulars(words, "body", _BODY),
        *(_listed(words, section, keys) for section, keys in _LISTS.items()),
        _media(words, in_ice or words.results.runs.empty),
        _sheets(words),
        _calibrations(words),
    )


def _given(words: Language, value: float | None, key: str, si: str) -> str:
    """A setting keeps the digits that it was given with."""
    return number(value / words.unit(key, si)[1], words.lang, 5).replace("-", "−") if value is not None else digits.DASH


def _particulars(words: Language, section: str, particulars: dict[str, tuple[str, int]]) -> list[Block]:
    given, scale = words.settings[section] or {}, words.settings["scale"]
    known = {key: entry for key, entry in particulars.items() if given.get(key) is not None}
    full, model = [], []
    for key, (si, power) in known.items():
        unit, small = words.unit(key, si)[0], unit_text(si.replace("m2", "m²"), words.lang)
        full.append((_given(words, given[key], key, si), unit))
        model.append((number(given[key] / (scale or 1) ** power, words.lang), small) if power else full[-1])
    columns = [Column("", [words(key) for key in known], numeric=False)]
    for name, values in (("full_scale", full), ("model", model))[: 1 + bool(scale and len(words.results.runs))]:
        columns.append(Column(words(name), [value for value, _ in values], [unit for _, unit in values]))
    return tables.grid(words(f"{section}_table"), columns)


def _listed(words: Language, section: str, keys: dict[str, str]) -> list[Block]:
    entries = words.settings[section]
    columns = [Column(words(section), [words.word(section, entry["name"]) for entry in entries], numeric=False)]
    for key, si in keys.items():
        unit, size = words.unit(key, si)
        if any(entry[key] is not None for entry in entries):
            columns.append(tables.column(words, entries, key, words.name(key, unit), size))
    return tables.grid(words(f"{section}_table"), columns)


def _media(words: Language, in_ice: bool) -> list[Block]:
    places = [place for place in ("basin", "sea") if place == "sea" or len(words.results.runs)]
    keys = [
        key
        for key in _MEDIA
        if (in_ice or key.startswith("water")) and any(words.settings[place][key] is not None for place in places)
    ]
    columns = [Column("", [words.name(key, words.unit(key, _MEDIA[key])[0]) for key in keys], numeric=False)]
    for place in places:
        cells = [_given(words, words.settings[place][key], key, _MEDIA[key]) for key in keys]
        columns.append(Column(words(f"word_{place}").capitalize(), cells))
    return tables.grid(words("media_table"), columns)


def _sheets(words: Language) -> list[Block]:
    sheets = words.results.sheets
    rows = sheets.to_dict("records")
    columns = [tables.column(words, rows, "sheet", words("sheet"))]
    for key, target in (("thickness", "target_thickness"), ("flexural_strength", "target_strength")):
        unit, size = words.unit_of("sheets", key, model=True)
        if sheets[target].notna().any():
            columns.append(tables.column(words, rows, target, words.name(target, unit), size))
        if sheets[key].notna().any():
            columns.append(tables.column(words, rows, key, words.name(key, unit), size))
            errors = sheets[f"{key}_error"] / size
            places = max(len(cell.replace(",", ".").partition(".")[2]) for cell in columns[-1].cells)
            shown = ("" if math.isnan(error) else digits.fixed(error, places, words.lang) for error in errors)
            columns[-1].intervals = [error and f"±{NO_BREAK}{error}" for error in shown]
        if (miss := sheets[key] / sheets[target] - 1).notna().any():
            cells = [digits.DASH if math.isnan(share) else digits.fixed(100 * share, 0, words.lang) for share in miss]
            columns.append(Column(with_unit(words("off_target"), "%"), cells))
    if sheets["elastic_modulus"].notna().any():
        name = words.name("elastic_modulus", unit_text("MPa", words.lang))
        columns.append(tables.column(words, rows, "elastic_modulus", name, 1e6))
    note = words("note_error") * any(any(column.intervals) for column in columns)
    return tables.grid(words("sheets_table"), columns, note=note)


def _calibrations(words: Language) -> list[Block]:
    points = words.results.calibrations
    lines = points.drop_duplicates("channel").to_dict("records")
    names = [words.name(line["channel"], unit_text(line["unit"].replace("*", "·"), words.lang)) for line in lines]
    counts = points["channel"].value_counts()
    columns = [Column("", names, numeric=False), Column(words("points"), [str(counts[x["channel"]]) for x in lines])]
    noise = 1e-9 * points.groupby("channel")["load"].agg(lambda loads: loads.abs().max())
    for line in lines:
        line |= {key: 0.0 for key in ("intercept", "residual") if abs(line[key]) < noise[line["channel"]]}
    for key, significant in (("slope", 6), ("intercept", 4), ("residual", 2)):
        cells = [digits.DASH if math.isnan(line[key]) else number(line[key], words.lang, significant) for line in lines]
        columns.append(Column(words(f"line_{key}"), cells))
    return tables.grid(words("calibration_table"), columns)
