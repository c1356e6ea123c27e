"""Warm and cold white, passing like sun and cloud."""

import math
from typing import override

import numpy as np

from ...hardware.leds import WHITE, Leds
from .base import Canvas, Effect, EffectFrame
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

    def __init__(self, canvas: Canvas) -> None:
        """Lay out the waves and the whites, evenly in mireds."""
        super().__init__(canvas)
        wave = min(LONGEST_WAVE, max(SHORTEST_WAVE, canvas.length * 1.5))
        self._waves = np.arange(canvas.length, dtype=np.float32) / wave
        self._wander = Noise(self._waves * 2.5, churn=0.07, drift=-0.03)
        shares = np.linspace(0, 1, 17).tolist()
        warm, cold = 1 / canvas.warm_kelvin, 1 / canvas.cold_kelvin
        self._colors = Gradient.ramp_or(
            canvas,
            {s: canvas.white(round(1 / (warm + (cold - warm) * s))) for s in shares},
        )

    @classmethod
    @override
    def suits(cls, leds: Leds) -> bool:
        return leds.tunable or leds.rgb

    @classmethod
    @override
    def paints(cls, leds: Leds) -> int:
        return WHITE if leds.tunable else leds.halves

    @override
    def render(self, time: float) -> EffectFrame:
        waves = self._waves - time / PERIOD % 1 + WANDER * self._wander.at(time)
        # A little overshoot lets each end show pure for a moment.
        return EffectFrame(
            duties=self._colors.at(0.5 - 0.51 * np.cos(math.tau * waves))
        )
