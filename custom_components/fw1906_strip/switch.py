"""The switch that lets live input show, or keeps it away."""

from typing import Any, override

from homeassistant.components.switch import DOMAIN as SWITCH_DOMAIN, SwitchEntity
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import CONF_LIVE_PORT, DOMAIN
from .entity import StripEntity
from .runtime.configuration import unique_id_of
from .runtime.controller import StripConfigEntry

PARALLEL_UPDATES = 0

KEY = "live_input"


async def async_setup_entry(
    hass: HomeAssistant,
    entry: StripConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the switch, or remove that of a strip that no longer has a live port."""
    registry, unique_id = er.async_get(hass), unique_id_of(entry, KEY)
    if entry.runtime_data.options[CONF_LIVE_PORT]:
        async_add_entities([LiveInputSwitch(entry, KEY)])
    elif entity_id := registry.async_get_entity_id(SWITCH_DOMAIN, DOMAIN, unique_id):
        registry.async_remove(entity_id)


class LiveInputSwitch(StripEntity, SwitchEntity):
    """Whether music and screen programs may take the strip."""

    # Without a category, it would be turned off with its room.
    _attr_entity_category = EntityCategory.CONFIG
    _attr_translation_key = KEY

    @property
    @override
    def available(self) -> bool:
        """Return True, since it can be set while the strip cannot be reached."""
        return True

    @property
    @override
    def is_on(self) -> bool:
        """Return whether live input is shown."""
        return self.engine.takes_live_input

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        """Show live input from its next frame on."""
        self._set(True)

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        """End live input, and ignore it from now on."""
        self._set(False)

    def _set(self, taken: bool) -> None:
        self.engine.set_live_input(taken)
        self.controller.storage.async_state_changed()
        self.async_write_ha_state()
