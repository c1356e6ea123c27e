"""Effects that are adjusted while they run, and sunrises that are interrupted."""

import asyncio

import pytest

from demo.strip import Pixel
from homeassistant.exceptions import ServiceValidationError
from tests.common import BLUE, RED, add_groups, segment
from tests.watching import channels, watch

RUNNING = "running_effect", "effect_speed", "effect_palette"


def running(rig, light=None):
    return [rig.attributes(light)[name] for name in RUNNING]


@pytest.mark.parametrize("layer", [{}, {"layer": "party"}])
async def test_speed_changes_without_a_jump_or_a_loss_of_color(add_strip, layer):
    rig = await add_strip(gamma=1)
    await rig.call("start_effect", effect="chase", colors="blue", speed=0.05, **layer)
    await asyncio.sleep(9)
    before = rig.leds.data
    await rig.call("start_effect", speed=0.1, **layer)
    # A light's edge crosses a pixel in 2.4 s at this speed.
    assert max(abs(a - b) for a, b in zip(before, rig.leds.data, strict=True)) < 20
    now = rig.leds.pixels
    assert channels(await watch(rig, 12)) == {"blue"}
    for was, pixel in zip(now, rig.leds.pixels, strict=True):
        assert pixel == pytest.approx(was, abs=5)


async def test_attributes_name_the_effect_behind_a_mix(add_strip):
    rig = await add_strip(segments=[segment("Left", 1, 10)])
    await rig.on(rgb_color=BLUE)
    assert running(rig) == [None, None, None]
    await rig.on(effect="chase")
    assert running(rig) == running(rig, "light.left") == ["chase", 1, None]
    await rig.call("start_effect", colors="autumn")
    await rig.call("start_effect", speed=2)
    assert rig.attributes()["effect"].startswith("Mix ")
    assert running(rig) == ["chase", 2, "autumn"]
    await rig.call("start_effect", colors=["red", "2700K"])
    assert running(rig) == ["chase", 2, ["#ff0000", "2700K"]]
    assert channels(await watch(rig, 2)) == {"red", "warm"}
    await rig.off()
    assert running(rig) == [None, None, None]


async def test_nothing_to_adjust(add_strip):
    rig = await add_strip()
    with pytest.raises(ServiceValidationError, match="No effect is running"):
        await rig.call("start_effect", speed=2)
    assert rig.state() == "off"


async def test_sunrise_after_a_night_light_ends_at_full(add_strip):
    rig = await add_strip(chips=1)
    await rig.on(rgb_color=RED, brightness_pct=1)
    await rig.off()
    await rig.call("start_effect", effect="sunrise", speed=20)
    await asyncio.sleep(31)
    assert rig.leds.pixels == [Pixel(cold=255)]


async def test_sunrise_cut_short_leaves_the_light_from_before(add_strip):
    rig = await add_strip(chips=1)
    await rig.on(rgb_color=BLUE, brightness=128)
    await rig.on(effect="sunrise")
    await rig.off()
    await rig.on()
    assert rig.leds.pixels == [Pixel(blue=56)]


@pytest.mark.slow
@pytest.mark.parametrize(("speed", "pause"), [(1, 0.5), (20, 2)])
async def test_scene_resumes_a_sunrise(hass, add_strip, speed, pause):
    await add_groups(hass)
    rig, twin = [await add_strip(name=name, chips=1) for name in ("Desk", "Twin")]
    await rig.call(
        "start_effect", [rig.light, twin.light], effect="sunrise", speed=speed
    )
    await asyncio.sleep(20)
    await rig.snapshot([rig.light])
    await rig.on(rgb_color=BLUE)
    await asyncio.sleep(pause)
    await rig.restore()
    assert rig.leds.pixels[0] == pytest.approx(twin.leds.pixels[0], abs=1)
    assert rig.attributes()["effect"] == twin.attributes()["effect"]


async def test_scene_starts_a_sunrise_that_would_be_over(hass, add_strip):
    await add_groups(hass)
    rig = await add_strip(chips=1)
    await rig.call("start_effect", effect="sunrise", speed=20)
    await asyncio.sleep(20)
    await rig.snapshot([rig.light])
    await rig.on(rgb_color=BLUE)
    await asyncio.sleep(20)
    await rig.restore()
    assert rig.leds.pixels == [Pixel(red=1)]


@pytest.mark.slow
async def test_only_start_effect_begins_a_running_sunrise_again(add_strip):
    rig = await add_strip(chips=1)
    await rig.on(effect="sunrise")
    await asyncio.sleep(90)
    await rig.on(effect="sunrise")
    assert rig.leds.pixels[0].red > 5
    await rig.call("start_effect", effect="sunrise")
    assert rig.leds.pixels == [Pixel(red=1)]
