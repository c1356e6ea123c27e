"""From picture to a frame: the curve, the current limit and the wiring."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..hardware.layout import Layout, View
from ..hardware.leds import CHANNELS, COLOR, WHITE
from ..hardware.wiring import UNUSED
from ..render.picture import DUTIES, LEVEL, Picture

type Bytes = NDArray[np.uint8]
"""Shaped (6, pixels): red, green, blue, cold, warm, and zero for unused outputs."""

TINY = np.float32(1e-30)


class Frame(NamedTuple):
    """One picture for the strip."""

    data: bytes
    duties: Bytes
    current_ma: float
    limited: bool

    def pixels(self, view: View) -> bytes:
        """Return five duties for each pixel of a view, in its own direction."""
        duties = self.duties[:5, view.start : view.stop].copy()
        if not view.halves & COLOR:
            duties[:3] = 0
        if not view.halves & WHITE:
            duties[3:] = 0
        return duties.T[:: -1 if view.reverse else 1].tobytes()


class Output:
    """Makes the frames of one strip."""

    def __init__(
        self,
        layout: Layout,
        *,
        gamma: float,
        reverse: bool,
        channel_current_ma: float,
        max_current_ma: float,
    ) -> None:
        """Work out where each LED's byte goes."""
        self._gamma = gamma
        self._idle_ma = layout.idle_ma
        self._step_ma = channel_current_ma / 255
        self._budget = (
            max(0, int((max_current_ma - layout.idle_ma) / self._step_ma + 1e-6))
            if max_current_ma
            else None
        )
        count = layout.pixel_count
        rows = [(CHANNELS + UNUSED).index(letter) for letter in layout.wiring.letters]
        pixels = np.arange(count)[:: -1 if reverse else 1]
        self._sources = np.tile(rows, layout.chip_count) * count + np.repeat(
            pixels, layout.frame_size // count
        )
        self.black = Frame(
            bytes(layout.frame_size),
            np.zeros((6, count), np.uint8),
            self._idle_ma,
            False,
        )

    def frame(self, picture: Picture) -> Frame:
        """Return the frame that shows some picture."""
        exact = self._curve(picture)
        duties = np.rint(exact).astype(np.uint8)
        total = int(duties.sum())
        limited = self._budget is not None and total > self._budget
        if limited:
            assert self._budget is not None
            duties = _scale_down(exact, self._budget)
            total = int(duties.sum())
        return Frame(
            duties.take(self._sources).tobytes(),
            duties.reshape(6, -1),
            self._idle_ma + total * self._step_ma,
            limited,
        )

    def _curve(self, picture: Picture) -> Picture:
        duties = picture[:, DUTIES]
        gain = 255 * picture[:, LEVEL, None] ** (self._gamma - 1)
        # The strongest LED of a lit half gets at least 1, and the others keep the hue.
        least = 1 / np.maximum(duties.max(axis=1, keepdims=True), TINY)
        exact: Picture = (duties * np.maximum(gain, least)).clip(0, 255)
        return exact


def _scale_down(exact: Picture, budget: int) -> Bytes:
    """Scale every LED alike, so that the duties add up to at most the budget."""
    # The margin keeps rounding errors from lifting a duty over a whole step.
    total = float(exact.sum(dtype=np.float64)) * (1 + 1e-6)
    duties = (exact * min(1, budget / total)).astype(np.uint8)
    lit = exact.max(axis=1) >= 0.5
    if (lit == duties.any(axis=1)).all() or (reserve := int(lit.sum())) > budget:
        return duties
    # Dim halves were rounded away: pay for one step on each first.
    duties = (exact * min(1, (budget - reserve) / total)).astype(np.uint8)
    halves, pixels = np.nonzero(lit & ~duties.any(axis=1))
    duties[halves, exact[halves, :, pixels].argmax(axis=1), pixels] = 1
    return duties
