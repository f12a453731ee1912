"""The interaction of hull and propellers in each condition, from its ice-free propulsion runs."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from icebasin.analyses.common.entries import (
    Entry,
    RunColumns,
    Untested,
    Used,
    coefficient,
    covariance,
    lacking,
    refusal,
    rows,
)
from icebasin.analyses.common.steps import Outcome, Step
from icebasin.analyses.common.study import Study
from icebasin.analyses.interaction.fit import SAME_K_DE, InteractionFit, fit_polynomials
from icebasin.analyses.interaction.points import ModelShafts, model_shafts, run_coefficients
from icebasin.analyses.open_water.step import OpenWaters
from icebasin.findings import info, warning
from icebasin.stats.draws import ALL, ESTIMATE, with_interval

Interactions: TypeAlias = Mapping[str, InteractionFit]
_ICE_WORK_K_DE = 0.5
_USUAL_DEDUCTION = (-0.15, 0.5)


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
    curves = ["t", *(f"{group.name}_{factor}" for factor in ("i_tb", "i_qb") for group in groups)]
    fits = {}
    entries: list[Entry] = []
    for condition, runs in ice_free.groupby("condition", sort=False):
        water = open_waters[condition]
        speed = runs["speed"].to_numpy()
        if not water.fit.same_speed(speed[speed > 0]).any(axis=1).all():
            entries += water.caveats
        points = run_coefficients(runs, water.fit.at_run(speed), groups, study.basin.density)
        entries += [water.taken_at(speed), RunColumns(points), *_doubtful_runs(study, runs, points, groups)]
        points = points.dropna(subset=["k_de", *curves])
        if points.empty:
            continue
        fit = fit_polynomials(points["k_de"].to_numpy(), points[curves].to_numpy(), study.sampling, condition)
        fits[condition] = fit
        entries.append(Used(points.index))
        entries += _coefficients(study, condition, fit)
        entries += _curves(study, condition, fit)
    return Outcome(fits, entries)


def _doubtful_runs(
    study: Study, runs: pd.DataFrame, points: pd.DataFrame, groups: Sequence[ModelShafts]
) -> list[Entry]:
    entries: list[Entry] = []
    for row, run in runs["run"][points["t"].isna()].items():
        entries += refusal(runs.loc[[row]], [warning("no_effective_thrust", run=run)])
    for stated, group in zip(study.settings.propulsor, groups, strict=True):
        is_idle = points[f"{group.name}_i_tb"].isna().to_numpy()
        for row, run in runs["run"][is_idle].items():
            entries += refusal(runs.loc[[row]], [warning("shaft_idle", run=run, name=group.name)])
        advance = group.advance(runs)[~is_idle]
        beyond = advance[~group.curve.covers(advance)]
        if len(beyond):
            reach: dict[str, Any] = {"first": group.curve.first, "last": group.curve.last}
            reach |= {"low": beyond.min(), "high": beyond.max()}
            entries.append(warning("curve_extended", file=stated.open_water, name=group.name, **reach))
    for run, t in zip(runs["run"], points["t"], strict=True):
        if t < _USUAL_DEDUCTION[0] or t > _USUAL_DEDUCTION[1]:
            entries.append(warning("deduction_unusual", run=run, t=t))
    return entries


def _coefficients(study: Study, condition: str, fit: InteractionFit) -> list[Entry]:
    names = study.settings.propulsor_names
    curves = [("t", None), *((factor, name) for factor in ("i_tb", "i_qb") for name in names)]
    terms = [(f"{curve}_{power}", propulsor) for curve, propulsor in curves for power in range(fit.terms)]
    draws = fit.coefficients.pick(ALL)
    entries: list[Entry] = [
        coefficient(name, "1", value, drawn, condition=condition, propulsor=propulsor, degrees_of_freedom=fit.freedom)
        for (name, propulsor), value, drawn in zip(terms, fit.coefficients.estimate, draws, strict=True)
    ]
    labels = [f"{propulsor}_{name}" if propulsor else name for name, propulsor in terms]
    entries.append(covariance("interaction", labels, draws[..., 0], condition=condition))
    method = f"degree_{fit.terms - 1}"
    points = fit.freedom + fit.terms
    entries.append(rows("methods", analysis="interaction", condition=condition, method=method, points=points))
    if study.sampling.draws and not fit.freedom:
        entries.append(warning("not_counted_interaction", condition=condition))
    if fit.lowest > SAME_K_DE or fit.highest < _ICE_WORK_K_DE:
        report = warning if fit.lowest > 0.2 else info
        entries.append(report("interaction_held", condition=condition, low=fit.lowest, high=fit.highest))
    return entries


def _curves(study: Study, condition: str, fit: InteractionFit) -> list[Entry]:
    step = 0.05 * np.ceil(fit.highest / 10 + 1e-9)
    k_de = np.arange(0, max(fit.highest, 1.0) + step, step)
    k_de = np.unique(np.append(k_de, [fit.lowest, fit.highest]).round(6))
    best = fit.at(ESTIMATE, k_de)
    drawn = fit.at(ALL, k_de)
    return [
        rows(
            "interaction",
            condition=condition,
            propulsor=name,
            k_de=k_de,
            **with_interval("t", best.t, drawn.t),
            **with_interval("i_tb", best.i_tb[index], drawn.i_tb[index]),
            **with_interval("i_qb", best.i_qb[index], drawn.i_qb[index]),
            extrapolated=fit.outside(k_de),
        )
        for index, name in enumerate(study.settings.propulsor_names)
    ]


STEPS = [Step("fit", fit_interactions, provides="interactions")]
