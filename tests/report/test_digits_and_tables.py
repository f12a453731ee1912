import math

import numpy as np
import pytest

from icebasin.report import digits, messages, tables
from icebasin.report.language import Language


@pytest.mark.parametrize(
    ("numbers", "lang", "shown"),
    [
        ((1383.456, 1301.2, 1488.8), "en", ("1380", "(1300…1490)")),
        ((1.383456, 1.3012, 1.4888), "ru", ("1,38", "(1,30…1,49)")),
        ((1611.04, 1611.0, 1611.1), "en", ("1611", "(1611…1611)")),
        ((-0.114, -0.64, 0.46), "en", ("−0.11", "(−0.64…0.46)")),
        ((2648.0, math.nan, math.nan), "en", ("2650", "")),
    ],
)
def test_digits_follow_the_interval(numbers, lang, shown):
    assert digits.with_interval(*numbers, lang) == shown


def test_a_column_lines_up_but_no_small_value_vanishes():
    assert digits.aligned([1.0, 1.3, 1.6], "en") == ["1.0", "1.3", "1.6"]
    assert digits.aligned([0.0123, 152.4, 14403.0, math.nan], "ru") == ["0,012", "152", "14400", "–"]


def test_a_matrix_keeps_each_value_with_its_case(demo):
    rows = demo.escort_speed[:3].assign(
        floe_size=[50.0, 50.0, 150.0],
        thickness=[1.0, 2.0, 2.0],
        speed=np.array([8, 5, 4]) * 1852 / 3600,
        extrapolated=[True, False, False],
    )
    (table,) = tables.matrix(Language(demo, "en"), "escort_speed", "speed", "floe_size", "thickness", rows)
    assert [head["text"] for head in table["header"][1:]] == ["ice of 1\u00a0m", "ice of 2\u00a0m"]
    assert table["sections"][0]["rows"] == [("50", "8", "*", "5"), ("150", "–", "", "4")]


def test_a_finding_is_said_once_for_all_its_runs_and_in_plain_words(demo):
    text = 'tow_force of "my_cell" at full scale needs [ship] wetted_surface. Set [fit] speed_law = "piecewise".'
    findings = demo.findings[:2].assign(severity="warning", message=text, run=["7", "9"])
    ((_, said),) = messages.listed(Language(demo, "en"), findings)
    assert said == (
        'Runs 7, 9: “tow force” of "my_cell" at full scale needs “wetted surface (ship)”. '
        'Set [fit] speed_law = "piecewise".'
    )
