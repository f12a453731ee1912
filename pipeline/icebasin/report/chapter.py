"""What an analysis declares for the report, and how the declarations are put in order."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from icebasin.report.charts import Chart
from icebasin.report.headline import Headline, Verdict
from icebasin.report.language import Language
from icebasin.report.tables import Block

Writer = Callable[[Language], list[Block]]
Notes = Callable[[str], list[Block]]
"""The basin's own note on the chapter of this name."""


class Particular(NamedTuple):
    """A setting's SI unit, and its power of λ from `physics.similarity`: None if the model has the ship's value.

    If `is_models_own`, the model's value is the setting of the same name under `[basin]`.
    """

    unit: str
    power: float | None = None
    is_models_own: bool = False


class RunListing(NamedTuple):
    """The columns that the appendix gives for a kind of run, after its name and ice, and those that head a group."""

    columns: str
    under: str


def _nothing(words: Language) -> list[Any]:
    return []


@dataclass(frozen=True)
class Chapter:
    """An analysis's part of the report. Each function reads `words.results`, and gives [] if it has nothing to say.

    Attributes
    ----------
    contents : its tables and figures.
    opening : its heading and method, which are shown only if something follows them.
    within : the analysis whose chapter or section it continues, if it has no chapter of its own.
    before : another analysis within the same one that it goes ahead of. Otherwise they keep their order.
    key_blocks : what the client edition shows of it, each by the code of its caption, heading or text, such as
        "thrust_figure", "capability_table" or "ballast_method".
    equations : the file with the equations that it names.
    sources : the NAME of each method used, for the phrases `report_source_NAME_what`, `_who` and `_standing`.
    verdicts : its answers of yes or no, which open the first page and end the terminal's results.
    headlines : its main results, for the first page and the terminal.
    spare_headlines : those shown only if no analysis has a main result.
    headline_notes : the codes of the notes without which the main results would mislead.
    first_figure : its figure for the first page, which has room for one.
    first_page_rank : on the first page, the lowest comes first.
    particulars : the settings to list beside the ship's, by table of `campaign.toml` and key.
    run_listings : by kind of run, where the means of a pass along the tank do not suit.
    compared : the columns that `icebasin compare` shows, by result table.
    fit : the figure of its fit in a condition, on which the review page marks a run.
    """

    contents: Writer
    opening: Writer = _nothing
    within: str | None = None
    before: str | None = None
    key_blocks: tuple[str, ...] = ()
    equations: Path | None = None
    sources: Callable[[Language], list[str]] = _nothing
    verdicts: Callable[[Language], list[Verdict]] = _nothing
    headlines: Callable[[Language], list[Headline]] = _nothing
    spare_headlines: Callable[[Language], list[Headline]] = _nothing
    headline_notes: tuple[str, ...] = ()
    first_figure: Writer = _nothing
    first_page_rank: int = 100
    particulars: Mapping[str, Mapping[str, Particular]] = field(default_factory=dict)
    run_listings: Mapping[str, RunListing] = field(default_factory=dict)
    compared: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    fit: Callable[[Language, str], Chart | None] | None = None


Chapters = Mapping[str, Chapter]
"""By the name of the analysis, in the order of the report."""


def by_rank(chapters: Chapters) -> list[Chapter]:
    return sorted(chapters.values(), key=lambda chapter: chapter.first_page_rank)


def written(words: Language, chapters: Chapters, notes: Notes = lambda name: []) -> list[Block]:
    """Every chapter that has something to say, each followed by the sections within it."""
    for name, chapter in chapters.items():
        if chapter.within is not None and chapter.within not in chapters:
            raise ValueError(f"{name} is declared within {chapter.within}, which is not among the analyses")
    return _written_within(words, chapters, notes, None)


def _written_within(words: Language, chapters: Chapters, notes: Notes, host: str | None) -> list[Block]:
    blocks = []
    for name in _names_within(chapters, host):
        chapter = chapters[name]
        contents = chapter.contents(words) + _written_within(words, chapters, notes, name)
        if contents:
            blocks += chapter.opening(words) + notes(name) + contents
    return blocks


def _names_within(chapters: Chapters, host: str | None) -> list[str]:
    names: list[str] = []
    for name, chapter in chapters.items():
        if chapter.within != host:
            continue
        if chapter.before in names:
            names.insert(names.index(chapter.before), name)
        else:
            names.append(name)
    return names
