"""R_IS, A, k_S and k_d: in each sheet for the model, and in each predicted thickness for the ship."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from icebasin.analyses.common.entries import Entry, coefficient, rows
from icebasin.analyses.common.grid import Grid
from icebasin.analyses.common.steps import Outcome, Step
from icebasin.analyses.common.study import Study
from icebasin.analyses.formulas.step import ShipIces
from icebasin.analyses.ice_resistance.fit import IceFit
from icebasin.analyses.ice_resistance.law import Cases
from icebasin.analyses.ice_resistance.scale import ShipIce
from icebasin.analyses.ice_resistance.step import IceFits
from icebasin.analyses.ice_resistance.tables import sheet_cases
from icebasin.analyses.load_coefficients.fit import Hull, bow_and_parallel_body, linear_terms
from icebasin.findings import info, warning
from icebasin.physics import Array, Values
from icebasin.physics.similarity import SPEED, to_model
from icebasin.physics.waterline import Waterline, draw_stations
from icebasin.stats.draws import ALL, ESTIMATE

_UNITS = {"r_is": "N", "a": "N*s/m", "k_s": "N/m2", "k_d": "N*s/m2"}


def build_hull(study: Study, ice_fits: IceFits) -> Outcome[Hull | None]:
    """The ship's waterline from its table, or else drawn from the particulars. None is needed without ice."""
    settings = study.settings
    ship = settings.ship
    table = study.campaign.waterline
    if not (ice_fits or settings.stand_in.level or settings.stand_in.broken):
        return Outcome(None, [])
    entries: list[Entry] = []
    if table is not None:
        method = "table"
        x, half_breadth, frame_angle = (table[name].to_numpy() for name in ("x", "half_breadth", "frame_angle"))
    elif ship.length and ship.beam and ship.entrance_angle and ship.stem_angle:
        method = "drawn"
        bow, parallel = bow_and_parallel_body(
            ship.length, ship.beam, ship.entrance_angle, ship.bow_length, ship.parallel_length
        )
        x, half_breadth, frame_angle = draw_stations(
            ship.length, ship.beam, bow, parallel, ship.entrance_angle, ship.stem_angle
        )
        entries.append(info("waterline_drawn", bow=bow, parallel=parallel))
    else:
        missing = settings.unset("ship.length", "ship.beam", "ship.stem_angle", "ship.entrance_angle")
        report = warning if settings.predict.drift_angle else info
        return Outcome(None, [report("lacks_waterline", keys=missing)])
    centre = ship.centre_of_gravity
    if centre is None:
        centre = float(x[0] + x[-1]) / 2
    if method == "drawn" and abs(centre) > 0.25 * np.ptp(x):
        return Outcome(None, [*entries, warning("lacks_centre", x=centre)])
    entries += [rows("methods", analysis="waterline", method=method), *study.friction_default()]
    waterline = Waterline.from_stations(x - centre, half_breadth, frame_angle)
    beam = ship.beam or 2 * float(half_breadth.max())
    model_friction = study.ship_friction if settings.basin.friction is None else settings.basin.friction
    return Outcome(Hull(waterline, study.ship_friction, model_friction, beam, centre), entries)


def fit_load_coefficients(study: Study, ice_fits: IceFits, hull: Hull | None) -> list[Entry]:
    entries: list[Entry] = []
    for (condition, ice), fit in ice_fits.items():
        sheets, cases = sheet_cases(fit, ice)
        entries += _terms(
            partial(model_resistance, fit, cases),
            speed=to_model(study.settings.predict.limit_speed, SPEED, study.scale),
            hull=hull.shrunk(study.scale) if hull else None,
            scale="model",
            condition=condition,
            ice=ice,
            sheet=sheets,
            thickness=cases.thickness,
        )
    return entries


def scale_load_coefficients(study: Study, grid: Grid, ship_ices: ShipIces, hull: Hull | None) -> list[Entry]:
    thickness = np.array(grid.thickness)
    entries: list[Entry] = []
    for (condition, ice), ship_ice in ship_ices.items():
        entries += _terms(
            partial(_ship_resistance, ship_ice, thickness),
            speed=study.settings.predict.limit_speed,
            hull=hull,
            scale="full",
            condition=condition,
            ice=ice,
            thickness=thickness,
        )
    return entries


def model_resistance(fit: IceFit, cases: Cases, source: str, speed: Values) -> Array:
    return fit.force(source, replace(cases, speed=speed))


def _ship_resistance(ship_ice: ShipIce, thickness: Array, source: str, speed: Values) -> Array:
    return ship_ice.resistance(source, thickness, speed)


def _terms(resistance: Callable[[str, Values], Array], speed: float, hull: Hull | None, **keys: Any) -> list[Entry]:
    """The rows of R_IS and A of `resistance(source, speed)`, and with a `hull` those of k_S and k_d."""

    def terms(source: str) -> dict[str, Values]:
        found: dict[str, Values] = {}
        found["r_is"], found["a"] = linear_terms(partial(resistance, source), speed)
        if hull:
            found["k_s"], found["k_d"] = hull.load_coefficients(partial(resistance, source), speed)
        return found

    draws = terms(ALL)
    return [coefficient(name, _UNITS[name], value, draws[name], **keys) for name, value in terms(ESTIMATE).items()]


STEPS = [
    Step("fit", build_hull, provides="hull"),
    Step("fit", fit_load_coefficients),
    Step("scale", scale_load_coefficients),
]
