"""The ice waterline as straight panels, from a table or drawn from the particulars."""

from dataclasses import dataclass

import numpy as np

from icebasin.physics import Array
from icebasin.physics.formulas import flare_angle

_BOW_STATIONS = 121
_STERN_STATIONS = 41


@dataclass(frozen=True)
class Waterline:
    """The panels of one side, stern to stem.

    Attributes
    ----------
    x, y : each panel's middle, forward of the centre of gravity and out from the centreline, m.
    length : each panel's, along the waterline, m.
    alpha : the waterline angle, positive in the bow, radians.
    frame : the frame angle from the vertical, radians.
    stem : the stem's x, m.
    """

    x: Array
    y: Array
    length: Array
    alpha: Array
    frame: Array
    stem: float

    @classmethod
    def from_stations(cls, x: Array, half_breadth: Array, frame_angle: Array, panels: int = 600) -> "Waterline":
        """Join stations with straight lines, and cut each line into equal panels.

        Parameters
        ----------
        x : the stations, rising, from the centre of gravity, m.
        half_breadth : m. If the last is above zero the bow is flat, and is closed at the centreline.
        frame_angle : from the vertical, degrees.
        panels : about how many to make; every line gets at least one.
        """
        if half_breadth[-1] > 0:
            x = np.append(x, x[-1])
            half_breadth = np.append(half_breadth, 0.0)
            frame_angle = np.append(frame_angle, frame_angle[-1])

        # The girth is the distance along the waterline from the stern.
        line_lengths = np.hypot(np.diff(x), np.diff(half_breadth))
        line_angles = np.arctan2(-np.diff(half_breadth), np.diff(x))
        girth = np.append(0.0, np.cumsum(line_lengths))
        panels_in_line = np.ceil(np.diff(girth) / girth[-1] * panels).astype(int)
        starts = [
            np.linspace(girth[line], girth[line + 1], count, endpoint=False)
            for line, count in enumerate(panels_in_line)
        ]
        edges = np.append(np.concatenate(starts), girth[-1])
        middles = (edges[:-1] + edges[1:]) / 2
        return cls(
            x=np.interp(middles, girth, x),
            y=np.interp(middles, girth, half_breadth),
            length=np.diff(edges),
            alpha=np.repeat(line_angles, panels_in_line),
            frame=np.radians(np.interp(middles, girth, frame_angle)),
            stem=float(x[-1]),
        )


def draw_stations(
    length: float, beam: float, bow_length: float, parallel_length: float, entrance_angle: float, stem_angle: float
) -> tuple[Array, Array, Array]:
    """The stations of a plausible hull with these particulars (ours).

    The bow leaves the stem at the entrance angle and joins the parallel body smoothly. Its frames go from the flare
    that the stem angle implies to a wall side. The stern is a parabola.

    Parameters
    ----------
    length, beam : at the waterline, m.
    bow_length, parallel_length : the lengths of the bow and of the parallel body, m.
    entrance_angle : the waterline's half-angle at the stem, degrees.
    stem_angle : from the horizontal, degrees.

    Returns
    -------
    x from mid-length, m, the half-breadth, m, and the frame angle from the vertical, degrees, from stern to stem.
    """
    half_beam = beam / 2
    shoulder = length / 2 - bow_length

    # From 0 at the shoulder to 1 at the stem, finer where a blunt bow turns.
    forward = np.sin(np.linspace(0, np.pi / 2, _BOW_STATIONS))
    fullness = np.tan(np.radians(entrance_angle)) * bow_length / half_beam
    bow_x = shoulder + bow_length * forward
    bow_y = half_beam * np.maximum(1 - _narrowing(forward, fullness), 0)
    bow_frame = (90 - flare_angle(stem_angle, entrance_angle)) * forward

    # From 1 at the stern to 0 where the parallel body begins.
    stern_length = length - bow_length - parallel_length
    aft = np.zeros(1)
    if stern_length > 1e-6 * length:
        aft = np.linspace(1, 0, _STERN_STATIONS)
    if parallel_length <= 0:
        aft = aft[aft > 0]  # the bow already has a station at the shoulder
    stern_x = shoulder - parallel_length - stern_length * aft
    stern_y = half_beam * (1 - aft**2)
    stern_frame = np.zeros_like(aft)

    return np.append(stern_x, bow_x), np.append(stern_y, bow_y), np.append(stern_frame, bow_frame)


def _narrowing(forward: Array, fullness: float) -> Array:
    """The share of the beam that the bow has lost: 0 and level at the shoulder, 1 at the stem with slope `fullness`."""
    if fullness >= 2:
        return forward**fullness
    # A power below 2 would put a knuckle or a hollow at the shoulder, so a fine bow is a cubic.
    return forward**2 * (3 - fullness + (fullness - 2) * forward)
