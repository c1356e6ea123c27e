"""Finds the light that a websocket command names."""

from typing import Any

from homeassistant.auth.permissions.const import POLICY_READ
from homeassistant.components import websocket_api
from homeassistant.components.websocket_api import ActiveConnection
from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import ATTR_ENTITY_ID
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import Unauthorized
from homeassistant.helpers import entity_registry as er

from ...const import DOMAIN
from ...strip.errors import StripError
from ..calls.lights import Light
from ..calls.refusal import refusal
from ..configuration import STRIP_KEY, unique_id_of
from ..controller import Controller, StripConfigEntry

type Message = dict[str, Any]


def find(
    hass: HomeAssistant,
    connection: ActiveConnection,
    msg: Message,
    policy: str = POLICY_READ,
) -> tuple[StripConfigEntry, er.RegistryEntry] | None:
    """Return the strip or segment that a command names, or answer with an error."""
    entity_id = msg[ATTR_ENTITY_ID]
    if not connection.user.permissions.check_entity(entity_id, policy):
        raise Unauthorized(entity_id=entity_id, permission=policy)
    light = er.async_get(hass).async_get(entity_id)
    if light and light.platform == DOMAIN and light.config_entry_id:
        entry = hass.config_entries.async_get_entry(light.config_entry_id)
        if entry and (
            light.config_subentry_id
            or light.unique_id == unique_id_of(entry, STRIP_KEY)
        ):
            return entry, light
    error = StripError("not_a_strip_or_segment", entity_id=entity_id)
    refuse(connection, msg, websocket_api.ERR_NOT_FOUND, error)
    return None


def find_running(
    hass: HomeAssistant,
    connection: ActiveConnection,
    msg: Message,
    policy: str = POLICY_READ,
) -> tuple[Controller, Light] | None:
    """Return the same while it is loaded, or answer with an error."""
    if not (found := find(hass, connection, msg, policy)):
        return None
    entity_id = msg[ATTR_ENTITY_ID]
    if strip := controller_of(found[0]):
        for light in strip.lights:
            if light.entity_id == entity_id:
                return strip, light
    error = StripError("light_not_loaded", entity_id=entity_id)
    refuse(connection, msg, websocket_api.ERR_NOT_FOUND, error)
    return None


def refuse(
    connection: ActiveConnection, msg: Message, code: str, error: StripError
) -> None:
    """Answer with an error that the card can translate."""
    connection.send_error(
        msg["id"], code, str(refusal(error)), error.key, DOMAIN, error.placeholders
    )


def controller_of(entry: StripConfigEntry) -> Controller | None:
    """Return the controller of an entry that is loaded."""
    return entry.runtime_data if entry.state is ConfigEntryState.LOADED else None
