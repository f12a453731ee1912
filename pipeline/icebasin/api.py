"""The Python entry points."""

from os import PathLike
from pathlib import Path

from icebasin.findings import Finding, InputError, warning
from icebasin.ingest.cache import Cache
from icebasin.ingest.campaign import read_campaign
from icebasin.ingest.folder import locate
from icebasin.ingest.logs import Progress
from icebasin.results import STAGES, Results
from icebasin.stages import analyse
from icebasin.store import output
from icebasin.wording import LANGUAGES

Place = str | PathLike[str]


def run(
    campaign: Place, out: Place | None = None, report: bool = True, *, keep_going: bool = False, lang: str = "en"
) -> Results:
    """Process the folder `campaign`. With `out`, write `out/processed/NAME` and `out/reports/NAME.pdf`.

    Raises `InputError`, which lists every fault, or `OutputError`.
    """
    if lang not in LANGUAGES:
        raise ValueError(f"lang must be one of {LANGUAGES}")
    if out is None:
        return analyse(read_campaign(Path(campaign), keep_going=keep_going))
    return process(Path(campaign), Path(out), "scale", lang if report else None, keep_going)[0]


def load(folder: Place) -> Results:
    """Open a `processed/NAME` folder."""
    return output.load_results(Path(folder).resolve())


def check(campaign: Place) -> list[Finding]:
    """Every fault and warning in the inputs. Writes nothing."""
    try:
        inputs = read_campaign(Path(campaign))
        analyse(inputs)  # some faults, such as too large a prediction grid, show only here
    except InputError as fault:
        return fault.findings
    return inputs.findings


def destinations(campaign: Path, out: Path) -> tuple[Path, Path]:
    name = campaign.resolve().name
    return out / "processed" / name, out / "reports" / f"{name}.pdf"


def process(
    folder: Path, out: Path, stage: str, lang: str | None, keep_going: bool, progress: Progress | None = None
) -> tuple[Results, list[Finding]]:
    """Work up to `stage` and store it, with a report if `lang` is given. The findings are about the report."""
    target, pdf = destinations(folder, out)
    cache, document = Cache(output.beside(target, "cache")), None
    notes: list[Finding] = []
    campaign = read_campaign(folder, keep_going=keep_going, cache=cache, progress=progress)
    with output.locked(target):
        kept = output.stored(target)
        same = kept is not None and kept.manifest.get("fingerprint") == campaign.fingerprint
        results = (
            kept
            if kept and same and STAGES.index(kept.manifest["stage"]) >= STAGES.index(stage)
            else analyse(campaign, stage)
        )
        if lang:
            from icebasin.report.pdf import render

            logo = campaign.settings.report.logo
            document, notes = render(results, lang, locate(folder, logo) if logo else None)
        if results is not kept:
            output.replace_results(results, target)
        if document:
            output.replace_file(pdf, document)
        elif pdf.exists() and not same:
            notes.append(warning("report_stale", file=str(pdf)))
        cache.prune()
    return results, notes
