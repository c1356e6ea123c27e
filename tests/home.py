"""A home whose owner took every suggestion: its strips, rooms, scripts and card."""

import asyncio

from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    entity_registry as er,
)
from homeassistant.setup import async_setup_component

from .common import DOMAIN, Rig, segment

DEFAULT_TRANSITION = 0.3
SIDES = [segment("Left", 1, 2), segment("Right", 3, 4)]
DESK, LEFT, RIGHT = "light.desk", "light.left", "light.right"


class NewStrip(Rig):
    """A rig that also waits for the default transition."""

    async def settle(self):
        await super().settle()
        await asyncio.sleep(DEFAULT_TRANSITION)

    async def call(self, *args, **fields):
        await super().call(*args, **fields)
        await asyncio.sleep(DEFAULT_TRANSITION)

    def brightness(self, light=None):
        return self.attributes(light)["brightness"]

    async def run(self, *steps):
        """Run a script."""
        config = {"script": {"main": {"sequence": list(steps)}}}
        assert await async_setup_component(self.hass, "script", config)
        await self.hass.services.async_call("script", "main", blocking=True)
        await self.settle()

    async def apply(self, **entities):
        """Apply a scene that was written by hand. Each keyword names a light."""
        data = {"entities": {f"light.{name}": x for name, x in entities.items()}}
        await self.hass.services.async_call("scene", "apply", data, blocking=True)
        await self.settle()


async def new_strip(add, *args, **description):
    """Return what `add_strip` or `connect` sets up, with a new strip's defaults."""
    defaults = {"chips": 4, "lights": "halves"}
    rig = await add(
        *args, default_transition=DEFAULT_TRANSITION, **defaults | description
    )
    return NewStrip(rig.hass, rig.entry, rig.leds)


def step(action, light=DESK, **data):
    """Return a step of a script."""
    action = action if "." in action else f"{DOMAIN}.{action}"
    return {"action": action, "target": {"entity_id": light}, "data": data}


def at_once(*steps):
    return {"parallel": list(steps)}


def put_in_room(hass, *lights):
    """Put some lights' devices in the area `study`."""
    area = ar.async_get(hass).async_get_or_create("Study")
    for light in lights:
        device = er.async_get(hass).async_get(light).device_id
        dr.async_get(hass).async_update_device(device, area_id=area.id)


def google_request(lights, command, **params):
    """Return what Google sends for a command to a room."""
    execution = [{"command": f"action.devices.commands.{command}", "params": params}]
    commands = [{"devices": [{"id": x} for x in lights], "execution": execution}]
    execute = {"intent": "action.devices.EXECUTE", "payload": {"commands": commands}}
    return {"requestId": "1", "inputs": [execute]}
