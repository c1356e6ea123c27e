"""Dawn: from the dimmest red, through amber, to daylight."""

from itertools import pairwise
from typing import override

import numpy as np

from ...hardware.leds import Leds
from .base import Canvas, Effect, EffectFrame, Floats
from .gradient import Gradient, rgb
from .noise import ease

DURATION = 600
SKY = {
    0.00: (255, 0, 0),
    0.14: (255, 0, 0),
    0.66: (255, 140, 0),
}
WARM_WHITE_AT = 0.86
EDGE_DELAY = 0.2
"""The share of the sunrise after which the glow reaches the ends of the strip."""
FIRST_GLOW = 0.01


def _eased(stops: dict[float, Floats]) -> dict[float, Floats]:
    """Add stops between, so that no LED seems to join in with a jolt."""
    return {
        start + (end - start) * share: before + (after - before) * ease(share)
        for (start, before), (end, after) in pairwise(stops.items())
        for share in np.linspace(0, 1, 16, endpoint=end == 1).tolist()
    }


class Sunrise(Effect):
    """A glow appears in the middle, spreads, and brightens to the coldest white."""

    name = "sunrise"
    duration = DURATION
    takes_colors = False

    def __init__(self, canvas: Canvas) -> None:
        """Lay out the sky, with whichever colours the LEDs have."""
        super().__init__(canvas)
        offset = np.abs(np.linspace(-1, 1, canvas.length, dtype=np.float32))
        self._delay = EDGE_DELAY * (offset - offset.min()) ** 2
        sky = SKY if canvas.leds.rgb else {}
        daylight = canvas.white(canvas.cold_kelvin)
        stops = {progress: rgb(canvas, *color) for progress, color in sky.items()}
        stops |= {WARM_WHITE_AT: canvas.white(canvas.warm_kelvin), 1: daylight}
        self._colors = Gradient(_eased(stops))

    @classmethod
    @override
    def paints(cls, leds: Leds) -> int:
        return leds.halves

    @override
    def render(self, time: float) -> EffectFrame:
        progress = (time / DURATION - self._delay) / (1 - self._delay)
        # Like the sky, it brightens fastest while the sun is low.
        growth = progress * (1.5 - 0.5 * progress)
        level = (FIRST_GLOW + (1 - FIRST_GLOW) * growth) * (progress >= 0)
        return EffectFrame(level.astype(np.float32), self._colors.at(progress))
