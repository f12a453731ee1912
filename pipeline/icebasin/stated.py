"""What the user stated: each setting that was written, and each known column that was filled."""

from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd
from pydantic import BaseModel

from icebasin.ingest.campaign import Campaign
from icebasin.settings import Section, Settings
from icebasin.wording import Text, say
from icebasin_schemas import Column, Table, inputs
from icebasin_schemas.table import PER_PROPULSOR


@dataclass(frozen=True)
class Statement:
    """A `key` as the analyses declare it, with its `label` for the user.

    `names` are the propulsors, conditions or rows for which it is stated. `is_usual`: it only repeats the default.
    """

    key: str
    label: Text
    names: tuple[str, ...] = ()
    is_column: bool = False
    is_usual: bool = False


def stated_settings(settings: Settings) -> Iterator[Statement]:
    for table in _written(settings):
        value = getattr(settings, table)
        if isinstance(value, Section):
            for name in _written(value):
                label = f"[{table}] {name}"
                yield Statement(f"{table}.{name}", Text(label, label), is_usual=_is_default(value, name))
        elif isinstance(value, tuple):
            for entry in value:
                for name in _written(entry):
                    label = f"[[{table}]] {name}"
                    yield Statement(
                        f"{table}.{name}", Text(label, label), (entry.name,), is_usual=_is_default(entry, name)
                    )
        else:
            yield Statement(table, Text(table, table))


def _written(section: BaseModel) -> list[str]:
    return [name for name in type(section).model_fields if name in section.model_fields_set]


def _is_default(section: BaseModel, name: str) -> bool:
    return bool(getattr(section, name) == type(section).model_fields[name].default)


def stated_columns(campaign: Campaign, used_runs: set[str]) -> Iterator[Statement]:
    """A run that was not used has a finding of its own, so its cells do not count."""
    propulsors = campaign.settings.propulsor_names
    runs = campaign.stated_runs
    if runs is not None:
        yield from _filled(inputs.RUNS, runs[runs["run"].isin(used_runs)], propulsors)
    if campaign.stated_sheets is not None:
        yield from _filled(inputs.SHEETS, campaign.stated_sheets, propulsors)
    if campaign.trials is not None:
        yield from _filled(inputs.TRIALS, campaign.trials, propulsors)


def _filled(table: Table, frame: pd.DataFrame, propulsors: list[str]) -> Iterator[Statement]:
    """The table's first column names its rows."""
    row_names = frame[table.names[0]]
    for column in table.columns:
        for header in _headers(column, propulsors):
            cells = frame[header].dropna()
            if column.default:
                cells = cells[cells != column.default]
            if cells.empty:
                continue
            label = say("ignored_column", column=header, table=table.name)
            # A zero says that there is none of it, as of a shaft's rate on a tow.
            is_usual = bool(cells.isin([0]).all())
            names = tuple(row_names[cells.index[~cells.isin([0])]].unique())
            yield Statement(f"{table.name}.{column.name}", label, names, is_column=True, is_usual=is_usual)


def _headers(column: Column, propulsors: list[str]) -> list[str]:
    if not column.name.startswith(PER_PROPULSOR):
        return [column.name]
    return [f"{name}_{column.name.removeprefix(PER_PROPULSOR)}" for name in propulsors]
