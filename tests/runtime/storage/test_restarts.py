"""Restarts, reloads, removal and the state file."""

import asyncio
from copy import deepcopy

import pytest

from demo.strip import DARK, Pixel
from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from tests.common import BLUE, DOMAIN, RED, open_files, segment


def key(rig):
    return f"{DOMAIN}.{rig.entry.entry_id}"


async def test_first_frame_is_the_frame_from_before(add_strip):
    rig = await add_strip(default_transition=1)
    await rig.call("paint", colors=["red", "2700K", "black"], transition=0)
    await rig.on(brightness=77, transition=0)
    frame, attributes = rig.leds.data, rig.attributes()
    await rig.restart()
    await asyncio.sleep(3)
    assert {frame.data for frame in rig.leds.frames} == {frame}
    assert rig.attributes() == attributes


async def test_off_stays_off_and_remembers(add_strip):
    rig = await add_strip(chips=1)
    await rig.on(rgb_color=BLUE, brightness=128)
    await rig.off()
    await rig.restart()
    assert (rig.state(), rig.leds.frames[0].data) == ("off", bytes(6))
    await rig.on()
    assert rig.leds.pixels == [Pixel(blue=56)]


@pytest.mark.parametrize(
    ("after_restart", "before", "expected"),
    [("off", "light.turn_on", DARK), ("on", "light.turn_off", Pixel(*RED))],
)
async def test_after_restart(add_strip, after_restart, before, expected):
    rig = await add_strip(chips=1, after_restart=after_restart)
    await rig.on(rgb_color=RED)
    await rig.call(before)
    since = len(rig.leds.frames)
    await rig.reload()
    assert rig.leds.changes(since) == []
    await rig.restart()
    assert len(rig.leds.changes()) == 1
    assert rig.leds.pixels == [expected]


async def test_steady_changes_cannot_starve_the_save(add_strip, hass_storage):
    rig = await add_strip(chips=1)
    for brightness in range(1, 21):
        await rig.on(rgb_color=RED, brightness=brightness)
        await asyncio.sleep(1)
    # What a kill would leave behind.
    on_disk = deepcopy(hass_storage[key(rig)])
    await rig.stop()
    hass_storage[key(rig)] = on_disk
    await rig.start()
    assert rig.attributes()["brightness"] >= 16


@pytest.mark.slow
@pytest.mark.parametrize(
    "damage",
    [
        {"data": []},
        {"data": {"lights": ""}},
        {"version": 99, "data": {"lights": 1}},
        {"version": 0, "data": {}},
        {"pixels": "[[1,"},
        {"pixels": '[[1,[[["rgb",[300,0,0]],255,null],[["white",[]],255,null],1,1]]]'},
        {"pixels": '[[1,[[["rgb",[1,0]],255,null],[["white",[]],255,null],1,1]]]'},
        {"pixels": '[[1,[[["rgb",[1,0,0]],NaN,null],[["white",[]],255,null],1,1]]]'},
        {"pixels": "[" * 100_000},
        {"mixes": {"Mix 1": "[[99999999999,[null,null]]]"}},
        {"effects": '[[1,["fire",[0,1,1,false],1,[]]]]', "effect_starts": [-1]},
    ],
    ids=lambda damage: str(damage)[:50],
)
async def test_damaged_state_gives_a_dark_working_strip(
    add_strip, hass_storage, caplog, damage
):
    rig = await add_strip(chips=1)
    await rig.on(rgb_color=RED)
    await rig.stop()
    stored = hass_storage[key(rig)]
    stored |= damage if "data" in damage else {"version": 1, "data": damage}
    caplog.clear()
    await rig.start()
    assert rig.leds.frames[0].data == bytes(6)
    (complaint,) = [r for r in caplog.records if r.levelname in ("WARNING", "ERROR")]
    assert "Desk could not read all of" in complaint.message
    await rig.on(rgb_color=BLUE)
    assert rig.leds.pixels == [Pixel(*BLUE)]


async def test_stopping_leaves_the_leds_and_saves(hass, add_strip, hass_storage):
    rig = await add_strip(chips=1)
    await rig.on(rgb_color=RED)
    since = len(rig.leds.frames)
    hass.bus.async_fire(EVENT_HOMEASSISTANT_STOP)
    await rig.settle()
    on_disk = deepcopy(hass_storage[key(rig)])
    await asyncio.sleep(5)
    assert rig.leds.frames[since:] == []
    await rig.stop()
    hass_storage[key(rig)] = on_disk
    await rig.start()
    assert rig.leds.frames[0].data.hex() == "00000000ff00"


async def test_removal_turns_off_and_leaves_nothing(hass, add_strip, hass_storage):
    files = open_files()
    rig = await add_strip(lights="halves")
    await rig.on(effect="fire")
    await asyncio.sleep(5)
    assert key(rig) in hass_storage
    await hass.config_entries.async_remove(rig.entry.entry_id)
    await asyncio.sleep(10)
    assert rig.leds.lit == []
    assert not [name for name in hass_storage if name.startswith(key(rig))]
    assert hass.states.async_all() == []
    # The simulated strip has one socket.
    assert open_files() == files + 1


@pytest.mark.parametrize(
    ("action", "fields", "expected"),
    [
        ("turn_off", {}, DARK),
        ("turn_off", {"transition": 5}, DARK),
        ("turn_on", {"flash": "long", "rgb_color": BLUE}, Pixel(*RED)),
    ],
)
async def test_last_call_before_stopping_reaches_the_leds(
    hass, add_strip, action, fields, expected
):
    rig = await add_strip(chips=1)
    await rig.on(rgb_color=RED)
    data = {"entity_id": rig.light, **fields}
    await hass.services.async_call("light", action, data, blocking=True)
    if "flash" in fields:
        await rig.settle()
    hass.bus.async_fire(EVENT_HOMEASSISTANT_STOP)
    await rig.settle()
    assert rig.leds.pixels == [expected]


@pytest.mark.parametrize("crash", [False, True])
@pytest.mark.parametrize(
    "fields", [{"rgb_color": RED}, {"effect": "rainbow", "brightness": 255}]
)
@pytest.mark.slow
async def test_long_fade_goes_on_by_the_wall_clock(
    add_strip, move_wall_clock, hass_storage, crash, fields
):
    rig = await add_strip(chips=60, gamma=1)
    await rig.on(transition=1800, **fields)
    await asyncio.sleep(60)
    on_disk = deepcopy(hass_storage[key(rig)])
    await rig.stop()
    assert max(rig.leds.data) == pytest.approx(255 / 30, abs=1)
    if crash:
        hass_storage[key(rig)] = on_disk
    move_wall_clock(840)
    await rig.start()
    assert max(rig.leds.frames[0].data) == pytest.approx(255 / 2, abs=3)
    await rig.stop()
    move_wall_clock(900)
    await rig.start()
    assert max(rig.leds.data) >= 250


async def test_long_fade_out_goes_on_and_a_short_one_jumps(
    hass, add_strip, move_wall_clock
):
    segments = [segment("Slow", 1, 1), segment("Quick", 2, 2)]
    rig = await add_strip(chips=2, gamma=1, segments=segments)
    await rig.on(rgb_color=RED)
    await rig.off("light.slow", transition=100)
    await rig.off("light.quick", transition=60)
    await asyncio.sleep(20)
    hass.bus.async_fire(EVENT_HOMEASSISTANT_STOP)
    await rig.settle()
    assert [pixel.red for pixel in rig.leds.pixels] == pytest.approx([203, 0], abs=2)
    await rig.restart()
    await asyncio.sleep(30)
    assert [pixel.red for pixel in rig.leds.pixels] == pytest.approx([126, 0], abs=2)
    assert (rig.state("light.slow"), rig.state("light.quick")) == ("on", "off")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("action", "fields"),
    [
        ("light.turn_off", {"transition": 70}),
        ("start_effect", {"effect": "sunset", "speed": 8.6}),
    ],
)
async def test_clock_that_is_behind_does_not_drag_a_fade_out(
    add_strip, move_wall_clock, action, fields
):
    rig = await add_strip(chips=1, gamma=1)
    await rig.on()
    await rig.call(action, **fields)
    await asyncio.sleep(35)
    before = rig.leds.pixels[0]
    await rig.stop()
    move_wall_clock(-3600)
    await rig.start()
    assert rig.leds.pixels[0] == pytest.approx(before, abs=3)
    await asyncio.sleep(35)
    assert rig.leds.lit == []


async def test_long_wipe_goes_on_to_its_last_pixel(add_strip, move_wall_clock):
    rig = await add_strip(chips=12)
    await rig.call("wipe", duration=120, transition=0)
    for lit in 4, 7, 10:
        await asyncio.sleep(31)
        await rig.restart()
        assert len(rig.leds.lit) == lit
