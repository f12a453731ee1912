"""Taking a campaign through the stages to its results."""

from icebasin.analyses.common.steps import all_steps, run_steps
from icebasin.analyses.common.study import Study
from icebasin.assembly import add_findings, assemble, usage
from icebasin.helpers import Helper
from icebasin.ignored import find_ignored
from icebasin.ingest.campaign import Campaign
from icebasin.results import Results


def analyse(campaign: Campaign, stage: str = "scale", helper: Helper | None = None) -> Results:
    """The results up to `stage`: ingest, fit or scale."""
    study = Study(campaign)
    entries = study.water_defaults()
    # Listing the steps loads most of scipy, which ingest alone should not wait for.
    if stage != "ingest":
        steps = [step for step in all_steps() if stage == "scale" or step.phase == "fit"]
        entries += run_steps(steps, {"study": study}, helper).entries
        entries += usage(campaign.runs, entries)
    results = assemble(campaign, entries, stage, helper)
    if stage == "scale":
        add_findings(results, find_ignored(study, results))
    return results
