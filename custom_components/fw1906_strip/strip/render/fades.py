"""A fade for each half of each pixel, as a function of time."""

from collections.abc import Iterable
from itertools import groupby

import numpy as np

from ..state.commands import Request
from .picture import DUTIES, LEVEL, Mask, Picture, dark_picture, half_rows

INSTANT = 1e-6
# An output has 255 steps, and climbs them three times faster at the steepest gamma.
STEPS = 1000


class Fades:
    """Where each cell comes from, and when it arrives."""

    def __init__(self, pixel_count: int) -> None:
        """Start with nothing fading."""
        self._origin = dark_picture(pixel_count)
        self._ends = np.full((2, 1, pixel_count), -np.inf)
        self._lengths = np.ones((2, 1, pixel_count))
        self._handed_level = np.zeros((2, pixel_count), np.float32)
        self._last_end = -np.inf

    def begin(self, requests: Iterable[Request], now: float) -> Mask:
        """Set the times of the picture that are addressed, and return those picture."""
        touched = np.zeros_like(self._ends[:, 0], bool)
        ends, lengths = self._ends[:, 0], self._lengths[:, 0]
        # A scene brings a request for each pixel, and mostly all with one timing.
        for (halves, transition), alike in groupby(requests, _timing):
            pixels: list[int] = []
            delays: list[float] = []
            for request in alike:
                start, stop, _, reverse = request.view
                pixels += range(start, stop)[:: -1 if reverse else 1]
                delays += request.delays or [0] * (stop - start)
            where = half_rows(halves), np.array(pixels)
            touched[where] = True
            lengths[where] = transition or INSTANT
            ends[where] = np.add(delays, now + transition)
        self._last_end = float(ends.max())
        return touched

    def set_out(self, shown: Picture, target: Picture, touched: Mask) -> None:
        """Let some picture fade from what they show. This changes `shown`."""
        was_lit = shown[:, DUTIES].any(axis=1)
        will_be_lit = target[:, DUTIES].any(axis=1)
        from_level, to_level = shown[:, LEVEL], target[:, LEVEL]
        from_level[~was_lit] = 0
        # Where one half hands over to the other, both follow one level. Fading each
        # by its own would dim the pixel halfway.
        arrives = touched & will_be_lit & ~was_lit
        hands_over = touched & was_lit & ~will_be_lit & arrives[::-1]
        takes_over = hands_over[::-1]
        np.copyto(self._handed_level, to_level[::-1] * hands_over, where=touched)
        from_level[takes_over] = from_level[::-1][takes_over]
        np.copyto(self._origin, shown, where=touched[:, None])

    def apply(self, target: Picture, now: float) -> Picture:
        """Return the picture on their way to a target."""
        if now >= self._last_end:
            return target
        left = ((self._ends - now) / self._lengths).clip(0, 1).astype(np.float32)
        picture: Picture = target + (self._origin - target) * left
        picture[:, LEVEL] += self._handed_level * (1 - left[:, 0])
        return picture

    def next_change(self, now: float) -> float | None:
        """Return the seconds until a frame can differ, or None once all are done."""
        if now >= self._last_end:
            return None
        left = self._ends - now
        waits = np.maximum(
            left - self._lengths, np.minimum(self._lengths / STEPS, left)
        )
        return float(waits[left > 0].min())


def _timing(request: Request) -> tuple[int, float]:
    return request.view.halves, request.transition
