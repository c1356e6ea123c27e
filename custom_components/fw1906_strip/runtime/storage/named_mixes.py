"""The patterns that earlier releases named by a hash, and people's scenes still name.

They move once from the files of those releases into one that is then only read.
"""

from base64 import b64decode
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
        self._moved: list[GuardedStore] = []
        self._unsaved: set[str | None] = set()
        """The strips whose mixes are not in the file yet. None stands for others."""

    async def async_load(self) -> None:
        """Read the file, and add to it what the old files hold."""
        hass = self._hass
        fields, is_sound = await self._file.async_read()
        if not (self._take(fields) and is_sound):
            await self._file.async_keep_a_copy(DOMAIN)
            self._unsaved.add(None)
        await self._async_move("removed_mixes", DOMAIN)
        for entry in hass.config_entries.async_entries(DOMAIN):
            await self._async_move(f"{entry.entry_id}.mixes", entry.title)
            fields, _ = await state_file(hass, entry.entry_id).async_read()
            if first := fields.get("mixes") or dict(filter(_is_mix, fields.items())):
                await hass.async_add_executor_job(self._take_old, first)
                self._unsaved.add(entry.entry_id)
        await self.async_save(None)

    async def async_save(self, entry_id: str | None) -> bool:
        """Finish the move, and return whether a strip's file holds no only copy."""
        if self._unsaved:
            fields = {name: f"{level} {text}" for name, (level, text) in self.items()}
            if await self._file.async_write(fields):
                self._unsaved.clear()
                while self._moved:
                    await self._moved.pop().async_retire()
        return entry_id not in self._unsaved

    async def _async_move(self, key: str, owner: str) -> None:
        file = GuardedStore(self._hass, OLD_VERSION, f"{DOMAIN}.{key}")
        fields, is_sound = await file.async_read()
        is_sound &= await self._hass.async_add_executor_job(self._take_old, fields)
        if not is_sound:
            await file.async_keep_a_copy(owner)
        if fields or not is_sound:
            self._moved.append(file)
            self._unsaved.add(None)

    def _take(self, fields: Fields) -> bool:
        for name, value in fields.items():
            level, _, text = str(value).partition(" ")
            if level.isdecimal() and 0 < int(level) <= 255:
                self[name] = int(level), text
        return len(self) == len(fields)

    def _take_old(self, fields: Mapping[str, Any]) -> bool:
        """Add the mixes among some old fields, and return whether all were sound."""
        is_sound = isinstance(fields, dict)
        for key, value in fields.items() if is_sound else ():
            try:
                with codec.reading():
                    if value.startswith("["):
                        self.setdefault(key, read_mix(json.loads(value), []))
                    elif key != "lengths":
                        (name, turned_off, shown), _ = codec.unpack(
                            b64decode(value, validate=True)
                        )
                        self.setdefault(name, read_mix(shown, turned_off))
            except ValueError:
                is_sound = False
        return is_sound


def _is_mix(field: tuple[str, object]) -> bool:
    return bool(NAME.fullmatch(field[0]))


@singleton(NAMED_MIXES, async_=True)
async def async_get_named_mixes(hass: HomeAssistant) -> NamedMixes:
    """Return them, after moving them if that is yet to be done."""
    await (named := NamedMixes(hass)).async_load()
    return named
