"""The share of each source in a result's interval, and what a further test would take from it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from icebasin.analyses.ice_resistance.fit import IceFit
from icebasin.physics import Values
from icebasin.stats.draws import ALL, ESTIMATE, interval
from icebasin_schemas.results.uncertainty import SOURCES

_SOURCES_IN_ICE_TESTS = ("run_scatter", "sheet", "thickness", "strength")
_MEASURED_APART = ("thickness", "strength", "water", "interaction", "instrument")


@dataclass(frozen=True)
class Budget:
    """Half the 95 % interval from each source alone, over the result; the largest first."""

    half_widths: Mapping[str, float]

    @classmethod
    def of(cls, predict: Callable[[str], Values]) -> "Budget":
        """Empty for a result that is not positive, or has no interval."""
        value = np.ravel(predict(ESTIMATE)).item()
        if not value > 0 or np.isnan(predict(ALL)).any():
            return cls({})
        widths = {source: float(np.ptp(interval(np.atleast_2d(predict(source))))) / 2 / value for source in SOURCES}
        counted = [source for source in SOURCES if widths[source] > 1e-9]
        return cls({source: widths[source] for source in sorted(counted, key=lambda source: -widths[source])})

    @property
    def shares(self) -> dict[str, float]:
        total = sum(width**2 for width in self.half_widths.values())
        return {source: width**2 / total for source, width in self.half_widths.items()}

    def narrowing(self, variance_left: Mapping[str, float]) -> dict[str, float]:
        """The share by which each further test would shrink the interval; the best first.

        `variance_left` is, for each further test in ice, the share of the ice tests' variance that it would leave.
        """
        shares = self.shares
        in_ice = sum(shares.get(source, 0) for source in _SOURCES_IN_ICE_TESTS)
        removed = {test: in_ice * (1 - left) for test, left in variance_left.items()}
        for source, share in shares.items():
            if source in _MEASURED_APART:
                removed[source] = share / 2  # doing a series of measurements over again halves its variance
        ranked = sorted(removed, key=lambda test: -removed[test])
        return {test: 1 - np.sqrt(1 - removed[test]) for test in ranked}


def variance_left_by_tows(fit: IceFit, thickness: float, speed: float) -> dict[str, float]:
    """The share of the law's variance at this model `thickness` and `speed` that repeating one sheet's runs leaves.

    They are repeated in a new sheet of that thickness, or in their own.
    """
    scatter = fit.scatter
    estimate = fit.parameters.estimate
    nearest = scatter.sheet[np.argmin(np.abs(fit.cases.thickness - thickness))]
    rows = np.flatnonzero(scatter.sheet == nearest)
    in_new_sheet = replace(fit.cases.take(rows), thickness=np.full(len(rows), thickness))
    target = replace(in_new_sheet.take(np.array([0])), speed=speed, unsawn=1.0)
    gradient = fit.law.jacobian(estimate, target)[0]
    run_scatter, sheet_error = scatter.typical_sizes()
    with_new_sheet = replace(
        scatter.take(np.append(np.arange(len(scatter.sheet)), rows)),
        jacobian=np.vstack([scatter.jacobian, fit.law.jacobian(estimate, in_new_sheet)]),
        sheet=np.append(scatter.sheet, [f"{nearest} again"] * len(rows)),
    )
    repeated_scatter = np.where(scatter.sheet == nearest, run_scatter / np.sqrt(2), run_scatter)
    now = scatter.variance(gradient, run_scatter, sheet_error)
    return {
        # A sheet that would upset the balance of the fit could be given no weight, so it never does harm.
        "sheet": min(with_new_sheet.variance(gradient, run_scatter, sheet_error) / now, 1.0),
        "runs": scatter.variance(gradient, repeated_scatter, sheet_error) / now,
    }
