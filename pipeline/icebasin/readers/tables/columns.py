"""Which of a table's declared columns each cell of its header names."""

import re
from collections.abc import Collection, Iterator
from difflib import get_close_matches
from functools import lru_cache
from typing import NamedTuple

from icebasin.findings import Finding, error, warning
from icebasin.readers import names
from icebasin.units import is_unit
from icebasin_schemas import Column, Table


class Named(NamedTuple):
    """`rank` is that of `names.match`."""

    column: Column
    unit: str | None
    rank: int


def recognise(cell: str, table: Table) -> Named | None:
    return _recognise(cell, table) if 0 < len(cell) < 100 and re.search(r"[^\W\d]|№", cell) else None


@lru_cache(maxsize=4096)
def _recognise(cell: str, table: Table) -> Named | None:
    name, unit = names.split_unit(cell.lstrip("#% "))
    start = names.key(name)[:2]
    found = []
    for column in table.columns:
        possible = any(
            spelling[:2] in (start, start[:1]) for spelling in (names.key(column.name), *names.synonyms(column.name))
        )
        if (possible or start == "но") and (rank := names.match(name, column.name, column.unit)) is not None:
            ending = names.suffix_unit(name, column.unit)[1] if column.unit else None
            remark = names.stem_and_remark(name)[1] if rank == 2 else None
            found.append(Named(column, unit or ending or remark, rank))
    return min(found, key=lambda named: named.rank, default=None)


def assign(header: list[str], filled: Collection[int], table: Table) -> tuple[dict[int, Named], list[Finding]]:
    """The declared column at each place. Of two that name the same one, the surer is taken; the other is a note."""
    found = [(i, named) for i, cell in enumerate(header) if (named := recognise(cell, table))]
    taken: dict[str, tuple[int, Named]] = {}
    findings = []
    for place, named in sorted(found, key=lambda entry: (entry[0] not in filled, entry[1].rank)):
        first, other = taken.setdefault(named.column.name, (place, named))
        if first != place and place in filled:
            if named.rank == other.rank:
                findings.append(error("column_twice", column=named.column.name, columns=[first + 1, place + 1]))
            elif named.rank == 1:
                findings.append(warning("column_shadowed", column=header[place], other=header[first]))
    return dict(taken.values()), findings


def near_misses(notes: list[str], absent: list[Column]) -> Iterator[Finding]:
    spellings = {
        key: column.name for column in absent for key in (*names.synonyms(column.name), names.key(column.name))
    }
    for note in notes:
        name = names.split_unit(note)[0]
        stem, ending = name.replace("_", " ").rpartition(" ")[::2]
        tried = [names.key(name), *([names.key(stem)] if is_unit(ending) else [])]
        near = [found for key in tried if len(key) > 2 for found in get_close_matches(key, spellings, 1, 0.8)]
        if near:
            yield warning("column_near", column=note, nearest=spellings[near[0]])
