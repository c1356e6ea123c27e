"""The frame buffer that changes fold into, and the task that sends each run's part."""

import asyncio
from collections.abc import Callable, Sequence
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
# Under half, since sending takes some time too.
LOOP_SHARE = 0.45

type Render = Callable[[float], tuple[Sequence[bytes] | None, float | None]]
"""Gives each run's frame for some seconds ahead, or None for silence, and the seconds
from then until the next can differ, or None if the strip is still."""


class Budget:
    """Shares out the event loop's time among all strips. Home Assistant comes first."""

    def __init__(self) -> None:
        """Start with no strip busy."""
        self._busy_until: dict[int, float] = {}

    def rest_until(self, buffer: FrameBuffer, began: float, ended: float) -> float:
        """Return when a strip that has just rendered may do so again."""
        busy = {key: until for key, until in self._busy_until.items() if until > ended}
        self._busy_until = busy | {id(buffer): math.inf}
        rested = began + (ended - began) * len(self._busy_until) / LOOP_SHARE
        self._busy_until[id(buffer)] = rested + KEEP_ALIVE
        return rested


class FrameBuffer:
    """The latest frame. It is rendered once, by whichever writer needs it first."""

    def __init__(
        self, links: Sequence[Link], render: Render, budget: Budget | None = None
    ) -> None:
        """Prepare to send the first frame at once."""
        self._render = render
        self._budget = budget or Budget()
        self.rests_until = -math.inf
        self._clock = asyncio.get_running_loop().time
        self.writers = [Writer(link, self, run) for run, link in enumerate(links)]
        self.frames: Sequence[bytes] | None = None
        self.is_dirty = True
        self.due = -math.inf
        """When the frames are out of date."""
        self.keep_alive = KEEP_ALIVE
        self.changes_folded = 0

    def mark_dirty(self, window: float = WINDOW) -> None:
        """Ask for a new frame. The first change opens a window for more."""
        self.changes_folded += self.is_dirty
        self.is_dirty = True
        self.due = min(self.due, self._clock() + window)
        for writer in self.writers:
            writer.reconsider()

    def render_ahead(self) -> None:
        """Render while every wire is busy, so that the frame can leave on time."""
        free_at = min(writer.free_at for writer in self.writers)
        now = self._clock()
        if (
            not self.is_dirty
            and self.rests_until <= now
            and max(self.due, now) <= free_at
        ):
            self.render(now, ahead=free_at - now)

    def render(self, now: float, ahead: float = 0) -> None:
        """Renew the frames."""
        self.is_dirty = False
        self.due = math.inf
        try:
            self.frames, wait = self._render(ahead)
        except Exception:
            # The strip keeps its frame, and the next change tries again.
            _LOGGER.exception("Could not render a frame")
            return
        finally:
            self.rests_until = self._budget.rest_until(self, now, self._clock())
        if wait is not None:
            self.due = min(self.due, now + ahead + max(wait, MIN_INTERVAL))
        for writer in self.writers:
            writer.reconsider()


class Writer:
    """Sends one run's frames, of which the latest wins."""

    def __init__(self, link: Link, buffer: FrameBuffer, run: int) -> None:
        """Send nothing yet."""
        self._link = link
        self._buffer = buffer
        self._run = run
        self._sleeper = Sleeper()
        self._wakes_at = -math.inf
        self._sent: bytes | None = None
        self._resend_at = math.inf
        self.free_at = -math.inf
        """When the wire can take the next frame."""
        self.frames_sent = 0

    def resend(self) -> None:
        """Send the frame again as soon as the wire allows."""
        self._resend_at = -math.inf
        self.reconsider()

    def reconsider(self) -> None:
        """Wake up if there is work sooner than was thought."""
        if self._due < self._wakes_at:
            self._sleeper.wake()

    async def run(self) -> None:
        """Send frames until cancelled."""
        clock, buffer = asyncio.get_running_loop().time, self._buffer
        while True:
            if (now := clock()) < (due := self._due):
                self._wakes_at = due
                await self._sleeper.sleep(None if due == math.inf else due)
                self._wakes_at = -math.inf
                continue
            if now >= buffer.rests_until and (buffer.is_dirty or now >= buffer.due):
                buffer.render(now)
            if (frame := self._frame) is None:
                self._sent, self._resend_at = None, math.inf
            elif frame != self._sent or now >= self._resend_at:
                await self._send(frame, clock())
                buffer.render_ahead()

    async def send_last(self, frame: bytes) -> None:
        """Make sure of the last frame, after the task was cancelled."""
        if frame != self._sent:
            clock = asyncio.get_running_loop().time
            await asyncio.sleep(max(self.free_at - clock(), 0))
            await self._send(frame, clock())

    @property
    def _frame(self) -> bytes | None:
        frames = self._buffer.frames
        return None if frames is None else frames[self._run]

    @property
    def _due(self) -> float:
        if self._frame != self._sent:
            return self.free_at
        renders_at = max(self._buffer.due, self._buffer.rests_until)
        return max(self.free_at, min(renders_at, self._resend_at))

    async def _send(self, frame: bytes, now: float) -> None:
        self.free_at = now + max(MIN_INTERVAL, self._link.frame_interval)
        self._resend_at = now + self._buffer.keep_alive
        self._sent = frame
        if await self._link.send(frame):
            self.frames_sent += 1
        elif self._link.available:
            self._resend_at = min(self._resend_at, now + RETRY)
