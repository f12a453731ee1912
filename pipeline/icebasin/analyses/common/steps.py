"""A step of an analysis: what it needs, what it provides, and running steps in order."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from inspect import signature
from typing import Any, Generic, Literal, TypeVar

from icebasin.analyses import ANALYSES
from icebasin.analyses.common.entries import Entry
from icebasin.helpers import Helper, shared

Provided = TypeVar("Provided")
# Planning settles the cases to predict, and refuses too many before any time is spent on them.
Phase = Literal["fit", "plan", "scale"]
PHASES: tuple[Phase, ...] = ("fit", "plan", "scale")


@dataclass(frozen=True)
class Outcome(Generic[Provided]):
    """A value for later steps, and entries for the results."""

    provided: Provided
    entries: Sequence[Entry]


@dataclass(frozen=True)
class Step:
    """The names of `work`'s parameters are what it needs: `study`, or what an earlier step `provides`.

    `work` returns an `Outcome`, or its entries alone if it provides nothing.
    """

    phase: Phase
    work: Callable[..., Any]
    provides: str | None = None

    @property
    def needs(self) -> list[str]:
        return list(signature(self.work).parameters)


def all_steps() -> list[Step]:
    """The `STEPS` of every analysis: by phase, and within a phase in the order of `ANALYSES`."""
    modules = ["common.grid", *(f"{name}.step" for name in ANALYSES)]
    steps = [step for module in modules for step in import_module(f"icebasin.analyses.{module}").STEPS]
    return sorted(steps, key=lambda step: PHASES.index(step.phase))


def check_order(steps: Iterable[Step], given: Iterable[str]) -> None:
    """A step that comes before what it needs is our fault, and must never look like a gap in the user's data."""
    known = set(given)
    for step in steps:
        name = f"{step.work.__module__}.{step.work.__name__}"
        missing = [need for need in step.needs if need not in known]
        if missing:
            raise RuntimeError(f"{name} needs {', '.join(missing)}, which no earlier step provides")
        if step.provides in known:
            raise RuntimeError(f"{name} provides {step.provides}, which an earlier step provides already")
        if step.provides:
            known.add(step.provides)


def run_steps(
    steps: Sequence[Step], given: Mapping[str, object], helper: Helper | None = None
) -> Outcome[dict[str, object]]:
    """Run `steps` on the `given` values. Provides those, with all that the steps provided.

    The predictions that no step needs are left to the end, and shared with the `helper`. The entries keep their order.
    """
    check_order(steps, given)
    provided = dict(given)
    entries: dict[int, Sequence[Entry]] = {}
    left = {}
    for place, step in enumerate(steps):
        call = partial(step.work, **{need: provided[need] for need in step.needs})
        if step.provides:
            outcome = call()
            provided[step.provides] = outcome.provided
            entries[place] = outcome.entries
        elif step.phase == "scale":
            left[place] = call
        else:
            entries[place] = call()
    for place, predict in zip(left, shared(list(left.values()), helper), strict=True):
        entries[place] = predict()
    return Outcome(provided, [entry for place in sorted(entries) for entry in entries[place]])


def steps_towards(wanted: Iterable[Callable[..., Any]], given: Iterable[str]) -> list[Step]:
    """The steps that do the `wanted` work, after those that provide what they need beyond the `given` values."""
    wanted = set(wanted)
    given = set(given)
    needed: set[str] = set()
    chosen = []
    for step in reversed(all_steps()):
        if step.work in wanted or step.provides in needed:
            chosen.append(step)
            needed |= set(step.needs) - given
    return chosen[::-1]
