"""Stars that light up quickly and die away slowly."""

from typing import override

import numpy as np

from .base import Canvas, Effect, EffectFrame
from .gradient import Gradient
from .noise import Lives, ease

SHORTEST_LIFE = 1.6
LONGEST_LIFE = 4.0
RISE = 0.2
"""The share of its life in which a star grows."""
DENSITY = 0.45
FEWEST_STARS = 3
FAINTEST = 0.45


class Twinkle(Effect):
    """Each pixel lives life after life, and shines in some of them."""

    name = "twinkle"
    aliases = ("Colortwinkles", "Twinklefox")

    def __init__(self, canvas: Canvas) -> None:
        """Give each pixel its own pace and its own run of luck."""
        super().__init__(canvas)
        self._stars = Lives(canvas.length, SHORTEST_LIFE, LONGEST_LIFE)
        self._density = min(1, max(DENSITY, FEWEST_STARS / canvas.length))
        self._colors = None if canvas.palette is None else Gradient.loop(canvas.palette)

    @override
    def render(self, time: float) -> EffectFrame:
        age, luck = self._stars.at(time)
        luck /= self._density
        peak = (FAINTEST + (1 - FAINTEST) * luck) * (luck < 1)
        level = peak * ease(np.minimum(age / RISE, (1 - age) / (1 - RISE)))
        if self._colors is None:
            return EffectFrame(level)
        # Far digits of the luck pick the colour, which so has no tie to the peak.
        count = self.canvas.palette_colors
        color = (luck * 1e5).astype(np.intp) % count
        return EffectFrame(level, self._colors.at(color / count))
