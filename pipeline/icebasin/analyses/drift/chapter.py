"""The report's chapter on drifting ice and the icebreaker's channel."""

from pathlib import Path

from icebasin.analyses.drift import plots
from icebasin.report.blocks import chapter_heading, figure, method
from icebasin.report.chapter import Chapter
from icebasin.report.language import Language
from icebasin.report.tables import Block, table


def _opening(words: Language) -> list[Block]:
    return chapter_heading(words, "drift") + method(words, "drift", "drift")


def _contents(words: Language) -> list[Block]:
    results = words.results
    loads = results.drift[results.drift["thickness"] == words.design_thickness]
    limits = results.drift_limit[results.drift_limit["thickness"] == words.design_thickness]
    load_columns = "speed drift_angle resistance side_force moment thrust_share feasible"
    limit_columns = "channel_width speed drift_angle ice_drift_speed"
    run_columns = (
        "run drift_angle resistance predicted_resistance side_force predicted_side_force moment predicted_moment"
    )
    return [
        *figure(words, "drift_load", plots.drift_load(results, words.lang)),
        *figure(words, "drift", plots.drift(results, words.lang)),
        *figure(words, "channel", plots.channel(results, words.lang)),
        *table(words, "drift", load_columns, loads, under="condition ice thickness channel_width"),
        *table(words, "drift_limit", limit_columns, limits, under="condition ice thickness"),
        *table(words, "drift_runs", run_columns, model=True),
    ]


def _sources(words: Language) -> list[str]:
    # The same source gives k_S and k_d, which any waterline brings.
    return ["drift"] if words.methods_of("waterline") else []


CHAPTER = Chapter(
    opening=_opening,
    contents=_contents,
    equations=Path(__file__).with_name("equations.typ"),
    sources=_sources,
    compared={"drift": ("side_force", "moment")},
)
