"""Pools of candlelight that waver, and gutter now and then in a draught."""

from typing import override

import numpy as np

from ...hardware.leds import Leds
from .base import Canvas, Effect, EffectFrame, Floats
from .gradient import Gradient, rgb
from .noise import Noise

POOL = 9
"""The pixels that one flame lights."""
DEEPEST_DIP = 0.6


def _flame(canvas: Canvas) -> Gradient:
    """Return the duties from a guttering flame to a tall one."""
    if not canvas.leds.rgb:
        return Gradient({0: canvas.white(canvas.warm_kelvin)})
    low, tall = rgb(canvas, 255, 90, 0), rgb(canvas, 255, 165, 30)
    if canvas.leds.warm:
        # A flame is redder than any white LED, which only gives it body.
        tall = rgb(canvas, 255, 150, 0)
        tall[-1] = 0.12
    return Gradient({0: low, 1: tall})


class Candle(Effect):
    """A flame reddens as it dips. Colours run from the lowest flame to the tallest."""

    name = "candle"
    aliases = ("Candle Multi",)

    def __init__(self, canvas: Canvas) -> None:
        """Set out the candles."""
        super().__init__(canvas)
        pools = (np.arange(canvas.length) / POOL).astype(np.float32)
        self._draught = Noise(pools / 2.3 + 100, churn=0.55, drift=0.25)
        self._flutter = Noise(pools, churn=4.8, drift=0.1)
        self._colors = Gradient.ramp(canvas) or _flame(canvas)

    @classmethod
    @override
    def paints(cls, leds: Leds) -> int:
        return leds._replace(cold=leds.cold and not leds.rgb).halves

    @override
    def render(self, time: float) -> EffectFrame:
        draught = self._draught.at(time)
        flutter = self._flutter.at(time)
        dip: Floats = 0.25 * draught + flutter * (0.15 + 0.6 * draught * draught)
        return EffectFrame(1 - DEEPEST_DIP * dip, self._colors.at(1 - dip))
