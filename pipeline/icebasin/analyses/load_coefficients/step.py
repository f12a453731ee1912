"""R_IS, A, k_S and k_d: in each sheet for the model, and in each predicted thickness for the ship."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, replace
from functools import partial
from typing import Any, TypeAlias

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
from icebasin.physics.mesh import Stations
from icebasin.physics.similarity import SPEED, to_model
from icebasin.physics.waterline import Waterline, draw_stations
from icebasin.settings import DEEP
from icebasin.stats.draws import ALL, ESTIMATE

Hulls: TypeAlias = Mapping[str, Hull]
"""By condition. One that has no waterline is left out."""

_UNITS = {"r_is": "N", "a": "N*s/m", "k_s": "N/m2", "k_d": "N*s/m2"}


def build_hulls(study: Study, ice_fits: IceFits) -> Outcome[Hulls]:
    """Each condition's waterline: from the table, or else the mesh, or else drawn. Only a mesh's needs no ice."""
    settings = study.settings
    ship = settings.ship
    has_stand_in = bool(settings.stand_in.level or settings.stand_in.broken)
    if not (ice_fits or has_stand_in or study.campaign.mesh_at_draft):
        return Outcome({}, [])
    entries: list[Entry] = []
    names = settings.condition_names
    if study.campaign.waterline is not None:
        method = "table"
        columns = (study.campaign.waterline[name].to_numpy() for name in ("x", "half_breadth", "frame_angle"))
        lines = dict.fromkeys(names, Stations(*columns))
    elif study.campaign.mesh_at_draft:
        method = "mesh"
        lines = {name: study.campaign.mesh_at_draft[study.loading(name).draft or 0.0].stations for name in names}
    elif ship.length and ship.beam and ship.entrance_angle and ship.stem_angle:
        method = "drawn"
        bow, parallel = bow_and_parallel_body(
            ship.length, ship.beam, ship.entrance_angle, ship.bow_length, ship.parallel_length
        )
        drawn = draw_stations(ship.length, ship.beam, bow, parallel, ship.entrance_angle, ship.stem_angle)
        lines = dict.fromkeys(names, Stations(*drawn))
        entries.append(info("waterline_drawn", bow=bow, parallel=parallel))
    else:
        missing = settings.unset("ship.length", "ship.beam", "ship.stem_angle", "ship.entrance_angle")
        report = warning if settings.predict.drift_angle else info
        return Outcome({}, [report("lacks_waterline", keys=missing)])
    centre = ship.centre_of_gravity
    if centre is None:
        centre = float(lines[DEEP].x[0] + lines[DEEP].x[-1]) / 2
    if method == "drawn" and abs(centre) > 0.25 * lines[DEEP].length:
        return Outcome({}, [*entries, warning("lacks_centre", x=centre)])
    if ice_fits or has_stand_in:
        entries += [rows("methods", analysis="waterline", method=method), *study.friction_default()]

    shown = {condition for condition, _ in ice_fits}
    if has_stand_in:
        shown.add(DEEP)
    if method == "mesh":
        shown = set(names)
    going_astern = {condition.name for condition in settings.condition if condition.astern}
    hulls = {}
    for name, line in lines.items():
        astern = name in going_astern
        if astern and method == "drawn":
            if name in shown:
                report = warning if settings.predict.drift_angle else info
                entries.append(report("lacks_stern", condition=name))
            continue
        hulls[name] = _hull(study, line, centre, astern)
        if name in shown:
            entries.append(rows("waterline", condition=name, **asdict(line.reversed() if astern else line)))
    return Outcome(hulls, entries)


def _hull(study: Study, line: Stations, centre: float, astern: bool) -> Hull:
    settings = study.settings
    origin = centre
    if astern:
        origin = line.x[0] + line.x[-1] - centre
        line = line.reversed()
    waterline = Waterline.from_stations(line.x - origin, line.half_breadth, line.frame_angle)
    model_friction = study.ship_friction if settings.basin.friction is None else settings.basin.friction
    return Hull(waterline, study.ship_friction, model_friction, settings.ship.beam or line.beam, centre, astern)


def fit_load_coefficients(study: Study, ice_fits: IceFits, hulls: Hulls) -> list[Entry]:
    entries: list[Entry] = []
    for (condition, ice), fit in ice_fits.items():
        if fit.law.only_speed:
            entries.append(info("terms_need_speeds", condition=condition))
            continue
        hull = hulls.get(condition)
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


def scale_load_coefficients(study: Study, grid: Grid, ship_ices: ShipIces, hulls: Hulls) -> list[Entry]:
    thickness = np.array(grid.thickness)
    entries: list[Entry] = []
    for (condition, ice), ship_ice in ship_ices.items():
        if ship_ice.only_speed:
            continue
        entries += _terms(
            partial(_ship_resistance, ship_ice, thickness),
            speed=study.settings.predict.limit_speed,
            hull=hulls.get(condition),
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
    Step("fit", build_hulls, provides="hulls"),
    Step("fit", fit_load_coefficients),
    Step("scale", scale_load_coefficients),
]
