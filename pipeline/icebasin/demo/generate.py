"""Writing the synthetic campaigns: the truth with seeded scatter, as a laboratory would have recorded it."""

import shutil
from collections.abc import Iterable
from itertools import product
from pathlib import Path

import numpy as np

from icebasin.demo import truth
from icebasin.physics import Array

_ICE_SPEEDS = np.array([0.15, 0.35, 0.6])
_TARGET_STRENGTH, _MODULUS = 2e4, 4e7
# Each condition's loss of thrust, and its sheets: the target thickness, and the strength reached over the target.
_CONDITIONS = {
    "deep": (0.0, {"S1": (0.03, 0.9), "S2": (0.04, 1.1), "S3": (0.055, 0.95), "S4": (0.07, 1.08)}),
    "shallow": (0.04, {"S5": (0.035, 1.12), "S6": (0.05, 0.88), "S7": (0.065, 1.0)}),
}


class _Laboratory:
    """Keeps the run log of one campaign, and writes its files."""

    def __init__(self, folder: Path, settings: str, seed: int) -> None:
        self.folder, self.rng = folder, np.random.default_rng(seed)
        self._runs: list[dict[str, object]] = []
        folder.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(Path(__file__).with_name(settings), folder / "campaign.toml")

    def scatter(self, size: float) -> float:
        return float(self.rng.lognormal(0, size))

    def noise(self, size: float, like: Array) -> Array:
        return self.rng.normal(0, size, len(like))

    def run(self, kind: str, log: dict[str, Array] | None = None, **cells: object) -> None:
        name = f"{len(self._runs) + 1:03}"
        if log:
            (self.folder / "logs").mkdir(exist_ok=True)
            cells["file"] = f"logs/{name}.csv"
            self.write(f"logs/{name}.csv", ",".join(log), zip(*log.values(), strict=True))
        self._runs.append({"run": name, "kind": kind, **cells})

    def write(self, name: str, header: str, rows: Iterable[Iterable[object]]) -> None:
        lines = (",".join(f"{cell:.5g}" if isinstance(cell, float) else str(cell) for cell in row) for row in rows)
        (self.folder / name).write_text("\n".join([header, *lines]) + "\n", encoding="utf-8", newline="\n")

    def write_run_log(self) -> None:
        columns = list(dict.fromkeys(key for run in self._runs for key in run))
        self.write("runs.csv", ",".join(columns), ([run.get(key, "") for key in columns] for run in self._runs))


def write_demo(folder: Path) -> None:
    """A twin-pod icebreaker in model ice, in deep and shallow water."""
    lab = _Laboratory(folder, "demo.toml", seed=2026)
    sheets: list[tuple[object, ...]] = []
    beams: list[tuple[object, ...]] = []
    for condition, (loss, targets) in _CONDITIONS.items():
        _ice_free_runs(lab, condition, loss)
        for name, (target, reached) in targets.items():
            h, strength = target * lab.scatter(0.04), _TARGET_STRENGTH * reached
            for _ in range(4):
                measured = h * lab.scatter(0.03) * 1e3, strength * lab.scatter(0.08) / 1e3, _MODULUS / 1e6
                sheets.append((name, *measured, target * 1e3, _TARGET_STRENGTH / 1e3))
            beams += [(name, 6 * h, 2 * h, h, strength * h**2 / 18 * lab.scatter(0.08)) for _ in range(2)]
            _ice_runs(lab, condition, name, h, strength, loss)
            if condition == "deep":
                _breakthrough_runs(lab, name, h, strength)
            if name == "S2":
                _drift_runs(lab, name, h, strength)
    lab.run("propulsion", _propulsion_log(lab, 0.45, (9.0, 12.0)))
    lab.write_run_log()
    measures = (
        "thickness [mm],flexural_strength [kPa],elastic_modulus [MPa],target_thickness [mm],target_strength [kPa]"
    )
    lab.write("sheets.csv", f"sheet,{measures}", sheets)
    lab.write("beams.csv", "sheet,length [m],width [m],thickness [m],load [N]", beams)
    lab.write("pod.csv", "J,KT,KQ", ((j, *truth.propeller(j)) for j in np.arange(0, 1.01, 0.1)))
    lab.write("trials.csv", "trial,thickness,speed [kn],pod_power [MW]", [("T1", 1.2, 5.1, 9), ("T2", 1.4, 2.7, 9)])


def _ice_free_runs(lab: _Laboratory, condition: str, loss: float) -> None:
    for v in (0.2, 0.5, 0.8, 1.1, 1.4, 1.7, 2.0, 2.2):
        force = truth.water_force(v) * (1 + 3 * loss) * lab.scatter(0.01)
        lab.run("tow", condition=condition, speed=v, tow_force=force)
    for v, rate in product((0.0, 0.3, 0.6, 1.0), (9.0, 12.0)):
        means = {name: mean * lab.scatter(0.005) for name, mean in truth.self_propelled(v, rate, loss).items()}
        means["tow_force"] += 3 * loss * truth.water_force(v)
        lab.run("propulsion", None, condition=condition, speed=v, pod_rate=rate, **means)


def _ice_runs(lab: _Laboratory, condition: str, sheet: str, h: float, strength: float, loss: float) -> None:
    shared, deep = lab.scatter(0.03) * (1 + 3 * loss), condition == "deep"
    for ice in ("level", "presawn", "broken") if deep else ("level", "presawn"):
        true = truth.ice_force(ice, h, _ICE_SPEEDS, strength) * shared
        forces = true * lab.rng.lognormal(0, 0.04, len(true)) + truth.water_force(_ICE_SPEEDS) * (1 + 3 * loss)
        if deep and ice == "level":
            lab.run("tow", _tow_log(lab, forces), ice=ice, sheet=sheet)
            means = truth.self_propelled(_ICE_SPEEDS[1], 12.0, ice=true[1])
            lab.run("propulsion", None, ice=ice, sheet=sheet, speed=_ICE_SPEEDS[1], pod_rate=12, **means)
        else:
            for v, force in zip(_ICE_SPEEDS, forces, strict=True):
                lab.run("tow", ice=ice, condition=condition, sheet=sheet, speed=v, tow_force=force)


def _breakthrough_runs(lab: _Laboratory, sheet: str, h: float, strength: float) -> None:
    """Slack, a crack on the way up, a drop at the peak, and a fall to nothing; in units of the peak and its reach."""
    along = np.linspace(0, 4, 360)
    for direction, share in (("down", 1.0), ("up", 0.8)):
        peak, reach = (value * share * lab.scatter(0.08) for value in truth.breakthrough(h, strength, _MODULUS))
        corners = [0.3, 0.8, 0.82, 1.3, 1.36, 3.1 * lab.scatter(0.08)]
        shape = np.interp(along, corners, [0, 0.56 * lab.scatter(0.08), 0.45, 1, 0.7 * lab.scatter(0.1), 0])
        force = (shape + lab.noise(0.003, along)) * peak + 2
        log = {"time [s]": along * 20, "deflection [mm]": along * reach * 1e3, "force [N]": force}
        lab.run("breakthrough", log, sheet=sheet, direction=direction, **truth.BODY)


def _drift_runs(lab: _Laboratory, sheet: str, h: float, strength: float) -> None:
    """Invented loads of about the method's size, which test nothing about the method."""
    ahead = truth.ice_force("level", h, 0.35, strength)
    for angle, ratios in ((2, (1.2, 3.6, 0.36)), (4, (1.25, 4.4, 0.24))):
        resistance, side_force, moment = (ahead * ratio * lab.scatter(0.08) for ratio in ratios)
        loads = {"tow_force": resistance + truth.water_force(0.35), "side_force": side_force, "moment": moment}
        lab.run("tow", None, ice="level", sheet=sheet, speed=0.35, drift_angle=angle, **loads)


def _tow_log(lab: _Laboratory, forces: Array) -> dict[str, Array]:
    """Three speeds, with a zero offset, inertia, the entry into the ice and its breaking cycle."""
    time = np.arange(0, 150, 0.1)
    speed = np.interp(time, [6, 10, 85, 89, 117, 121, 139, 144], [0, *np.repeat(_ICE_SPEEDS, 2), 0])
    entry = np.clip(np.cumsum(speed) * 0.1 / truth.LENGTH, 0, 1) * (speed > 0)
    force = np.interp(speed, _ICE_SPEEDS, forces) * entry * (1 + 0.2 * np.sin(7 * time) + lab.noise(0.1, time))
    force += 3 + 400 * np.gradient(speed, time) + lab.noise(0.4, time)
    return {"time [s]": time, "speed [m/s]": (speed + lab.noise(5e-4, time)).round(4), "tow_force [N]": force}


def _propulsion_log(lab: _Laboratory, v: float, rates: tuple[float, float]) -> dict[str, Array]:
    time, corners = np.arange(0, 80, 0.2), [6, 10, 38, 41, 70, 74]
    steady = np.array([(v, rate, *truth.self_propelled(v, rate).values()) for rate in rates]).T
    zeros_and_noises = {
        "speed [m/s]": (0, 5e-4),
        "pod_rate [1/s]": (0, 5e-3),
        "tow_force [N]": (3, 1),
        "pod_thrust [N]": (-1, 0.5),
        "pod_torque [Nm]": (0.05, 0.01),
    }
    return {"time [s]": time} | {
        name: np.interp(time, corners, [0, *np.repeat(levels, 2), 0]) + zero + lab.noise(noise, time)
        for levels, (name, (zero, noise)) in zip(steady, zeros_and_noises.items(), strict=True)
    }


def write_natural_demo(folder: Path) -> None:
    """The same hull in natural ice, with its runs already reduced to means."""
    lab = _Laboratory(folder, "natural.toml", seed=2027)
    sheets: list[tuple[object, ...]] = []
    for v in np.linspace(0.15, 1.2, 8):
        lab.run("tow", speed=v, tow_force=truth.water_force(v) * lab.scatter(0.01))
    for name, h in {"N1": 0.007, "N2": 0.009, "N3": 0.011, "N4": 0.013}.items():
        strength = 1.2e6 * lab.scatter(0.1)
        sheets += [(name, h * lab.scatter(0.03) * 1e3, strength * lab.scatter(0.08) / 1e6) for _ in range(4)]
        for ice, v in product(("level", "presawn"), _ICE_SPEEDS):
            force = truth.ice_force(ice, h, v, strength) * lab.scatter(0.05) + truth.water_force(v)
            lab.run("tow", ice=ice, sheet=name, speed=v, tow_force=force)
        for _ in range(2):
            peak, reach = (value * lab.scatter(0.08) for value in truth.breakthrough(h, strength, 5e9))
            lab.run("breakthrough", None, sheet=name, **truth.BODY, peak_force=peak, peak_deflection=reach)
    for h, v in product((0.035, 0.05, 0.065), _ICE_SPEEDS[:2]):  # floes do not break, so they keep the model's scale
        force = truth.floe_force(h, v) * lab.scatter(0.04) + truth.water_force(v)
        lab.run("tow", ice="broken", thickness=h, floe_size=50 / truth.SCALE, speed=v, tow_force=force)
    lab.write_run_log()
    lab.write("sheets.csv", "sheet,thickness [mm],flexural_strength [MPa]", sheets)
