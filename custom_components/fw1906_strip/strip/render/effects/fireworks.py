"""Shells that burst in a night sky."""

from typing import override

import numpy as np

from .base import Canvas, ColorScenery, EffectFrame
from .gradient import chosen_colors, rgb
from .noise import Lives, Noise

SHORTEST_LIFE = 2.8
LONGEST_LIFE = 4.2
WIDEST = 70
"""About how many pixels a shell has to itself on a long strip."""
CLIMB = 0.22
"""The share of its life in which a shell climbs."""
STARS = (
    (255, 0, 0),
    (255, 160, 0),
    (0, 255, 40),
    (0, 110, 255),
    (255, 0, 170),
    (150, 0, 255),
    (0, 235, 235),
)


class Fireworks(ColorScenery):
    """A spark climbs, flashes and scatters. Each has one of the colours asked for."""

    name = "fireworks"
    aliases = ("Fireworks 1D", "Fireworks Starburst")

    def __init__(self, canvas: Canvas) -> None:
        """Give each shell its stretch of the sky."""
        super().__init__(canvas)
        shells = max(1, round(canvas.length / WIDEST))
        along = (np.arange(canvas.length) + 0.5) * shells / canvas.length
        self._shell = along.astype(np.intp)
        self._heights = (along % 1).astype(np.float32)
        self._spark = min(0.5, max(1.2 * shells / canvas.length, 0.03))
        self._lives = Lives(shells, SHORTEST_LIFE, LONGEST_LIFE)
        self._glitter = Noise(np.arange(canvas.length, dtype=np.float32), churn=4)
        colors = chosen_colors(canvas)
        self._white = canvas.white(canvas.warm_kelvin) if colors is None else None
        if colors is None:
            colors = np.hstack([rgb(canvas, *color) for color in STARS])
        self._colors = colors

    @override
    def render(self, time: float) -> EffectFrame:
        # These hold one value for each shell, until they are spread over its pixels.
        age, luck = self._lives.at(time)
        climb = 1 - np.maximum(1 - age / CLIMB, 0) ** 2
        burst = np.maximum(age - CLIMB, 0) / (1 - CLIMB)
        left = 1 - burst
        peak = 0.36 + 0.28 * luck
        shells = np.array(
            [
                peak * climb,
                (0.5 - np.abs(peak - 0.5)) * (1 - left**5),
                np.where(burst > 0, np.minimum(0.4 + 1.2 * left, 1), 0.55 * climb),
                burst,
                np.maximum(1 - 7 * burst, 0),
            ]
        )
        center, radius, glow, decay, heat = shells.take(self._shell, axis=1)

        away = np.abs(self._heights - center)
        inside = (1 + (radius - away) / self._spark).clip(0, 1)
        hollow = np.maximum(1 - away / (radius + 1e-6), 0)
        # The stars burn out one by one, those in the middle first, and all by the end.
        holes = decay * (decay + 1.1 * hollow + 1.1 * self._glitter.at(time))
        level = inside * glow * (1.15 - 1.15 * holes).clip(0, 1)

        # Far digits of the luck pick the colour, which so has no tie to the height.
        picks = (luck * 1e5).astype(np.intp) % self._colors.shape[1]
        duties = self._colors.take(picks.take(self._shell), axis=1)
        if self._white is not None:
            duties += (self._white - duties) * heat
        return EffectFrame(level, duties)
