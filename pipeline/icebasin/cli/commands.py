"""The command line. Libraries are imported inside the commands, to keep `--help` quick."""

import atexit
import gc
import sys
import time
import traceback
from pathlib import Path
from typing import Any

import click

import icebasin
from icebasin.cli import terminal
from icebasin.cli.terminal import tell, tell_findings
from icebasin.cli.watching import Watch
from icebasin.findings import Finding, IcebasinError, error, errors_in
from icebasin.ingest.checksums import head_start
from icebasin.wording import LANGUAGES, say

FOLDER = click.Path(file_okay=False, path_type=Path)
_POLL_SECONDS = 2.0
# At Python's own 700, and again at its exit, it keeps looking through the libraries for garbage.
_OBJECTS_BETWEEN_COLLECTIONS = 200_000


def _remember(ctx: click.Context, _: click.Parameter, lang: str) -> str:
    ctx.meta["lang"] = lang
    return lang


language_option = click.option(
    "--lang",
    type=click.Choice(LANGUAGES),
    default="en",
    envvar="ICEBASIN_LANG",
    show_envvar=True,
    callback=_remember,
    help="Language of the messages and the report.",
)


def _check_interrupt() -> None:
    click.get_current_context().meta["check_interrupt"]()


def _findings_of(fault: Exception, system_code: str) -> list[Finding]:
    if isinstance(fault, IcebasinError):
        return fault.findings
    if isinstance(fault, OSError):
        return [error(system_code, file=fault.filename and str(fault.filename), reason=fault.strerror)]
    ours = [frame for frame in traceback.extract_tb(fault.__traceback__) if "icebasin" in Path(frame.filename).parts]
    return [error("internal", fault=repr(fault)[:300], place=f"{Path(ours[-1].filename).name}:{ours[-1].lineno}")]


class _Commands(click.Group):
    """Turns every failure that the user can mend into a message and an exit status."""

    def invoke(self, ctx: click.Context) -> Any:
        terminal.spell_out_missing_symbols()
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        atexit.register(gc.freeze)
        try:
            with terminal.interruptible() as ctx.meta["check_interrupt"]:
                return super().invoke(ctx)
        except (IcebasinError, OSError) as fault:
            findings = _findings_of(fault, "output_failed")
        except KeyboardInterrupt:
            tell("interrupted", ctx.meta.get("lang", "en"))
            sys.exit(130)
        tell_findings(findings, ctx.meta.get("lang", "en"))
        sys.exit(1)


@click.group(cls=_Commands)
@click.version_option(icebasin.__version__, prog_name="icebasin")
def main() -> None:
    """From ice model basin test logs to coefficients, full-scale predictions and a report."""


def _process(campaign: Path, out: Path, stage: str, report: bool, keep_going: bool, lang: str) -> bool:
    try:
        with terminal.progress_bar(lang) as progress:
            with head_start(campaign):
                from icebasin.api import destinations, process
                from icebasin.chapters import CHAPTERS
                from icebasin.report.summary import summary

            results, notes = process(campaign, out, stage, lang if report else None, keep_going, progress)
    except Exception as fault:  # whatever befalls one campaign, the others are still to be done
        _check_interrupt()
        click.echo(f"{campaign}:", err=True)
        tell_findings(_findings_of(fault, "input_unreadable"), lang)
        return False
    tell_findings(notes, lang)
    lines = summary(results, CHAPTERS, lang)
    click.echo("\n".join([*lines, *map(str, destinations(campaign, out)[: 1 + report])]), err=True)
    return True


def _add_stage(name: str, stage: str, reports: bool, purpose: str) -> None:
    @main.command(name, help=purpose)
    @click.argument("campaigns", nargs=-1, required=True, type=FOLDER)
    @click.option("--out", type=FOLDER, default=".", help="Where processed/ and reports/ go.")
    @click.option("--keep-going", is_flag=True, help="Mark a faulty run as failed and go on.")
    @click.option("--watch", is_flag=True, help="Go again whenever the inputs have changed and stopped growing.")
    @language_option
    def command(
        campaigns: tuple[Path, ...], out: Path, keep_going: bool, watch: bool, lang: str, no_report: bool = False
    ) -> None:
        folders = {campaign.resolve() for campaign in campaigns}
        if len({folder.name for folder in folders}) < len(folders):
            raise click.UsageError(say("names_clash").to(lang))
        job = out, stage, reports and not no_report, keep_going, lang
        watches = {campaign: Watch(campaign, out) for campaign in campaigns if watch}
        succeeded = [_process(campaign, *job) for campaign in campaigns]
        if watch:
            tell("watching", lang)
        while watch:
            _check_interrupt()
            time.sleep(_POLL_SECONDS)
            for campaign in (campaign for campaign in campaigns if watches[campaign].is_due()):
                _process(campaign, *job)
        sys.exit(0 if all(succeeded) else 1)

    if name == "run":
        command.params.append(click.Option(["--no-report"], is_flag=True, help="Write the tables only."))


_add_stage("run", "scale", True, "Everything: ingest, fit, scale and report.")
_add_stage("ingest", "ingest", False, "Read, validate and reduce the runs.")
_add_stage("fit", "fit", False, "Go as far as the coefficients.")
_add_stage("scale", "scale", False, "Go as far as the full-scale tables.")
_add_stage("report", "scale", True, "Write the PDF, reusing what is current.")


@main.command()
@click.argument("campaign", type=FOLDER)
@language_option
def check(campaign: Path, lang: str) -> None:
    """List every fault in the inputs. Writes nothing."""
    findings = icebasin.check(campaign)
    tell_findings(findings, lang)
    tell("fault_count", lang, count=len(errors_in(findings)))
    sys.exit(1 if errors_in(findings) else 0)


@main.command()
@click.argument("folder", type=FOLDER)
@click.option("--demo", is_flag=True, help="Write the complete synthetic demo.")
@language_option
def init(folder: Path, demo: bool, lang: str) -> None:
    """Start a campaign, drafting its run log from any logs in FOLDER."""
    from icebasin.cli import drafting

    if demo:
        drafting.start_demo(folder)
    else:
        tell_findings(drafting.draft_campaign(folder), lang)
    tell("demo_written" if demo else "draft_written", lang, folder=folder)


@main.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
@click.option("--plot", is_flag=True, help="Draw the record and its windows to FILE's name + .png, in this folder.")
@click.option("--sheet", help="The workbook sheet to read.")
@click.option("--encoding", help="The text's encoding, such as cp1251.")
@click.option("--delimiter", type=click.Choice([",", ";", "|", "tab", "space"]), help="What separates the columns.")
@click.option("--decimal", type=click.Choice([".", ","]), help="The decimal mark.")
@click.option("--header-row", type=click.IntRange(0), help="The line of the column names; 0 if there are none.")
@click.option("--data-row", type=click.IntRange(1), help="The line of the first row of data.")
@click.option("--sample-rate", help="Samples per second, for a log with no time.")
@language_option
def inspect(file: Path, as_json: bool, plot: bool, lang: str, **overrides: Any) -> None:
    """Show what a laboratory file holds. The options override guesses, as [read] does in a campaign."""
    from icebasin.cli import inspection
    from icebasin.ingest.settings_file import read_options
    from icebasin.readers.description import describe

    options = read_options(overrides)
    try:
        found = describe(file, options)
    except IcebasinError as fault:
        raise IcebasinError(*(finding.placed(file=str(file)) for finding in fault.findings)) from None
    click.echo(inspection.as_json(found) if as_json else inspection.as_text(found, lang))
    tell_findings((finding.placed(file=str(file)) for finding in found.findings), lang)
    if plot:
        figure, findings = inspection.plot(file, options, found, lang)
        tell_findings(findings, lang)
        figure.savefig(f"{file.name}.png", dpi=130)
        click.echo(f"{file.name}.png", err=True)
    sys.exit(1 if errors_in(found.findings) else 0)


@main.command()
@click.argument("source", type=FOLDER)
@click.option(
    "--to", "target", type=click.Path(path_type=Path), help="A .xlsx file, or a folder for CSV. Default: NAME.xlsx."
)
@language_option
def export(source: Path, target: Path | None, lang: str) -> None:
    """Write the tables of a campaign or a processed/NAME folder as a workbook or as CSV."""
    from icebasin.api import open_results
    from icebasin.ingest.settings_file import SETTINGS_FILE
    from icebasin.store.export import export

    results = open_results(source)
    target = target or Path(f"{results.name}.xlsx")
    if (target / SETTINGS_FILE).exists():
        raise click.UsageError(say("export_over_campaign").to(lang))
    export(results, target, lang)
    click.echo(target, err=True)


@main.command()
@click.argument("a", type=FOLDER)
@click.argument("b", type=FOLDER)
@language_option
def compare(a: Path, b: Path, lang: str) -> None:
    """Set the predictions of two campaigns or processed folders side by side."""
    from icebasin.api import open_pair
    from icebasin.chapters import CHAPTERS
    from icebasin.report.comparison import comparison

    click.echo(comparison(*open_pair(a, b), CHAPTERS, lang))
