"""The Python entry points."""

import warnings
from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from icebasin import stages
from icebasin.analyses.common.study import Study
from icebasin.findings import Finding, InputError, OutputError, warning
from icebasin.helpers import Helper, helpers, modules_for
from icebasin.ignored import find_ignored
from icebasin.ingest.cache import Cache
from icebasin.ingest.campaign import Campaign, campaign_from_frames, read_campaign
from icebasin.ingest.folder import locate
from icebasin.ingest.logs import Progress, unreported
from icebasin.ingest.settings_file import SETTINGS_FILE
from icebasin.results import STAGES, Results
from icebasin.settings import Predict
from icebasin.store import disk, guard, origin, output
from icebasin.store.places import Places, places_of
from icebasin.store.reports import store_reports
from icebasin.wording import LANGUAGES

Place = str | PathLike[str]


def run(
    campaign: Place,
    out: Place | None = None,
    report: bool = True,
    *,
    keep_going: bool = False,
    lang: str = "en",
    client_edition: bool | None = None,
) -> Results:
    """Process a campaign folder, as the command `icebasin run` does.

    Parameters
    ----------
    campaign
        The folder that holds `campaign.toml`. Its name is called NAME below.
    out
        The folder in which to write `processed/NAME` and `reports/NAME.pdf`. With None, nothing is written.
        If another campaign's results are stored there under the same NAME, they are kept under a new name, and a
        `UserWarning` says where.
    report
        Whether to write the PDF as well as the tables. It has no effect without `out`.
    keep_going
        Mark a faulty run as failed, and continue without it.
    lang
        The language of the report: "en" or "ru".
    client_edition
        Whether to write the short report `reports/NAME.client.pdf` too. With None, the campaign's settings decide.

    Returns
    -------
    Results
        Each table as a DataFrame attribute, in SI. Read `findings` before using the numbers.

    Raises
    ------
    InputError
        If the inputs are faulty. It lists every fault that was found.
    OutputError
        If the results or the report cannot be written.
    ValueError
        If `lang` is not a known language.
    """
    if lang not in LANGUAGES:
        raise ValueError(f"lang must be one of {LANGUAGES}")
    if out is None:
        return stages.analyse(read_campaign(Path(campaign), keep_going=keep_going))
    report_lang = lang if report else None
    results, notes, _ = process(
        Path(campaign), Path(out), "scale", report_lang, keep_going, client_edition=client_edition
    )
    for note in notes:
        if note.code in ("results_set_aside", "old_results_left"):
            warnings.warn(note.describe(lang), stacklevel=2)
    return results


def analyse(settings: Mapping[str, Any], tables: Mapping[str, pd.DataFrame], *, keep_going: bool = False) -> Results:
    """Process a campaign that is held in memory, as `run` does a folder. No file is read or written.

    Parameters
    ----------
    settings
        A dict with the same structure as `campaign.toml`. A number is in SI, except that angles are in degrees and
        temperatures in °C. To use another unit, write text such as "5 kn".
    tables
        A dict of DataFrames with units in their headers, as in "thickness [mm]". A key is the name of a table ("runs",
        "sheets", "beams", "trials"), or the name of a file as the settings or the run log give it ("wing.csv",
        "logs/017.csv"). Neither `settings` nor `tables` is changed.
    keep_going
        Mark a faulty run as failed, and continue without it.

    Returns
    -------
    Results
        Each table as a DataFrame attribute, in SI. Read `findings` before using the numbers.

    Raises
    ------
    InputError
        If the inputs are faulty. It lists every fault that was found.
    """
    return stages.analyse(campaign_from_frames(settings, tables, keep_going=keep_going))


def load(folder: Place) -> Results:
    """Open results that were stored by this release or an earlier one.

    Parameters
    ----------
    folder
        A `processed/NAME` folder.

    Returns
    -------
    Results
        The stored tables, as `run` returned them.

    Raises
    ------
    InputError
        If the folder holds no results, if a table has been changed, or if the results are in a newer format.
    """
    return output.load_results(Path(folder).resolve())


def check(campaign: Place) -> list[Finding]:
    """Find the faults in a campaign's inputs, as the command `icebasin check` does. Nothing is written.

    Parameters
    ----------
    campaign
        The folder that holds `campaign.toml`.

    Returns
    -------
    list of Finding
        The findings about the inputs. A fault is returned in this list, with the severity "error", and is not raised.
        Warnings about the fits and the predictions are not in it: they are in the `findings` of `run`.
    """
    try:
        inputs = read_campaign(Path(campaign))
        results = stages.analyse(inputs)  # some faults, such as too large a prediction grid, show only here
    except InputError as fault:
        return fault.findings
    ignored = find_ignored(Study(inputs), results)
    return inputs.findings + [finding for finding in ignored if finding.severity == "warning"]


class Processed(NamedTuple):
    """The `notes` are findings about the output, and `written` names the folder of tables and each PDF."""

    results: Results
    notes: list[Finding]
    written: list[Path]


def process(
    folder: Path,
    out: Path,
    stage: str,
    lang: str | None,
    keep_going: bool,
    progress: Progress = unreported,
    client_edition: bool | None = None,
) -> Processed:
    """Work up to `stage` and store it, with a report if `lang` is given. `client_edition` is as for `run`."""
    named = places_of(folder, out)
    target = named.tables
    if target.is_symlink():
        target = target.resolve()
    places = named._replace(tables=target)
    cache = Cache(disk.beside(target, "cache"))
    documents: dict[Path, bytes] = {}
    notes: list[Finding] = []
    campaign = read_campaign(folder, keep_going=keep_going, cache=cache, progress=progress)
    if client_edition is None:
        client_edition = campaign.settings.report.client_edition
    inputs = [folder / name for name in campaign.checksums]
    guard.check_results_place(target, [places.report, places.client_edition], inputs)
    helped = helpers(1 if stage == "scale" else 0, modules_for(stage, with_report=bool(lang)))
    with output.locked(target, lambda: progress("waiting", 0, 0)), helped as started:
        helper = started[0] if started else None
        kept = output.stored(target)
        if kept is not None and _is_current(kept, campaign, stage):
            results = kept
        else:
            progress("analysing", 0, 0)
            results = stages.analyse(campaign, stage, helper)
        if lang:
            progress("typesetting", 0, 0)
            documents, notes = _typeset(results, campaign, folder, places, lang, client_edition, helper)
        notes += _store(results, kept, campaign, folder, places)
        try:
            notes += store_reports(documents, places, results)
        except OutputError as fault:
            raise OutputError(*fault.findings, *notes) from None
        cache.prune()
    return Processed(results, notes, [named.tables, *documents])


def _typeset(
    results: Results,
    campaign: Campaign,
    folder: Path,
    places: Places,
    lang: str,
    client_edition: bool,
    helper: Helper | None,
) -> tuple[dict[Path, bytes], list[Finding]]:
    """Each PDF by its place, and the findings about them."""
    from icebasin.chapters import CHAPTERS
    from icebasin.report.pdf import render, render_both

    logo = None
    if campaign.settings.report.logo:
        logo = locate(folder, campaign.settings.report.logo)
    if client_edition:
        full, for_client, notes = render_both(results, CHAPTERS, lang, logo, campaign.own_text, helper)
        return {places.report: full, places.client_edition: for_client}, notes
    full, notes = render(results, CHAPTERS, lang, logo, campaign.own_text, helper=helper)
    return {places.report: full}, notes


def _store(results: Results, kept: Results | None, campaign: Campaign, folder: Path, places: Places) -> list[Finding]:
    """Puts `results` in the place of those `kept`, which are set aside if they are another campaign's."""
    target = places.tables
    notes = []
    kept_from = origin.origins(target)
    if results is not kept:
        aside = {}
        if kept is not None and origin.is_of_another_campaign(kept, kept_from, campaign, folder):
            aside = origin.names_aside(places)
            notes.append(warning("results_set_aside", file=str(target), places=list(aside.values())))
        notes += output.replace_results(results, target, aside)
    folders = [folder]
    if kept is not None and kept.manifest["inputs"] == campaign.checksums:
        folders += kept_from  # copies of one campaign
    origin.note_origins(target, folders)
    return notes


def _is_current(kept: Results, campaign: Campaign, stage: str) -> bool:
    same = kept.manifest.get("fingerprint") == campaign.fingerprint
    return same and STAGES.index(kept.manifest["stage"]) >= STAGES.index(stage)


def open_results(source: Path, like: Results | None = None) -> Results:
    """Those of a campaign or of a `processed/NAME` folder. A campaign predicts the cases of `like`, if given."""
    if not (source / SETTINGS_FILE).exists():
        return load(source)
    campaign = read_campaign(source)
    if like is not None:
        theirs = Predict.model_validate(like.manifest["settings"]["predict"] | {"design_thickness": None})
        lists = {name: value for name, value in theirs if isinstance(value, tuple) and value}
        predict = campaign.settings.predict.model_copy(update=lists)
        campaign = replace(campaign, settings=campaign.settings.model_copy(update={"predict": predict}))
    return stages.analyse(campaign)


def export(source: Path, target: Path | None, lang: str) -> tuple[Path, list[Finding]]:
    """Exports a campaign or a `processed/NAME` folder to `target`, by default NAME.xlsx. Returns where it went."""
    from icebasin.store.export import export as export_results  # no other command waits for the workbook's library

    results = open_results(source)
    if target is None:
        target = Path(f"{results.name}.xlsx")
    campaigns = [source]
    if not (source / SETTINGS_FILE).exists():
        campaigns = origin.origins(source.resolve())
    inputs = guard.inputs_of(results, campaigns)
    return target, export_results(results, target, inputs, lang)


def open_pair(first: Path, second: Path) -> tuple[Results, Results]:
    """Both, at the same cases unless neither is a campaign."""
    if (second / SETTINGS_FILE).exists():
        leading = open_results(first)
        return leading, open_results(second, like=leading)
    stored = load(second)
    return open_results(first, like=stored), stored
