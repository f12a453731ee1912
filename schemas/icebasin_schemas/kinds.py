"""The kinds of run and of ice. Everything that depends on a kind reads it from here."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

SHAFT_QUANTITIES = ("rate", "thrust", "torque")
OPEN_WATER = "open"


@dataclass(frozen=True)
class RunKind:
    """`is_diagram` tells a force–deflection diagram from a pass along the tank. `has_shafts`: the propellers turn.

    Its log must have `channels`; with no log, its row of the run log must have `means`. Each shaft adds its own.
    `ice` is the kind of ice that it is always made in, whatever the run log says.
    """

    name: str
    is_diagram: bool = False
    has_shafts: bool = False
    channels: tuple[str, ...] = ("speed", "tow_force")
    means: tuple[str, ...] = ("speed", "tow_force")
    ice: str | None = None

    @property
    def is_free(self) -> bool:
        """The model drives itself, and has no tow force."""
        return self.has_shafts and "tow_force" not in self.channels

    def needed_channels(self, propulsors: Iterable[str]) -> list[str]:
        return [*self.channels, *self._shaft_columns(propulsors)]

    def needed_means(self, propulsors: Iterable[str]) -> list[str]:
        return [*self.means, *self._shaft_columns(propulsors)]

    def _shaft_columns(self, propulsors: Iterable[str]) -> list[str]:
        if not self.has_shafts:
            return []
        return [f"{name}_{quantity}" for name in propulsors for quantity in SHAFT_QUANTITIES]


@dataclass(frozen=True)
class IceKind:
    """`is_unbroken`: the hull has to break it. `is_met_at_sea`: a ship's speed and power are predicted in it.

    `fitted_with` names the kind whose resistance law it shares, or its own; open water has none.
    `is_loose`: its pieces can drift aside, where those of a sheet must go under the hull.
    """

    name: str
    is_unbroken: bool = False
    is_met_at_sea: bool = True
    fitted_with: str | None = None
    is_loose: bool = False


RUN_KINDS = {
    kind.name: kind
    for kind in (
        RunKind("tow"),
        RunKind("propulsion", has_shafts=True),
        RunKind("free_running", has_shafts=True, channels=("speed",), means=("speed",)),
        RunKind("breakthrough", is_diagram=True, channels=("deflection", "force"), means=("peak_force",), ice="level"),
    )
}

ICE_KINDS = {
    kind.name: kind
    for kind in (
        IceKind(OPEN_WATER),
        IceKind("level", is_unbroken=True, fitted_with="level"),
        IceKind("presawn", is_met_at_sea=False, fitted_with="level"),
        IceKind("broken", fitted_with="broken", is_loose=True),
        IceKind("brash", fitted_with="brash", is_loose=True),
        IceKind("ridge", is_met_at_sea=False),
    )
}

IN_ICE = tuple(name for name in ICE_KINDS if name != OPEN_WATER)
ICE_WITH_LAW = tuple(name for name in IN_ICE if ICE_KINDS[name].fitted_with)
ICE_AT_SEA = tuple(name for name in IN_ICE if ICE_KINDS[name].is_met_at_sea)
ICE_BY_PRECEDENCE = tuple(dict.fromkeys(("level", "brash", *ICE_AT_SEA)))
"""The main results are for the first of these that is predicted: contracts name level ice or a brash channel."""
DIRECTIONS = ("down", "up")


def likeliest_kind(*, is_diagram: bool, has_shafts: bool = False) -> str:
    """The kind of run to suppose for a log, from what it holds."""
    fitting = [kind for kind in RUN_KINDS.values() if kind.is_diagram == is_diagram]
    return next((kind for kind in fitting if kind.has_shafts == has_shafts), fitting[0]).name


def is_diagram(run: Mapping[str, Any]) -> bool:
    """Whether this row of the run log is of a force–deflection diagram. Its kind may be missing or unknown."""
    return run.get("kind") in RUN_KINDS and RUN_KINDS[run["kind"]].is_diagram
