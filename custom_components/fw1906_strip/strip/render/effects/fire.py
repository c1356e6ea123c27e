"""Flames that lick up from a bed of embers."""

from typing import override

import numpy as np

from ...hardware.leds import COLOR, Leds
from .base import Canvas, Effect, EffectFrame
from .gradient import Gradient, rgb
from .noise import Noise

TALLEST = 80
"""About how many pixels a flame covers on a long strip."""
SHORTEST = 6
HEAT = {
    0.00: (255, 0, 0),
    0.25: (255, 35, 0),
    0.55: (255, 110, 0),
    0.80: (255, 180, 15),
    1.00: (255, 225, 110),
}


class Fire(Effect):
    """Burns from the first pixel. Colours run from the flames' tips to their root."""

    name = "fire"
    aliases = ("Fire 2012",)

    def __init__(self, canvas: Canvas) -> None:
        """Lay one flame, or on a long strip a row of them, back to back."""
        super().__init__(canvas)
        flames = max(1, round(canvas.length / TALLEST))
        along = np.arange(canvas.length, dtype=np.float32) / max(
            SHORTEST, canvas.length / flames
        )
        height = 1 - np.abs(along % 2 - 1)
        # Flames that share a root share their noise, or the root would show a seam.
        hearth = np.floor((along + 1) / 2)
        # Hills are further apart higher up, so a tongue speeds up as it rises.
        climb = np.sqrt(height + 0.15)
        self._tongues = Noise(climb * 5 + hearth * 37.3, churn=1.2, drift=3.2)
        self._licks = Noise(along * 2 + climb * 9 + hearth * 91.7, churn=1.3, drift=4)
        self._fuel = 0.85 - 1.15 * height
        self._unrest = 0.55 + 0.9 * np.minimum(height, 0.6)
        self._colors = Gradient.ramp_or(
            canvas,
            {heat: rgb(canvas, *color) for heat, color in HEAT.items()},
            canvas.gamma,
        )

    @classmethod
    @override
    def suits(cls, leds: Leds) -> bool:
        return leds.rgb

    @classmethod
    @override
    def paints(cls, leds: Leds) -> int:
        return COLOR

    @override
    def render(self, time: float) -> EffectFrame:
        gusts = 0.68 * self._tongues.at(time) + 0.32 * self._licks.at(time) - 0.5
        heat = (self._fuel + self._unrest * gusts).clip(0, 1)
        return EffectFrame(1 - (1 - heat) ** 2, self._colors.at(heat))
