"""The colour wheel, laid along the strip or shown one colour at a time."""

from typing import override

import numpy as np

from ...hardware.leds import COLOR, Leds
from .base import Canvas, Effect, EffectFrame
from .gradient import STEPS, Gradient, rgb

# An even wheel is mostly green and blue to the eye, so the warm hues get more room.
WHEEL = {
    0.00: (255, 0, 0),
    0.13: (255, 130, 0),
    0.25: (245, 225, 0),
    0.39: (0, 255, 0),
    0.52: (0, 225, 225),
    0.61: (0, 130, 255),
    0.70: (0, 0, 255),
    0.80: (140, 0, 255),
    0.90: (245, 0, 170),
    1.00: (255, 0, 0),
}


class Wheel(Effect):
    """An effect that goes round the hues, or round the colours asked for."""

    def __init__(self, canvas: Canvas) -> None:
        """Lay out the wheel."""
        super().__init__(canvas)
        if canvas.palette is None:
            hues = {turn: rgb(canvas, *color) for turn, color in WHEEL.items()}
            self._wheel = Gradient(hues, gamma=1.5)
        else:
            self._wheel = Gradient.loop(canvas.palette)

    @classmethod
    @override
    def suits(cls, leds: Leds) -> bool:
        return leds.rgb

    @classmethod
    @override
    def paints(cls, leds: Leds) -> int:
        return COLOR


class Rainbow(Wheel):
    """Every hue at once, flowing towards the last pixel."""

    name = "rainbow"

    PERIOD = 10
    SHORTEST = 8
    LONGEST = 150

    def __init__(self, canvas: Canvas) -> None:
        """Fit a whole number of rainbows, so that a ring shows no seam."""
        super().__init__(canvas)
        rainbows = max(1, round(canvas.length / self.LONGEST))
        width = max(self.SHORTEST, canvas.length / rainbows)
        self._steps = np.rint(np.arange(canvas.length) / width % 1 * STEPS).astype(
            np.intp
        )

    @override
    def render(self, time: float) -> EffectFrame:
        turned = round(time / self.PERIOD % 1 * STEPS)
        return EffectFrame(duties=self._wheel.around(self._steps - turned))


class ColorLoop(Wheel):
    """All pixels in one colour that goes slowly round the wheel."""

    name = "color_loop"
    aliases = ("Colorloop",)

    PERIOD = 30

    @override
    def render(self, time: float) -> EffectFrame:
        return EffectFrame(duties=self._wheel.at(time / self.PERIOD % 1))
