"""Dawn: from the dimmest red, through amber, to daylight."""

from typing import override

import numpy as np

from ..leds import Leds
from .base import Effect, Picture, Stage
from .gradient import Gradient, rgb

DURATION = 600
SKY = {
    0.00: (255, 0, 0),
    0.15: (255, 0, 0),
    0.40: (255, 75, 0),
    0.62: (255, 155, 10),
}
WARM_WHITE_AT = 0.85
EDGE_DELAY = 0.2
"""The share of the sunrise after which the glow reaches the ends of the strip."""
FIRST_GLOW = 0.01


class Sunrise(Effect):
    """A glow appears in the middle, spreads, and brightens to the coldest white."""

    name = "sunrise"
    duration = DURATION
    takes_colors = False

    def __init__(self, stage: Stage) -> None:
        """Lay out the sky, with whichever colours the LEDs have."""
        super().__init__(stage)
        offset = np.abs(np.linspace(-1, 1, stage.length, dtype=np.float32))
        self._delay = EDGE_DELAY * (offset - offset.min()) ** 2
        sky = SKY if stage.leds.rgb else {}
        self._daylight = stage.white(stage.cold_kelvin)
        self._colors = Gradient(
            {progress: rgb(stage, *color) for progress, color in sky.items()}
            | {WARM_WHITE_AT: stage.white(stage.warm_kelvin), 1: self._daylight}
        )

    @classmethod
    @override
    def paints(cls, leds: Leds) -> int:
        return leds.halves

    @override
    def render(self, time: float) -> Picture:
        if time >= DURATION:
            return Picture(tint=self._daylight)
        progress = (time / DURATION - self._delay) / (1 - self._delay)
        # Like the sky, it brightens fastest while the sun is low.
        growth = progress * (1.5 - 0.5 * progress)
        level = (FIRST_GLOW + (1 - FIRST_GLOW) * growth) * (progress >= 0)
        return Picture(level.astype(np.float32), self._colors.at(progress))
