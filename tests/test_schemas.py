"""What the pandera schemas find, and how the result tables are gathered."""

import importlib
import math
import sys

import pandas as pd
import pandera.pandas as pa
import pytest
from pandera.config import config_context

import icebasin
from icebasin.records import ranges
from icebasin_schemas import Column, Table, inputs, results
from icebasin_schemas.checks import schema
from icebasin_schemas.rules import MOST_FAULTS_PER_RULE
from icebasin_schemas.validate import conform, find_faults
from support import ROOT

TRIALS = inputs.TRIALS.for_propulsors([])
REFERENCES = {"condition": ["deep"]}
SOUND = {"trial": ["a", "b"], "condition": ["deep", None], "thickness": [1.0, 0.0], "speed": [2.0, 25.0]}


def found(table, frame, references=None):
    return [(fault.rule, fault.column, fault.row) for fault in find_faults(table, frame, references)]


@pytest.mark.parametrize(
    ("column", "cell", "rule"),
    [
        ("trial", "a", "duplicate"),
        ("trial", None, "empty"),
        ("condition", "shallow", "reference"),
        ("ice", "presawn", "choice"),
        ("thickness", -0.1, "range"),
        ("thickness", 20.1, "range"),
        ("thickness", math.nan, "empty"),
        ("flexural_strength", math.inf, "range"),
    ],
)
def test_one_faulty_cell_is_one_fault_with_its_place(column, cell, rule):
    frame = conform(TRIALS, pd.DataFrame(SOUND, index=[7, 8]))
    assert found(TRIALS, frame, REFERENCES) == []
    frame.loc[8, column] = cell
    assert found(TRIALS, frame, REFERENCES) == [(rule, column, 8)]


def test_a_missing_column_hides_no_other_fault():
    frame = conform(TRIALS, pd.DataFrame(SOUND | {"thickness": [1.0, -1.0]})).drop(columns="speed")
    assert found(TRIALS, frame) == [("missing", "speed", None), ("range", "thickness", 1)]


def test_time_is_finite_and_runs_forward_though_it_has_no_limits():
    frame = pd.DataFrame({"time": [0.0, 2.0, 1.0, math.inf]})
    assert found(inputs.LOG, frame) == [("range", "time", 3), ("order", "time", 2)]


def test_a_fraction_does_not_pass_for_a_whole_number():
    table = Table("counts", "", (Column("count", "1", "", "integer"),))
    assert found(table, pd.DataFrame({"count": [1.7]})) == [("type", "count", None)]


def test_a_wholly_faulty_table_gives_a_short_list():
    frame = conform(TRIALS, pd.DataFrame({"trial": "a", "thickness": -1.0}, index=range(1000)))
    rules = pd.Series([fault.rule for fault in find_faults(TRIALS, frame)])
    assert rules.value_counts().to_dict() == dict.fromkeys(["range", "empty", "duplicate"], MOST_FAULTS_PER_RULE)


def test_switching_pandera_off_elsewhere_does_not_switch_off_our_checks():
    with config_context(validation_enabled=False):
        assert found(inputs.LOG, pd.DataFrame({"speed": [99.0]})) == [("range", "speed", 0)]


def test_a_schema_is_built_once_for_each_set_of_names():
    assert schema(TRIALS, {"condition": ["deep"]}) is schema(TRIALS, {"condition": ["deep"]})
    frame = conform(TRIALS, pd.DataFrame(SOUND))
    assert found(TRIALS, frame, {"condition": ["shallow"]}) == [("reference", "condition", 0)]


def test_pandera_sees_every_table_of_a_sound_campaign(monkeypatch):
    seen = set()
    validate = pa.DataFrameSchema.validate

    def noting(self, *arguments, **keywords):
        seen.add(self.name)
        return validate(self, *arguments, **keywords)

    monkeypatch.setattr(pa.DataFrameSchema, "validate", noting)
    ranges._allows.cache_clear()  # its answers for the logs of other tests
    tables = icebasin.run(ROOT / "raw/demo").tables
    assert seen >= {*tables, "log", "beams", "open_water"}


@pytest.fixture
def gathered_with(tmp_path, monkeypatch):
    """Gathers the result tables as if the package had one more file, which declares a table of the given name."""

    def gather(name):
        source = f"from icebasin_schemas import Table\nRIDGES = Table({name!r}, '', ())\n"
        (tmp_path / "added.py").write_text(source)
        importlib.invalidate_caches()
        monkeypatch.setattr(results, "__path__", [*results.__path__, str(tmp_path)])
        return results._declared_tables()

    yield gather
    del sys.modules["icebasin_schemas.results.added"]
    del results.added


def test_a_new_file_of_result_tables_is_found(gathered_with):
    assert set(gathered_with("added")) == {*results.TABLES, "added"}


def test_two_result_tables_cannot_share_a_name(gathered_with):
    with pytest.raises(ValueError, match="second result table called 'runs'"):
        gathered_with("runs")
