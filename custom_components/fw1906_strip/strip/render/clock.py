"""The time of fades and effects."""

import asyncio
import time


class Clock:
    """The event loop's time, less the pauses in which the LEDs had no power."""

    def __init__(self) -> None:
        """Start running."""
        self._time = asyncio.get_running_loop().time
        self.lag = 0.0
        """How far it is behind the event loop, while it runs."""
        self._paused_at: float | None = None

    def now(self) -> float:
        """Return the time in seconds."""
        return self._time() - self.lag if self._paused_at is None else self._paused_at

    def epoch(self) -> float:
        """Return the Unix time that our time 0 stands for."""
        return time.time() - self.now()

    def set_paused(self, paused: bool) -> None:
        """Stop the time, or go on from where it stopped."""
        now = self.now()
        self.lag = self._time() - now
        self._paused_at = now if paused else None
