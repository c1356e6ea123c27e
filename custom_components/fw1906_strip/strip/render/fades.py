"""A fade for each half of each pixel, as a function of time."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from ..hardware.view import View
from ..state.commands import Request
from .picture import Mask, Picture, half_rows

type Left = NDArray[np.float32] | None
"""Shaped as a mask: the share of each fade that is to come. None if all is still."""
type Times = NDArray[np.float64]

INSTANT = 1e-6
LONGEST_SHORT_FADE = 60
"""In seconds. A longer one goes on over a restart."""
# At the dim end of a long strip, each of this many frames lights a few more LEDs.
STEPS = 2000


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
    """The times of every half's fade. They never change: a new fade makes new ones."""

    def __init__(
        self,
        ends: Times,
        lengths: Times,
        long_until: Times,
        goes_on: Mask | None = None,
    ) -> None:
        """Take when each ends, how long it is, and when its long fade or wipe ends."""
        self.ends, self.lengths, self.long_until = ends, lengths, long_until
        self.goes_on = np.zeros(ends.shape, bool) if goes_on is None else goes_on
        """The halves that fade to a point on the way of a long fade."""
        self.last_end = float(ends.max())
        self.last_long_end = float(long_until.max())
        self.first_turn = float(ends.min(where=self.goes_on, initial=np.inf))

    @classmethod
    def none(cls, pixel_count: int) -> Fades:
        """Return those of a still strip."""
        never = np.full((2, 1, pixel_count), -np.inf)
        return cls(never, np.ones(never.shape), never)

    def begun(self, reached: Sequence[tuple[Request, View]], now: float) -> Fades:
        """Return them with new times for the halves that were addressed."""
        ends, lengths = self.ends.copy(), self.lengths.copy()
        long_until, goes_on = self.long_until.copy(), self.goes_on.copy()
        ordered = [pair for pair in reached if not pair[0].leads]
        ordered += [pair for pair in reversed(reached) if pair[0].leads]
        # A scene brings a request for each pixel, and mostly all with one timing.
        for _, group in groupby(ordered, _timing):
            (request, view), *others = together = list(group)
            pixels = view.path
            if others:
                pixels = np.array([view.indices[0] for _, view in together])
            where = half_rows(view.halves), 0, pixels
            delays = np.zeros(ends.shape[-1] if request.delays else 1)
            if request.delays:
                delays[request.view.path] = request.delays
                delays = delays[pixels]
            duration = request.transition + delays.max()
            lengths[where] = request.transition or INSTANT
            ends[where] = delays + (now + request.transition)
            goes_on[where] = request.via is not None
            is_long = duration > LONGEST_SHORT_FADE
            until = now + duration if is_long else -np.inf
            long_until[where] = request.via.ends if request.via else until
        return Fades(ends, lengths, long_until, goes_on)

    def gone_on(self, halves: Mask) -> Fades:
        """Return them with some halves on the rest of their long fade."""
        lengths = self.lengths.copy()
        np.subtract(self.long_until, self.ends, out=lengths, where=halves)
        ends = np.where(halves, self.long_until, self.ends)
        return Fades(ends, lengths, self.long_until, self.goes_on & ~halves)

    def replaced(self, halves: Mask, ends: float, length: float) -> Fades:
        """Return them with one short fade on some halves."""
        return Fades(
            np.where(halves, ends, self.ends),
            np.where(halves, length or INSTANT, self.lengths),
            np.where(halves, -np.inf, self.long_until),
            self.goes_on & ~halves,
        )

    def left(self, now: float) -> Left:
        """Return how much of each fade is yet to come."""
        if now >= self.last_end:
            return None
        left: Left = ((self.ends - now) / self.lengths).clip(0, 1).astype(np.float32)
        return left

    def left_after_restart(self, now: float) -> Left:
        """Return the same, with the short fades done."""
        if (left := self.left(now)) is None:
            return None
        return left * (self.are_long(now) & ~self.goes_on)

    def are_long(self, now: float) -> Mask:
        """Return the halves that are in a long fade."""
        return self.long_until > now

    def next_change(self, now: float) -> float | None:
        """Return the seconds until a frame can differ, or None once all are done."""
        if now >= self.first_turn:
            return 0
        if now >= self.last_end:
            return None
        left = self.ends - now
        waits = np.maximum(left - self.lengths, np.minimum(self.lengths / STEPS, left))
        return float(waits[left > 0].min())


def _timing(reached: tuple[Request, View]) -> tuple[int, float, int]:
    """Return a key that only single pixels with the same timing share."""
    request, view = reached
    alone = request.delays or request.via or view.length > 1
    return view.halves, request.transition, id(request) if alone else 0
