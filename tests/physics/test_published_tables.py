import numpy as np
import pandas as pd
import pytest

from icebasin.physics import KNOT, escort, formulas, ice, water
from support import shared


def test_escort_tables_of_dobrodeev_and_sazonov():
    for _, v, h, floe, force, power, misprint in pd.read_csv(shared("reference", "escort.csv")).to_numpy():
        found = escort.resistance(escort.FLOE_COEFFICIENTS[escort.FLOE_SIZES.index(floe)], h, v * KNOT)
        if misprint != "resistance" and np.isfinite(force):
            assert found / 1e3 == pytest.approx(force, rel=0.015)
        if misprint != "power" and np.isfinite(power):
            assert escort.minimum_power(found, 6.7) / 1e6 == pytest.approx(power, rel=0.02, abs=0.01)


def test_sample_ships_of_the_ice_class_rules():
    hull = {"length": 150, "draft": 9, "bow_length": 45, "parallel_length": 70, "bow_waterplane_area": 500}
    for _, name, alpha, stem, beam, pitch, power in pd.read_csv(shared("reference", "fsicr.csv")).to_numpy():
        angles = {"stem_angle": stem, "quarter_beam_angle": alpha, "quarter_beam_rake": 30}
        channel = formulas.fsicr_channel_resistance(name, beam=beam, **hull, **angles)
        assert formulas.fsicr_power(name, channel, 5, 1, pitch == "controllable") / 1e3 == pytest.approx(
            power, rel=1e-3
        )


def test_ittc_water():
    t, *table = pd.read_csv(shared("reference", "water.csv")).to_numpy().T
    found = [part for salt in (False, True) for part in (water.density(t, salt), 1e6 * water.viscosity(t, salt))]
    assert np.array(found) == pytest.approx(np.array(table), rel=1e-3)


def test_lindqvist_and_zuev_obey_froudes_law():
    def forces(s):
        hull = {"length": 150 * s, "beam": 21 * s, "draft": 9 * s, "stem_angle": 30, "entrance_angle": 21}
        sea = {"flexural_strength": 5e5 * s, "elastic_modulus": 2e9 * s, "water_density": 1025, "ice_density": 900}
        broken = formulas.zuev(s, s**0.5, beam=21 * s, ice_density=900, concentration=0.8)
        return np.array([formulas.lindqvist(s, s**0.5, friction=0.1, **hull, **sea), broken])

    assert forces(1) == pytest.approx(forces(0.05) * 20**3)


def test_ice_properties_by_hand():
    assert ice.cantilever_strength(4, 0.3, 0.1, 0.05) == pytest.approx(28800)
    rigidity = 4e7 * 0.05**3 / (12 * (1 - 0.36**2))
    assert ice.plate_modulus(2, 2 / (8 * np.sqrt(rigidity * 9806.65)), 0.05, 1000) == pytest.approx(4e7)
