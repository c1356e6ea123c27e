"""The blueprint for stairs."""

import asyncio
from datetime import timedelta

import pytest

from demo.strip import Pixel
from homeassistant.core import Context
from homeassistant.util import dt as dt_util

from ..common import RED, curve
from .common import (
    EVERY_PIXEL,
    FIRST,
    HOME,
    LAST,
    WHEN_HOME,
    before_start,
    edges_in,
    notifications,
    report,
)

pytestmark = pytest.mark.blueprints


@pytest.fixture
def stairs(hass, automate):
    hass.states.async_set(FIRST, "off")
    hass.states.async_set(LAST, "off")
    return lambda **inputs: automate(
        "stair_wipe", first_sensor=FIRST, last_sensor=LAST, **inputs
    )


@pytest.mark.slow
@pytest.mark.parametrize(("sensor", "near", "far"), [(FIRST, 1, 20), (LAST, 20, 1)])
async def test_stairs_wipe_on_and_off_from_the_motion(
    hass, rig, stairs, sensor, near, far
):
    await stairs(brightness=100, duration=4, hold=10)

    await report(hass, sensor, "on", wait=2)
    assert near in rig.leds.lit
    assert 9 <= len(rig.leds.lit) <= 11

    await asyncio.sleep(60)
    assert rig.leds.pixels == [Pixel(warm=255)] * 20

    await report(hass, sensor, "off", wait=9.9)
    assert rig.leds.lit == EVERY_PIXEL
    await asyncio.sleep(2)
    assert near not in rig.leds.lit
    assert far in rig.leds.lit
    await asyncio.sleep(3)
    assert (rig.leds.lit, rig.state()) == ([], "off")


async def test_the_far_sensor_only_keeps_the_stairs_lit(hass, rig, stairs):
    await stairs(color="blue", brightness=50)
    await report(hass, FIRST, "on")
    await report(hass, FIRST, "off", wait=20)
    first = len(rig.leds.frames)

    await report(hass, LAST, "on")
    await report(hass, LAST, "off", wait=29)

    assert not rig.leds.changes(first)
    assert rig.leds.pixels == [Pixel(blue=56)] * 20
    await asyncio.sleep(2)
    assert 1 not in rig.leds.lit
    assert 20 in rig.leds.lit


async def test_motion_during_the_wipe_off_lights_the_stairs_again(hass, rig, stairs):
    await stairs(hold=5)
    await report(hass, FIRST, "on")
    await report(hass, FIRST, "off", wait=6)
    assert 1 not in rig.leds.lit

    await report(hass, LAST, "on", wait=3)

    assert rig.leds.lit == EVERY_PIXEL


async def test_a_sensor_that_drops_out_does_not_keep_the_stairs_lit(hass, rig, stairs):
    await stairs(hold=5)
    await report(hass, FIRST, "on", wait=3)
    assert rig.leds.lit == EVERY_PIXEL
    await report(hass, FIRST, "unavailable", wait=8)
    assert not rig.leds.lit


@pytest.mark.parametrize(("home", "lit"), [("on", EVERY_PIXEL), ("off", [])])
async def test_the_stairs_obey_their_conditions(hass, rig, stairs, home, lit):
    hass.states.async_set(HOME, home)
    await stairs(only_when=WHEN_HOME)
    await report(hass, FIRST, "on", wait=3)
    assert rig.leds.lit == lit


@pytest.mark.parametrize(("end", "near"), [("first_sensor", 1), ("last_sensor", 20)])
async def test_one_sensor_is_enough_for_the_stairs(hass, rig, automate, end, near):
    hass.states.async_set(FIRST, "off")
    await automate("stair_wipe", hold=5, **{end: FIRST})

    await report(hass, FIRST, "on", wait=1)
    assert near in rig.leds.lit
    assert 21 - near not in rig.leds.lit
    await asyncio.sleep(30)
    assert rig.leds.lit == EVERY_PIXEL
    await report(hass, FIRST, "off", wait=8)
    assert not rig.leds.lit


async def walk_by(hass, sensor=FIRST, wait=3):
    await report(hass, sensor, "on")
    await report(hass, sensor, "off", wait)


@pytest.mark.slow
@pytest.mark.parametrize("glow", [0, 10])
@pytest.mark.parametrize("look", [{}, {"rgb_color": RED, "brightness_pct": 80}])
async def test_stairs_that_a_person_lit_are_left_alone(hass, rig, stairs, glow, look):
    await stairs(hold=5, glow=glow)
    await walk_by(hass, wait=10)
    await rig.on(**{"brightness_pct": 60} | look)
    before, first = rig.leds.pixels, len(rig.leds.frames)

    await walk_by(hass, wait=20)

    assert rig.leds.lit == EVERY_PIXEL
    assert (rig.leds.pixels, rig.leds.changes(first)) == (before, [])


@pytest.mark.slow
@pytest.mark.parametrize("glow", [0, 10])
@pytest.mark.parametrize(
    ("calls", "state", "brightness"),
    [
        ([("light.turn_on", {"brightness": 255})], "on", 255),
        ([("light.toggle", {}), ("light.toggle", {})], "on", 153),
        ([("light.turn_off", {})], "off", None),
    ],
    ids=["brighter", "off and on", "off"],
)
async def test_a_person_takes_the_stairs_over(
    hass, rig, stairs, glow, calls, state, brightness
):
    await stairs(hold=5, glow=glow)
    await walk_by(hass)
    for action, fields in calls:
        await rig.call(action, **fields)
    await asyncio.sleep(20)
    assert (rig.state(), rig.attributes()["brightness"]) == (state, brightness)


async def test_adaptive_lighting_does_not_keep_the_stairs_lit(hass, rig, stairs):
    await stairs(hold=5)
    await walk_by(hass)
    await rig.on(color_temp_kelvin=4000, context=Context(id="01:al:ABCD:ntrv:01"))
    assert rig.attributes()["color_temp_kelvin"] == 4000
    await asyncio.sleep(2.5)
    assert rig.state() == "off"


@pytest.mark.slow
@pytest.mark.parametrize("glow", [1, 20])
async def test_the_stairs_rest_at_their_glow(hass, rig, stairs, glow):
    await stairs(hold=5, brightness=100, glow=glow)
    resting = Pixel(warm=max(1, curve(glow * 2.55)))
    for sensor, near, far in (FIRST, 0, -1), (LAST, -1, 0):
        await walk_by(hass, sensor)
        assert rig.leds.pixels == [Pixel(warm=255)] * 20
        await asyncio.sleep(3)
        pixels = rig.leds.pixels
        assert (pixels[near], pixels[far]) == (resting, Pixel(warm=255))
        await asyncio.sleep(3)
        assert rig.leds.pixels == [resting] * 20


@pytest.mark.slow
@pytest.mark.parametrize(
    ("steps", "edges"),
    [("4", [5, 10, 15]), (2, [10]), ("3, 7, 10", [3, 10])],
)
async def test_the_stairs_light_a_step_at_a_time(hass, rig, stairs, steps, edges):
    await stairs(hold=5, steps=steps)
    await walk_by(hass, wait=10)
    assert edges_in(rig.leds) == edges


async def test_the_stairs_go_off_after_the_strip_was_away(hass, rig, stairs):
    await stairs(hold=5)
    await walk_by(hass)
    await hass.config_entries.async_reload(rig.entry.entry_id)
    await asyncio.sleep(4)
    assert rig.leds.lit == EVERY_PIXEL
    await asyncio.sleep(4)
    assert not rig.leds.lit


@pytest.mark.parametrize(
    ("minutes_ago", "percent", "state"), [(2, 60, "off"), (2, 80, "on"), (90, 60, "on")]
)
async def test_a_restart_ends_only_the_light_that_motion_left_on(
    hass, rig, stairs, minutes_ago, percent, state
):
    await rig.on(brightness_pct=percent)
    before_start(hass, dt_util.utcnow() - timedelta(minutes=minutes_ago))
    await stairs(hold=5)
    await hass.async_start()
    await asyncio.sleep(4)
    assert rig.state() == "on"
    await asyncio.sleep(4)
    assert rig.state() == state


async def test_a_new_glow_applies_when_it_is_saved(hass, rig, stairs):
    await stairs(hold=5, glow=20)
    await walk_by(hass, wait=10)
    await stairs(hold=5, glow=0)
    await asyncio.sleep(8)
    assert not rig.leds.lit


async def test_new_stairs_leave_a_lit_light_on(rig, stairs):
    await rig.on(brightness_pct=60)
    await stairs(hold=5)
    await asyncio.sleep(10)
    assert rig.leds.lit == EVERY_PIXEL


async def test_stairs_without_a_sensor_say_so(hass, rig, automate):
    await automate("stair_wipe", hold=5)
    assert "`automation.test`, and choose a sensor" in notifications(hass)
    assert not rig.leds.lit

    await rig.call("automation.trigger", "automation.test")
    assert 20 in rig.leds.lit
    await asyncio.sleep(2)
    assert not rig.leds.lit


@pytest.mark.parametrize(
    ("inputs", "named"),
    [({"color": "ornage"}, "`ornage`"), ({"steps": "many"}, "Steps")],
)
async def test_stairs_that_cannot_be_lit_say_why(hass, rig, stairs, inputs, named):
    await stairs(**inputs)
    await walk_by(hass)
    assert named in notifications(hass)
    assert not rig.leds.lit
