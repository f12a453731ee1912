"""Where the uncertainty comes from, and which test would narrow it."""

from icebasin_schemas.results.columns import CASE, DIRECTION, SPEED, result_table
from icebasin_schemas.table import Column, text

SOURCES = ("run_scatter", "sheet", "thickness", "strength", "water", "interaction", "instrument", "law", "corrections")

BUDGET = result_table(
    "budget",
    "Where the uncertainty of each headline result comes from, largest source first.",
    keys=(
        text("result", "Headline result"),
        text("source", "Source", *SOURCES),
    ),
    values=(
        *CASE,
        DIRECTION,
        SPEED,
        Column("half_width", "1", "Half the 95 % interval from this source alone, over the result", low=0),
        Column("share", "1", "Its share of the summed squares", low=0, high=1),
    ),
)

NEXT_TEST = result_table(
    "next_test",
    "Further tests, by how much each would narrow the leading headline result.",
    keys=(
        text("test", "Further test", "sheet", "runs", "thickness", "strength", "water", "interaction", "instrument"),
    ),
    values=(
        text("result", "Headline result"),
        Column("model_thickness", "m", "Thickness of the model sheet to test in", low=0),
        Column("narrowing", "1", "Expected share by which the interval shrinks", low=0, high=1),
    ),
)
