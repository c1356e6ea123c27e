"""A fade for each half of each pixel, as a function of time."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from ..state.commands import Request
from .picture import Mask, Picture, half_rows

type Left = NDArray[np.float32] | None
"""Shaped as a mask: the share of each fade that is to come. None if all is still."""

INSTANT = 1e-6
LONGEST_SHORT_FADE = 60
"""In seconds. A longer one goes on over a restart."""
# An output has 255 steps, and climbs them three times faster at the steepest gamma.
STEPS = 1000


class Fading:
    """Values on their way from an origin to a target."""

    def __init__(self, target: Picture) -> None:
        """Start at rest."""
        self.target = target
        self.origin = target.copy()

    def at(self, left: Left) -> Picture:
        """Return the values now. The caller must not change them."""
        if left is None:
            return self.target
        return self.target + (self.origin - self.target) * left

    def set_out(self, left: Left, touched: Mask) -> None:
        """Let some halves start again from where they are."""
        np.copyto(self.origin, self.at(left), where=touched)


class Fades:
    """When the fade of each half ends, and how long it is."""

    def __init__(self, pixel_count: int) -> None:
        """Start with nothing fading."""
        self.ends = np.full((2, 1, pixel_count), -np.inf)
        self.lengths = np.ones((2, 1, pixel_count))
        self._last_end = -np.inf

    def load(self, ends: NDArray[np.float64], lengths: NDArray[np.float64]) -> None:
        """Take over fades that are under way."""
        self.ends, self.lengths = ends, lengths
        self._last_end = float(ends.max())

    def begin(self, requests: Sequence[Request], now: float) -> Mask:
        """Set the times of the halves that are addressed, and return those."""
        touched = np.zeros(self.ends.shape, bool)
        ordered = [request for request in requests if not request.leads]
        ordered += [request for request in reversed(requests) if request.leads]
        # A scene brings a request for each pixel, and mostly all with one timing.
        for (halves, transition, _), group in groupby(ordered, _timing):
            first, *others = group
            pixels = first.view.path
            if others:
                pixels = np.array(
                    [request.view.indices[0] for request in (first, *others)]
                )
            where = half_rows(halves), 0, pixels
            touched[where] = True
            self.lengths[where] = transition or INSTANT
            self.ends[where] = np.add(first.delays or 0, now + transition)
        self._last_end = float(self.ends.max())
        return touched

    def left(self, now: float) -> Left:
        """Return how much of each fade is yet to come."""
        if now >= self._last_end:
            return None
        left: Left = ((self.ends - now) / self.lengths).clip(0, 1).astype(np.float32)
        return left

    def left_after_restart(self, now: float) -> Left:
        """Return the same, with the short fades done."""
        return None if (left := self.left(now)) is None else left * self.are_long(now)

    def are_long(self, now: float) -> Mask:
        """Return the halves whose fades go on over a restart."""
        longest = np.maximum(self.lengths, self.ends - now)
        are_long: Mask = (longest > LONGEST_SHORT_FADE) & (self.ends > now)
        return are_long

    def next_change(self, now: float) -> float | None:
        """Return the seconds until a frame can differ, or None once all are done."""
        if now >= self._last_end:
            return None
        left = self.ends - now
        waits = np.maximum(left - self.lengths, np.minimum(self.lengths / STEPS, left))
        return float(waits[left > 0].min())


def _timing(request: Request) -> tuple[int, float, int]:
    """Return a key that only single pixels with the same timing share."""
    alone = request.delays or request.view.length > 1
    return request.view.halves, request.transition, id(request) if alone else 0
