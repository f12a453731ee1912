"""Data flows one way."""

import re

import pytest

from support import ROOT

LAYERS = ["physics", "readers", "ingest", "fit", "scale", "report"]


def imported(folder):
    source = "".join(file.read_text(encoding="utf-8") for file in folder.rglob("*.py"))
    return set(re.findall(r"^\s*(?:from|import) icebasin\b\.?(\w*)", source, re.MULTILINE))


@pytest.mark.parametrize("layer", LAYERS[1:-1])
def test_no_stage_imports_a_later_one(layer):
    found = imported(ROOT / "pipeline/icebasin" / layer)
    assert layer in found and not found & set(LAYERS[LAYERS.index(layer) + 1 :])


def test_physics_and_schemas_stand_alone_and_the_report_reads_only_results():
    assert imported(ROOT / "pipeline/icebasin/physics") == {"physics"}
    assert imported(ROOT / "schemas") == set()
    assert not imported(ROOT / "pipeline/icebasin/report") & {"readers", "ingest", "fit", "scale"}
