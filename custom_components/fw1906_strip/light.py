"""The lights of a strip: the whole, its segments, and its halves or pixels."""

from typing import override

from homeassistant.components.light import DOMAIN as LIGHT_DOMAIN, LightEntityFeature
from homeassistant.config_entries import ConfigSubentry
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.device_registry import DeviceInfo
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import CONF_LIGHTS, DOMAIN, LOGGER, Lights
from .entity import STRIP_KEY, segment_key
from .runtime.batch import Rank
from .runtime.configuration import pixel_light_halves, segment_view
from .runtime.controller import StripConfigEntry
from .runtime.light_entity import ViewLight
from .strip.hardware.layout import View
from .strip.hardware.leds import COLOR
from .strip.render.effects import EFFECTS
from .strip.state.commands import NO_EFFECT
from .strip.state.report import Summary

# Any limit would spread a scene over several batches.
PARALLEL_UPDATES = 0

ATTR_PIXEL_COUNT = "pixel_count"


async def async_setup_entry(
    hass: HomeAssistant,
    entry: StripConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the lights, and remove those of pixels that are gone."""
    layout = entry.runtime_data.layout
    lights: list[ViewLight] = [StripLight(entry)]
    lights += (
        PixelLight(entry, View(index, index + 1, halves))
        for index in range(layout.pixel_count)
        for halves in pixel_light_halves(Lights(entry.data[CONF_LIGHTS]), layout)
    )
    registry = er.async_get(hass)
    current = {light.unique_id for light in lights}
    for known in er.async_entries_for_config_entry(registry, entry.entry_id):
        is_ours = known.domain == LIGHT_DOMAIN and known.config_subentry_id is None
        if is_ours and known.unique_id not in current:
            registry.async_remove(known.entity_id)
    async_add_entities(lights)

    for segment in entry.subentries.values():
        if view := segment_view(segment.data, layout):
            async_add_entities(
                [SegmentLight(entry, segment, view)],
                config_subentry_id=segment.subentry_id,
            )
        else:
            LOGGER.warning(
                "%s lacks the LEDs of its segment %s: reconfigure one of them",
                entry.title,
                segment.title,
            )


class WideLight(ViewLight):
    """A light on a range of pixels, which has effects and mixes."""

    _attr_name = None
    _attr_translation_key = "strip"
    _attr_supported_features = (
        LightEntityFeature.EFFECT
        | LightEntityFeature.FLASH
        | LightEntityFeature.TRANSITION
    )
    _unrecorded_attributes = frozenset({ATTR_PIXEL_COUNT})

    def __init__(self, entry: StripConfigEntry, key: str, view: View) -> None:
        """List the effects that its LEDs can show."""
        super().__init__(entry, key, view)
        leds = self.engine.layout.leds.only(view.halves)
        self._attr_effect_list = [
            NO_EFFECT,
            *(name for name, effect in EFFECTS.items() if effect.suits(leds)),
        ]
        self._attr_extra_state_attributes = {ATTR_PIXEL_COUNT: view.length}

    @override
    def _summarize(self) -> Summary | None:
        return self.engine.state.exact_summary(self.view)


class StripLight(WideLight):
    """Every pixel."""

    rank = Rank.STRIP

    def __init__(self, entry: StripConfigEntry) -> None:
        """Look at the whole strip."""
        super().__init__(entry, STRIP_KEY, entry.runtime_data.layout.whole)


class SegmentLight(WideLight):
    """A segment, on a device of its own so that it can have its own area."""

    rank = Rank.SEGMENT

    def __init__(
        self, entry: StripConfigEntry, segment: ConfigSubentry, view: View
    ) -> None:
        """Look at the segment's pixels."""
        super().__init__(entry, segment_key(segment), view)
        chip = self.engine.layout.chip
        self._attr_device_info = DeviceInfo(
            identifiers={(DOMAIN, segment.subentry_id)},
            name=segment.title,
            manufacturer=chip.manufacturer,
            model=f"{chip.name} segment",
            via_device_id=self.controller.device_id,
        )


class PixelLight(ViewLight):
    """One pixel, or one half of it."""

    rank = Rank.PIXEL
    # Hidden lights stay out of area targets and voice assistants.
    _attr_entity_registry_visible_default = False
    _attr_supported_features = LightEntityFeature.FLASH | LightEntityFeature.TRANSITION

    def __init__(self, entry: StripConfigEntry, view: View) -> None:
        """Look at one pixel."""
        suffix = ""
        if view.halves != entry.runtime_data.layout.leds.halves:
            suffix = "_color" if view.halves == COLOR else "_white"
        super().__init__(entry, f"pixel_{view.stop}{suffix}", view)
        self._attr_translation_key = f"pixel{suffix}"
        self._attr_translation_placeholders = {"number": str(view.stop)}

    @override
    def _summarize(self) -> Summary | None:
        return self.engine.state.summary(self.view)
