"""The settings that propulsion runs in ice use."""

from icebasin.analyses.common.evidence import Use
from icebasin_schemas.kinds import IN_ICE

USES = [
    Use(
        "propulsion_in_ice",
        lambda evidence: evidence.has("ice_propulsion") and evidence.has("capability", ice=IN_ICE),
        levers=["corrections.propeller_ice"],
        lacks=["lacks_ice_free_runs", "lacks_propeller_ice"],
    ),
]
