"""Water and open-water resistance, against the ITTC's tables and lines, and values worked out by hand."""

import numpy as np
import pytest

from icebasin.physics import open_water, water

# ITTC 7.5-02-01-03: °C, salt, kg/m³, mm²/s.
WATER = [
    (1, False, 999.9018, 1.7312),
    (5, False, 999.9666, 1.5182),
    (15, False, 999.1026, 1.1386),
    (30, False, 995.6495, 0.80071),
    (1, True, 1028.0941, 1.7926),
    (5, True, 1027.7225, 1.5762),
    (15, True, 1026.0210, 1.1892),
    (30, True, 1021.7694, 0.84253),
]


@pytest.mark.parametrize(("temperature", "salt", "density", "viscosity"), WATER)
def test_water_follows_the_ittc_tables(temperature, salt, density, viscosity):
    assert water.density(temperature, salt) == pytest.approx(density, abs=0.02)
    assert water.viscosity(temperature, salt) == pytest.approx(1e-6 * viscosity, rel=1e-3)


def test_the_ittc57_line():
    assert open_water.friction_ittc57(np.array([1e6, 1e7, 1e9])) == pytest.approx([0.075 / 16, 0.003, 0.075 / 49])


def test_the_ittc78_allowances():
    # At Re = 10⁹, C_A = 0.28·10⁻³. (k_s/L)^⅓ is 0.01 for 150 m, which cancels 10·Re^−⅓, and 0.02 for 18.75 m.
    assert open_water.allowance_ittc78(1e9, 150) == pytest.approx(1.25e-4 + 2.8e-4)
    assert open_water.allowance_ittc78(1e9, 18.75) == pytest.approx(4.4e-4 + 1.25e-4 + 2.8e-4)


def test_the_reynolds_number_stops_short_of_the_lines_pole():
    assert open_water.reynolds_number(np.array([0.0, 3.0]), 6, 1.2e-6) == pytest.approx([1e4, 1.5e7])


def test_form_factor_and_wetted_surface_from_the_particulars():
    assert open_water.granville_form_factor(0.6, 120, 20) == pytest.approx(0.187)
    assert open_water.mumford_wetted_surface(120, 20, 8, 0.6) == pytest.approx(3072)


@pytest.mark.parametrize(("beam", "curvature"), [(70, 1.05), (35, 1.05), (20, 1.035), (14, 1.02), (10, 1.02)])
def test_the_estimate_for_a_ship_that_was_not_towed(beam, curvature):
    # Re = 10⁹, so C_F0 = 0.455/9^2.58; ½·ρ·S·V² = 205 MN.
    expected = (curvature * 0.455 / 9**2.58 * 1.2 + 0.85e-3) * 205e6
    found = open_water.estimated_resistance(10, 140, beam, 4000, 0.2, 1025, 1.4e-6)
    assert isinstance(found, float)
    assert found == pytest.approx(expected)
