"""A bright head that draws a glittering tail."""

from typing import override

import numpy as np

from .base import Canvas, Effect, EffectFrame
from .gradient import Gradient
from .noise import Noise

LONGEST_RUN = 120
"""The pixels after which a long strip gets another comet."""
SHORTEST_TAIL = 3
PERIOD = 4
GLITTER = 0.9


class Comet(Effect):
    """Flies from the first pixel to the last. Colours run from head to tail."""

    name = "comet"
    aliases = ("Meteor",)

    def __init__(self, canvas: Canvas) -> None:
        """Size the comet to the strip."""
        super().__init__(canvas)
        run = min(canvas.length, LONGEST_RUN)
        self._tail = max(SHORTEST_TAIL, run * 0.45)
        # A head that fades in over a pixel or more glides instead of stepping.
        self._nose = max(1, run / 50)
        self._spacing = run + self._tail + self._nose
        pixels = np.arange(canvas.length, dtype=np.float32)
        self._places = pixels / self._spacing
        self._glitter = Noise(pixels, churn=6)
        self._colors = Gradient.ramp(canvas)

    @override
    def render(self, time: float) -> EffectFrame:
        laps = time / PERIOD % 1 - self._places
        behind = (laps - np.floor(laps)) * self._spacing
        age = ((behind - self._nose) / self._tail).clip(0, 1)
        level = np.minimum(behind / self._nose, 1 - age)
        level *= 1 - GLITTER * age * self._glitter.at(time)
        if self._colors is None:
            return EffectFrame(level)
        # The last colour comes while the tail is still bright enough to show it.
        return EffectFrame(level, self._colors.at(age * 1.6))
