"""A slow swell and ebb."""

import math
from typing import override

from .base import Canvas, Effect, EffectFrame
from .gradient import Gradient
from .noise import ease

PERIOD = 5
LOWEST = 0.18
CHANGE_OVER = 0.4
"""The share of a breath, around its lowest point, in which the colour changes."""


class Breathe(Effect):
    """Breathes in the light's colour, or in each colour asked for in turn."""

    name = "breathe"

    def __init__(self, canvas: Canvas) -> None:
        """Lay out the colours."""
        super().__init__(canvas)
        self._colors = None if canvas.palette is None else Gradient.loop(canvas.palette)

    @override
    def render(self, time: float) -> EffectFrame:
        breath, phase = divmod(time / PERIOD, 1)
        # Like a sleeper, it rests longer when empty than when full. It starts full.
        fullness = math.expm1(1 + math.cos(math.tau * phase)) / math.expm1(2)
        level = LOWEST + (1 - LOWEST) * fullness
        if self._colors is None:
            return EffectFrame(level)
        change = ease(min(1.0, max(0.0, 0.5 + (phase - 0.5) / CHANGE_OVER)))
        turn = (breath + change) / self.canvas.palette_colors % 1
        return EffectFrame(level, self._colors.at(turn))
