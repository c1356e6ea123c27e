"""A supply that is switched by an entity or by a pin."""

import asyncio

import pytest

from demo.strip import DARK, Pixel, decode
from homeassistant.config_entries import ConfigEntryDisabler, ConfigEntryState
from homeassistant.exceptions import HomeAssistantError
from tests.common import RED, reconfigure_to_strip, submit

SWITCH = "switch.supply"
SUPPLY = {"chips": 1, "gamma": 1, "power_on_delay": 2, "power_off_delay": 10}


@pytest.fixture
def moves(hass, virtual_time):
    """Provide a switch that starts off, and return when it was told to do what."""
    calls = []

    async def move(call):
        state = call.service.removeprefix("turn_")
        calls.append((hass.loop.time(), state))
        hass.states.async_set(call.data["entity_id"], state)

    hass.states.async_set(SWITCH, "off")
    hass.services.async_register("switch", "turn_on", move)
    hass.services.async_register("switch", "turn_off", move)
    return calls


async def test_black_through_the_delay_then_a_fade(add_strip, moves):
    rig = await add_strip(power_switch=SWITCH, **SUPPLY)
    await asyncio.sleep(5)
    assert (rig.state(), rig.leds.frames, moves) == ("off", [], [])
    assert rig.state("sensor.desk_estimated_current") == "0"

    await rig.on(rgb_color=RED, transition=1)
    assert rig.state() == "on"
    await asyncio.sleep(4)
    ((closed_at, _),) = moves
    reds = [
        (f.time - closed_at, decode(f.data, "CWXGRB")[0].red) for f in rig.leds.frames
    ]
    early = [red for time, red in reds if time < 2]
    assert len(early) >= 99
    assert not any(early)
    assert min(red for time, red in reds if time >= 2.5) == pytest.approx(128, abs=6)
    assert rig.leds.pixels == [Pixel(*RED)]


async def test_opens_after_the_last_pixel_goes_dark(hass, add_strip, moves):
    rig = await add_strip(power_switch=SWITCH, **SUPPLY)
    await rig.on()
    await asyncio.sleep(3)
    await rig.off()
    await asyncio.sleep(8)
    await rig.on()
    assert rig.leds.lit == [1]
    asked_at = hass.loop.time()
    await rig.off(transition=4)
    await asyncio.sleep(30)
    assert [state for _, state in moves] == ["on", "off"]
    assert moves[1][0] - asked_at == pytest.approx(14, abs=0.05)
    assert rig.leds.frames[-1].time <= moves[1][0]
    assert rig.state() == "off"


async def test_turning_off_a_dark_strip_leaves_the_supply_off(add_strip, moves):
    rig = await add_strip(power_switch=SWITCH, **SUPPLY)
    await rig.off(transition=5)
    await asyncio.sleep(10)
    assert moves == []


async def test_flash_waits_for_the_supply(add_strip, moves):
    rig = await add_strip(power_switch=SWITCH, **SUPPLY)
    await rig.on(flash="short", rgb_color=RED)
    await asyncio.sleep(20)
    shown = [decode(frame.data, "CWXGRB")[0] for frame in rig.leds.changes()]
    assert shown == [DARK, Pixel(*RED), DARK]
    assert [state for _, state in moves] == ["on", "off"]


async def test_restart_with_the_supply_on_does_not_blink(add_strip, moves):
    rig = await add_strip(power_switch=SWITCH, **SUPPLY)
    await rig.on(rgb_color=RED)
    await asyncio.sleep(3)
    await rig.restart()
    assert [frame.data.hex() for frame in rig.leds.changes()] == ["00000000ff00"]
    assert len(moves) == 1


async def test_switch_that_turns_out_to_be_off_is_closed(hass, add_strip, moves):
    rig = await add_strip(power_switch=SWITCH, default_transition=1, **SUPPLY)
    await rig.on(rgb_color=RED)
    await rig.stop()
    hass.states.async_set(SWITCH, "unavailable")
    await rig.start()
    hass.states.async_set(SWITCH, "off")
    await asyncio.sleep(1)
    assert (hass.states.get(SWITCH).state, rig.leds.lit) == ("on", [])
    await asyncio.sleep(1.5)
    assert rig.leds.pixels[0].red == pytest.approx(128, abs=6)


async def test_follows_a_person_at_the_switch(hass, add_strip, moves):
    rig = await add_strip(power_switch=SWITCH, **SUPPLY)
    await rig.on(rgb_color=RED)
    await asyncio.sleep(3)
    hass.states.async_set(SWITCH, "off")
    await asyncio.sleep(20)
    assert (rig.state(), len(moves)) == ("off", 1)

    hass.states.async_set(SWITCH, "on")
    await rig.settle()
    assert rig.leds.lit == []
    hass.states.async_set(SWITCH, "on", {"power": 3})
    await asyncio.sleep(11)
    assert hass.states.get(SWITCH).state == "off"


async def test_failing_switch_does_not_stop_the_strip(hass, add_strip, moves, caplog):
    async def fail(call):
        raise HomeAssistantError("no answer")

    hass.services.async_register("switch", "turn_on", fail)
    rig = await add_strip(power_switch=SWITCH, **SUPPLY)
    await rig.on()
    await asyncio.sleep(3)
    assert rig.leds.lit == [1]
    assert "Could not switch the power supply switch.supply" in caplog.text


async def test_renamed_switch_is_followed(hass, add_strip, entity_registry):
    entity_registry.async_get_or_create(
        "switch", "x", "1", suggested_object_id="supply"
    )
    rig = await add_strip(power_switch=SWITCH, **SUPPLY)
    entity_registry.async_update_entity(SWITCH, new_entity_id="switch.shelf")
    await rig.settle()
    assert rig.entry.options["power_switch"] == "switch.shelf"


async def test_removal_opens_the_switch(hass, add_strip, moves):
    rig = await add_strip(power_switch=SWITCH, **SUPPLY)
    await rig.on()
    await hass.config_entries.async_remove(rig.entry.entry_id)
    assert hass.states.get(SWITCH).state == "off"


async def test_pin(hass, add_strip, pins):
    rig = await add_strip(power_pin=17, **SUPPLY)
    assert pins.outputs == {17: 0}
    await rig.on()
    assert (pins.outputs, rig.leds.lit) == ({17: 1}, [])
    await asyncio.sleep(2)
    pins.history.clear()
    await rig.reload()
    assert (pins.history, pins.outputs, rig.leds.lit) == ([], {17: 1}, [1])
    await rig.off()
    await asyncio.sleep(11)
    assert pins.outputs == {17: 0}

    await rig.set_options(power_pin=27)
    assert pins.outputs == {27: 0}
    await hass.config_entries.async_set_disabled_by(
        rig.entry.entry_id, ConfigEntryDisabler.USER
    )
    assert pins.outputs == {}


@pytest.mark.parametrize(
    ("action", "after_restart", "level"),
    [("on", None, 1), ("off", None, 0), ("on", "off", 0), ("off", "on", 1)],
)
async def test_restart_never_lets_go_of_the_pin(
    add_strip, pins, action, after_restart, level
):
    options = {"after_restart": after_restart} if after_restart else {}
    rig = await add_strip(power_pin=17, **SUPPLY, **options)
    await rig.call(f"light.turn_{action}")
    await asyncio.sleep(15)
    await rig.stop()
    pins.end_process()
    pins.history.clear()

    await rig.start()

    assert pins.history == [(17, level)]
    assert len(rig.leds.frames) == level


async def test_pin_errors_are_reported(hass, add_strip, pins, caplog):
    rig = await add_strip(power_pin=17, **SUPPLY)
    pins.busy = True
    await rig.on()
    assert "Could not switch the power supply on GPIO17" in caplog.text
    await rig.set_options(power_pin=27)
    assert rig.entry.state is ConfigEntryState.SETUP_RETRY
    assert "GPIO busy" in rig.entry.reason
    await hass.config_entries.async_remove(rig.entry.entry_id)
    assert "Could not release GPIO27" in caplog.text


@pytest.mark.parametrize(
    ("asked", "wait"), [({"effect": "rainbow"}, 3), ({"transition": 9}, 3), ({}, 1)]
)
async def test_cut_is_respected_at_any_moment(hass, add_strip, moves, asked, wait):
    rig = await add_strip(power_switch=SWITCH, **SUPPLY)
    await rig.on(**asked)
    await asyncio.sleep(wait)
    hass.states.async_set(SWITCH, "off")
    await asyncio.sleep(5)
    assert (rig.state(), len(moves)) == ("off", 1)
    await rig.on()
    assert hass.states.get(SWITCH).state == "on"


async def test_late_report_of_our_own_move_is_no_cut(hass, add_strip, moves):
    async def move_slowly(call):
        state = call.service.removeprefix("turn_")
        hass.loop.call_later(3, hass.states.async_set, SWITCH, state)

    rig = await add_strip(power_switch=SWITCH, **SUPPLY)
    await rig.on()
    await rig.off()
    hass.services.async_register("switch", "turn_off", move_slowly)
    hass.services.async_register("switch", "turn_on", move_slowly)
    await asyncio.sleep(12)
    await rig.on()
    await asyncio.sleep(10)
    assert (rig.state(), rig.leds.lit) == ("on", [1])


@pytest.mark.parametrize("failing", ["on", "off"])
async def test_failed_move_is_tried_again(hass, add_strip, moves, failing):
    async def fail_once(call):
        hass.services.async_register("switch", call.service, working)
        raise HomeAssistantError("no answer")

    working = hass.services.async_services()["switch"][f"turn_{failing}"].job.target
    hass.services.async_register("switch", f"turn_{failing}", fail_once)
    rig = await add_strip(power_switch=SWITCH, **SUPPLY)
    await rig.on()
    await asyncio.sleep(10)
    assert hass.states.get(SWITCH).state == "on"
    await rig.off()
    await asyncio.sleep(30)
    assert [state for _, state in moves] == ["on", "off"]
    assert moves[1][0] - rig.leds.frames[-1].time <= 1


async def test_reload_does_not_cut_the_delay_short(add_strip, moves):
    rig = await add_strip(power_switch=SWITCH, **SUPPLY)
    await rig.on()
    await rig.reload()
    await asyncio.sleep(1.5)
    assert rig.leds.lit == []
    await asyncio.sleep(0.5)
    assert rig.leds.lit == [1]


async def test_assistant_closes_the_supply_with_black_frames(hass, add_strip, moves):
    rig = await add_strip(power_switch=SWITCH, **SUPPLY)
    await submit(
        hass.config_entries.flow,
        await reconfigure_to_strip(rig),
        {"name": "Desk", "chip_count": 1},
        {"wiring": "detect"},
    )
    await asyncio.sleep(4)
    assert len(rig.leds.frames) >= 100
    assert rig.leds.pixels == [Pixel(cold=24)]


@pytest.mark.parametrize("up", [True, False])
async def test_long_fade_when_a_restart_finds_the_supply_off(
    hass, add_strip, moves, move_wall_clock, up
):
    rig = await add_strip(chips=1, gamma=1, power_switch=SWITCH)
    await rig.on(rgb_color=RED, transition=2550 if up else 0)
    if not up:
        await asyncio.sleep(1)
        await rig.off(transition=2550)
    await asyncio.sleep(300)
    await rig.stop()
    hass.states.async_set(SWITCH, "off")
    await rig.start()
    await rig.call("paint", colors="blue", expires=5)
    await asyncio.sleep(20)
    assert rig.leds.pixels == [Pixel(red=32 if up else 223)]
    assert rig.state(SWITCH) == "on"
