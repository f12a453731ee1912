"""What follows the analyses: uncertainty, findings, sources and the appendices."""

import math

from icebasin.report import digits, messages, plots
from icebasin.report.analyses import methods_of
from icebasin.report.blocks import chapter, explained, figure, items, method, part, section, text
from icebasin.report.language import Language, capitalised
from icebasin.report.records import record_panels
from icebasin.report.tables import Block, Column, grid, table

_LEAST_NARROWING = 0.005


def chapters(words: Language) -> list[Block]:
    return [*_uncertainty(words), *_findings(words), *_sources(words), *_runs(words), *_inputs(words)]


def _uncertainty(words: Language) -> list[Block]:
    results = words.results
    fits = results.methods[results.methods["scatter"].notna()]
    tests = results.next_test[results.next_test["narrowing"] >= _LEAST_NARROWING]
    quality = "analysis condition ice direction method points sheets scatter left_out_error"
    in_ice = bool((fits["analysis"] != "open_water").any())
    return chapter(
        words,
        "uncertainty",
        method(words, "uncertainty") + (method(words, "scatter", "scatter") if in_ice else []),
        explained(
            words,
            "quality",
            "",
            table(words, "methods", quality, fits),
            figure(words, "residuals", plots.residuals(results, words.lang)),
        ),
        explained(
            words,
            "budget",
            "",
            _budget(words),
            table(words, "next_test", "test model_thickness narrowing", tests, model=True),
            _best_test(words) if len(tests) else [],
        ),
    )


def _budget(words: Language) -> list[Block]:
    budget = words.results.budget
    sources = budget.groupby("source")["share"].sum().sort_values(ascending=False, kind="stable").index.tolist()
    columns = [Column(words("source"), [capitalised(words.word("source", s)) for s in sources], numeric=False)]
    for result, rows in budget.groupby("result", sort=False):
        own = rows.set_index("source").reindex(sources)
        widths = [
            digits.DASH if math.isnan(w) else "±" + digits.fixed(100 * w, 1, words.lang) for w in own["half_width"]
        ]
        shares = ["" if math.isnan(share) else f"({100 * share:.0f})" for share in own["share"]]
        columns.append(Column(capitalised(words.word("result", result)), widths, shares))
    return grid(words("budget_table"), columns, note=words("note_budget"))


def _best_test(words: Language) -> list[Block]:
    best = words.results.next_test[:1].to_dict("records")[0]
    thickness = words.quantity("next_test", best, "model_thickness", model=True)
    advice = words(f"advice_{best['test']}", thickness=thickness)
    result, share = words.word("result", best["result"]), round(100 * best["narrowing"])
    return text(words("best_test", advice=advice, result=result, share=share), "conclusion")


def _findings(words: Language) -> list[Block]:
    findings, runs = words.results.findings, words.results.runs
    lacking = findings["code"].str.startswith("lacks_")
    told = messages.listed(words, findings[~lacking])
    left_out = runs[runs["status"] != "ok"].drop_duplicates("run")
    return [
        *chapter(
            words,
            "findings",
            (),
            *(
                section(words, severity, items([message for own, message in told if own == severity]))
                for severity in ("error", "warning", "info")
            ),
            section(words, "excluded", table(words, "runs", "run status exclude", left_out, caption="excluded")),
        ),
        *chapter(words, "not_run", (), items([message for _, message in messages.listed(words, findings[lacking])])),
    ]


def _sources(words: Language) -> list[Block]:
    results, water = words.results, methods_of(words, "open_water")
    formulas = set(results.formulas["formula"]) | methods_of(words, "ice_resistance")
    used = {
        "reduction": len(results.traces),
        "water": water & {"fitted", "borrowed"},
        "water_estimate": "estimate" in water,
        "law": len(results.covariance.query("analysis == 'ice_resistance'")),
        "formulas": formulas & {"lindqvist", "riska", "zuev"},
        "ice_class": len(results.ice_class),
        "bollard": len(results.interaction) or len(results.performance),
        "motion": len(results.motion),
        "drift": methods_of(words, "waterline"),
        "breakthrough": methods_of(words, "breakthrough"),
        "escort": len(results.escort),
        "intervals": len(results.budget),
    }
    rows = [[words(f"source_{name}_{cell}") for cell in ("what", "who", "standing")] for name in used if used[name]]
    header = [words("method"), words("source"), words("standing")]
    listing = [{"kind": "prose_table", "caption": words("sources_table"), "header": header, "rows": rows}]
    return chapter(words, "sources", text(words("standings")), listing if rows else [])


def _runs(words: Language) -> list[Block]:
    runs, listings = words.results.runs, []
    steps = "segment" if (runs["segment"] > 1).any() else ""
    ice = "sheet thickness" + " flexural_strength" * words.results.sheets.empty
    means = f"run {steps} {ice} drift_angle start end speed tow_force"
    peaks = f"run {ice} peak_force peak_deflection final_deflection work_to_peak work_total"
    # A run that failed for its kind is listed with the towed ones.
    kinds = runs["kind"].where(runs["kind"].isin(["propulsion", "breakthrough"]), "tow")
    for kind, keys, under in (
        ("tow", means, "condition ice"),
        ("propulsion", f"{means} P_rate P_thrust P_torque", "condition ice"),
        ("breakthrough", peaks, "direction"),
    ):
        own = runs[kinds == kind]
        status = " status" * bool((own["status"] != "ok").any())
        listings.append(table(words, "runs", keys + status, own, under, model=True, caption=f"{kind}_runs"))
    return [
        *part("appendix", words("runs_chapter"), (), *listings),
        *part(
            "appendix", words("records_chapter"), text(words("records_text")), items(record_panels(words), "records")
        ),
    ]


def _inputs(words: Language) -> list[Block]:
    manifest = words.results.manifest
    versions = ", ".join(f"{name} {version}" for name, version in manifest["versions"].items())
    uncertainty = words.settings["uncertainty"]
    lead = text(words("made_with", versions=versions, draws=uncertainty["draws"], seed=uncertainty["seed"]))
    header, rows = [words("file"), "SHA-256"], [list(entry) for entry in manifest["inputs"].items()]
    listing = [{"kind": "checksums", "caption": words("inputs_table"), "header": header, "rows": rows}]
    return part("appendix", words("inputs_chapter"), lead, listing)
