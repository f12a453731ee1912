"""What the modules under tests/analyses say that they check, so that a new analysis need not edit this package.

Such a module declares a plain constant:

    CHECKS = {
        "ramming": "*",                    # a whole table
        "resistance": "new_column other",  # columns of a table that is worked out here, with their intervals
        "coefficient names": "c_r c_rv",   # rows of `coefficients`
    }
"""

import ast
from functools import cache
from pathlib import Path

WHOLE_TABLE = "*"
COEFFICIENT_NAMES = "coefficient names"


def read_checks(folder):
    """The names declared for each table, over all the test modules in `folder`."""
    checks = {}
    for path in sorted(folder.rglob("test_*.py")):
        for statement in ast.parse(path.read_text(encoding="utf-8")).body:
            if isinstance(statement, ast.Assign) and ast.unparse(statement.targets[0]) == "CHECKS":
                for table, names in ast.literal_eval(statement.value).items():
                    checks.setdefault(table, set()).update(names.split())
    return checks


@cache
def checks():
    return read_checks(Path(__file__).parents[1] / "analyses")


def declared(table):
    return checks().get(table, set())
