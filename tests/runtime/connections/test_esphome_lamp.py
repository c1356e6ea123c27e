"""What the integration tells our firmware for working alone, and hears from it."""

import asyncio
import json
import random
import socket

import pytest

from homeassistant.config_entries import ConfigEntryDisabler, ConfigSubentry
from tests.bridges import BLUE, DARK, OTHER_MAC, PROBE, RED
from tests.common import reconfigure_to_strip, submit, suggested
from tests.simulators.esphome import EsphomeSimulator, status_packet

from .damage import assert_no_errors, damage

SETTLED = 5.5
HALF_RED = RED[:30] + DARK[30:]


@pytest.fixture
async def esphome(serve):
    return await serve(EsphomeSimulator(outputs=2))


@pytest.fixture
def wire(esphome):
    return esphome.wires[1]


@pytest.fixture
async def rig(connect, esphome):
    """Return a strip that is half red, and whose bridge knows that."""
    rig = await connect(esphome)
    await rig.call("paint", colors=["red", "black"], mode="blocks", brightness=255)
    await asyncio.sleep(SETTLED)
    return rig


async def add_run(rig, bridge, output):
    data = rig.entry.data | {"port": bridge.port, "mac": bridge.mac, "output": output}
    run = ConfigSubentry(subentry_type="run", title="More", unique_id=None, data=data)
    rig.hass.config_entries.async_add_subentry(rig.entry, run)
    await rig.settle()
    await rig.on(rgb_color=(255, 0, 0))
    await asyncio.sleep(SETTLED)
    return run


async def test_standby_frame_goes_once_it_has_been_the_same_for_5_s(rig, wire):
    for color in ((0, 255, 0), (255, 0, 0), (0, 0, 255)):
        await rig.on(rgb_color=color)
        await asyncio.sleep(4.5)
    assert wire.standby == HALF_RED
    await asyncio.sleep(0.5)
    assert wire.standby == BLUE

    told = len(wire.messages)
    await asyncio.sleep(600)
    assert (wire.standby_frames.frames, len(wire.messages)) == ([HALF_RED, BLUE], told)


async def test_switching_does_not_put_the_standby_frame_off(rig, wire):
    await rig.on(rgb_color=(0, 0, 255))
    for _ in range(4):
        await asyncio.sleep(1.5)
        await rig.call("light.toggle")
    assert wire.standby == BLUE


async def test_standby_frame_and_lit_leave_out_layers(rig, wire):
    assert wire.lit
    await rig.off()
    assert not wire.lit
    await rig.call("paint", colors="blue", layer="notice")
    await asyncio.sleep(SETTLED)
    assert (wire.leds, wire.standby, wire.lit) == (BLUE, HALF_RED, False)


async def test_effect_is_held_still(rig, wire):
    await rig.on(effect="Rainbow")
    await asyncio.sleep(30)
    _, still = wire.standby_frames.frames
    assert len({still[at : at + 6] for at in range(0, 60, 6)}) > 5


async def test_standby_frame_is_padded_to_whole_triplets(connect, esphome, wire):
    rig = await connect(esphome, chip="sk6812", wiring="GRBW", chips=2)
    await rig.on(rgb_color=(255, 0, 0))
    await asyncio.sleep(60)
    assert wire.standby_frames.frames == [bytes.fromhex("00FF0000 00FF0000 00")]


async def test_only_the_first_standby_frame_of_a_load_is_saved_at_once(rig, wire):
    await rig.on(rgb_color=(0, 0, 255))
    await asyncio.sleep(SETTLED)
    assert (wire.standby, wire.saved_standby) == (BLUE, HALF_RED)

    await rig.set_options(max_current_ma=100)
    await asyncio.sleep(SETTLED)
    assert wire.saved_standby == wire.leds
    assert 0 < sum(wire.saved_standby) < sum(BLUE)


async def test_bridge_that_lost_everything_is_told_again(rig, wire):
    await rig.set_options(power_on="on")
    wire.forget()
    await asyncio.sleep(SETTLED + PROBE)
    assert (wire.standby, wire.lit, wire.power_on) == (HALF_RED, True, "on")


async def test_strip_that_is_too_long_sends_no_standby_frame(connect, esphome, wire):
    await connect(esphome, chips=2049)
    await asyncio.sleep(30)
    assert wire.standby_frames.frames == []


@pytest.mark.parametrize(
    ("options", "told"),
    [
        ({}, "previous"),
        ({"power_on": "on"}, "on"),
        ({"power_on": "off"}, "off"),
        ({"power_on": "on", "power_switch": "switch.supply"}, "off"),
    ],
)
async def test_power_on(hass, connect, esphome, wire, options, told):
    hass.states.async_set("switch.supply", "on")
    wire.power_on = "unset"
    await connect(esphome, **options)
    assert wire.power_on == told


async def test_press_is_a_plain_turn_off_and_on_without_a_fade(rig, esphome, wire):
    await rig.set_options(default_transition=2)
    for state, frame in (("off", DARK), ("on", HALF_RED)):
        wire.frames.clear()
        esphome.press()
        await rig.settle()
        assert (rig.state(), wire.switched, set(wire.frames)) == (state, None, {frame})


async def test_press_is_taken_after_a_restart_before_any_frame(rig, esphome, wire):
    await rig.stop()
    esphome.press()
    # Another sender has used up the time for which frames are ignored.
    wire.on_frame(HALF_RED)
    await asyncio.sleep(60)

    await rig.start()
    await asyncio.sleep(2)
    assert (rig.state(), wire.switched, set(wire.frames)) == ("off", None, {DARK})


async def test_command_since_a_press_wins(rig, esphome, wire):
    esphome.reply_loss = 1
    esphome.press()
    await asyncio.sleep(0.2)
    await rig.on(rgb_color=(0, 0, 255))
    assert wire.leds == DARK

    esphome.reply_loss = 0
    await asyncio.sleep(1.1)
    assert (rig.state(), wire.leds, wire.lit, wire.switched) == ("on", BLUE, True, None)


async def test_late_status_of_an_earlier_press_is_not_applied(rig, esphome, wire):
    esphome.press()
    late = status_packet(json.dumps(esphome.status()).encode())
    await rig.settle()
    esphome.press()
    await rig.settle()

    esphome.raw_replies = [late]
    await asyncio.sleep(PROBE)
    assert (rig.state(), wire.leds) == ("on", HALF_RED)


async def test_runs_on_two_outputs_switch_together(rig, esphome):
    await add_run(rig, esphome, 2)
    for state, frame in (("off", DARK), ("on", RED)):
        esphome.press()
        await rig.settle()
        assert rig.state() == state
        for wire in (esphome.wires[1], esphome.wires[2]):
            assert (wire.leds, wire.standby, wire.switched) == (frame, RED, None)


@pytest.mark.parametrize("last", [0, 1])
async def test_later_press_on_two_bridges_wins(rig, serve, esphome, last):
    bridges = [esphome, await serve(EsphomeSimulator(outputs=1, mac=OTHER_MAC))]
    await add_run(rig, bridges[1], 1)
    await rig.stop()
    bridges[not last].press()
    await asyncio.sleep(5)
    bridges[last].press()
    bridges[last].press()

    await rig.start()
    assert (rig.state(), [bridge.leds for bridge in bridges]) == ("on", [RED, RED])


@pytest.mark.parametrize("restarted", [False, True])
async def test_button_switches_the_supply_on(hass, connect, esphome, wire, restarted):
    async def move(call):
        hass.states.async_set("switch.supply", call.service.removeprefix("turn_"))

    hass.states.async_set("switch.supply", "off")
    for action in ("turn_on", "turn_off"):
        hass.services.async_register("switch", action, move)
    rig = await connect(esphome, power_switch="switch.supply", power_off_delay=10)
    await rig.on(rgb_color=(255, 0, 0))
    await asyncio.sleep(2 * SETTLED)
    await rig.off()
    if restarted:
        await asyncio.sleep(30)
        esphome.reboot()
        await rig.restart()
    await asyncio.sleep(60)
    assert rig.state("switch.supply") == "off"

    esphome.press()
    await rig.settle()
    assert (rig.state(), rig.state("switch.supply")) == ("on", "on")
    await asyncio.sleep(SETTLED)
    assert (wire.leds, wire.switched) == (RED, None)


@pytest.mark.slow
async def test_presses_hold_with_a_third_of_the_packets_lost(rig, esphome, wire):
    esphome.loss = esphome.reply_loss = 1 / 3
    rng = random.Random(3)
    for _ in range(100):
        wire.frames.clear()
        esphome.press()
        state, frame = ("on", HALF_RED) if wire.lit else ("off", DARK)
        await asyncio.sleep(rng.uniform(12, 14))
        assert (rig.state(), wire.switched, set(wire.frames)) == (state, None, {frame})


@pytest.mark.parametrize("version", ["1.1.0", "1.2.0"])
async def test_earlier_firmware_is_sent_nothing_new(hass, serve, connect, version):
    bridge = await serve(EsphomeSimulator(outputs=1, version=version))
    rig = await connect(bridge, power_on="on")
    await rig.on(rgb_color=(255, 0, 0))
    await asyncio.sleep(30)
    assert bridge.leds == RED
    await hass.config_entries.async_remove(rig.entry.entry_id)
    assert (bridge.leds, bridge.status()["status"]["counters"]["malformed"]) == (
        DARK,
        0,
    )


async def test_silent_address_is_told_nothing_for_long(rig, esphome, wire):
    esphome.reply_loss = 1
    await rig.off()
    await asyncio.sleep(15)
    told = len(wire.messages)
    await asyncio.sleep(60)
    assert len(wire.messages) == told


async def test_only_the_bridge_can_report_a_press(rig, esphome, wire):
    status = esphome.status()
    status["status"]["outputs"][0]["switched"] = {"id": 1, "on": False, "age": 0}
    with socket.socket(type=socket.SOCK_DGRAM) as stranger:
        stranger.bind(("127.0.0.1", 0))
        stranger.sendto(status_packet(json.dumps(status).encode()), wire.sender)
    await rig.settle()
    assert rig.state() == "on"

    esphome.mac = OTHER_MAC
    esphome.press()
    await rig.settle()
    assert rig.state() == "on"


async def test_damaged_reports(rig, esphome, wire, caplog):
    rng = random.Random(12)
    for _ in range(100):
        esphome.press()
        esphome.raw_replies = [status_packet(damage(rng, esphome.status()))]
        await asyncio.sleep(1)
    esphome.raw_replies = None
    await asyncio.sleep(2 * PROBE)
    await rig.on(rgb_color=(0, 0, 255))
    await asyncio.sleep(SETTLED)

    assert (wire.leds, wire.standby, wire.lit) == (BLUE, BLUE, True)
    assert_no_errors(caplog)


async def test_removed_run_and_strip_are_forgotten(hass, rig, esphome):
    first, second = esphome.wires[1], esphome.wires[2]
    run = await add_run(rig, esphome, 2)

    hass.config_entries.async_remove_subentry(rig.entry, run.subentry_id)
    await asyncio.sleep(1)
    assert (second.standby, second.lit, second.leds) == (b"", False, DARK)
    assert first.standby == RED

    esphome.ignore_queries = 3
    await hass.config_entries.async_remove(rig.entry.entry_id)
    assert (first.saved_standby, first.lit, first.leds) == (b"", False, DARK)


async def test_disabled_strip_stays_a_lamp(hass, rig, wire):
    await hass.config_entries.async_set_disabled_by(
        rig.entry.entry_id, ConfigEntryDisabler.USER
    )
    await asyncio.sleep(1)
    assert (wire.standby, wire.lit) == (HALF_RED, True)


async def test_abandoned_assistant_leaves_the_standby_frame(hass, rig, wire):
    flows = hass.config_entries.flow
    result = await reconfigure_to_strip(rig)
    result = await submit(flows, result, suggested(result), {"wiring": "detect"})
    await asyncio.sleep(1)
    assert wire.leds != HALF_RED

    flows.async_abort(result["flow_id"])
    await asyncio.sleep(2)
    assert (wire.leds, wire.saved_standby) == (HALF_RED, HALF_RED)
    assert not any(message.get("forget") for message in wire.messages)
