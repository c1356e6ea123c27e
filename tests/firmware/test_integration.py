"""The integration and the firmware together."""

import asyncio
import random

import pytest

from demo.waiting import wait_until
from tests.bridges import USUAL
from tests.common import DOMAIN, repair_issues, strip_entry
from tests.e2e.conftest import running_hass

from .host_bridge import MAC, PORT

pytestmark = pytest.mark.e2e

RED = bytes.fromhex("00 00 00 00 FF 00")
COLD = bytes.fromhex("FF 00 00 00 00 00")
FIFTY = {"chip": "fw1906", "chips": 50}


async def shows(bridge, frame):
    await asyncio.to_thread(bridge.wait_for, frame)


@pytest.mark.usefixtures("integration")
@pytest.mark.parametrize(("chips", "options"), [(50, FIFTY), (1024, {"outputs": 4})])
async def test_300_random_frames_arrive_exactly(
    hass, start_bridge, sender, chips, options
):
    bridge = await asyncio.to_thread(start_bridge, **options)
    connection = {"transport": "esphome", "host": "127.0.0.1", "port": PORT, "mac": MAC}
    # Two RGB pixels to a chip and no gamma let an action set every byte freely.
    entry = strip_entry(connection, MAC, chips=chips, wiring="RGBRGB", gamma=1)
    entry.add_to_hass(hass)
    assert await hass.config_entries.async_setup(entry.entry_id)
    await wait_until(lambda: hass.states.is_state("light.desk", "off"))

    rng = random.Random(chips)
    frames = [rng.randbytes(chips * 6) for _ in range(300)]
    for frame in frames:
        colors = [list(frame[at : at + 3]) for at in range(0, len(frame), 3)]
        fields = {"colors": colors, "mode": "blocks", "brightness": 255}
        await hass.services.async_call(
            DOMAIN, "paint", {"entity_id": "light.desk", **fields}, blocking=True
        )
        await shows(bridge, frame)

    assert bridge.history() == [bytes(chips * 6), *frames]
    assert "malformed" not in sender.counters()


async def add_strip(hass, name, output, **description):
    connection = {"transport": "esphome", "host": "127.0.0.1", "port": PORT, "mac": MAC}
    connection |= {"output": output}
    entry = strip_entry(connection, f"{MAC}-{output}", name=name, **description)
    entry.add_to_hass(hass)
    assert await hass.config_entries.async_setup(entry.entry_id)
    light = f"light.{name}"
    await wait_until(lambda: hass.states.is_state(light, "off"))
    red = {"entity_id": light, "rgb_color": (255, 0, 0), "brightness": 255}
    await hass.services.async_call("light", "turn_on", red, blocking=True)


@pytest.mark.usefixtures("integration")
async def test_four_strips_of_other_chips_share_a_bridge(hass, start_bridge, sender):
    bridge = await asyncio.to_thread(start_bridge, outputs=4)

    for output, (chip, wiring, red) in enumerate(USUAL[:4], 1):
        await add_strip(hass, chip, output, chip=chip, wiring=wiring, chips=7)
        await asyncio.to_thread(bridge.wait_for, bytes.fromhex(red) * 7, output)

    lengths = [len(await asyncio.to_thread(bridge.next_write, n)) for n in (1, 2, 3, 4)]
    assert lengths == [36, 30, 30, 21]
    # The first message may have crossed the key on its way.
    counters = sender.counters()
    assert counters.pop("refused", 0) <= 1
    assert (repair_issues(hass), counters.keys()) == ({}, {"frames"})


async def test_real_home_assistant_sets_up_lights_and_recovers(start_bridge, tmp_path):
    bridge = await asyncio.to_thread(start_bridge, **FIFTY)
    async with running_hass(tmp_path / "hass") as hass:
        client = hass.client
        form = await client.config_flow(
            {"next_step_id": "bridge"}, {"host": "127.0.0.1", "port": PORT}
        )
        offered = {
            field["name"]: field["description"]["suggested_value"]
            for field in form["data_schema"]
            if "description" in field
        }
        assert offered == {"name": "host-bridge", "chip": "fw1906", "chip_count": 50}
        form = await client.answer(form, {"name": "Desk", "max_current_ma": 0})
        created = await client.answer(form, {"wiring": "cwxgrb"})
        assert created["type"] == "create_entry"

        await client.wait_for_state("light.desk", "off")
        await client.call("light.turn_on", entity_id="light.desk", color_name="red")
        await shows(bridge, RED * 50)

        bridge.kill()
        await client.wait_for_state("light.desk", "unavailable", within=90)
        (bridge.flash / "v1.frame.1").unlink(missing_ok=True)
        await asyncio.to_thread(bridge.start)
        await shows(bridge, RED * 50)
        assert bridge.history() == [bytes(300), RED * 50]
        await client.wait_for_state("light.desk", "on")
        assert hass.log.count("Desk is unavailable") == 1
        assert hass.log.count("Desk is available again") == 1

        await client.call(
            "light.turn_on", entity_id="light.desk", color_temp_kelvin=6500
        )
        await shows(bridge, COLD * 50)

    assert await asyncio.to_thread(bridge.next_write) == COLD * 50
