"""The speed of the running effect."""

from typing import override

from homeassistant.components.number import NumberEntity, NumberMode
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .effect_entity import EffectEntity
from .runtime.controller import StripConfigEntry
from .strip.state.codec import MAX_SPEED, MIN_SPEED
from .strip.state.commands import AdjustEffect

PARALLEL_UPDATES = 0
KEY = "effect_speed"


async def async_setup_entry(
    hass: HomeAssistant,
    entry: StripConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the numbers."""
    await EffectSpeed.async_add_all(entry, KEY, async_add_entities)


class EffectSpeed(EffectEntity, NumberEntity):
    """1 is normal, and 2 twice as fast."""

    _attr_translation_key = KEY
    # A slider would squeeze all slow speeds into its first twentieth.
    _attr_mode = NumberMode.BOX
    _attr_native_min_value = _attr_native_step = MIN_SPEED
    _attr_native_max_value = MAX_SPEED

    @property
    @override
    def native_value(self) -> float | None:
        """Return the speed."""
        return self.running.speed if self.running else None

    @override
    async def async_set_native_value(self, value: float) -> None:
        """Let the effect go on at another speed."""
        await self.async_adjust(AdjustEffect(speed=value))
