"""Dawn and dusk: between the dimmest red and white, by way of amber."""

from itertools import pairwise
from typing import override

import numpy as np

from .base import Canvas, EffectFrame, Floats, Scenery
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


def _glow[T: (float, Floats)](height: T) -> T:
    """Return the level at a height. Like the sky, it changes fastest while low."""
    return FIRST_GLOW + (1 - FIRST_GLOW) * (height * (1.5 - 0.5 * height))


class Sun(Scenery):
    """A glow in the middle that spreads and brightens as the sun stands higher."""

    duration = DURATION

    def __init__(self, canvas: Canvas, whites: dict[float, int]) -> None:
        """Lay out the sky, which turns into whites of some kelvins at some heights."""
        super().__init__(canvas)
        offset = np.abs(np.linspace(-1, 1, canvas.length, dtype=np.float32))
        self._delay = EDGE_DELAY * (offset - offset.min()) ** 2
        sky = SKY if canvas.leds.rgb else {}
        stops = {height: rgb(canvas, *color) for height, color in sky.items()}
        stops |= {height: canvas.white(kelvin) for height, kelvin in whites.items()}
        self._colors = Gradient.ramp_or(canvas, _eased(stops))

    @classmethod
    @override
    def level_at(cls, way: float) -> float:
        return _glow(1 - way if cls.ends_dark else way)

    def _sky(self, height: float) -> EffectFrame:
        """Draw the sun at a height from 0 to 1."""
        progress = (height - self._delay) / (1 - self._delay)
        level = _glow(progress) * (progress >= 0)
        return EffectFrame(level.astype(np.float32), self._colors.at(progress))


class Sunrise(Sun):
    """Ends in the coldest white, or in the last of the colours asked for."""

    name = "sunrise"

    def __init__(self, canvas: Canvas) -> None:
        """Rise through warm white to daylight."""
        whites = {WARM_WHITE_AT: canvas.warm_kelvin, 1: canvas.cold_kelvin}
        super().__init__(canvas, whites)

    @override
    def render(self, time: float) -> EffectFrame:
        return self._sky(time / DURATION)


class Sunset(Sun):
    """A sunrise backwards, which ends with the light off."""

    name = "sunset"
    ends_dark = True

    def __init__(self, canvas: Canvas) -> None:
        """Leave out the daylight, which nobody wants at bedtime."""
        super().__init__(canvas, dict.fromkeys((WARM_WHITE_AT, 1), canvas.warm_kelvin))

    @override
    def render(self, time: float) -> EffectFrame:
        if time >= DURATION:
            return EffectFrame(0, self._colors.at(0))
        return self._sky(1 - time / DURATION)
