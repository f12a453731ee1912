"""Taking a campaign through the stages to validated result tables."""

from importlib.metadata import version

import numpy as np
import pandas as pd

import icebasin
from icebasin.findings import IcebasinError, error, info
from icebasin.fit.context import Context
from icebasin.ingest.campaign import Campaign
from icebasin.results import RESULTS_FORMAT, Results
from icebasin.wording import say
from icebasin_schemas.results import TABLES
from icebasin_schemas.validate import conform, find_faults

_LIBRARIES = ("numpy", "scipy", "pandas", "pyarrow", "pandera", "pydantic", "matplotlib", "typst")
_SEVERITIES = ("error", "warning", "info")


def analyse(campaign: Campaign, stage: str = "scale") -> Results:
    """The results up to `stage`: ingest, fit or scale."""
    context = Context(campaign)
    if stage != "ingest":
        # These bring most of scipy with them, which ingest alone should not wait for.
        from icebasin.fit.stage import fit_campaign
        from icebasin.scale.stage import scale_campaign

        fits = fit_campaign(context)
        if stage == "scale":
            scale_campaign(context, fits)
            _note_untested(context)
    frames = {name: context.table(name) for name in context.rows}
    frames |= {
        "runs": context.runs,
        "sheets": campaign.sheets,
        "traces": campaign.traces,
        "calibrations": campaign.calibrations,
    }
    findings = sorted(dict.fromkeys(context.findings), key=lambda finding: _SEVERITIES.index(finding.severity))
    frames["findings"] = pd.DataFrame(
        {
            "severity": f.severity,
            "run": f.run,
            "file": f.file,
            "message": f.text.en,
            "message_ru": f.text.ru,
            "code": f.code,
        }
        for f in findings
    )
    settings = context.settings
    manifest = {
        "format": RESULTS_FORMAT,
        "campaign": campaign.name,
        "stage": stage,
        "fingerprint": campaign.fingerprint,
        "synthetic": settings.synthetic
        or any(word in (settings.title or "").lower() for word in ("synthetic", "синтетич")),
        "versions": {"icebasin": icebasin.__version__} | {name: version(name) for name in _LIBRARIES},
        "settings": settings.model_dump(mode="json", by_alias=True),
        "inputs": campaign.checksums,
    }
    results = Results({}, manifest)
    for name in TABLES:
        if name == "findings" or len(frames.get(name, ())):
            table = results.schema(name)
            frame = conform(table, frames[name].replace([np.inf, -np.inf], np.nan))
            if faults := find_faults(table, frame):
                raise IcebasinError(error("result_invalid", table=name, fault=faults[0]))
            results.tables[name] = frame
    return results


def _note_untested(context: Context) -> None:
    runs = context.runs[context.runs["status"] == "ok"]
    fitted = set(context.table("methods").get("analysis", ()))
    tested = {
        "ice": "ice_resistance" in fitted or ((runs["kind"] == "tow") & (runs["ice"] != "open")).any(),
        "interaction": (runs["kind"] == "propulsion").any(),
        "breakthrough": (runs["kind"] == "breakthrough").any(),
    }
    if missing := [say(f"analysis_{name}") for name, done in tested.items() if not done]:
        context.tell(info("lacks_runs", analyses=missing))
