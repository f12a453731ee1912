"""What a basin would measure, without noise, on the model of the worked ship. All of it is synthetic."""

import csv
import json
from dataclasses import dataclass, field, replace
from math import inf, sqrt

import numpy as np

from worked import drift, formulas, punch
from worked import ship as true
from worked.ship import BASIN, DEEP, ICE_SPEEDS, SCALE, Condition, G, Ship, root

THRUST_LOSS = {"wing": 0.07, "centre": 0.02}
TORQUE_GAIN = {"wing": 0.13, "centre": 0.05}
K_DE_IN_ICE = (0.35, 0.5, 0.8)
CONTACT = 0.011
TRIALS = (
    {"trial": "rates", "thickness": 1.2, "speed": 2.1, "wing_rate": 2.2, "centre_rate": 1.9},
    {"trial": "powers", "thickness": 0.9, "speed": 3.0, "wing_power": 3.1e6, "centre_power": 5.2e6},
    {
        "trial": "strong",
        "thickness": 1.4,
        "speed": 1.1,
        "wing_rate": 2.3,
        "centre_power": 6e6,
        "flexural_strength": 6.4e5,
    },
    {"trial": "floes", "ice": "broken", "thickness": 2.4, "speed": 2.5, "wing_power": 4e6, "centre_rate": 2.0},
    {"trial": "both", "thickness": 1.0, "speed": 2.6, "wing_rate": 2.2, "wing_power": 3.5e6, "centre_power": 5e6},
    {"trial": "clear", "thickness": 0.0, "speed": 5.0, "wing_power": 1e6, "centre_power": 1.5e6},
    # Too little power for the water alone.
    {"trial": "weak", "thickness": 1.0, "speed": 6.0, "wing_power": 3.6e5, "centre_power": 5.4e5},
)


@dataclass(frozen=True)
class Campaign:
    """`programmes` names the tests that were run beside the tows in level ice."""

    ship: Ship = field(default_factory=Ship)
    conditions: tuple[Condition, ...] = (DEEP,)
    programmes: tuple[str, ...] = ()
    thickness: tuple[float, ...] = (1.1, 2.9)
    speed: tuple[float, ...] = (1.5, 4.2)
    power_fraction: tuple[float, ...] = (0.6, 1.0)
    drift_angle: tuple[float, ...] = (3.0,)
    ice_drift_speed: tuple[float, ...] = ()
    channel_width: tuple[float, ...] = (0.0,)
    through_stem: bool = False
    steering: str | None = None
    ducted: bool = False
    bulb: bool = False
    uncertainty: tuple[tuple[str, float], ...] = (("draws", 0),)

    def ship_in(self, name):
        condition = next(condition for condition in self.conditions if condition.name == name)
        return replace(self.ship, condition=condition)

    @property
    def ice_kinds(self):
        kinds = ["level"]
        if self.ship.split:
            kinds.append("presawn")
        if "broken" in self.programmes:
            kinds.append("broken")
        return kinds


def settings(campaign):
    ship = campaign.ship
    given = {
        "title": "Worked campaign (synthetic)",
        "scale": SCALE,
        "ship": {
            "length": true.LENGTH,
            "beam": true.BEAM,
            "draft": true.DRAFT,
            "displacement": true.DISPLACEMENT,
            "wetted_surface": true.SURFACE,
            "form_factor": true.FORM_FACTOR,
            "correlation_allowance": ship.allowance,
            "friction": true.FRICTION,
            "added_mass": true.ADDED_MASS,
            "waterline": "waterline.csv",
            "centre_of_gravity": drift.CENTRE_OF_GRAVITY,
            "stem_angle": formulas.STEM_ANGLE,
            "entrance_angle": formulas.ENTRANCE_ANGLE,
            "bow_length": formulas.BOW,
            "parallel_length": formulas.PARALLEL,
        },
        "basin": _medium(BASIN) | {"ice": "natural" if ship.natural else "model"},
        "sea": _medium(ship.sea)
        | {
            "flexural_strength": ship.strength,
            "elastic_modulus": ship.sea_modulus,
            "concentration": formulas.CONCENTRATION,
        },
        "propulsor": [_propulsor(campaign, group) for group in ship.groups],
        "condition": [{"name": c.name, "depth": c.depth, "draft": c.draft} for c in campaign.conditions[1:]],
        "predict": {
            "thickness": campaign.thickness,
            "speed": campaign.speed,
            "power_fraction": campaign.power_fraction,
            "drift_angle": campaign.drift_angle,
            "ice_drift_speed": campaign.ice_drift_speed,
            "channel_width": campaign.channel_width,
            "channel_axis": "stem" if campaign.through_stem else "centre",
            "limit_speed": true.LIMIT_SPEED,
        },
        "uncertainty": dict(campaign.uncertainty),
    }
    if not ship.split:
        given["fit"] = {"breaking_share": true.BREAKING_SHARE}
    if ship.groups and ship.tested_k_de is None:
        given["ship"]["thrust_deduction"] = campaign.conditions[0].deduction[0]
    if "breakthrough" in campaign.programmes:
        given["body"] = {
            "length": punch.BODY.length,
            "width": punch.BODY.width,
            "waterplane_area": punch.BODY.area,
            "available_force": punch.AVAILABLE_FORCE,
            "adhesion": punch.ADHESION,
        }
    if "escort" in campaign.programmes:
        given["escort"] = {"floe_size": [50, 220, 600], "thickness": [0.4, 1.3, 2.8, 9.0], "speed": [0.8, 2.4, 3.0]}
        given["ship"] |= {
            "ice_class": "IA Super",
            "bow_waterplane_area": formulas.BOW_AREA,
            "quarter_beam_angle": formulas.QUARTER_ANGLE,
            "quarter_beam_rake": formulas.QUARTER_RAKE,
            "bulb": campaign.bulb,
        }
    return given


def _medium(medium):
    return {"water_density": medium.density, "water_viscosity": medium.viscosity, "ice_density": medium.ice_density}


def _propulsor(campaign, group):
    given = {name: getattr(group, name) for name in ("name", "count", "diameter", "power", "efficiency")}
    given["open_water"] = f"{group.name}.csv"
    for name in ("torque_limit", "rate_limit"):
        if getattr(group, name) < inf:
            given[name] = getattr(group, name)
    if campaign.ship.tested_k_de is None:
        given |= {"i_tb": group.i_tb, "i_qb": group.i_qb}
    if campaign.ducted:
        given |= {"pitch": "controllable", "nozzle": True}
    if campaign.steering:
        given |= {"x": drift.SHAFT_X, "astern_ratio": drift.ASTERN_RATIO}
    if campaign.steering and group.count == 2:
        given |= {"steering": campaign.steering, "y": drift.WING_Y, "side_force_ratio": drift.RUDDER_RATIO}
    return given


def open_water_tows(ship):
    for froude in true.TOWED_FROUDE:
        speed = froude * sqrt(G * true.LENGTH / SCALE)
        yield {"kind": "tow", "speed": speed, "tow_force": ship.model_water(speed)}


def ice_tows(ship, ice):
    for sheet in ship.sheets:
        for speed in ICE_SPEEDS:
            force = ship.model_water(speed) + ship.model_ice(ice, sheet, speed)
            yield {"kind": "tow", "ice": ice, "sheet": sheet.name, "speed": speed, "tow_force": force}


def _shaft_readings(ship, speed, rate, in_ice=False):
    """Each group's rate, thrust and torque, and the thrust of all. The groups turn at one advance ratio."""
    readings, total = {}, 0.0
    for group in ship.groups:
        own_rate = rate * ship.groups[0].diameter / group.diameter
        working = speed, own_rate, group.diameter / SCALE, BASIN.density
        thrust, torque = group.i_tb * group.free_thrust(*working), group.i_qb * group.free_torque(*working)
        if in_ice:
            thrust *= 1 - THRUST_LOSS[group.name]
            torque *= 1 + TORQUE_GAIN[group.name]
        readings |= {f"{group.name}_rate": own_rate, f"{group.name}_thrust": thrust, f"{group.name}_torque": torque}
        total += group.count * thrust
    return readings, total


def _propulsion_run(ship, k_de, speed, in_ice=False):
    effective_thrust = (ship.k_de(speed, 1.0, SCALE, BASIN.density) / k_de) ** 2 if speed else 150.0
    thrust = effective_thrust / (1 - ship.deduction(k_de))
    rate = root(lambda n: _shaft_readings(ship, speed, n, in_ice)[1] - thrust, 0.1, 100)
    run = {"kind": "propulsion", "speed": speed, "tow_force": ship.model_water(speed) - effective_thrust}
    return run | _shaft_readings(ship, speed, rate, in_ice)[0]


def propulsion_runs(ship):
    """At towed speeds and halfway between them, since a run that is merely near one borrows its force."""
    for k_de in np.linspace(*ship.tested_k_de, 35).tolist():
        froude = 0.005 * round(30 * k_de / sqrt(1 + k_de**2))
        yield _propulsion_run(ship, k_de, froude * sqrt(G * true.LENGTH / SCALE))


def propulsion_in_ice(ship):
    """The ice holds the propelled model back by 9 % more than the towed one."""
    for sheet, k_de in zip(ship.sheets, K_DE_IN_ICE, strict=True):
        run = _propulsion_run(ship, k_de, 0.4, in_ice=True)
        run["tow_force"] += 1.09 * ship.model_ice("level", sheet, run["speed"])
        yield run | {"ice": "level", "sheet": sheet.name}


def drift_tows(ship):
    for sheet, angle in zip(ship.sheets, (2.0, -3.0, 4.0), strict=True):
        force = ship.model_water(0.45) + 1.3 * ship.model_ice("level", sheet, 0.45)
        run = {"kind": "tow", "ice": "level", "sheet": sheet.name, "speed": 0.45, "drift_angle": angle}
        yield run | {"tow_force": force, "side_force": 41.0 * angle, "moment": 17.0 * angle}


def breakthroughs(ship, folder):
    travel = np.linspace(-0.5, 3.0, 351)
    shape = np.interp(travel, *zip(*punch.DIAGRAM, strict=True))
    for direction, body in zip(("down", "up"), punch.MODEL_BODIES, strict=True):
        for sheet in ship.sheets:
            force, deflection = punch.peak(direction, body, sheet.thickness, sheet.strength, sheet.modulus)
            file = f"{direction}-{sheet.name}.csv"
            points = zip(CONTACT + travel * deflection, shape * force, strict=True)
            write_table(folder / file, [{"deflection [m]": w, "force [N]": p} for w, p in points])
            run = {"kind": "breakthrough", "ice": "level", "sheet": sheet.name, "direction": direction, "file": file}
            yield run | {"body_length": body.length, "body_width": body.width, "waterplane_area": body.area}


def runs(campaign, folder):
    log = []
    for condition in campaign.conditions:
        ship, own = campaign.ship_in(condition.name), []
        if condition.water == "towed":
            own += open_water_tows(ship)
        for ice in campaign.ice_kinds:
            own += ice_tows(ship, ice)
        if ship.groups and ship.tested_k_de:
            own += propulsion_runs(ship)
        if "checks" in campaign.programmes:
            own += [*propulsion_in_ice(ship), *drift_tows(ship)]
        log += [run | {"condition": condition.name} for run in own]
    if "breakthrough" in campaign.programmes:
        log += breakthroughs(campaign.ship, folder)
    return log


def write_table(path, rows):
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(name for row in rows for name in row)))
        writer.writeheader()
        writer.writerows(rows)


def write_settings(folder, given):
    def inline(value):
        if isinstance(value, dict):
            return "{" + ", ".join(f"{key} = {inline(v)}" for key, v in value.items() if v is not None) + "}"
        if isinstance(value, list | tuple):
            return "[" + ", ".join(map(inline, value)) + "]"
        return json.dumps(value)

    lines = [f"{key} = {inline(value)}\n" for key, value in given.items()]
    (folder / "campaign.toml").write_text("".join(lines), encoding="utf-8")


def write(campaign, folder, given=None, log=None):
    """Fill `folder`. `given` and `log` take the place of the campaign's own settings and runs."""
    write_settings(folder, given or settings(campaign))
    if log is None:
        log = runs(campaign, folder)
    if log:
        write_table(folder / "runs.csv", [{"run": f"R{number}"} | run for number, run in enumerate(log)])
    names = ("sheet", "thickness", "flexural_strength", "elastic_modulus", "density")
    write_table(folder / "sheets.csv", [dict(zip(names, sheet, strict=True)) for sheet in campaign.ship.sheets])
    names = ("x", "half_breadth", "frame_angle")
    write_table(folder / "waterline.csv", [dict(zip(names, station, strict=True)) for station in drift.STATIONS])
    for group in campaign.ship.groups:
        advances = [step / 10 for step in range(13)]
        curve = [
            {"J": j, "KT": group.k_t[0] - group.k_t[1] * j, "KQ": group.k_q[0] - group.k_q[1] * j} for j in advances
        ]
        write_table(folder / f"{group.name}.csv", curve)
    if "trials" in campaign.programmes:
        write_table(folder / "trials.csv", TRIALS)
    return folder
