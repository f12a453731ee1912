"""Synthetic campaigns. Their truth is written out here, apart from the fits that must recover it."""

import shutil
from collections.abc import Iterable
from itertools import product
from pathlib import Path

import numpy as np

from icebasin.physics import GRAVITY, KNOT, Array, Values

SCALE, DIAMETER, DENSITY = 25.0, 4.6 / 25, 1003.0
LENGTH, BEAM, DRAFT = 120 / SCALE, 24 / SCALE, 8 / SCALE
K_P_OVER_STRENGTH = 0.9
BODY = {"body_length": 1.6, "body_width": 0.32, "waterplane_area": 0.45}


def ice_force(ice: str, h: float, v: Values, strength: float, beam: float, draft: float, buoyancy: float) -> Values:
    """The true ice resistance, at any scale."""
    froude, floating = v / np.sqrt(GRAVITY * beam), buoyancy * GRAVITY * h * beam * draft
    if ice == "broken":
        return (0.7 + 4.5 * froude) * floating
    return (1.3 + 6 * froude) * floating + (ice == "level") * (0.8 + 2.5 * froude) * strength * h**2


def _water(v: Values) -> Values:
    friction = 0.075 / (np.log10(np.maximum(v, 0.01) * LENGTH / 1.78e-6) - 2) ** 2
    return (1.2 * friction + 3e-4 + 0.35 * (v**2 / GRAVITY / LENGTH) ** 2) * 0.5 * DENSITY * 3700 / SCALE**2 * v**2


def _curves(advance: Values) -> tuple[Values, Values]:
    return 0.45 - 0.3 * advance - 0.12 * advance**2, 0.062 - 0.032 * advance - 0.018 * advance**2


def _write(path: Path, header: str, rows: Iterable[Iterable[object]]) -> None:
    lines = (",".join(f"{cell:.5g}" if isinstance(cell, float) else str(cell) for cell in row) for row in rows)
    path.write_text("\n".join([header, *lines]) + "\n", encoding="utf-8", newline="\n")


def _tow_log(path: Path, rng: np.random.Generator, speeds: Array, forces: Array) -> None:
    time = np.arange(0, 150, 0.1)
    speed = np.interp(time, [6, 10, 85, 89, 117, 121, 139, 144], [0, *np.repeat(speeds, 2), 0])
    entry = np.clip(np.cumsum(speed) * 0.1 / LENGTH, 0, 1) * (speed > 0)
    force = np.interp(speed, speeds, forces) * entry * (1 + 0.2 * np.sin(7 * time) + 0.1 * rng.normal(size=len(time)))
    force += 3 + 400 * np.gradient(speed, time) + 0.4 * rng.normal(size=len(time))
    _write(
        path,
        "time [s],speed [m/s],tow_force [N]",
        zip(time, (speed + 5e-4 * rng.normal(size=len(time))).round(4), force, strict=True),
    )


def _propulsion(v: float, rate: float, loss: float, ice: float = 0.0) -> tuple[float, float, float]:
    (k_t, k_q), unit, k_de = _curves(v / rate / DIAMETER), DENSITY * rate**2 * DIAMETER**4, 0.0
    for _ in range(20):
        thrust = (1 - loss + 0.06 * k_de) * k_t * unit * (0.95 if ice else 1)
        effective = 2 * thrust * (0.93 - loss - 0.05 * k_de)
        k_de = v * np.sqrt(DENSITY * 2 * DIAMETER**2 / effective)
    return _water(v) + ice - effective, thrust, (1.02 + 0.04 * k_de) * k_q * unit * DIAMETER * (1.12 if ice else 1)


def _propulsion_log(path: Path, rng: np.random.Generator, v: float, rates: tuple[float, float]) -> None:
    time, corners = np.arange(0, 80, 0.2), [6, 10, 38, 41, 70, 74]
    steady = np.array([(v, rate, *_propulsion(v, rate, 0.0)) for rate in rates]).T
    channels = [
        np.interp(time, corners, [0, *np.repeat(levels, 2), 0]) + zero + noise * rng.normal(size=len(time))
        for levels, zero, noise in zip(steady, (0, 0, 3, -1, 0.05), (5e-4, 5e-3, 1, 0.5, 0.01), strict=True)
    ]
    header = "time [s],speed [m/s],pod_rate [1/s],tow_force [N],pod_thrust [N],pod_torque [Nm]"
    _write(path, header, zip(time, *channels, strict=True))


def _body_factor(h: float, modulus: float) -> tuple[float, float]:
    """α·√S and f·β of the model body."""
    size = (DENSITY * GRAVITY * 12 * (1 - 0.36**2) / (modulus * h**3)) ** 0.25 * np.sqrt(BODY["waterplane_area"])
    return size, (1 + 0.1 / size) * (1 + 1.3 * size)


def _write_runs(folder: Path, runs: list[dict[str, object]]) -> None:
    columns = list(dict.fromkeys(key for run in runs for key in run))
    _write(folder / "runs.csv", ",".join(columns), ([run.get(key, "") for key in columns] for run in runs))


def write_natural_demo(folder: Path) -> None:
    """The same hull in thin natural ice, with its runs already reduced to means."""
    rng = np.random.default_rng(2027)
    folder.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(Path(__file__).with_name("natural.toml"), folder / "campaign.toml")
    runs: list[dict[str, object]] = [
        {"kind": "tow", "speed": v, "tow_force": _water(v) * rng.lognormal(0, 0.01)} for v in np.linspace(0.15, 1.2, 8)
    ]
    sheets = []
    for name, h in {"N1": 0.007, "N2": 0.009, "N3": 0.011, "N4": 0.013}.items():
        strength = 1.2e6 * rng.lognormal(0, 0.1)
        sheets += [(name, h * rng.lognormal(0, 0.03) * 1e3, strength * rng.lognormal(0, 0.08) / 1e6) for _ in range(4)]
        for ice, v in product(("level", "presawn"), (0.15, 0.35, 0.6)):
            force = ice_force(ice, h, v, strength, BEAM, DRAFT, DENSITY - 910) * rng.lognormal(0, 0.05) + _water(v)
            runs.append({"kind": "tow", "ice": ice, "sheet": name, "speed": v, "tow_force": force})
        typical = K_P_OVER_STRENGTH * strength * _body_factor(h, 5e9)[1] * h**2
        for peak, reach in rng.lognormal(0, 0.08, (2, 2)) * [typical, 0.42 * np.sqrt(h)]:
            runs.append({"kind": "breakthrough", "sheet": name, **BODY, "peak_force": peak, "peak_deflection": reach})
    _write_runs(folder, [{"run": f"{number:03}", **run} for number, run in enumerate(runs, 1)])
    _write(folder / "sheets.csv", "sheet,thickness [mm],flexural_strength [MPa]", sheets)


def write_demo(folder: Path) -> None:
    rng = np.random.default_rng(2026)
    runs: list[dict[str, object]] = []
    sheets: list[tuple[object, ...]] = []
    (folder / "logs").mkdir(parents=True)
    shutil.copyfile(Path(__file__).with_name("demo.toml"), folder / "campaign.toml")

    def add(kind: str, **cells: object) -> Path:
        name = f"{len(runs) + 1:03}"
        runs.append({"run": name, "kind": kind, **cells} | ({"file": f"logs/{name}.csv"} if "file" in cells else {}))
        return folder / "logs" / f"{name}.csv"

    def scattered(size: float) -> float:
        return float(np.exp(size * rng.normal()))

    speeds, true_ice = np.array([0.15, 0.35, 0.6]), {}
    for condition, loss, targets in (("deep", 0.0, (0.03, 0.04, 0.055, 0.07)), ("shallow", 0.04, (0.035, 0.05, 0.065))):
        for v in (0.2, 0.5, 0.8, 1.1, 1.4, 1.7, 1.9):
            add("tow", condition=condition, speed=v, tow_force=_water(v) * (1 + 3 * loss) * scattered(0.01))
        for v, rate in [(v, rate) for v in (0.0, 0.3, 0.6, 1.0) for rate in (9.0, 12.0)]:
            force, thrust, torque = (value * scattered(0.005) for value in _propulsion(v, rate, loss))
            add(
                "propulsion",
                condition=condition,
                speed=v,
                tow_force=force,
                pod_rate=rate,
                pod_thrust=thrust,
                pod_torque=torque,
            )
        for target in targets:
            name, h, strength = f"S{len(sheets) // 4 + 1}", target * scattered(0.04), 2e4 * scattered(0.1)
            sheets += [
                (name, h * scattered(0.03) * 1e3, strength * scattered(0.08) / 1e3, 40, target * 1e3, 20)
                for _ in range(4)
            ]
            true_ice[name] = h, strength
            where, effect = {"condition": condition, "sheet": name}, scattered(0.03) * (1 + 3 * loss)
            for ice in ("level", "presawn", "broken")[: 2 if loss else 3]:
                true = ice_force(ice, h, speeds, strength, BEAM, DRAFT, DENSITY - 910) * effect
                forces = true * [scattered(0.04) for _ in speeds] + _water(speeds)
                if ice == "level" and not loss:
                    _tow_log(add("tow", ice=ice, file=True, **where), rng, speeds, forces)
                    force, thrust, torque = _propulsion(0.35, 12.0, loss, true[1])
                    add(
                        "propulsion",
                        ice=ice,
                        **where,
                        speed=0.35,
                        tow_force=force,
                        pod_rate=12,
                        pod_thrust=thrust,
                        pod_torque=torque,
                    )
                    continue
                for v, force in zip(speeds, forces, strict=True):
                    add("tow", ice=ice, **where, speed=v, tow_force=force)
            size, factor = _body_factor(h, 4e7)
            for direction, share in () if loss else (("down", 1.0), ("up", 0.8)):
                peak = share * K_P_OVER_STRENGTH * strength * factor * h**2 * scattered(0.08)
                reach, along = (
                    0.28 * peak * size**2 / (0.45 * DENSITY * GRAVITY) * scattered(0.08),
                    np.linspace(0, 3.6, 360),
                )
                shape = np.interp(
                    along, [0.3, 0.8, 0.82, 1.3, 1.36, 3.1], [0, 0.56, 0.5, 1, 0.7, 0]
                ) + 0.003 * rng.normal(size=360)
                log = add("breakthrough", sheet=name, direction=direction, file=True, **BODY)
                _write(
                    log,
                    "time [s],deflection [mm],force [N]",
                    zip(along * 20, along * reach * 1e3, shape * peak + 2, strict=True),
                )
    _propulsion_log(add("propulsion", file=True), rng, 0.45, (9.0, 12.0))
    h, strength = true_ice["S2"]
    ahead = ice_force("level", h, 0.35, strength, BEAM, DRAFT, DENSITY - 910)
    for angle in (2, 4):  # invented loads of a plausible size, which test nothing about the drift model
        side = ahead * (1.0 + 0.8 * angle) * scattered(0.08)
        loads = {"tow_force": ahead * (1 + 0.06 * angle) + _water(0.35), "side_force": side, "moment": 0.3 * side}
        add("tow", ice="level", sheet="S2", speed=0.35, drift_angle=angle, **loads)
    for name, v in product(("S5", "S6", "S7"), (0.15, 0.35)):  # floes of 50 m, by the escort formula with C_k = 10
        on_ship = 1e4 * (10 + 9 * (v * SCALE**0.5 / KNOT) ** 1.3) * (true_ice[name][0] * SCALE) ** 1.2
        force = on_ship / SCALE**3 * scattered(0.04) + _water(v)
        add("tow", ice="broken", condition="shallow", sheet=name, floe_size=50 / SCALE, speed=v, tow_force=force)
    _write_runs(folder, runs)
    beams = (
        (name, 6 * h, 2 * h, h, strength * h**2 / 18 * scattered(0.08))
        for name, (h, strength) in true_ice.items()
        for _ in range(2)
    )
    _write(folder / "beams.csv", "sheet,length [m],width [m],thickness [m],load [N]", beams)
    header = (
        "sheet,thickness [mm],flexural_strength [kPa],elastic_modulus [MPa],target_thickness [mm],target_strength [kPa]"
    )
    _write(folder / "sheets.csv", header, sheets)
    _write(folder / "pod.csv", "J,KT,KQ", ((j, *_curves(j)) for j in np.arange(0, 1.01, 0.1)))
    _write(
        folder / "trials.csv", "trial,thickness,speed [kn],pod_power [MW]", [("T1", 1.0, 9.0, 9), ("T2", 1.4, 4.6, 9)]
    )
