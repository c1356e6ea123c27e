"""Tables of duties that an effect looks its colours up in."""

from collections.abc import Mapping
from typing import Self

import numpy as np
from numpy.typing import NDArray

from .base import Canvas, Floats

# Divisible by 1 to 8, so that each colour of a palette has a step of its own.
STEPS = 840


def rgb(canvas: Canvas, red: int, green: int, blue: int) -> Floats:
    """Return the duties of a colour given as a user would give it."""
    color = np.array([[red], [green], [blue], [0], [0]], np.float32) / 255
    return (color**canvas.gamma).astype(np.float32)


def chosen_colors(canvas: Canvas) -> Floats | None:
    """Return the duties of the colours asked for, unblended, shaped (5, colours)."""
    if canvas.palette is None:
        return None
    return canvas.palette[:, :: canvas.palette.shape[1] // canvas.palette_colors]


class Gradient:
    """Tints from position 0 to position 1."""

    def __init__(self, stops: Mapping[float, Floats], gamma: float = 1) -> None:
        """Blend between duties at rising positions, in duty or through a gamma."""
        duties = np.hstack(list(stops.values())) ** (1 / gamma)
        positions = np.linspace(0, 1, STEPS + 1)
        blend = np.array([np.interp(positions, list(stops), row) for row in duties])
        self._table: Floats = (blend**gamma).astype(np.float32)
        self._loop: Floats = self._table[:, :-1].copy()

    @classmethod
    def loop(cls, palette: Floats, share: float = 1) -> Self:
        """Go round a palette, or round the first share of it."""
        steps = palette.shape[1]
        last = max(1, round(steps * share))
        return cls({i / last: palette[:, i % steps, None] for i in range(last + 1)})

    @classmethod
    def ramp(cls, canvas: Canvas) -> Self | None:
        """Go from the first colour asked for to the last, if any were."""
        if canvas.palette is None:
            return None
        colors = canvas.palette_colors
        return cls.loop(canvas.palette, (colors - 1) / colors)

    @classmethod
    def ramp_or(
        cls, canvas: Canvas, own: Mapping[float, Floats], gamma: float = 1
    ) -> Self:
        """Go through the colours asked for, or else through an effect's own."""
        return cls.ramp(canvas) or cls(own, gamma)

    def at(self, positions: NDArray[np.floating] | float) -> Floats:
        """Return duties for each position. Those past an end get that end's."""
        steps = np.array(positions * STEPS + 0.5, np.intp, ndmin=1)
        duties: Floats = self._table.take(steps, axis=1, mode="clip")
        return duties

    def around(self, steps: NDArray[np.intp]) -> Floats:
        """Return duties for whole steps of a loop, which go round at either end."""
        return self._loop.take(steps, axis=1, mode="wrap")
