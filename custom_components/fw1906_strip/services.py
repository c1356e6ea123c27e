"""Registers the actions."""

import asyncio
from collections.abc import Callable
from datetime import timedelta
from enum import StrEnum
from functools import partial
from typing import Any

import voluptuous as vol

from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_BRIGHTNESS_PCT,
    ATTR_EFFECT,
    ATTR_TRANSITION,
    DOMAIN as LIGHT_DOMAIN,
    VALID_BRIGHTNESS,
    VALID_BRIGHTNESS_PCT,
    VALID_TRANSITION,
)
from homeassistant.const import ATTR_MODE, ATTR_STATE
from homeassistant.core import HomeAssistant, ServiceCall, callback
from homeassistant.helpers import config_validation as cv, service
from homeassistant.helpers.typing import VolDictType

from .const import CONF_FIRST, CONF_LAST, DOMAIN
from .light import BaseLight
from .runtime.calls.actions import (
    ATTR_BACKGROUND,
    ATTR_COLOR,
    ATTR_COLORS,
    ATTR_DIRECTION,
    ATTR_DURATION,
    ATTR_EXPIRES,
    ATTR_LAYER,
    ATTR_MAX,
    ATTR_MIN,
    ATTR_PRIORITY,
    ATTR_SPEED,
    ATTR_VALUE,
    MAX_SPEED,
    MIN_SPEED,
    Planner,
    is_layered,
)
from .runtime.calls.batch import Call, widest_first
from .runtime.calls.dim import DimDirection, async_dim
from .runtime.calls.light_calls import refusal, transition_in
from .runtime.controller import Controller
from .strip.errors import StripError
from .strip.numbers import read_number, read_whole_number
from .strip.render.layers import LayerOptions
from .strip.state.commands import Request, TurnOff
from .strip.state.patterns import Direction, PaintMode

MAX_DURATION = 6553
MAX_EXPIRES = 366 * 86400
MAX_LAYER_NAME = 64
SECONDS = "s|secs?|seconds?"


async def _async_draw(
    plan: Callable[[Planner], Request], lights: list[BaseLight], call: ServiceCall
) -> None:
    """Plan for every light before changing any."""
    fields = dict(call.data)
    if ATTR_BRIGHTNESS_PCT in fields:
        percent = fields[ATTR_BRIGHTNESS_PCT]
        fields[ATTR_BRIGHTNESS] = max(round(255 * percent / 100), int(percent > 0))
    calls: dict[Controller, list[Call]] = {}
    try:
        for light in lights:
            request = plan(Planner(light.controller, light, fields))
            if fields.get(ATTR_BRIGHTNESS) == 0:
                request.command = TurnOff()
            if is_layered(fields):
                light.engine.layers.check(fields.get(ATTR_LAYER))
            calls.setdefault(light.controller, []).append(
                Call(request, light, call.context)
            )
    except StripError as err:
        raise refusal(err) from err
    if not is_layered(fields):
        waiters = [
            strip.batcher.async_submit(one)
            for strip, own in calls.items()
            for one in own
        ]
        await asyncio.gather(*filter(None, waiters))
        return
    for strip, own in calls.items():
        options = LayerOptions(
            fields.get(ATTR_LAYER),
            fields.get(ATTR_EXPIRES),
            fields.get(ATTR_PRIORITY),
            transition_in(strip, fields),
        )
        strip.engine.draw([one.request for one in widest_first(own)], options)


async def _async_dim(lights: list[BaseLight], call: ServiceCall) -> None:
    # A room holds a strip and its segments. Dimming it once keeps its pattern.
    widest = [
        light
        for light in lights
        if not any(
            other.controller is light.controller
            and other.rank < light.rank
            and other.view.covers(light.view)
            for other in lights
        )
    ]
    await asyncio.gather(
        *(async_dim(light.controller, light, call) for light in widest)
    )


async def _async_clear_layer(lights: list[BaseLight], call: ServiceCall) -> None:
    for light in lights:
        transition = transition_in(light.controller, call.data)
        light.engine.clear_layer(call.data.get(ATTR_LAYER), light.view, transition)


def _choice(kind: type[StrEnum]) -> Callable[[Any], Any]:
    return vol.All(
        cv.string, vol.Strip, vol.Lower, vol.In([str(one) for one in kind]), kind
    )


def _typed(read: Callable[..., float], *details: str) -> Callable[[Any], float]:
    """Return a validator that explains what is wrong with a number."""

    def validate(value: Any) -> float:
        try:
            return read(value, *details)
        except StripError as err:
            if err.key == "not_a_number":
                raise vol.Invalid("expected a number") from err
            raise refusal(err) from err

    return validate


def _seconds(field: str, longest: float) -> Callable[[Any], Any]:
    def read(value: Any) -> float:
        if not isinstance(value, dict | timedelta) and ":" not in str(value):
            return _typed(read_number, field, SECONDS)(value)
        try:
            return float(cv.positive_time_period(value).total_seconds())
        except OverflowError as err:
            raise vol.Invalid(f"value must be at most {longest}") from err

    return vol.All(read, vol.Range(0, longest))


LAYER_FIELDS: VolDictType = {
    vol.Optional(ATTR_LAYER): vol.All(
        cv.string, vol.Strip, vol.Length(1, MAX_LAYER_NAME)
    ),
    vol.Optional(ATTR_TRANSITION): vol.All(
        _typed(read_number, ATTR_TRANSITION, SECONDS), VALID_TRANSITION
    ),
}
DRAW_FIELDS: VolDictType = {
    **LAYER_FIELDS,
    vol.Exclusive(ATTR_BRIGHTNESS, ATTR_BRIGHTNESS): vol.All(
        _typed(read_number, ATTR_BRIGHTNESS), VALID_BRIGHTNESS
    ),
    vol.Exclusive(ATTR_BRIGHTNESS_PCT, ATTR_BRIGHTNESS): vol.All(
        _typed(read_number, ATTR_BRIGHTNESS_PCT, "%"), VALID_BRIGHTNESS_PCT
    ),
    vol.Optional(ATTR_EXPIRES): _seconds(ATTR_EXPIRES, MAX_EXPIRES),
    vol.Optional(ATTR_PRIORITY): vol.All(
        _typed(read_whole_number, ATTR_PRIORITY), vol.Range(0, 100)
    ),
}
# Colours depend on the light, and gauge numbers have errors of their own: see Planner.
DRAWINGS: dict[Callable[[Planner], Request], VolDictType] = {
    Planner.paint: {
        vol.Required(ATTR_COLORS): cv.match_all,
        vol.Optional(ATTR_MODE, default=PaintMode.GRADIENT): _choice(PaintMode),
        vol.Optional(CONF_FIRST): _typed(read_whole_number, CONF_FIRST),
        vol.Optional(CONF_LAST): _typed(read_whole_number, CONF_LAST),
    },
    Planner.gauge: {
        vol.Required(ATTR_VALUE): cv.match_all,
        vol.Optional(ATTR_MIN, default=0): cv.match_all,
        vol.Optional(ATTR_MAX, default=100): cv.match_all,
        vol.Optional(ATTR_COLOR): cv.match_all,
        vol.Optional(ATTR_BACKGROUND): cv.match_all,
    },
    Planner.wipe: {
        vol.Optional(ATTR_DIRECTION, default=Direction.FORWARD): _choice(Direction),
        vol.Optional(ATTR_DURATION, default=2): _seconds(ATTR_DURATION, MAX_DURATION),
        vol.Optional(ATTR_STATE, default=True): cv.boolean,
        vol.Optional(ATTR_COLOR): cv.match_all,
    },
    Planner.start_effect: {
        vol.Required(ATTR_EFFECT): cv.string,
        vol.Optional(ATTR_SPEED, default=1): vol.All(
            _typed(read_number, ATTR_SPEED, "x"), vol.Range(MIN_SPEED, MAX_SPEED)
        ),
        vol.Optional(ATTR_COLORS): cv.match_all,
    },
}
DIM_FIELDS: VolDictType = {
    vol.Required(ATTR_DIRECTION): _choice(DimDirection),
    vol.Optional(ATTR_DURATION, default=5): _seconds(ATTR_DURATION, MAX_DURATION),
}


@callback
def async_setup_services(hass: HomeAssistant) -> None:
    """Register the actions."""
    register = partial(
        service.async_register_batched_platform_entity_service,
        hass,
        DOMAIN,
        entity_domain=LIGHT_DOMAIN,
    )
    for plan, fields in DRAWINGS.items():
        register(
            plan.__name__,
            schema={**fields, **DRAW_FIELDS},
            func=partial(_async_draw, plan),
        )
    register("clear_layer", schema=LAYER_FIELDS, func=_async_clear_layer)
    register("dim", schema=DIM_FIELDS, func=_async_dim)
