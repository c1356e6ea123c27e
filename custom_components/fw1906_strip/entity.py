"""What the entities of a strip share."""

from typing import override

from homeassistant.config_entries import ConfigSubentry
from homeassistant.helpers.device_registry import DeviceInfo
from homeassistant.helpers.entity import Entity

from .const import DOMAIN
from .controller import StripConfigEntry

STRIP_KEY = "strip"


def segment_key(segment: ConfigSubentry) -> str:
    """Return the key of a segment's light."""
    return f"segment_{segment.subentry_id}"


def unique_id_of(entry: StripConfigEntry, key: str) -> str:
    """Rest a unique id on the entry, which outlives hosts and wirings."""
    return f"{entry.entry_id}_{key}"


class StripEntity(Entity):
    """An entity of a strip's device."""

    _attr_has_entity_name = True
    _attr_should_poll = False

    def __init__(self, entry: StripConfigEntry, key: str) -> None:
        """Join the strip's device."""
        self.controller = entry.runtime_data
        self.engine = self.controller.engine
        self._attr_unique_id = unique_id_of(entry, key)
        self._attr_device_info = DeviceInfo(identifiers={(DOMAIN, entry.entry_id)})

    @property
    @override
    def available(self) -> bool:
        """Return whether the strip can be reached."""
        return self.engine.link.available
