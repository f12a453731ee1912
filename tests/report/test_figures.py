import io

import numpy as np
import pytest
from matplotlib.figure import Figure

import icebasin
from icebasin import figures
from icebasin.report.charts import Panel, Series, Style
from icebasin.report.drawing import panel_data
from support import campaign


@pytest.mark.parametrize("name", figures.__all__)
def test_every_figure_of_the_demo_draws_in_russian(demo, name):
    figure = getattr(figures, name)(demo, lang="ru")
    figure.savefig(io.BytesIO(), format="svg")
    assert all(axes.lines and axes.get_xlabel() for axes in figure.axes)


def test_the_h_v_curve_is_the_tables_in_knots_and_dashed_where_extrapolated(demo):
    rows = demo.ice_curve.query("condition == 'deep' and ice == 'level' and power_fraction == 1")
    solid, dashed = figures.ice_curve(demo, full_power=True).axes[0].lines[:2]
    assert solid.get_xdata() == pytest.approx(rows["speed"] * 3600 / 1852)
    assert list(np.isnan(solid.get_ydata())) == list(rows["extrapolated"])
    assert np.fmax(solid.get_ydata(), dashed.get_ydata()) == pytest.approx(rows["thickness"])
    assert (solid.get_linestyle(), dashed.get_linestyle()) == ("-", "--")


def test_a_figure_with_nothing_to_draw_is_none(tmp_path):
    results = icebasin.run(
        campaign(tmp_path, "scale = 20", runs="run,kind,thickness,peak_force\n1,breakthrough,0.02,8\n")
    )
    drawn = {name for name in figures.__all__ if isinstance(getattr(figures, name)(results), Figure)}
    assert drawn == {"breakthrough", "breakthrough_fit"}


def test_in_the_pdf_a_point_lies_on_the_ticks_of_its_values():
    line = Series("line", Style("#000", "o"), np.array([0.0, 4.0]), np.array([0.0, 300.0]))
    drawn = panel_data(Panel(series=[line]), 100, 50, "en")
    x, y = ({label: along for along, label in drawn[axis]["ticks"]} for axis in "xy")
    assert f"M{x['0']:.2f} {50 - y['0']:.2f}L{x['4']:.2f} {50 - y['300']:.2f}" in drawn["svg"]
