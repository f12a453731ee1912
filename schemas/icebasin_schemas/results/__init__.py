"""The result tables. All are in SI and at full scale unless their meaning says otherwise.

Each analysis declares its tables in a file of its own name. A new file is found without being listed.
"""

import pkgutil
from importlib import import_module

from icebasin_schemas.results import shared
from icebasin_schemas.results.shared import RUNS, SHEETS
from icebasin_schemas.table import Table

__all__ = ["RUNS", "SHEETS", "TABLES"]


def _declared_tables() -> dict[str, Table]:
    """The shared tables, then those of the other files in alphabetical order, each file's as it declares them."""
    modules = [shared]
    for name in sorted(file.name for file in pkgutil.iter_modules(__path__)):
        modules.append(import_module(f"{__name__}.{name}"))

    tables: dict[str, Table] = {}
    for module in modules:
        for table in vars(module).values():
            if not isinstance(table, Table):
                continue
            if table.name in tables and tables[table.name] is not table:
                raise ValueError(f"{module.__name__} declares a second result table called {table.name!r}")
            tables[table.name] = table
    return tables


TABLES = _declared_tables()
