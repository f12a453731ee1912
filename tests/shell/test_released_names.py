"""What release 0.1.0 offered is still offered. Add to `released.json` at a release; never take from it."""

import inspect
import json
import pkgutil
from typing import get_args

import pytest
from pydantic import BaseModel

import icebasin
from icebasin.cli import main
from icebasin.settings import Settings
from icebasin_schemas import inputs, results
from support import ROOT

RELEASED = json.loads((ROOT / "tests/format-1/released.json").read_bytes())


def parameters_of(function):
    """As they are written in a `def`, without annotations, and with a * before those that are keywords only."""
    written = []
    for parameter in inspect.signature(function).parameters.values():
        text = str(parameter.replace(annotation=inspect.Parameter.empty))
        if parameter.kind is parameter.KEYWORD_ONLY:
            text = f"*{text}"
        written.append(text)
    return written


def options_of(command):
    """The name of each argument and flag, and each choice that a flag offers."""
    names = []
    for parameter in command.params:
        names += parameter.opts
        for choice in getattr(parameter.type, "choices", ()):
            names.append(f"{parameter.opts[0]}={choice}")
    return names


def keys_of(annotation, prefix=""):
    """The dotted name of every setting within a section, however the section is wrapped."""
    keys = []
    for inner in get_args(annotation):
        keys += keys_of(inner, prefix)
    if inspect.isclass(annotation) and not get_args(annotation) and issubclass(annotation, BaseModel):
        for name, field in annotation.model_fields.items():
            key = prefix + (field.alias or name)
            keys += [key, *keys_of(field.annotation, f"{key}.")]
    return keys


def columns_of(table):
    """Each column with its unit or kind, and each choice that a column offers."""
    names = []
    for column in table.columns:
        names.append(f"{column.name} [{column.unit or column.kind}]")
        names += [f"{column.name}={choice}" for choice in column.choices]
    return names


@pytest.mark.parametrize("name", RELEASED["python"])
def test_a_function_takes_the_calls_that_it_took(name):
    released = RELEASED["python"][name]
    today = parameters_of(pkgutil.resolve_name(name))
    positional = [parameter for parameter in released if not parameter.startswith("*")]
    assert today[: len(positional)] == positional
    assert set(today) >= set(released)
    assert all("=" in added for added in set(today) - set(released))


def test_the_classes_keep_their_attributes():
    stored = icebasin.load(ROOT / "tests/format-1/processed/punch")
    assert isinstance(stored, icebasin.Results)
    assert {"name", "tables", "manifest", *RELEASED["results"]} <= set(dir(stored))

    assert issubclass(icebasin.InputError, icebasin.IcebasinError)
    assert issubclass(icebasin.OutputError, icebasin.IcebasinError)
    with pytest.raises(icebasin.InputError) as raised:
        icebasin.load(ROOT / "tests/format-1")
    finding = raised.value.findings[0]
    assert isinstance(finding, icebasin.Finding)
    assert {"severity", "code", "run", "file", "line", "describe"} <= set(dir(finding))


def test_the_commands_keep_their_flags():
    assert set(options_of(main)) >= {"--version"}
    for name, released in RELEASED["commands"].items():
        assert set(options_of(main.commands[name])) >= set(released), name


def test_the_settings_keep_their_keys():
    assert set(keys_of(Settings)) >= set(RELEASED["settings"])


@pytest.mark.parametrize(("side", "tables"), [("inputs", inputs.TABLES), ("results", results.TABLES.values())])
def test_the_tables_keep_their_columns_and_units(side, tables):
    today = {table.name: columns_of(table) for table in tables}
    for name, released in RELEASED[side].items():
        assert set(today[name]) >= set(released), name
