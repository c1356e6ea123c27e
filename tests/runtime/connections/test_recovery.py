"""Bridges that fail, return, move or are replaced, with either firmware."""

import asyncio
import json
from pathlib import Path

import pytest
from pytest_homeassistant_custom_component.components.diagnostics import (
    get_diagnostics_for_config_entry,
)

from tests.bridges import BLUE, DARK, OTHER_MAC, PROBE, RED, at, move, our_log
from tests.simulators.esphome import EsphomeSimulator
from tests.simulators.receiver import DdpReceiver
from tests.simulators.wled import WledSimulator


@pytest.fixture
async def rig(connect, bridge):
    """Return a red strip, just after a probe."""
    rig = await connect(bridge)
    await rig.on(rgb_color=(255, 0, 0))
    return rig


async def test_down_and_up(rig, bridge, caplog):
    await bridge.stop()
    await asyncio.sleep(2 * PROBE)
    assert rig.state() == "on"
    await asyncio.sleep(PROBE)
    assert rig.state() == "unavailable"
    await asyncio.sleep(60)

    bridge.reboot()
    await bridge.start()
    await asyncio.sleep(2)

    assert (rig.state(), bridge.leds) == ("on", RED)
    down, up = our_log(caplog)
    assert down.startswith("Desk is unavailable")
    assert up == "Desk is available again"


async def test_misses_do_not_add_up(hass, rig, bridge, caplog):
    state = hass.states.get(rig.light)

    for _ in range(3):
        await bridge.stop()
        await asyncio.sleep(2 * PROBE)
        await bridge.start()
        await asyncio.sleep(PROBE)

    assert hass.states.get(rig.light) is state
    assert our_log(caplog) == []


async def test_reboot_between_probes(rig, bridge):
    bridge.reboot()
    assert bridge.leds != RED
    await asyncio.sleep(2)

    assert bridge.leds == RED


async def test_down_at_start_up(rig, bridge):
    await rig.stop()
    await bridge.stop()
    await rig.start()
    await asyncio.sleep(60)
    assert rig.state() == "unavailable"
    await rig.restart()

    bridge.reboot()
    await bridge.start()
    await asyncio.sleep(2)

    assert (rig.state(), bridge.leds) == ("on", RED)
    assert len(set(bridge.frames)) == 1


async def test_other_mac_gets_no_frames(rig, bridge, caplog):
    mac, bridge.mac = bridge.mac, OTHER_MAC
    await asyncio.sleep(PROBE)
    assert rig.state() == "unavailable"
    bridge.reboot()
    bridge.packets.clear()

    await asyncio.sleep(30)
    await rig.restart()
    await asyncio.sleep(30)
    assert bridge.packets == []
    assert "wrong device" in our_log(caplog)[0]

    bridge.mac = mac
    await asyncio.sleep(2)
    assert (rig.state(), bridge.leds) == ("on", RED)


async def test_removal_spares_another_device(hass, rig, bridge):
    bridge.mac = OTHER_MAC
    bridge.packets.clear()

    await hass.config_entries.async_remove(rig.entry.entry_id)
    await rig.settle()

    assert bridge.packets == []


async def test_removal_of_a_dead_bridge(hass, rig, bridge):
    await bridge.stop()

    result = await hass.config_entries.async_remove(rig.entry.entry_id)

    assert result == {"require_restart": False}
    assert hass.states.get(rig.light) is None


async def test_removal_sends_black(hass, rig, bridge):
    await hass.config_entries.async_remove(rig.entry.entry_id)

    assert bridge.frames[-1] == DARK


async def test_name_that_moves_is_followed(connect, bridge, names):
    names.addresses["desk.example"] = [bridge.host]
    rig = await connect(bridge, host=at(bridge, "desk.example"))
    await rig.on(rgb_color=(255, 0, 0))

    await move(bridge, "127.0.0.2")
    names.addresses["desk.example"] = [bridge.host]
    await asyncio.sleep(3 * PROBE)

    assert (rig.state(), bridge.leds) == ("on", RED)


async def test_name_that_leads_to_another_device(serve, connect, bridge, names):
    names.addresses["desk.example"] = [bridge.host]
    rig = await connect(bridge, host=at(bridge, "desk.example"))
    ports = {"http_port": bridge.web.port} if bridge.firmware == "wled" else {}
    other = type(bridge)("127.0.0.2", bridge.port, mac=OTHER_MAC, **ports)
    await serve(other)

    names.addresses["desk.example"] = [other.host]
    await asyncio.sleep(90)

    assert (rig.state(), other.packets) == ("unavailable", [])


async def test_trouble_delays_nothing_else(serve, connect, names):
    clock = asyncio.get_running_loop().time
    healthy = await serve(DdpReceiver())
    wled, esphome = await serve(WledSimulator()), await serve(EsphomeSimulator())
    unnamed = await serve(EsphomeSimulator(mac=OTHER_MAC))
    names.delay = 3600
    rigs = [
        await connect(healthy),
        await connect(wled, name="Stalled"),
        await connect(esphome, name="Mute"),
        await connect(unnamed, name="Unnamed", host="slow.example"),
    ]
    wled.web.stalled = True
    esphome.loss = 1

    for _ in range(60):
        for color, frame in (((255, 0, 0), RED), ((0, 0, 255), BLUE)):
            start = clock()
            await rigs[0].on([rig.light for rig in rigs], rgb_color=color)
            assert clock() - start < 0.2
            assert healthy.frames[-1] == frame
        await asyncio.sleep(0.2)

    assert [rig.state() for rig in rigs] == ["on"] + ["unavailable"] * 3


async def test_reloads_leave_no_socket(rig, bridge):
    def open_files():
        return len(list(Path("/proc/self/fd").iterdir()))

    await rig.stop()
    before = open_files()
    await rig.start()
    # WLED's websocket has both its ends in this process.
    assert open_files() == before + (3 if bridge.firmware == "wled" else 1)

    for _ in range(10):
        await rig.reload()
    await rig.stop()

    assert open_files() == before


async def test_lost_packets_are_made_up_for(connect, esphome):
    esphome.chips = 1000
    rig = await connect(esphome, chips=1000)
    esphome.loss = 0.2

    for _ in range(20):
        await rig.on(rgb_color=(255, 0, 0))
        await rig.on(rgb_color=(0, 0, 255))
    await asyncio.sleep(30)

    assert esphome.incomplete > 10
    assert set(esphome.frames) == {DARK * 100, RED * 100, BLUE * 100}
    assert esphome.leds == BLUE * 100


async def test_diagnostics(hass, hass_client, connect, bridge, names):
    names.addresses["desk.example"] = [bridge.host]
    rig = await connect(bridge, host=at(bridge, "desk.example"))
    await asyncio.sleep(PROBE)
    await bridge.stop()
    await asyncio.sleep(PROBE)

    report = await get_diagnostics_for_config_entry(hass, hass_client, rig.entry)

    (run,) = report["run_counters"]
    assert (run["errors"], run["last_error"]) == (1, "no_answer")
    assert run["frames_sent"] > len(bridge.frames) > 0
    assert "frames_folded" in report
    assert run["bridge"]["capacity"] == 60
    for private in ("desk.example", bridge.host, bridge.mac, bridge.name):
        assert private not in json.dumps(report)


async def test_diagnostics_hold_counters_and_issues(
    hass, hass_client, connect, esphome
):
    rig = await connect(esphome, chips=11)
    await asyncio.sleep(PROBE)

    report = await get_diagnostics_for_config_entry(hass, hass_client, rig.entry)

    (run,) = report["run_counters"]
    assert run["bridge"]["counters"]["malformed"] >= 5
    assert [item["key"] for item in run["bridge"]["issues"]] == ["esphome_too_short"]
