"""What the entities for a running effect's speed and palette share."""

from typing import override

from homeassistant.const import EntityCategory
from homeassistant.core import Context, callback
from homeassistant.helpers.device_registry import DeviceInfo
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import DOMAIN
from .entity import StripEntity, async_each_segment
from .runtime.calls.gatherer import async_get_gatherer
from .runtime.calls.lights import CalledEntity
from .runtime.configuration import segment_key, segment_view
from .runtime.controller import StripConfigEntry
from .strip.hardware.view import View
from .strip.state.commands import AdjustEffect, Rank, Request, Timing
from .strip.state.effects import ActiveEffect


class EffectEntity(StripEntity, CalledEntity):
    """Shows and changes the effect that runs on the strip or on a segment."""

    _attr_entity_category = EntityCategory.CONFIG
    rank = Rank.SEGMENT
    effect_list: list[str] | None = None
    running: ActiveEffect | None = None

    def __init__(self, entry: StripConfigEntry, key: str, view: View) -> None:
        """Look at some pixels."""
        super().__init__(entry, key)
        self.view = view
        self._was_available = False

    @classmethod
    async def async_add_all(
        cls, entry: StripConfigEntry, key: str, add: AddConfigEntryEntitiesCallback
    ) -> None:
        """Add one for the strip, and a disabled one for each segment."""
        layout = entry.runtime_data.layout
        add([cls(entry, key, layout.whole)])
        async for segment in async_each_segment(entry):
            if view := segment_view(segment.data, layout):
                entity = cls(entry, f"{segment_key(segment)}_{key}", view)
                entity._attr_entity_registry_enabled_default = False
                entity._attr_device_info = DeviceInfo(
                    identifiers={(DOMAIN, segment.subentry_id)}, name=segment.title
                )
                add([entity], config_subentry_id=segment.subentry_id)

    @property
    @override
    def available(self) -> bool:
        """Return whether an effect runs."""
        return super().available and self.running is not None

    @override
    async def async_added_to_hass(self) -> None:
        """Follow the pixels."""
        self.running = self.engine.reporter.effect_on(self.view)
        self._was_available = self.available
        self.async_on_remove(self.controller.state_writer.async_add(self))

    @callback
    def async_refresh(self, context: Context | None) -> None:
        """Write the state if it has changed."""
        written = self.running, self._was_available
        self.running = self.engine.reporter.effect_on(self.view)
        self._was_available = self.available
        if written != (self.running, self._was_available):
            self.async_set_context(context or Context())
            self.async_write_ha_state()

    async def async_adjust(self, command: AdjustEffect) -> None:
        """Change the effect, and wait until the states are written."""
        timing = Timing(self.engine.settings.default_transition)
        await async_get_gatherer(self.hass).async_carry_out(
            self.caller, self.controller, self, Request(self.view, command, timing)
        )
