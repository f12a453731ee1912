"""The settings that the comparison with deep water uses."""

from icebasin.analyses.common.evidence import Use

USES = [
    Use("shallow", lambda evidence: evidence.told("ice_from_deep_water"), particulars=["condition.depth"]),
    Use(
        "shallow",
        lambda evidence: evidence.names("shallow", "condition"),
        particulars=["condition.depth", "condition.draft", "ship.draft"],
    ),
]
