"""The Finnish-Swedish ice class rules 2021."""

import pytest

from icebasin.physics.formulas import fsicr_channel_resistance, fsicr_power

HULL = {"length": 150, "bow_length": 45, "parallel_length": 70, "bow_waterplane_area": 500}

# Annex I, new ships: class, α, φ₁, B, controllable pitch, kW.
SAMPLE_SHIPS = [
    ("IA Super", 24, 90, 25, True, 7840),
    ("IA", 24, 90, 25, True, 4941),
    ("IB", 24, 90, 25, True, 3478),
    ("IC", 24, 90, 25, True, 2253),
    ("IA Super", 24, 30, 25, True, 6799),
    ("IA Super", 24, 90, 22, True, 6406),
    ("IA", 36, 30, 25, True, 5343),
    ("IA", 20, 30, 25, True, 5017),
    ("IB", 24, 90, 25, False, 3872),
]


@pytest.mark.parametrize(("ice_class", "alpha", "stem", "beam", "controllable", "kilowatts"), SAMPLE_SHIPS)
def test_the_rules_sample_ships(ice_class, alpha, stem, beam, controllable, kilowatts):
    angles = {"stem_angle": stem, "quarter_beam_angle": alpha, "quarter_beam_rake": 30}
    channel = fsicr_channel_resistance(ice_class, beam=beam, draft=9, **HULL, **angles)
    assert fsicr_power(ice_class, channel, 5, controllable_pitch=controllable) == pytest.approx(
        1e3 * kilowatts, rel=1e-3
    )


@pytest.mark.parametrize(
    ("beam", "draft", "alpha", "rake", "in_ia", "in_ia_super"),
    [
        pytest.param(25, 5, 20, 15, 467619.866, 599944.813, id="C_mu, C_psi and slenderness at their least"),
        pytest.param(16, 9, 40, 60, 439986.299, 518380.362, id="slenderness at its most"),
    ],
)
def test_the_limits_that_the_sample_ships_do_not_reach(beam, draft, alpha, rake, in_ia, in_ia_super):
    """The values were worked out from §3.2 by a separate program."""
    ship = {"beam": beam, "draft": draft, "stem_angle": 35, "quarter_beam_angle": alpha, "quarter_beam_rake": rake}
    assert fsicr_channel_resistance("IA", **HULL, **ship) == pytest.approx(in_ia)
    assert fsicr_channel_resistance("IA Super", **HULL, **ship) == pytest.approx(in_ia_super)


@pytest.mark.parametrize(("shafts", "controllable", "fixed"), [(1, 2.03, 2.26), (2, 1.44, 1.60), (3, 1.18, 1.31)])
def test_the_rules_table_of_k_e(shafts, controllable, fixed):
    # 400^1.5/4 = 2000.
    assert fsicr_power("IA", 4e5, 4, shafts, controllable_pitch=True) == pytest.approx(2e6 * controllable)
    assert fsicr_power("IA", 4e5, 4, shafts) == pytest.approx(2e6 * fixed)


def test_the_least_power_allowed():
    assert fsicr_power("IC", 1e4, 4) == 1000e3
    assert fsicr_power("IA Super", 1e4, 4) == 2800e3
