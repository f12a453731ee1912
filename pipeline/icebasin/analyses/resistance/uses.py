"""The settings that the tables of resistance use."""

from icebasin.analyses.common.evidence import Use
from icebasin.analyses.ice_resistance.uses import NO_LAW
from icebasin_schemas.kinds import IN_ICE

USES = [
    Use("resistance", lambda evidence: evidence.has("resistance"), levers=["predict.speed"], lacks=[*NO_LAW, "water"]),
    Use(
        "ice_prediction",
        lambda evidence: evidence.has("resistance", ice=IN_ICE),
        levers=["predict.thickness", "predict.design_thickness"],
        lacks=[*NO_LAW, "stand_in"],
    ),
]
