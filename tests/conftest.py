import pytest

import icebasin
from support import ROOT


@pytest.fixture(scope="session")
def demo():
    return icebasin.run(ROOT / "raw/demo")
