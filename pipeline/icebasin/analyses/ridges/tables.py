"""The rows of the tables of ridges."""

from typing import Any

import numpy as np
import pandas as pd

from icebasin.analyses.common.entries import Rows, rows
from icebasin.analyses.ridges.fit import Ridge
from icebasin.analyses.ridges.scale import Encounter
from icebasin.physics import Array, Flags
from icebasin.physics.ramming import Ramming
from icebasin.physics.similarity import ENERGY, FORCE, LENGTH, SPEED, to_ship
from icebasin.stats.draws import ALL, ESTIMATE, banded, with_interval

# The least speed is sought up to this many times her speed in open water.
_SPEED_MARGIN = 1.3
# A ridge's force is taken to hold up to this many times the speed of its test.
_TESTED_REACH = 1.5


def energy_columns(run: pd.Series, ridge: Ridge, scale: float) -> dict[str, Any]:
    return {
        "run": run["run"],
        "condition": run["condition"],
        "keel_depth": to_ship(run["keel_depth"], LENGTH, scale),
        "speed": to_ship(run["speed"], SPEED, scale),
        "crossing_length": to_ship(ridge.lengths.sum(), LENGTH, scale),
        "ridge_force": to_ship(ridge.peak, FORCE, scale),
        **banded("energy", lambda source: to_ship(ridge.energy(source), ENERGY, scale)),
    }


def profile(run: pd.Series, ridge: Ridge, scale: float) -> Rows:
    middles = np.cumsum(ridge.lengths) - ridge.lengths / 2
    return rows(
        "ridge_profile",
        run=run["run"],
        ridge_distance=to_ship(middles, LENGTH, scale),
        ridge_force=to_ship(ridge.added_force(ESTIMATE), FORCE, scale),
    )


def rams(run: pd.Series, encounter: Encounter, speeds: Array) -> tuple[dict[str, Any], Rows]:
    """The columns of `ridges` that tell of a ram, and the rows of `ridge_rams` at these `speeds`, m/s."""
    in_open_water = encounter.ship.steady(ESTIMATE, "open", 0.0).speed.item()
    top_speed = _SPEED_MARGIN * max(in_open_water, speeds.max())
    estimate = encounter.ramming(ESTIMATE, top_speed)
    drawn = encounter.ramming(ALL, top_speed)
    approach = encounter.approach_speed(ESTIMATE)
    approach_drawn = encounter.approach_speed(ALL)

    columns: dict[str, Any] = _bounded("least_speed", estimate.least_speed(), drawn.least_speed())
    least_speed = columns["least_speed"]
    for name, values in columns.items():
        columns[name] = np.where(np.isfinite(values), values, np.nan)
    columns |= _bounded("approach_speed", approach, approach_drawn)
    columns |= _outcome(estimate, drawn, approach, approach_drawn)
    fastest = np.minimum(np.maximum(approach[0], least_speed), top_speed)
    columns["extrapolated"] = _outside(run, encounter, fastest)

    outcomes = _outcome(estimate, drawn, speeds, speeds)
    extrapolated = _outside(run, encounter, speeds)
    return columns, rows("ridge_rams", run=run["run"], speed=speeds, **outcomes, extrapolated=extrapolated)


def _outcome(estimate: Ramming, drawn: Ramming, speed: Array, speed_drawn: Array) -> dict[str, Any]:
    reach, exit_speed = estimate.ram(speed)
    reach_drawn, exit_speed_drawn = drawn.ram(speed_drawn)
    return {
        "passes": exit_speed > 0,
        **_bounded("reach", reach, reach_drawn),
        **_bounded("exit_speed", exit_speed, exit_speed_drawn),
    }


def _bounded(name: str, estimate: Array, draws: Array) -> dict[str, Array]:
    """A value with its interval, or with none where all the draws stop at one bound, such as rest."""
    columns = with_interval(name, estimate, draws)
    has_width = columns[f"{name}_low"] != columns[f"{name}_high"]
    for end in (f"{name}_low", f"{name}_high"):
        columns[end] = np.where(has_width, columns[end], np.nan)
    return columns


def _outside(run: pd.Series, encounter: Encounter, speed: Array) -> Flags:
    outside = speed > _TESTED_REACH * to_ship(run["speed"], SPEED, encounter.scale)
    if encounter.has_law:
        return outside | encounter.ship.resistance.outside("level", encounter.thickness, speed)
    return outside
