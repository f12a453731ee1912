"""The thicknesses, speeds and loads at which to predict."""

import math
from collections.abc import Iterable
from dataclasses import asdict, dataclass

import numpy as np
from numpy.typing import ArrayLike

from icebasin.analyses.common.entries import Defaults
from icebasin.analyses.common.steps import Outcome, Step
from icebasin.analyses.common.study import Study
from icebasin.findings import InputError, error
from icebasin.ingest.settings_file import SETTINGS_FILE
from icebasin.physics import KNOT, Array
from icebasin.physics.similarity import SPEED, to_ship

MOST_CASES = 20_000
MOST_DRAWN_CASES = 10_000_000
CURVE_POINTS = 31
THICKEST_ICE = 50.0  # m, where a search for a limiting thickness ends

_USUAL_THICKNESSES = (0.5, 1.0, 1.5)
_USUAL_SPEEDS = (1 * KNOT, 2 * KNOT, 4 * KNOT, 6 * KNOT)
_USUAL_POWER_FRACTIONS = (0.5, 0.75, 1.0)
_USUAL_DRIFT_ANGLES = (0.0, 2.0, 4.0)


@dataclass(frozen=True)
class Grid:
    """The lists of `[predict]`, in rising order and with none left out."""

    thickness: tuple[float, ...]
    design_thickness: float
    speed: tuple[float, ...]
    power_fraction: tuple[float, ...]
    drift_angle: tuple[float, ...]
    channel_width: tuple[float, ...]


def cases(*axes: ArrayLike) -> list[Array]:
    """Every combination, as one flat array for each axis."""
    arrays = [np.atleast_1d(np.asarray(axis, float)) for axis in axes]
    _refuse_above(MOST_CASES, math.prod(len(array) for array in arrays))
    return [axis.ravel() for axis in np.meshgrid(*arrays, indexing="ij")]


def check_size(study: Study, count: int) -> None:
    """Refuse a table of so many cases if its draws would not fit in memory."""
    draws = max(study.sampling.draws, 1)
    _refuse_above(min(MOST_CASES, MOST_DRAWN_CASES // draws), count)


def _refuse_above(limit: int, count: int) -> None:
    if count > limit:
        raise InputError(error("grid_too_large", file=SETTINGS_FILE, count=count, limit=limit))


def plan_grid(study: Study) -> Outcome[Grid]:
    """Fill in the lists that `[predict]` leaves out, from the tested range."""
    predict = study.settings.predict
    thickness = rising(predict.thickness or _tested_thicknesses(study))
    design_thickness = predict.design_thickness or thickness[(len(thickness) - 1) // 2]
    drift_angle = predict.drift_angle
    if not drift_angle and not predict.ice_drift_speed:
        drift_angle = _USUAL_DRIFT_ANGLES
    grid = Grid(
        thickness=rising([*thickness, design_thickness]),
        design_thickness=design_thickness,
        speed=rising(predict.speed or _tested_speeds(study)),
        power_fraction=rising(predict.power_fraction or _USUAL_POWER_FRACTIONS),
        drift_angle=rising(drift_angle),
        channel_width=rising(predict.channel_width or [0.0]),
    )
    check_size(study, len(grid.thickness) * max(len(grid.speed), len(grid.power_fraction), CURVE_POINTS))
    return Outcome(grid, [Defaults("predict", asdict(grid))])


def rising(values: Iterable[float]) -> tuple[float, ...]:
    return tuple(sorted(set(values)))


def _tested_thicknesses(study: Study) -> Iterable[float]:
    """Round values within the range of the tows in level ice; failing those, of any tows or any runs in ice."""
    in_ice = study.sound_runs[study.sound_runs["ice"] != "open"]
    towed = in_ice[in_ice["kind"] == "tow"]
    for runs in (towed[towed["ice"] == "level"], towed, in_ice):
        if len(runs) and study.settings.scale:
            return _round_values(runs["thickness"].to_numpy() * study.thickness_scale(runs["ice"].iloc[0]))
    return _USUAL_THICKNESSES


def _tested_speeds(study: Study) -> Iterable[float]:
    """Round numbers of knots within the range of the tows in ice; failing those, of any runs."""
    runs = study.sound_runs
    towed_in_ice = runs[(runs["kind"] == "tow") & (runs["ice"] != "open")]
    if len(towed_in_ice):
        runs = towed_in_ice
    speed = runs["speed"][runs["speed"] > 0].to_numpy()
    if len(speed) and study.settings.scale:
        return _round_values(to_ship(speed, SPEED, study.scale), KNOT)
    return _USUAL_SPEEDS


def _round_values(tested: Array, unit: float = 1.0) -> list[float]:
    """Two to five values within the tested range that are round in `unit`, or else its middle."""
    low = tested.min() / unit
    high = tested.max() / unit
    for step in (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50):
        multiples = range(math.ceil(low / step - 0.01), math.floor(high / step + 0.01) + 1)
        if 2 <= len(multiples) <= 5:
            return [round(multiple * step, 6) * unit for multiple in multiples]
    return [float(f"{(low + high) / 2:.3g}") * unit]


STEPS = [Step("plan", plan_grid, provides="grid")]
