import os

import pytest

import icebasin
from support import ROOT

# The tests keep every core busy, and a helper would not see their stand-ins. test_helpers.py switches them on.
os.environ["ICEBASIN_HELPERS"] = "0"


@pytest.fixture(scope="session")
def demo():
    return icebasin.run(ROOT / "raw/demo")
