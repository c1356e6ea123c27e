"""Keeps what a strip shows across restarts."""

import asyncio
from collections.abc import Callable
from datetime import datetime

from homeassistant.core import CALLBACK_TYPE, HassJob, HomeAssistant, callback
from homeassistant.helpers.event import async_call_later

from ...const import DOMAIN
from ...strip.color.calibration import Calibration
from ...strip.show import SavedStrip
from .named_mixes import async_get_named_mixes
from .state_file import read_state, state_fields, state_file

SAVE_DELAY = 2.8
LAST_RETRY = 300


class Storage:
    """One strip's file. It outlives reloads."""

    def __init__(self, hass: HomeAssistant, entry_id: str) -> None:
        """Name the file."""
        self._hass = hass
        self._entry_id = entry_id
        self._file = state_file(hass, entry_id)
        self._source: Callable[[], SavedStrip] | None = None
        self._retry = SAVE_DELAY
        self._cancel_timer: CALLBACK_TYPE | None = None
        self._lock = asyncio.Lock()
        self.is_behind = False
        """Whether memory holds what the file does not."""

    async def async_load(self, name: str, calibration: Calibration) -> SavedStrip:
        """Read all that can be read."""
        fields, is_sound = await self._file.async_read()
        saved, is_whole = await self._hass.async_add_executor_job(
            read_state, fields, calibration
        )
        if not (is_sound and is_whole):
            await self._file.async_keep_a_copy(name)
        return saved

    @callback
    def async_start(self, source: Callable[[], SavedStrip]) -> None:
        """Save from a running strip."""
        self._source = source
        self.async_state_changed()

    async def async_stop(self) -> None:
        """Save what is unsaved."""
        await self._async_save()
        self._source = None
        if self._cancel_timer:
            self._cancel_timer()
            self._cancel_timer = None

    async def async_remove(self) -> None:
        """Delete the file, unless it has the only copy of some mixes."""
        named = await async_get_named_mixes(self._hass)
        # A strip that was disabled may be deleted before any other has started.
        await named.async_move_from(self._entry_id, DOMAIN)
        if await named.async_save(self._entry_id):
            await self._file.async_remove()

    @callback
    def async_state_changed(self) -> None:
        """Save within a few seconds of the first unsaved change."""
        self.is_behind = True
        self._save_within(SAVE_DELAY)

    def _save_within(self, delay: float) -> None:
        # Store's own delay starts again on every call, so steady changes starve it.
        if self._source and not self._cancel_timer:
            job = HassJob(self._async_timer_ended, cancel_on_shutdown=True)
            self._cancel_timer = async_call_later(self._hass, delay, job)

    async def _async_timer_ended(self, now: datetime) -> None:
        self._cancel_timer = None
        await self._async_save()

    async def _async_save(self) -> None:
        async with self._lock:
            if (source := self._source) is None:
                return
            self.is_behind = False
            fields = await self._hass.async_add_executor_job(state_fields, source())
            named = await async_get_named_mixes(self._hass)
            # A file of version 1 is the only copy of its mixes until they have moved.
            may_replace = await named.async_save(self._entry_id)
            if may_replace and await self._file.async_write(fields):
                self._retry = SAVE_DELAY
            else:
                self.is_behind, self._retry = True, min(2 * self._retry, LAST_RETRY)
                self._save_within(self._retry)
