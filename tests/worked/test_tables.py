"""Every cell of every table of the worked campaigns, and that no row, column or table escapes."""

from itertools import product
from math import atan, degrees, hypot

import pytest

from icebasin_schemas.results import TABLES
from worked import drift
from worked.answers import ANSWERS
from worked.campaigns import CAMPAIGNS, results_of, rows, wrong_cells
from worked.elsewhere import COEFFICIENT_NAMES, WHOLE_TABLE, checks, declared, read_checks

EVERY_CAMPAIGN = pytest.mark.parametrize("campaign", CAMPAIGNS.values(), ids=CAMPAIGNS)

# What has no answer in `answers`, and where it is checked instead. A new analysis declares its own: see elsewhere.py.
TABLES_ELSEWHERE = {
    "traces": "the outline of a record, with no arithmetic of an analysis: test_records.py",
    "calibrations": "readers/test_calibration_lines.py",
    "findings": "no numbers",
    "scaled_runs": "analyses/test_corrections.py",
    "corrections": "analyses/test_corrections.py",
    "methods": "worked/test_scatter.py",
    "covariance": "worked/test_intervals.py",
    "budget": "worked/test_intervals.py",
    "next_test": "worked/test_intervals.py",
}
COLUMNS_ELSEWHERE = {
    "repeats the run log, or is read from a record: test_records.py": {
        "runs": """kind ice sheet condition thickness flexural_strength elastic_modulus floe_size drift_angle file start
            end zero_start zero_end exclude accept speed tow_force side_force moment P_rate P_thrust P_torque direction
            body_length body_width waterplane_area position tow_force_error tow_force_low tow_force_high P_thrust_error
            P_torque_error trend""",
    },
    "names the case, and the answers are worked out from it": {
        "residuals": "condition ice direction sheet thickness speed",
        "ice_propulsion": "condition ice thickness speed",
        "drift_runs": "condition ice thickness speed drift_angle",
        "trials": "condition",
    },
    "needs runs or measurements that scatter: worked/test_scatter.py": {
        "runs": "outlier",
        "coefficients": "at_bound degrees_of_freedom",
        "sheets": """thickness_error thickness_count flexural_strength_error flexural_strength_count target_thickness
            target_strength""",
        "breakthrough": "force_event_low force_event_high",
        "breakthrough_limit": "safe_thickness",
    },
    "repeats the run log, and acts in analyses/test_open_water.py": {"runs": "water_temperature water_density"},
    "needs runs that scatter: analyses/test_corrections.py": {
        "resistance": "ice_resistance_run_low ice_resistance_run_high",
    },
    "enters no result": {"runs": "used"},
    "needs draws: worked/test_intervals.py": {"performance": "beset_probability", "navigator": "beset_probability"},
    "is not unique, so the balance of the forces is checked below": {"drift_allocation": "force_x force_y"},
}


@EVERY_CAMPAIGN
def test_every_cell_is_its_worked_answer(campaign):
    results = results_of(campaign)
    wrong = [line for table in ANSWERS for line in wrong_cells(campaign, results, table)[:4]]
    assert not wrong, "\n".join(wrong)


def test_every_table_is_worked_out_or_checked_elsewhere():
    whole = {table for table in checks() if WHOLE_TABLE in declared(table)}
    assert set(TABLES) == set(ANSWERS) | set(TABLES_ELSEWHERE) | whole, "see worked/elsewhere.py"


def test_what_a_module_declares_that_it_checks_exists():
    results = results_of(CAMPAIGNS["model_ice"])
    for table in set(checks()) - {COEFFICIENT_NAMES}:
        assert table in TABLES
        if table in ANSWERS:
            assert declared(table) <= set(results.schema(table).names), table


def test_the_declarations_of_several_modules_add_up(tmp_path):
    (tmp_path / "test_one.py").write_text('CHECKS = {"ramming": "*", "drift": "a b"}\nOTHER = {"runs": "c"}')
    (tmp_path / "test_two.py").write_text('CHECKS = {"drift": "d"}')
    assert read_checks(tmp_path) == {"ramming": {"*"}, "drift": {"a", "b", "d"}}


@pytest.mark.parametrize("table", ANSWERS)
def test_every_column_is_worked_out_or_checked_elsewhere(table):
    """A column counts once some campaign expects a value in it. Its interval is then checked in test_intervals.py."""
    covered = {name + end for name in declared(table) for end in ("", "_low", "_high")}
    for tables in COLUMNS_ELSEWHERE.values():
        for name in tables.get(table, "").split():
            covered |= {name, name.replace("P_", "wing_"), name.replace("P_", "centre_")}
    schema = results_of(CAMPAIGNS["model_ice"]).schema(table)
    missing = set(schema.names) - set(schema.keys) - covered
    for campaign in CAMPAIGNS.values():
        for row in rows(getattr(results_of(campaign), table)):
            if not missing:
                return
            for name, value in ANSWERS[table](campaign, row).items():
                if value is not None:
                    missing -= {name, f"{name}_low", f"{name}_high"}
    assert not missing, "see worked/elsewhere.py"


def test_every_flag_is_met_on_both_sides_of_its_limit():
    seen = {}
    for campaign, table in product(CAMPAIGNS.values(), ANSWERS):
        results = results_of(campaign)
        for column in results.schema(table).columns:
            if column.kind == "flag" and column.name not in {"outlier", "at_bound", "used", *declared(table)}:
                seen.setdefault((table, column.name), set()).update(getattr(results, table)[column.name].dropna())
    assert [flag for flag, values in seen.items() if values != {True, False}] == []


def expected_cases(campaign):
    """The keys of each table's rows, for the tables whose cases the settings fix."""
    conditions = [condition.name for condition in campaign.conditions]
    met = [ice for ice in campaign.ice_kinds if ice != "presawn"]
    in_ice = list(product(conditions, met, campaign.thickness))
    sailed = in_ice + [(condition, "open", 0.0) for condition in conditions]
    towed = {*sailed, *product(conditions, campaign.ice_kinds, campaign.thickness)}

    def each(cases, *axes):
        return [(*case, *rest) for case in cases for rest in product(*axes)]

    courses = list(product(campaign.speed, campaign.drift_angle))
    courses += [(v, degrees(atan(across / v))) for v, across in product(campaign.speed, campaign.ice_drift_speed)]
    cases = {
        "resistance": each(towed, campaign.speed),
        "drift": each([(*case, *course) for case in in_ice for course in courses], campaign.channel_width),
    }
    if campaign.ship.groups:
        cases["performance"] = each(sailed, campaign.power_fraction)
        cases["powering"] = each(sailed, campaign.speed)
        cases["navigator"] = each(sailed, [step / 10 for step in range(1, 11)])
        cases["capability"] = list(product(conditions, ["open", *met]))
        cases["motion"] = sailed
        cases["shallow"] = [case for case in sailed if case[0] == "shallow"]
    if campaign.steering:
        cases["drift_limit"] = each(in_ice, campaign.speed, campaign.channel_width)
        cases["drift_allocation"] = [
            (*case, *shaft) for case in cases["drift"] for shaft in (("wing", 1), ("wing", 2), ("centre", 1))
        ]
    if "breakthrough" in campaign.programmes:
        cases["breakthrough"] = list(product(("down", "up"), campaign.thickness))
        cases["breakthrough_limit"] = [("down",), ("up",)]
    return cases


def rounded(cases):
    return sorted(tuple(round(key, 9) if isinstance(key, float) else key for key in case) for case in cases)


@EVERY_CAMPAIGN
def test_every_case_asked_for_has_one_row(campaign):
    results = results_of(campaign)
    for table, cases in expected_cases(campaign).items():
        keys = getattr(results, table)[list(results.schema(table).keys)]
        # The keys of broken ice are empty where its runs state neither.
        unstated = [name for name in ("concentration", "floe_size") if name in keys and keys[name].isna().all()]
        found = keys.drop(columns=unstated).itertuples(index=False)
        assert rounded(found) == rounded(cases), table


def test_every_run_trial_and_formula_has_its_row():
    results = results_of(CAMPAIGNS["model_ice"])
    fitted = results.residuals["analysis"].value_counts().to_dict()
    assert fitted == {"open_water": 2 * 33, "ice_resistance": 2 * 3 * 12, "breakthrough": 6}
    assert (len(results.ice_propulsion), len(results.drift_runs), len(results.trials)) == (6, 6, 7)
    assert (len(results.escort), len(results.escort_speed), len(results.escort_spacing)) == (36, 12, 12)
    formulas = results.formulas.groupby(["formula", "ice"]).size().to_dict()
    assert formulas == {
        ("estimate", "open"): 4,
        ("lindqvist", "level"): 16,
        ("riska", "level"): 16,
        ("zuev", "broken"): 16,
    }


@pytest.mark.parametrize(
    ("name", "model_only"),
    [
        ("model_ice", "c_b c_bv c_c c_cv form_factor t_0 t_1 i_tb_0 i_tb_1 i_qb_0 i_qb_1"),
        ("natural_ice", "k_p k_prime k_w k_w_prime fullness_peak fullness_total deflection_ratio"),
        ("unsplit_with_limits", "a_0 b_0 n h_ref sigma_ref buoyancy_ref"),
    ],
)
def test_every_coefficient_is_given_at_its_scales(name, model_only):
    campaign = CAMPAIGNS[name]
    table = results_of(campaign).coefficients
    assert set(model_only.split()) <= set(table["name"][table["scale"] == "model"])
    laws = len(campaign.conditions) * len(campaign.ice_kinds)
    counts = table.groupby(["name", "scale"]).size()
    for term in ("r_is", "a", "k_s", "k_d"):
        assert counts[term, "model"] == laws * len(campaign.ship.sheets)
        assert counts[term, "full"] == laws * len(campaign.thickness)


@pytest.mark.parametrize("name", ["pods", "rudders"])
def test_the_allocated_forces_balance_the_loads_within_their_share(name):
    campaign = CAMPAIGNS[name]
    results = results_of(campaign)
    keys = list(results.schema("drift").keys)
    allocations = results.drift_allocation.groupby(keys)
    places = {("wing", 1): -drift.WING_Y, ("wing", 2): drift.WING_Y, ("centre", 1): 0.0}
    for case in rows(results.drift.dropna(subset="thrust_share")):
        shafts = rows(allocations.get_group(tuple(getattr(case, key) for key in keys)))
        ahead, sideways = sum(shaft.force_x for shaft in shafts), sum(shaft.force_y for shaft in shafts)
        turning = (drift.SHAFT_X - drift.CENTRE_OF_GRAVITY) * sideways
        turning -= sum(places[shaft.propulsor, shaft.shaft] * shaft.force_x for shaft in shafts)
        water = campaign.ship_in(case.condition).water(case.speed)
        loads = (case.resistance + water, case.side_force, -case.moment)
        assert (ahead, sideways, turning) == pytest.approx(loads, rel=1e-6, abs=1.0)
        for shaft in shafts:
            # A rudder's force comes on top of its shaft's thrust.
            used = hypot(shaft.force_x, shaft.force_y) if name == "pods" else abs(shaft.force_x)
            assert used <= 1.000001 * case.thrust_share * shaft.available_thrust


@EVERY_CAMPAIGN
def test_with_no_draws_no_prediction_in_ice_has_an_interval(campaign):
    results = results_of(campaign)
    for table in (results.resistance, results.performance, results.drift):
        ends = table[table["thickness"] > 0].filter(regex="^(resistance|speed|moment)_(low|high)$|_probability$")
        assert ends.isna().all(axis=None)
