"""What is particular to our own firmware."""

import asyncio
import json
import random

import pytest

from custom_components.fw1906_strip.runtime.connections.transports import (
    create_transport,
)
from custom_components.fw1906_strip.strip.transport.base import BridgeOutput
from tests.bridges import BLUE, PROBE, RED, USUAL, our_log, text_of
from tests.common import Rig, repair_issues, strip_entry
from tests.simulators.esphome import EsphomeSimulator, status_packet
from tests.simulators.wled import WledSimulator

from .damage import assert_no_errors, damage


@pytest.mark.parametrize(
    ("setting", "value", "key", "advice"),
    [
        ("chips", 9, "esphome_too_short", "Remove `chips`"),
        ("chip", "ge1603r", "esphome_wrong_chip", "chip to fw1906"),
    ],
)
async def test_repair(hass, connect, esphome, setting, value, key, advice):
    await connect(esphome)
    right = getattr(esphome, setting)

    setattr(esphome, setting, value)
    await asyncio.sleep(PROBE)
    assert set(repair_issues(hass)) == {key}
    assert advice in await text_of(
        hass, f"issues.{key}.description", repair_issues(hass)[key]
    )

    setattr(esphome, setting, right)
    await asyncio.sleep(PROBE)
    assert repair_issues(hass) == {}


async def test_longer_firmware_is_fine(hass, connect, esphome):
    esphome.chips = 12

    rig = await connect(esphome)
    await rig.on(rgb_color=(255, 0, 0))

    assert (esphome.leds, repair_issues(hass)) == (RED + bytes(12), {})


async def test_lost_queries(connect, esphome, caplog):
    rig = await connect(esphome)

    # A probe asks four times.
    esphome.ignore_queries = 2 * 4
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


@pytest.mark.slow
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


@pytest.fixture
def on_output(hass, serve):
    """Return a function that sets up a strip on one output of a simulator."""

    async def add(bridge, output, name="Desk", **description):
        data = {"host": bridge.host, "port": bridge.port, "mac": bridge.mac}
        data |= {"transport": "esphome", "output": output}
        entry = strip_entry(data, f"{bridge.mac}-{output}", name=name, **description)
        entry.add_to_hass(hass)
        rig = Rig(hass, entry, bridge.wires[output])
        await rig.start()
        return rig

    return add


async def test_two_strips_on_one_bridge_keep_their_own_pace(hass, serve, on_output):
    bridge = await serve(EsphomeSimulator(outputs=2))
    desk = await on_output(bridge, 1, chips=10)
    shelf = await on_output(bridge, 2, "Shelf", chips=2000)

    await desk.on("light.desk", rgb_color=(255, 0, 0))
    await shelf.on("light.shelf", rgb_color=(0, 0, 255))
    await asyncio.sleep(1)
    assert (bridge.wires[1].leds, bridge.wires[2].leds) == (RED, BLUE * 200)

    await desk.on(["light.desk", "light.shelf"], effect="Rainbow")
    for wire in bridge.wires.values():
        wire.frames.clear()
    await asyncio.sleep(2)
    # 12,000 bytes take 123 ms on the wire.
    assert 14 <= len(bridge.wires[2].frames) <= 17
    assert len(bridge.wires[1].frames) >= 58
    assert (bridge.incomplete, repair_issues(hass)) == (0, {})


@pytest.mark.parametrize("outputs", [None, 1], ids=["fixed", "following"])
async def test_output_that_the_bridge_lacks(hass, serve, on_output, outputs):
    bridge = await serve(EsphomeSimulator(outputs=outputs))
    rig = await on_output(bridge, 2, chips=10)
    await rig.on(rgb_color=(255, 0, 0))

    [(key, placeholders)] = repair_issues(hass).items()
    text = await text_of(hass, f"issues.{key}.description", placeholders)
    assert "Desk is set to output 2, which the bridge does not have" in text
    assert bridge.frames == []

    bridge.outputs = 2
    await asyncio.sleep(PROBE)
    assert (repair_issues(hass), bridge.wires[2].leds) == ({}, RED)


async def test_strip_longer_than_an_outputs_share(hass, serve, on_output):
    bridge = await serve(EsphomeSimulator(outputs=4))
    await on_output(bridge, 3, chips=1024)
    assert repair_issues(hass) == {}

    await on_output(bridge, 4, "Shelf", chips=1025)
    [(key, placeholders)] = repair_issues(hass).items()
    text = await text_of(hass, f"issues.{key}.description", placeholders)
    assert "Output 4 has room for 1024 chips, but Shelf has 1025" in text


@pytest.mark.slow
@pytest.mark.parametrize(
    "firmware",
    [{"outputs": 1}, {"chip": "fw1906", "chips": 6}, {"chip": "ge1603r", "chips": 12}],
    ids=["following", "fixed-fw1906", "fixed-ge1603r"],
)
@pytest.mark.parametrize(("chip", "wiring", "red"), USUAL)
async def test_one_timing_suits_the_other_chips(
    hass, serve, connect, firmware, chip, wiring, red
):
    bridge = await serve(EsphomeSimulator(**firmware))
    rig = await connect(bridge, chip=chip, wiring=wiring, chips=7)
    await rig.on(rgb_color=(255, 0, 0))

    assert bridge.leds.ljust(36, b"\0") == (bytes.fromhex(red) * 7).ljust(36, b"\0")
    assert repair_issues(hass) == {}


@pytest.mark.parametrize(
    ("firmware", "chip", "advice"),
    [
        ({"outputs": 1}, "everlight", "Add `chip: everlight`"),
        ({"chip": "fw1906"}, "everlight", "Set the chip to everlight"),
        ({"chip": "everlight"}, "ws2812b", "Set the chip to ws2812b"),
        ({"chip": "everlight", "outputs": 1}, "ge1603r", "Set the chip to ge1603r"),
        ({"chip": "everlight", "outputs": 1}, "everlight", None),
    ],
)
async def test_everlight_has_its_own_timing(
    hass, serve, connect, firmware, chip, advice
):
    await connect(await serve(EsphomeSimulator(**firmware)), chip=chip, wiring="RGB")

    texts = [
        await text_of(hass, f"issues.{key}.description", placeholders)
        for key, placeholders in repair_issues(hass).items()
    ]
    assert [advice in text for text in texts] == ([True] if advice else [])


@pytest.mark.parametrize(
    ("host", "web_port", "url"),
    [
        ("127.0.0.1", None, None),
        ("127.0.0.1", 80, "http://127.0.0.1"),
        ("::1", 8080, "http://[::1]:8080"),
    ],
)
async def test_status_names_outputs_version_and_page(hass, serve, host, web_port, url):
    bridge = await serve(EsphomeSimulator(host, outputs=2))
    bridge.web_port = web_port
    data = {"transport": "esphome", "host": host, "port": bridge.port}
    data |= {"mac": bridge.mac, "chip": "fw1906", "chip_count": 10}
    transport = create_transport(hass, data)

    status = await transport.probe()
    await transport.close()

    assert (status.version, status.url, status.chip) == ("2.0.0", url, None)
    assert status.outputs == tuple(
        BridgeOutput(number=number, capacity=2048 * 6, follows_length=True)
        for number in (1, 2)
    )


@pytest.mark.slow
async def test_damaged_list_of_outputs(serve, on_output, caplog):
    bridge = await serve(EsphomeSimulator(outputs=4))
    bridge.web_port = 80
    rig = await on_output(bridge, 2, chips=10)
    await rig.on(rgb_color=(255, 0, 0))
    rng = random.Random(7)

    for _ in range(150):
        bridge.raw_replies = [status_packet(damage(rng, bridge.status()))]
        await asyncio.sleep(PROBE)
    bridge.raw_replies = None
    bridge.reboot()
    await asyncio.sleep(2 * PROBE)

    assert (rig.state(), bridge.wires[2].leds) == ("on", RED)
    assert_no_errors(caplog)
