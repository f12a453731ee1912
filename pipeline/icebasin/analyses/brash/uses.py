"""The settings that the ice class's channel uses."""

from icebasin.analyses.common.evidence import Evidence, Use


def _has_class_channel(evidence: Evidence) -> bool:
    return evidence.has("class_channel")


def _corrects_friction(evidence: Evidence) -> bool:
    return _has_class_channel(evidence) and evidence.settings.corrections.friction


USES = [
    Use("class_channel", _has_class_channel, particulars=["ship.ice_class"]),
    Use("class_channel", _corrects_friction, particulars=["basin.friction"]),
]
