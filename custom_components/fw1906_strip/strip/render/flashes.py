"""Blinks, which show over the pixels and change nothing."""

from typing import NamedTuple

import numpy as np

from ..state.halves import Mask
from .picture import Picture

BLINK_SECONDS = 0.8


class Flash(NamedTuple):
    """One call's blinks."""

    halves: Mask
    lit: Picture | None
    """None goes dark first, and then shows the lights as they are by then."""
    started: float
    ends: float


class Flashes(list[Flash]):
    """The flashes that have yet to end. No two have the same half."""

    def start(self, halves: Mask, lit: Picture | None, blinks: int, now: float) -> None:
        """Blink some halves."""
        self.end(halves)
        self.append(Flash(halves, lit, now, now + blinks * BLINK_SECONDS))

    def end(self, halves: Mask) -> None:
        """Stop blinking some halves."""
        rest = (flash._replace(halves=flash.halves & ~halves) for flash in self)
        self[:] = [flash for flash in rest if flash.halves.any()]

    def advance(self, now: float) -> None:
        """End those that are over."""
        if self:
            self[:] = [flash for flash in self if now < flash.ends]

    def over(self, picture: Picture, now: float) -> Picture:
        """Return a picture with the flashes on it."""
        for halves, lit, started, ends in self:
            is_first_part = (now - started) / BLINK_SECONDS % 1 < 0.5
            if now < ends and (is_first_part or lit is not None):
                shown = lit if is_first_part and lit is not None else np.float32(0)
                picture = np.where(halves[:, None], shown, picture)
        return picture
