"""The commands that process campaigns: run, ingest, fit, scale and report."""

import sys
import time
from dataclasses import dataclass
from pathlib import Path

import click

from icebasin.cli.failures import findings_of
from icebasin.cli.interrupt import CtrlC
from icebasin.cli.options import FOLDER, language_option
from icebasin.cli.terminal import progress_bar, tell, tell_findings
from icebasin.helpers import helpers, modules_for
from icebasin.ingest.checksums import head_start
from icebasin.ingest.log_helpers import has_many_logs
from icebasin.watching import Watch
from icebasin.wording import say

_POLL_SECONDS = 2.0


@dataclass(frozen=True)
class _Job:
    """What is to be done with each campaign."""

    out: Path
    stage: str
    with_report: bool
    keep_going: bool
    lang: str
    client_edition: bool | None


def _process(campaign: Path, job: _Job, ctrl_c: CtrlC) -> bool:
    """Does the job, tells how it went, and returns whether it succeeded."""
    report_lang = job.lang if job.with_report else None
    try:
        # Started now, a helper loads its libraries while this process does the same.
        wanted = 1 if job.stage == "scale" or has_many_logs(campaign) else 0
        with (
            helpers(wanted, modules_for(job.stage, job.with_report)),
            head_start(campaign),
            progress_bar(job.lang) as progress,
        ):
            from icebasin.api import process
            from icebasin.chapters import CHAPTERS
            from icebasin.report.summary import summary

            results, notes, written = process(
                campaign, job.out, job.stage, report_lang, job.keep_going, progress, job.client_edition
            )
    except Exception as fault:  # whatever befalls one campaign, the others are still to be done
        ctrl_c.raise_if_pressed()
        click.echo(f"{campaign}:", err=True)
        tell_findings(findings_of(fault, "input_unreadable"), job.lang)
        return False

    tell_findings(notes, job.lang)
    for line in summary(results, CHAPTERS, job.lang):
        click.echo(line, err=True)
    for path in written:
        click.echo(path, err=True)
    return True


def _process_and_watch(campaigns: tuple[Path, ...], job: _Job, ctrl_c: CtrlC) -> None:
    """Ends only on Ctrl-C."""
    watches = {campaign: Watch(campaign, job.out) for campaign in campaigns}
    for campaign in campaigns:
        _process(campaign, job, ctrl_c)
    tell("watching", job.lang)
    while True:
        ctrl_c.raise_if_pressed()
        time.sleep(_POLL_SECONDS)
        for campaign in campaigns:
            if watches[campaign].is_due():
                _process(campaign, job, ctrl_c)


def _check_names_differ(campaigns: tuple[Path, ...], lang: str) -> None:
    """Results are stored under the folder's name, so two folders of one name would overwrite each other's."""
    folders = {campaign.resolve() for campaign in campaigns}
    names = {folder.name for folder in folders}
    if len(names) < len(folders):
        raise click.UsageError(say("names_clash").to(lang))


def _stage_command(name: str, purpose: str, *, stage: str, with_report: bool = False) -> click.Command:
    @click.command(name, help=purpose)
    @click.argument("campaigns", nargs=-1, required=True, type=FOLDER)
    @click.option("--out", type=FOLDER, default=".", help="Where processed/ and reports/ go.")
    @click.option("--keep-going", is_flag=True, help="Mark a faulty run as failed and go on.")
    @click.option("--watch", is_flag=True, help="Go again whenever the inputs have changed and stopped growing.")
    @language_option
    @click.pass_obj
    def command(
        ctrl_c: CtrlC,
        campaigns: tuple[Path, ...],
        out: Path,
        keep_going: bool,
        watch: bool,
        lang: str,
        no_report: bool = False,
        client_edition: bool | None = None,
    ) -> None:
        _check_names_differ(campaigns, lang)
        job = _Job(out, stage, with_report and not no_report, keep_going, lang, client_edition)
        if watch:
            _process_and_watch(campaigns, job, ctrl_c)
            return
        succeeded = [_process(campaign, job, ctrl_c) for campaign in campaigns]
        if not all(succeeded):
            sys.exit(1)

    if with_report:
        about = "Write the short client edition too, or do not, whatever the settings say."
        command.params.append(click.Option(["--client-edition/--no-client-edition"], default=None, help=about))
    return command


_run = _stage_command("run", "Everything: ingest, fit, scale and report.", stage="scale", with_report=True)
_run.params.append(click.Option(["--no-report"], is_flag=True, help="Write the tables only."))

COMMANDS = (
    _run,
    _stage_command("ingest", "Read, validate and reduce the runs.", stage="ingest"),
    _stage_command("fit", "Go as far as the coefficients.", stage="fit"),
    _stage_command("scale", "Go as far as the full-scale tables.", stage="scale"),
    _stage_command("report", "Write the PDF, reusing what is current.", stage="scale", with_report=True),
)
