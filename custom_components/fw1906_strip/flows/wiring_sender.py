"""Shows the wiring assistant's frames on a run that may have no entry yet."""

import asyncio
from datetime import datetime
from functools import partial

from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import CONF_MAC
from homeassistant.core import CALLBACK_TYPE, HassJob, HomeAssistant, callback
from homeassistant.helpers.event import async_call_later
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN
from ..runtime.configuration import RunData
from ..runtime.connections.release import async_release_transport, async_unpair_unused
from ..runtime.connections.transports import create_transport
from ..strip.transport.link import Link
from ..strip.transport.writer import FrameBuffer
from .draft import Draft

# Closing or reloading the browser's tab does not end a flow.
IDLE_SECONDS = 300

SENDERS: HassKey[set[WiringSender]] = HassKey(f"{DOMAIN}_assistant_senders")
"""The senders of all flows that have not been put out."""


class WiringSender:
    """Lights one run, and keeps the strip's others black, until it is put out."""

    def __init__(self, draft: Draft, data: RunData) -> None:
        """Prepare to light a draft's run, with as many chips as the data has."""
        self._hass = draft.receiver.hass
        self._draft = draft
        self.data = data
        self.entry = draft.entry
        self.is_out = False
        self._transport = create_transport(self._hass, data)
        self._frame = b""
        self._buffer: FrameBuffer | None = None
        self._tasks: list[asyncio.Task[None]] = []
        self._give_back: list[CALLBACK_TYPE] = []
        self._cancel_timeout: CALLBACK_TYPE = lambda: None
        self._lock = asyncio.Lock()
        _senders(self._hass).add(self)

    @callback
    def async_show(self, frame: bytes) -> None:
        """Show a frame until the next, or until nobody answers for a while."""
        if self.is_out:
            return
        self._frame = frame
        self._buffer = self._buffer or self._start()
        self._buffer.mark_dirty()
        self._cancel_timeout()
        job = HassJob(self.async_abandon, cancel_on_shutdown=True)
        self._cancel_timeout = async_call_later(self._hass, IDLE_SECONDS, job)

    @callback
    def async_abandon(self, now: datetime | None = None) -> None:
        """Put it out in the background, and release its bridge."""
        self._hass.async_create_task(self.async_put_out(release=True))

    async def async_put_out(self, *, release: bool) -> None:
        """Leave the strip as it was found. Only a release lets go of its bridge."""
        self.is_out = True
        self._cancel_timeout()
        async with self._lock:
            tasks, self._tasks = self._tasks, []
            for task in tasks:
                task.cancel()
            await asyncio.gather(*tasks, return_exceptions=True)
            await self._transport.close()
            release = release and not self._is_bridge_needed
            black = bytes(len(self._frame)) if tasks else None
            await async_release_transport(
                self._hass, self.data, frame=black, release=release
            )
            await async_unpair_unused(self._hass, [self.data] if release else [])
            while self._give_back:
                self._give_back.pop()()
            _senders(self._hass).discard(self)

    @property
    def _is_bridge_needed(self) -> bool:
        return any(
            other.data.get(CONF_MAC) == self.data.get(CONF_MAC) and not other.is_out
            for other in _senders(self._hass)
        )

    def _start(self) -> FrameBuffer:
        link = Link(self._draft.name, self._transport, self._link_changed)
        black = self._borrow_strip()
        buffer = FrameBuffer(
            [link, *black], lambda ahead: ([self._frame, *black.values()], None)
        )
        self._tasks = [
            self._hass.async_create_background_task(job, f"{DOMAIN} assistant")
            for job in (link.watch(), *(writer.run() for writer in buffer.writers))
        ]
        return buffer

    def _borrow_strip(self) -> dict[Link, bytes]:
        """Silence a running strip, and return a black frame for each other run."""
        entry = self.entry
        if entry is None or entry.state is not ConfigEntryState.LOADED:
            return {}
        engine = entry.runtime_data.engine
        engine.set_lent(True)
        self._give_back = [
            partial(engine.set_lent, False),
            # After a reload the strip sends again, so the pattern is gone.
            entry.async_on_state_change(self.async_abandon),
        ]
        lit = self._draft.covered_position(self.data)
        runs = enumerate(zip(engine.links, engine.layout.runs, strict=True))
        return {link: bytes(run.frame_size) for at, (link, run) in runs if at != lit}

    def _link_changed(self) -> None:
        if self._buffer:
            self._buffer.writers[0].resend()


async def async_take_over(
    draft: Draft, data: RunData, own: WiringSender | None = None
) -> None:
    """Put out any other wiring assistant that lights a run's LEDs or its strip."""
    receiver = draft.receiver
    for other in _senders(receiver.hass) - {own}:
        is_here = await receiver.async_receives(other.data)
        is_on_strip = draft.entry is not None and other.entry is draft.entry
        if is_on_strip or (is_here and receiver.overlap(data, other.data)):
            await other.async_put_out(release=not is_here)


def _senders(hass: HomeAssistant) -> set[WiringSender]:
    return hass.data.setdefault(SENDERS, set())
