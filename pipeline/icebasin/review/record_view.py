"""One run's record as the page shows it: its channels, and what the reduction made of them."""

from dataclasses import dataclass

import numpy as np

from icebasin.findings import Finding, InputError
from icebasin.ingest.choices import Choice
from icebasin.ingest.reviewed_runs import has_one_window, numbered_segments
from icebasin.physics import Array
from icebasin.records.means import Means
from icebasin.records.plateaus import Span
from icebasin.records.reduce import Examined, Features
from icebasin.records.series import bridge
from icebasin.records.signals import Row
from icebasin.report.language import Language
from icebasin.report.records import TRIM_COLOURS
from icebasin.review.outline import outline, visible
from icebasin.review.shown import Json, told
from icebasin.stats.blocks import block_means
from icebasin.wording import unit_text
from icebasin_schemas import inputs
from icebasin_schemas.kinds import RUN_KINDS, is_diagram

_FIRST_CHANNELS = ("tow_force", "force")
_OF_A_DIAGRAM = ("peak_force", "peak_deflection", "final_deflection", "work_total")


@dataclass(frozen=True)
class RecordView:
    """`x` is the time, s, or the sample's number in a record with no usable time. `channels` are not yet zeroed."""

    row: Row
    examined: Examined
    x: Array
    has_time: bool
    channels: dict[str, Array]

    @classmethod
    def of(cls, row: Row, examined: Examined) -> "RecordView":
        record, signals = examined.record, examined.signals
        channels = record.signals if signals is None else signals.signals | signals.raw
        names = sorted(channels, key=lambda name: name not in _FIRST_CHANNELS)
        if "speed" in names and "position" in names:
            names.remove("position")  # it serves as an axis
        channels = {name: channels[name] for name in names}
        if signals is not None:
            return cls(row, examined, signals.time, record.time is not None, channels)
        if record.time is not None and np.isfinite(record.time).any():
            time = bridge(record.time)
            if (np.diff(time) >= 0).all():
                return cls(row, examined, time, True, channels)
        samples = min(map(len, channels.values()), default=0)
        return cls(row, examined, np.arange(samples, dtype=float), False, channels)

    def describe(self, choice: Choice, findings: list[Finding], words: Language) -> Json:
        """`findings` are about the choice, and are told with the record's own."""
        reduced = self.examined.reduced
        is_drawn = len(self.x) > 1 and self.x[-1] > self.x[0] and bool(self.channels)
        segments = []
        for segment, (number, reason) in zip(
            reduced.segments, numbered_segments(choice, reduced.segments), strict=True
        ):
            segments.append(segment | {"segment": number, "exclude": reason})
        trims = [
            trim | {"label": words(f"trim_{trim['reason']}"), "colour": TRIM_COLOURS[trim["reason"]]}
            for trim in reduced.trims
        ]
        return {
            "span": [self.x[0], self.x[-1]] if is_drawn else None,
            "samples": len(self.x),
            "has_time": self.has_time,
            "is_diagram": is_diagram(self.row),
            "has_one_window": has_one_window(self.row),
            "stated": [self.row.get("start"), self.row.get("end")],
            "channels": [{"name": name, "label": _label(words, name)} for name in self.channels],
            "columns": self._columns(words),
            "segments": segments,
            "trims": trims,
            "zero": self._rest(),
            "zero_file": self.row.get("zero_file"),
            "track": self._track(),
            "diagram": self._diagram(),
            "findings": told([*findings, *reduced.findings], words.lang),
        }

    def outlines(self, first: float, last: float, blocks: int) -> Json:
        """The zeroed channels between `first` and `last`. Where the samples are few, each block is one of them."""
        inside = visible(self.x, first, last)
        if inside.stop <= inside.start:
            return {"x": [], "is_samples": True, "channels": {}}
        zeros = self._zeros()
        channels = {}
        for name, values in self.channels.items():
            edges = outline(values[inside], blocks)
            channels[name] = {edge: heights - zeros.get(name, 0.0) for edge, heights in edges.items()}
        is_samples = inside.stop - inside.start <= blocks
        return {"x": block_means(self.x[inside], blocks), "is_samples": is_samples, "channels": channels}

    def means(self, windows: list[Span], rest: Span | None) -> list[Row]:
        """Those of windows that are being dragged, by the reduction's own code. Empty where it would refuse them."""
        signals = self.examined.signals
        if not isinstance(signals, Means):
            return []
        try:
            return signals.measure_again(windows, rest)
        except InputError:
            return []

    def _zeros(self) -> dict[str, float]:
        return {zero["channel"]: zero["zero"] for zero in self.examined.reduced.zeros}

    def _rest(self) -> Span | None:
        signals = self.examined.signals
        if isinstance(signals, Means) and signals.groundwork:
            return signals.groundwork.zeros.rest
        return None

    def _track(self) -> Json | None:
        """The bow's place, m, times `direction`, so that it only grows. The way back stands at the farthest place."""
        signals = self.examined.signals
        if not isinstance(signals, Means) or signals.groundwork is None:
            return None
        track = signals.groundwork.track
        reached = np.maximum.accumulate(track.distance)
        if np.ptp(reached) < 0.01:
            return None
        return {"time": track.clock, "place": track.direction * track.origin + reached, "direction": track.direction}

    def _diagram(self) -> Json | None:
        signals = self.examined.signals
        if not isinstance(signals, Features) or signals.envelope is None:
            return None
        travel, force = signals.envelope
        points = {}
        for found in self.examined.reduced.segments:
            contact = found["contact"]
            points = {
                "contact": contact,
                "peak_travel": contact + found["peak_deflection"],
                "final_travel": contact + found["final_deflection"],
            }
        return {"travel": travel, "force": force, "points": points}

    def _columns(self, words: Language) -> list[Json]:
        """The values of a segment that its table shows. `size` is that of the unit, in SI."""
        names = list(_OF_A_DIAGRAM)
        if not is_diagram(self.row):
            names = [*RUN_KINDS[self.row["kind"]].needed_channels(words.groups), "model_lengths"]
            names += [name for name in ("side_force", "moment") if name in self.channels]
        columns = []
        for name in names:
            unit = words.unit_of("runs", name, model=True)
            columns.append({"name": name, "label": words.name(name, unit.name), "size": unit.size})
        return columns


def _label(words: Language, channel: str) -> str:
    unit = inputs.LOG.for_propulsors(words.groups)[channel].unit
    return words.name(channel, unit_text(unit.replace("*", "·"), words.lang))
