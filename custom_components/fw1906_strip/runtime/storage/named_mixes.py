"""The patterns that earlier releases named by a hash, and people's scenes still name.

They move once from the files of those releases into one that is then only read.
docs/contributing-formats.md describes it.
"""

import asyncio
from base64 import b64decode, b64encode
from collections.abc import Mapping
import json
import re
from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.helpers.singleton import singleton
from homeassistant.util.hass_dict import HassKey

from ...const import DOMAIN
from ...strip.state import codec
from .guarded_store import Fields, GuardedStore
from .old_formats import read_mix
from .state_file import state_file

VERSION = 1
OLD_VERSION = 2
NAME = re.compile("Mix [0-9a-f]{10}")
NAMED_MIXES: HassKey[NamedMixes] = HassKey(f"{DOMAIN}_named_mixes")


class NamedMixes(dict[str, tuple[int, str]]):
    """The brightness and the text for each name."""

    def __init__(self, hass: HomeAssistant) -> None:
        """Start with none."""
        super().__init__()
        self._hass = hass
        self._file = GuardedStore(hass, VERSION, f"{DOMAIN}.named_mixes")
        self._lock = asyncio.Lock()
        self._moved: list[GuardedStore] = []
        self._unsaved: set[str | None] = set()
        """The strips whose mixes are not in the file yet. None stands for others."""

    async def async_load(self) -> None:
        """Read the file, and add to it what the old files hold."""
        await self._async_read(self._file, DOMAIN)
        for entry in self._hass.config_entries.async_entries(DOMAIN):
            await self.async_move_from(entry.entry_id, entry.title)
        await self._async_move("removed_mixes", DOMAIN)
        await self.async_save(None)

    async def async_move_from(self, entry_id: str, name: str) -> None:
        """Take the mixes from a strip's files. State file 1 holds them too."""
        async with self._lock:
            await self._async_move(f"{entry_id}.mixes", name)
            fields, _ = await state_file(self._hass, entry_id).async_read()
            # What is picked out of a damaged file is no longer nested.
            if mixes := fields.get("mixes") or dict(filter(_is_mix, fields.items())):
                await self._hass.async_add_executor_job(self._take, mixes)
                self._unsaved.add(entry_id)

    async def async_save(self, entry_id: str | None) -> bool:
        """Finish the move, and return whether a strip's file holds no only copy."""
        async with self._lock:
            if self._unsaved:
                fields = await self._hass.async_add_executor_job(_fields, self)
                if await self._file.async_write(fields):
                    self._unsaved.clear()
                    while self._moved:
                        await self._moved.pop().async_retire()
        return entry_id not in self._unsaved

    async def _async_move(self, key: str, owner: str) -> None:
        file = GuardedStore(self._hass, OLD_VERSION, f"{DOMAIN}.{key}")
        await self._async_read(file, owner)
        if file.on_disk != {}:
            self._moved.append(file)
            self._unsaved.add(None)

    async def _async_read(self, file: GuardedStore, owner: str) -> None:
        fields, is_sound = await file.async_read()
        is_sound &= await self._hass.async_add_executor_job(self._take, fields)
        if not is_sound:
            await file.async_keep_a_copy(owner)
            self._unsaved.add(None)

    def _take(self, fields: Any) -> bool:
        """Add the mixes in any file's fields, and return whether all were sound."""
        is_sound = isinstance(fields, dict)
        for key, value in fields.items() if is_sound else ():
            try:
                with codec.reading():
                    is_sound &= self._take_field(key, value)
            except ValueError:
                is_sound = False
        return is_sound

    def _take_field(self, key: str, value: str) -> bool:
        if value.startswith("["):
            self.setdefault(key, read_mix(json.loads(value), []))
            return True
        header, text = codec.unpack(b64decode(value, validate=True))
        if key == "lengths":
            return True
        if text:
            name, brightness = header
            self.setdefault(name, (brightness, text.decode()))
        else:
            name, turned_off, shown = header
            self.setdefault(name, read_mix(shown, turned_off))
        return key.endswith(name)


def _fields(mixes: Mapping[str, tuple[int, str]]) -> Fields:
    return {
        name: b64encode(codec.pack([name, brightness], text.encode())).decode()
        for name, (brightness, text) in mixes.items()
    }


def _is_mix(field: tuple[str, object]) -> bool:
    return bool(NAME.fullmatch(field[0]))


@singleton(NAMED_MIXES, async_=True)
async def async_get_named_mixes(hass: HomeAssistant) -> NamedMixes:
    """Return them, after moving them if that is yet to be done."""
    await (named := NamedMixes(hass)).async_load()
    return named
