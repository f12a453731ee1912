"""The ice of each sheet, from repeated measurements, cantilever beams and plate tests."""

import numpy as np
import pandas as pd

from icebasin.findings import Finding, error, warning
from icebasin.physics.ice import cantilever_strength, plate_modulus
from icebasin_schemas import results
from icebasin_schemas.validate import conform

# Only for a plate test's modulus, where the 0.5 % between fresh and doped water is far below its scatter.
_USUAL_DENSITY = 1000.0
_WIDEST_SPREAD = 3.0


def summarise_sheets(
    sheets: pd.DataFrame | None, beams: pd.DataFrame | None, water_density: float | None
) -> tuple[pd.DataFrame, list[Finding]]:
    """A row for each sheet. Beams give its thickness only where the sheets table does not."""
    parts = []
    if sheets is not None:
        parts.append(sheets)
    if beams is not None:
        measured = [] if sheets is None else sheets.dropna(subset="thickness")["sheet"]
        strength = cantilever_strength(beams["load"], beams["length"], beams["width"], beams["thickness"])
        thickness = beams["thickness"].mask(beams["sheet"].isin(measured))
        parts.append(pd.DataFrame({"sheet": beams["sheet"], "thickness": thickness, "flexural_strength": strength}))
    rows, findings = [], []
    for name, group in pd.concat(parts).groupby("sheet", sort=False) if parts else ():
        row = {"sheet": name, **group.select_dtypes("number").mean()}
        for column in ("thickness", "flexural_strength"):
            values = group[column].dropna()
            row |= {f"{column}_error": values.sem(), f"{column}_count": len(values)}
            if values.max() > _WIDEST_SPREAD * values.min():
                report = error if values.max() > 100 * values.min() else warning
                findings.append(report("sheet_spread", sheet=name, column=column, low=values.min(), high=values.max()))
        if "plate_load" in group:
            density = water_density or _USUAL_DENSITY
            plates = plate_modulus(group["plate_load"], group["plate_deflection"], row["thickness"], density)
            row["elastic_modulus"] = pd.concat([group["elastic_modulus"], plates]).mean()
        rows.append(row)
    return conform(results.SHEETS, pd.DataFrame(rows))[results.SHEETS.names], findings


def local_thickness(sheets: pd.DataFrame | None, sheet: str, first: float, last: float) -> float:
    """The sheet's mean thickness between two positions; NaN unless it was measured along that part of the tank."""
    if sheets is None:
        return np.nan
    profile = sheets[sheets["sheet"] == sheet].groupby("position")["thickness"].mean().dropna()
    low, high = sorted((first, last))
    if len(profile) < 2 or high < profile.index[0] or low > profile.index[-1]:
        return np.nan
    return float(np.interp(np.linspace(low, high, 101), profile.index, profile).mean())
