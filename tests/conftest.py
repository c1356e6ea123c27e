"""Fixtures for tests that run Home Assistant in this process."""

import asyncio
from contextlib import AsyncExitStack
import os
import sys
import time

import pytest

from homeassistant.config_entries import ConfigEntryState

from .common import DOMAIN, Leds, Rig, strip_entry
from .fake_lgpio import FakeLgpio
from .virtual_time import use_virtual_time


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """In CI, a skipped test is a failure."""
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
        report.longrepr = f"Skipped in CI: {report.longrepr}"
    return report


@pytest.fixture
def hass_config_dir(tmp_path_factory):
    """Give each test a folder of its own, since the integration installs blueprints."""
    return str(tmp_path_factory.mktemp("config"))


@pytest.fixture
async def virtual_time(monkeypatch):
    """Make sleeps exact and instant."""
    use_virtual_time(monkeypatch)


@pytest.fixture
async def move_wall_clock(virtual_time, monkeypatch):
    """Tie the date to virtual time, and return a function that skips some seconds."""
    loop = asyncio.get_running_loop()
    offset = time.time() - loop.time()
    monkeypatch.setattr(time, "time", lambda: loop.time() + offset)

    def move(seconds):
        nonlocal offset
        offset += seconds

    return move


@pytest.fixture
async def integration(hass, enable_custom_integrations, socket_enabled):
    """Let Home Assistant find the integration, and unload it after the test."""
    yield
    for flow in hass.config_entries.flow.async_progress():
        hass.config_entries.flow.async_abort(flow["flow_id"])
    await hass.async_block_till_done()
    for entry in hass.config_entries.async_entries(DOMAIN):
        if entry.state in (ConfigEntryState.LOADED, ConfigEntryState.SETUP_RETRY):
            await hass.config_entries.async_unload(entry.entry_id)


@pytest.fixture
async def add_leds(virtual_time, integration):
    """Return a function that starts a simulated strip."""
    async with AsyncExitStack() as stack:

        async def add(chips=20, wiring="CWXGRB"):
            return await stack.enter_async_context(Leds(chips, wiring))

        yield add


@pytest.fixture
def add_strip(hass, add_leds):
    """Return a function that sets up a send-only strip, given as to `strip_entry`."""

    async def add(*, chips=20, wiring="CWXGRB", **description):
        leds = await add_leds(chips, wiring)
        entry = strip_entry(
            {"transport": "generic", "host": "127.0.0.1", "port": leds.port},
            f"127.0.0.1:{leds.port}",
            chips=chips,
            wiring=wiring,
            **description,
        )
        entry.add_to_hass(hass)
        rig = Rig(hass, entry, leds)
        await rig.start()
        return rig

    return add


@pytest.fixture
def pins(monkeypatch):
    """Let the real rpi-lgpio believe in a Raspberry Pi 4, and return its pins."""
    lgpio = FakeLgpio()
    monkeypatch.setenv("RPI_LGPIO_REVISION", "c03114")
    monkeypatch.setitem(sys.modules, "lgpio", lgpio)
    yield lgpio
    sys.modules.pop("RPi.GPIO", None)
