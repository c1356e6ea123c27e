"""Keeps a strip's pixels and mixes across restarts, in a file each."""

import asyncio
from collections.abc import Callable, Collection
from datetime import datetime

from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import CALLBACK_TYPE, HassJob, HomeAssistant, callback
from homeassistant.helpers.event import async_call_later

from ...const import DOMAIN
from ...strip.render.saved import SavedStrip
from ...strip.state.mixes import Mixes, StoredMixes
from ..configuration import STRIP_KEY
from .guarded_store import GuardedStore
from .mix_users import async_named_mixes
from .stored_fields import Contents, mix_fields, state_fields

STATE_VERSION = 3
MIXES_VERSION = 2
SAVE_DELAY = 2.8
LAST_RETRY = 300
REMOVED = "removed_mixes"


class Storage:
    """One strip's files. It outlives reloads, and with it the recent mixes."""

    mixes: Mixes

    def __init__(self, hass: HomeAssistant, entry_id: str) -> None:
        """Name the files."""
        self._hass = hass
        self._state_file = GuardedStore(hass, STATE_VERSION, f"{DOMAIN}.{entry_id}")
        self._mixes_file = _mixes_file(hass, f"{entry_id}.mixes")
        self._removed_file = _mixes_file(hass, REMOVED)
        """The mixes of removed strips that are still named."""
        self._source: Callable[[], SavedStrip] | None = None
        self._state_is_stale = False
        self._mixes_are_stale = False
        self._state_file_has_mixes = False
        self._retry = SAVE_DELAY
        self._cancel_timer: CALLBACK_TYPE | None = None
        self._lock = asyncio.Lock()

    @property
    def is_behind(self) -> bool:
        """Return whether memory holds what the files do not."""
        return self._state_is_stale or self._mixes_are_stale

    async def async_load(self, name: str) -> SavedStrip:
        """Read all that can be read."""
        contents = Contents()
        for file in self._mixes_file, self._state_file:
            fields, is_sound = await file.async_read()
            known = len(contents.saved)
            is_sound &= await self._hass.async_add_executor_job(contents.read, fields)
            self._state_file_has_mixes = len(contents.saved) > known
            if not is_sound:
                await file.async_keep_a_copy(name)
        is_new = self._state_file.on_disk == self._mixes_file.on_disk == {}
        if is_new:
            fields, _ = await self._removed_file.async_read()
            await self._hass.async_add_executor_job(contents.read, fields)
        self.mixes = Mixes(
            StoredMixes(contents.saved, contents.recent, contents.lengths)
        )
        self._mixes_are_stale = (
            is_new or self._state_file_has_mixes or self._mixes_file.on_disk is None
        )
        if pixel_count := len(contents.lights.pixels):
            self._mixes_are_stale |= self.mixes.note_lengths({STRIP_KEY: pixel_count})
        return SavedStrip(contents.lights, contents.layers, contents.takes_live_input)

    @callback
    def async_start(self, source: Callable[[], SavedStrip]) -> None:
        """Save from a running strip."""
        self._source = source
        self.async_state_changed()

    async def async_stop(self) -> None:
        """Save all that is unsaved, with the latest mixes."""
        if self._source:
            self._state_is_stale = self._mixes_are_stale = True
            await self._async_save()
        self._source = None
        self._stop_timer()

    async def async_remove(self) -> None:
        """Delete the files, but keep the mixes that are still named."""
        contents, named = Contents(), async_named_mixes(self._hass, snapshots=False)
        for file in self._removed_file, self._mixes_file, self._state_file:
            fields, _ = await file.async_read()
            await self._hass.async_add_executor_job(contents.read, fields)
        if kept := {name: mix for name, mix in contents.saved.items() if name in named}:
            fields = mix_fields(StoredMixes(kept, {}, contents.lengths))
            if not await self._removed_file.async_write(fields):
                return
        else:
            await self._removed_file.async_remove()
        await self._state_file.async_remove()
        await self._mixes_file.async_remove()

    @callback
    def async_state_changed(self) -> None:
        """Save within a few seconds of the first unsaved change."""
        self._state_is_stale = True
        self._save_within(SAVE_DELAY)

    @callback
    def async_mixes_changed(self) -> None:
        """Save at once."""
        self._mixes_are_stale = True
        # Not eagerly, so that the scenes of one reload make one write.
        self._hass.async_create_task(self._async_save(), eager_start=False)

    def _save_within(self, delay: float) -> None:
        # Store's own delay starts again on every call, so steady changes starve it.
        if self._source and not self._cancel_timer:
            job = HassJob(self._async_timer_ended, cancel_on_shutdown=True)
            self._cancel_timer = async_call_later(self._hass, delay, job)

    def _stop_timer(self) -> None:
        if self._cancel_timer:
            self._cancel_timer()
            self._cancel_timer = None

    async def _async_timer_ended(self, now: datetime) -> None:
        self._cancel_timer = None
        await self._async_save()

    async def _async_save(self) -> None:
        async with self._lock:
            if (source := self._source) is None:
                return
            encode, worked = self._hass.async_add_executor_job, True
            if self._mixes_are_stale:
                self._mixes_are_stale = False
                fields = await encode(mix_fields, self.mixes.export())
                if worked := await self._mixes_file.async_write(fields):
                    self._state_file_has_mixes = False
                self._mixes_are_stale |= not worked
            # A file of version 1 is the only copy of its mixes until they have moved.
            if self._state_is_stale and not self._state_file_has_mixes:
                self._state_is_stale = False
                fields = await encode(state_fields, source())
                if not await self._state_file.async_write(fields):
                    self._state_is_stale, worked = True, False
            self._retry = SAVE_DELAY if worked else min(2 * self._retry, LAST_RETRY)
            if not worked:
                self._save_within(self._retry)


async def async_find_elsewhere(
    hass: HomeAssistant, names: Collection[str]
) -> dict[str, bytes]:
    """Return the mixes of some names that other strips have, or removed ones had."""
    found: dict[str, bytes] = {}
    unloaded = [REMOVED]
    for entry in hass.config_entries.async_entries(DOMAIN):
        if entry.state is ConfigEntryState.LOADED:
            mixes: Mixes = entry.runtime_data.storage.mixes
            found |= {name: mix for name in names if (mix := mixes.find(name))}
        else:
            unloaded.append(f"{entry.entry_id}.mixes")
    for key in unloaded if len(found) < len(names) else ():
        contents, (fields, _) = Contents(), await _mixes_file(hass, key).async_read()
        await hass.async_add_executor_job(contents.read, fields)
        mixes_there = contents.recent | contents.saved
        found = {n: mixes_there[n] for n in names if n in mixes_there} | found
    return found


def _mixes_file(hass: HomeAssistant, key: str) -> GuardedStore:
    return GuardedStore(hass, MIXES_VERSION, f"{DOMAIN}.{key}")
