"""Renders effects a few frames at a time.

A processor that has slept since the last frame has lost its caches, and then takes
several times as long for a frame as for one that follows at once.
"""

import asyncio
from collections import deque
from collections.abc import Callable

from .frame import Frame

FRAMES = 24
MOST_WORK = 0.003
"""The seconds after which no more frames are rendered, so as not to hold the loop."""
TOLERANCE = 0.004
"""The seconds by which a frame may leave before or after the time that it shows."""


class Lookahead:
    """Frames for the times at which they will probably be wanted."""

    def __init__(self, render: Callable[[float], Frame]) -> None:
        """Take a function that changes nothing, and depends only on the time."""
        self._render = render
        self._clock = asyncio.get_running_loop().time
        self._ready: deque[tuple[float, Frame]] = deque()
        self._batch: list[float] = []
        """The times at which frames were wanted since the last were rendered."""

    def clear(self) -> None:
        """Forget the frames, since that function has changed."""
        self._ready.clear()
        self._batch = []

    def frame(self, now: float) -> Frame:
        """Return the frame for a time."""
        if self._ready and abs(self._ready[0][0] - now) > TOLERANCE:
            self.clear()
        if not self._ready:
            deadline = self._clock() + MOST_WORK
            for time in self._next_times(now):
                self._ready.append((time, self._render(time)))
                if self._clock() > deadline:
                    break
            self._batch = []
        self._batch.append(now)
        return self._ready.popleft()[1]

    def _next_times(self, now: float) -> list[float]:
        """Go on at the pace so far. The longer that has held, the further."""
        if not (count := len(self._batch)):
            return [now]
        pace = (now - self._batch[0]) / count
        return [now + n * pace for n in range(min(2 * count, FRAMES))]
