"""A store that never overwrites what it could not read, and tells if a write failed."""

import asyncio
from contextlib import suppress
import json
from pathlib import Path
import re
from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import issue_registry as ir
from homeassistant.helpers.storage import Store
from homeassistant.util import dt as dt_util
from homeassistant.util.file import WriteError, write_utf8_file_atomic
from homeassistant.util.json import json_loads_object

from ...const import DOMAIN, LOGGER
from ..texts import escape

type Fields = dict[str, Any]

READ_RETRIES = 3
OLDER = ".before-version-"
UNREADABLE = HomeAssistantError, LookupError, OSError, TypeError, ValueError
TEXT_FIELD = re.compile(r'"([^"\\\n]*)"\s*:\s*("(?:[^"\\\n]|\\.)*+")')


class GuardedStore:
    """One file in Home Assistant's storage."""

    def __init__(self, hass: HomeAssistant, version: int, key: str) -> None:
        """Name the file."""
        self.hass = hass
        self.key = key
        self._store = Store[Fields](hass, version, key, atomic_writes=True)
        self.path = self._store.path
        self.on_disk: Fields | None = {}
        """What the file is known to hold, in this version."""
        self._copy_path: Path | None = None

    async def async_read(self) -> tuple[Fields, bool]:
        """Return the fields that can be found, and whether the file was sound."""
        raw, self.on_disk = None, None
        with suppress(*UNREADABLE):
            raw = await self._async_read_bytes()
            version, fields = await self._async_parse(raw)
            if version == self._store.version:
                self.on_disk = fields
                return fields, True
            if 1 <= version < self._store.version:
                # Version 1 has no checksums, and an owner may want to go back.
                self._copy_path = Path(f"{self.path}{OLDER}{self._store.version}")
                return fields, True
        return await self.hass.async_add_executor_job(_salvage, raw or b""), False

    async def async_keep_a_copy(self, name: str) -> None:
        """Copy the file and say where to. If that fails, each write tries first."""
        stamp = dt_util.utcnow().strftime("%Y%m%dT%H%M%S%f")
        self._copy_path = Path(f"{self.path}.{stamp}.copy")
        self.on_disk = None
        LOGGER.warning(
            "%s could not read all of %s, and keeps a copy as %s",
            name,
            self.key,
            self._copy_path,
        )
        ir.async_create_issue(
            self.hass,
            DOMAIN,
            f"unreadable_{self.key}",
            is_fixable=True,
            is_persistent=True,
            severity=ir.IssueSeverity.WARNING,
            translation_key="unreadable_file",
            translation_placeholders={
                "strip": name,
                "name": escape(name),
                "path": str(self._copy_path),
            },
        )

        await self._async_copy()

    async def async_write(self, fields: Fields) -> bool:
        """Write the fields if they are news, and return whether the file has them."""
        if not await self._async_copy():
            return False
        if fields != self.on_disk:
            try:
                await self._store.async_save(fields)
                # Store logs a failed write and does not raise it.
                raw = await self.hass.async_add_executor_job(self._read_bytes)
                if await self._async_parse(raw) == (self._store.version, fields):
                    self.on_disk = fields
            except UNREADABLE as err:
                # At a stop, Store writes last of all, so a damaged file is still there.
                if not self.hass.is_stopping:
                    LOGGER.error("Could not write %s: %s", self.path, err)
        return fields == self.on_disk

    async def async_remove(self) -> None:
        """Delete the file and its repair issue, but no copy of a damaged file."""
        await self.hass.async_add_executor_job(self._remove_older_copies)
        ir.async_delete_issue(self.hass, DOMAIN, f"unreadable_{self.key}")
        await self._store.async_remove()

    async def async_retire(self) -> None:
        """Delete a file whose content has moved, but keep a copy for going back."""
        self._copy_path = Path(f"{self.path}{OLDER}{self._store.version + 1}")
        if await self._async_copy():
            await self._store.async_remove()

    async def _async_parse(self, raw: bytes | None) -> tuple[int, Fields]:
        """Return the file's version and its fields.

        Store would put a file that is not JSON aside, and save an older one as ours.
        So it is asked only without a file, when it may hold one that is unwritten.
        """
        if raw is not None:
            file: Any = await self.hass.async_add_executor_job(json_loads_object, raw)
            return file["version"], file["data"] | {}
        for version in range(self._store.version, 0, -1):
            with suppress(NotImplementedError):
                store = Store[Fields](self.hass, version, self.key, read_only=True)
                fields = await store.async_load()
                return version, {} if fields is None else fields | {}
        raise ValueError("unknown version")

    async def _async_read_bytes(self) -> bytes | None:
        """Try more than once, since an SD card can fail one read of a sound file."""
        for _ in range(READ_RETRIES):
            with suppress(OSError):
                return await self.hass.async_add_executor_job(self._read_bytes)
            await asyncio.sleep(1)
        return await self.hass.async_add_executor_job(self._read_bytes)

    async def _async_copy(self) -> bool:
        """Make the copy that is due, and return whether the file may be replaced."""
        if self._copy_path:
            try:
                await self.hass.async_add_executor_job(self._copy, self._copy_path)
            except (OSError, WriteError) as err:
                LOGGER.error("Could not copy %s, so it is kept: %s", self.path, err)
                return False
            self._copy_path = None
        return True

    def _read_bytes(self) -> bytes | None:
        try:
            return Path(self.path).read_bytes()
        except FileNotFoundError:
            return None

    def _remove_older_copies(self) -> None:
        for path in Path(self.path).parent.glob(f"{self.key}*{OLDER}*"):
            path.unlink()

    def _copy(self, path: Path) -> None:
        if (raw := self._read_bytes()) is not None:
            write_utf8_file_atomic(str(path), raw, mode="wb")


def _salvage(raw: bytes) -> Fields:
    """Return every field that holds a text, wherever in a file it stands."""
    fields = {}
    for key, text in TEXT_FIELD.findall(raw.decode(errors="replace")):
        try:
            fields[key] = json.loads(text)
        except ValueError:
            continue
    return fields
