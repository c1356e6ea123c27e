"""A Home Assistant light as a view on pixels that it does not own."""

from abc import abstractmethod
import asyncio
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
    FLASH_LONG,
    FLASH_SHORT,
    ColorMode,
    LightEntity,
)
from homeassistant.core import Context, callback
from homeassistant.exceptions import ServiceValidationError
from homeassistant.util import slugify

from ..const import DOMAIN
from ..entity import StripEntity
from ..strip.color.color import FULL_WHITE, Color, Mode, modes_of
from ..strip.hardware.layout import View
from ..strip.state.commands import NO_EFFECT, Command, Flash, Request, TurnOff, TurnOn
from ..strip.state.mixes import is_mix
from ..strip.state.report import Summary
from .batch import Call, Rank
from .controller import StripConfigEntry

BLINKS = {FLASH_SHORT: 1, FLASH_LONG: 6}
COLOR_ATTRIBUTES = {
    ATTR_RGB_COLOR: Mode.RGB,
    ATTR_RGBW_COLOR: Mode.RGBW,
    ATTR_RGBWW_COLOR: Mode.RGBWW,
}
COLOR_MODES = {mode: ColorMode(mode) for mode in Mode}


class ViewLight(StripEntity, LightEntity):
    """Turns calls into requests, and a summary of its pixels into attributes."""

    rank: Rank
    _summary: Summary | None = None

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
        calibration = self.engine.settings.calibration
        self._attr_min_color_temp_kelvin = calibration.warm_kelvin
        self._attr_max_color_temp_kelvin = calibration.cold_kelvin

    @abstractmethod
    def _summarize(self) -> Summary | None:
        """Return what to report, or None for off."""

    @override
    async def async_added_to_hass(self) -> None:
        """Follow the pixels."""
        self._summary = self._summarize()
        self.controller.state_writer.async_add(self)

    @override
    async def async_will_remove_from_hass(self) -> None:
        """Stop following the pixels."""
        self.controller.state_writer.async_remove(self)

    @callback
    def async_refresh(self, context: Context | None) -> None:
        """Write the state if the pixels changed it."""
        if (summary := self._summarize()) != self._summary:
            self._summary = summary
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
        return self._summary is not None

    @property
    @override
    def brightness(self) -> int | None:
        """Return the brightness of its brightest pixel."""
        return self._summary.brightness if self._summary else None

    @property
    @override
    def color_mode(self) -> ColorMode | None:
        """Return the mode in which its colour was set."""
        if self._dims_only:
            return ColorMode.BRIGHTNESS
        return COLOR_MODES[self._summary.tone.mode] if self._summary else None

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
        return (self._summary.effect or NO_EFFECT) if self._summary else None

    def _value(self, mode: Mode) -> tuple[int, ...] | None:
        summary = self._summary
        return summary.tone.value if summary and summary.tone.mode is mode else None

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        """Turn on, or flash."""
        tone = _tone_in(kwargs)
        brightness = kwargs.get(ATTR_BRIGHTNESS) or kwargs.get(ATTR_WHITE)
        command: Command
        if flash := kwargs.get(ATTR_FLASH):
            command = Flash(BLINKS[flash], tone, brightness)
        elif effect := kwargs.get(ATTR_EFFECT):
            if self._dims_only and brightness:
                # A scene has no colour to send here, yet means every pixel.
                tone = FULL_WHITE
            name = effect if is_mix(effect) else self.effect_named(effect)
            command = TurnOn(tone, brightness, name)
        else:
            command = TurnOn(tone, brightness)
        request = Request(self.view, command, self.transition_in(kwargs))
        await self.async_submit(request, self._context)

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        """Turn off, after a flash if one is asked for."""
        if flash := kwargs.get(ATTR_FLASH):
            self.async_submit(Request(self.view, Flash(BLINKS[flash])), self._context)
        request = Request(self.view, TurnOff(), self.transition_in(kwargs))
        await self.async_submit(request, self._context)

    @callback
    def async_submit(
        self, request: Request, context: Context | None
    ) -> asyncio.Future[None]:
        """Add a request to the strip's batch."""
        return self.controller.batcher.async_submit(Call(request, self.rank, context))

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


def _tone_in(kwargs: dict[str, Any]) -> Color | None:
    for attribute, mode in COLOR_ATTRIBUTES.items():
        if color := kwargs.get(attribute):
            return Color(mode, tuple(color))
    if (kelvin := kwargs.get(ATTR_COLOR_TEMP_KELVIN)) is not None:
        return Color(Mode.KELVIN, (max(kelvin, 1),))
    return FULL_WHITE if ATTR_WHITE in kwargs else None
