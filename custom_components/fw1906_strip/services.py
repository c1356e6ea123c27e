"""The paint, gauge, wipe and start_effect actions."""

import asyncio
from collections.abc import Callable, Mapping, Sequence
from enum import StrEnum
from functools import partial
from math import isfinite
from typing import Any

import voluptuous as vol

from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_EFFECT,
    ATTR_TRANSITION,
    DOMAIN as LIGHT_DOMAIN,
    VALID_BRIGHTNESS,
    VALID_TRANSITION,
)
from homeassistant.const import ATTR_MODE, ATTR_STATE
from homeassistant.core import HomeAssistant, ServiceCall, callback
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import config_validation as cv, service
from homeassistant.helpers.typing import VolDictType

from .const import CONF_FIRST, CONF_LAST, DOMAIN
from .light import BaseLight
from .runtime.colors import parse_color, parse_colors
from .strip.color.color import BLACK, Color, Mode
from .strip.errors import StripError
from .strip.hardware.layout import View
from .strip.hardware.leds import COLOR
from .strip.render.effects import EFFECTS
from .strip.state import patterns
from .strip.state.commands import NO_EFFECT, Command, Paint, Request, TurnOff, TurnOn
from .strip.state.patterns import Direction, PaintMode
from .strip.state.pixel_state import PixelState
from .strip.state.report import Report

ATTR_BACKGROUND = "background"
ATTR_COLOR = "color"
ATTR_COLORS = "colors"
ATTR_DIRECTION = "direction"
ATTR_DURATION = "duration"
ATTR_MAX = "max"
ATTR_MIN = "min"
ATTR_SPEED = "speed"
ATTR_VALUE = "value"

MIN_SPEED = 0.05
MAX_SPEED = 20
MAX_DURATION = 6553

type Fields = Mapping[str, Any]
type Planner = Callable[[BaseLight, Fields], Request]


def _plan_paint(light: BaseLight, fields: Fields) -> Request:
    colors = _showable(light, parse_colors(fields[ATTR_COLORS]))
    count = light.view.length
    first, last = fields.get(CONF_FIRST, 1), fields.get(CONF_LAST, count)
    if not 1 <= first <= last <= count:
        raise StripError(
            "invalid_range",
            first=first,
            last=last,
            count=count,
            entity_id=light.entity_id,
        )
    view = light.view.part(first, last)
    painted = patterns.paint(
        light.engine.calibration, colors, fields[ATTR_MODE], view.length
    )
    command = Paint(painted, fields.get(ATTR_BRIGHTNESS), light.view)
    return Request(view, command, light.transition_in(fields))


def _plan_gauge(light: BaseLight, fields: Fields) -> Request:
    value, low, high = (
        _number(fields, key) for key in (ATTR_VALUE, ATTR_MIN, ATTR_MAX)
    )
    if low == high:
        raise StripError("empty_scale", min=f"{low:g}")
    view, engine = light.view, light.engine
    background = _color(light, fields, ATTR_BACKGROUND) or BLACK
    usual = _gauge_style(engine.state, view)
    color = _color(light, fields, ATTR_COLOR) or (
        usual.color
        if background.is_black
        else engine.calibration.default_color(view.halves)
    )
    # Halved, so that the differences cannot overflow.
    share = (value / 2 - low / 2) / (high / 2 - low / 2 or high - low)
    painted = patterns.gauge(engine.calibration, share, color, background, view.length)
    command = Paint(painted, fields.get(ATTR_BRIGHTNESS, usual.brightness), view)
    return Request(view, command, light.transition_in(fields))


def _gauge_style(state: PixelState, view: View) -> Report:
    """Return a light's colour and brightness, not misled by a nearly empty gauge."""
    if view.length == 1:
        return state.report_when_on(view)._replace(brightness=255)
    # The first pixel alone may show a fraction. The dark ones remember the whole.
    if state.report(view.part(2, view.length)):
        return state.report_when_on(view)
    return state.report_when_on(view.part(2 if state.report(view) else 1, 2))


def _plan_wipe(light: BaseLight, fields: Fields) -> Request:
    color = _color(light, fields, ATTR_COLOR)
    command: Command = TurnOff()
    if fields[ATTR_STATE]:
        command = TurnOn(color, fields.get(ATTR_BRIGHTNESS), lights_all=True)
    delays, pace = patterns.wipe(
        fields[ATTR_DIRECTION], fields[ATTR_DURATION], light.view.length
    )
    return Request(light.view, command, fields.get(ATTR_TRANSITION, pace), delays)


def _plan_effect(light: BaseLight, fields: Fields) -> Request:
    name = light.effect_named(fields[ATTR_EFFECT])
    colors: Sequence[Color] = ()
    if ATTR_COLORS in fields and name != NO_EFFECT:
        if not EFFECTS[name].takes_colors:
            raise StripError("effect_takes_no_colors", effect=name)
        colors = _showable(light, parse_colors(fields[ATTR_COLORS]))
        if all(color.is_black for color in colors):
            raise StripError("effect_all_black")
    command = TurnOn(
        None, fields.get(ATTR_BRIGHTNESS), name, fields[ATTR_SPEED], tuple(colors)
    )
    return Request(light.view, command, light.transition_in(fields))


def _number(fields: Fields, key: str) -> float:
    value = fields[key]
    try:
        if isfinite(number := float(value)):
            return number
    except OverflowError, TypeError, ValueError:
        pass
    raise StripError("not_a_number", field=key, value=str(value)[:64])


def _color(light: BaseLight, fields: Fields, key: str) -> Color | None:
    return _showable(light, [parse_color(fields[key])])[0] if key in fields else None


def _showable(light: BaseLight, colors: list[Color]) -> list[Color]:
    """Refuse a hue on a light that has only white LEDs."""
    if light.view.halves & COLOR:
        return colors
    for color in colors:
        if color.mode is not Mode.KELVIN and len(set(color.value[:3])) > 1:
            raise StripError(
                "no_color_leds", color=list(color.value), entity_id=light.entity_id
            )
    return colors


async def _async_run(plan: Planner, lights: list[BaseLight], call: ServiceCall) -> None:
    """Plan for every light before changing any."""
    try:
        requests = [plan(light, call.data) for light in lights]
    except StripError as err:
        raise ServiceValidationError(
            translation_domain=DOMAIN,
            translation_key=err.key,
            translation_placeholders=err.placeholders,
        ) from err
    if call.data.get(ATTR_BRIGHTNESS) == 0:
        for request in requests:
            request.command = TurnOff()
    await asyncio.gather(
        *(
            light.async_submit(request, call.context)
            for light, request in zip(lights, requests, strict=True)
        )
    )


def _choice(kind: type[StrEnum]) -> Callable[[Any], Any]:
    return vol.All(cv.string, vol.Strip, vol.Lower, vol.Coerce(kind))


def _seconds(value: Any) -> float:
    try:
        return float(cv.positive_time_period(value).total_seconds())
    except OverflowError as err:
        raise vol.Invalid(f"value must be at most {MAX_DURATION}") from err


def _finite(value: float) -> float:
    if not isfinite(value):
        raise vol.Invalid("expected a number")
    return value


COMMON_FIELDS: VolDictType = {
    vol.Optional(ATTR_BRIGHTNESS): VALID_BRIGHTNESS,
    vol.Optional(ATTR_TRANSITION): vol.All(VALID_TRANSITION, _finite),
}
# Colours and gauge numbers are read later, where an error can be translated.
ACTIONS: dict[str, tuple[Planner, VolDictType]] = {
    "paint": (
        _plan_paint,
        {
            vol.Required(ATTR_COLORS): cv.match_all,
            vol.Optional(ATTR_MODE, default=PaintMode.GRADIENT): _choice(PaintMode),
            vol.Optional(CONF_FIRST): vol.Coerce(int),
            vol.Optional(CONF_LAST): vol.Coerce(int),
        },
    ),
    "gauge": (
        _plan_gauge,
        {
            vol.Required(ATTR_VALUE): cv.match_all,
            vol.Optional(ATTR_MIN, default=0): cv.match_all,
            vol.Optional(ATTR_MAX, default=100): cv.match_all,
            vol.Optional(ATTR_COLOR): cv.match_all,
            vol.Optional(ATTR_BACKGROUND): cv.match_all,
        },
    ),
    "wipe": (
        _plan_wipe,
        {
            vol.Optional(ATTR_DIRECTION, default=Direction.FORWARD): _choice(Direction),
            vol.Optional(ATTR_DURATION, default=2): vol.All(
                _seconds, vol.Range(max=MAX_DURATION)
            ),
            vol.Optional(ATTR_STATE, default=True): cv.boolean,
            vol.Optional(ATTR_COLOR): cv.match_all,
        },
    ),
    "start_effect": (
        _plan_effect,
        {
            vol.Required(ATTR_EFFECT): cv.string,
            vol.Optional(ATTR_SPEED, default=1): vol.All(
                vol.Coerce(float), _finite, vol.Range(MIN_SPEED, MAX_SPEED)
            ),
            vol.Optional(ATTR_COLORS): cv.match_all,
        },
    ),
}


@callback
def async_setup_services(hass: HomeAssistant) -> None:
    """Register the actions."""
    for name, (plan, fields) in ACTIONS.items():
        service.async_register_batched_platform_entity_service(
            hass,
            DOMAIN,
            name,
            entity_domain=LIGHT_DOMAIN,
            schema={**fields, **COMMON_FIELDS},
            func=partial(_async_run, plan),
        )
