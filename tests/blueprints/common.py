"""What the blueprints' tests trigger them with."""

import asyncio
from datetime import datetime
from itertools import pairwise

from pytest_homeassistant_custom_component.common import mock_restore_cache

from demo.strip import decode
from homeassistant.components import persistent_notification
from homeassistant.core import CoreState, State, callback
from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    entity_registry as er,
)
from homeassistant.util import dt as dt_util

FIRST, LAST = "binary_sensor.hall", "binary_sensor.landing"
NOTIFICATIONS = "notifications_in_view"
TANK = "sensor.tank"
HOME = "input_boolean.home"
WHEN_HOME = [{"condition": "state", "entity_id": HOME, "state": "on"}]
EVERY_PIXEL = list(range(1, 21))


def turns_on(entity_id):
    return [{"trigger": "state", "entity_id": entity_id, "to": "on"}]


def events(*names):
    return [{"trigger": "event", "event_type": name} for name in names]


async def report(hass, entity_id, state, wait=0.2):
    hass.states.async_set(entity_id, state)
    await asyncio.sleep(wait)


async def fire(hass, event, wait=0.2):
    hass.bus.async_fire(event)
    await asyncio.sleep(wait)


def follow_notifications(hass):
    """Keep track of the notifications from now on."""
    shown = hass.data[NOTIFICATIONS] = {}

    @callback
    def update(kind, changed):
        shown.update(changed)
        if kind is persistent_notification.UpdateType.REMOVED:
            for key in changed:
                del shown[key]

    persistent_notification.async_register_callback(hass, update)


def notifications(hass):
    """Return the text of the notifications that the user sees."""
    shown = hass.data[NOTIFICATIONS].values()
    return " ".join(" ".join(one["message"].split()) for one in shown)


def before_start(hass, last_triggered):
    """Go back to before Home Assistant's start, with an automation that ran before."""
    hass.set_state(CoreState.not_running)
    attributes = {"last_triggered": last_triggered.isoformat()}
    mock_restore_cache(hass, [State("automation.test", "on", attributes)])


def local(moment):
    zone = dt_util.get_default_time_zone()
    return datetime.fromisoformat(moment).replace(tzinfo=zone)


def put_in_area(hass, light, name):
    area = ar.async_get(hass).async_get_or_create(name)
    device_id = er.async_get(hass).async_get(light).device_id
    dr.async_get(hass).async_update_device(device_id, area_id=area.id)


def edges_in(leds):
    """Return the pixels that ever differed from the next by more than rounding."""
    return sorted(
        {
            number
            for frame in leds.frames
            for number, pair in enumerate(pairwise(decode(frame.data, leds.wiring)), 1)
            if any(abs(one - other) > 1 for one, other in zip(*pair, strict=True))
        }
    )
