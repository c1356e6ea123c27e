"""An eye that sweeps to and fro."""

import math
from typing import override

import numpy as np

from .base import Canvas, Effect, EffectFrame
from .gradient import Gradient

SWEEP = 2
"""The seconds from one end to the other."""
LONGEST_SWEEP = 150
"""About how many pixels an eye covers on a long strip."""
AFTERGLOW = 0.55
"""The share of a sweep for which a pixel glows after the eye has passed."""


class Scanner(Effect):
    """Swings like a pendulum. Colours run from the eye to the end of its trail."""

    name = "scanner"
    aliases = ("Scan", "Sinelon")

    def __init__(self, canvas: Canvas) -> None:
        """Lay out one track, or on a long strip a row of them, back to back."""
        super().__init__(canvas)
        eyes = max(1, round(canvas.length / LONGEST_SWEEP))
        along = np.linspace(0, eyes, canvas.length, dtype=np.float32)
        self._places = 1 - np.abs(along % 2 - 1)
        self._width = min(0.5, max(1.5 * eyes / canvas.length, 0.05))
        # When in a sweep the eye passes each pixel, on its way out and on its way back.
        outward = np.arccos(1 - 2 * self._places) / math.pi
        self._passes = outward, 1 - outward
        self._colors = Gradient.ramp(canvas)

    @override
    def render(self, time: float) -> EffectFrame:
        sweep, share = divmod(time / SWEEP, 1)
        passes = self._passes[int(sweep) % 2]
        # A pixel that this sweep has yet to reach still glows from the one before.
        age = np.where(passes > share, share + passes, share - passes)
        trail = 0.85 * np.maximum(1 - age / AFTERGLOW, 0) ** 1.5
        place = 0.5 - 0.5 * math.cos(math.tau * (time / SWEEP / 2 % 1))
        eye = np.minimum(1.3 - np.abs(self._places - place) * (1.3 / self._width), 1)
        level = np.maximum(eye, trail)
        if self._colors is None:
            return EffectFrame(level)
        # The eye has the first colour all through, or it would flash them all in turn.
        fading = np.minimum(age * (1.8 / AFTERGLOW), 1) * (1 - 2 * eye).clip(0, 1)
        return EffectFrame(level, self._colors.at(fading))
