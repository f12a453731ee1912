"""The straight line that turns a sensor's volts or counts into a load."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from icebasin.findings import InputError, error, errors_in
from icebasin.readers import channels
from icebasin.readers.formats import load_columns
from icebasin.readers.frames import FileOrFrame, open_file_or_frame
from icebasin.readers.log import Channel, Log, Samples
from icebasin.readers.options import CalibrationSpec, ReadOptions
from icebasin.units import alike, measures

# No sensor scatters by a tenth of its range; a wrong column does.
_WORST_RESIDUAL = 0.1


@dataclass(frozen=True)
class Calibration:
    """load = slope·signal + intercept, in SI. `residual` is the points' standard deviation about it; NaN for two."""

    slope: float
    intercept: float
    residual: float
    signal: Samples
    load: Samples
    signal_unit: str | None = None


def fit_calibration(
    files: Sequence[FileOrFrame], spec: CalibrationSpec, target: str, options: ReadOptions
) -> Calibration:
    """The least-squares line through the points of all `files`, which are those of `spec`."""
    signals, loads = [], []
    units: list[str] = []
    relative = tuple(name.replace("\\", "/") for name in spec.file)
    for path, name in zip(files, relative, strict=True):
        try:
            log = open_file_or_frame(path, options)
            signal, load = _columns(log, spec, target)
            raw = load_columns(log, [signal.column, load.column])
            if faults := errors_in(log.findings):
                raise InputError(*faults)
            if not (unit := spec.unit or channels.unit_of(load, target)):
                raise InputError(error("calibration_unit", channel=load.name))
            if len(raw[signal.column]) != len(raw[load.column]):
                raise InputError(error("lengths_differ", channels=[signal.name, load.name]))
            if signal.unit and units and not alike(signal.unit, units[0]):
                raise InputError(
                    error("calibration_signal_unit", channel=signal.name, unit=signal.unit, expected=units[0])
                )
            loads.append(channels.in_si(raw[load.column], load, unit, target))
        except InputError as fault:
            raise InputError(*(finding.placed(file=name) for finding in fault.findings)) from None
        signals.append(raw[signal.column])
        units += [signal.unit] if signal.unit else []
    x, y = np.concatenate(signals), np.concatenate(loads)
    x, y = x[np.isfinite(x + y)], y[np.isfinite(x + y)]
    if len(set(x)) < 2 or len(set(y)) < 2:
        raise InputError(error("calibration_points", file=", ".join(relative)))
    slope = float(np.cov(x, y)[0, 1] / np.var(x, ddof=1))
    intercept = float(y.mean() - slope * x.mean())
    residual = float(np.sqrt(np.sum((y - slope * x - intercept) ** 2) / (len(x) - 2))) if len(x) > 2 else np.nan
    if residual > _WORST_RESIDUAL * np.ptp(y):
        raise InputError(error("calibration_scatter", file=", ".join(relative), share=100 * residual / np.ptp(y)))
    return Calibration(slope, intercept, residual, x, y, units[0] if units else None)


def _columns(log: Log, spec: CalibrationSpec, target: str) -> tuple[Channel, Channel]:
    """The signal and the load. Of just two columns, the load is known by its unit, and the signal is the other."""
    given = {}
    for role, source in (("signal", spec.signal), ("load", spec.load)):
        if source is not None:
            if (found := channels.find(log, source)) is None:
                raise InputError(channels.not_found(log, f"calibration.{role}", source))
            given[role] = found
    loads = [c for c in log.channels if (unit := channels.unit_of(c, target)) and measures(unit, target)]
    if not given and len(loads) == 1:
        given["load"] = loads[0]
    rest = [channel for channel in log.channels if channel not in given.values()]
    if len(given) == 1 and len(rest) == 1:
        given["load" if "signal" in given else "signal"] = rest[0]
    if len(set(given.values())) < 2:
        raise InputError(error("calibration_columns", available=[channel.name for channel in log.channels[:30]]))
    return given["signal"], given["load"]
