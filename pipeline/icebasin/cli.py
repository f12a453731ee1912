"""The command line. Libraries are imported inside the commands, to keep `--help` quick."""

import gc
import json
import sys
import time
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import click

import icebasin
from icebasin.findings import Finding, IcebasinError, error, errors_in
from icebasin.terminal import spell_out_missing_symbols
from icebasin.wording import LANGUAGES

FOLDER = click.Path(file_okay=False, path_type=Path)
_POLL_SECONDS = 2.0
# At Python's own 700, a tenth of a run goes on looking through the libraries for garbage.
_OBJECTS_BETWEEN_COLLECTIONS = 200_000


def _tell(findings: Iterable[Finding], lang: str = "en") -> None:
    for finding in findings:
        click.echo(f"{finding.severity}: {finding.describe(lang)}", err=True)


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        spell_out_missing_symbols()
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        try:
            return super().invoke(ctx)
        except IcebasinError as fault:
            _tell(fault.findings)
        except OSError as fault:
            _tell([error("output_failed", file=fault.filename, reason=fault.strerror)])
        except KeyboardInterrupt:
            click.echo("Interrupted. Stored results are whole.", err=True)
            sys.exit(130)
        sys.exit(1)


@click.group(cls=_Commands)
@click.version_option(icebasin.__version__, prog_name="icebasin")
def main() -> None:
    """From ice model basin test logs to coefficients, full-scale predictions and a report."""


def _process(campaign: Path, out: Path, stage: str, report: bool, keep_going: bool, lang: str) -> bool:
    from rich.console import Console
    from rich.progress import Progress

    from icebasin.api import destinations, process
    from icebasin.report.headline import summary

    try:
        with Progress(console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty()) as bar:
            task = bar.add_task("Working", total=None)
            results, notes = process(
                campaign,
                out,
                stage,
                lang if report else None,
                keep_going,
                lambda done, total: bar.update(task, completed=done, total=total + 1),
            )
    except IcebasinError as fault:
        click.echo(f"{campaign}:", err=True)
        _tell(fault.findings, lang)
        return False
    except OSError as fault:  # such as a share that went away; the other campaigns may still be there
        _tell([error("shell_unreadable", file=str(fault.filename or campaign), reason=fault.strerror)], lang)
        return False
    _tell(notes, lang)
    click.echo("\n".join([*summary(results, lang), *map(str, destinations(campaign, out)[: 1 + report])]), err=True)
    return True


def _snapshot(campaign: Path, out: Path) -> dict[Path, tuple[int, int]]:
    written = [out.resolve() / name for name in ("processed", "reports")]
    try:
        files = [
            file
            for file in campaign.resolve().rglob("*")
            if file.is_file() and not any(map(file.is_relative_to, written))
        ]
        return {file: (file.stat().st_size, file.stat().st_mtime_ns) for file in files}
    except OSError:  # a file went while we looked
        return {}


def _add_stage(name: str, stage: str, reports: bool, purpose: str) -> None:
    @main.command(name, help=purpose)
    @click.argument("campaigns", nargs=-1, required=True, type=FOLDER)
    @click.option("--out", type=FOLDER, default=".", help="Where processed/ and reports/ go.")
    @click.option("--keep-going", is_flag=True, help="Mark a faulty run as failed and go on.")
    @click.option("--lang", type=click.Choice(LANGUAGES), default="en", help="Language of the report and messages.")
    @click.option("--watch", is_flag=True, help="Go again whenever the inputs have changed and stopped growing.")
    def command(
        campaigns: tuple[Path, ...], out: Path, keep_going: bool, lang: str, watch: bool, no_report: bool = False
    ) -> None:
        if len({campaign.resolve().name for campaign in campaigns}) < len(
            {campaign.resolve() for campaign in campaigns}
        ):
            raise click.UsageError(
                "Two campaigns have the same folder name, so one's results would replace the other's."
            )
        job = out, stage, reports and not no_report, keep_going, lang
        done = {campaign: _snapshot(campaign, out) for campaign in campaigns if watch}
        succeeded, seen = [_process(campaign, *job) for campaign in campaigns], dict(done)
        while watch:
            time.sleep(_POLL_SECONDS)
            for campaign in campaigns:
                before, seen[campaign] = seen[campaign], _snapshot(campaign, out)
                if before == seen[campaign] != done[campaign]:
                    done[campaign] = before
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
@click.option("--lang", type=click.Choice(LANGUAGES), default="en", help="Language of the messages.")
def check(campaign: Path, lang: str) -> None:
    """List every fault in the inputs. Writes nothing."""
    findings = icebasin.check(campaign)
    _tell(findings, lang)
    click.echo(f"Faults: {len(errors_in(findings))}", err=True)
    sys.exit(1 if errors_in(findings) else 0)


@main.command()
@click.argument("folder", type=FOLDER)
@click.option("--demo", is_flag=True, help="Write the complete synthetic demo.")
def init(folder: Path, demo: bool) -> None:
    """Start a campaign, drafting its run log from any logs in FOLDER."""
    from icebasin.inspection import start_campaign

    start_campaign(folder, demo)
    click.echo(f'{"Next" if demo else "Fill in campaign.toml and runs.csv, then"}: icebasin run "{folder}"', err=True)


@main.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
@click.option("--plot", is_flag=True, help="Draw the record and its windows to FILE's name + .png, in this folder.")
@click.option("--sheet", help="The workbook sheet to read.")
@click.option("--decimal", type=click.Choice([".", ","]), help="The decimal mark, where it is in doubt.")
def inspect(file: Path, as_json: bool, plot: bool, sheet: str | None, decimal: Any) -> None:
    """Show what a laboratory file holds."""
    import pandas as pd

    from icebasin.inspection import channels_block, channels_chart, describe, preview
    from icebasin.readers.options import ReadOptions

    options = ReadOptions(sheet=sheet, decimal=decimal)
    try:
        found, findings = describe(file, options)
    except IcebasinError as fault:
        raise IcebasinError(*(finding.placed(file=str(file)) for finding in fault.findings)) from None
    detected = "; ".join([found["format"], *(f"{key} {value}" for key, value in found["detected"].items())])
    listing = pd.DataFrame(found["channels"]).fillna({"unit": ""}).to_string(index=False)
    click.echo(json.dumps(found) if as_json else f"{detected}\n\n{listing}\n\n{channels_block(found['suggested'])}")
    _tell(finding.placed(file=str(file)) for finding in findings)
    if plot:
        from icebasin.report.charts import record_chart

        reduced = preview(file, options, found["suggested"])
        chart = record_chart(reduced.traces, reduced.segments) if reduced.traces else channels_chart(file, options)
        _tell(finding for finding in reduced.findings if finding not in findings)
        chart.savefig(f"{file.name}.png", dpi=130)
        click.echo(f"{file.name}.png", err=True)
    sys.exit(1 if errors_in(findings) else 0)


def _results(folder: Path) -> "icebasin.Results":
    return icebasin.run(folder) if (folder / "campaign.toml").exists() else icebasin.load(folder)


@main.command()
@click.argument("source", type=FOLDER)
@click.option(
    "--to", "target", type=click.Path(path_type=Path), help="A .xlsx file, or a folder for CSV. Default: NAME.xlsx."
)
def export(source: Path, target: Path | None) -> None:
    """Write the tables of a campaign or a processed/NAME folder as a workbook or as CSV."""
    from icebasin import exchange

    results = _results(source)
    target = target or Path(f"{results.name}.xlsx")
    if (target / "campaign.toml").exists():
        raise click.UsageError("That folder is a campaign; the export would overwrite its tables.")
    exchange.export(results, target)
    click.echo(target, err=True)


@main.command()
@click.argument("a", type=FOLDER)
@click.argument("b", type=FOLDER)
def compare(a: Path, b: Path) -> None:
    """Set the predictions of two campaigns or processed folders side by side."""
    from icebasin import exchange

    table = exchange.compare(_results(a), _results(b))
    click.echo(
        table.to_string(index=False, float_format="{:.4g}".format)
        if len(table)
        else "No case in common: give both the same [predict] lists."
    )
