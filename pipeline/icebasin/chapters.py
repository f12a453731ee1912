"""Each analysis's part of the report, gathered for `icebasin.report`, which knows none of them."""

from importlib import import_module

from icebasin.analyses import ANALYSES
from icebasin.report.chapter import Chapters

CHAPTERS: Chapters = {name: import_module(f"icebasin.analyses.{name}.chapter").CHAPTER for name in ANALYSES}
