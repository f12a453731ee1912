import numpy as np
import pytest
from scipy.integrate import solve_ivp

from icebasin.physics import motion
from icebasin.physics.propulsion import load_coefficient
from solver import plant, speed_by_k_dq


def resistance(v):
    return 2e6 * (1 + 0.3 * v)


@pytest.mark.parametrize("fraction", [0.5, 1.0])
def test_the_solver_agrees_with_the_k_dq_route_and_balances_power(fraction):
    point = plant().steady(resistance, fraction)
    assert point.speed == pytest.approx(speed_by_k_dq(2e6, fraction), rel=1e-6)
    assert point.power == pytest.approx(52e6 * fraction, rel=1e-6)
    assert plant().fraction_needed(point.speed, resistance(point.speed)) == pytest.approx(fraction)


def test_one_group_of_two_equals_two_groups_of_one():
    pair, singles = plant([(2, 5.6, 16e6)]), plant([(1, 5.6, 16e6)] * 2)
    assert pair.steady(resistance).speed == pytest.approx(singles.steady(resistance).speed)


def test_a_beset_ship_has_the_closed_form_bollard_pull():
    point = plant([(1, 5, 1e7)]).steady(lambda v: 1e8 + v)
    rate = (0.95e7 / 1.02 / (2 * np.pi * 0.06 * 1025 * 5**5)) ** (1 / 3)
    assert (point.speed, point.effective_thrust) == pytest.approx((0, 0.93 * 1.01 * 0.45 * 1025 * rate**2 * 5**4))


def test_limits_hold_where_they_bind():
    assert plant(torque_limit=9e5).available(1.0).shafts[0].torque == pytest.approx(9e5)
    assert plant(rate_limit=1.5).available(1.0).shafts[0].rate == 1.5
    assert np.isnan(plant(rate_limit=1.0).fraction_needed(3.0, 5e6))


def test_a_controllable_pitch_takes_full_power_within_either_limit():
    # At full power and 1 m/s a fixed pitch turns at 1.9 1/s under 1.3 MN·m.
    def shaft(**limits):
        return plant([(2, 5.6, 16e6)], controllable_pitch=True, **limits).available(1.0).shafts[0]

    free = shaft()
    light, slow, both = shaft(torque_limit=9e5), shaft(rate_limit=1.5), shaft(torque_limit=9e5, rate_limit=1.5)
    assert (light.power, light.thrust, light.torque) == pytest.approx((16e6, free.thrust, 9e5))
    assert (slow.power, slow.thrust, slow.rate) == pytest.approx((16e6, free.thrust, 1.5))
    assert (both.power, both.rate, both.torque) == pytest.approx((2 * np.pi * 1.5 * 9e5 / 0.95, 1.5, 9e5))


def test_past_the_pole_of_i_tb_the_thrust_is_sound_and_the_hull_efficiency_is_not_given():
    # K_To is zero at J = 1.098.
    shaft = plant([(1, 5, 1e7)]).observed(np.array([10.9, 11.0]), [2.0], [np.nan]).shafts[0]
    inflow = 0.8 * np.array([1.09, 1.1])
    assert shaft.thrust == pytest.approx(1.01 * (0.45 - 0.3 * inflow - 0.1 * inflow**2) * 1025 * 4 * 5**4)
    assert np.isnan([shaft.eta_h, shaft.eta_o]).all()


def test_a_predicted_point_fed_back_as_a_trial_returns_its_resistance():
    point = plant().steady(resistance, 0.8)
    trial = plant().observed(point.speed, [point.shafts[0].rate, np.nan], [np.nan, point.shafts[1].power])
    assert trial.effective_thrust == pytest.approx(resistance(point.speed))


def test_motion_in_time_settles_at_the_steady_speed():
    ship = plant()
    grid, steady = np.linspace(0, 8, 801), ship.steady(resistance).speed
    net = ship.available(grid).effective_thrust - resistance(grid)
    path = solve_ivp(lambda t, v: np.interp(v, grid, net) / 3e7, (0, 900), [0], rtol=1e-8, dense_output=True)
    speed = motion.approach(0, steady, 0.95)
    time, _ = motion.speed_change(3e7, speed, np.interp(speed, grid, net))
    assert path.y[0, -1] == pytest.approx(steady, rel=1e-4)
    assert path.sol(time[-1])[0] == pytest.approx(0.95 * steady, rel=1e-4)


def test_every_quantity_of_a_state_by_hand():
    # J = 2/(2.5·5) = 0.16, so K_To = 0.39944 and K_Qo = 0.054816. In the wake, at 0.128, they are as below.
    k_t, k_q = 1.01 * 0.4099616, 1.02 * 0.05591424
    ship = plant([(2, 5, 1e7)])
    point = ship.observed(2.0, [2.5], [np.nan])
    k_de = 2 * np.sqrt(1025 * 2 * 25 / point.effective_thrust)
    t = 0.07 + 0.06 * k_de / (1 + k_de)
    thrust = k_t * 1025 * 2.5**2 * 5**4
    torque = k_q * 1025 * 2.5**2 * 5**5
    power = 2 * np.pi * 2.5 * torque / 0.95
    eta_o = 0.16 * 0.39944 / (2 * np.pi * 0.054816)
    eta_h = (1 - t) * (k_t / 0.39944) / (k_q / 0.054816)
    assert tuple(point.shafts[0]) == pytest.approx((2.5, 0.16, thrust, torque, power, eta_o, eta_h))
    assert (point.k_de, point.t) == pytest.approx((k_de, t))
    assert (point.effective_thrust, point.power) == pytest.approx(((1 - t) * 2 * thrust, 2 * power))
    assert ship.installed_power == 2e7


def test_full_power_is_the_default():
    assert plant().at_load(2.0, 3e6).power == pytest.approx(52e6)
    assert plant().available(2.0).power == pytest.approx(52e6)
    assert plant().steady(resistance).power == pytest.approx(52e6)


def test_the_available_thrust_is_its_own_load():
    point = plant().available(3.0, 0.7)
    disc_sum = 2 * 5.6**2 + 6.5**2
    assert point.k_de == pytest.approx(3 * np.sqrt(1025 * disc_sum / point.effective_thrust))


def test_the_bollard_pull_grows_as_power_to_the_two_thirds():
    pull = plant().available(0.0).effective_thrust
    needed = plant().fraction_needed(0.0, pull * np.array([0.01, 4, 81, 110]))
    assert needed == pytest.approx([0.001, 8, 729, np.nan], nan_ok=True)


def test_the_load_coefficient_is_finite_with_no_thrust():
    assert 1e6 < load_coefficient(2.0, np.array([0.0, -1e5]), 50, 1025).min() < np.inf
