"""The lights of a strip: the whole, its segments, and its halves or pixels."""

from abc import abstractmethod
from asyncio import Future, TimerHandle, sleep
from functools import partial
from itertools import batched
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
from homeassistant.loader import async_get_integration

from .const import CONF_LIGHTS, DOMAIN, LOGGER, Lights
from .entity import StripEntity, async_each_segment
from .runtime.calls.adaptive_lighting import ONLY_FOR_SHOW, tame
from .runtime.calls.gatherer import async_get_gatherer
from .runtime.calls.light_calls import (
    restore_request,
    turn_off_request,
    turn_on_request,
)
from .runtime.calls.lights import CalledEntity, Fields
from .runtime.calls.whites import as_reported
from .runtime.configuration import (
    STRIP_KEY,
    pixel_light_halves,
    segment_key,
    segment_view,
)
from .runtime.controller import StripConfigEntry
from .runtime.devices import PixelDevice, async_segment_model, async_set_up_pixel_device
from .strip.color.color import Mode, modes_of
from .strip.color.palettes import palette_of
from .strip.color.parse import as_typed
from .strip.errors import StripError
from .strip.hardware.leds import COLOR
from .strip.hardware.view import View
from .strip.render.effects import EFFECTS
from .strip.state.commands import NO_EFFECT, Keep, Rank, Request, Toggle, TurnOff
from .strip.state.effects import ActiveEffect
from .strip.state.report import Report, Reporter

# Any limit would spread a scene over several calls.
PARALLEL_UPDATES = 0

ATTR_EFFECT_PALETTE = "effect_palette"
ATTR_EFFECT_SPEED = "effect_speed"
ATTR_PIXEL_COUNT = "pixel_count"
ATTR_RUNNING_EFFECT = "running_effect"
SHORTEST_WAIT = 0.05
LIGHTS_PER_TURN = 32
COLOR_MODES = {mode: ColorMode(mode) for mode in Mode}


async def async_setup_entry(
    hass: HomeAssistant,
    entry: StripConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the lights, and remove those of pixels that are gone."""
    # Or the first scene would import this, and call its lights too late to be known.
    lights_integration = await async_get_integration(hass, LIGHT_DOMAIN)
    await lights_integration.async_get_platform("reproduce_state")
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
    for some in batched(lights, LIGHTS_PER_TURN, strict=False):
        async_add_entities(some)
        await sleep(0)

    async for segment in async_each_segment(entry):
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


class BaseLight(StripEntity, CalledEntity, LightEntity):
    """A view on pixels that it does not own."""

    rank: Rank
    _report: Report | None = None
    _running: ActiveEffect | None = None
    _was_available = False
    _is_toggled = False
    _next_report: TimerHandle | None = None

    def __init__(self, entry: StripConfigEntry, key: str, view: View) -> None:
        """Offer the colour modes of the view's LEDs."""
        super().__init__(entry, key)
        self.view = view
        self._gatherer = async_get_gatherer(self.controller.hass)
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
    def _read(self, reporter: Reporter) -> None:
        """Take over what there is to report."""

    @override
    async def async_added_to_hass(self) -> None:
        """Follow the pixels."""
        self._follow(None)
        self.controller.lights.add(self)
        self.async_on_remove(self.controller.state_writer.async_add(self))

    @override
    async def async_will_remove_from_hass(self) -> None:
        """Stop following the pixels."""
        self.controller.lights.discard(self)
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

    def request_to_stay(self, fields: Fields) -> Request:
        """Return what a scene asks for that names it as it last reported itself."""
        if self._next_report:
            # A slow fade has moved on since that report, and would move further.
            return restore_request(self.controller, self, self._report, fields)
        return Request(self.view, Keep(), rank=self.rank)

    def _follow(self, context: Context | None) -> None:
        """Read the pixels, and plan to do so again if they are in a long fade."""
        self._read(reporter := self.engine.reporter)
        self._was_available = self.controller.available
        if self._report:
            color, brightness, effect = self._report
            shown = as_reported(color, self.engine.calibration, self.view.halves)
            if shown is not color:
                self._report = Report(shown, brightness, effect)
        if self._next_report:
            self._next_report.cancel()
            self._next_report = None
        if reporter.is_fading and (
            due := reporter.next_report(
                self.view, shows_progress=self.rank is not Rank.PIXEL
            )
        ):
            self._next_report = self.hass.loop.call_later(
                max(due - self.engine.clock.now(), SHORTEST_WAIT),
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
        return self._report is not None and not self._is_toggled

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
        request, error = turn_on_request(self.controller, self, kwargs)
        if error and not request and self._is_toggled:
            # Another lamp's effect must not keep a toggle from turning this one off.
            request, _ = turn_on_request(self.controller, self, {})
        if waiter := self._async_submit(request, error):
            await waiter

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        """Turn off, after a flash if one is asked for."""
        request = turn_off_request(self.controller, self, kwargs)
        if waiter := self._async_submit(request):
            await waiter

    @override
    async def async_toggle(self, **kwargs: Any) -> None:
        """Leave it to the queue whether the light is on by then."""
        # Home Assistant prepares a toggle's colour only for a light that is off.
        self._is_toggled = True
        try:
            await super().async_toggle(**kwargs)
        finally:
            self._is_toggled = False

    @callback
    def _async_submit(
        self, request: Request | None, error: StripError | None = None
    ) -> Future[None] | None:
        strip, context = self.controller, self.caller
        if self._is_toggled:
            self._is_toggled = False
            if request:
                request.command = (
                    TurnOff() if request.blinks else Toggle(request.command)
                )
        elif context and request:
            if context is ONLY_FOR_SHOW.get():
                return None
            tame(request, context)
        action = self._gatherer.async_action_for(context, strip, self)
        if error:
            action.complaints.append((strip, self, error))
        return action.add(strip, self, request)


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
            name = palette_of(
                effect.colors, self.engine.calibration, effect.view.halves
            )
            palette = name or [*map(as_typed, effect.colors)]
        return {
            ATTR_PIXEL_COUNT: self.view.length,
            ATTR_RUNNING_EFFECT: effect and effect.name,
            ATTR_EFFECT_SPEED: effect and effect.speed,
            ATTR_EFFECT_PALETTE: palette,
        }

    @override
    def _read(self, reporter: Reporter) -> None:
        report, mix = reporter.light(self.view)
        self._report = report._replace(effect=mix.text()) if report and mix else report
        self._running = reporter.effect_on(self.view)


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
    def _read(self, reporter: Reporter) -> None:
        self._report = reporter.pixel(self.view)
