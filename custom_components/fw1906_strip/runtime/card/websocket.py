"""The websocket commands of the dashboard card."""

from dataclasses import replace
from typing import Any

import voluptuous as vol

from homeassistant.auth.permissions.const import POLICY_READ
from homeassistant.components import websocket_api
from homeassistant.components.light import ATTR_EFFECT
from homeassistant.components.websocket_api import ActiveConnection
from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import ATTR_ENTITY_ID
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import Unauthorized
from homeassistant.helpers import config_validation as cv, entity_registry as er

from ...const import DOMAIN
from ...strip.errors import StripError
from ...strip.state.codec import MIX_PREFIX
from ...strip.state.commands import NO_EFFECT, TurnOn
from ..calls.actions import ATTR_COLORS, ATTR_SPEED, MAX_SPEED, MIN_SPEED, Planner
from ..calls.batch import Light
from ..calls.light_calls import refusal
from ..configuration import STRIP_KEY, unique_id_of
from ..controller import Controller, StripConfigEntry
from .previews import draw_clips
from .stream import FrameStream

ATTR_DETAILS = "details"

type Message = dict[str, Any]


@callback
def async_setup_websocket(hass: HomeAssistant) -> None:
    """Register the commands."""
    for command in (_subscribe, _preview, _checkpoint):
        websocket_api.async_register_command(hass, command)


@websocket_api.websocket_command(
    {
        vol.Required("type"): f"{DOMAIN}/subscribe",
        vol.Required(ATTR_ENTITY_ID): cv.entity_id,
        vol.Optional(ATTR_DETAILS, default=False): cv.boolean,
    }
)
@callback
def _subscribe(hass: HomeAssistant, connection: ActiveConnection, msg: Message) -> None:
    if not (found := _find(hass, connection, msg)):
        return
    entry, light = found
    stream = FrameStream(
        hass, connection, msg["id"], entry, light, details=msg[ATTR_DETAILS]
    )
    connection.subscriptions[msg["id"]] = stream.async_close
    connection.send_result(msg["id"])
    stream.async_attach(_controller(entry))


@websocket_api.websocket_command(
    {
        vol.Required("type"): f"{DOMAIN}/preview",
        vol.Required(ATTR_ENTITY_ID): cv.entity_id,
        vol.Optional(ATTR_SPEED, default=1): vol.All(
            vol.Any(int, float), vol.Range(MIN_SPEED, MAX_SPEED)
        ),
        vol.Optional(ATTR_COLORS): cv.match_all,
    }
)
@websocket_api.async_response
async def _preview(
    hass: HomeAssistant, connection: ActiveConnection, msg: Message
) -> None:
    if not (found := _find_running(hass, connection, msg)):
        return
    strip, light = found
    engine, view = strip.engine, light.view
    effects = [name for name in light.effect_list or () if name != NO_EFFECT]
    try:
        request = Planner(strip, light, msg | {ATTR_EFFECT: effects[0]}).start_effect()
    except StripError as err:
        raise refusal(err) from err
    color = engine.state.report_when_on(view).color
    assert isinstance(request.command, TurnOn)
    command = replace(request.command, color=color, brightness=255)
    clips = await hass.async_add_executor_job(
        draw_clips, engine.calibration, view.halves, command, effects
    )
    connection.send_result(msg["id"], clips)


@websocket_api.websocket_command(
    {
        vol.Required("type"): f"{DOMAIN}/checkpoint",
        vol.Required(ATTR_ENTITY_ID): cv.entity_id,
    }
)
@callback
def _checkpoint(
    hass: HomeAssistant, connection: ActiveConnection, msg: Message
) -> None:
    if not (found := _find_running(hass, connection, msg)):
        return
    strip, light = found
    state = hass.states.get(light.entity_id)
    assert state
    if (effect := light.effect) and effect.startswith(MIX_PREFIX):
        held = strip.storage.mixes.held
        if effect in held:
            held.remove(effect)
        held.append(effect)
    connection.send_result(
        msg["id"], {"state": state.state, "attributes": state.attributes}
    )


def _find(
    hass: HomeAssistant, connection: ActiveConnection, msg: Message
) -> tuple[StripConfigEntry, er.RegistryEntry] | None:
    """Return the strip or segment that a command names, or answer with an error."""
    entity_id = msg[ATTR_ENTITY_ID]
    if not connection.user.permissions.check_entity(entity_id, POLICY_READ):
        raise Unauthorized(entity_id=entity_id, permission=POLICY_READ)
    light = er.async_get(hass).async_get(entity_id)
    if light and light.platform == DOMAIN and light.config_entry_id:
        entry = hass.config_entries.async_get_entry(light.config_entry_id)
        if entry and (
            light.config_subentry_id
            or light.unique_id == unique_id_of(entry, STRIP_KEY)
        ):
            return entry, light
    connection.send_error(
        msg["id"],
        websocket_api.ERR_NOT_FOUND,
        f"{entity_id} is not the light of a strip or a segment",
    )
    return None


def _find_running(
    hass: HomeAssistant, connection: ActiveConnection, msg: Message
) -> tuple[Controller, Light] | None:
    """Return the same while it is loaded, or answer with an error."""
    if not (found := _find(hass, connection, msg)):
        return None
    entity_id = msg[ATTR_ENTITY_ID]
    if strip := _controller(found[0]):
        for light in strip.state_writer.wide:
            if light.entity_id == entity_id:
                return strip, light
    connection.send_error(
        msg["id"], websocket_api.ERR_NOT_FOUND, f"{entity_id} is not loaded"
    )
    return None


def _controller(entry: StripConfigEntry) -> Controller | None:
    return entry.runtime_data if entry.state is ConfigEntryState.LOADED else None
