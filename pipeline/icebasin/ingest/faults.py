"""Which faults are excused, which fail one run, and which stop the campaign."""

from dataclasses import replace

from icebasin.findings import Finding, InputError, errors_in
from icebasin.records.signals import Row

_ACCEPTABLE_DAMAGE = ("cut_off", "gap", "dropout", "clipped", "stuck", "spike", "log_shared", "magnitude", "wrong_sign")
# In a log these cost single samples, which then count as a dropout. In the run log they would cost a value.
_ACCEPTABLE_IN_LOG = ("not_a_number", "row_too_short", "row_too_long")


def excuse(findings: list[Finding], rows: list[Row]) -> list[Finding]:
    """Each finding once. The faults of an excluded run, and damage that its row accepts, become warnings."""
    row_of_run = {row["run"]: row for row in rows}
    judged = []
    for finding in findings:
        if finding.severity == "error" and _is_excused(finding, row_of_run.get(finding.run, {})):
            finding = replace(finding, severity="warning")
        judged.append(finding)
    return list(dict.fromkeys(judged))


def _is_excused(fault: Finding, row: Row) -> bool:
    if "exclude" in row:
        return fault.code != "key_twice"
    accepted = row.get("accept", "").lower().replace(",", " ").split()
    if fault.code not in accepted:
        return False
    if fault.code in _ACCEPTABLE_IN_LOG:
        return bool(fault.file == row.get("file"))
    return fault.code in _ACCEPTABLE_DAMAGE


def failed_runs(findings: list[Finding]) -> set[str]:
    return {fault.run for fault in errors_in(findings) if fault.run is not None}


def stop_on_faults(findings: list[Finding], *, keep_going: bool = False) -> None:
    """Raises `InputError` with the faults and warnings. With `keep_going`, only for a fault that is no one run's."""
    faults = errors_in(findings)
    stopping = [fault for fault in faults if fault.run is None] if keep_going else faults
    if stopping:
        warnings = [finding for finding in findings if finding.severity == "warning"]
        raise InputError(*faults, *warnings)
