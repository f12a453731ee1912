"""A curve for every condition, from the best that the campaign offers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np
import pandas as pd

from icebasin.analyses.common.entries import (
    Entry,
    Unused,
    Used,
    assumed,
    coefficient,
    columns_of,
    lacking,
    refusal,
    rows,
)
from icebasin.analyses.common.steps import Outcome, Step
from icebasin.analyses.common.study import Study
from icebasin.analyses.open_water.fit import Doubt, WaterCurve, WaterFit
from icebasin.analyses.open_water.form_factor import FormFactor, find_form_factor
from icebasin.analyses.open_water.residuary import fit_residuary
from icebasin.analyses.open_water.tows import Tows, WettedHull, count_speeds
from icebasin.findings import Finding, info, warning
from icebasin.physics import Array
from icebasin.physics.open_water import USUAL_WAVE_FACTOR, granville_form_factor
from icebasin.settings import DEEP
from icebasin.stats.draws import ALL
from icebasin.stats.smoothing import USUAL_SCATTER
from icebasin.wording import say

_LARGE_MISFIT = 0.15
_LARGE_SPIKE = 0.25
# Stated by us, not measured. An estimated surface tells only on the correction of friction from model to ship.
_DOUBT_OF_SURFACE = Doubt(share=0.03)
_DOUBT_OF_BORROWED = Doubt(share=0.15, waves=USUAL_WAVE_FACTOR)
_DOUBT_OF_ESTIMATE = Doubt(share=0.2, waves=1.5 * USUAL_WAVE_FACTOR)


@dataclass(frozen=True)
class OpenWater:
    """`caveats` say what stands in for towed runs. A step that puts the curve to use returns them with its own."""

    study: Study
    fit: WaterFit
    caveats: Sequence[Entry] = ()

    def under(self, runs: pd.DataFrame) -> Array:
        """The model's water resistance, N, at each run's speed and in its own water; NaN where that is unknown.

        Where the model was towed at that speed, it is the mean towed force, carried along the curve to the run.
        """
        towed = self.fit.towed
        same = self.fit.same_speed(runs["speed"].to_numpy())
        count = same.sum(axis=1)
        towed_share = towed["tow_force"].to_numpy() / self._trend(towed)
        carried = self._trend(runs) * (same @ towed_share) / np.maximum(count, 1)
        return np.where(count > 0, carried, self.on_curve(runs))

    def under_ice(self, runs: pd.DataFrame) -> Array:
        """The same for runs in ice. The water's part is small there, so with no curve it is taken as zero."""
        if self.fit.method == "none":
            return np.nan_to_num(self.under(runs))
        return self.under(runs)

    def on_curve(self, runs: pd.DataFrame) -> Array:
        """The curve's value, N, at each run's speed and in its own water."""
        return self.fit.on_curve(runs["speed"].to_numpy(), self.study.run_density(runs), self.study.run_viscosity(runs))

    def _trend(self, runs: pd.DataFrame) -> Array:
        """What the resistance is proportional to, between runs at nearly one speed: the curve, or with none ρV²."""
        if self.fit.curve is None or self.fit.model_hull is None:
            return self.study.run_density(runs) * runs["speed"].to_numpy() ** 2
        return self.on_curve(runs)

    def taken_at(self, speed: Array) -> Used:
        """The towed runs that `under` takes at these speeds."""
        return Used(self.fit.towed.index[self.fit.same_speed(speed).any(axis=0)])


OpenWaters: TypeAlias = Mapping[str, OpenWater]


def fit_open_water(study: Study) -> Outcome[OpenWaters]:
    runs = study.usable("tow", "open")
    is_towed = (runs["speed"] > 0) & (runs["tow_force"] > 0)
    entries: list[Entry] = [Unused(runs.index[~is_towed], say("unused_not_towed"))]
    waters: dict[str, OpenWater] = {}
    for condition in study.settings.condition_names:
        towed = runs[is_towed & (runs["condition"] == condition)]
        fit = _without_curve(study, condition, towed)
        obstacles = _obstacles(study, condition, fit)
        if len(towed) and fit.model_hull and not obstacles:
            tows = _as_coefficients(study, towed, fit.model_hull)
            curve = _fit_curve(study, condition, fit, fit.model_hull, tows)
            waters[condition] = OpenWater(study, replace(fit, method="fitted", curve=curve))
            entries += _form_factor_entries(study, condition, fit, curve)
            entries += _curve_entries(condition, waters[condition])
            entries += _stray_run(waters[condition], tows, curve)
            continue
        if len(towed):
            entries += refusal(towed, obstacles)
        fit = _substitute(study, condition, fit, waters.get(DEEP))
        waters[condition] = OpenWater(study, fit, _caveats(study, condition, fit))
    return Outcome(waters, entries)


def _without_curve(study: Study, condition: str, towed: pd.DataFrame) -> WaterFit:
    ship = study.settings.ship
    loading = study.loading(condition)
    fit = WaterFit("none", loading, towed)
    if not (ship.length and loading.wetted_surface):
        return fit
    hull = WettedHull(ship.length, loading.wetted_surface, ship.beam or np.nan)
    if not study.settings.scale:
        return replace(fit, ship_hull=hull)
    return replace(fit, ship_hull=hull, model_hull=hull.shrunk(study.scale))


def _obstacles(study: Study, condition: str, fit: WaterFit) -> list[Finding]:
    """What keeps a curve from being fitted to the towed runs."""
    found = []
    if count_speeds(fit.towed["speed"].to_numpy()) < 2:
        found.append(warning("lacks_water_speeds", condition=condition))
    keys = ["scale", "ship.length"]
    if not fit.loading.wetted_surface:
        keys.append("ship.wetted_surface")
    return found + lacking(study.settings, "water", *keys)


def _as_coefficients(study: Study, runs: pd.DataFrame, model: WettedHull) -> Tows:
    speed = runs["speed"].to_numpy()
    return Tows.of(model, speed, runs["tow_force"].to_numpy(), study.run_density(runs), study.run_viscosity(runs))


def _fit_curve(study: Study, condition: str, fit: WaterFit, model: WettedHull, tows: Tows) -> WaterCurve:
    stated = study.settings.ship.form_factor
    if stated is None:
        by_formula = granville_form_factor(fit.loading.block_coefficient, model.length, model.beam)
        form_factor = find_form_factor(tows, float(by_formula), study.sampling, condition)
    else:
        form_factor = FormFactor.fixed("given", stated)
    residuary = fit_residuary(tows, form_factor, study.sampling, condition)
    if fit.loading.surface_estimated:
        return WaterCurve(form_factor, residuary, _DOUBT_OF_SURFACE.draw(study.sampling, condition))
    return WaterCurve(form_factor, residuary)


def _substitute(study: Study, condition: str, fit: WaterFit, deep: OpenWater | None) -> WaterFit:
    """Deep water's curve if there is one, else an estimate if the hull is known well enough."""
    ship = study.settings.ship
    if deep and deep.fit.curve and deep.fit.method == "fitted":
        curve = replace(deep.fit.curve, doubt=_DOUBT_OF_BORROWED.draw(study.sampling, condition))
        return replace(fit, method="borrowed", curve=curve)
    if fit.ship_hull is None or fit.loading.surface_estimated or not ship.beam:
        return fit
    if ship.form_factor is None:
        value = granville_form_factor(fit.loading.block_coefficient, fit.ship_hull.length, ship.beam)
        form_factor = FormFactor.fixed("granville", float(value))
    else:
        form_factor = FormFactor.fixed("given", ship.form_factor)
    curve = WaterCurve(form_factor, doubt=_DOUBT_OF_ESTIMATE.draw(study.sampling, condition))
    return replace(fit, method="estimate", curve=curve)


def _caveats(study: Study, condition: str, fit: WaterFit) -> list[Entry]:
    keys = study.settings.unset("ship.wetted_surface", "ship.length", "ship.beam")
    entries: list[Entry] = [
        warning(f"water_{fit.method}", condition=condition, keys=keys),
        rows("methods", analysis="open_water", condition=condition, method=fit.method),
    ]
    if fit.curve and fit.curve.form_factor.method == "granville":
        entries.append(rows("methods", analysis="form_factor", condition=condition, method="granville"))
        entries.append(coefficient("form_factor", "1", fit.curve.form_factor.drawn.estimate, condition=condition))
        if not fit.loading.displacement:
            entries.append(assumed("C_B", fit.loading.block_coefficient))
    return entries


def _form_factor_entries(study: Study, condition: str, fit: WaterFit, curve: WaterCurve) -> list[Entry]:
    form_factor = curve.form_factor
    value = form_factor.drawn.estimate.item()
    draws = form_factor.drawn.draws.get(ALL, np.nan)
    entries: list[Entry] = [
        rows("methods", analysis="form_factor", condition=condition, method=form_factor.method),
        coefficient("form_factor", "1", value, draws, condition=condition, degrees_of_freedom=form_factor.freedom),
    ]
    if fit.loading.surface_estimated:
        entries.append(warning("surface_estimated", surface=fit.loading.wetted_surface))
    if form_factor.method != "given":
        entries.append(info(f"form_factor_{form_factor.method}", condition=condition, value=value))
    if len(fit.towed) == 2 and study.sampling.draws:
        entries.append(info("water_scatter_assumed", condition=condition, share=100 * USUAL_SCATTER))
    return entries


def _curve_entries(condition: str, water: OpenWater) -> list[Entry]:
    runs = water.fit.towed
    speed = runs["speed"].to_numpy()
    measured = runs["tow_force"].to_numpy()
    fitted = water.on_curve(runs)
    residual = measured / fitted - 1
    scatter = np.sqrt(np.mean(residual**2))
    fine_speed = np.linspace(0, speed.max(), 121)
    density = np.median(water.study.run_density(runs))
    viscosity = np.median(water.study.run_viscosity(runs))
    return [
        Used(runs.index),
        rows("methods", analysis="open_water", condition=condition, method="fitted", points=len(runs), scatter=scatter),
        rows(
            "residuals",
            analysis="open_water",
            **columns_of(runs, "run", "segment", "condition", "ice", "speed"),
            measured=measured,
            fitted=fitted,
            residual=residual,
        ),
        rows(
            "fit_curves",
            condition=condition,
            ice="open",
            speed=fine_speed,
            thickness=0.0,
            force=water.fit.on_curve(fine_speed, density, viscosity),
        ),
    ]


def _stray_run(water: OpenWater, tows: Tows, curve: WaterCurve) -> list[Finding]:
    """The run farthest off the curve; or else one that the curve has bent to meet, as if it were a hump."""
    runs = water.fit.towed
    residual = runs["tow_force"].to_numpy() / water.on_curve(runs) - 1
    spike = tows.off_neighbours(curve.form_factor.drawn.estimate.item())
    for code, shares, limit in (("water_misfit", residual, _LARGE_MISFIT), ("water_spike", spike, _LARGE_SPIKE)):
        worst = int(np.argmax(np.abs(shares)))
        if abs(shares[worst]) > limit:
            return [warning(code, run=runs["run"].iloc[worst], share=100 * shares[worst])]
    return []


STEPS = [Step("fit", fit_open_water, provides="open_waters")]
