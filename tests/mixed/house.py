"""A strip and its groups in a Home Assistant that steps without `await`."""

import asyncio
from contextlib import AsyncExitStack
import logging
from logging.handlers import BufferingHandler
import tempfile
import time

import pytest
from pytest_homeassistant_custom_component.common import (
    async_test_home_assistant,
    mock_storage,
)
import voluptuous as vol

from homeassistant import loader
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import frame
from tests.common import DOMAIN, Leds, Rig, add_groups, strip_entry
from tests.virtual_time import use_virtual_time

from .strategies import GROUPS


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
        self.rig = None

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
        await add_groups(hass, **GROUPS)
        leds = Leds(strip["chips"], strip["wiring"])
        await self._stack.enter_async_context(leds)
        connection = {"transport": "generic", "host": "127.0.0.1", "port": leds.port}
        entry = strip_entry(connection, "one", **strip)
        entry.add_to_hass(hass)
        self._stack.push_async_callback(
            hass.config_entries.async_unload, entry.entry_id
        )
        self.rig = Rig(hass, entry, leds)
        await self.rig.start()

    def close(self):
        self.run(self._stack.aclose())
        self.run(self._loop.shutdown_default_executor())
        self._loop.close()

    def call(self, action, target="light.desk", **fields):
        """Call an action, and return whether it was accepted."""
        try:
            self.run(self.rig.call(action, target, **fields))
        except (ServiceValidationError, vol.Invalid) as error:
            assert is_refusal(error)  # noqa: PT017
            self.wait(0.15)
            return False
        return True

    def wait(self, seconds):
        self.run(asyncio.sleep(seconds))

    def states(self):
        """Return all that the strip's lights report."""
        return {
            state.entity_id: (state.state, dict(state.attributes))
            for state in self.rig.hass.states.async_all("light")
            if state.name not in GROUPS
        }
