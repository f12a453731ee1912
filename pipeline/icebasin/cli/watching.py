"""Noticing that a campaign's files have changed and stopped growing."""

from pathlib import Path

from icebasin.store import OUTPUT_FOLDERS

Snapshot = dict[Path, tuple[int, int]]


class Watch:
    """Made before a run reads the campaign, so that a file which arrives during the run is not missed."""

    def __init__(self, campaign: Path, out: Path) -> None:
        self._campaign = campaign.resolve()
        self._outputs = [out.resolve() / name for name in OUTPUT_FOLDERS]
        self._done = self._seen = self._snapshot()

    def is_due(self) -> bool:
        """True once for each change, when two calls in a row have seen the same files."""
        before, self._seen = self._seen, self._snapshot()
        due = before == self._seen != self._done
        if due:
            self._done = self._seen
        return due

    def _snapshot(self) -> Snapshot:
        try:
            inputs = (file for file in self._campaign.rglob("*") if not any(map(file.is_relative_to, self._outputs)))
            return {file: (file.stat().st_size, file.stat().st_mtime_ns) for file in inputs if file.is_file()}
        except OSError:  # a file went while we looked
            return {}
