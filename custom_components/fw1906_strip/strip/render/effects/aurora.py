"""Northern lights."""

from typing import override

import numpy as np

from .base import Canvas, ColorScenery, EffectFrame
from .gradient import Gradient, rgb
from .noise import Noise

NIGHT = 0.2
"""The level of the sky between the curtains."""


class Aurora(ColorScenery):
    """Curtains that wander and fold. Colours run from their fringes to their hearts."""

    name = "aurora"

    def __init__(self, canvas: Canvas) -> None:
        """Hang the curtains."""
        super().__init__(canvas)
        self._places = canvas.places(1.6, 9, 70)
        self._folds = Noise(self._places * 0.8, churn=0.13, drift=0.05)
        self._strength = Noise(self._places * 1.1 + 200, churn=0.17, drift=-0.08)
        self._rays = Noise(canvas.places(18, 1.5, 5) + 50, churn=0.6, drift=0.9)
        green = rgb(canvas, 0, 255, 70)
        self._colors = Gradient.ramp_or(
            canvas,
            {
                0.00: rgb(canvas, 30, 0, 255),
                0.16: rgb(canvas, 150, 0, 255),
                0.30: rgb(canvas, 235, 20, 200),
                0.46: rgb(canvas, 0, 170, 220),
                0.62: rgb(canvas, 0, 255, 130),
                0.84: green,
                1.00: 0.88 * green + 0.12 * canvas.white(canvas.cold_kelvin),
            },
        )

    @override
    def render(self, time: float) -> EffectFrame:
        phase = self._places + 1.7 * self._folds.at(time) + time / 31 % 1
        curtain = np.sin(np.pi * phase) ** 2
        glow = curtain * (0.5 + 0.6 * self._strength.at(time))
        shimmer = 0.62 + 0.55 * self._rays.at(time)
        level = np.minimum(NIGHT + 0.85 * np.sqrt(glow) * shimmer, 1)
        return EffectFrame(level, self._colors.at(glow))
