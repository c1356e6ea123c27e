"""Running lights, as round a theatre's sign."""

from typing import override

import numpy as np

from .base import Canvas, Effect, EffectFrame
from .gradient import chosen_colors

PERIOD = 1.2
"""The seconds in which a light moves up to the place of the next."""
LIGHTS = 6
CLOSEST = 5
FURTHEST = 20
LIT = 0.55
EDGE = 0.15
"""The shares of the way between two lights that are lit, and that fade."""


class Chase(Effect):
    """Runs towards the last pixel. Each light has one of the colours asked for."""

    name = "chase"
    aliases = ("Theater", "Running")

    def __init__(self, canvas: Canvas) -> None:
        """Fit a whole number of lights, so that a ring shows no seam."""
        super().__init__(canvas)
        wanted = min(FURTHEST, max(CLOSEST, canvas.length / LIGHTS))
        spacing = max(CLOSEST, canvas.length / max(1, canvas.length // wanted))
        self._places = np.arange(canvas.length, dtype=np.float32) / spacing
        # Edges of whole pixels, straight in duty, keep the total light steady.
        self._edge = max(1, round(spacing * EDGE)) / spacing
        self._colors = chosen_colors(canvas)

    @override
    def render(self, time: float) -> EffectFrame:
        passed = time / PERIOD % self.canvas.palette_colors - self._places
        light = np.floor(passed)
        within = passed - light
        duty = (np.minimum(within, LIT - within) / self._edge).clip(0, 1)
        level = duty ** (1 / self.canvas.gamma)
        if self._colors is None:
            return EffectFrame(level)
        turn = light.astype(np.intp) % self.canvas.palette_colors
        return EffectFrame(level, self._colors.take(turn, axis=1))
