"""What is particular to our own firmware."""

import asyncio
import json

import pytest

from .common import PROBE, RED, issues, our_log, text_of
from .esphome_simulator import status_packet
from .wled_simulator import WledSimulator


@pytest.mark.parametrize(
    ("setting", "value", "key", "advice"),
    [
        ("chips", 9, "esphome_too_short", "count to 10"),
        ("chip", "ge1603r", "esphome_wrong_chip", "chip to fw1906"),
    ],
)
async def test_repair(hass, connect, esphome, setting, value, key, advice):
    await connect(esphome)
    right = getattr(esphome, setting)

    setattr(esphome, setting, value)
    await asyncio.sleep(PROBE)
    assert set(issues(hass)) == {key}
    assert advice in await text_of(hass, f"issues.{key}.description", issues(hass)[key])

    setattr(esphome, setting, right)
    await asyncio.sleep(PROBE)
    assert issues(hass) == {}


async def test_longer_firmware_is_fine(hass, connect, esphome):
    esphome.chips = 12

    rig = await connect(esphome)
    await rig.on(rgb_color=(255, 0, 0))

    assert (esphome.leds, issues(hass)) == (RED + bytes(12), {})


async def test_lost_queries(connect, esphome, caplog):
    rig = await connect(esphome)

    esphome.ignore_queries = 2
    await asyncio.sleep(4 * PROBE)
    assert (esphome.ignore_queries, our_log(caplog)) == (0, [])

    esphome.ignore_queries = 100
    await asyncio.sleep(4 * PROBE)
    assert rig.state() == "unavailable"


async def test_stray_packets_and_a_timecode(connect, esphome):
    reply = status_packet(json.dumps(esphome.status()).encode())
    with_timecode = b"\x55" + reply[1:10] + bytes(4) + reply[10:]
    other_id = b"\x45\0\0\xfa" + bytes(6)
    esphome.raw_replies = [b"", b"\x45", bytes(30), other_id, with_timecode]

    rig = await connect(esphome)

    assert rig.state() == "off"


@pytest.mark.parametrize("trouble", [None, "busy", "stalled"])
@pytest.mark.parametrize("at_start_up", [False, True])
async def test_wled_at_the_address_gets_no_query(
    serve, connect, esphome, trouble, at_start_up
):
    wled = await serve(WledSimulator())
    await wled.stop()
    wled.port = esphome.port
    wled.busy, wled.web.stalled = trouble == "busy", trouble == "stalled"
    rig = await connect(esphome, host=wled.address)
    await esphome.stop()
    await (rig.stop() if at_start_up else asyncio.sleep(PROBE))

    await wled.start()
    if at_start_up:
        await rig.start()
        assert wled.packets == []
    await asyncio.sleep(60)

    assert (rig.state(), wled.queries, wled.writes) == ("unavailable", 0, [])
