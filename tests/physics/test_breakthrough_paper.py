"""Ice as a plate, breakthrough and similarity: Antonov, Gramuzov, Zuev, Larin and Trapeznikov."""

import numpy as np
import pytest

from icebasin.physics import breakthrough, ice, similarity

K_P = 1378e3
K_W = 0.28


def peak(thickness, modulus, aspect, area):
    alpha = ice.foundation_parameter(thickness, modulus, 1000)
    force = breakthrough.peak_force(K_P, breakthrough.body_factor(alpha, aspect, area), thickness)
    return force, breakthrough.peak_deflection(K_W, force, thickness, modulus, 1000)


def test_the_papers_750_mm_model_in_20_mm_of_ice():
    """The values were worked out from equations 3 and 4 by a separate program."""
    assert ice.flexural_rigidity(0.02, ice.NATURAL_MODULUS) == pytest.approx(3829.65686)
    assert ice.foundation_parameter(0.02, 5e9, 1000) == pytest.approx(1.26499906)
    assert peak(0.02, 5e9, 0.75 / 0.168, 0.126) == pytest.approx((1046.5369, 0.0478158969))


def test_a_point_load_has_no_body_factor():
    assert breakthrough.body_factor(1.2, 5, 0.0) == 1


def test_adhesion_acts_on_the_frozen_band():
    assert breakthrough.adhesion_force(2e5, 150, 0.4) == pytest.approx(12e6)


def test_ice_properties_by_hand():
    assert ice.cantilever_strength(4, 0.3, 0.1, 0.05) == pytest.approx(28800)
    rigidity = 4e7 * 0.05**3 / (12 * (1 - 0.36**2))
    deflection = 2 / (8 * np.sqrt(rigidity * 9806.65))
    assert ice.plate_modulus(2, deflection, 0.05, 1000) == pytest.approx(4e7)


@pytest.mark.parametrize("scale", [13.5, 25, 50])
def test_the_papers_scales_for_natural_ice(scale):
    """Equations 11–16: thickness λ^1.5, modulus λ^−0.5, force λ³, deflection λ and work λ⁴, at the same strength."""
    modulus_ratio = similarity.modulus_scale(scale, natural_ice=True)
    thickness_ratio = similarity.thickness_scale(scale, modulus_ratio)
    assert modulus_ratio == pytest.approx(scale**-0.5)
    assert thickness_ratio == pytest.approx(scale**1.5)
    assert similarity.strength_scale(scale, natural_ice=True) == 1

    force, deflection = peak(0.01, 5e9, 5, 0.4)
    area = similarity.to_ship(0.4, similarity.AREA, scale)
    ship_force, ship_deflection = peak(0.01 * thickness_ratio, 5e9 * modulus_ratio, 5, area)
    assert ship_force / force == pytest.approx(scale**3)
    assert ship_deflection / deflection == pytest.approx(scale)
    assert ship_force * ship_deflection == pytest.approx(
        similarity.to_ship(force * deflection, similarity.MOMENT, scale)
    )


def test_model_ice_scales_as_a_length():
    """Equation 6, the classical theory."""
    assert similarity.strength_scale(25, natural_ice=False) == 25
    assert similarity.modulus_scale(25, natural_ice=False) == 25
    assert similarity.thickness_scale(25, 25) == pytest.approx(25)


def test_any_modulus_keeps_the_plate_similar():
    """Equation 8: D/(ρ·g·L⁴), and so α·L, is the same for model and ship."""
    model = ice.foundation_parameter(0.01, 5e9, 1000)
    ship = ice.foundation_parameter(0.01 * similarity.thickness_scale(25, 0.4), 2e9, 1000)
    assert model == pytest.approx(25 * ship)


@pytest.mark.parametrize(
    ("power", "ratio"),
    [
        (similarity.LENGTH, 25),
        (similarity.AREA, 625),
        (similarity.MASS, 15625),
        (similarity.SPEED, 5),
        (similarity.STRESS, 25),
        (similarity.FORCE, 15625),
        (similarity.MOMENT, 390625),
    ],
)
def test_froudes_law_at_one_to_25(power, ratio):
    assert similarity.to_ship(3.0, power, 25) == pytest.approx(3 * ratio)
    assert similarity.to_model(3.0, power, 25) == pytest.approx(3 / ratio)
