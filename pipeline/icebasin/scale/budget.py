"""Where the headline results' uncertainty comes from, and the further test that would narrow it most."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from icebasin.fit.context import Context
from icebasin.fit.draws import ALL, ESTIMATE, SOURCES, interval
from icebasin.fit.ice import IceFit
from icebasin.fit.scatter import Scatter
from icebasin.physics import Array
from icebasin.scale.breakthrough import FrozenIn
from icebasin.scale.grid import thickness_scale
from icebasin.scale.performance import power_needed, thickness_held
from icebasin.scale.ship import Ship


def _shares(context: Context, result: str, predict: Callable[[str], Array], **keys: Any) -> dict[str, float]:
    value = predict(ESTIMATE).item()
    if not value > 0 or np.isnan(predict(ALL)).any():
        return {}
    widths = {source: np.ptp(interval(predict(source))) / 2 / value for source in SOURCES}
    widths = dict(sorted(((source, w) for source, w in widths.items() if w > 1e-9), key=lambda item: -item[1]))
    shares = {source: width**2 / sum(w**2 for w in widths.values()) for source, width in widths.items()}
    if shares:
        context.add(
            "budget",
            result=result,
            source=list(widths),
            **keys,
            half_width=list(widths.values()),
            share=list(shares.values()),
        )
    return shares


def record_budget(context: Context, ships: dict[str, Ship], bodies: list[FrozenIn]) -> None:
    predict = context.settings.predict
    h, v = np.array([predict.design_thickness]), np.array([predict.limit_speed])
    leading: list[tuple[str, dict[str, float], dict[str, float], float]] = []
    towed = [
        (ship, ice, fit)
        for ice in ("level", "broken")
        for ship in ships.values()
        if ice in ship.ice and (fit := ship.ice[ice].fit)
    ]
    for ship, ice, fit in towed[:1]:
        keys, result, thickness = {"condition": ship.condition, "ice": ice}, "resistance", h
        shares = _shares(
            context, result, partial(ship.resistance, ice=ice, thickness=h, speed=v), **keys, thickness=h, speed=v
        )
        if ship.interaction and not context.settings.unset("propulsor.power"):
            _ship_shares(ship, ice, h, v)
            held = partial(thickness_held, ship, ice=ice, speed=v)
            result, thickness = "limit_thickness", held(ESTIMATE)[0]
            shares = _shares(context, result, held, **keys, speed=v)
        if shares:
            model = thickness.item() / thickness_scale(context, ice)
            leading.append(
                (result, shares, _ice_tests(fit, model, v.item() / np.sqrt(context.settings.scale or 1)), model)
            )
    for body in bodies[:1]:
        shares = _shares(
            context, "breakthrough_force", partial(body.force, thickness=h), direction=body.direction, thickness=h
        )
        more = {"sheet": body.fit.scatter.sheet_count / (body.fit.scatter.sheet_count + 1)}
        leading += [("breakthrough_force", shares, more, h.item() / body.thickness_scale)] * bool(shares)
    for result, shares, remaining, model in leading[:1]:
        in_ice = sum(shares.get(source, 0) for source in ("run_scatter", "sheet", "thickness", "strength"))
        removed = {test: in_ice * (1 - left) for test, left in remaining.items()}
        # Doing a series of measurements over again halves its variance.
        removed |= {source: share / 2 for source, share in shares.items() if source not in ("run_scatter", "sheet")}
        for test, share in sorted(removed.items(), key=lambda item: -item[1]):
            where = model if test == "sheet" else np.nan
            context.add("next_test", test=test, result=result, model_thickness=where, narrowing=1 - np.sqrt(1 - share))


def _ship_shares(ship: Ship, ice: str, h: Array, v: Array) -> None:
    keys = {"condition": ship.condition, "ice": ice, "thickness": h}
    _shares(ship.context, "speed", lambda which: ship.steady(which, ice, h).speed, **keys)
    _shares(ship.context, "power", lambda which: power_needed(ship, which, ice, h, v).power, **keys, speed=v)


def _ice_tests(fit: IceFit, thickness: float, speed: float) -> dict[str, float]:
    """The share of the law's variance left after one sheet's runs are repeated, in a new sheet or in their own."""
    scatter, law, estimate = fit.scatter, fit.law, fit.parameters.estimate
    nearest = scatter.sheet[np.argmin(np.abs(fit.cases.thickness - thickness))]
    rows = np.flatnonzero(scatter.sheet == nearest)
    moved = fit.cases.take(rows)._replace(thickness=np.full(len(rows), thickness))
    target = moved.take(rows[:1] * 0)._replace(speed=speed, unsawn=1.0)
    gradient, (run, sheet) = law.jacobian(estimate, target)[0], scatter.typical_sizes()
    index = np.append(np.arange(len(scatter.sheet)), rows)
    repeated = Scatter(*(getattr(scatter, field)[index] for field in scatter.__dataclass_fields__))
    jacobian = np.vstack([scatter.jacobian, law.jacobian(estimate, moved)])
    fresh = replace(repeated, jacobian=jacobian, sheet=np.append(scatter.sheet, [f"{nearest} again"] * len(rows)))
    now, averaged = scatter.variance(gradient, run, sheet), np.where(scatter.sheet == nearest, run / np.sqrt(2), run)
    # A sheet that would upset the balance of the fit could be given no weight, so it never does harm.
    return {
        "sheet": min(fresh.variance(gradient, run, sheet) / now, 1.0),
        "runs": scatter.variance(gradient, averaged, sheet) / now,
    }
