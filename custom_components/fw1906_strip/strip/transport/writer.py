"""The one task that sends a strip's frames."""

import asyncio
from collections.abc import Callable
import logging
import math

from ..sleeper import Sleeper
from .link import Link

_LOGGER = logging.getLogger(__name__)

WINDOW = 0.002
MIN_INTERVAL = 1 / 50
# FW1906 chips come up white after a power cut, and UDP loses packets.
KEEP_ALIVE = 1.0
RETRY = 0.25

type Render = Callable[[float], tuple[bytes | None, float | None]]
"""Gives the frame for some seconds ahead, or None for silence, and the seconds from
then until the next can differ, or None if the strip is still."""


class Writer:
    """Folds changes into frames, of which the latest wins."""

    def __init__(self, link: Link, render: Render) -> None:
        """Prepare to send the first frame at once."""
        self._link = link
        self._render = render
        self._sleeper = Sleeper()
        self._frame: bytes | None = None
        self._sent: bytes | None = None
        self._dirty = True
        self._render_at = -math.inf
        self._resend_at = math.inf
        self.free_at = -math.inf
        """When the wire can take the next frame."""
        self.keep_alive = KEEP_ALIVE
        self.frames_sent = 0
        self.frames_folded = 0

    @property
    def is_behind(self) -> bool:
        """Return whether a change has yet to be sent."""
        return self._dirty or self._frame != self._sent

    def mark_dirty(self) -> None:
        """Ask for a new frame. The first change opens a window for more."""
        if self._dirty:
            self.frames_folded += 1
            return
        self._dirty = True
        window_end = asyncio.get_running_loop().time() + WINDOW
        self._render_at = min(self._render_at, window_end)
        self._sleeper.wake()

    def resend(self) -> None:
        """Send the frame again as soon as the wire allows."""
        self._resend_at = -math.inf
        self._sleeper.wake()

    async def run(self) -> None:
        """Send frames until cancelled."""
        clock = asyncio.get_running_loop().time
        while True:
            due = max(self.free_at, min(self._render_at, self._resend_at))
            if (now := clock()) < due:
                await self._sleeper.sleep(None if due == math.inf else due)
                continue
            if self._dirty or now >= self._render_at:
                self._render_for(now, ahead=0)
            if self._frame is None:
                self._sent, self._resend_at = None, math.inf
            elif self._frame != self._sent or now >= self._resend_at:
                await self._send(self._frame, clock())
                if not self._dirty and self._render_at <= self.free_at:
                    # Rendered while the wire is busy, it leaves as soon as it may.
                    now = clock()
                    self._render_for(now, ahead=max(self.free_at - now, 0))
                    if self._frame != self._sent:
                        self._resend_at = self.free_at

    async def send_last(self, frame: bytes) -> None:
        """Send one more frame after the task was cancelled."""
        clock = asyncio.get_running_loop().time
        await asyncio.sleep(max(self.free_at - clock(), 0))
        await self._send(frame, clock())

    def _render_for(self, now: float, ahead: float) -> None:
        self._dirty = False
        self._render_at = math.inf
        try:
            self._frame, wait = self._render(ahead)
        except Exception:
            # The strip keeps its frame, and the next change tries again.
            _LOGGER.exception("Could not render a frame")
            return
        if wait is not None:
            next_change = now + ahead + max(wait, MIN_INTERVAL)
            self._render_at = min(self._render_at, next_change)

    async def _send(self, frame: bytes, now: float) -> None:
        self.free_at = now + max(MIN_INTERVAL, self._link.frame_interval)
        self._resend_at = now + self.keep_alive
        self._sent = frame
        if await self._link.send(frame):
            self.frames_sent += 1
        elif self._link.available:
            self._resend_at = min(self._resend_at, now + RETRY)
