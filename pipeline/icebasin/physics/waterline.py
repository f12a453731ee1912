"""The ice waterline as straight panels, from a table or drawn from the particulars."""

from dataclasses import dataclass

import numpy as np

from icebasin.physics import Array
from icebasin.physics.formulas import flare_angle


@dataclass(frozen=True)
class Waterline:
    """Panels of one side, stern to stem. `x` and `y`, m, are their middles, from the centre of gravity.

    `alpha` is the waterline angle, positive in the bow, and `frame` the frame angle from the vertical, both in radians.
    """

    x: Array
    y: Array
    length: Array
    alpha: Array
    frame: Array
    stem: float

    @classmethod
    def from_stations(cls, x: Array, half_breadth: Array, frame_angle: Array, panels: int = 600) -> "Waterline":
        """Join the stations (rising x, m; frame angle in degrees) with straight lines, cut into about `panels`."""
        if half_breadth[-1] > 0:  # a flat bow is closed at the centreline
            x, half_breadth = np.append(x, x[-1]), np.append(half_breadth, 0.0)
            frame_angle = np.append(frame_angle, frame_angle[-1])
        girth = np.concatenate([[0], np.cumsum(np.hypot(np.diff(x), np.diff(half_breadth)))])
        cuts = np.ceil(np.diff(girth) / girth[-1] * panels).astype(int)
        edges = np.interp(
            np.concatenate([i + np.arange(n) / n for i, n in enumerate(cuts)] + [[len(cuts)]]), range(len(x)), girth
        )
        middles = (edges[1:] + edges[:-1]) / 2
        alpha = np.repeat(np.arctan2(-np.diff(half_breadth), np.diff(x)), cuts)
        frame = np.radians(np.interp(middles, girth, frame_angle))
        at = np.interp(middles, girth, x), np.interp(middles, girth, half_breadth)
        return cls(*at, np.diff(edges), alpha, frame, float(x[-1]))


def draw_stations(
    length: float, beam: float, bow_length: float, parallel_length: float, entrance_angle: float, stem_angle: float
) -> tuple[Array, Array, Array]:
    """Stations (x from mid-length, half-breadth, frame angle) of a plausible hull with these particulars (ours).

    The bow leaves the stem at the entrance angle and joins the parallel body smoothly. Its frames go from the flare
    that the stem angle implies to a wall side. The stern is a parabola. Lengths in m, angles in degrees.
    """
    along = np.sin(np.linspace(0, np.pi / 2, 121))  # shoulder to stem, finer where a blunt bow turns
    fullness = np.tan(np.radians(entrance_angle)) * bow_length / (beam / 2)
    # A power below 2 would put a knuckle or a hollow at the shoulder.
    narrowing = along**fullness if fullness >= 2 else along**2 * (3 - fullness + (fullness - 2) * along)
    shoulder = length / 2 - bow_length
    x, y = shoulder + bow_length * along, beam / 2 * np.maximum(1 - narrowing, 0)
    frame = (90 - flare_angle(stem_angle, entrance_angle)) * along
    stern_length = length - bow_length - parallel_length
    aft = np.linspace(1, 0, 41) if stern_length > 1e-6 * length else np.zeros(1)
    aft = aft if parallel_length > 0 else aft[:-1]
    return (
        np.concatenate([shoulder - parallel_length - stern_length * aft, x]),
        np.concatenate([beam / 2 * (1 - aft**2), y]),
        np.concatenate([np.zeros(len(aft)), frame]),
    )
