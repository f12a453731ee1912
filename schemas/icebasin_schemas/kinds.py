"""The kinds of run and of ice. Everything that depends on a kind reads it from here."""

from dataclasses import dataclass


@dataclass(frozen=True)
class RunKind:
    """`is_diagram` tells a force–deflection diagram from a pass along the tank. `has_shafts`: the propellers turn."""

    name: str
    is_diagram: bool = False
    has_shafts: bool = False


@dataclass(frozen=True)
class IceKind:
    """`is_unbroken`: the hull has to break it. `is_met_at_sea`: a ship's speed and power are predicted in it.

    `fitted_with` names the kind whose resistance law it shares, or its own; open water has none.
    """

    name: str
    is_unbroken: bool = False
    is_met_at_sea: bool = True
    fitted_with: str | None = None


RUN_KINDS = {
    kind.name: kind
    for kind in (
        RunKind("tow"),
        RunKind("propulsion", has_shafts=True),
        RunKind("breakthrough", is_diagram=True),
    )
}

ICE_KINDS = {
    kind.name: kind
    for kind in (
        IceKind("open"),
        IceKind("level", is_unbroken=True, fitted_with="level"),
        IceKind("presawn", is_met_at_sea=False, fitted_with="level"),
        IceKind("broken", fitted_with="broken"),
    )
}

IN_ICE = tuple(name for name in ICE_KINDS if name != "open")
ICE_AT_SEA = tuple(name for name in IN_ICE if ICE_KINDS[name].is_met_at_sea)
DIRECTIONS = ("down", "up")
