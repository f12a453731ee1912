"""What the program has to tell about a campaign: faults, warnings and notes, each with its place."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from numbers import Integral
from typing import Literal

from icebasin.wording import Text, say

Severity = Literal["error", "warning", "info"]


@dataclass(frozen=True)
class Finding:
    severity: Severity
    code: str
    text: Text
    run: str | None = None
    file: str | None = None
    line: int | None = None

    def placed(self, run: str | None = None, file: str | None = None) -> "Finding":
        """The same finding, with the run and file filled in where it names none."""
        return replace(self, run=self.run or run, file=self.file or file)

    def describe(self, lang: str = "en") -> str:
        place = [self.file, self.run and say("run_named", run=self.run).to(lang)]
        return ": ".join(part for part in (", ".join(filter(None, place)), self.text.to(lang)) if part)


def _finding(severity: Severity, code: str, run: str | None, file: str | None, values: dict[str, object]) -> Finding:
    line = values.get("line")
    return Finding(severity, code, say(code, **values), run, file, int(line) if isinstance(line, Integral) else None)


def error(code: str, /, *, run: str | None = None, file: str | None = None, **values: object) -> Finding:
    return _finding("error", code, run, file, values)


def warning(code: str, /, *, run: str | None = None, file: str | None = None, **values: object) -> Finding:
    return _finding("warning", code, run, file, values)


def info(code: str, /, *, run: str | None = None, file: str | None = None, **values: object) -> Finding:
    return _finding("info", code, run, file, values)


def errors_in(findings: Iterable[Finding]) -> list[Finding]:
    return [finding for finding in findings if finding.severity == "error"]


class IcebasinError(Exception):
    """A failure that the user can mend. `findings` says where and why."""

    def __init__(self, *findings: Finding) -> None:
        super().__init__(*findings)
        self.findings = list(findings)

    def __str__(self) -> str:
        return "\n".join(finding.describe() for finding in self.findings)


class InputError(IcebasinError, ValueError):
    """The campaign or a stored result is faulty. Holds every fault found, not only the first."""


class OutputError(IcebasinError):
    """The results or the report could not be written."""
