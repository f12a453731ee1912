"""The settings and columns that ridges use."""

from icebasin.analyses.common.evidence import Evidence, Use

_NO_RIDGE = ("ridges", "ridge_needs_log", "ridge_lacks_level", "ridge_begins_inside", "ridge_ends_inside")


def _crossed(evidence: Evidence) -> set[str]:
    return evidence.names("ridges", "run")


def _has_ram(evidence: Evidence) -> bool:
    return evidence.has("ridge_rams")


def _read_against_law(evidence: Evidence) -> set[str]:
    return evidence.names("findings", "run", code="ridge_level_by_law")


USES = [
    Use("ridge", _crossed, particulars=["runs.keel_depth", "scale"], lacks=_NO_RIDGE),
    Use("ridge_by_law", _read_against_law, particulars=["runs.flexural_strength", "runs.water_density"]),
    Use("ridge_ram", _has_ram, particulars=["ship.displacement", "ship.added_mass"]),
]
