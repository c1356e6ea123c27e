"""Streams a light's real frame to the dashboard card."""

import asyncio
from base64 import b64encode
from typing import Any

from homeassistant.auth.permissions.const import POLICY_CONTROL, POLICY_READ
from homeassistant.components import websocket_api
from homeassistant.components.light import DOMAIN as LIGHT_DOMAIN
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.util.signal_type import SignalType

from ...const import DOMAIN
from ...strip.engine import Engine
from ...strip.hardware.layout import Layout
from ...strip.hardware.view import View
from ..configuration import (
    STRIP_KEY,
    segment_key,
    segment_view,
    segments_of,
    unique_id_of,
)
from ..controller import Controller, StripConfigEntry
from .details import Activity, layout_details, pieces_of

FRAME_INTERVAL = 0.1


def entry_signal(entry_id: str) -> SignalType[Controller | None]:
    """Return the signal that gives an entry's new controller, or None on unload."""
    return SignalType(f"{DOMAIN}_entry_{entry_id}")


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
        self._pixels: bytes | None = None
        self._activity: Activity | None = None
        self._is_behind = False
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
        controller.engine.frame_listeners.add(self._frame_rendered)
        calibration, layout = controller.engine.calibration, controller.layout
        self._send(
            "layout",
            pixel_count=view.length,
            leds=layout.leds.only(view.halves)._asdict(),
            warm_kelvin=calibration.warm_kelvin,
            cold_kelvin=calibration.cold_kelvin,
            gamma=calibration.gamma,
            segments=[] if self._light.config_subentry_id else self._segments(layout),
            read_only=not self._may(POLICY_CONTROL, self._light.entity_id),
            **self._layout_details(layout, view),
        )
        self._frame_rendered()

    def _detach(self) -> None:
        if self._source:
            self._source[0].engine.frame_listeners.discard(self._frame_rendered)
        if self._pause:
            self._pause.cancel()
        self._source = self._pixels = self._activity = self._pause = None

    def _view(self, controller: Controller) -> View | None:
        if (segment_id := self._light.config_subentry_id) is None:
            return controller.layout.whole
        segment = self._entry.subentries.get(segment_id)
        return segment_view(segment.data, controller.layout) if segment else None

    def _segments(self, layout: Layout) -> list[dict[str, Any]]:
        return [
            {"name": each.title, "pieces": pieces_of(segment_view(each.data, layout))}
            for each in segments_of(self._entry)
            if self._readable(segment_key(each))
        ]

    def _layout_details(self, layout: Layout, view: View) -> dict[str, Any]:
        views = {STRIP_KEY: layout.whole} | {
            segment_key(segment): segment_view(segment.data, layout)
            for segment in segments_of(self._entry)
        }
        lights = [
            entity_id
            for key, other in views.items()
            if other and other.overlaps(view) and (entity_id := self._readable(key))
        ]
        return layout_details(layout, view) | {"lights": lights}

    def _readable(self, key: str) -> str | None:
        """Return the entity id of a light, if the user may see it."""
        entity_id = er.async_get(self._hass).async_get_entity_id(
            LIGHT_DOMAIN, DOMAIN, unique_id_of(self._entry, key)
        )
        return entity_id if entity_id and self._may(POLICY_READ, entity_id) else None

    def _may(self, policy: str, entity_id: str) -> bool:
        return self._connection.user.permissions.check_entity(entity_id, policy)

    def _frame_rendered(self) -> None:
        self._is_behind = True
        if not self._pause:
            self._catch_up()

    def _catch_up(self) -> None:
        self._pause = None
        may_read = self._may(POLICY_READ, self._light.entity_id)
        if self._is_behind and self._source and may_read:
            self._is_behind = False
            self._pause = self._hass.loop.call_later(FRAME_INTERVAL, self._catch_up)
            self._send_changes(self._source[0].engine, self._source[1])

    def _send_changes(self, engine: Engine, view: View) -> None:
        if (pixels := engine.film.frame.pixels(view)) != self._pixels:
            self._pixels = pixels
            self._send("frame", pixels=b64encode(pixels).decode())
        if (activity := Activity.of(engine, view)) != self._activity:
            self._activity = activity
            self._send("activity", **activity.fields(engine, view))

    def _send(self, kind: str, **fields: Any) -> None:
        self._connection.send_event(self._message_id, {"type": kind, **fields})
