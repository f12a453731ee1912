"""The hull's waterline, and the terms R_IS and A with the load coefficients k_S and k_d that they give on it."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from icebasin.physics import Array, Values
from icebasin.physics.drift import load_coefficients
from icebasin.physics.similarity import LENGTH, to_model
from icebasin.physics.waterline import Waterline

_CRAWL = 1e-3  # m/s


@dataclass(frozen=True)
class Hull:
    """The ice waterline of the ship or of the model, with its stem the end that goes first.

    `centre` is the centre of gravity's x in the user's own axes, which do not turn when she goes `astern`.
    """

    waterline: Waterline
    friction: float
    model_friction: float
    beam: float
    centre: float
    astern: bool = False

    def shrunk(self, scale: float) -> "Hull":
        """The model of this hull, with the model's own friction."""
        line = self.waterline
        waterline = replace(
            line,
            x=to_model(line.x, LENGTH, scale),
            y=to_model(line.y, LENGTH, scale),
            length=to_model(line.length, LENGTH, scale),
            stem=to_model(line.stem, LENGTH, scale),
        )
        beam = to_model(self.beam, LENGTH, scale)
        centre = to_model(self.centre, LENGTH, scale)
        return replace(self, waterline=waterline, friction=self.model_friction, beam=beam, centre=centre)

    def load_coefficients(self, resistance: Callable[[Values], Array], speed: Values) -> tuple[Values, Values]:
        """k_S, N/m², and k_d, N·s/m², that return `resistance(speed)` straight ahead."""
        return load_coefficients(self.waterline, self.friction, *linear_terms(resistance, speed))


def linear_terms(resistance: Callable[[Values], Array], speed: Values) -> tuple[Array, Array]:
    """R_IS, N, and A, N·s/m, of R = R_IS + A·v. Where a law is not linear, A is its chord from rest to `speed`."""
    speed = np.maximum(speed, _CRAWL)
    at_rest = resistance(0 * speed)
    return at_rest, (resistance(speed) - at_rest) / speed


def bow_and_parallel_body(
    length: float, beam: float, entrance_angle: float, bow: float | None, parallel: float | None
) -> tuple[float, float]:
    """The lengths, m, of a drawn waterline's bow and parallel body, where one or both are not stated."""
    if bow is None and parallel is None:
        parabolic_bow = float(beam / np.tan(np.radians(entrance_angle)))
        bow = min(parabolic_bow, 0.45 * length)
    if bow is None:
        bow = (length - (parallel or 0.0)) / 2
    if parallel is None:
        parallel = max(length - 2 * bow, 0.0)
    return bow, parallel
