"""Registers the actions."""

import asyncio
from collections.abc import Callable, Coroutine
from functools import partial
from typing import Any

from homeassistant.components.light import ATTR_BRIGHTNESS, ATTR_BRIGHTNESS_PCT
from homeassistant.const import ATTR_ENTITY_ID
from homeassistant.core import HomeAssistant, ServiceCall, callback
from homeassistant.helpers import config_validation as cv, entity_platform, service
from homeassistant.helpers.entity import Entity
from homeassistant.helpers.typing import VolDictType

from .const import DOMAIN
from .light import BaseLight
from .runtime.calls import schemas
from .runtime.calls.actions import (
    ATTR_DIRECTION,
    ATTR_DURATION,
    ATTR_EXPIRES,
    ATTR_LAYER,
    ATTR_PRIORITY,
    Planner,
    is_layered,
)
from .runtime.calls.batch import Call, Fields
from .runtime.calls.light_calls import transition_in
from .runtime.calls.origins import async_get_origins
from .runtime.calls.refusal import refusal
from .runtime.calls.targets import async_groups_in, async_targets
from .runtime.controller import Controller
from .strip.errors import StripError
from .strip.render.saved import LayerOptions
from .strip.state.commands import Request

type Plan = Callable[[Planner], Request]
type Action = Callable[[list[BaseLight], ServiceCall], Coroutine[Any, Any, None]]


async def _async_draw(plan: Plan, lights: list[BaseLight], call: ServiceCall) -> None:
    fields = dict(call.data)
    if (percent := fields.get(ATTR_BRIGHTNESS_PCT)) is not None:
        if ATTR_BRIGHTNESS in fields:
            raise refusal(StripError("two_brightnesses"))
        fields[ATTR_BRIGHTNESS] = max(round(255 * percent / 100), int(percent > 0))
    planned = _plan(plan, lights, fields)
    origin = async_get_origins(call.hass).async_begin([x.entity_id for x in planned])
    if not is_layered(fields):
        waiters = [
            light.controller.batcher.async_submit(
                Call(light, call.context, fields, None, origin, requests=[request])
            )
            for light, request in planned.items()
        ]
        await asyncio.gather(*filter(None, waiters))
        return
    by_strip: dict[Controller, list[Request]] = {}
    for light, request in planned.items():
        request.cause = origin
        by_strip.setdefault(light.controller, []).append(request)
    name, expires = fields.get(ATTR_LAYER), fields.get(ATTR_EXPIRES)
    for strip, requests in by_strip.items():
        fade_out = transition_in(strip, fields)
        options = LayerOptions(name, expires, fields.get(ATTR_PRIORITY), fade_out)
        strip.engine.draw(requests, options)


def _plan(
    plan: Plan, lights: list[BaseLight], fields: Fields
) -> dict[BaseLight, Request]:
    """Plan for the lights that can follow, and refuse if none can."""
    planned, errors = {}, []
    for light in lights:
        try:
            if is_layered(fields):
                light.engine.layers.check(fields.get(ATTR_LAYER))
            planned[light] = plan(Planner(light.controller, light, fields))
        except StripError as err:
            errors.append(err)
    if not planned:
        raise refusal(errors[0]) from errors[0]
    return planned


async def _async_dim(lights: list[BaseLight], call: ServiceCall) -> None:
    by_strip: dict[Controller, list[BaseLight]] = {}
    for light in lights:
        by_strip.setdefault(light.controller, []).append(light)
    how = call.data[ATTR_DIRECTION], call.data[ATTR_DURATION]
    await asyncio.gather(
        *(strip.ramps.async_dim(own, *how, call) for strip, own in by_strip.items())
    )


async def _async_clear_layer(lights: list[BaseLight], call: ServiceCall) -> None:
    for light in lights:
        transition = transition_in(light.controller, call.data)
        light.engine.clear_layer(call.data.get(ATTR_LAYER), light.view, transition)


async def _async_handle(action: Action, call: ServiceCall) -> None:
    """Run an action on our lights, widest first, with those in light groups."""
    hass, data = call.hass, dict(call.data)
    ours = {
        entity_id: entity
        for platform in entity_platform.async_get_platforms(hass, DOMAIN)
        for entity_id, entity in platform.entities.items()
        if isinstance(entity, BaseLight)
    }
    named = data.get(ATTR_ENTITY_ID, [])
    groups = async_groups_in(hass, async_targets(hass, data) - ours.keys())
    if groups and isinstance(named, list):
        members = ours.keys() & set().union(*groups.values())
        data[ATTR_ENTITY_ID] = [*members.union(named) - groups.keys()]

    async def run(entities: list[Entity], call: ServiceCall) -> None:
        lights = [ours[entity.entity_id] for entity in entities]
        await action(sorted(lights, key=lambda light: light.width_order), call)

    call = ServiceCall(hass, call.domain, call.service, data, call.context)
    await service.batched_entity_service_call(hass, ours, run, call)


@callback
def async_setup_services(hass: HomeAssistant) -> None:
    """Register the actions."""
    drawings = {
        Planner.paint: schemas.PAINT_FIELDS,
        Planner.gauge: schemas.GAUGE_FIELDS,
        Planner.wipe: schemas.WIPE_FIELDS,
        Planner.start_effect: schemas.EFFECT_FIELDS,
    }
    actions: dict[str, tuple[Action, VolDictType]] = {
        plan.__name__: (partial(_async_draw, plan), own | schemas.DRAW_FIELDS)
        for plan, own in drawings.items()
    }
    actions["clear_layer"] = _async_clear_layer, schemas.LAYER_FIELDS
    actions["dim"] = _async_dim, schemas.DIM_FIELDS
    for name, (action, fields) in actions.items():
        schema = cv.make_entity_service_schema(fields)
        hass.services.async_register(
            DOMAIN, name, partial(_async_handle, action), schema
        )
