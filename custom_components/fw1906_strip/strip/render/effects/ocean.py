"""Waves that roll in over deep water."""

from typing import override

import numpy as np

from .base import Canvas, ColorScenery, EffectFrame
from .gradient import Gradient, rgb
from .noise import Noise, ease

PERIOD = 6.5
FACE = 0.25
"""The share of a wave in which the water climbs to the crest."""
DEEPEST = 0.45


class Ocean(ColorScenery):
    """Rolls towards the last pixel. Colours run from the deep to the foam."""

    name = "ocean"

    def __init__(self, canvas: Canvas) -> None:
        """Lay out the waves, and the ripples that run against them."""
        super().__init__(canvas)
        self._waves = canvas.places(1.3, 12, 70)
        self._swell = Noise(self._waves * 1.2, churn=0.16, drift=0.11)
        self._ripples = Noise(canvas.places(14, 2, 6) + 300, churn=0.9, drift=-0.8)
        shallows = rgb(canvas, 0, 255, 235)
        self._colors = Gradient.ramp_or(
            canvas,
            {
                0.00: rgb(canvas, 0, 25, 255),
                0.35: rgb(canvas, 0, 110, 255),
                0.72: shallows,
                1.00: 0.4 * shallows + 0.6 * canvas.white(canvas.cold_kelvin),
            },
        )

    @override
    def render(self, time: float) -> EffectFrame:
        swell = self._swell.at(time)
        phase = time / PERIOD % 1 - self._waves + 0.45 * swell
        phase -= np.floor(phase)
        wave = ease(np.minimum(phase / FACE, (1 - phase) / (1 - FACE)))
        ripples = self._ripples.at(time)
        height = wave * (0.42 + 0.42 * swell) + 0.27 * ripples
        return EffectFrame(
            np.minimum(DEEPEST + 0.7 * height, 1), self._colors.at(height)
        )
