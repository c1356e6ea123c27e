"""Pools of candlelight that waver, and gutter now and then in a draught."""

from typing import override

import numpy as np

from ..leds import Leds
from .base import Effect, Floats, Picture, Stage
from .gradient import Gradient, rgb
from .noise import Noise

POOL = 9
"""The pixels that one flame lights."""
DEEPEST_DIP = 0.6


def _flame(stage: Stage) -> Gradient:
    """Return the tints from a guttering flame to a tall one."""
    if stage.palette is not None:
        return Gradient.ramp(stage.palette, stage.palette_colors)
    if not stage.leds.rgb:
        return Gradient({0: stage.white(stage.warm_kelvin)})
    low, tall = rgb(stage, 255, 90, 0), rgb(stage, 255, 165, 30)
    if stage.leds.warm:
        # A flame is redder than any white LED, which only gives it body.
        tall = rgb(stage, 255, 150, 0)
        tall[-1] = 0.12
    return Gradient({0: low, 1: tall})


class Candle(Effect):
    """A flame reddens as it dips. Colours run from the lowest flame to the tallest."""

    name = "candle"

    def __init__(self, stage: Stage) -> None:
        """Set out the candles."""
        super().__init__(stage)
        pools = (np.arange(stage.length) / POOL).astype(np.float32)
        self._draught = Noise(pools / 2.3 + 100, churn=0.55, drift=0.25)
        self._flutter = Noise(pools, churn=7.3, drift=0.1)
        self._colors = _flame(stage)

    @classmethod
    @override
    def paints(cls, leds: Leds) -> int:
        return leds._replace(cold=leds.cold and not leds.rgb).halves

    @override
    def render(self, time: float) -> Picture:
        draught = self._draught.at(time)
        flutter = self._flutter.at(time)
        dip: Floats = 0.25 * draught + flutter * (0.15 + 0.6 * draught * draught)
        return Picture(1 - DEEPEST_DIP * dip, self._colors.at(1 - dip))
