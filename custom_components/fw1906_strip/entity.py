"""What the entities of a strip share."""

from abc import abstractmethod
import asyncio
from collections.abc import AsyncIterator
from datetime import datetime, timedelta
from typing import override

from homeassistant.config_entries import ConfigSubentry
from homeassistant.helpers.device_registry import DeviceInfo
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.entity import Entity
from homeassistant.helpers.event import async_track_time_interval

from .const import DOMAIN
from .runtime.configuration import segments_of, unique_id_of
from .runtime.controller import StripConfigEntry, link_signal
from .runtime.texts import async_loaded_text


async def async_each_segment(entry: StripConfigEntry) -> AsyncIterator[ConfigSubentry]:
    """Yield a strip's segments, and give the event loop a turn before each.

    Home Assistant adds entities without a pause, and hundreds would hold it.
    """
    for segment in segments_of(entry):
        await asyncio.sleep(0)
        if segment.subentry_id in entry.subentries:
            yield segment


class StripEntity(Entity):
    """An entity of a strip's device."""

    _attr_has_entity_name = True
    _attr_should_poll = False

    def __init__(self, entry: StripConfigEntry, key: str) -> None:
        """Join the strip's device."""
        self.controller = entry.runtime_data
        self.engine = self.controller.engine
        self.entry_id = entry.entry_id
        self.key = key
        self._attr_unique_id = unique_id_of(entry, key)
        self._attr_device_info = DeviceInfo(identifiers={(DOMAIN, entry.entry_id)})

    @property
    @override
    def available(self) -> bool:
        """Return whether the strip can be reached."""
        return self.controller.available

    @property
    @override
    def suggested_object_id(self) -> str | None:
        """Return the English name, so that examples work in every language."""
        path = f"entity.{self.platform.domain}.{self.translation_key}.name"
        name = async_loaded_text(self.hass, path, "en")
        return name.format_map(self.translation_placeholders) or None


class SampledEntity(StripEntity):
    """An entity that reads the meter at intervals, as effects change it every frame."""

    _interval = timedelta(seconds=5)

    @abstractmethod
    async def _async_sample(self) -> None:
        """Read the meter into the entity's value."""

    @override
    async def async_added_to_hass(self) -> None:
        """Start sampling."""
        await super().async_added_to_hass()
        await self._async_sample()
        self.async_on_remove(
            async_track_time_interval(
                self.hass, self._async_update, self._interval, cancel_on_shutdown=True
            )
        )
        signal = link_signal(self.entry_id)
        self.async_on_remove(
            async_dispatcher_connect(self.hass, signal, self._async_update)
        )

    async def _async_update(self, now: datetime | None = None) -> None:
        await self._async_sample()
        self.async_write_ha_state()
