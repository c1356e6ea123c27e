"""Renders effects a few frames at a time.

A processor that has slept since the last frame has lost its caches, and then takes
several times as long for a frame as for one that follows at once.
"""

import asyncio
from collections import deque
from collections.abc import Callable

from .frame import Frame

FRAMES = 8
CHEAP = 0.001
"""Frames that take longer are rendered one by one, so as not to hold the loop."""
TOLERANCE = 0.004
"""The seconds by which a frame may leave before or after the time that it shows."""


class Lookahead:
    """Frames for the times at which they will probably be wanted."""

    def __init__(self, render: Callable[[float], Frame]) -> None:
        """Take a function that changes nothing, and depends only on the time."""
        self._render = render
        self._clock = asyncio.get_running_loop().time
        self._ready: deque[tuple[float, Frame]] = deque()
        self._last_time = self._last_step = 0.0

    def clear(self) -> None:
        """Forget the frames, since that function has changed."""
        self._ready.clear()

    def frame(self, now: float) -> Frame:
        """Return the frame for a time."""
        step = now - self._last_time
        is_regular = abs(step - self._last_step) < TOLERANCE
        pace = (step + self._last_step) / 2
        self._last_time, self._last_step = now, step
        if not self._ready or abs(self._ready[0][0] - now) > TOLERANCE:
            began = self._clock()
            self._ready = deque([(now, self._render(now))])
            if is_regular and self._clock() - began < CHEAP:
                times = [now + n * pace for n in range(1, FRAMES)]
                self._ready += ((time, self._render(time)) for time in times)
        return self._ready.popleft()[1]
