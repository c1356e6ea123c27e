"""Zeroconf: offering new bridges, and following known ones."""

import asyncio

import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from tests.bridges import OTHER_MAC, PROBE, RED, announce, at, move
from tests.common import DOMAIN, submit, suggested
from tests.flows.common import answer, start_run
from tests.simulators.esphome import EsphomeSimulator
from tests.simulators.wled import Output


@pytest.mark.parametrize("properties", [None, {}, {"mac": None}, {"mac": "?"}])
async def test_firmware_is_offered(hass, esphome, properties):
    flows = hass.config_entries.flow
    result = await announce(hass, esphome, properties)
    assert result["step_id"] == "discovered"
    assert esphome.packets == []

    result = await submit(flows, result, {})
    strip = suggested(result)
    assert strip == {"name": "desk-bridge", "chip": "fw1906", "chip_count": 10}
    result = await submit(flows, result, strip, {"wiring": "cwxgrb", "lights": "none"})
    await asyncio.sleep(1)

    assert result["result"].unique_id == esphome.mac
    assert esphome.frames


async def test_wled_with_an_fw1906_output_is_offered(hass, wled):
    wled.settings.ins = [Output(len=25, type=28)]
    flows = hass.config_entries.flow

    result = await submit(flows, await announce(hass, wled), {})
    strip = suggested(result)
    result = await submit(flows, result, strip)

    assert strip == {"name": "Shelf", "chip": "fw1906", "chip_count": 25}
    assert "**WS281x**" in result["description_placeholders"]["findings"]
    assert "**50**" in result["description_placeholders"]["findings"]
    assert wled.writes == []


async def test_other_wled_is_left_alone(hass, wled):
    result = await announce(hass, wled)

    assert result["reason"] == "no_fw1906_output"
    assert wled.writes == []


async def test_bridge_that_does_not_answer(hass, bridge):
    await bridge.stop()

    assert (await announce(hass, bridge))["reason"] == "cannot_connect"


async def test_offered_once(hass, esphome):
    await announce(hass, esphome)

    assert (await announce(hass, esphome))["reason"] == "already_in_progress"


async def test_ignored_bridge_is_not_asked(hass, esphome):
    ignored = MockConfigEntry(domain=DOMAIN, source="ignore", unique_id=esphome.mac)
    ignored.add_to_hass(hass)

    assert (await announce(hass, esphome))["reason"] == "already_configured"
    assert (esphome.queries, ignored.data) == (0, {})


async def test_known_address_changes_nothing(hass, connect, bridge):
    rig = await connect(bridge)
    state = hass.states.get(rig.light)

    assert (await announce(hass, bridge))["reason"] == "already_configured"
    assert hass.states.get(rig.light) is state


@pytest.mark.parametrize("properties", [None, {}])
async def test_new_address_is_followed(hass, serve, connect, bridge, properties):
    rig = await connect(bridge)
    await rig.on(rgb_color=(255, 0, 0))
    await move(bridge, "127.0.0.2")

    result = await announce(hass, bridge, properties)
    await rig.settle()

    assert result["reason"] == "already_configured"
    assert rig.entry.data["host"] == bridge.address
    assert (rig.state(), bridge.leds) == ("on", RED)


async def test_announcement_alone_earns_no_frames(hass, serve, connect, bridge):
    rig = await connect(bridge)
    other = await serve(type(bridge)("127.0.0.2", bridge.port, mac=OTHER_MAC))

    await announce(hass, other, {"mac": bridge.mac})
    await asyncio.sleep(2 * PROBE)

    assert other.packets == []
    await announce(hass, bridge)
    await rig.on(rgb_color=(255, 0, 0))
    assert bridge.leds == RED


async def test_name_is_kept_while_it_works(hass, connect, bridge, names):
    names.addresses["desk.example"] = [bridge.host]
    rig = await connect(bridge, host=at(bridge, "desk.example"))

    await announce(hass, bridge)
    assert rig.entry.data["host"] == at(bridge, "desk.example")

    await move(bridge, "127.0.0.2")
    await asyncio.sleep(4 * PROBE)
    await announce(hass, bridge)
    await rig.on(rgb_color=(255, 0, 0))
    assert bridge.leds == RED


async def test_firmware_that_knows_no_chip_is_offered(hass, serve):
    bridge = await serve(EsphomeSimulator(outputs=1))

    form = await answer(hass, await announce(hass, bridge), {})

    assert suggested(form) == {"name": "desk-bridge", "chip": "fw1906"}


async def add_run(rig, bridge, output):
    result = await answer(
        rig.hass,
        await start_run(rig),
        {"next_step_id": "bridge"},
        {"host": bridge.address, "port": bridge.port},
        {"name": "Far", "chip_count": 10, "output": output},
        {"wiring": "cwxgrb"},
    )
    assert result["type"] == "create_entry"


async def test_bridge_of_a_run_is_no_longer_offered(hass, serve, add_strip):
    rig, bridge = await add_strip(), await serve(EsphomeSimulator(outputs=2))
    await announce(hass, bridge)

    await add_run(rig, bridge, 2)

    assert hass.config_entries.flow.async_progress() == []
    assert (await announce(hass, bridge))["reason"] == "already_configured"


async def test_every_strip_and_run_follows(hass, serve, connect, add_strip):
    bridge = await serve(EsphomeSimulator(outputs=3))
    desk, shelf = await connect(bridge), await add_strip(name="Shelf")
    await add_run(desk, bridge, 2)
    await add_run(shelf, bridge, 3)
    for rig in desk, shelf:
        await rig.on(rgb_color=(255, 0, 0))
    await move(bridge, "127.0.0.2")

    await announce(hass, bridge)
    await asyncio.sleep(1)

    assert [bridge.wires[output].leds for output in (1, 2, 3)] == [RED] * 3
    assert shelf.entry.data["host"] == "127.0.0.1"
