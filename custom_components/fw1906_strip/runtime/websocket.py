"""Streams a light's real frame to the dashboard card."""

import asyncio
from base64 import b64encode
from typing import Any

import voluptuous as vol

from homeassistant.auth.permissions.const import POLICY_READ
from homeassistant.components import websocket_api
from homeassistant.components.light import DOMAIN as LIGHT_DOMAIN
from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import ATTR_ENTITY_ID
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import Unauthorized
from homeassistant.helpers import config_validation as cv, entity_registry as er
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.util.signal_type import SignalType

from ..const import CONF_FIRST, CONF_LAST, CONF_LEDS, DOMAIN
from ..strip.hardware.view import View
from .configuration import (
    STRIP_KEY,
    segment_key,
    segment_view,
    segments_of,
    unique_id_of,
)
from .controller import Controller, StripConfigEntry

FRAME_INTERVAL = 0.1


def entry_signal(entry_id: str) -> SignalType[Controller | None]:
    """Return the signal that gives an entry's new controller, or None on unload."""
    return SignalType(f"{DOMAIN}_entry_{entry_id}")


@callback
def async_setup_websocket(hass: HomeAssistant) -> None:
    """Register the command."""
    websocket_api.async_register_command(hass, _subscribe)


@websocket_api.websocket_command(
    {
        vol.Required("type"): f"{DOMAIN}/subscribe",
        vol.Required(ATTR_ENTITY_ID): cv.entity_id,
    }
)
@callback
def _subscribe(
    hass: HomeAssistant, connection: websocket_api.ActiveConnection, msg: dict[str, Any]
) -> None:
    entity_id = msg[ATTR_ENTITY_ID]
    if not connection.user.permissions.check_entity(entity_id, POLICY_READ):
        raise Unauthorized(entity_id=entity_id, permission=POLICY_READ)
    light = er.async_get(hass).async_get(entity_id)
    entry = None
    if light and light.platform == DOMAIN and light.config_entry_id:
        entry = hass.config_entries.async_get_entry(light.config_entry_id)
    if not (
        light
        and entry
        and (
            light.config_subentry_id
            or light.unique_id == unique_id_of(entry, STRIP_KEY)
        )
    ):
        connection.send_error(
            msg["id"],
            websocket_api.ERR_NOT_FOUND,
            f"{entity_id} is not the light of a strip or a segment",
        )
        return
    stream = FrameStream(hass, connection, msg["id"], entry, light)
    connection.subscriptions[msg["id"]] = stream.async_close
    connection.send_result(msg["id"])
    stream.async_attach(
        entry.runtime_data if entry.state is ConfigEntryState.LOADED else None
    )


class FrameStream:
    """One subscription, which outlives reloads of its entry."""

    def __init__(
        self,
        hass: HomeAssistant,
        connection: websocket_api.ActiveConnection,
        message_id: int,
        entry: StripConfigEntry,
        light: er.RegistryEntry,
    ) -> None:
        """Wait for a controller."""
        self._hass = hass
        self._connection = connection
        self._message_id = message_id
        self._entry = entry
        self._light = light
        self._source: tuple[Controller, View] | None = None
        self._sent: bytes | None = None
        self._pause: asyncio.TimerHandle | None = None
        self._disconnect = async_dispatcher_connect(
            hass, entry_signal(entry.entry_id), self.async_attach
        )

    @callback
    def async_close(self) -> None:
        """End the subscription."""
        self._disconnect()
        self._detach()

    @callback
    def async_attach(self, controller: Controller | None) -> None:
        """Follow a controller, starting with its layout and its frame."""
        self._detach()
        if controller is None or (view := self._view(controller)) is None:
            self._send("unloaded")
            return
        self._source = controller, view
        controller.frame_listeners.add(self._frame_rendered)
        calibration = controller.engine.settings.calibration
        self._send(
            "layout",
            pixel_count=view.length,
            leds=controller.layout.leds.only(view.halves)._asdict(),
            warm_kelvin=calibration.warm_kelvin,
            cold_kelvin=calibration.cold_kelvin,
            gamma=calibration.gamma,
            segments=[] if self._light.config_subentry_id else self._segments(),
        )
        self._frame_rendered()

    def _detach(self) -> None:
        if self._source:
            self._source[0].frame_listeners.discard(self._frame_rendered)
        if self._pause:
            self._pause.cancel()
        self._source = self._sent = self._pause = None

    def _view(self, controller: Controller) -> View | None:
        if (segment_id := self._light.config_subentry_id) is None:
            return controller.layout.whole
        segment = self._entry.subentries.get(segment_id)
        return segment_view(segment.data, controller.layout) if segment else None

    def _segments(self) -> list[dict[str, Any]]:
        registry = er.async_get(self._hass)
        segments = []
        for segment in segments_of(self._entry):
            unique_id = unique_id_of(self._entry, segment_key(segment))
            entity_id = registry.async_get_entity_id(LIGHT_DOMAIN, DOMAIN, unique_id)
            if entity_id and self._may_read(entity_id):
                place = {k: segment.data[k] for k in (CONF_FIRST, CONF_LAST, CONF_LEDS)}
                segments.append(
                    {"name": segment.title, "entity_id": entity_id, **place}
                )
        return segments

    def _may_read(self, entity_id: str) -> bool:
        return self._connection.user.permissions.check_entity(entity_id, POLICY_READ)

    def _frame_rendered(self) -> None:
        if self._pause or not self._source:
            return
        controller, view = self._source
        pixels = controller.engine.frame.pixels(view)
        if pixels != self._sent and self._may_read(self._light.entity_id):
            self._sent = pixels
            self._send("frame", pixels=b64encode(pixels).decode())
            self._pause = self._hass.loop.call_later(FRAME_INTERVAL, self._pause_ended)

    def _pause_ended(self) -> None:
        self._pause = None
        self._frame_rendered()

    def _send(self, kind: str, **fields: Any) -> None:
        self._connection.send_event(self._message_id, {"type": kind, **fields})
