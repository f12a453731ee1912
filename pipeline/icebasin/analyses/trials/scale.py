"""What a trial's measurements imply, and how they compare with the prediction."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from icebasin.analyses.performance.scale import Ship
from icebasin.physics import Array, Flags
from icebasin.physics.propulsion import OperatingPoint
from icebasin.stats.draws import interval

_LEAST_RATIO = 1e-6  # stands for a draw in which the water takes all the thrust


@dataclass(frozen=True)
class Trials:
    """The rows of the `trials` table that were `logged` in one condition and kind of ice. Forces are N."""

    ship: Ship
    ice: str
    logged: pd.DataFrame

    def column(self, name: str) -> Array:
        return self.logged[name].to_numpy()

    def state(self, source: str, rate_governs: bool = False) -> OperatingPoint:
        """A group goes by its power where that was logged, else by its rate.

        If the `rate_governs`, it comes first for fixed pitch. A rate says little where the pitch is unknown.
        """
        rates = []
        powers = []
        for group in self.ship.propulsion.stated:
            rate = self.column(f"{group.name}_rate")
            power = self.column(f"{group.name}_power")
            if not (rate_governs and group.pitch == "fixed"):
                rate = np.where(np.isnan(power), rate, np.nan)
            rates.append(rate)
            powers.append(power)
        return self.ship.propulsion.plant(source).observed(self.column("speed"), rates, powers)

    def has_both(self, group: str) -> Flags:
        return ~np.isnan(self.column(f"{group}_rate")) & ~np.isnan(self.column(f"{group}_power"))

    def water_resistance(self, source: str) -> Array:
        return self.ship.resistance.water.resistance(source, self.column("speed"))

    def predicted(self, source: str, without: str | None = None) -> Array:
        """In each trial's own ice; `without` names a column for which the sea's value is taken instead."""
        own = {name: self.column(name) for name in ("flexural_strength", "snow") if name != without}
        ship_ice = self.ship.resistance.ices[self.ice]
        return ship_ice.resistance(
            source, self.column("thickness"), self.column("speed"), own.get("flexural_strength"), own.get("snow")
        )

    def outside(self, state: OperatingPoint) -> Flags:
        thickness = self.column("thickness")
        if self.ice == "open":
            return self.ship.outside(self.ice, thickness, state)
        outside = self.ship.propulsion.outside(state)
        ship_ice = self.ship.resistance.ices.get(self.ice)
        if ship_ice is None:
            return outside
        own_ice = self.column("flexural_strength"), self.column("snow")
        return outside | ship_ice.outside(thickness, self.column("speed"), *own_ice)


@dataclass(frozen=True)
class Correlation:
    """The model–ship correlation factor of `count` trials, with the ends of its 95 % interval, or NaN."""

    factor: float
    count: int
    low: float = np.nan
    high: float = np.nan


def correlate(ratio: Array, drawn_ratio: Array) -> Correlation:
    """The geometric mean of measured over predicted resistance, from `ratio` (trials) and its draws (draws, trials).

    The model: ln(ratio) = ln(factor) + the model tests' error, which the draws give and no number of trials lessens,
    + each trial's own error, normal and independent, whose mean has Student's interval. The two half-widths add in
    quadrature. Trials that show no scatter, as a single one does, give no interval.
    """
    logarithms = np.log(ratio)
    mean = logarithms.mean()
    count = len(ratio)
    if np.ptp(logarithms) == 0:
        return Correlation(np.exp(mean), count)
    of_trials = stdtrit(count - 1, 0.975) * logarithms.std(ddof=1) / np.sqrt(count)
    drawn_mean = np.log(np.maximum(drawn_ratio, _LEAST_RATIO)).mean(axis=1)
    # A prediction with no interval of its own, such as a formula's, leaves the trials' scatter alone.
    below, above = np.nan_to_num(np.array(interval(drawn_mean)) - mean)
    low = mean - np.hypot(of_trials, below)
    high = mean + np.hypot(of_trials, above)
    return Correlation(np.exp(mean), count, np.exp(low), np.exp(high))
