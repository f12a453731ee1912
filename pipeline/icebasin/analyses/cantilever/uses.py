"""The columns that beams use, and those that are the whole result of a campaign with no runs."""

from icebasin.analyses.common.evidence import Evidence, Use


def _is_ice_alone(evidence: Evidence) -> bool:
    return evidence.has("sheets") and not evidence.has("runs")


USES = [
    Use("nothing", lambda evidence: True, particulars=["beams.file"]),
    Use(
        "ice_alone",
        _is_ice_alone,
        particulars=[
            "basin.ice",
            "sheets.thickness",
            "sheets.flexural_strength",
            "sheets.elastic_modulus",
            "sheets.density",
        ],
    ),
]
