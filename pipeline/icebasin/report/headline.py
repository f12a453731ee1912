"""The main results, for the report's first page and the end of a run."""

from typing import NamedTuple

from icebasin.report import messages
from icebasin.report.language import NO_BREAK, Language
from icebasin.results import Results
from icebasin.wording import translated

_CASES_OF_EACH = 2
_WARNINGS_IN_SUMMARY = 12


class Headline(NamedTuple):
    name: str
    case: str
    value: str
    interval: str
    unit: str
    extrapolated: bool


def headlines(words: Language) -> list[Headline]:
    results, predict = words.results, words.settings["predict"]
    kind = next((kind for kind in ("level", "broken") if (results.resistance["ice"] == kind).any()), "open")
    ice, design = {"ice": kind}, {"thickness": predict["design_thickness"]}
    speeds = predict["speed"] or [0]
    speed = {"speed": max(speeds) if kind == "open" else min(speeds, key=lambda v: abs(v - predict["limit_speed"]))}
    case = ice | (design if kind != "open" else {})
    wanted = [
        ("limit_thickness", "capability", "limit_thickness", ice, "condition ice limit_speed"),
        ("speed", "navigator", "speed", case | {"power_fraction": 1.0}, "condition ice thickness power_fraction"),
        ("power", "powering", "power", case | speed, "condition ice thickness speed"),
        ("resistance", "resistance", "resistance", case | speed, "condition ice thickness speed"),
        ("breaking_force", "breakthrough", "force", design, "direction thickness"),
        ("ballast_force", "breakthrough", "force_event_high", design, "direction thickness"),
        ("thickness_broken", "breakthrough_limit", "limit_thickness", {}, "direction available_force"),
    ]
    found = [line for entry in wanted for line in _lines(words, *entry)]
    return found or _lines(words, "escort_resistance", "escort", "resistance", {}, "floe_size thickness speed")


def _lines(words: Language, name: str, table: str, column: str, where: dict[str, object], keys: str) -> list[Headline]:
    rows, (unit, size) = getattr(words.results, table), words.unit_of(table, column)
    for key, value in where.items():
        rows = rows[rows[key].isin([value])]
    return [
        Headline(
            words(name),
            words.case(table, row, keys.split()),
            *words.value(row, column, size),
            "" if words.in_words(row, column) else unit,
            row["extrapolated"],
        )
        for row in rows.dropna(subset=column)[:_CASES_OF_EACH].to_dict("records")
    ]


def status_line(words: Language) -> str:
    counts = words.results.runs.drop_duplicates("run")["status"].value_counts()
    return words("status_line", **{status: int(counts.get(status, 0)) for status in ("ok", "excluded", "failed")})


def summary(results: Results, lang: str) -> list[str]:
    words, findings = Language(results, lang), results.findings
    main = headlines(words)
    grave = messages.gravest(words, findings, keep_keys=True)
    lacking = findings[findings["code"].str.startswith("lacks_") & (findings["severity"] == "info")]
    told = grave[:_WARNINGS_IN_SUMMARY] + messages.listed(words, lacking[lacking["code"] != "lacks_runs"], True)
    lines = [f"{translated('severity', severity, lang)}: {text}" for severity, text in told]
    lines += [words("more", count=len(grave) - _WARNINGS_IN_SUMMARY)] * (len(grave) > _WARNINGS_IN_SUMMARY)
    lines.append(f"{results.name}: {status_line(words)}")
    for line in main:
        value = " ".join(filter(None, (line.value, line.interval, line.unit))) + "*" * line.extrapolated
        lines.append(f"  {line.name} ({line.case}): {value}")
    lines += [words("synthetic")] * results.manifest["synthetic"]
    lines += [words("note_interval")] * any(line.interval for line in main)
    lines += [words("note_star")] * any(line.extrapolated for line in main)
    return [line.replace(NO_BREAK, " ") for line in lines]
