"""Glints on a steady glow, like sun on frost."""

from typing import override

import numpy as np

from .base import Canvas, EffectFrame, Floats, Scenery
from .gradient import Gradient, chosen_colors, rgb
from .noise import Lives

SHORTEST_LIFE = 0.5
LONGEST_LIFE = 0.9
RISE = 0.12
"""The share of its life in which a glint grows."""
DENSITY = 0.09
FEWEST_GLINTS = 1.5
GLOW = 0.55


def _glow_and_glint(canvas: Canvas) -> tuple[Floats, Floats]:
    """Return the duties of the glow at each pixel, and those of a glint."""
    colors = chosen_colors(canvas)
    if colors is None:
        leds = canvas.leds
        glow = canvas.white(canvas.warm_kelvin)
        if leds.rgb:
            glow = 0.6 * rgb(canvas, 255, 150, 0) + 0.4 * glow
        return glow, canvas.white(canvas.cold_kelvin)
    count = max(1, colors.shape[1] - 1)
    stops = {
        index / count: colors[:, index % count, None] for index in range(count + 1)
    }
    places = canvas.places(1, 3 * count, 30 * count) % 1
    return Gradient(stops).at(places), colors[:, -1:]


class Sparkle(Scenery):
    """The last colour asked for glints, and the others lie along the strip."""

    name = "sparkle"
    aliases = ("Glitter", "Solid Glitter")

    def __init__(self, canvas: Canvas) -> None:
        """Lay the glow."""
        super().__init__(canvas)
        self._glints = Lives(canvas.length, SHORTEST_LIFE, LONGEST_LIFE)
        self._density = min(0.5, max(DENSITY, FEWEST_GLINTS / canvas.length))
        self._glow, glint = _glow_and_glint(canvas)
        self._to_glint = glint - self._glow

    @override
    def render(self, time: float) -> EffectFrame:
        age, luck = self._glints.at(time)
        glint = np.minimum(age / RISE, ((1 - age) / (1 - RISE)) ** 2)
        glint *= luck < self._density
        # The colour is there before the peak, so that no frame falls beside it.
        tint = np.minimum(1.5 * glint, 1)
        return EffectFrame(
            GLOW + (1 - GLOW) * glint, self._glow + self._to_glint * tint
        )
