"""We have no published values for these formulas, so each was worked out by hand or by a separate program."""

import numpy as np
import pytest

from icebasin.physics import formulas, resistance_law

HULL = {"length": 150, "beam": 21, "draft": 9, "stem_angle": 32}
SEA = {"flexural_strength": 5.5e5, "elastic_modulus": 2e9, "water_density": 1025, "ice_density": 905}


def test_lindqvist():
    found = formulas.lindqvist(
        np.array([1.3, 1.3, 0]), np.array([0, 2.2, 2.2]), entrance_angle=23, friction=0.12, **HULL, **SEA
    )
    crushing, bending, submersion = 431350.871, 322821.704, 571090.604
    assert found == pytest.approx([crushing + bending + submersion, 2283754.58, 0])


def test_lindqvist_refuses_a_stem_too_steep_to_bend_the_ice():
    steep = HULL | {"stem_angle": 80}
    assert np.isnan(formulas.lindqvist(1.3, 2.2, entrance_angle=23, friction=0.12, **steep, **SEA))


def test_riska():
    found = formulas.riska(1.3, np.array([0, 2.2]), bow_length=40, parallel_length=70, **HULL)
    c_1, c_2 = 1204082.85, 249525.38
    assert found == pytest.approx([c_1, c_1 + 2.2 * c_2])


def test_zuev():
    found = formulas.zuev(np.array([1.3, 0]), 2.2, beam=21, ice_density=905, concentration=0.7)
    assert found == pytest.approx([620139.458, 0])


def test_numbers_in_give_a_number_out():
    assert isinstance(formulas.lindqvist(1, 2, entrance_angle=23, friction=0.12, **HULL, **SEA), float)
    assert isinstance(formulas.riska(1, 2, bow_length=40, parallel_length=70, **HULL), float)
    assert isinstance(formulas.zuev(1, 2, beam=21, ice_density=905, concentration=0.7), float)


def test_lindqvist_and_zuev_obey_froudes_law():
    def forces(s):
        hull = {"length": 150 * s, "beam": 21 * s, "draft": 9 * s, "stem_angle": 30, "entrance_angle": 21}
        sea = {"flexural_strength": 5e5 * s, "elastic_modulus": 2e9 * s, "water_density": 1025, "ice_density": 900}
        level = formulas.lindqvist(s, s**0.5, friction=0.1, **hull, **sea)
        broken = formulas.zuev(s, s**0.5, beam=21 * s, ice_density=900, concentration=0.8)
        return np.array([level, broken])

    assert forces(1) == pytest.approx(forces(0.05) * 20**3)


def test_the_terms_of_the_fitted_law():
    assert resistance_law.beam_froude(3, 25) == pytest.approx(0.6 / 9.80665**0.5)
    assert resistance_law.breaking_term(1.5, 4e5) == pytest.approx(9e5)
    assert resistance_law.clearing_term(1.5, 120, 25, 8) == pytest.approx(36000 * 9.80665)
    assert resistance_law.unsplit_term(4, 2, 1.5, 0.3) == pytest.approx(8 * 1.3)


def test_a_knot_splits_the_speed_term():
    assert resistance_law.speed_terms(0.3) == [1, 0.3]
    assert resistance_law.speed_terms(0.1, knot=0.2) == pytest.approx([1, 0.1, 0])
    assert resistance_law.speed_terms(0.5, knot=0.2) == pytest.approx([1, 0.2, 0.3])
