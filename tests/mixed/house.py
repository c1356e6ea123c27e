"""Equal strips with their groups and rooms, in a Home Assistant without `await`."""

import asyncio
from contextlib import AsyncExitStack
from itertools import count
import json
import logging
from logging.handlers import BufferingHandler
import tempfile
import time
from unittest.mock import Mock

import pytest
from pytest_homeassistant_custom_component.common import (
    MockUser,
    async_test_home_assistant,
    mock_storage,
)
import voluptuous as vol

from homeassistant import loader
from homeassistant.components.websocket_api import ActiveConnection
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    entity_registry as er,
    frame,
)
from tests.common import DOMAIN, Leds, Rig, add_groups, segment, strip_entry
from tests.virtual_time import use_virtual_time

from .strategies import GROUPS, ROOMS

NAMES = "desk", "twin", "friend"


def is_refusal(error):
    """Return whether an error is a translated one of ours, or a group's own."""
    if isinstance(error, vol.Invalid):
        # A group of white lights turns some blues into a temperature below zero.
        return error.path == ["color_temp_kelvin"]
    return error.translation_domain == DOMAIN


class House:
    """Hypothesis's rules are plain functions, so each runs the loop for its step."""

    def __init__(self):
        self._loop = asyncio.new_event_loop()
        self._stack = AsyncExitStack()
        self.run = self._loop.run_until_complete
        self.errors = BufferingHandler(10**6)
        self.errors.setLevel(logging.ERROR)
        self.rigs = {}
        self._ids = count(1)
        self._replies = asyncio.Queue()

    async def open(self, strip):
        enter = self._stack.enter_context
        patch = enter(pytest.MonkeyPatch.context())
        use_virtual_time(patch)
        offset = time.time() - self._loop.time()
        patch.setattr(time, "time", lambda: self._loop.time() + offset)
        logging.getLogger().addHandler(self.errors)
        self._stack.callback(logging.getLogger().removeHandler, self.errors)
        enter(mock_storage())
        folder = enter(tempfile.TemporaryDirectory())
        hass = await self._stack.enter_async_context(
            async_test_home_assistant(self._loop, config_dir=folder)
        )
        self._stack.push_async_callback(hass.async_stop, force=True)
        frame.async_setup(hass)
        hass.data.pop(loader.DATA_CUSTOM_COMPONENTS)
        self.hass = hass
        groups = {
            group.format(name): [member.format(name) for member in members]
            for name in NAMES[:2]
            for group, members in GROUPS.items()
        }
        await add_groups(hass, **groups)
        for name in NAMES:
            await self._add_strip(name, strip)
        owner = MockUser(is_owner=True).add_to_hass(hass)
        self._card = ActiveConnection(
            Mock(),
            hass,
            self._replies.put_nowait,
            owner,
            None,
            None,
        )

    async def _add_strip(self, name, strip):
        hass, leds = self.hass, Leds(strip["chips"], strip["wiring"])
        await self._stack.enter_async_context(leds)
        connection = {"transport": "generic", "host": "127.0.0.1", "port": leds.port}
        parts = enumerate(strip["segments"])
        segments = [segment(f"{name} part {number}", *part) for number, part in parts]
        entry = strip_entry(
            connection, name, **strip | {"name": name, "segments": segments}
        )
        entry.add_to_hass(hass)
        self._stack.push_async_callback(
            hass.config_entries.async_unload, entry.entry_id
        )
        self.rigs[name] = Rig(hass, entry, leds)
        await self.rigs[name].start()
        for room, lights in ROOMS.items():
            area = ar.async_get(hass).async_create(room.format(name))
            for light in lights:
                device = er.async_get(hass).async_get(light.format(name)).device_id
                dr.async_get(hass).async_update_device(device, area_id=area.id)

    def close(self):
        self.run(self._stack.aclose())
        self.run(self._loop.shutdown_default_executor())
        self._loop.close()

    async def call(self, action, data, context=None):
        """Call an action, and return whether it was accepted."""
        domain, _, name = action.rpartition(".")
        try:
            await self.hass.services.async_call(
                domain or DOMAIN, name, data, True, context
            )
        except (ServiceValidationError, vol.Invalid) as error:
            assert is_refusal(error)  # noqa: PT017
            return False
        return True

    async def ask(self, command, **fields):
        """Send one of the card's commands, and return the reply."""
        message = {"id": next(self._ids), "type": f"{DOMAIN}/{command}", **fields}
        self._card.async_handle(json.loads(json.dumps(message)))
        reply = await self._replies.get()
        reply = reply if isinstance(reply, dict) else json.loads(reply)
        assert reply["success"] or reply["error"]["translation_domain"] == DOMAIN
        return reply

    def wait(self, seconds):
        self.run(asyncio.sleep(seconds))

    def states(self, name):
        """Return all that a strip's own lights report, with braces for its name."""
        return {
            state.entity_id.replace(name, "{}"): {"state": state.state}
            | {k: v for k, v in state.attributes.items() if k != "friendly_name"}
            for state in self.hass.states.async_all("light")
            if state.object_id.startswith(name) and "entity_id" not in state.attributes
        }
