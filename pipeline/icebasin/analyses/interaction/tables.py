"""The interaction as rows: its curves against K_DE, and its coefficients."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from icebasin.analyses.common.entries import Entry, coefficient, covariance, rows
from icebasin.analyses.interaction.loads import ICE_WORK_K_DE
from icebasin.analyses.interaction.model import BollardSystem, InteractionFit, bollard_system
from icebasin.analyses.interaction.points import ModelShafts
from icebasin.physics import Array
from icebasin.stats.draws import ALL, ESTIMATE, with_interval

# The polynomials pass through the curves at these K_DE, Chebyshev's points for a cubic over the range of ice work.
_NODES = ICE_WORK_K_DE * np.array([0, 0.25, 0.75, 1])


class Tested(NamedTuple):
    """A condition's fit, with the groups and the runs that it was made from."""

    condition: str
    fit: InteractionFit
    groups: Sequence[ModelShafts]
    runs: pd.DataFrame

    def system(self, source: str, k_de: Array) -> BollardSystem:
        """The coefficients with the groups' rates in their usual proportion in the runs."""
        first = self.groups[0].rate(self.runs) * self.groups[0].diameter
        tip_speeds = [float(np.median(group.rate(self.runs) * group.diameter / first)) for group in self.groups]
        return bollard_system(self.fit.at(source), self.groups, tip_speeds, k_de)


def curves(tested: Tested) -> list[Entry]:
    loads = tested.fit.loads
    step = 0.05 * np.ceil(loads.highest / 10 + 1e-9)
    k_de = np.arange(0, max(loads.highest, 1.0) + step, step)
    k_de = np.unique(np.append(k_de, [loads.lowest, loads.highest]).round(6))
    best = tested.system(ESTIMATE, k_de)
    drawn = tested.system(ALL, k_de)
    return [
        rows(
            "interaction",
            condition=tested.condition,
            propulsor=group.name,
            k_de=k_de,
            **with_interval("t", best.t, drawn.t),
            **with_interval("i_tb", best.i_tb[index], drawn.i_tb[index]),
            **with_interval("i_qb", best.i_qb[index], drawn.i_qb[index]),
            extrapolated=tested.fit.outside(k_de),
        )
        for index, group in enumerate(tested.groups)
    ]


def coefficients(tested: Tested) -> list[Entry]:
    best = _coefficient_values(tested, ESTIMATE)
    drawn = _coefficient_values(tested, ALL)
    keys = {"condition": tested.condition, "degrees_of_freedom": tested.fit.freedom}
    entries: list[Entry] = []
    labels = []
    for name, propulsor in best:
        value = best[name, propulsor]
        entries.append(coefficient(name, "1", value, drawn[name, propulsor], "model", propulsor=propulsor, **keys))
        labels.append(f"{propulsor}_{name}" if propulsor else name)
    entries.append(covariance("interaction", labels, np.hstack(list(drawn.values())).T, condition=tested.condition))
    return entries


def _coefficient_values(tested: Tested, source: str) -> dict[tuple[str, str | None], Array]:
    """Each coefficient (draws, 1), by its name and propulsor."""
    system = tested.system(source, _NODES)
    at_nodes: dict[tuple[str, str | None], Array] = {("t", None): system.t}
    for index, group in enumerate(tested.groups):
        at_nodes["i_tb", group.name] = system.i_tb[index]
        at_nodes["i_qb", group.name] = system.i_qb[index]

    values = {}
    to_polynomial = np.linalg.inv(np.vander(_NODES, increasing=True))
    for (curve, propulsor), curve_values in at_nodes.items():
        for power, weights in enumerate(to_polynomial):
            values[f"{curve}_{power}", propulsor] = curve_values @ weights[:, np.newaxis]
    for group, thrust, torque in zip(tested.groups, tested.fit.thrust, tested.fit.torque, strict=True):
        names = ("a_t", "w_t0", "w_t1", "a_q", "w_q0", "w_q1")
        for name, value in zip(names, thrust.leading(source) + torque.leading(source), strict=True):
            values[name, group.name] = value
    return values
