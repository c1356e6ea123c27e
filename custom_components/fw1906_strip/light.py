"""The lights of a strip: the whole, its segments, and its halves or pixels."""

from abc import abstractmethod
from asyncio import TimerHandle
from functools import partial
from typing import Any, cast, override

from propcache.api import cached_property

from homeassistant.components.light import (
    DOMAIN as LIGHT_DOMAIN,
    ColorMode,
    LightEntity,
    LightEntityFeature,
)
from homeassistant.config_entries import ConfigSubentry
from homeassistant.core import Context, HomeAssistant, callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.device_registry import DeviceInfo
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import CONF_LIGHTS, DOMAIN, LOGGER, Lights
from .entity import StripEntity
from .runtime.calls.batch import Call, Rank
from .runtime.calls.light_calls import turn_off_requests, turn_on_requests
from .runtime.configuration import (
    STRIP_KEY,
    pixel_light_halves,
    segment_key,
    segment_view,
    segments_of,
)
from .runtime.controller import StripConfigEntry
from .runtime.devices import PixelDevice, async_segment_model, async_set_up_pixel_device
from .strip.color.color import Mode, modes_of
from .strip.color.palettes import palette_of
from .strip.color.parse import as_typed
from .strip.hardware.leds import COLOR
from .strip.hardware.view import View
from .strip.render.effects import EFFECTS
from .strip.state.commands import NO_EFFECT
from .strip.state.pixel import ActiveEffect
from .strip.state.report import Report

# Any limit would spread a scene over several batches.
PARALLEL_UPDATES = 0

ATTR_EFFECT_PALETTE = "effect_palette"
ATTR_EFFECT_SPEED = "effect_speed"
ATTR_PIXEL_COUNT = "pixel_count"
ATTR_RUNNING_EFFECT = "running_effect"
SHORTEST_WAIT = 0.05
COLOR_MODES = {mode: ColorMode(mode) for mode in Mode}


async def async_setup_entry(
    hass: HomeAssistant,
    entry: StripConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the lights, and remove those of pixels that are gone."""
    layout = entry.runtime_data.layout
    small = pixel_light_halves(Lights(entry.data[CONF_LIGHTS]), layout)
    device = async_set_up_pixel_device(
        hass, entry, entry.runtime_data.device_id, len(small) * layout.pixel_count
    )
    lights: list[BaseLight] = [StripLight(entry)]
    lights += (
        PixelLight(entry, View.of(index, index + 1, halves), device)
        for index in range(layout.pixel_count)
        for halves in small
    )
    registry = er.async_get(hass)
    current = {light.unique_id for light in lights}
    for known in er.async_entries_for_config_entry(registry, entry.entry_id):
        is_ours = known.domain == LIGHT_DOMAIN and known.config_subentry_id is None
        if is_ours and known.unique_id not in current:
            registry.async_remove(known.entity_id)
    async_add_entities(lights)

    for segment in segments_of(entry):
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
    """A view on pixels that it does not own."""

    rank: Rank
    _report: Report | None = None
    _running: ActiveEffect | None = None
    _was_available = False
    _next_report: TimerHandle | None = None

    def __init__(self, entry: StripConfigEntry, key: str, view: View) -> None:
        """Offer the colour modes of the view's LEDs."""
        super().__init__(entry, key)
        self.view = view
        self._plan_on = partial(turn_on_requests, self.controller)
        self._plan_off = partial(turn_off_requests, self.controller)
        self.width_order = -view.length, -view.halves.bit_count(), int(self.rank)
        modes = modes_of(self.engine.layout.leds, view.halves)
        self._dims_only = self.engine.calibration.dims_only(view.halves)
        self._attr_supported_color_modes = (
            {ColorMode.BRIGHTNESS}
            if self._dims_only
            else {COLOR_MODES[mode] for mode in modes}
        )
        calibration = self.engine.calibration
        self._attr_min_color_temp_kelvin = calibration.warmest(view.halves)
        self._attr_max_color_temp_kelvin = calibration.cold_kelvin

    @abstractmethod
    def _read(self) -> None:
        """Take over what there is to report."""

    @override
    async def async_added_to_hass(self) -> None:
        """Follow the pixels."""
        self._follow(None)
        self.controller.state_writer.async_add(self)

    @override
    async def async_will_remove_from_hass(self) -> None:
        """Stop following the pixels."""
        self.controller.state_writer.async_remove(self)
        if self._next_report:
            self._next_report.cancel()

    @callback
    def async_refresh(self, context: Context | None) -> None:
        """Write the state if it has changed."""
        written = self._report, self._running, self._was_available
        self._follow(context)
        if written != (self._report, self._running, self._was_available):
            self.async_set_context(context or Context())
            self.async_write_ha_state()

    def _follow(self, context: Context | None) -> None:
        """Read the pixels, and plan to do so again if they are in a long fade."""
        self._read()
        self._was_available = self.available
        if self._next_report:
            self._next_report.cancel()
            self._next_report = None
        if fade := self.engine.lighting.reported_fade(self.view):
            wait = max(fade.ends - self.engine.clock.now(), SHORTEST_WAIT)
            self._next_report = self.hass.loop.call_later(
                wait if self.rank is Rank.PIXEL else min(wait, fade.interval),
                partial(self.controller.state_writer.async_queue, {self: context}),
            )

    @cached_property
    @override
    def capability_attributes(self) -> dict[str, Any]:
        """Work out once what LightEntity would for every state, since none changes."""
        return super().capability_attributes

    @property
    @override
    def is_on(self) -> bool:
        """Return whether any of its pixels is on."""
        if self._report and self._next_report:
            # A toggle starts from this, also between two reports.
            return self.engine.lighting.is_on(self.view)
        return self._report is not None

    @property
    @override
    def brightness(self) -> int | None:
        """Return the brightness of its brightest pixel."""
        report = self._report
        if report and self._next_report:
            # A brightness step starts from this, also between two reports.
            report = self.engine.lighting.report(self.view) or report
        return report.brightness if report else None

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
        strip = self.controller
        call = Call(self, self._context, kwargs, self._plan_on)
        if waiter := strip.batcher.async_submit(call):
            await waiter

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        """Turn off, after a flash if one is asked for."""
        strip = self.controller
        call = Call(self, self._context, kwargs, self._plan_off)
        if waiter := strip.batcher.async_submit(call):
            await waiter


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

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any]:
        """Return its length, and the effect that runs even if it reports a mix."""
        effect, palette = self._running, None
        if effect and effect.colors:
            fit = partial(self.engine.calibration.fit, halves=effect.view.halves)
            palette = palette_of(effect.colors, fit) or [*map(as_typed, effect.colors)]
        return {
            ATTR_PIXEL_COUNT: self.view.length,
            ATTR_RUNNING_EFFECT: effect and effect.name,
            ATTR_EFFECT_SPEED: effect and effect.speed,
            ATTR_EFFECT_PALETTE: palette,
        }

    @override
    def _read(self) -> None:
        report, mix = self.engine.lighting.exact_report(self.view)
        if report and mix:
            name = self.controller.mix_keeper.async_remember(mix)
            report = report._replace(effect=name)
        self._report = report
        has_effect = report and report.effect
        self._running = (
            self.engine.lighting.effect_on(self.view) if has_effect else None
        )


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
        self._attr_device_info = DeviceInfo(
            identifiers={(DOMAIN, segment.subentry_id)},
            name=segment.title,
            manufacturer=None,
            model=async_segment_model(self.controller.hass),
            via_device_id=self.controller.device_id,
        )


class PixelLight(BaseLight):
    """One pixel, or one half of it."""

    rank = Rank.PIXEL
    # Hidden lights stay out of area targets and voice assistants.
    _attr_entity_registry_visible_default = False
    _attr_supported_features = LightEntityFeature.FLASH | LightEntityFeature.TRANSITION

    def __init__(
        self, entry: StripConfigEntry, view: View, device: PixelDevice
    ) -> None:
        """Look at one pixel."""
        number, suffix = view.indices[0] + 1, ""
        if view.halves != entry.runtime_data.layout.leds.halves:
            suffix = "_color" if view.halves == COLOR else "_white"
        super().__init__(entry, f"pixel_{number}{suffix}", view)
        self._attr_translation_key = f"pixel{suffix}"
        self._attr_translation_placeholders = {"number": str(number)}
        self._attr_device_info = device.info
        self._attr_entity_registry_enabled_default = device.enables_lights
        if device.id_start:
            self.entity_id = f"{LIGHT_DOMAIN}.{device.id_start}_{self.key}"

    @override
    def _read(self) -> None:
        self._report = self.engine.lighting.report(self.view)
