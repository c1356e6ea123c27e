"""A lava lamp."""

import math
from typing import override

import numpy as np

from .base import Canvas, ColorScenery, EffectFrame
from .gradient import Gradient, rgb
from .noise import Noise

LIQUID = 0.4
"""The level between the blobs."""


class Lava(ColorScenery):
    """Blobs rise, sink, merge and part. Colours run from the liquid to their cores."""

    name = "lava"

    def __init__(self, canvas: Canvas) -> None:
        """Fill the lamp."""
        super().__init__(canvas)
        self._blobs = canvas.places(2.2, 8, 40)
        self._currents = Noise(self._blobs * 0.9, churn=0.06, drift=0.02)
        self._eddies = Noise(self._blobs * 0.7 + 250, churn=0.08, drift=-0.03)
        amber = rgb(canvas, 255, 150, 0)
        self._colors = Gradient.ramp_or(
            canvas,
            {
                0.00: rgb(canvas, 190, 0, 110),
                0.22: rgb(canvas, 255, 0, 20),
                0.40: rgb(canvas, 255, 70, 0),
                0.78: amber,
                1.00: 0.78 * amber + 0.22 * canvas.white(canvas.warm_kelvin),
            },
        )

    @override
    def render(self, time: float) -> EffectFrame:
        rising = self._blobs - time / 17 % 1 + self._currents.at(time)
        sinking = self._blobs * 0.7 + time / 26 % 1 + self._eddies.at(time)
        wax = np.maximum(np.sin(math.tau * rising), 0) ** 2
        wax += np.maximum(np.sin(math.tau * sinking), 0) ** 2
        level = np.minimum(LIQUID + 1.3 * wax, 1)
        return EffectFrame(level, self._colors.at(0.62 * wax))
