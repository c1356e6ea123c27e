"""Sunlight through leaves."""

import math
from typing import override

from .base import Canvas, EffectFrame, Scenery
from .gradient import Gradient, rgb
from .noise import Noise

SWAY_PERIOD = 4.3
GUST_PERIOD = 19
SHADE = 0.42


class Forest(Scenery):
    """Flecks of sun sway in the shade. Colours run from the shade to the sun."""

    name = "forest"

    def __init__(self, canvas: Canvas) -> None:
        """Grow the boughs and their leaves."""
        super().__init__(canvas)
        self._boughs = Noise(canvas.places(5, 4, 22), churn=0.09)
        self._leaves = Noise(canvas.places(20, 1.4, 4) + 150, churn=0.35)
        sun = canvas.white(min(canvas.cold_kelvin, canvas.warm_kelvin + 300))
        if canvas.leds.rgb:
            own = {
                0.00: rgb(canvas, 0, 220, 60),
                0.30: rgb(canvas, 50, 255, 0),
                0.62: rgb(canvas, 190, 255, 0),
                1.00: sun,
            }
        else:
            own = {0: canvas.white(canvas.cold_kelvin), 0.7: sun}
        self._colors = Gradient.ramp_or(canvas, own)

    @override
    def render(self, time: float) -> EffectFrame:
        wind = 0.6 - 0.4 * math.cos(math.tau * time / GUST_PERIOD)
        sway = wind * math.sin(math.tau * time / SWAY_PERIOD)
        gaps = self._boughs.at(time, 0.15 * sway) + self._leaves.at(time, 0.9 * sway)
        sun = (gaps - 0.5).clip(0, 1)
        return EffectFrame(SHADE + (1 - SHADE) * sun, self._colors.at(sun))
