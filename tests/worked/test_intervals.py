"""Intervals of runs without noise. A stated calibration error is then the only one, and moves each result as a gain.

The draws put the interval's ends at some z standard errors, near 1.96. z is read from one coefficient, and every other
end must be the worked answer for a ship with that gain.
"""

from dataclasses import replace
from functools import cache
from math import exp, hypot, log, sqrt
from statistics import fmean, stdev

import pytest
from scipy.stats import norm
from scipy.stats import t as student

from icebasin.analyses.open_water import step as open_water_step
from icebasin.analyses.open_water.fit import Doubt
from worked.answers import ANSWERS, Near, trial_ratios
from worked.basin import Campaign
from worked.campaigns import FLAT_DEDUCTION, results_of, rows
from worked.elsewhere import COEFFICIENT_NAMES, declared
from worked.ship import DEEP, LIMIT_SPEED, MODEL_SHEETS, SEA, Ship, root

ERROR = 0.03
# The ice floats as high in the basin as at sea, so no correction adds an error of its own.
SHIP = Ship(sheets=tuple(sheet._replace(density=880.0) for sheet in MODEL_SHEETS), sea=SEA._replace(ice_density=904.0))
SHOWN_BY = {"force": "c_c", "thrust": "i_tb_0", "torque": "i_qb_0"}
EVERY_INSTRUMENT = pytest.mark.parametrize("instrument", SHOWN_BY)
# In ice this thick she is on the verge of being beset at 60 % power.
VERGE = 1.64
# No fit takes its runs to scatter by less than 10⁻⁵, which moves a speed by this much.
LEAST_SCATTER = 2e-4


@pytest.fixture(autouse=True)
def exact_water(monkeypatch):
    """This ship's water resistance is the estimate itself, so the estimate's stated error is left out."""
    monkeypatch.setattr(open_water_step, "_DOUBT_OF_ESTIMATE", Doubt())


@cache
def miscalibrated(instrument):
    return Campaign(
        # Well past her lightest load, since an interval widens beyond the tests.
        replace(SHIP, tested_k_de=(0.0, 4.4)),
        conditions=(FLAT_DEDUCTION._replace(water="estimated"),),
        programmes=("trials", "breakthrough"),
        thickness=(1.1, VERGE),
        speed=(2.5,),
        uncertainty=(("draws", 400), (instrument, ERROR)),
    )


def gain_at_the_end(instrument):
    table = results_of(miscalibrated(instrument)).coefficients
    row = rows(table[table["name"] == SHOWN_BY[instrument]])[0]
    return row.value_high / row.value


def with_gain(instrument, gain):
    campaign = miscalibrated(instrument)
    return replace(campaign, ship=replace(campaign.ship, **{f"{instrument}_gain": gain}))


def plain(value):
    return value.value if isinstance(value, Near) else value


@EVERY_INSTRUMENT
def test_an_interval_reaches_about_two_standard_errors(instrument):
    # The 2.5 % point of 200 opposite pairs scatters by 0.13.
    assert log(gain_at_the_end(instrument)) / ERROR == pytest.approx(1.96, abs=0.27)


@EVERY_INSTRUMENT
def test_every_interval_is_the_answer_under_that_gain(instrument):
    results, gain = results_of(miscalibrated(instrument)), gain_at_the_end(instrument)
    campaigns = with_gain(instrument, gain), with_gain(instrument, 1 / gain)
    wrong = []
    for table in set(ANSWERS) - {"runs"}:
        frame = getattr(results, table)
        banded = [name for name in frame if f"{name}_low" in frame and name not in declared(table)]
        if table == "trials":
            # The weak trial lies above K_DE 3.5, where the curves behind the hull add an error of their own.
            frame = frame[(frame["ice"] == "level") & (frame["trial"] != "weak")]
        if table == "interaction":
            frame = frame[frame["k_de"] < 3.5]
        if table == "ice_curve":
            frame = frame[frame["power_fraction"] == 1]
        if table == "coefficients":
            # k_p and k_w′ differ from sheet to sheet even without noise, and the correlation from trial to trial.
            apart = {"form_factor", "k_p", "k_w_prime", "correlation_factor", *declared(COEFFICIENT_NAMES)}
            frame = frame[~frame["name"].isin(apart)]
        for row in rows(frame) if banded else ():
            answers = [ANSWERS[table](campaign, row) for campaign in campaigns]
            for name in banded:
                if answers[0][name] is None:
                    continue
                ends = sorted(plain(answer[name]) for answer in answers)
                found = [getattr(row, f"{name}_low"), getattr(row, f"{name}_high")]
                if found == [None, None] and ends[0] == pytest.approx(ends[1], rel=1e-7):
                    continue
                if found != pytest.approx(ends, rel=1e-4, abs=0.005 * (ends[1] - ends[0]) + LEAST_SCATTER):
                    wrong.append(f"{table}.{name}: {found}, not {ends}, at {list(vars(row).values())[:5]}")
    assert not wrong, "\n".join(wrong[:30])


@EVERY_INSTRUMENT
def test_the_correlation_adds_the_gain_to_the_scatter_of_the_trials(instrument):
    def logarithms(gain):
        return [log(ratio) for ratio in trial_ratios(with_gain(instrument, gain).ship_in("deep"), "level")]

    own, gain = logarithms(1.0), gain_at_the_end(instrument)
    of_trials = student.ppf(0.975, len(own) - 1) * stdev(own) / sqrt(len(own))
    below, above = sorted(fmean(logarithms(factor)) - fmean(own) for factor in (gain, 1 / gain))
    ends = exp(fmean(own) - hypot(of_trials, below)), exp(fmean(own) + hypot(of_trials, above))
    (row,) = rows(results_of(miscalibrated(instrument)).coefficients.query("name == 'correlation_factor'"))
    assert (row.value_low, row.value_high) == pytest.approx(ends, rel=1e-4)


def test_a_force_gain_passes_from_the_towed_model_s_whole_resistance_to_the_ship():
    campaign = replace(miscalibrated("force"), ship=replace(SHIP, groups=()), conditions=(DEEP,), programmes=())
    row = rows(results_of(campaign).resistance)[0]
    gain = gain_at_the_end("force")
    low, high = (replace(SHIP, force_gain=factor).water(row.speed) for factor in (1 / gain, gain))
    # The fitted curve of C_R cannot take the friction line's shape exactly.
    ends = [row.water_resistance_low, row.water_resistance_high]
    assert ends == pytest.approx([low, high], abs=0.06 * (high - low))


def test_the_chance_of_being_beset_is_that_of_a_gain_which_takes_her_spare_thrust():
    def spare(gain):
        ship = with_gain("torque", gain).ship_in("deep")
        return ship.available(0.0, 0.6).pull - ship.resistance("level", VERGE, 0.0)

    chance = norm.sf(log(root(spare, 0.5, 2)) / ERROR)
    assert 0.1 < chance < 0.4
    results = results_of(miscalibrated("torque"))
    for table in (results.performance, results.navigator):
        chances = table.set_index(["thickness", "power_fraction"])["beset_probability"]
        assert chances[VERGE, 0.6] == pytest.approx(chance, abs=0.05)
        assert chances[VERGE, 1.0] == 0


@pytest.mark.parametrize("instrument", ["force", "torque"])
def test_the_budget_gives_the_instrument_each_result_s_half_width(instrument):
    def headline(gain):
        campaign = with_gain(instrument, gain)
        ship = campaign.ship_in("deep")
        return {
            "resistance": ship.resistance("level", 1.1, LIMIT_SPEED),
            "speed": ship.steady("level", 1.1).speed,
            "power": ship.needed("level", 1.1, LIMIT_SPEED)[1].power,
            "limit_thickness": ship.thickness_held("level", LIMIT_SPEED),
            "breakthrough_force": ship.force_gain,
        }

    gain = gain_at_the_end(instrument)
    low, middle, high = headline(1 / gain), headline(1.0), headline(gain)
    widths = {name: abs(high[name] - low[name]) / 2 / middle[name] for name in middle}
    budget = results_of(miscalibrated(instrument)).budget
    own = budget[budget["source"] == "instrument"].set_index("result")
    for name, width in widths.items():
        if width > 0.005:
            assert own["half_width"][name] == pytest.approx(width, rel=0.01), name
            assert own["share"][name] == pytest.approx(1, abs=1e-3), name


def test_calibrating_again_is_the_next_test_and_halves_the_variance():
    best = rows(results_of(miscalibrated("torque")).next_test)[0]
    assert (best.test, best.result) == ("instrument", "limit_thickness")
    assert best.narrowing == pytest.approx(1 - 1 / sqrt(2), rel=1e-3)


@pytest.mark.parametrize(
    ("instrument", "first", "second", "product"),
    [("force", "c_b", "c_cv", 0.62 * 4.4), ("torque", "wing_i_qb_0", "centre_i_qb_0", 1.03 * 0.96)],
)
def test_one_gain_makes_the_coefficients_vary_together(instrument, first, second, product):
    covariance = results_of(miscalibrated(instrument)).covariance.set_index(["first", "second"])["covariance"]
    variance_of_gain = exp(ERROR**2) * (exp(ERROR**2) - 1)
    # A variance from 200 opposite pairs scatters by a tenth.
    assert covariance.sort_index()[first, second].item() == pytest.approx(product * variance_of_gain, rel=0.2)
