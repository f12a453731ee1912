"""The results of a campaign."""

import hashlib
import json
from collections.abc import Mapping
from typing import Any

import pandas as pd

from icebasin_schemas import Table
from icebasin_schemas.results import TABLES
from icebasin_schemas.validate import conform

RESULTS_FORMAT = 1
STAGES = ("ingest", "fit", "scale")


def inputs_digest(results: "Results") -> str:
    """Names the inputs as a whole, so that a report can be matched with them."""
    checksums = json.dumps(results.manifest["inputs"], sort_keys=True)
    return hashlib.sha256(checksums.encode()).hexdigest()


class Results:
    """The result tables of a campaign.

    Each table is a DataFrame attribute, such as `results.resistance`. Its values are in SI. A table that does not apply
    to the campaign is empty.

    Attributes
    ----------
    name
        The name of the campaign.
    tables
        A dict of the tables that have rows, by their names. It always includes `findings`.
    manifest
        The content of `manifest.json`: the versions, the settings as they were used, and the inputs' checksums.
    """

    def __init__(self, tables: Mapping[str, pd.DataFrame], manifest: dict[str, Any]) -> None:
        self.tables = dict(tables)
        self.manifest = manifest

    @property
    def name(self) -> str:
        return str(self.manifest["campaign"])

    def schema(self, table: str) -> Table:
        """The declaration of `table`, with each column's unit and meaning."""
        groups = self.manifest["settings"]["propulsor"]
        return TABLES[table].for_propulsors(group["name"] for group in groups)

    def __getattr__(self, table: str) -> pd.DataFrame:
        if table not in TABLES:
            raise AttributeError(f"no result table is called {table!r}; there are {', '.join(TABLES)}")
        if table in self.tables:
            return self.tables[table]
        return conform(self.schema(table), pd.DataFrame())

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *TABLES]

    def __repr__(self) -> str:
        return f"<Results of {self.name}: {', '.join(self.tables)}>"
