"""What the report says, in order."""

from icebasin import figures
from icebasin.report import headline
from icebasin.report.blocks import Block, Blocks
from icebasin.wording import number

_PARTICULARS = {
    "length": "m",
    "beam": "m",
    "draft": "m",
    "displacement": "kg",
    "wetted_surface": "m2",
    "stem_angle": "deg",
}
_PARTICULARS |= {"entrance_angle": "deg", "friction": "1"}
_PROPULSOR = {"count": "1", "diameter": "m", "power": "W", "efficiency": "1", "steering": "1"}
_LAW = r"c_[bc].*|[ab]_\d|n|.*_ref|froude_knot"
_CASE = "condition ice thickness"


def first_page(b: Blocks) -> list[Block]:
    results, words = b.results, b.words
    main = [list(line) for line in headline.headlines(words)]
    blocks = b.text("synthetic", "banner") * results.manifest["synthetic"]
    blocks += [{"kind": "answers", "rows": main}, *b.text("reading")] if main else b.text("no_prediction")
    blocks += [{"kind": "text", "text": headline.status_line(words)}]
    for name in ("ice_curve", "formulas", "breakthrough", "escort", "open_water_fit"):
        if picture := b.figure(name, getattr(figures, name)(results, words.lang)):
            blocks += picture
            break
    return blocks + b.items(headline.warnings(results, words.lang))


def _ship(b: Blocks) -> list[Block]:
    words, settings = b.words, b.results.manifest["settings"]
    rows = [[words("model_scale"), "1:" + number(settings["scale"], words.lang)]] if settings["scale"] else []
    for key, si in _PARTICULARS.items():
        unit, size = words.unit(key, si, False)
        rows += (
            [[words.name(key, unit), f"{settings['ship'][key] / size:g}".replace(".", words("decimal"))]]
            if settings["ship"][key]
            else []
        )
    for key, section, si in (("flexural_strength", "sea", "Pa"), ("available_force", "body", "N")):
        unit, size = words.unit(key, si, False)
        rows += (
            [[words.name(key, unit), words.cell(settings[section], key, size)]]
            if (settings[section] or {}).get(key)
            else []
        )
    blocks = b.grid(words("ship_table"), ["", words("value")], rows)
    for section, keys in (("propulsor", _PROPULSOR), ("condition", {"depth": "m", "draft": "m"})):
        units = {key: words.unit(key, si, False) for key, si in keys.items()}
        body = [
            [entry["name"], *(words.cell(entry, key, size) for key, (_, size) in units.items())]
            for entry in settings[section]
        ]
        blocks += b.grid(
            words(f"{section}_table"), ["", *(words.name(key, unit) for key, (unit, _) in units.items())], body
        )
    return blocks


def _analyses(b: Blocks) -> list[Block]:
    results, lang = b.results, b.words.lang

    def picture(name: str) -> list[Block]:
        return b.figure(name, getattr(figures, name)(results, lang))

    conditions = results.fit_curves["condition"].unique()
    ice_fits = [
        b.figure("ice_fit", figures.ice_fit(results, lang, c), f" ({b.words.word('condition', c)})") for c in conditions
    ]
    design = results.manifest["settings"]["predict"]["design_thickness"]
    drift = results.drift[results.drift["thickness"] == design]
    held = results.drift_limit[results.drift_limit["thickness"] == design]
    loads = results.navigator[results.navigator["thickness"].isin([0, design])]
    by_condition = "condition " * (loads["condition"].nunique() > 1)
    return [
        *b.chapter(
            "water",
            picture("open_water_fit"),
            b.coefficients("form_factor", "form_factor"),
            b.table(
                "resistance",
                "condition speed water_resistance",
                results.resistance.query("ice == 'open' and water_resistance > 0"),
                caption="water",
            ),
        ),
        *b.chapter(
            "ice" if results.coefficients["name"].str.fullmatch(_LAW).any() else "stand_in",
            *ice_fits,
            b.coefficients("law", _LAW),
            b.coefficients("terms_model", "r_is|a|k_s|k_d"),
            picture("formulas"),
            b.table(
                "resistance",
                f"{_CASE} speed ice_resistance resistance",
                results.resistance.query("ice in ['level', 'broken']"),
            ),
            b.coefficients("terms_full", "r_is|a|k_s|k_d", "full"),
            b.table("ice_class", "ice_class resistance power installed_power"),
        ),
        *b.chapter(
            "interaction",
            picture("interaction"),
            b.coefficients("polynomials", r"(t|i_[tq]b)_\d"),
            b.table(
                "runs",
                "run condition speed k_de t P_i_tb P_i_qb P_wake P_eta_r",
                results.runs.dropna(subset="t"),
                True,
                "interaction",
            ),
            b.table(
                "ice_propulsion",
                "run thickness speed ice_resistance predicted_ice_resistance P_thrust_loss P_torque_gain",
                model=True,
            ),
        ),
        *b.chapter(
            "performance",
            b.table("capability", "condition ice limit_thickness bollard_pull open_water_speed"),
            picture("thrust"),
            b.table(
                "performance", f"{_CASE} power_fraction speed beset_probability effective_thrust efficiency P_rate"
            ),
            picture("powering"),
            b.table("powering", f"{_CASE} speed power power_fraction P_rate P_thrust P_torque"),
            picture("navigator"),
            b.matrix("navigator", "speed", "power_fraction", by_condition + "ice thickness", loads),
            picture("shallow"),
            b.table(
                "shallow",
                f"{_CASE} deep_speed speed thrust_loss power_added slowing_time closing_distance clearance_near_ice",
            ),
            picture("motion"),
            b.table("motion", f"{_CASE} speed acceleration_time acceleration_distance stopping_time stopping_distance"),
            b.table("trials", f"trial {_CASE} speed ice_resistance predicted_ice_resistance"),
        ),
        *b.chapter(
            "drift",
            picture("drift_load"),
            picture("drift"),
            picture("channel"),
            b.table(
                "drift",
                "condition ice speed drift_angle channel_width resistance side_force moment thrust_share feasible",
                drift,
            ),
            b.table("drift_limit", f"{_CASE} speed channel_width drift_angle ice_drift_speed", held),
            b.table(
                "drift_runs",
                "run drift_angle resistance predicted_resistance side_force predicted_side_force "
                "moment predicted_moment",
                model=True,
            ),
        ),
        *b.chapter(
            "breakthrough",
            picture("breakthrough_fit"),
            b.coefficients("breaking", "k_[pw].*|fullness.*|.*_ratio|.*_constant"),
            picture("breakthrough"),
            b.table(
                "breakthrough",
                "direction thickness force force_event_high deflection work adhesion_force critical_adhesion",
            ),
            b.table("breakthrough_limit", "direction available_force limit_thickness safe_thickness"),
        ),
        *b.chapter(
            "escort",
            picture("escort"),
            b.coefficients("floes", "c_k", "full"),
            b.table("escort", "floe_size thickness speed resistance power feasible"),
            b.matrix("escort_speed", "speed", "floe_size", "thickness", results.escort_speed),
            b.table("escort_spacing", "thickness speed floe_size at_least"),
        ),
    ]


def body(b: Blocks) -> list[Block]:
    results, words, findings, runs = b.results, b.words, b.results.findings, b.results.runs
    lacking = findings["code"].str.startswith("lacks_")
    sheets = (
        "sheet target_thickness thickness thickness_error target_strength flexural_strength flexural_strength_error"
    )
    lines = results.calibrations.drop_duplicates("channel").to_dict("records")
    calibrated = [
        [r["channel"], *(words.cell(r, key) for key in ("slope", "intercept", "residual")), r["unit"]] for r in lines
    ]
    versions = ", ".join(f"{name} {version}" for name, version in results.manifest["versions"].items())
    towed, broken = runs[runs["kind"] != "breakthrough"], runs[runs["kind"] == "breakthrough"]
    return [
        *b.chapter(
            "ship",
            _ship(b),
            b.table("sheets", sheets, model=True),
            b.grid(
                words("calibration_table"), ["", *map(words, ("slope", "intercept", "residual", "unit"))], calibrated
            ),
            explained=False,
        ),
        *_analyses(b),
        *b.chapter(
            "uncertainty",
            b.table("methods", "analysis condition ice direction method points scatter left_out_error"),
            b.table("budget", "result source half_width share", results.budget.query("share >= 0.001")),
            b.table(
                "next_test", "result test model_thickness narrowing", results.next_test.query("narrowing > 0"), True
            ),
        ),
        *b.chapter(
            "findings",
            b.items(headline.messages(results, words.lang, findings[~lacking])),
            b.table(
                "runs", "run status exclude", runs[runs["status"] != "ok"].drop_duplicates("run"), caption="excluded"
            ),
            explained=False,
        ),
        *b.chapter("not_run", b.items(headline.messages(results, words.lang, findings[lacking])), explained=False),
        *b.chapter(
            "runs",
            b.table("runs", f"run segment kind {_CASE} start end speed tow_force", towed, True),
            b.table(
                "runs",
                "run direction thickness peak_force peak_deflection final_deflection work_total",
                broken,
                True,
                "diagrams",
            ),
            b.records(),
            explained=False,
        ),
        *b.chapter(
            "inputs",
            [{"kind": "text", "text": versions}],
            b.grid(
                words("inputs_table"),
                [words("file"), "SHA-256"],
                [list(entry) for entry in results.manifest["inputs"].items()],
            ),
            explained=False,
        ),
    ]
