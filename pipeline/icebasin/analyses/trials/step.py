"""Ice resistance from a ship's own trials, beside the prediction from the model."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from icebasin.analyses.common.entries import Entry, columns_of, rows
from icebasin.analyses.common.steps import Step
from icebasin.analyses.common.study import Study
from icebasin.analyses.performance.step import Ships
from icebasin.analyses.trials.scale import Trials, correlate
from icebasin.findings import info, warning
from icebasin.physics import Array, Flags
from icebasin.physics.propulsion import OperatingPoint
from icebasin.stats.draws import ALL, ESTIMATE, with_interval

_POWER_DISAGREEMENT = 0.10  # about 3 % in the rate
_LARGE_CORRELATION = 0.15


class Ratio(NamedTuple):
    """One trial's measured over predicted ice resistance, and its draws."""

    value: float
    draws: Array


def analyse_trials(study: Study, ships: Ships, sea_strength: float | None) -> list[Entry]:
    logged = study.campaign.trials
    if logged is None:
        return []
    logged = logged.assign(ice=logged["ice"].where(logged["thickness"] > 0, "open"))
    sea = {"flexural_strength": sea_strength or np.nan, "snow": study.settings.sea.snow}
    entries: list[Entry] = []
    ratios: dict[str, list[Ratio]] = defaultdict(list)
    for (condition, ice), own in logged.groupby(["condition", "ice"], sort=False):
        columns: dict[str, Any] = columns_of(own, "trial", "condition", "ice", "thickness", "speed")
        if condition not in ships:
            entries += [warning("lacks_trials", condition=condition), rows("trials", **columns)]
            continue
        trials = Trials(ships[condition].in_ice(ice), ice, own)
        state = trials.state(ESTIMATE)
        by_rate = trials.state(ESTIMATE, rate_governs=True)
        drawn_thrust = trials.state(ALL).effective_thrust
        columns |= _measured(trials, state, drawn_thrust) | _by_rate(trials, by_rate)
        entries += [*trials.ship.doubts(state), *_doubts_about_shafts(trials, by_rate)]
        if ice == "open":
            columns["predicted_ice_resistance"] = 0.0
        elif ice in trials.ship.resistance.ices:
            compared, drawn_ratio = _compared(trials, columns["ice_resistance"], drawn_thrust)
            columns |= compared
            for row in np.flatnonzero(compared["in_correlation"]):
                ratios[ice].append(Ratio(compared["measured_over_predicted"][row], drawn_ratio[:, row]))
            entries += _doubts_about_ice(trials, columns["ice_resistance"], sea)
        entries.append(rows("trials", **columns))
    for ice, own_ratios in ratios.items():
        entries += _correlation(ice, own_ratios)
    return entries


def _measured(trials: Trials, state: OperatingPoint, drawn_thrust: Array) -> dict[str, Any]:
    water = trials.water_resistance(ESTIMATE)
    drawn_ice = drawn_thrust - trials.water_resistance(ALL)
    if len(np.atleast_2d(drawn_thrust)) == 1:  # a stated interaction; the water's error alone would mislead
        drawn_ice = np.full_like(drawn_ice, np.nan)
    return {
        "power": state.power,
        "water_resistance": water,
        **with_interval("effective_thrust", state.effective_thrust, drawn_thrust),
        **with_interval("ice_resistance", state.effective_thrust - water, drawn_ice),
        "extrapolated": trials.outside(state),
    }


def _by_rate(trials: Trials, by_rate: OperatingPoint) -> dict[str, Array]:
    """The second answer, for the trials in which a fixed-pitch group logged both its rate and its power."""
    has_both = np.zeros(len(trials.logged), bool)
    for group in trials.ship.propulsion.stated:
        if group.pitch == "fixed":
            has_both |= trials.has_both(group.name)
    ice_resistance = by_rate.effective_thrust - trials.water_resistance(ESTIMATE)
    return {
        "power_by_rate": np.where(has_both, by_rate.power, np.nan),
        "ice_resistance_by_rate": np.where(has_both, ice_resistance, np.nan),
    }


def _compared(trials: Trials, measured: Array, drawn_thrust: Array) -> tuple[dict[str, Any], Array]:
    """The columns of the comparison, and the draws of measured over predicted."""
    predicted = trials.predicted(ESTIMATE)
    drawn_prediction = trials.predicted(ALL)
    ratio = np.ravel(measured / _positive(predicted))
    drawn_ratio = (drawn_thrust - trials.water_resistance(ALL)) / _positive(drawn_prediction)
    columns = {
        **with_interval("predicted_ice_resistance", predicted, drawn_prediction),
        "measured_over_predicted": ratio,
        "in_correlation": (ratio > 0) & ~_pitch_unknown(trials),
    }
    return columns, drawn_ratio


def _positive(force: Array) -> Array:
    return np.where(force > 0, force, np.nan)


def _pitch_unknown(trials: Trials) -> Flags:
    """Where a controllable-pitch group logged its rate alone."""
    unknown = np.zeros(len(trials.logged), bool)
    for group in trials.ship.propulsion.stated:
        if group.pitch == "controllable":
            unknown |= np.isnan(trials.column(f"{group.name}_power"))
    return unknown


def _doubts_about_shafts(trials: Trials, by_rate: OperatingPoint) -> list[Entry]:
    names = trials.column("trial")
    entries: list[Entry] = [warning("trial_rate_alone", trial=name) for name in names[_pitch_unknown(trials)]]
    for group, shaft in zip(trials.ship.propulsion.stated, by_rate.shafts, strict=True):
        has_both = trials.has_both(group.name)
        if group.pitch == "controllable":
            if has_both.any():
                entries.append(info("trial_rate_unused", name=group.name))
            continue
        logged = trials.column(f"{group.name}_power")
        implied = np.ravel(shaft.power)
        disagrees = has_both & (np.abs(implied / logged - 1) > _POWER_DISAGREEMENT)
        for row in np.flatnonzero(disagrees):
            megawatts = {"logged": logged[row] / 1e6, "implied": implied[row] / 1e6}
            entries.append(warning("trial_rate_disagrees", trial=names[row], name=group.name, **megawatts))
    return entries


def _doubts_about_ice(trials: Trials, measured: Array, sea: dict[str, float]) -> list[Entry]:
    """`sea` holds the sea's value of each column in which a trial may differ from it."""
    names = trials.column("trial")
    entries: list[Entry] = [warning("trial_without_ice_force", trial=name) for name in names[measured <= 0]]
    predicted = np.ravel(trials.predicted(ESTIMATE))
    for column, at_sea in sea.items():
        own = trials.column(column)
        differs = ~np.isnan(own) & ~np.isclose(own, at_sea)
        has_no_effect = predicted == np.ravel(trials.predicted(ESTIMATE, without=column))
        ignored = names[differs & has_no_effect]
        if len(ignored):
            entries.append(warning("trial_ice_unused", trials=list(ignored), column=column))
    return entries


def _correlation(ice: str, ratios: Sequence[Ratio]) -> list[Entry]:
    # A condition whose prediction has no draws gives a single one.
    draws = np.column_stack(np.broadcast_arrays(*(ratio.draws for ratio in ratios)))
    found = correlate(np.array([ratio.value for ratio in ratios]), draws)
    entries: list[Entry] = [
        rows(
            "coefficients",
            name="correlation_factor",
            unit="1",
            scale="full",
            ice=ice,
            value=found.factor,
            value_low=found.low,
            value_high=found.high,
            degrees_of_freedom=found.count - 1,
        )
    ]
    is_beyond_chance = found.low > 1 or found.high < 1
    if is_beyond_chance and abs(found.factor - 1) > _LARGE_CORRELATION:
        entries.append(warning("trials_disagree", ice=ice, factor=found.factor, low=found.low, high=found.high))
    return entries


STEPS = [Step("scale", analyse_trials)]
