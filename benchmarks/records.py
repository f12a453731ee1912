"""How often a towing record's mean is wrong with no warning: python benchmarks/records.py [COUNT]

The records are synthetic, from ice_tank.py. The truth of a mean is the stationary mean of its ice and speed.

A mean is wrong if it is over 10 % from the truth, if it is missing, or if its row has no such ice and speed. Only the
short creep at the start of a log may be left out. Bad luck is no excuse: a finite window of patchy ice can itself be
10 % from the truth, and that counts unless the run has a warning. The column "by chance" gives that part of the wrong
means: those within 5 % of the load that the model truly felt over the whole leg. "wrong" is a share of all the
means, and "of unwarned" gives the same count as a share of those with no warning.

A record is sound if nothing is amiss with its zero or its rows, and the chance scatter of each of its means is under
5 %. Looser records deserve a warning, since 10 % is then within two standard errors.

Only the ingest stage runs, so no finding of a fit counts as a warning. Nor does one that names no run or log.
"""

import argparse
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

import ice_tank
from icebasin import InputError, stages
from icebasin.ingest.campaign import campaign_from_frames

FAR_OFF = 0.1
LOOSE = 0.05


@dataclass(frozen=True)
class Mean:
    """Relative errors against the stationary mean and the felt one. They are NaN for a missing or spurious mean."""

    run: str
    speed: float
    warned: bool
    outcome: str
    error: float = np.nan
    error_from_felt: float = np.nan

    @property
    def silently_wrong(self):
        if self.warned:
            return False
        return self.outcome != "found" or abs(self.error) > FAR_OFF


@dataclass(frozen=True)
class Verdict:
    """What became of one record. `codes` are those of its warnings and faults."""

    seed: int
    name: str
    habits: set[str]
    sound: bool
    codes: set[str]
    means: list[Mean]


def reduced(settings, tables):
    """The segments that a fit would take, and the warnings and faults."""
    try:
        campaign = campaign_from_frames(settings, tables, keep_going=True)
    except InputError as refusal:
        segments = pd.DataFrame(columns=["run", "ice", "speed", "tow_force"])
        findings = refusal.findings
    else:
        segments = stages.analyse(campaign, "ingest").runs.query("status == 'ok'")
        findings = campaign.findings
    return segments, [finding for finding in findings if finding.severity != "info"]


def is_sound(record):
    if record.habits & {"creep start", "wild sample", "presawn, unstated"}:
        return False
    if "bow resting" in record.habits and "zero file" not in record.habits:
        return False
    return all(mean.chance < LOOSE for mean in record.means)


def is_about(finding, row):
    if finding.run:
        return finding.run == row["run"]
    return finding.file == row["file"]


def scored_means(run, segments, truths, warned):
    """Each segment of a run against the truth at its speed, and then each truth that has no segment."""
    means = []
    found = []
    for segment in segments.itertuples():
        truth = min(truths, key=lambda truth: abs(truth.speed - segment.speed))
        if abs(segment.speed / truth.speed - 1) > 0.1:
            means.append(Mean(run, segment.speed, warned, "spurious"))
            continue
        found.append(truth)
        error = segment.tow_force / truth.stationary - 1
        means.append(Mean(run, segment.speed, warned, "found", error, segment.tow_force / truth.felt - 1))
    for truth in truths:
        if truth not in found and truth.speed != ice_tank.CREEP_SPEED:
            means.append(Mean(run, truth.speed, warned, "missing"))
    return means


def judge_campaign(seed):
    settings, tables, records = ice_tank.campaign(seed)
    segments, findings = reduced(settings, tables)
    verdicts = []
    for record in records:
        codes = set()
        means = []
        for row in record.rows:
            own_codes = {finding.code for finding in findings if is_about(finding, row)}
            own_segments = segments[(segments["run"] == row["run"]) & (segments["ice"] == row["ice"])]
            truths = [truth for truth in record.means if truth.run == row["run"]]
            means += scored_means(row["run"], own_segments, truths, warned=bool(own_codes))
            codes |= own_codes
        verdicts.append(Verdict(seed, record.name, record.habits, is_sound(record), codes, means))
    return verdicts


def judge(records, first_seed=0):
    """The verdicts on whole campaigns, until there are at least `records` of them."""
    verdicts = []
    seed = first_seed
    while len(verdicts) < records:
        verdicts += judge_campaign(seed)
        seed += 1
    return verdicts


def figures(verdicts):
    """The benchmark's figures over some records. Shares and the bias are in per cent."""
    means = [mean for verdict in verdicts for mean in verdict.means]
    wrong = [mean for mean in means if mean.silently_wrong]
    by_chance = [mean for mean in wrong if abs(mean.error_from_felt) < LOOSE]
    unwarned = [mean for mean in means if not mean.warned]
    unwarned_errors = pd.Series([mean.error for mean in unwarned], dtype=float)
    warned = pd.Series([bool(verdict.codes) for verdict in verdicts], dtype=float)
    sound_warned = pd.Series([bool(verdict.codes) for verdict in verdicts if verdict.sound], dtype=float)
    return {
        "records": len(verdicts),
        "warned %": 100 * warned.mean(),
        "means": len(means),
        "wrong %": 100 * len(wrong) / len(means),
        "of unwarned %": 100 * pd.Series([mean.silently_wrong for mean in unwarned], dtype=float).mean(),
        "by chance %": 100 * len(by_chance) / len(means),
        "bias %": 100 * unwarned_errors.mean(),
        "sound": len(sound_warned),
        "sound warned %": 100 * sound_warned.mean(),
    }


def print_figures(verdicts):
    groups = {"all": verdicts}
    for verdict in verdicts:
        for habit in verdict.habits or {"no habit"}:
            groups.setdefault(habit, []).append(verdict)
    table = pd.DataFrame.from_dict({habit: figures(groups[habit]) for habit in sorted(groups)}, orient="index")
    print(table.to_string(float_format="{:.2f}".format, na_rep=""))

    total = figures(verdicts)
    print(f"\nMeans wrong with no warning: {total['wrong %']:.2f} % (target: under 1)")
    print(f"Bias of the unwarned means: {total['bias %']:+.2f} % (target: under 1)")
    print(f"Sound records warned about or refused: {total['sound warned %']:.2f} % (target: under 2)")
    for label, sound in (("sound", True), ("other", False)):
        codes = Counter(code for verdict in verdicts if verdict.sound == sound for code in verdict.codes)
        print(f"Findings on {label} records:", dict(codes.most_common()))


def print_failures(verdicts):
    for verdict in verdicts:
        place = f"seed {verdict.seed} {verdict.name} {sorted(verdict.habits)}"
        if verdict.sound and verdict.codes:
            print(f"{place}: sound, but {sorted(verdict.codes)}")
        for mean in verdict.means:
            if mean.silently_wrong:
                fault = mean.outcome
                if mean.outcome == "found":
                    fault = f"{mean.error:+.0%} ({mean.error_from_felt:+.0%} from the felt load)"
                print(f"{place}: {mean.run} at {mean.speed:.2f} m/s {fault}")


def dump(seed, folder):
    """Writes one campaign as a folder that icebasin can run, and prints its truths, segments and findings."""
    settings, tables, records = ice_tank.campaign(seed)
    folder.mkdir(parents=True, exist_ok=True)
    ship = [f"{key} = {value}" for key, value in settings["ship"].items()]
    lines = ["synthetic = true", f"scale = {settings['scale']}", "[ship]", *ship, ""]
    (folder / "campaign.toml").write_text("\n".join(lines), encoding="utf-8")
    for name, table in tables.items():
        table.to_csv((folder / name).with_suffix(".csv"), index=False)

    for record in records:
        print(record.name, sorted(record.habits))
    print(pd.DataFrame([mean for record in records for mean in record.means]).to_string())
    segments, findings = reduced(settings, tables)
    print(segments.filter(["run", "ice", "speed", "tow_force", "tow_force_error", "start", "end"]).to_string())
    for finding in findings:
        print(finding.code, finding.describe())


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("count", nargs="?", type=int, default=1000, help="the least number of records")
    parser.add_argument("--seed", type=int, default=0, help="the first campaign's seed")
    parser.add_argument("--failures", action="store_true", help="list each failing record with its seed")
    parser.add_argument("--dump", type=Path, metavar="FOLDER", help="write out and explain the campaign of --seed")
    arguments = parser.parse_args()
    if arguments.dump:
        dump(arguments.seed, arguments.dump)
        return
    verdicts = judge(arguments.count, arguments.seed)
    if arguments.failures:
        print_failures(verdicts)
    print_figures(verdicts)


if __name__ == "__main__":
    main()
