"""The palette of the running effect."""

from typing import override

from homeassistant.components.select import SelectEntity
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .effect_entity import EffectEntity
from .runtime.calls.actions import OWN_COLORS
from .runtime.controller import StripConfigEntry
from .strip.color.palettes import palette_of, palettes_for
from .strip.state.commands import AdjustEffect

PARALLEL_UPDATES = 0
KEY = "effect_palette"


async def async_setup_entry(
    hass: HomeAssistant,
    entry: StripConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the selects."""
    await EffectPalette.async_add_all(entry, KEY, async_add_entities)


class EffectPalette(EffectEntity, SelectEntity):
    """A palette, or the effect's own colours."""

    _attr_translation_key = KEY

    @property
    @override
    def options(self) -> list[str]:
        """Return the palettes that the LEDs can show."""
        return [OWN_COLORS, *palettes_for(self.view.halves)]

    @property
    @override
    def current_option(self) -> str | None:
        """Return the palette, or None for colours that an action gave the effect."""
        if not (effect := self.running) or not effect.colors:
            return OWN_COLORS
        name = palette_of(effect.colors, self.engine.calibration, effect.view.halves)
        return name if name in self.options else None

    @override
    async def async_select_option(self, option: str) -> None:
        """Let the effect go on in other colours."""
        colors = palettes_for(self.view.halves).get(option, ())
        await self.async_adjust(AdjustEffect(colors=tuple(colors)))
