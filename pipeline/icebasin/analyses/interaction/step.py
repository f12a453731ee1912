"""The interaction of hull and propellers in each condition, from its ice-free propulsion runs."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from icebasin.analyses.common.entries import Entry, RunColumns, Untested, Used, lacking, refusal, rows
from icebasin.analyses.common.steps import Outcome, Step
from icebasin.analyses.common.study import Study
from icebasin.analyses.interaction import tables
from icebasin.analyses.interaction.fit import fit_curves
from icebasin.analyses.interaction.loads import ICE_WORK_K_DE, SAME_K_DE, gaps_from_rest
from icebasin.analyses.interaction.model import InteractionFit
from icebasin.analyses.interaction.points import ModelShafts, model_shafts, run_coefficients
from icebasin.analyses.open_water.step import OpenWaters
from icebasin.findings import info, warning
from icebasin_schemas.kinds import IN_ICE

Interactions: TypeAlias = Mapping[str, InteractionFit]
_USUAL_DEDUCTION = (-0.15, 0.5)
# Tests that do not reach across this K_DE say too little of ice work.
_MIDDLE_OF_ICE_WORK = 0.2


def fit_interactions(study: Study, open_waters: OpenWaters) -> Outcome[Interactions]:
    ice_free = study.usable("propulsion", "open")
    if not (study.sound_runs["kind"] == "propulsion").any():
        return Outcome({}, [Untested("interaction")])
    if ice_free.empty:
        return Outcome({}, [])
    missing = lacking(study.settings, "interaction", "scale", "propulsor.diameter", "propulsor.open_water")
    if missing:
        return Outcome({}, refusal(ice_free, missing))
    groups = model_shafts(study)
    fits = {}
    entries: list[Entry] = []
    for condition, runs in ice_free.groupby("condition", sort=False):
        water = open_waters[condition]
        speed = runs["speed"].to_numpy()
        if not water.fit.same_speed(speed[speed > 0]).any(axis=1).all():
            entries += water.caveats
        points = run_coefficients(runs, water.under(runs), groups, study.run_density(runs))
        entries += [water.taken_at(speed), RunColumns(points), *_doubtful_runs(runs, points, groups)]
        runs = runs[_is_complete(runs, points, groups)]
        if runs.empty:
            continue
        fit = fit_curves(runs, points.loc[runs.index], groups, study.run_density(runs), study.sampling, condition)
        fits[condition] = fit
        tested = tables.Tested(condition, fit, groups, runs)
        entries += [Used(runs.index), *tables.coefficients(tested), *tables.curves(tested)]
        entries += _extended_curves(study, tested) + _untested_loads(study, condition, fit)
        entries.append(rows("methods", analysis="interaction", condition=condition, method="curves", points=len(runs)))
        if study.sampling.draws and not fit.freedom:
            entries.append(warning("not_counted_interaction", condition=condition))
    return Outcome(fits, entries)


def _is_complete(runs: pd.DataFrame, points: pd.DataFrame, groups: Sequence[ModelShafts]) -> pd.Series:
    """Whether each run has an effective thrust, and every shaft's rate and torque."""
    is_complete = points["t"].notna()
    for group in groups:
        is_complete &= np.isfinite(group.rate(runs)) & np.isfinite(group.measured(runs, "torque"))
    return is_complete


def _doubtful_runs(runs: pd.DataFrame, points: pd.DataFrame, groups: Sequence[ModelShafts]) -> list[Entry]:
    entries: list[Entry] = []
    for row, run in runs["run"][points["t"].isna()].items():
        entries += refusal(runs.loc[[row]], [warning("no_effective_thrust", run=run)])
    for group in groups:
        for row, run in runs["run"][np.isnan(group.rate(runs))].items():
            entries += refusal(runs.loc[[row]], [warning("shaft_idle", run=run, name=group.name)])
    for run, t in zip(runs["run"], points["t"], strict=True):
        if t < _USUAL_DEDUCTION[0] or t > _USUAL_DEDUCTION[1]:
            entries.append(warning("deduction_unusual", run=run, t=t))
    return entries


def _extended_curves(study: Study, tested: tables.Tested) -> list[Entry]:
    entries: list[Entry] = []
    for index, group in enumerate(tested.groups):
        inflow = tested.fit.inflow(index, group.advance(tested.runs))
        beyond = inflow[~group.curve.covers(inflow)]
        if len(beyond):
            reach: dict[str, Any] = {"first": group.curve.first, "last": group.curve.last}
            reach |= {"low": beyond.min().round(2), "high": beyond.max().round(2)}
            file = study.settings.propulsor[index].open_water
            entries.append(warning("curve_extended", file=file, name=group.name, **reach))
    return entries


def _untested_loads(study: Study, condition: str, fit: InteractionFit) -> list[Entry]:
    """The gaps in which ice work lies, and the range of the tests if it falls short of that work."""
    loads = fit.loads
    entries: list[Entry] = []
    if study.sound_runs["ice"].isin(IN_ICE).any():
        for start, end in gaps_from_rest(loads):
            if start < ICE_WORK_K_DE:
                entries.append(warning("interaction_gap", condition=condition, low=start, high=end))
    if loads.lowest > SAME_K_DE or loads.highest < ICE_WORK_K_DE:
        misses_ice_work = not loads.lowest <= _MIDDLE_OF_ICE_WORK <= loads.highest
        report = warning if misses_ice_work and not entries else info
        entries.append(report("interaction_held", condition=condition, low=loads.lowest, high=loads.highest))
    return entries


STEPS = [Step("fit", fit_interactions, provides="interactions")]
