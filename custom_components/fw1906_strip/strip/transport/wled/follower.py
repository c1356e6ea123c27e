"""Wakes the hold when a lamp changes, or when WLED tells of its switch."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress

from ..base import TransportError
from .hold import Hold, LookAgain
from .members import Use

# An ESP8266 drops the oldest of more than three websockets, so hurrying would start a
# fight. The probes see a press meanwhile.
RECONNECT_AFTER = 15.0
IDLE_PROBE_INTERVAL = 15.0


class Follower:
    """Follows one WLED for all its runs, over one websocket."""

    def __init__(
        self, hold: Hold, look: LookAgain, probe: Callable[[], Awaitable[None]]
    ) -> None:
        """Take a way to look at the WLED again, and one to find and hold it."""
        self._probe = probe
        self._hold = hold
        self._look = look
        self._told: set[bool | None] = set()

    async def run(self) -> None:
        """Follow until cancelled, once no other run does."""
        async with self._hold.following, asyncio.TaskGroup() as tasks:
            tasks.create_task(self._listen())
            tasks.create_task(self._probe_while_idle())
            while True:
                await self._update()
                with suppress(TimeoutError):
                    async with asyncio.timeout_at(self._hold.fade_out_ends):
                        await self._hold.news.wait()

    async def _update(self) -> None:
        hold = self._hold
        hold.news.clear()
        told, self._told = self._told, set()
        # A message may be a late echo of our own write, so it is only a reason to look.
        differs = told - {hold.own.on} if hold.own else told
        # The next probe reports any trouble, and tries again.
        with suppress(TransportError):
            await hold.update(self._look if differs else None)

    async def _listen(self) -> None:
        hold = self._hold
        while True:
            if hold.seen and hold.seen.info.has_websocket:
                await hold.seen.client.watch_switch(self._tell)
                await asyncio.sleep(RECONNECT_AFTER)
            else:
                hold.sighted.clear()
                await hold.sighted.wait()

    async def _probe_while_idle(self) -> None:
        """Stand in for the links, which rest while the strips' supply is off."""
        hold = self._hold
        while True:
            changes = hold.changes
            await asyncio.sleep(IDLE_PROBE_INTERVAL)
            if changes == hold.changes and hold.members.use is Use.DARK:
                # WLED may be on that supply too.
                with suppress(TransportError):
                    await self._probe()

    def _tell(self, on: bool | None) -> None:
        self._told.add(on)
        self._hold.news.set()
