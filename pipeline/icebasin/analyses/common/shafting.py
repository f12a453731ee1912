"""All the ship's propulsors as the published power formulas see them: so many equal shafts."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from icebasin.settings import Propulsor


@dataclass(frozen=True)
class Shafting:
    """`diameter`, m, keeps the whole disc area. It and `installed_power`, W, are NaN where they are not stated."""

    shafts: int
    diameter: float
    installed_power: float
    controllable_pitch: bool
    nozzle: bool

    @classmethod
    def of(cls, groups: Sequence[Propulsor]) -> "Shafting":
        if not groups:
            return cls(1, math.nan, math.nan, controllable_pitch=False, nozzle=False)
        shafts = sum(group.count for group in groups)
        disc_sum = sum(group.count * (group.diameter or math.nan) ** 2 for group in groups)
        return cls(
            shafts,
            diameter=math.sqrt(disc_sum / shafts),
            installed_power=sum(group.count * (group.power or math.nan) for group in groups),
            controllable_pitch=all(group.pitch == "controllable" for group in groups),
            nozzle=all(group.nozzle for group in groups),
        )
