import io
import re
from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pypdf
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text

import icebasin
from icebasin import figures
from icebasin.chapters import CHAPTERS
from icebasin.report.charts import Chart, Panel, Series, Style
from icebasin.report.drawing import as_figure, as_svg
from icebasin.report.language import Language
from icebasin.report.pdf import render
from icebasin.report.thumbnails import panel_data
from support import campaign

NOT_IN_THE_DEMO = {"beam_records", "concentration", "freezing_in", "freezing_in_cases", "ridge_force", "waterline"}


def texts_with_boxes(figure):
    FigureCanvasAgg(figure).draw()
    texts = [text for text in figure.findobj(Text) if text.get_visible() and text.get_text()]
    return [(text.get_text(), text.get_window_extent()) for text in texts]


def assert_legible(figure):
    """No text leaves the figure or lies over another."""
    boxes = texts_with_boxes(figure)
    page = figure.bbox.padded(1)
    assert [text for text, box in boxes if not (page.contains(*box.min) and page.contains(*box.max))] == []
    assert [(a, b) for (a, one), (b, other) in combinations(boxes, 2) if one.padded(-1).overlaps(other)] == []


def chart_of(results, labels, lang="en"):
    chart = Chart(Language(results, lang))
    for label in labels:
        chart.panels[0].series.append(Series("curve", chart.style(label), np.array([0, 1.0]), np.array([0, 0.5])))
    return chart


def words_in(svg):
    return ["".join(text.itertext()) for text in ElementTree.fromstring(svg).findall(".//{*}text")]


@pytest.mark.parametrize("name", sorted(set(figures.__all__) - NOT_IN_THE_DEMO))
def test_every_figure_of_the_demo_is_legible_in_russian(demo, name):
    figure = getattr(figures, name)(demo, lang="ru")
    assert all(axes.lines and axes.get_xlabel() for axes in figure.axes)
    assert_legible(figure)


def test_every_chapters_figure_is_offered_to_notebooks():
    offered = set()
    for path in Path(icebasin.__file__).parent.glob("analyses/*/plots.py"):
        offered |= set(re.findall(r"^def ([a-z]\w*)\(.*-> Chart", path.read_text("utf-8"), re.MULTILINE))
    assert offered == set(figures.__all__)


def test_the_users_names_are_shown_as_they_are(demo):
    names = ["_first", "$5 and $6", "a_left", r"k_S\new $", "<b>&amp;"]
    assert set(names) <= set(words_in(as_svg(chart_of(demo, names))))


def test_a_control_character_in_a_name_leaves_the_svg_readable(demo):
    assert "one two" in words_in(as_svg(chart_of(demo, ["one\x0btwo"])))


@pytest.mark.parametrize("symbol", ["K_DE", "Δρ_ref"])
def test_our_symbols_get_their_subscripts(demo, symbol):
    shown = ["".join(words.split()) for words in words_in(as_svg(chart_of(demo, [symbol])))]
    assert sorted(symbol.replace("_", "")) in [sorted(words) for words in shown]


def test_russian_ticks_have_decimal_commas_and_equal_places(demo):
    assert {"0,0", "0,1", "0,5"} <= set(words_in(as_svg(chart_of(demo, [""], "ru"))))


def test_a_long_legend_fits_under_the_frame(demo):
    labels = [f"sheet {'of very thick ice ' * number}{number}" for number in range(11)] + ["W" * 400]
    assert_legible(as_figure(chart_of(demo, labels)))


def test_the_pdfs_figure_neither_follows_nor_changes_the_users_settings(demo):
    chart = chart_of(demo, ["a"])
    usual = as_svg(chart)
    with matplotlib.rc_context({"axes.facecolor": "pink", "svg.fonttype": "path", "svg.hashsalt": None}):
        before = matplotlib.rcParams.copy()
        assert as_svg(chart) == usual
        assert dict.items(matplotlib.rcParams) == dict.items(before)


def test_a_value_that_differs_only_by_rounding_is_drawn_level():
    angles = Series("line", Style("#000", "o"), np.array([0.0, 1.0]), np.array([29.999, 30.0]))
    low, high = Panel(series=[angles]).extent("y")
    assert low < 29 and high > 31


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
    ends = [round(100 * millimetres) for millimetres in (x["0"], 50 - y["0"], x["4"], 50 - y["300"])]
    assert 'viewBox="0 0 10000 5000"' in drawn["svg"]
    assert "M{} {}L{} {}".format(*ends) in drawn["svg"]


def test_the_first_pages_figure_is_not_shown_again(tmp_path):
    runs = "run,kind,thickness,peak_force\n1,breakthrough,0.02,8\n2,breakthrough,0.03,19\n"
    results = icebasin.run(campaign(tmp_path, "scale = 20", runs=runs))
    document, _ = render(results, CHAPTERS)
    pages = [page.extract_text() for page in pypdf.PdfReader(io.BytesIO(document)).pages]
    counts = [text.count("Breakthrough force at full scale.") for text in pages]
    assert counts[0] == sum(counts) == 1
