"""The quick screen of a frame finds just what its pandera schema finds."""

import math

import pandas as pd
from hypothesis import given, settings
from hypothesis import strategies as st

from icebasin_schemas.checks import schema_faults
from icebasin_schemas.inputs import TRIALS
from icebasin_schemas.validate import conform, find_faults

TABLE, REFERENCES = TRIALS.for_propulsors([]), {"condition": ["deep"]}
SOUND = {"trial": ["a", "b"], "condition": ["deep", None], "thickness": [1.0, 0.0], "speed": [2.0, 25.0]}
CELLS = {
    "trial": ["a", "c", None],
    "condition": ["deep", "shallow"],
    "ice": ["level", "slush"],
    "thickness": [-0.1, 20.0, math.nan, math.inf],
    "flexural_strength": [5e5, 5.0, -math.inf],
}


@settings(derandomize=True, deadline=None, database=None, max_examples=40)
@given(st.sampled_from([(name, cell) for name, cells in CELLS.items() for cell in cells]), st.integers(0, 1))
def test_the_screen_passes_nothing_that_pandera_would_stop(change, row):
    frame = conform(TABLE, pd.DataFrame(SOUND))
    frame.loc[row, change[0]] = change[1]
    screened, whole = (find(TABLE, frame, REFERENCES) for find in (find_faults, schema_faults))
    assert [(fault.rule, fault.row) for fault in screened] == [(fault.rule, fault.row) for fault in whole]
