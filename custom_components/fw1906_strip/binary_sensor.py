"""Whether the current limit is dimming the strip."""

from typing import override

from homeassistant.components.binary_sensor import BinarySensorEntity
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .entity import SampledEntity
from .runtime.controller import StripConfigEntry

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: StripConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the sensor."""
    async_add_entities([LimiterSensor(entry, "limiter")])


class LimiterSensor(SampledEntity, BinarySensorEntity):
    """On while frames are scaled down to fit the limit."""

    _attr_entity_category = EntityCategory.DIAGNOSTIC
    _attr_translation_key = "limiter"

    @override
    async def _async_sample(self) -> None:
        self._attr_is_on = self.engine.meter.limited
