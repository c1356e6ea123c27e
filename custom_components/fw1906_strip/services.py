"""Registers the actions."""

import asyncio
from collections.abc import Callable
from functools import partial

import voluptuous as vol

from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_BRIGHTNESS_PCT,
    DOMAIN as LIGHT_DOMAIN,
)
from homeassistant.core import HomeAssistant, ServiceCall, callback
from homeassistant.helpers import config_validation as cv, service

from .const import DOMAIN
from .light import BaseLight
from .runtime.calls import schemas
from .runtime.calls.actions import (
    ATTR_DIRECTION,
    ATTR_EXPIRES,
    ATTR_LAYER,
    ATTR_PRIORITY,
    Parser,
    is_layered,
)
from .runtime.calls.adaptive_lighting import async_tell_of_dimming
from .runtime.calls.gatherer import async_get_gatherer
from .runtime.calls.light_calls import transition_in
from .runtime.calls.lights import Fields
from .runtime.calls.refusal import refusal
from .runtime.calls.targets import async_with_group_members
from .strip.errors import StripError
from .strip.render.layer import DEFAULT_PRIORITY
from .strip.render.layers import LIVE
from .strip.state.commands import DimDirection, LayerOptions, Request

type Parse = Callable[[Parser], Request]

DRAWINGS = {
    Parser.paint: schemas.PAINT_FIELDS,
    Parser.gauge: schemas.GAUGE_FIELDS,
    Parser.wipe: schemas.WIPE_FIELDS,
    Parser.start_effect: schemas.EFFECT_FIELDS,
}
ACTIONS = {parse: own | schemas.DRAW_FIELDS for parse, own in DRAWINGS.items()} | {
    Parser.clear_layer: schemas.LAYER_FIELDS,
    Parser.dim: schemas.DIM_FIELDS,
}


@callback
def async_setup_services(hass: HomeAssistant) -> None:
    """Register the actions."""
    for parse, fields in ACTIONS.items():
        service.async_register_batched_platform_entity_service(
            hass,
            DOMAIN,
            parse.__name__,
            entity_domain=LIGHT_DOMAIN,
            func=partial(_async_handle, parse),
            schema=vol.All(
                cv.make_entity_service_schema(fields),
                partial(async_with_group_members, hass),
            ),
        )


async def _async_handle(
    parse: Parse, lights: list[BaseLight], call: ServiceCall
) -> None:
    """Carry out an action on the lights that can follow, and refuse it if none can."""
    fields = _drawing_fields(call.data) if parse in DRAWINGS else call.data
    action = async_get_gatherer(call.hass).async_begin(
        call.context, call.service, fields
    )
    errors: list[BaseException] = []
    waiters = []
    for light in sorted(lights, key=lambda light: light.view.width_order):
        strip = light.controller
        try:
            request = parse(Parser(strip, light, fields))
        except StripError as err:
            errors.append(refusal(err))
            continue
        waiters.append(action.add(strip, light, request))
        if parse in DRAWINGS and is_layered(fields):
            action.strips[strip].layer = LayerOptions(
                fields.get(ATTR_LAYER),
                fields.get(ATTR_EXPIRES),
                fields.get(ATTR_PRIORITY),
                transition_in(strip, fields),
            )
    results = await asyncio.gather(*filter(None, waiters), return_exceptions=True)
    if None not in results:
        raise [*filter(None, results), *errors][0]
    if parse is Parser.dim and fields[ATTR_DIRECTION] is not DimDirection.STOP:
        lit = [light.entity_id for light in lights if light.is_on]
        end = 255 if fields[ATTR_DIRECTION] is DimDirection.UP else 1
        await async_tell_of_dimming(call.hass, lit, end, call.context)


def _drawing_fields(data: Fields) -> Fields:
    """Return an action's fields with one brightness, or refuse those that conflict."""
    fields = dict(data)
    if (percent := fields.get(ATTR_BRIGHTNESS_PCT)) is not None:
        if ATTR_BRIGHTNESS in fields:
            raise refusal(StripError("two_brightnesses"))
        fields[ATTR_BRIGHTNESS] = max(round(255 * percent / 100), int(percent > 0))
    if fields.get(ATTR_LAYER, "").casefold() == LIVE:
        raise refusal(StripError("layer_is_live"))
    # The action editor of release 1.2.0 put the default into every action it made.
    priority = fields.get(ATTR_PRIORITY, DEFAULT_PRIORITY)
    if priority != DEFAULT_PRIORITY and not is_layered(fields):
        raise refusal(StripError("priority_needs_layer"))
    return fields
