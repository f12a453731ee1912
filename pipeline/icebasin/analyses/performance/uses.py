"""The settings that the prediction of speed and power uses."""

from icebasin.analyses.common.evidence import Evidence, Use
from icebasin.analyses.ice_resistance.uses import NO_LAW
from icebasin_schemas.kinds import IN_ICE

NO_SHIP = ("performance", "lacks_interaction")


def _has_limit(evidence: Evidence) -> bool:
    return evidence.has("capability", ice=IN_ICE) or evidence.has("budget", result="resistance")


def _groups_with_limits(evidence: Evidence) -> set[str]:
    if not evidence.has("performance"):
        return set()
    return {group.name for group in evidence.settings.propulsor if group.torque_limit or group.rate_limit}


def _interaction_is_stated(evidence: Evidence) -> bool:
    return evidence.has("methods", analysis="interaction", method="stated")


USES = [
    Use("performance_in_ice", _has_limit, levers=["predict.limit_speed"], lacks=[*NO_SHIP, *NO_LAW]),
    Use(
        "performance",
        lambda evidence: evidence.has("performance"),
        levers=["predict.power_fraction"],
        particulars=[
            *("propulsor.count", "propulsor.diameter", "propulsor.open_water", "propulsor.power"),
            *("propulsor.efficiency", "propulsor.torque_limit", "propulsor.rate_limit", "sea.water_density"),
        ],
        lacks=NO_SHIP,
    ),
    Use("engine_limit", _groups_with_limits, particulars=["propulsor.pitch"]),
    Use(
        "stated_interaction",
        _interaction_is_stated,
        levers=["ship.thrust_deduction", "ship.wake_fraction", "propulsor.i_tb", "propulsor.i_qb"],
        lacks=NO_SHIP,
    ),
]
