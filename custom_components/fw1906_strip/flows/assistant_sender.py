"""Shows the wiring assistant's frames on a strip that may have no entry yet."""

import asyncio
from collections.abc import Mapping
from datetime import datetime
from typing import Any

from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import CALLBACK_TYPE, HassJob, HomeAssistant
from homeassistant.helpers.event import async_call_later

from ..const import DOMAIN
from ..runtime.connections.release import async_release_transport
from ..runtime.connections.transports import create_transport
from ..runtime.controller import StripConfigEntry
from ..strip.engine import Engine
from ..strip.transport.link import Link
from ..strip.transport.writer import FrameBuffer

# Closing the browser's tab does not end a flow.
IDLE_SECONDS = 300


class AssistantSender:
    """Holds a strip from its first frame until it is put out."""

    def __init__(
        self,
        hass: HomeAssistant,
        data: Mapping[str, Any],
        entry: StripConfigEntry | None,
    ) -> None:
        """Prepare to light a strip, in place of the entry that it belongs to."""
        self._hass = hass
        self.data = dict(data)
        self._entry = entry
        self._transport = create_transport(hass, data)
        self._link = Link("The strip being set up", self._transport, self._link_changed)
        self._frame = b""
        self._buffer = FrameBuffer([self._link], lambda ahead: ([self._frame], None))
        (self._writer,) = self._buffer.writers
        self._lender: Engine | None = None
        self._tasks: list[asyncio.Task[None]] = []
        self._cancel_timeout: CALLBACK_TYPE | None = None
        self._lock = asyncio.Lock()

    async def async_show(self, frame: bytes) -> None:
        """Show a frame until the next, or until nobody answers for a while."""
        async with self._lock:
            self._frame = frame
            self._buffer.mark_dirty()
            entry = self._entry
            if entry and entry.state is ConfigEntryState.LOADED:
                self._lender = entry.runtime_data.engine
                self._lender.set_lent(True)
            self._tasks = self._tasks or [
                self._hass.async_create_background_task(job, f"{DOMAIN} assistant")
                for job in (self._writer.run(), self._link.watch())
            ]
            self._stop_timeout()
            job = HassJob(self._async_timed_out, cancel_on_shutdown=True)
            self._cancel_timeout = async_call_later(self._hass, IDLE_SECONDS, job)

    async def async_put_out(self, *, abandoned: bool) -> None:
        """Leave the strip as it was found, and hold nothing."""
        async with self._lock:
            self._stop_timeout()
            tasks, self._tasks = self._tasks, []
            for task in tasks:
                task.cancel()
            await asyncio.gather(*tasks, return_exceptions=True)
            await self._transport.close()
            await async_release_transport(
                self._hass,
                self.data,
                frame=bytes(len(self._frame)) if tasks else None,
                release=abandoned,
            )
            if self._lender:
                self._lender.set_lent(False)

    async def _async_timed_out(self, now: datetime) -> None:
        await self.async_put_out(abandoned=True)

    def _stop_timeout(self) -> None:
        if self._cancel_timeout:
            self._cancel_timeout()
            self._cancel_timeout = None

    def _link_changed(self) -> None:
        self._writer.resend()
