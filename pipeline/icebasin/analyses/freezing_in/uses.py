"""The settings that the time to dive uses, and those that stand in for the sea ice's strength."""

from icebasin.analyses.common.evidence import Evidence, Use


def _is_predicted(evidence: Evidence) -> bool:
    return evidence.has("freezing_in")


def _brine_acts(evidence: Evidence) -> bool:
    return evidence.settings.sea.strength_is_from_brine and evidence.acts("sea.flexural_strength")


USES = [
    Use("diving", _is_predicted, levers=["predict.air_temperature"], lacks=["freezing_in"]),
    Use("brine", _brine_acts, particulars=["sea.ice_temperature", "sea.ice_salinity"], lacks=["brine_incomplete"]),
]
