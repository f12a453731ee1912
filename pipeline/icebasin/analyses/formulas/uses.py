"""The settings that the formulas, the stand-ins and the ice class use."""

from functools import partial

from icebasin.analyses.common.evidence import Evidence, Use
from icebasin.analyses.ice_resistance.uses import NO_LAW

_HULL = ("ship.length", "ship.beam", "ship.draft", "ship.stem_angle")
_NO_STAND_IN = ("stand_in_unused", "lacks_lindqvist", "stand_in")


def _shown(evidence: Evidence, formula: str) -> bool:
    return evidence.has("formulas", formula=formula)


def _stands_in(evidence: Evidence, ice: str) -> bool:
    methods = ["table", "lindqvist", "riska", "zuev"]
    return evidence.has("methods", analysis="ice_resistance", ice=ice, method=methods)


def _table_of_one_thickness(evidence: Evidence) -> bool:
    tables = evidence.study.campaign.stand_ins
    return any(_stands_in(evidence, ice) and table["thickness"].nunique() == 1 for ice, table in tables.items())


def _class_has_power(evidence: Evidence) -> bool:
    return bool(evidence.rows("ice_class")["power"].notna().any())


def _highest_class(evidence: Evidence) -> bool:
    return evidence.has("ice_class", ice_class="IA Super")


USES = [
    Use("stand_in", partial(_stands_in, ice="level"), levers=["stand_in.level"], lacks=_NO_STAND_IN),
    Use("stand_in", partial(_stands_in, ice="broken"), levers=["stand_in.broken"], lacks=_NO_STAND_IN),
    Use("one_thickness", _table_of_one_thickness, levers=["fit.thickness_exponent"], lacks=NO_LAW),
    Use(
        "lindqvist",
        partial(_shown, formula="lindqvist"),
        particulars=[
            *_HULL,
            *("ship.entrance_angle", "sea.flexural_strength"),
            *("ship.friction", "sea.elastic_modulus", "sea.water_density", "sea.ice_density"),
        ],
    ),
    Use("riska", partial(_shown, formula="riska"), particulars=[*_HULL, "ship.bow_length", "ship.parallel_length"]),
    Use(
        "zuev",
        partial(_shown, formula="zuev"),
        levers=["sea.concentration"],
        particulars=["ship.beam", "sea.ice_density"],
    ),
    Use(
        "water_formula",
        partial(_shown, formula="estimate"),
        particulars=["ship.length", "ship.beam", "ship.wetted_surface", "sea.water_density", "sea.water_viscosity"],
    ),
    Use(
        "water_formula",
        lambda evidence: (
            _shown(evidence, "estimate") and not evidence.settings.unset("ship.displacement", "ship.draft")
        ),
        particulars=["ship.displacement", "ship.draft"],
    ),
    Use(
        "ice_class",
        lambda evidence: evidence.has("ice_class"),
        levers=["ship.ice_class"],
        particulars=[
            *("ship.length", "ship.beam", "ship.draft", "ship.parallel_length", "ship.bow_waterplane_area"),
            *("ship.quarter_beam_angle", "ship.quarter_beam_rake", "propulsor.power", "propulsor.count"),
        ],
        lacks=["ice_class"],
    ),
    Use("ice_class", _class_has_power, particulars=["propulsor.diameter", "propulsor.pitch"]),
    Use("highest_class", _highest_class, particulars=["ship.bow_length", "ship.bulb"]),
    Use(
        "highest_class",
        lambda evidence: _highest_class(evidence) and not evidence.settings.ship.bulb,
        particulars=["ship.stem_angle"],
    ),
]
