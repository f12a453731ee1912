"""The settings that the waterline and the load coefficients use."""

from icebasin.analyses.common.evidence import Evidence, Use


def _on_waterline(evidence: Evidence) -> bool:
    return evidence.has("coefficients", name="k_s")


def _meshed(evidence: Evidence) -> bool:
    return bool(evidence.study.campaign.mesh_at_draft)


USES = [
    Use("hull_mesh", _meshed, particulars=["ship.hull", "ship.draft", "ship.length", "ship.beam", "condition.draft"]),
    Use("waterline", _on_waterline, particulars=["ship.waterline", "ship.friction"]),
    Use(
        "drawn_waterline",
        lambda evidence: _on_waterline(evidence) and evidence.has("methods", analysis="waterline", method="drawn"),
        particulars=[
            *("ship.length", "ship.beam", "ship.stem_angle", "ship.entrance_angle"),
            *("ship.bow_length", "ship.parallel_length"),
        ],
    ),
]
