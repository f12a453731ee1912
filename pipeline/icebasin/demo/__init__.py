"""A synthetic campaign. Its truth is written out here, apart from the fits that must recover it."""

import shutil
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from icebasin.physics import GRAVITY, Array, Values

SCALE, DIAMETER, DENSITY = 25.0, 4.6 / 25, 1003.0
LENGTH, BEAM, DRAFT = 120 / SCALE, 24 / SCALE, 8 / SCALE
K_P_OVER_STRENGTH = 0.9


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

    speeds, bodies = np.array([0.15, 0.35, 0.6]), {"body_length": 1.6, "body_width": 0.32, "waterplane_area": 0.45}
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
            size = (DENSITY * GRAVITY * 12 * (1 - 0.36**2) / (4e7 * h**3)) ** 0.25 * np.sqrt(0.45)
            for direction, share in () if loss else (("down", 1.0), ("up", 0.8)):
                peak = (
                    share * K_P_OVER_STRENGTH * strength * (1 + 0.1 / size) * (1 + 1.3 * size) * h**2 * scattered(0.08)
                )
                reach, along = (
                    0.28 * peak * size**2 / (0.45 * DENSITY * GRAVITY) * scattered(0.08),
                    np.linspace(0, 3.6, 360),
                )
                shape = np.interp(
                    along, [0.3, 0.8, 0.82, 1.3, 1.36, 3.1], [0, 0.56, 0.5, 1, 0.7, 0]
                ) + 0.003 * rng.normal(size=360)
                log = add("breakthrough", sheet=name, direction=direction, file=True, **bodies)
                _write(
                    log,
                    "time [s],deflection [mm],force [N]",
                    zip(along * 20, along * reach * 1e3, shape * peak + 2, strict=True),
                )
    columns = list(dict.fromkeys(key for run in runs for key in run))
    _write(folder / "runs.csv", ",".join(columns), ([run.get(key, "") for key in columns] for run in runs))
    header = (
        "sheet,thickness [mm],flexural_strength [kPa],elastic_modulus [MPa],target_thickness [mm],target_strength [kPa]"
    )
    _write(folder / "sheets.csv", header, sheets)
    _write(folder / "pod.csv", "J,KT,KQ", ((j, *_curves(j)) for j in np.arange(0, 1.01, 0.1)))
    _write(
        folder / "trials.csv", "trial,thickness,speed [kn],pod_power [MW]", [("T1", 1.0, 9.0, 9), ("T2", 1.4, 4.6, 9)]
    )
