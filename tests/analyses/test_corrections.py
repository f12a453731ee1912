"""From each run scaled alone to the prediction. The runs are synthetic, and made by forms other than the fitted one."""

import numpy as np
import pandas as pd
import pytest

import icebasin
from interval_coverage import Ice, lindqvist, nrc

SHEETS = {"A": (0.04, 2.1e4), "B": (0.052, 2e4), "C": (0.07, 1.8e4)}
HULL = {"length": 120, "beam": 24, "draft": 8}
ANGLES = {"stem_angle": np.degrees(0.38), "entrance_angle": np.degrees(0.61)}


def straight(h, v, ice):
    return (0.7 + v) * ice.strength * h**2, (5 + 9 * v) * (ice.water_density - ice.density) * h


def tows(truth=straight, density=900, presawn=True, scatter=0.0, sheets=SHEETS):
    rng = np.random.default_rng(2)
    runs = []
    for sheet, (h, strength) in sheets.items():
        for v in (0.1, 0.3, 0.6):
            breaking, clearing = truth(h, v, Ice(strength, density, 1000, 25))
            row = {"kind": "tow", "sheet": sheet, "thickness": h, "flexural_strength": strength, "speed": v}
            runs.append(row | {"ice": "level", "tow_force": (breaking + clearing) * rng.normal(1, scatter)})
            if presawn:
                runs.append(row | {"ice": "presawn", "tow_force": clearing * rng.normal(1, scatter)})
    return pd.DataFrame(runs).rename_axis("run")


def analysed(runs, **sections):
    settings = {
        "ship": HULL,
        "basin": {"water_density": 1000, "ice_density": 900},
        "sea": {"water_density": 1000, "ice_density": 900, "flexural_strength": 5e5},
        "predict": {"thickness": 1.3, "speed": 1.5},
    }
    for name, values in sections.items():
        settings[name] = settings.get(name, {}) | values
    return icebasin.analyse(settings | {"scale": 25}, {"runs": runs})


def level(results):
    return results.resistance.query("ice == 'level'").squeeze()


def ledger(results):
    return results.corrections.query("ice == 'level' and quantity == 'ice_resistance'").set_index("name")


def warnings(results):
    return set(results.findings.query("severity == 'warning'")["code"]) - {"water_none"}


def test_each_run_is_scaled_alone_even_where_no_law_is_fitted():
    runs = tows().query("speed == 0.3")
    scaled = analysed(runs).scaled_runs
    assert list(scaled["ice_resistance"]) == pytest.approx(list(15625 * runs["tow_force"]))
    assert list(scaled["thickness"]) == pytest.approx(list(25 * runs["thickness"]))
    assert list(scaled["flexural_strength"]) == pytest.approx(list(25 * runs["flexural_strength"]))
    assert list(scaled["speed"]) == pytest.approx([1.5] * 6)


def test_a_scaled_run_stands_beside_the_law_in_its_own_ice():
    scaled = analysed(tows(), sea={"ice_density": 850, "snow": 0.3}).scaled_runs
    assert list(scaled["predicted_ice_resistance"]) == pytest.approx(list(scaled["ice_resistance"]))
    assert scaled["residual"].abs().max() < 1e-6


def test_the_ledger_leads_from_the_nearest_run_to_the_prediction():
    results = analysed(
        tows(),
        predict={"thickness": 1.4},
        sea={"water_density": 1025, "flexural_strength": 5.2e5, "snow": 0.3},
        basin={"friction": 0.05},
        ship={"friction": 0.1},
    )

    def force(h, strength, water):
        return 15625 * sum(straight(h / 25, 0.3, Ice(strength / 25, 900, water, 25)))

    rule = (0.6 + 0.4) / (0.6 + 0.2)
    steps = [force(1.3, 5e5, 1000), force(1.4, 5e5, 1000), force(1.4, 5.2e5, 1000), force(1.4, 5.2e5, 1025)]
    steps += [rule * steps[-1], rule * force(1.5, 5.2e5, 1025)]
    lines = ledger(results)
    assert list(lines.index) == ["thickness", "strength", "density", "friction", "snow"]
    assert set(lines["sheet"]) == {"B"} and lines["applied"].all()
    assert list(lines["resistance_before"]) == pytest.approx(steps[:-1])
    assert list(lines["resistance_after"]) == pytest.approx(steps[1:])
    assert steps[0] * lines["factor"].prod() == pytest.approx(level(results)["ice_resistance"])
    assert level(results)["ice_resistance"] == pytest.approx(steps[-1])


@pytest.mark.parametrize(
    ("name", "stated"),
    [
        ("strength", {"sea": {"flexural_strength": 7e5}}),
        ("density", {"sea": {"water_density": 1025}}),
        ("friction", {"basin": {"friction": 0.05}, "ship": {"friction": 0.07}}),
        ("snow", {"sea": {"snow": 0.1}}),
    ],
)
def test_a_correction_that_is_switched_off_is_listed_with_what_it_would_do(name, stated):
    on = analysed(tows(), **stated)
    off = analysed(tows(), **stated, corrections={name: False})
    line = ledger(off).loc[name]
    assert (line["factor"], line["applied"]) == (1, False) and name in line["reason"]
    assert line["possible_factor"] > 1.02
    assert level(off)["ice_resistance"] * line["possible_factor"] == pytest.approx(level(on)["ice_resistance"])


def test_friction_is_carried_to_the_ship_as_in_lindqvists_formula():
    runs = tows(lambda h, v, ice: lindqvist(h, v, ice, mu=0.04))
    stated = {"basin": {"friction": 0.04}, "ship": ANGLES | {"friction": 0.12}, "sea": {"elastic_modulus": 2e9}}
    results = analysed(runs, **stated)
    truths = [sum(lindqvist(1.3, 1.5, Ice(5e5, 900, 1000, 1), mu=mu)) for mu in (0.04, 0.12)]
    assert ledger(results).loc["friction", "factor"] == pytest.approx(truths[1] / truths[0], rel=0.002)
    assert level(results)["ice_resistance"] == pytest.approx(truths[1], rel=0.02)


@pytest.mark.parametrize(("ship_friction", "warned"), [(0.078, False), (0.082, True), (0.018, True)])
def test_a_correction_of_over_15_per_cent_is_a_warning(ship_friction, warned):
    results = analysed(tows(), basin={"friction": 0.05}, ship={"friction": ship_friction})
    assert warnings(results) == ({"large_correction"} if warned else set())


@pytest.mark.parametrize(
    "stated",
    [{"basin": {"friction": 0.05}, "ship": {"friction": 0.06}}, {"sea": {"snow": 0.1}}, {"sea": {"ice_density": 890}}],
)
def test_a_correction_has_a_standard_error_of_a_third_of_its_size(stated):
    results = analysed(tows(), **stated, uncertainty={"draws": 4000})
    row = level(results)
    size = row["ice_resistance"] - level(analysed(tows()))["ice_resistance"]
    assert (row["ice_resistance_high"] - row["ice_resistance_low"]) / 2 == pytest.approx(1.96 * size / 3, rel=0.06)
    assert results.budget["source"][0] == "corrections"


def test_model_ice_of_unstated_density_is_not_corrected_and_its_interval_holds_a_usual_one():
    results = analysed(tows(density=915), basin={"ice_density": None}, sea={"water_density": 1025})
    row = level(results)
    by_cube, truth = (15625 * sum(straight(0.052, 0.3, Ice(2e4, *ice, 25))) for ice in ((915, 1000), (900, 1025)))
    assert row["ice_resistance"] == pytest.approx(by_cube)
    assert row["ice_resistance_low"] < by_cube < truth < row["ice_resistance_high"] < 1.5 * by_cube
    assert "density_unknown" in set(results.findings["code"]) and not warnings(results)


def test_without_presawn_runs_the_density_acts_on_the_share_that_is_not_breaking():
    alike = {name: (h, 2e4) for name, (h, _) in SHEETS.items()}
    runs = tows(presawn=False, sheets=alike)
    results = analysed(runs, sea={"water_density": 1025}, fit={"breaking_share": 0.6})
    assert ledger(results).loc["density", "factor"] == pytest.approx(0.6 + 0.4 * 1.25)


@pytest.mark.parametrize("truth", [nrc, lindqvist])
@pytest.mark.parametrize("presawn", [True, False])
def test_far_from_the_tests_the_interval_holds_a_truth_of_another_form(truth, presawn):
    runs = tows(truth, density=945, presawn=presawn, scatter=0.01)
    far = {"predict": {"thickness": 2.6, "speed": 4}, "sea": {"water_density": 1025}, "basin": {"ice_density": 945}}
    row = level(analysed(runs, **far))
    assert row["ice_resistance_low"] < sum(truth(2.6, 4, Ice(5e5, 900, 1025, 1))) < row["ice_resistance_high"]


def test_forms_that_fit_alike_and_predict_apart_are_a_warning_only_far_from_the_tests():
    runs = tows(nrc, scatter=0.05)
    assert "law_form_matters" not in warnings(analysed(runs))
    assert "law_form_matters" in warnings(analysed(runs, predict={"thickness": 0.15, "speed": 6}))


def test_in_natural_ice_the_clearing_of_thick_ice_is_extrapolated():
    thin = {name: (h / 5, 1e6) for name, (h, _) in SHEETS.items()}
    results = analysed(tows(sheets=thin), basin={"ice": "natural"}, sea={"flexural_strength": 1e6})
    assert level(results)["extrapolated"]
    assert ledger(results)["resistance_after"].iloc[-1] == pytest.approx(level(results)["ice_resistance"])


def test_a_left_out_sheet_is_predicted_by_the_other_sheets_alone():
    alike = dict.fromkeys("ABC", (0.05, 2e4))
    runs = tows(sheets=alike)
    runs["tow_force"] *= runs["sheet"].map({"A": 0.7, "B": 1.0, "C": 1.1})
    results = analysed(runs)
    misses = [1.05 / 0.7 - 1, 1 - 0.9 / 1.0, 1 - 0.85 / 1.1]
    assert results.methods["left_out_sheet_error"].max() == pytest.approx(np.mean(misses))
    (told,) = results.findings.query("code == 'law_misses_sheet'")["message"]
    assert "sheet A lie -25 %" in told


def test_the_band_for_one_new_run_is_as_wide_as_the_runs_scatter():
    many = {f"S{number}": (0.04 + number / 1000, 2e4) for number in range(25)}
    row = level(analysed(tows(scatter=0.08, sheets=many)))
    assert np.log(row["ice_resistance_run_high"] / row["ice_resistance_run_low"]) / 2 == pytest.approx(0.157, rel=0.2)


def test_snow_counts_in_a_formula_that_stands_in_for_the_runs():
    def riska(thickness, snow):
        ship = HULL | ANGLES | {"bow_length": 30, "parallel_length": 60}
        settings = {"ship": ship, "stand_in": {"level": "riska"}, "sea": {"snow": snow}}
        return level(icebasin.analyse(settings | {"predict": {"thickness": thickness, "speed": 1}}, {}))

    assert riska(1.0, 0.3)["ice_resistance"] == pytest.approx(riska(1.1, 0)["ice_resistance"])


def test_a_water_resistance_that_is_unknown_has_no_interval():
    table = analysed(tows(scatter=0.05)).resistance
    assert table[["water_resistance_low", "water_resistance_high"]].isna().all(axis=None)
    assert list(table["resistance_low"].isna()) == list(table["ice"] == "open")
