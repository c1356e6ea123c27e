"""A store that never overwrites what it could not read, and tells if a write failed."""

import asyncio
from contextlib import suppress
import json
from pathlib import Path
import re
import sys
from typing import Any, override

from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import issue_registry as ir
from homeassistant.helpers.storage import Store
from homeassistant.util import dt as dt_util
from homeassistant.util.file import WriteError, write_utf8_file_atomic
from homeassistant.util.json import json_loads_object

from ...const import DOMAIN, LOGGER
from ..markdown import escape

type Fields = dict[str, Any]

READ_RETRIES = 3
TEXT_FIELD = re.compile(r'"([^"\\\n]*)"\s*:\s*("(?:[^"\\\n]|\\.)*+")')


class OtherVersionError(Exception):
    """Carries data past Store, which would save it as migrated at once."""


class GuardedStore(Store[Fields]):
    """One of a strip's files."""

    def __init__(self, hass: HomeAssistant, version: int, key: str) -> None:
        """Name the file."""
        super().__init__(
            hass, version, key, atomic_writes=True, max_readable_version=sys.maxsize
        )
        self.on_disk: Fields | None = {}
        """What the file is known to hold, in this version."""
        self._copy_path: Path | None = None
        self._older_copy = Path(f"{self.path}.before-version-{version}")

    async def async_read(self) -> tuple[Fields, bool]:
        """Return the fields that can be found, and whether the file was sound."""
        raw = None
        self.on_disk = None
        try:
            raw = await self._async_read_bytes()
            if raw is not None:
                # Store would put a file that is not JSON aside, and read none of it.
                await self.hass.async_add_executor_job(json_loads_object, raw)
            data = await self.async_load()
            self.on_disk = {} if data is None else data | {}
        except OtherVersionError as other:
            version, data = other.args
            if isinstance(data, dict) and 1 <= version < self.version:
                # An older version has no checksums, so damage may have gone unseen.
                self._copy_path = self._older_copy
                return data, True
        except HomeAssistantError, LookupError, OSError, TypeError, ValueError:
            data = None
        else:
            return self.on_disk, True
        if raw is None:
            return data if isinstance(data, dict) else {}, False
        return await self.hass.async_add_executor_job(_salvage, raw), False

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
                await self.async_save(fields)
            except OSError as err:
                LOGGER.error("Could not write %s: %s", self.path, err)
        return fields == self.on_disk

    @override
    async def async_remove(self) -> None:
        """Delete the file and its repair issue, but no copy of a damaged file."""
        await self.hass.async_add_executor_job(self._older_copy.unlink, True)
        ir.async_delete_issue(self.hass, DOMAIN, f"unreadable_{self.key}")
        await super().async_remove()

    @override
    async def _async_migrate_func(
        self, old_major_version: int, old_minor_version: int, old_data: Any
    ) -> Fields:
        raise OtherVersionError(old_major_version, old_data)

    @override
    async def _async_write_data(self, data: dict[str, Any]) -> None:
        # The caller logs a failure and does not raise it.
        await super()._async_write_data(data)
        self.on_disk = data["data"]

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
