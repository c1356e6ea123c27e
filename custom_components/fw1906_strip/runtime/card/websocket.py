"""The websocket commands of the dashboard card."""

import asyncio
from collections.abc import Hashable
from dataclasses import replace

import voluptuous as vol

from homeassistant.auth.permissions.const import POLICY_CONTROL
from homeassistant.components import websocket_api
from homeassistant.components.light import ATTR_EFFECT
from homeassistant.components.websocket_api import ActiveConnection
from homeassistant.const import ATTR_ENTITY_ID, CONF_ACTION
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.typing import VolDictType
from homeassistant.util.hass_dict import HassKey

from ...const import DOMAIN
from ...strip.errors import StripError
from ...strip.state.commands import NO_EFFECT, Rank, Request, StartEffect, Timing, Undo
from ...strip.state.undo import Change
from ..calls.actions import ATTR_COLORS, ATTR_SPEED, Parser
from ..calls.gatherer import async_get_gatherer
from ..calls.refusal import refusal
from ..calls.schemas import EFFECT_FIELDS
from ..controller import Controller
from .lookup import Message, controller_of, find, find_running, refuse
from .previews import Previews
from .stream import FrameStream
from .undo import async_history

ATTR_DATA = "data"
ATTR_STEP = "step"
ERR_BUSY = "busy"

PREVIEWS: HassKey[Previews] = HassKey(f"{DOMAIN}_previews")
UNDOABLE = [
    f"{DOMAIN}.paint",
    f"{DOMAIN}.start_effect",
    "light.turn_off",
    "light.turn_on",
    "scene.turn_on",
]
STEP_FIELDS: VolDictType = {
    vol.Required(ATTR_ENTITY_ID): cv.entity_id,
    vol.Required(ATTR_STEP): vol.All(cv.string, vol.Length(max=64)),
}


@callback
def async_setup_websocket(hass: HomeAssistant) -> None:
    """Register the commands."""
    hass.data[PREVIEWS] = Previews(hass)
    for command in (_subscribe, _preview, _change, _undo):
        websocket_api.async_register_command(hass, command)


@websocket_api.websocket_command(
    {
        vol.Required("type"): f"{DOMAIN}/subscribe",
        vol.Required(ATTR_ENTITY_ID): cv.entity_id,
    }
)
@callback
def _subscribe(hass: HomeAssistant, connection: ActiveConnection, msg: Message) -> None:
    if not (found := find(hass, connection, msg)):
        return
    entry, light = found
    stream = FrameStream(hass, connection, msg["id"], entry, light)
    connection.subscriptions[msg["id"]] = stream.async_close
    connection.send_result(msg["id"])
    stream.async_attach(controller_of(entry))


@websocket_api.websocket_command(
    {
        vol.Required("type"): f"{DOMAIN}/preview",
        vol.Required(ATTR_ENTITY_ID): cv.entity_id,
        vol.Optional(ATTR_SPEED): EFFECT_FIELDS[ATTR_SPEED],
        vol.Optional(ATTR_COLORS): cv.match_all,
    }
)
@websocket_api.async_response
async def _preview(
    hass: HomeAssistant, connection: ActiveConnection, msg: Message
) -> None:
    if not (found := find_running(hass, connection, msg)):
        return
    previews, user_id = hass.data[PREVIEWS], connection.user.id
    if not previews.has_room_for(user_id):
        refuse(connection, msg, ERR_BUSY, StripError("previews_busy"))
        return
    strip, light = found
    engine, view = strip.engine, light.view
    effects = [name for name in light.effect_list or () if name != NO_EFFECT]
    try:
        request = Parser(strip, light, msg | {ATTR_EFFECT: effects[0]}).start_effect()
    except StripError as err:
        raise refusal(err) from err
    color = engine.color_when_on(view)
    assert isinstance(request.command, StartEffect)
    command = replace(request.command, color=color, brightness=255)
    task = asyncio.current_task()
    assert task
    # So that the work ends with the connection.
    connection.subscriptions[msg["id"]] = task.cancel
    try:
        clips = await previews.async_draw(
            user_id, engine.calibration, view.halves, command, effects
        )
    finally:
        connection.subscriptions.pop(msg["id"], None)
    connection.send_result(msg["id"], clips)


@websocket_api.websocket_command(
    {
        vol.Required("type"): f"{DOMAIN}/change",
        **STEP_FIELDS,
        vol.Required(CONF_ACTION): vol.In(UNDOABLE),
        vol.Optional(ATTR_DATA, default=dict): dict,
    }
)
@websocket_api.async_response
async def _change(
    hass: HomeAssistant, connection: ActiveConnection, msg: Message
) -> None:
    if not (found := find_running(hass, connection, msg, POLICY_CONTROL)):
        return
    strip, history = found[0], async_history(hass, connection)
    domain, service = msg[CONF_ACTION].split(".")
    data = {ATTR_ENTITY_ID: msg[ATTR_ENTITY_ID]} | msg[ATTR_DATA]
    context = connection.context(msg)
    changes: list[Change] = []
    strip.changes_by_context[context.id] = changes
    try:
        await hass.services.async_call(domain, service, data, True, context)
    finally:
        # A scene may have set this light, and failed on another.
        if strip.changes_by_context.pop(context.id):
            history.add(_step_key(strip, msg), changes)
    connection.send_result(msg["id"], {"changed": bool(changes)})


@websocket_api.websocket_command(
    {
        vol.Required("type"): f"{DOMAIN}/undo",
        **STEP_FIELDS,
    }
)
@websocket_api.async_response
async def _undo(
    hass: HomeAssistant, connection: ActiveConnection, msg: Message
) -> None:
    if not (found := find_running(hass, connection, msg, POLICY_CONTROL)):
        return
    (strip, light), context = found, connection.context(msg)
    undone: list[Change] = []
    if changes := async_history(hass, connection).pop(_step_key(strip, msg), None):
        views = [one.view for one in strip.lights if one.rank is not Rank.PIXEL]
        timing = Timing(strip.engine.settings.default_transition)
        request = Request(strip.layout.whole, Undo(changes, views), timing)
        strip.changes_by_context[context.id] = undone
        try:
            await async_get_gatherer(hass).async_carry_out(
                context, strip, light, request
            )
        finally:
            del strip.changes_by_context[context.id]
    connection.send_result(msg["id"], {"undone": bool(undone)})


def _step_key(strip: Controller, msg: Message) -> Hashable:
    """Return what names a step. Its pixels fit no strip with other runs."""
    return msg[ATTR_ENTITY_ID], msg[ATTR_STEP], strip.layout
