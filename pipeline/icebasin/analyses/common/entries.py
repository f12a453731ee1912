"""What a step enters in the results. Steps return these; only `icebasin.assembly` puts them together."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias
from uuid import UUID, uuid4

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from icebasin.findings import Finding, InputError, info, warning
from icebasin.physics import Array, Values
from icebasin.settings import Settings
from icebasin.stats.draws import with_interval
from icebasin.wording import Text, say


@dataclass(frozen=True)
class Rows:
    """Rows of a result table. The same rows may be returned by several steps, and are entered once.

    They are known by their `identity`, which a helper's copy of them keeps.
    """

    table: str = field(compare=False)
    columns: Mapping[str, NDArray[Any]] = field(compare=False)
    identity: UUID = field(default_factory=uuid4, init=False, repr=False)


@dataclass(frozen=True, eq=False)
class RunColumns:
    """Values worked out for some segments, indexed like the `runs` table."""

    frame: pd.DataFrame


@dataclass(frozen=True, eq=False)
class Used:
    """Segments that entered a fit or a comparison."""

    index: pd.Index


@dataclass(frozen=True, eq=False)
class Unused:
    """Segments that a step would have taken, and why it did not."""

    index: pd.Index
    reason: Text


@dataclass(frozen=True)
class Untested:
    """The campaign has no runs for this analysis, whose name is the phrase `analysis_NAME`."""

    analysis: str


@dataclass(frozen=True, eq=False)
class Defaults:
    """Values worked out for one table of the settings, so that the manifest shows them as used."""

    section: str
    values: Mapping[str, object]

    def applied_to(self, settings: Settings) -> Settings:
        section = getattr(settings, self.section).model_copy(update=self.values)
        return settings.model_copy(update={self.section: section})


Entry: TypeAlias = Finding | Rows | RunColumns | Used | Unused | Untested | Defaults


class UndeterminedError(InputError):
    """The runs or the settings do not determine a fit. Its finding says what is lacking."""


def refusal(runs: pd.DataFrame, findings: Sequence[Finding]) -> list[Entry]:
    """The findings that stopped an analysis. The last of them is why its `runs` are not used."""
    return [*findings, Unused(runs.index, findings[-1].text)]


def rows(table: str, **columns: Any) -> Rows:
    """Rows from their columns. A single value is repeated, and an estimate may keep its axis of draws."""
    arrays = np.broadcast_arrays(*(np.ravel(np.asarray(values)) for values in columns.values()))
    return Rows(table, dict(zip(columns, arrays, strict=True)))


def columns_of(frame: pd.DataFrame, *names: str) -> dict[str, pd.Series]:
    return {name: frame[name] for name in names}


def coefficient(name: str, unit: str, value: Values, draws: Values = np.nan, scale: str = "model", **keys: Any) -> Rows:
    """A row of `coefficients`, with the interval of its `draws` (draws, 1)."""
    return rows("coefficients", name=name, unit=unit, scale=scale, **keys, **with_interval("value", value, draws))


def covariance(analysis: str, names: Sequence[str], draws: Array, **keys: Any) -> Rows:
    """The covariance of the coefficients `names`, from their `draws` (coefficients, draws)."""
    matrix = np.full((len(names), len(names)), np.nan)
    if draws.shape[1] > 1:
        matrix = np.cov(draws)
    first = np.repeat(names, len(names))
    second = np.tile(names, len(names))
    return rows("covariance", analysis=analysis, **keys, first=first, second=second, covariance=matrix)


def assumed(key: str, value: float, unit: str = "") -> Finding:
    """The note that a setting was left to its default."""
    return info("assumed", key=key, value=value, unit=f" {unit}".rstrip())


def lacking(settings: Settings, analysis: str, *keys: str, wanted: bool = True) -> list[Finding]:
    """A finding if `analysis` lacks any of the settings `keys`: a warning if the user seems to want it, else a note."""
    missing = settings.unset(*keys)
    if not missing:
        return []
    report = warning if wanted else info
    return [report("lacks_settings", analysis=say(f"analysis_{analysis}"), keys=missing)]
