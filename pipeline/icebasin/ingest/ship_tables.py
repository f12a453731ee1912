"""The tables that describe the ship: propeller curves, the waterline, trials and stand-in resistance."""

import numpy as np
import pandas as pd

from icebasin.findings import error, errors_in, warning
from icebasin.ingest.folder import Folder
from icebasin.physics.propeller import OpenWaterCurve
from icebasin_schemas import Table, inputs

STAND_IN_FORMULAS = {"level": ("lindqvist", "riska"), "broken": ("zuev",)}


def _sound(folder: Folder, table: Table, name: str | None) -> pd.DataFrame | None:
    """The table, if it holds no fault that would make further checks meaningless."""
    known = len(folder.findings)
    frame = folder.table(table, name)
    return None if errors_in(folder.findings[known:]) else frame


def read_curves(folder: Folder) -> dict[str, OpenWaterCurve]:
    files = {group.name: group.open_water for group in folder.settings.propulsor if group.open_water}
    curves = {name: _read_curve(folder, name) for name in dict.fromkeys(files.values())}
    return {group: curve for group, name in files.items() if (curve := curves[name])}


def _read_curve(folder: Folder, name: str) -> OpenWaterCurve | None:
    frame = _sound(folder, inputs.OPEN_WATER, name)
    if frame is None:
        return None
    frame["KQ"] = frame["KQ"].fillna(frame["10KQ"] / 10)
    points = frame.groupby("J")[["KT", "KQ"]].mean()
    points = points[(points["KQ"] > 0).cummin()]
    if frame["KQ"].isna().any():
        folder.findings.append(error("cell_empty", file=name, line=frame["KQ"].isna().idxmax(), column="KQ / 10KQ"))
    elif len(points) < 2 or points["KT"].iloc[0] <= points["KT"].iloc[-1]:
        folder.findings.append(error("curve_unusable", file=name))
    elif not 2.5 < points["KT"].iloc[0] / points["KQ"].iloc[0] < 25:
        folder.findings.append(error("curve_ratio", file=name, k_t=points["KT"].iloc[0], k_q=points["KQ"].iloc[0]))
    else:
        return OpenWaterCurve(points.index.to_numpy(), points["KT"].to_numpy(), points["KQ"].to_numpy())
    return None


def read_waterline(folder: Folder) -> pd.DataFrame | None:
    ship = folder.settings.ship
    frame = _sound(folder, inputs.WATERLINE, ship.waterline)
    if frame is None:
        return None
    frame = frame.sort_values("x")
    x, half = frame["x"].to_numpy(), frame["half_breadth"].to_numpy()
    if len(frame) < 2 or half[-1] >= half.max():
        folder.findings.append(error("waterline_no_bow", file=ship.waterline))
        return None
    for key, drawn, given in (("length", np.ptp(x), ship.length), ("beam", 2 * half.max(), ship.beam)):
        if given and abs(drawn / given - 1) > 0.12:
            report = warning if 0.6 < drawn / given < 1.5 else error
            folder.findings.append(report("waterline_size", file=ship.waterline, key=key, drawn=drawn, given=given))
    if ship.centre_of_gravity is not None and abs(ship.centre_of_gravity - (x[0] + x[-1]) / 2) > 0.25 * np.ptp(x):
        fault = error("centre_outside", file=ship.waterline, x=ship.centre_of_gravity, stern=x[0], stem=x[-1])
        folder.findings.append(fault)
    return frame


def read_trials(folder: Folder) -> pd.DataFrame | None:
    name = folder.table_file(inputs.TRIALS)
    frame = folder.table(inputs.TRIALS, name, {"condition": folder.settings.condition_names})
    for group in folder.settings.propulsor_names if frame is not None else ():
        columns = [f"{group}_rate", f"{group}_power"]
        lines = frame.index[frame[columns].isna().all(axis=1)]  # type: ignore[union-attr,index]
        folder.findings += [error("cell_empty", file=name, line=line, column=" / ".join(columns)) for line in lines]
    return frame


def read_stand_ins(folder: Folder) -> dict[str, pd.DataFrame]:
    tables = {}
    for ice, formulas in STAND_IN_FORMULAS.items():
        name = getattr(folder.settings.stand_in, ice)
        if name is None or name.lower() in formulas:
            continue
        if "." not in name:
            folder.findings.append(error("stand_in_unknown", file="campaign.toml", ice=ice, name=name, known=formulas))
        elif (frame := _sound(folder, inputs.STAND_IN, name)) is not None:
            if frame.groupby("thickness").size().min() < 2:
                folder.findings.append(error("stand_in_speeds", file=name))
            tables[ice] = frame
    return tables
