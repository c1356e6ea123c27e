"""A real Home Assistant is killed, and the bridge carries on as a lamp."""

import asyncio
import zlib

import pytest

from demo.waiting import wait_until
from tests.e2e.conftest import running_hass

from .lossy_network import LossyNetwork

pytestmark = pytest.mark.e2e

# Twelve chips wired CWXGRB.
RED, BLUE = bytes.fromhex("00 00 00 00 FF 00"), bytes.fromhex("00 00 00 00 00 FF")
PICTURE = (RED * 4 + bytes(6) * 4 + BLUE * 4).ljust(1024 * 6, b"\0")
CHIPS = 12
BLACK = bytes(len(PICTURE))
POWER_ON = {1: "previous", 2: "off", 3: "on"}
"""A strip on each of these outputs, named after its option."""
GOOD_BOOT = 10
PATIENCE = 90


class Home:
    """Home Assistant and the bridge, with a record of all that each strip shows."""

    def __init__(self, hass, bridge, sender):
        self.hass, self.bridge, self._sender = hass, bridge, sender
        self._expected = {}

    async def set_up(self, port):
        client = self.hass.client
        for output, power_on in POWER_ON.items():
            entry_id = await client.add_strip(
                power_on,
                port=port,
                send_only=False,
                chip_count=CHIPS,
                lights="none",
                output=str(output),
            )
            await self.set_power_on(entry_id, power_on)

    async def set_power_on(self, entry_id, power_on):
        client = self.hass.client
        form = await client.options_flow(entry_id)
        sections = {
            section["name"]: {"power_on": power_on}
            if any(field["name"] == "power_on" for field in section["schema"])
            else {}
            for section in form["data_schema"]
            if "schema" in section
        }
        assert (await client.options_flow(entry_id, sections))["type"] == "create_entry"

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
        await self.agrees("on", "on", "on")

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
        async with running_hass(tmp_path) as hass:
            home = Home(hass, bridge, sender)
            await home.set_up(network.port)
            await home.paint()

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
            await hass.kill()

    assert bool(network.lost) == bool(loss)
    assert "malformed" not in sender.counters()
