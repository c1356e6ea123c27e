"""The lights of a strip: the whole, its segments, and its halves or pixels."""

from abc import abstractmethod
from collections.abc import Mapping
from math import isnan
from typing import Any, cast, override

from propcache.api import cached_property

from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_COLOR_TEMP_KELVIN,
    ATTR_EFFECT,
    ATTR_FLASH,
    ATTR_RGB_COLOR,
    ATTR_RGBW_COLOR,
    ATTR_RGBWW_COLOR,
    ATTR_TRANSITION,
    ATTR_WHITE,
    DOMAIN as LIGHT_DOMAIN,
    FLASH_LONG,
    FLASH_SHORT,
    ColorMode,
    LightEntity,
    LightEntityFeature,
)
from homeassistant.config_entries import ConfigSubentry
from homeassistant.core import Context, HomeAssistant, callback
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.device_registry import DeviceInfo
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.util import slugify

from .const import CONF_LIGHTS, DOMAIN, LOGGER, Lights
from .entity import StripEntity
from .runtime.batch import Call, Rank
from .runtime.configuration import (
    STRIP_KEY,
    pixel_light_halves,
    segment_key,
    segment_view,
)
from .runtime.controller import StripConfigEntry
from .strip.color.color import FULL_WHITE, Color, Mode, modes_of
from .strip.hardware.layout import View
from .strip.hardware.leds import COLOR
from .strip.render.effects import EFFECTS
from .strip.state.commands import NO_EFFECT, Command, Flash, Request, TurnOff, TurnOn
from .strip.state.mixes import is_mix
from .strip.state.report import Report

# Any limit would spread a scene over several batches.
PARALLEL_UPDATES = 0

ATTR_PIXEL_COUNT = "pixel_count"
BLINKS = {FLASH_SHORT: 1, FLASH_LONG: 6}
COLOR_ATTRIBUTES = {
    ATTR_RGB_COLOR: Mode.RGB,
    ATTR_RGBW_COLOR: Mode.RGBW,
    ATTR_RGBWW_COLOR: Mode.RGBWW,
}
COLOR_MODES = {mode: ColorMode(mode) for mode in Mode}


async def async_setup_entry(
    hass: HomeAssistant,
    entry: StripConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the lights, and remove those of pixels that are gone."""
    layout = entry.runtime_data.layout
    lights: list[BaseLight] = [StripLight(entry)]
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


class BaseLight(StripEntity, LightEntity):
    """Turns calls into requests, and a report of its pixels into attributes."""

    rank: Rank
    _report: Report | None = None
    _was_available = False

    def __init__(self, entry: StripConfigEntry, key: str, view: View) -> None:
        """Offer the colour modes of the view's LEDs."""
        super().__init__(entry, key)
        self.view = view
        modes = modes_of(self.engine.layout.leds, view.halves)
        self._dims_only = modes == {Mode.WHITE}
        self._attr_supported_color_modes = (
            {ColorMode.BRIGHTNESS}
            if self._dims_only
            else {COLOR_MODES[mode] for mode in modes}
        )
        calibration = self.engine.calibration
        self._attr_min_color_temp_kelvin = calibration.warm_kelvin
        self._attr_max_color_temp_kelvin = calibration.cold_kelvin

    @abstractmethod
    def _current_report(self) -> Report | None:
        """Return what to report, or None for off."""

    @override
    async def async_added_to_hass(self) -> None:
        """Follow the pixels."""
        self._report, self._was_available = self._current_report(), self.available
        self.controller.state_writer.async_add(self)

    @override
    async def async_will_remove_from_hass(self) -> None:
        """Stop following the pixels."""
        self.controller.state_writer.async_remove(self)

    @callback
    def async_refresh(self, context: Context | None) -> None:
        """Write the state if it has changed."""
        report, available = self._current_report(), self.available
        if report != self._report or available != self._was_available:
            self._report, self._was_available = report, available
            self.async_set_context(context or Context())
            self.async_write_ha_state()

    @cached_property
    @override
    def capability_attributes(self) -> dict[str, Any]:
        """Work out once what LightEntity would for every state, since none changes."""
        return super().capability_attributes

    @property
    @override
    def is_on(self) -> bool:
        """Return whether any of its pixels is on."""
        return self._report is not None

    @property
    @override
    def brightness(self) -> int | None:
        """Return the brightness of its brightest pixel."""
        return self._report.brightness if self._report else None

    @property
    @override
    def color_mode(self) -> ColorMode | None:
        """Return the mode in which its colour was set."""
        if self._dims_only:
            return ColorMode.BRIGHTNESS
        return COLOR_MODES[self._report.color.mode] if self._report else None

    @property
    @override
    def rgb_color(self) -> tuple[int, int, int] | None:
        """Return the colour in RGB mode."""
        return cast("tuple[int, int, int] | None", self._value(Mode.RGB))

    @property
    @override
    def rgbw_color(self) -> tuple[int, int, int, int] | None:
        """Return the colour in RGBW mode."""
        return cast("tuple[int, int, int, int] | None", self._value(Mode.RGBW))

    @property
    @override
    def rgbww_color(self) -> tuple[int, int, int, int, int] | None:
        """Return the colour in RGBWW mode."""
        return cast("tuple[int, int, int, int, int] | None", self._value(Mode.RGBWW))

    @property
    @override
    def color_temp_kelvin(self) -> int | None:
        """Return the colour temperature in that mode."""
        return value[0] if (value := self._value(Mode.KELVIN)) else None

    @property
    @override
    def effect(self) -> str | None:
        """Return the running effect, or the mix that describes its pixels."""
        return (self._report.effect or NO_EFFECT) if self._report else None

    def _value(self, mode: Mode) -> tuple[int, ...] | None:
        report = self._report
        return report.color.value if report and report.color.mode is mode else None

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        """Turn on, or flash."""
        color = _color_in(kwargs)
        brightness = kwargs.get(ATTR_BRIGHTNESS) or kwargs.get(ATTR_WHITE)
        command: Command
        if flash := kwargs.get(ATTR_FLASH):
            command = Flash(BLINKS[flash], color, brightness)
        elif effect := kwargs.get(ATTR_EFFECT):
            if self._dims_only and brightness:
                # A scene has no colour to send here, yet means every pixel.
                color = FULL_WHITE
            name = effect if is_mix(effect) else self.effect_named(effect)
            command = TurnOn(color, brightness, name)
        else:
            command = TurnOn(color, brightness)
        request = Request(self.view, command, self.transition_in(kwargs))
        await self.async_submit(request, self._context)

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        """Turn off, after a flash if one is asked for."""
        if flash := kwargs.get(ATTR_FLASH):
            blink = Request(self.view, Flash(BLINKS[flash]))
            self.controller.batcher.async_submit(Call(blink, self.rank, None))
        request = Request(self.view, TurnOff(), self.transition_in(kwargs))
        await self.async_submit(request, self._context)

    async def async_submit(self, request: Request, context: Context | None) -> None:
        """Add a request to the strip's batch, and wait for the states."""
        if waiter := self.controller.batcher.async_submit(
            Call(request, self.rank, context)
        ):
            await waiter

    def transition_in(self, fields: Mapping[str, Any]) -> float:
        """Return a call's transition, or the strip's default."""
        transition: float | None = fields.get(ATTR_TRANSITION)
        # The light actions let NaN through, and that fade would never end.
        if transition is None or isnan(transition):
            return self.engine.settings.default_transition
        return transition

    def effect_named(self, text: str) -> str:
        """Return one of its effects, however it was spelled."""
        name = slugify(text).replace("colour", "color")
        name = NO_EFFECT if name == "none" else name
        effects = self.effect_list or []
        if name not in effects:
            raise ServiceValidationError(
                translation_domain=DOMAIN,
                translation_key="unknown_effect" if effects else "no_effects",
                translation_placeholders={
                    "effect": text,
                    "entity_id": self.entity_id,
                    "effects": ", ".join(effects),
                },
            )
        return name


def _color_in(kwargs: dict[str, Any]) -> Color | None:
    for attribute, mode in COLOR_ATTRIBUTES.items():
        if color := kwargs.get(attribute):
            return Color(mode, tuple(color))
    if (kelvin := kwargs.get(ATTR_COLOR_TEMP_KELVIN)) is not None:
        return Color(Mode.KELVIN, (max(kelvin, 1),))
    return FULL_WHITE if ATTR_WHITE in kwargs else None


class WideLight(BaseLight):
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
    def _current_report(self) -> Report | None:
        return self.engine.state.exact_report(self.view)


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


class PixelLight(BaseLight):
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
    def _current_report(self) -> Report | None:
        return self.engine.state.report(self.view)
