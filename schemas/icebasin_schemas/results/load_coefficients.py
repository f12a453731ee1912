"""The waterline that the load coefficients rest on."""

from icebasin_schemas.results.columns import CONDITION, result_table
from icebasin_schemas.table import Column

WATERLINE = result_table(
    "waterline",
    "One side of each condition's waterline, from the table, the mesh or the particulars.",
    keys=(CONDITION, Column("x", "m", "Station, rising the way she moves; astern, the ship's range of x reversed")),
    values=(
        Column("half_breadth", "m", "Half-breadth", low=0),
        Column("frame_angle", "deg", "From the vertical, normal to the waterline", low=0, high=90),
    ),
)
