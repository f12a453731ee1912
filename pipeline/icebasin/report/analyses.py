"""A chapter for each analysis that ran."""

from icebasin.report import plots
from icebasin.report.blocks import chapter, explained, figure, method, section
from icebasin.report.language import Language
from icebasin.report.tables import Block, coefficient_list, coefficients, matrix, table

_LAW = r"c_[bc].*|[ab]_\d|n|.*_ref|froude_knot"
_TERMS = "r_is|a|k_s|k_d"
_CASE = "condition ice"


def chapters(words: Language) -> list[Block]:
    every = _water, _ice, _interaction, _performance, _drift, _breakthrough, _escort
    return [block for analysis in every for block in analysis(words)]


def _picture(words: Language, name: str) -> list[Block]:
    return figure(words, name, getattr(plots, name)(words.results, words.lang))


def methods_of(words: Language, analysis: str) -> set[str]:
    methods = words.results.methods
    return set(methods["method"][methods["analysis"] == analysis])


def _water(words: Language) -> list[Block]:
    rows = words.results.resistance.query("ice == 'open' and water_resistance > 0")
    fitted = "fitted" in methods_of(words, "open_water")
    return chapter(
        words,
        "water",
        method(words, "water", "water") if fitted else method(words, "water_estimate", "water_estimate"),
        _picture(words, "open_water_fit"),
        coefficient_list(words, "form_factor", "form_factor", "condition"),
        table(words, "resistance", "speed water_resistance", rows, "condition", caption="water"),
    )


def _ice(words: Language) -> list[Block]:
    results, used = words.results, methods_of(words, "ice_resistance")
    laws = [law for law in ("split", "unsplit", "clearing") if used & {law, f"{law}_piecewise"}]
    lead = method(words, "ice" if laws else "stand_in")
    for law in laws:
        lead += method(words, law, law)
    if any(name.endswith("_piecewise") for name in used):
        lead += method(words, "piecewise")
    fits = [
        figure(words, "ice_fit", plots.ice_fit(results, words.lang, condition))
        for condition in results.fit_curves["condition"].unique()
    ]
    in_ice = results.resistance.query("ice in ['level', 'broken']")
    terms = [
        coefficients(words, "terms_model", _TERMS, "sheet thickness", _CASE),
        coefficients(words, "terms_full", _TERMS, "thickness", _CASE, scale="full"),
    ]
    return chapter(
        words,
        "ice" if laws else "stand_in",
        lead,
        section(words, "fit", *fits, coefficient_list(words, "law", _LAW, _CASE)),
        section(
            words,
            "full_scale",
            _picture(words, "formulas"),
            table(words, "resistance", "thickness speed ice_resistance resistance", in_ice, _CASE),
            table(words, "ice_class", "ice_class resistance power installed_power"),
        ),
        explained(words, "terms", "terms", *terms),
    )


def _interaction(words: Language) -> list[Block]:
    ice_free = words.results.runs.dropna(subset="t")
    measured = "run speed k_de t P_i_tb P_i_qb P_wake P_eta_r"
    in_ice = "run thickness speed ice_resistance predicted_ice_resistance P_thrust_loss P_torque_gain"
    return chapter(
        words,
        "interaction",
        method(words, "interaction", "load interaction"),
        _picture(words, "interaction"),
        coefficient_list(words, "polynomials", r"(t|i_[tq]b)_\d", "condition"),
        table(words, "runs", measured, ice_free, "condition", model=True, caption="interaction"),
        table(words, "ice_propulsion", in_ice, under=_CASE, model=True),
    )


def _performance(words: Language) -> list[Block]:
    results, design = words.results, words.settings["predict"]["design_thickness"]
    loads = results.navigator[results.navigator["thickness"].isin([0, design])]
    steady = results.performance.drop(columns=["effective_thrust_low", "effective_thrust_high"])
    several = results.ice_curve["condition"].nunique() > 1  # else the first page has these curves already
    slowing = "thickness deep_speed speed thrust_loss power_added slowing_time closing_distance clearance_near_ice"
    manoeuvres = "thickness speed acceleration_time acceleration_distance stopping_time stopping_distance"
    return chapter(
        words,
        "performance",
        method(words, "performance", "balance"),
        section(
            words,
            "capability",
            table(words, "capability", "ice limit_thickness bollard_pull open_water_speed", under="condition"),
            _picture(words, "ice_curve") if several else [],
            _picture(words, "thrust"),
        ),
        section(
            words,
            "steady",
            table(
                words,
                "performance",
                "thickness power_fraction speed beset_probability effective_thrust efficiency P_rate",
                steady,
                _CASE,
            ),
            _picture(words, "navigator"),
            matrix(words, "navigator", "speed", "power_fraction", "ice thickness", loads, "condition"),
        ),
        section(
            words,
            "powering",
            _picture(words, "powering"),
            table(words, "powering", "thickness speed power power_fraction P_rate P_thrust P_torque", under=_CASE),
        ),
        explained(words, "shallow", "", _picture(words, "shallow"), table(words, "shallow", slowing, under=_CASE)),
        explained(
            words, "motion", "motion", _picture(words, "motion"), table(words, "motion", manoeuvres, under=_CASE)
        ),
        explained(
            words,
            "trials",
            "",
            table(words, "trials", "trial thickness speed power ice_resistance predicted_ice_resistance", under=_CASE),
        ),
    )


def _drift(words: Language) -> list[Block]:
    results, design = words.results, words.settings["predict"]["design_thickness"]
    loads, held = (rows[rows["thickness"] == design] for rows in (results.drift, results.drift_limit))
    forces = "speed drift_angle resistance side_force moment thrust_share feasible"
    measured = "run drift_angle resistance predicted_resistance side_force predicted_side_force moment predicted_moment"
    return chapter(
        words,
        "drift",
        method(words, "drift", "drift"),
        _picture(words, "drift_load"),
        _picture(words, "drift"),
        _picture(words, "channel"),
        table(words, "drift", forces, loads, f"{_CASE} thickness channel_width"),
        table(words, "drift_limit", "channel_width speed drift_angle ice_drift_speed", held, f"{_CASE} thickness"),
        table(words, "drift_runs", measured, model=True),
    )


def _breakthrough(words: Language) -> list[Block]:
    rules = [block for rule in sorted(methods_of(words, "breakthrough")) for block in method(words, f"rule_{rule}")]
    forces = "thickness force force_event_high deflection work adhesion_force critical_adhesion"
    return chapter(
        words,
        "breakthrough",
        method(words, "breakthrough", "breakthrough deflection") + rules,
        section(
            words,
            "fit",
            _picture(words, "breakthrough_fit"),
            coefficient_list(words, "breaking", "k_[pw].*|fullness.*|.*_ratio|.*_constant", "direction"),
        ),
        explained(
            words,
            "ballast",
            "",
            _picture(words, "breakthrough"),
            table(words, "breakthrough", forces, under="direction"),
            table(words, "breakthrough_limit", "direction available_force limit_thickness safe_thickness"),
        ),
    )


def _escort(words: Language) -> list[Block]:
    return chapter(
        words,
        "escort",
        method(words, "escort", "escort"),
        _picture(words, "escort"),
        coefficients(words, "floes", "c_k", "floe_size", scale="full"),
        table(words, "escort", "floe_size speed resistance power feasible", under="thickness"),
        matrix(words, "escort_speed", "speed", "floe_size", "thickness", words.results.escort_speed),
        table(words, "escort_spacing", "thickness speed floe_size at_least"),
    )
