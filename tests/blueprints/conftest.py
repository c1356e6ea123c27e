"""Loads the blueprints as automations for a simulated strip."""

import asyncio
from pathlib import Path

import pytest

from homeassistant.setup import async_setup_component
from homeassistant.util.yaml import dump

from ..common import SETTLE
from .common import follow_notifications, notifications


@pytest.fixture
async def rig(add_strip):
    return await add_strip()


@pytest.fixture
async def automate(hass, rig, caplog):
    """Return a function that saves an automation for the strip, as the editor does."""
    automations = {}
    assert await async_setup_component(hass, "persistent_notification", {})
    follow_notifications(hass)

    async def save(name, alias="Test", **inputs):
        use = {
            "path": f"fw1906_strip/{name}.yaml",
            "input": {"light": rig.light} | inputs,
        }
        automations[alias] = {"id": alias, "alias": alias, "use_blueprint": use}
        config = {"automation": list(automations.values())}
        Path(hass.config.path("configuration.yaml")).write_text(dump(config))
        if hass.is_running:
            assert await async_setup_component(hass, "automation", {})
            await hass.services.async_call("automation", "reload", blocking=True)
        else:
            assert await async_setup_component(hass, "automation", config)
        assert hass.states.get(f"automation.{alias.lower()}").state == "on"
        await asyncio.sleep(SETTLE)

    yield save
    await hass.services.async_call("automation", "turn_off", {"entity_id": "all"}, True)
    logged = [
        record.getMessage()
        for record in caplog.get_records("call")
        if record.levelname in {"WARNING", "ERROR"}
        and record.name.startswith(
            ("homeassistant.components", "homeassistant.helpers")
        )
    ]
    assert not logged or notifications(hass), "Only the log tells of a failure"
