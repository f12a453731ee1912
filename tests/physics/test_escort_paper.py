"""Dobrodeev and Sazonov, "Large tanker escort by two icebreakers under ice compression conditions"."""

import pandas as pd
import pytest

from icebasin.physics import KNOT, escort
from support import shared

C_K = dict(zip(escort.FLOE_SIZES, escort.FLOE_COEFFICIENTS, strict=True))
DIAMETER = 6.7

# From tables 3–5, for one fixed-pitch propeller: kn, thickness in m, floe size in m, kN, MW.
CELLS = [
    (1.5, 0.5, 50, 110, 0.36),
    (1.5, 2, 300, 1386, 16.13),
    (3, 1, 150, 625, 4.88),
    (3, 3, 500, 3460, 63.6),
    (5, 0.5, 500, 556, 4.1),
    (5, 3, 50, 3102, 53.99),
]


@pytest.mark.parametrize(("knots", "thickness", "floe", "kilonewtons", "megawatts"), CELLS)
def test_cells_of_the_tables(knots, thickness, floe, kilonewtons, megawatts):
    resistance = escort.resistance(C_K[floe], thickness, knots * 1852 / 3600)
    assert resistance == pytest.approx(1e3 * kilonewtons, rel=0.015)
    assert escort.minimum_power(resistance, DIAMETER) == pytest.approx(1e6 * megawatts, rel=0.02)


def test_the_table_headed_one_knot_fits_half_a_metre_a_second():
    assert escort.resistance(C_K[150], 2, 0.5, speed_unit=1.0) == pytest.approx(662e3, rel=0.015)


def test_the_range_is_that_of_the_tables():
    assert escort.THICKNESS_RANGE == (0.5, 3)
    assert escort.HIGHEST_SPEED == 5 * (1852 / 3600)


@pytest.mark.parametrize(
    ("plant", "factor"),
    [
        ({"shafts": 2}, 0.71),
        ({"shafts": 3}, 0.58),
        ({"shafts": 4}, 0.5),
        ({"controllable_pitch": True}, 0.9),
        ({"nozzle": True}, 0.9**1.5),
    ],
)
def test_the_factors_for_other_propellers(plant, factor):
    # 400^1.5/4 = 2000.
    assert escort.minimum_power(4e5, 4, **plant) == pytest.approx(factor * 2.094 * 2e6)


def test_every_legible_cell():
    for _, knots, thickness, floe, force, power, misprint in pd.read_csv(shared("reference", "escort.csv")).to_numpy():
        resistance = escort.resistance(C_K[floe], thickness, knots * KNOT)
        if misprint != "resistance" and pd.notna(force):
            assert resistance / 1e3 == pytest.approx(force, rel=0.015)
        if misprint != "power" and pd.notna(power):
            assert escort.minimum_power(resistance, DIAMETER) / 1e6 == pytest.approx(power, rel=0.02, abs=0.01)
