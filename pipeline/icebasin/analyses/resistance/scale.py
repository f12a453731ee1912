"""The ship's resistance in one condition: that of the water, and of each kind of ice."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from icebasin.analyses.broken_ice.step import BrokenIce
from icebasin.analyses.common.floes import NO_FLOES, Floes
from icebasin.analyses.common.grid import Grid
from icebasin.analyses.common.study import Loading
from icebasin.analyses.ice_resistance.scale import ShipIce, known_speeds
from icebasin.analyses.open_water.scale import ShipWater
from icebasin.physics import Array, Flags, Values
from icebasin_schemas.kinds import ICE_KINDS

_CURVE_REACH = 1.6


@dataclass(frozen=True)
class Resistance:
    """Forces are N, as (draws, cases). Open water is the `ice` "open", with a thickness of 0."""

    condition: str
    water: ShipWater
    ices: Mapping[str, ShipIce]
    broken: BrokenIce | None = None

    def floes(self, ice: str) -> Floes:
        """The concentration and floe size that `ice` stands for here."""
        if ice == "broken" and self.broken:
            return self.broken.design
        return NO_FLOES

    def in_each_floes(self, ice: str) -> list["Resistance"]:
        """This resistance in each listed concentration and floe size. Any other `ice` has just the one."""
        if ice != "broken" or self.broken is None:
            return [self]
        return [
            replace(self, ices={ice: law}, broken=replace(self.broken, design=floes))
            for floes, law in self.broken.laws.items()
        ]

    @property
    def loading(self) -> Loading:
        return self.water.fit.loading

    @property
    def ices_at_sea(self) -> list[str]:
        """Those in which the resistance is known at any speed."""
        return [ice for ice, known in self.ices.items() if ICE_KINDS[ice].is_met_at_sea and not known.only_speed]

    @property
    def ices_at_one_speed(self) -> list[str]:
        return [ice for ice, known in self.ices.items() if ICE_KINDS[ice].is_met_at_sea and known.only_speed]

    def known_speeds(self, ice: str, wanted: Sequence[float]) -> list[float]:
        if ice == "open":
            return list(wanted)
        return known_speeds(self.ices[ice], wanted)

    def passages(self, grid: Grid) -> dict[str, tuple[float, ...]]:
        """The thicknesses of open water and of each ice in which a speed can be found."""
        found: dict[str, tuple[float, ...]] = {}
        if self.water.is_known:
            found["open"] = (0.0,)
        for ice in self.ices_at_sea:
            found[ice] = grid.thickness
        return found

    def curve_end(self, grid: Grid, limit_speed: float) -> float:
        """The speed, m/s, up to which curves are drawn."""
        tested = [ice.speed_range.high for ice in self.ices.values()]
        return _CURVE_REACH * max(*grid.speed, limit_speed, *tested, 1.0)

    def of_ice(self, source: str, ice: str, thickness: Values, speed: Values) -> Array:
        if ice == "open":
            return np.atleast_2d(0.0 * thickness * speed)
        return self.ices[ice].resistance(source, thickness, speed)

    def total(self, source: str, ice: str, thickness: Values, speed: Values) -> Array:
        return self.of_ice(source, ice, thickness, speed) + self.water.resistance(source, speed)

    def outside(self, ice: str, thickness: Values, speed: Values) -> Flags:
        """Whether each case lies outside the tests. In ice the water is too small a part to count."""
        if ice == "open":
            return self.water.outside(np.ravel(speed))
        return self.ices[ice].outside(np.ravel(thickness), np.ravel(speed))
