"""One fit, and its scaling, give what the whole campaign gives."""

import pandas as pd
import pytest

import icebasin
from support import ROOT, codes
from test_frames import NATURAL, PUNCHES, in_memory

KEYS = ["name", "scale", "condition", "ice", "sheet", "thickness", "propulsor", "direction"]


@pytest.fixture(scope="module")
def inputs():
    return in_memory(ROOT / "raw/demo", dtype={"run": str})


@pytest.mark.parametrize(
    ("fit", "scale", "name", "table"),
    [
        (icebasin.fit_ice_law, icebasin.scale_ice_law, "c_b", "resistance"),
        (icebasin.fit_load_coefficients, icebasin.scale_load_coefficients, "k_d", None),
        (icebasin.fit_interaction, icebasin.scale_interaction, "t_0", "capability"),
        (icebasin.fit_breakthrough, icebasin.scale_breakthrough, "k_p", "breakthrough"),
    ],
)
def test_a_fit_alone_has_the_campaigns_numbers(demo, inputs, fit, scale, name, table):
    fitted = fit(*inputs)
    assert set(fitted.coefficients["scale"]) == {"model"} and fitted.drift.empty
    ship = scale(fitted)
    alone, whole = (
        results.coefficients.query("name == @name", local_dict={"name": name}).sort_values(KEYS, ignore_index=True)
        for results in (ship, demo)
    )
    assert len(whole)
    pd.testing.assert_frame_equal(alone, whole)
    if table:
        pd.testing.assert_frame_equal(ship.tables[table], demo.tables[table])


def test_one_fit_is_scaled_to_any_thickness_by_the_natural_ice_rule():
    fit = icebasin.fit_breakthrough(NATURAL, {"runs": PUNCHES})
    k_p = (800.5 / 0.02**2 * 1900 / 0.03**2) ** 0.5
    for given, metres in ((["150 cm"], 1.5), (2, 2.0)):
        force = icebasin.scale_breakthrough(fit, thickness=given).breakthrough["force"].item()
        assert force == pytest.approx(20**3 * k_p * (metres / 20**1.5) ** 2)
    with pytest.raises(icebasin.InputError, match="thickness"):
        icebasin.scale_breakthrough(fit, thickness="2 kn")


def test_what_cannot_be_fitted_or_scaled_is_refused_with_the_reason():
    with pytest.raises(icebasin.InputError) as raised:
        icebasin.fit_ice_law(NATURAL, {"runs": PUNCHES})
    assert codes(raised.value.findings) == {"nothing_to_fit"}
    unscaled = icebasin.fit_breakthrough({"basin": {"ice": "natural"}}, {"runs": PUNCHES})
    with pytest.raises(icebasin.InputError, match="needs scale"):
        icebasin.scale_breakthrough(unscaled)
