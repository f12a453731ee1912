"""The settings that motion in time uses."""

from icebasin.analyses.common.evidence import Evidence, Use


def _with_mass_by_draft(evidence: Evidence) -> set[str]:
    by_draft = {entry.name for entry in evidence.settings.condition if entry.draft and not entry.displacement}
    return by_draft & evidence.names("motion", "condition")


USES = [
    Use(
        "motion",
        lambda evidence: evidence.names("motion", "condition"),
        particulars=["ship.displacement", "ship.added_mass", "condition.displacement"],
    ),
    Use("motion", _with_mass_by_draft, particulars=["ship.draft", "condition.draft"]),
]
