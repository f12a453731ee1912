"""Broken ice by concentration and floe size. Runs that differ in either never share a law."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from icebasin.analyses.common.entries import Entry, Rows, rows
from icebasin.physics import Array
from icebasin.physics.similarity import LENGTH, to_ship
from icebasin.settings import Settings
from icebasin.wording import Text, say

# Values within this ratio are one ice field measured twice. Concentrations of 0.95 and 1 stay apart.
_SAME_FIELD = 1.04


@dataclass(frozen=True)
class Floes:
    """The `concentration`, 0…1, and the floes' `size` at full scale, m. What the runs do not state is None."""

    concentration: float | None = None
    size: float | None = None

    @property
    def is_stated(self) -> bool:
        return self.concentration is not None or self.size is not None

    @property
    def columns(self) -> dict[str, float]:
        """The keys of a result table."""
        return {"concentration": self.concentration or np.nan, "floe_size": self.size or np.nan}

    @property
    def text(self) -> Text:
        if self.concentration and self.size:
            return say("floes_both", concentration=self.concentration, size=self.size)
        if self.concentration:
            return say("floes_concentration", concentration=self.concentration)
        if self.size:
            return say("floes_size", size=self.size)
        return say("floes_unstated")

    def matches(self, runs: pd.DataFrame, scale: float) -> pd.Series:
        """Whether each run was made in this ice. A cell that the run leaves empty does not rule that out."""
        sizes = to_ship(runs["floe_size"], LENGTH, scale)
        return _agrees(runs["concentration"], self.concentration) & _agrees(sizes, self.size)


NO_FLOES = Floes()


def with_floes(entries: Iterable[Entry], floes: Floes) -> list[Entry]:
    """The same entries, with the concentration and floe size in each of their rows."""
    named: list[Entry] = []
    for entry in entries:
        if isinstance(entry, Rows) and floes.is_stated:
            entry = rows(entry.table, **entry.columns, **floes.columns)
        named.append(entry)
    return named


def _agrees(stated: pd.Series, value: float | None) -> pd.Series:
    if value is None:
        return stated.isna()
    return stated.isna() | stated.between(value / _SAME_FIELD, value * _SAME_FIELD)


def group_by_floes(runs: pd.DataFrame, scale: float) -> dict[Floes, pd.DataFrame]:
    """The runs in each broken ice, by rising floe size and concentration."""
    sizes = _nominal(to_ship(runs["floe_size"].to_numpy(float), LENGTH, scale))
    concentrations = _nominal(runs["concentration"].to_numpy(float))
    groups = {}
    for size, concentration in sorted(set(zip(sizes.tolist(), concentrations.tolist(), strict=True))):
        floes = Floes(concentration or None, size or None)
        groups[floes] = runs[(sizes == size) & (concentrations == concentration)]
    return groups


def _nominal(stated: Array) -> Array:
    """Each value as the median of those that it cannot be told from, and 0 where none is stated."""
    nominal = np.zeros(len(stated))
    waiting = ~np.isnan(stated)
    while waiting.any():
        alike = waiting & (stated <= _SAME_FIELD * stated[waiting].min())
        nominal[alike] = round(float(np.median(stated[alike])), 6)
        waiting &= ~alike
    return nominal


def design_floes(tested: list[Floes], settings: Settings) -> Floes:
    """The broken ice of the tables that hold only one: the largest floes at the concentration nearest the wanted one.

    That is `[sea] concentration` if it is below 1, or else the highest that `[predict]` lists.
    """
    wanted = settings.sea.concentration
    if wanted == 1 and settings.predict.concentration:
        wanted = max(settings.predict.concentration)

    def rank(floes: Floes) -> tuple[float, float, float]:
        if floes.concentration is None:
            return -np.inf, 0.0, floes.size or 0.0
        return -round(abs(floes.concentration - wanted), 6), floes.concentration, floes.size or 0.0

    return max(tested, key=rank)
