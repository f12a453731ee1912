"""What follows the analyses: the findings and the appendices."""

import pandas as pd

from icebasin.findings import SEVERITIES
from icebasin.report import messages, runs
from icebasin.report.blocks import appendix_heading, chapter_heading, headed, items, section, text
from icebasin.report.chapter import Chapters
from icebasin.report.language import Language
from icebasin.report.records import record_panels
from icebasin.report.summary import is_ice_alone
from icebasin.report.tables import Block, table
from icebasin.report.zeros import zeros_table


def findings_pages(words: Language, chapters: Chapters, own_note: list[Block]) -> list[Block]:
    """Every fault, warning and assumption, and what was not worked out."""
    findings = words.results.findings
    if is_ice_alone(words, chapters):
        # Nothing rests on the water's defaults, and nobody looks for a ship's results here.
        findings = findings[~findings["code"].isin(["assumed", "lacks_runs"])]
    return _findings(words, findings, own_note) + _not_worked_out(words, findings)


def runs_appendix(words: Language, chapters: Chapters) -> list[Block]:
    return headed(appendix_heading(words, "runs"), runs.listings(words, chapters))


def _findings(words: Language, findings: pd.DataFrame, own_note: list[Block]) -> list[Block]:
    told = messages.listed(words, findings[~messages.tells_a_lack(findings)])
    blocks = []
    for severity in SEVERITIES:
        texts = [message.text for message in told if message.severity == severity]
        blocks += section(words, severity, items(texts))
    every_run = runs.with_unused_marked(words.results.runs)
    left_out = every_run[every_run["status"] != "ok"].drop_duplicates("run")
    blocks += section(words, "excluded", table(words, "runs", "run status exclude", left_out, caption="excluded"))
    return headed(chapter_heading(words, "findings"), own_note, blocks)


def _not_worked_out(words: Language, findings: pd.DataFrame) -> list[Block]:
    told = messages.listed(words, findings[messages.tells_a_lack(findings)])
    return headed(chapter_heading(words, "not_run"), items([message.text for message in told]))


def records_appendix(words: Language) -> list[Block]:
    opening = appendix_heading(words, "records") + text(words("records_text"))
    return headed(opening, record_panels(words), zeros_table(words))


def inputs_appendix(words: Language) -> list[Block]:
    manifest = words.results.manifest
    versions = ", ".join(f"{name} {version}" for name, version in manifest["versions"].items())
    sampling = words.settings["uncertainty"]
    made_with = words("made_with", versions=versions, draws=sampling["draws"], seed=sampling["seed"])
    header = [words("file"), "SHA-256"]
    rows = [[file, checksum] for file, checksum in manifest["inputs"].items()]
    listing = {"kind": "checksums", "caption": words("inputs_table"), "header": header, "rows": rows}
    return [*appendix_heading(words, "inputs"), *text(made_with), listing]
