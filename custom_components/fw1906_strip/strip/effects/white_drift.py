"""Warm and cold white, passing like sun and cloud."""

import math
from typing import override

import numpy as np

from ..leds import WHITE, Leds
from .base import Effect, Picture, Stage
from .gradient import Gradient
from .noise import Noise

PERIOD = 40
SHORTEST_WAVE = 40
LONGEST_WAVE = 240
WANDER = 0.45
"""How far, in waves, a pixel strays from an even swell."""


class WhiteDrift(Effect):
    """Drifts between the two ends of the kelvin range, or of the colours asked for."""

    name = "white_drift"

    def __init__(self, stage: Stage) -> None:
        """Lay out the waves and the whites, evenly in mireds."""
        super().__init__(stage)
        wave = min(LONGEST_WAVE, max(SHORTEST_WAVE, stage.length * 1.5))
        self._waves = np.arange(stage.length, dtype=np.float32) / wave
        self._wander = Noise(self._waves * 2.5, churn=0.07, drift=-0.03)
        if stage.palette is None:
            shares = np.linspace(0, 1, 17).tolist()
            warm, cold = 1 / stage.warm_kelvin, 1 / stage.cold_kelvin
            self._colors = Gradient(
                {s: stage.white(round(1 / (warm + (cold - warm) * s))) for s in shares}
            )
        else:
            self._colors = Gradient.ramp(stage.palette, stage.palette_colors)

    @classmethod
    @override
    def suits(cls, leds: Leds) -> bool:
        return leds.tunable or leds.rgb

    @classmethod
    @override
    def paints(cls, leds: Leds) -> int:
        return WHITE if leds.tunable else leds.halves

    @override
    def render(self, time: float) -> Picture:
        waves = self._waves - time / PERIOD % 1 + WANDER * self._wander.at(time)
        # A little overshoot lets each end show pure for a moment.
        return Picture(tint=self._colors.at(0.5 - 0.51 * np.cos(math.tau * waves)))
