"""The main results, for the report's first page and the end of a run."""

import pandas as pd

from icebasin.report.language import Language
from icebasin.results import Results

_MOST_WARNINGS = 12
_NAMES = {
    ("breakthrough", "force"): "breaking_force",
    ("breakthrough_limit", "limit_thickness"): "breakthrough_limit_table",
}


def headlines(words: Language) -> list[tuple[str, str]]:
    """Each result's name and value. An asterisk marks extrapolation."""
    results, found = words.results, []
    predict = results.manifest["settings"]["predict"]
    design = {"thickness": predict["design_thickness"]}
    ice = {"ice": next((kind for kind in ("level", "broken") if (results.resistance["ice"] == kind).any()), "open")}
    slowest = {"speed": min(predict["speed"], key=lambda speed: abs(speed - predict["limit_speed"]), default=0)}
    wanted = [
        ("capability", "limit_thickness", ice, ("condition", "ice", "limit_speed")),
        (
            "navigator",
            "speed",
            ice | design | {"power_fraction": 1.0},
            ("condition", "ice", "thickness", "power_fraction"),
        ),
        ("powering", "power", ice | design | slowest, ("condition", "ice", "thickness", "speed")),
        (
            "resistance",
            "resistance",
            ice | slowest | ({} if ice["ice"] == "open" else design),
            ("condition", "ice", "thickness", "speed"),
        ),
        ("breakthrough", "force", design, ("direction", "thickness")),
        ("breakthrough", "force_event_high", design, ("direction", "thickness")),
        ("breakthrough_limit", "limit_thickness", {}, ("direction", "available_force")),
    ]
    for table, column, where, case in wanted:
        rows = getattr(results, table)
        for key, value in where.items():
            rows = rows[rows[key].isin([value])]
        for row in rows.dropna(subset=column).to_dict("records")[:2]:
            place = words.case(table, row, case)
            name = words(_NAMES.get((table, column), column))
            found.append((f"{name} ({place})", words.quantity(table, row, column) + "*" * row["extrapolated"]))
    return found


def messages(results: Results, lang: str, rows: pd.DataFrame) -> list[str]:
    words, texts = Language(results, lang), []
    for row in rows.to_dict("records"):
        place = [row["file"], f"{words('run')} {row['run']}" if pd.notna(row["run"]) else None]
        prefix = ", ".join(part for part in place if pd.notna(part))
        texts.append(f"{prefix}: " * bool(prefix) + row["message_ru" if lang == "ru" else "message"])
    return texts


def warnings(results: Results, lang: str) -> list[str]:
    """The gravest findings, with one of each kind ahead of any repeat."""
    rows = results.findings[results.findings["severity"] != "info"]
    rows = rows.iloc[rows.groupby("code").cumcount().argsort(kind="stable")]
    more = [Language(results, lang)("more", count=len(rows) - _MOST_WARNINGS)] * (len(rows) > _MOST_WARNINGS)
    return messages(results, lang, rows[:_MOST_WARNINGS]) + more


def status_line(words: Language) -> str:
    counts = words.results.runs.drop_duplicates("run")["status"].value_counts()
    return words("status_line", **{status: int(counts.get(status, 0)) for status in ("ok", "excluded", "failed")})


def summary(results: Results, lang: str) -> list[str]:
    words = Language(results, lang)
    main = [f"  {name}: {value}".replace("\u00a0", " ") for name, value in headlines(words)]
    notes = [words("synthetic")] * results.manifest["synthetic"] + [words("reading")] * bool(main)
    return [
        *(f"warning: {text}" for text in warnings(results, lang)),
        f"{results.name}: {status_line(words)}",
        *main,
        *notes,
    ]
