"""Transitions and flashes."""

import asyncio
from itertools import pairwise

import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from demo.strip import DARK, Pixel, decode
from homeassistant.const import EVENT_STATE_CHANGED
from tests.common import BLUE, RED, SETTLE, curve, segment


def shown(rig, since):
    """Return the first pixel of each frame that differed from the one before."""
    return [decode(f.data, rig.leds.wiring)[0] for f in rig.leds.changes(since)]


async def test_half_hour_fade(add_strip):
    rig = await add_strip(chips=1)
    since = len(rig.leds.frames)
    await rig.on(rgb_color=RED, transition=1800)
    assert rig.attributes()["brightness"] == 1
    await asyncio.sleep(900)
    assert rig.leds.pixels[0].red == pytest.approx(curve(127.5), abs=1)
    await asyncio.sleep(900)
    assert [pixel.red for pixel in shown(rig, since)] == list(range(1, 256))
    repeats = [
        later.time - earlier.time
        for earlier, later in pairwise(rig.leds.frames[since:])
        if later.data == earlier.data
    ]
    assert min(repeats) >= 1 - 1e-6


async def test_fast_fade_runs_at_50_frames_without_state_writes(hass, add_strip):
    rig = await add_strip(chips=1, gamma=1)
    since = len(rig.leds.frames)
    await rig.on(rgb_color=RED, transition=2)
    events = async_capture_events(hass, EVENT_STATE_CHANGED)
    await asyncio.sleep(2)
    assert len(rig.leds.changes(since)) == pytest.approx(100, abs=1)
    assert events == []


async def test_turn_off_takes_over_from_the_level_shown(add_strip):
    rig = await add_strip(chips=1, gamma=1)
    await rig.on(rgb_color=RED, transition=45)
    await asyncio.sleep(5 - SETTLE)
    assert rig.leds.pixels[0].red == 28
    since = len(rig.leds.frames)
    await rig.off(transition=2)
    assert rig.state() == "off"
    await asyncio.sleep(2)
    assert [pixel.red for pixel in shown(rig, since)] == list(range(27, -1, -1))


async def test_default_transition(add_strip):
    rig = await add_strip(chips=1, gamma=1, default_transition=1)
    await rig.on(rgb_color=RED)
    await asyncio.sleep(0.51 - SETTLE)
    assert rig.leds.pixels[0].red == pytest.approx(128, abs=2)
    await rig.off(transition=0)
    assert rig.leds.lit == []


async def test_transition_that_is_no_number_is_the_default(add_strip):
    rig = await add_strip(chips=1)
    await rig.on(rgb_color=RED, transition="nan")
    assert rig.leds.pixels == [Pixel(*RED)]


async def test_fades_are_per_pixel_and_per_half(add_strip):
    rig = await add_strip(chips=2, gamma=1, lights="halves")
    await rig.on(rgb_color=RED, transition=10)
    await rig.on("light.desk_pixel_1_white", color_temp_kelvin=6500)
    await rig.on("light.desk_pixel_2_color", rgb_color=BLUE)
    await asyncio.sleep(5 - 3 * SETTLE)
    first, second = rig.leds.pixels
    assert (first.red, first.cold) == (pytest.approx(128, abs=1), 255)
    assert second == Pixel(*BLUE)


@pytest.mark.parametrize(
    "start", [{"color_temp_kelvin": 2700}, {"rgb_color": RED}], ids=["warm", "red"]
)
async def test_crossfade_does_not_dip(add_strip, start):
    rig = await add_strip(chips=1)
    await rig.on(**start)
    since = len(rig.leds.frames)
    await rig.on(color_temp_kelvin=6500, transition=2)
    await asyncio.sleep(0.5)
    await rig.reload()
    await asyncio.sleep(2)
    totals = [sum(pixel) for pixel in shown(rig, since)]
    assert len(totals) > 90
    assert set(totals) <= {254, 255, 256}


async def test_fade_out_keeps_the_hue(add_strip):
    rig = await add_strip(chips=1)
    await rig.on(rgb_color=(255, 186, 0))
    since = len(rig.leds.frames)
    await rig.off(transition=2)
    await asyncio.sleep(2)
    assert all(abs(p.green - p.red / 2) <= 1 for p in shown(rig, since))
    assert rig.leds.lit == []


async def test_fade_goes_on_through_a_reload(add_strip):
    rig = await add_strip(chips=1, gamma=1)
    since = len(rig.leds.frames)
    await rig.on(rgb_color=RED, transition=60)
    await asyncio.sleep(20)
    await rig.set_options(supply_voltage=12)
    await asyncio.sleep(40)
    assert [pixel.red for pixel in shown(rig, since)] == list(range(1, 256))


@pytest.mark.parametrize(("flash", "blinks"), [("short", 1), ("long", 6)])
async def test_flash_returns_to_the_pattern(add_strip, flash, blinks):
    rig = await add_strip(chips=2)
    await rig.call("paint", colors=["red", "3000K"], brightness=99)
    frame, attributes, since = rig.leds.data, rig.attributes(), len(rig.leds.frames)
    await rig.on(flash=flash)
    await asyncio.sleep(10)
    assert [f.data for f in rig.leds.changes(since)] == [bytes(12), frame] * blinks
    assert rig.attributes() == attributes


async def test_flash_in_a_color_leaves_a_dark_segment_dark(add_strip):
    rig = await add_strip(chips=2, segments=[segment("Left", 1, 1)])
    since = len(rig.leds.frames)
    await rig.on("light.left", flash="short", rgb_color=BLUE)
    assert (rig.leds.lit, rig.state()) == ([1], "off")
    await asyncio.sleep(2)
    assert shown(rig, since) == [Pixel(*BLUE), DARK]


async def test_flash_goes_on_through_a_brightness(add_strip):
    rig = await add_strip(chips=1, gamma=1)
    await rig.on(rgb_color=RED)
    await rig.on(flash="long")
    since = len(rig.leds.frames)
    await rig.on(brightness=100)
    await asyncio.sleep(6)
    assert shown(rig, since) == [Pixel(red=100), DARK] * 5 + [Pixel(red=100)]


@pytest.mark.parametrize("lit", [True, False])
async def test_turn_off_ends_a_flash(add_strip, lit):
    rig = await add_strip(chips=1)
    await rig.on(brightness=255 * lit)
    await rig.on(flash="long", rgb_color=BLUE)
    await rig.off()
    since = len(rig.leds.frames)
    await asyncio.sleep(6)
    assert (shown(rig, since), rig.leds.pixels) == ([], [DARK])


async def test_turn_off_with_flash_blinks_then_stays_off(add_strip):
    rig = await add_strip(chips=1)
    await rig.on(rgb_color=RED)
    since = len(rig.leds.frames)
    await rig.off(flash="long")
    await asyncio.sleep(10)
    assert shown(rig, since) == [DARK, Pixel(*RED)] * 5 + [DARK]
    assert rig.state() == "off"
