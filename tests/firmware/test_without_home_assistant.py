"""A real Home Assistant is killed, and the bridge carries on as a lamp."""

import asyncio
from contextlib import asynccontextmanager
import json
import zlib

import pytest

from demo.hass import Hass, hass_python
from demo.waiting import wait_until
from tests.common import DOMAIN

from .host_bridge import GOOD_BOOT, MAC
from .lossy_network import LossyNetwork

pytestmark = pytest.mark.e2e

# Twelve chips wired CWXGRB.
RED, BLUE = bytes.fromhex("00 00 00 00 FF 00"), bytes.fromhex("00 00 00 00 00 FF")
PICTURE = (RED * 4 + bytes(6) * 4 + BLUE * 4).ljust(1024 * 6, b"\0")
CHIPS = 12
BLACK = bytes(len(PICTURE))
POWER_ON = {1: "previous", 2: "off", 3: "on"}
"""A strip on each of these outputs, named after its option."""
PATIENCE = 90


@asynccontextmanager
async def hass_with_strips(folder, port):
    """Run a Home Assistant that has the three strips, and then check its log."""
    hass = Hass(folder, python=hass_python())
    path = folder / ".storage/core.config_entries"
    stored = json.loads(path.read_text())
    bridge = {"transport": "esphome", "host": "127.0.0.1", "port": port, "mac": MAC}
    strip = {
        "chip": "fw1906",
        "chip_count": CHIPS,
        "wiring": "CWXGRB",
        "lights": "none",
    }
    stored["data"]["entries"] += [
        {
            "entry_id": name,
            "domain": DOMAIN,
            "title": name,
            "version": 1,
            "source": "user",
            "data": bridge | strip | {"output": output},
            "options": {"power_on": name},
        }
        for output, name in POWER_ON.items()
    ]
    path.write_text(json.dumps(stored))
    await hass.start()
    try:
        yield hass
    finally:
        await hass.kill()
    assert hass.complaints() == []


class Home:
    """Home Assistant and the bridge, with a record of all that each strip shows."""

    def __init__(self, hass, bridge, sender):
        self.hass, self.bridge, self._sender = hass, bridge, sender
        self._expected = {}

    async def paint(self):
        for name in POWER_ON.values():
            await self.hass.client.wait_for_state(f"light.{name}", "off")
            await self.hass.client.call(
                "fw1906_strip.paint",
                entity_id=f"light.{name}",
                colors=["red", "black", "blue"],
                mode="blocks",
                brightness=255,
                transition=0,
            )
        self._expected = {output: [BLACK] for output in POWER_ON}
        await self.shows(PICTURE, PICTURE, PICTURE)

    async def shows(self, *frames):
        """Wait for these frames, and check that the strips have shown no others."""
        for output, frame in zip(POWER_ON, frames, strict=True):
            await asyncio.to_thread(self.bridge.wait_for, frame, output)
            if self._expected[output][-1:] != [frame]:
                self._expected[output].append(frame)
            assert self.bridge.history(output) == self._expected[output], output

    async def press(self):
        await asyncio.to_thread(self.bridge.press)

    async def power_cycle(self):
        await asyncio.to_thread(self.bridge.skip, GOOD_BOOT)
        await asyncio.to_thread(self.bridge.power_cycle)
        self._expected = {output: [] for output in POWER_ON}

    async def agrees(self, *states):
        """Wait until both sides say the same, and more frames have come since."""
        held = {"standby": zlib.crc32(PICTURE[: CHIPS * 6]), "saved": True}
        for (output, name), state in zip(POWER_ON.items(), states, strict=True):
            await self.hass.client.wait_for_state(
                f"light.{name}", state, within=PATIENCE
            )
            told = held | {"lit": state == "on", "power_on": name, "switched": None}
            await wait_until(
                lambda n=output, told=told: (
                    told == {key: self._sender.output(n).get(key) for key in told}
                ),
                lambda n=output: f"The bridge says {self._sender.output(n)}",
                PATIENCE,
            )
        enough = self._sender.counters()["frames"] + len(POWER_ON)
        await wait_until(lambda: self._sender.counters()["frames"] >= enough)


@pytest.mark.parametrize("loss", [0, 1 / 3], ids=["sound", "a third lost"])
async def test_lamp_outlives_home_assistant(start_bridge, sender, tmp_path, loss):
    bridge = await asyncio.to_thread(start_bridge, outputs=4)
    with LossyNetwork(loss, seed=1906) as network:
        async with hass_with_strips(tmp_path, network.port) as hass:
            home = Home(hass, bridge, sender)
            await home.paint()
            await home.agrees("on", "on", "on")

            await hass.kill()
            for frame in (BLACK, PICTURE):
                await home.press()
                await home.shows(frame, frame, frame)
            await home.power_cycle()
            await home.shows(PICTURE, BLACK, PICTURE)
            await home.press()
            await home.shows(BLACK, BLACK, BLACK)
            await home.power_cycle()
            await home.shows(BLACK, BLACK, PICTURE)

            # It last knew all three as lit.
            await hass.start()
            await home.agrees("off", "off", "on")
            await home.shows(BLACK, BLACK, PICTURE)

            for state, frame in (("off", BLACK), ("on", PICTURE)):
                await home.press()
                await home.agrees(state, state, state)
                await home.shows(frame, frame, frame)
            # Its frames light the strip that starts black.
            await home.power_cycle()
            await asyncio.to_thread(bridge.wait_for, PICTURE, 2)
            await home.agrees("on", "on", "on")
            assert [bridge.history(output) for output in POWER_ON] == [
                [PICTURE],
                [BLACK, PICTURE],
                [PICTURE],
            ]

    assert bool(network.lost) == bool(loss)
    assert sender.status()["paired"]
    assert "malformed" not in sender.counters()
