"""Fixtures for tests that run Home Assistant in this process."""

import asyncio
from contextlib import AsyncExitStack
import logging
import os
from pathlib import Path
import shlex
import sys
import time

import pytest

from custom_components import fw1906_strip
from homeassistant.config_entries import ConfigEntryState
from homeassistant.setup import async_setup_component
from tests.simulators.lgpio import FakeLgpio

from .common import DOMAIN, Leds, Rig, strip_entry
from .simulators.spidev import fake_spidev
from .virtual_time import use_virtual_time

pytest_plugins = ["tests.bridge_fixtures"]

ISOLATED = Path(__file__).parents[1] / "scripts/lib/isolated"

# Home Assistant's notes on each set-up cost a tenth of a test. -v and caplog log all.
logging.getLogger().setLevel(logging.WARNING)


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers(config):
    """Use no workers for a single file, or where they would swallow what is printed."""
    files = {argument.partition("::")[0] for argument in config.args}
    single = len(files) == 1 and Path(*files).is_file()
    return 0 if single or config.getoption("capture") == "no" else None


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_setupnodes(specs):
    """Give each worker its own network, so that their ports and mDNS never meet."""
    if os.environ.get("FW1906_ISOLATED"):
        for spec in specs:
            spec.python = shlex.join([str(ISOLATED), "--new", sys.executable])


def pytest_collection_modifyitems(items):
    """Start with the files that take long, so that the workers finish together."""
    e2e, slow = (
        {item.path for item in items if item.get_closest_marker(marker)}
        for marker in ("e2e", "slow")
    )
    items.sort(key=lambda item: (item.path not in e2e, item.path not in slow))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """In CI, a skipped test is a failure."""
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
        report.longrepr = f"Skipped in CI: {report.longrepr}"
    return report


@pytest.fixture(autouse=True)
def enable_event_loop_debug():
    """Leave asyncio's debug mode off: it records a stack for every callback."""


@pytest.fixture(autouse=True)
def skip_blueprints(request, monkeypatch):
    """Write the blueprints to disk only for the tests that are marked as using them."""

    async def install_nothing(hass):
        pass

    if not request.node.get_closest_marker("blueprints"):
        monkeypatch.setattr(fw1906_strip, "async_install_blueprints", install_nothing)


@pytest.fixture
def hass_config_dir(tmp_path_factory):
    """Give each test a folder of its own, for the files that it writes."""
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
    # A strip would load it later, and replace the switch actions that a test provides.
    assert await async_setup_component(hass, "switch", {})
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


@pytest.fixture
def spidev(tmp_path):
    """Return an SPI bus without hardware."""
    with fake_spidev(tmp_path) as fake:
        yield fake
