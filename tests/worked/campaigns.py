"""The worked campaigns, their results, and the comparison of a table with its answers."""

import tempfile
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import pandas as pd

import icebasin
from worked import basin
from worked.answers import ANSWERS, Near
from worked.basin import Campaign
from worked.ship import CENTRE, DEEP, MODEL_SHEETS, SEA, SHALLOW, WING, Sheet, Ship

EXACT = 1e-6
FLAT_DEDUCTION = DEEP._replace(deduction=(0.11, 0.0))
NATURAL_SHEETS = (
    Sheet("N1", 0.008, 1.3e6, 6e9),
    Sheet("N2", 0.013, 1.6e6, 6e9, 905.0),
    Sheet("N3", 0.019, 1.1e6, 6e9),
)

CAMPAIGNS = {
    "model_ice": Campaign(
        conditions=(DEEP, SHALLOW),
        programmes=("broken", "checks", "trials", "breakthrough", "escort"),
        thickness=(0.5, 1.1, 1.6, 3.4),
        speed=(0.4, 1.5, 4.2),
        drift_angle=(-2.0, 0.0, 5.0),
        channel_width=(0.0, 0.6),
    ),
    # The sea's strength is below that of the tests.
    "natural_ice": Campaign(Ship(groups=(), sheets=NATURAL_SHEETS, natural=True), programmes=("breakthrough",)),
    "natural_ice_with_modulus": Campaign(
        Ship(groups=(), sheets=NATURAL_SHEETS, natural=True, sea_modulus=2.5e9, strength=1.2e6, allowance=4e-4),
        programmes=("broken", "breakthrough"),
        thickness=(0.3, 1.1, 1.8),
    ),
    # Nothing but tows in level ice. It floats as high in the basin as at sea, so no density correction arises.
    "unsplit_with_limits": Campaign(
        Ship(
            groups=(WING._replace(torque_limit=2.6e5), CENTRE._replace(rate_limit=1.85)),
            sheets=tuple(sheet._replace(density=880.0) for sheet in MODEL_SHEETS),
            sea=SEA._replace(ice_density=904.0),
            split=False,
            tested_k_de=None,
        ),
        conditions=(FLAT_DEDUCTION._replace(water="estimated"),),
        programmes=("escort",),
        thickness=(0.8, 1.8, 2.9),
        speed=(1.5, 6.3),
        power_fraction=(0.4, 1.0),
        bulb=True,
    ),
    "ducted": Campaign(
        Ship(tested_k_de=None),
        conditions=(FLAT_DEDUCTION,),
        programmes=("escort",),
        thickness=(0.8,),
        speed=(1.5,),
        ducted=True,
    ),
    # A ballast draft that borrows deep water's C_R, and propulsion runs over a short range of K_DE.
    "pods": Campaign(
        Ship(tested_k_de=(0.2, 0.7)),
        conditions=(FLAT_DEDUCTION, FLAT_DEDUCTION._replace(name="ballast", draft=6.5, water="borrowed")),
        programmes=("checks",),
        thickness=(0.15, 0.8),
        speed=(1.5,),
        drift_angle=(-3.0, 0.0),
        ice_drift_speed=(0.03,),
        channel_width=(0.0, 0.7),
        steering="azimuth",
    ),
    "rudders": Campaign(
        thickness=(0.2, 0.8, 2.9),
        speed=(1.5,),
        drift_angle=(0.0, 1.0, 4.0),
        channel_width=(0.0, 0.5),
        through_stem=True,
        steering="rudder",
    ),
}


def process(campaign, given=None, log=None):
    with tempfile.TemporaryDirectory() as folder:
        return icebasin.run(basin.write(campaign, Path(folder), given, log))


@cache
def results_of(campaign):
    return process(campaign)


def rows(table):
    """The rows of a DataFrame, with None in the empty cells."""
    cells = table.to_numpy(object, copy=True)
    cells[pd.isna(cells)] = None
    names = list(table.columns)
    return [SimpleNamespace(**dict(zip(names, row, strict=True))) for row in cells]


def agrees(found, expected):
    if expected is None or found is None:
        return found is None and expected is None
    if isinstance(expected, bool | str):
        return found == expected
    if not isinstance(expected, Near):
        expected = Near(expected, EXACT)
    return abs(found - expected.value) <= expected.relative * abs(expected.value) + expected.absolute + 1e-9


def wrong_cells(campaign, results, table):
    """A line for each cell that is not its answer."""
    if table not in results.tables:
        return []
    frame = getattr(results, table)
    if table == "motion_history":
        frame = frame.iloc[7::53]  # each row costs an integral
    keys = results.schema(table).keys
    wrong = []
    for row in rows(frame):
        for column, expected in ANSWERS[table](campaign, row).items():
            if not agrees(getattr(row, column), expected):
                place = [getattr(row, key) for key in keys]
                wrong.append(f"{table}.{column} at {place}: {getattr(row, column)}, not {expected}")
    return wrong
