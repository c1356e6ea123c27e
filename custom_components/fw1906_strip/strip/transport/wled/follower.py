"""Wakes the hold when a lamp changes, or when WLED tells of its switch."""

import asyncio
from contextlib import suppress

from ..base import TransportError
from .hold import Hold, LookAgain

# An ESP8266 drops the oldest of more than three websockets, so hurrying would start a
# fight. The probes see a press meanwhile.
RECONNECT_AFTER = 15.0


class Follower:
    """Follows one WLED for all its runs, over one websocket."""

    def __init__(self, hold: Hold, look: LookAgain) -> None:
        """Take a way to read the WLED's state again."""
        self._hold = hold
        self._look = look
        self._told: set[bool | None] = set()

    async def run(self) -> None:
        """Follow until cancelled, once no other run does."""
        async with self._hold.following, asyncio.TaskGroup() as tasks:
            tasks.create_task(self._listen())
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

    def _tell(self, on: bool | None) -> None:
        self._told.add(on)
        self._hold.news.set()
