"""How a table and its columns are declared."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Literal

PER_PROPULSOR = "P_"
DTYPES = {"number": "float64", "integer": "Int64", "text": "string", "flag": "boolean"}


@dataclass(frozen=True)
class Column:
    """`unit` is SI (but deg and degC), "1" for a pure number and "" for text. `low` and `high` are inclusive."""

    name: str
    unit: str
    meaning: str
    kind: Literal["number", "integer", "text", "flag"] = "number"
    low: float | None = None
    high: float | None = None
    choices: tuple[str, ...] = ()
    required: bool = False
    default: str | None = None
    rising: bool = False

    @property
    def dtype(self) -> str:
        """The pandas type that holds the column."""
        return DTYPES[self.kind]

    def but(self, meaning: str | None = None, *, required: bool | None = None) -> "Column":
        """The same column with another meaning, or required where it was not."""
        if required is None:
            required = self.required
        return replace(self, meaning=meaning or self.meaning, required=required)


def text(name: str, meaning: str, *choices: str, required: bool = False, default: str | None = None) -> Column:
    return Column(name, "", meaning, "text", choices=choices, required=required, default=default)


def flag(name: str, meaning: str) -> Column:
    return Column(name, "", meaning, "flag")


@dataclass(frozen=True)
class Table:
    """`keys` name the columns that tell one row from another."""

    name: str
    meaning: str
    columns: tuple[Column, ...]
    keys: tuple[str, ...] = ()

    def __hash__(self) -> int:
        # Tables are keys of caches, and hashing every column each time is slow.
        return hash((self.name, len(self.columns)))

    def __getitem__(self, name: str) -> Column:
        return self._by_name[name]

    @cached_property
    def _by_name(self) -> dict[str, Column]:
        return {column.name: column for column in self.columns}

    @property
    def names(self) -> list[str]:
        return list(self._by_name)

    def for_propulsors(self, propulsors: Iterable[str]) -> "Table":
        """The table with each `P_` column repeated for every propulsor group."""
        return _for_propulsors(self, tuple(propulsors))


@lru_cache(maxsize=256)  # it is asked for several times for every log
def _for_propulsors(table: Table, names: tuple[str, ...]) -> Table:
    columns: list[Column] = []
    for column in table.columns:
        if column.name.startswith(PER_PROPULSOR):
            quantity = column.name.removeprefix(PER_PROPULSOR)
            columns += [replace(column, name=f"{name}_{quantity}") for name in names]
        else:
            columns.append(column)
    return replace(table, columns=tuple(columns))
