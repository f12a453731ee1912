"""Whether the propulsors can balance a resistance, side force and moment together.

The three conditions are published with the drift-angle method. The limits on each unit's force are ours.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from icebasin.physics import Array

# An azimuth unit's circle of forces is an inscribed polygon: with 72 corners the share is at most 0.1 % too high.
_CORNERS = 72
_SHORTFALL_COST = 1e5
_EFFORT_COST = 1e-5
_CASES_AT_ONCE = 40


@dataclass(frozen=True)
class Unit:
    """One propulsor at `x`, `y`, m, from the centre of gravity. `steering` is "none", "rudder" or "azimuth".

    A rudder adds up to `side_force_ratio` of its shaft's thrust ahead, and nothing when the shaft goes astern.
    """

    x: float
    y: float
    steering: str = "none"
    side_force_ratio: float = 0.0
    astern_ratio: float = 1.0

    def modes(self) -> list[Array]:
        """The corners (rows of F_x, F_y) of each convex set of forces that unit thrust can give."""
        astern = [-self.astern_ratio, 0.0]
        if self.steering == "azimuth":
            angles = np.linspace(0, 2 * np.pi, _CORNERS, endpoint=False)
            return [np.column_stack([np.cos(angles), np.sin(angles)]).round(15)]
        if self.steering == "rudder":
            return [np.array([[1, self.side_force_ratio], [1, -self.side_force_ratio]]), np.array([astern])]
        return [np.array([[1.0, 0.0], astern])]


def least_thrust_share(units: Sequence[Unit], thrust: Array, loads: Array) -> tuple[Array, Array]:
    """The least share of every unit's thrust that balances the loads, and the forces that do it.

    `thrust`, N, is (cases, units). `loads` is (cases, 3): resistance, side force and moment, signed as in `drift`.
    Returns the share (infinite where no thrust is enough) and the forces F_x, F_y, N, as (cases, units, 2).
    """
    share = np.full(len(loads), np.inf)
    forces = np.full((len(loads), len(units), 2), np.nan)
    # A shaft with a rudder goes either ahead or astern; each choice is a convex problem of its own.
    for corners in product(*(unit.modes() for unit in units)):
        for first in range(0, len(loads), _CASES_AT_ONCE):
            cases = slice(first, first + _CASES_AT_ONCE)
            found, allocation = _allocate(units, corners, np.maximum(thrust[cases], 0), loads[cases])
            better = found < share[cases]
            share[cases][better], forces[cases][better] = found[better], allocation[better]
    return share, forces


def _allocate(units: Sequence[Unit], corners: Sequence[Array], thrust: Array, loads: Array) -> tuple[Array, Array]:
    """One linear programme for all cases. Each has a weight for every corner, its share, and six shortfalls."""
    arm = max(1.0, *(np.hypot(unit.x, unit.y) for unit in units))
    wanted = loads * [1, 1, -1 / arm]
    size = np.maximum(np.linalg.norm(wanted, axis=1), 1e-12)
    total = np.maximum(thrust.sum(axis=1), 1e-12)
    owner = np.repeat(np.arange(len(units)), [len(points) for points in corners])
    force = np.concatenate(corners)
    x, y = (np.array([getattr(unit, axis) for unit in units])[owner] for axis in "xy")
    effect = np.vstack([force.T, (x * force[:, 1] - y * force[:, 0]) / arm])
    strength = (thrust / total[:, None])[:, owner]

    spare = np.hstack([np.zeros((3, 1)), np.eye(3), -np.eye(3)])
    balance = sparse.block_diag([sparse.coo_array(np.hstack([effect * row, spare])) for row in strength])
    owns = owner == np.arange(len(units))[:, None]
    within_share = sparse.coo_array(np.hstack([owns, -np.ones((len(units), 1)), np.zeros((len(units), 6))]))
    cost = np.concatenate([np.full(len(owner), _EFFORT_COST), [1.0], np.full(6, _SHORTFALL_COST)])
    solution = linprog(
        np.tile(cost, len(loads)),
        A_ub=sparse.block_diag([within_share] * len(loads)),
        b_ub=np.zeros(len(loads) * len(units)),
        A_eq=balance,
        b_eq=(wanted / size[:, None]).ravel(),
        options={"presolve": False},
    )
    if not solution.success:
        raise ArithmeticError(solution.message)
    solved = solution.x.reshape(len(loads), -1)
    weights = solved[:, : len(owner)] * strength * size[:, None]
    share = np.where(solved[:, -6:].sum(axis=1) < 1e-7, solved[:, len(owner)] * size / total, np.inf)
    return share, np.einsum("ck,uk,kd->cud", weights, owns, force)
