"""Breaking through the ice by diving or surfacing."""

from icebasin_schemas.results.columns import DIRECTION, EXTRAPOLATED, THICKNESS, result_table, with_interval
from icebasin_schemas.table import Column, flag

_EXTRAPOLATED = EXTRAPOLATED.but("Thickness or strength is outside the tests, or the body is far from the tested ones")

BREAKTHROUGH = result_table(
    "breakthrough",
    "Breaking through the ice from frozen in or from below.",
    keys=(DIRECTION, THICKNESS),
    values=(
        *with_interval("force", "N", "Typical peak force to break the ice by bending", low=0),
        Column("force_event_low", "N", "Lower end of the 95 % band for a single event", low=0),
        Column("force_event_high", "N", "Upper end of that band: the figure to size ballast on", low=0),
        *with_interval("deflection", "m", "Deflection at the peak", low=0),
        *with_interval("work", "J", "Work until the ice carries no more", low=0),
        Column("work_to_peak", "J", "Work up to the peak", low=0),
        Column("critical_adhesion", "Pa", "Adhesion below which the ice shears off before it breaks", low=0),
        Column("adhesion_force", "N", "Force that shears the ice off the sides", low=0),
        Column("governing_force", "N", "The smaller of the bending and adhesion forces", low=0),
        flag("breaks", "The available force reaches the governing force"),
        Column("model_thickness", "m", "The model sheet that stands for this ice", low=0),
        _EXTRAPOLATED,
    ),
)

BREAKTHROUGH_LIMIT = result_table(
    "breakthrough_limit",
    "The thickest ice that the available force overcomes.",
    keys=(DIRECTION,),
    values=(
        Column("available_force", "N", "Ballast or buoyancy force", low=0),
        *with_interval("limit_thickness", "m", "Thickness overcome in a typical event", low=0),
        Column("safe_thickness", "m", "Thickness overcome in 39 single events of 40", low=0),
        _EXTRAPOLATED,
    ),
)
