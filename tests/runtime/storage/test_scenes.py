"""Scenes restore exact bytes, through mixes."""

import asyncio
import random

import pytest

from demo.strip import Pixel
from homeassistant.setup import async_setup_component
from tests.common import BLUE, GREEN, RED, segment
from tests.random_use import random_strip, scramble


@pytest.fixture(autouse=True)
async def scenes(hass):
    assert await async_setup_component(hass, "scene", {})
    await hass.async_block_till_done()


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.slow
async def test_scene_of_overlapping_segments_restores_their_leds(add_strip, seed):
    rng = random.Random(seed)
    strip = random_strip(rng)
    rig = await add_strip(
        **strip, dimming=["even", "blend"][seed % 2], dim_to_warm=seed % 3 == 0
    )
    segments = [f"light.part_{number}" for number in range(len(strip["segments"]))]

    def in_segments():
        channels = {"all": slice(5), "color": slice(3), "white": slice(3, 5)}
        return [
            pixel[channels[part["data"]["leds"]]]
            for part in strip["segments"]
            for pixel in rig.leds.pixels[
                part["data"]["first"] - 1 : part["data"]["last"]
            ]
        ]

    for _ in range(3):
        await scramble(rig, rng, 5)
        shown = in_segments()
        await rig.snapshot(rng.sample(segments, len(segments)))
        await scramble(rig, rng, rng.choice([1, 5]))
        await rig.restore()
        assert in_segments() == shown


@pytest.mark.slow
async def test_snapshot_outlives_many_other_mixes(add_strip):
    rig = await add_strip()
    await rig.call("paint", colors=["2700K", "blue"], brightness=90)
    frame = rig.leds.data
    await rig.snapshot([rig.light])
    await rig.paint_many(700)
    await rig.restore()
    assert rig.leds.data == frame


@pytest.mark.slow
async def test_mixes_without_a_scene_are_bounded(add_strip):
    rig = await add_strip(segments=[segment("Left", 1, 2), segment("Right", 3, 20)])
    await rig.call("paint", colors=["green", "blue"])
    old = rig.attributes()["effect"]
    await rig.call("paint", "light.left", colors=["red", "blue"])
    reported, left = rig.attributes("light.left")["effect"], rig.leds.pixels[:2]
    rig.light = "light.right"
    await rig.paint_many(400)

    await rig.on("light.desk", effect=old, rgb_color=RED, brightness=255)
    assert rig.leds.pixels == [Pixel(*RED)] * 20
    # A mix that a light still reported was in use.
    await rig.on("light.left", effect=reported)
    assert rig.leds.pixels[:2] == left


async def test_mix_of_another_length_falls_back(add_strip):
    rig = await add_strip(chips=3, segments=[segment("Left", 1, 2)])
    await rig.call("paint", colors=["red", "blue"])
    await rig.on("light.left", effect=rig.attributes()["effect"], rgb_color=GREEN)
    assert rig.leds.pixels[:2] == [Pixel(*GREEN)] * 2


async def test_known_mix_ignores_color_and_brightness(add_strip):
    rig = await add_strip(chips=2)
    await rig.call("paint", colors=["red", "blue"])
    mix = rig.attributes()["effect"]
    assert mix.startswith("Mix ")
    await rig.on(rgb_color=GREEN)
    assert rig.attributes()["effect"] == "off"
    await rig.on(effect=mix, rgb_color=GREEN, brightness=3)
    assert rig.leds.pixels == [Pixel(*RED), Pixel(*BLUE)]


async def test_scene_with_effects_restores_what_each_light_reports(hass, add_strip):
    segments = [segment("Left", 1, 4), segment("Right", 5, 8)]
    rig = await add_strip(chips=8, lights="halves", segments=segments)
    await rig.on(effect="rainbow")
    await rig.call(
        "start_effect", "light.left", effect="comet", colors=["red"], speed=3
    )
    await rig.on("light.desk_pixel_8_color", rgb_color=BLUE)

    def reported():
        return {
            s.entity_id: (s.state, s.attributes) for s in hass.states.async_all("light")
        }

    before = reported()
    await rig.snapshot(list(before))
    await rig.on(white=30)
    await rig.restore()
    assert reported() == before
    since = len(rig.leds.frames)
    await asyncio.sleep(1)
    assert len(rig.leds.changes(since)) > 20
    assert rig.leds.pixels[7] == Pixel(*BLUE)


async def test_command_in_the_batch_that_starts_an_effect_leaves_it_running(add_strip):
    rig = await add_strip(chips=4, segments=[segment("Left", 1, 2)])
    entities = {
        "light.left": {"state": "on", "rgb_color": RED},
        "light.desk": {"state": "on", "effect": "color_loop"},
    }
    await rig.hass.services.async_call(
        "scene", "apply", {"entities": entities}, blocking=True
    )
    await asyncio.sleep(7)
    assert len(set(rig.leds.pixels)) == 1
    assert rig.leds.pixels[0] != Pixel(*RED)


@pytest.mark.parametrize("step", [1, -1])
async def test_look_alikes_do_not_replace_each_other(add_strip, step):
    rig = await add_strip(chips=2, segments=[segment("Right", 2, 2)])
    rights = [("black", Pixel()), ("lime", Pixel(*GREEN)), ("red", Pixel(*RED))][::step]
    for right, _ in rights:
        await rig.call("paint", colors=["red", right])
        await rig.off("light.right")
        await rig.snapshot([rig.light], right)
    for right, expected in rights:
        await rig.on(rgb_color=BLUE)
        await rig.restore(right)
        assert rig.leds.pixels == [Pixel(*RED), Pixel()]
        await rig.off()
        await rig.on()
        assert rig.leds.pixels == [Pixel(*RED), expected]


@pytest.mark.parametrize("old_strip", ["loaded", "unloaded"])
async def test_mix_of_another_strip_works_and_is_saved_here(hass, add_strip, old_strip):
    old, twin = [await add_strip(name=name, chips=2) for name in ("Desk", "Twin")]
    await old.call("paint", colors=["red", "blue"])
    mix = old.attributes()["effect"]
    if old_strip == "unloaded":
        await old.stop()
    await twin.on(effect=mix, rgb_color=RED)
    assert twin.leds.pixels == [Pixel(*RED), Pixel(*BLUE)]
    await hass.config_entries.async_remove(old.entry.entry_id)
    await twin.paint_many(10)
    await twin.restart()
    await twin.on(effect=mix, rgb_color=RED)
    assert twin.leds.pixels == [Pixel(*RED), Pixel(*BLUE)]


async def test_calls_keep_their_order_behind_a_large_mix(hass, add_strip):
    rig = await add_strip(chips=600)
    await rig.call("paint", colors=["red", "blue", "lime"])
    frame, mix = rig.leds.data, rig.attributes()["effect"]
    await rig.on(rgb_color=RED)
    restoring = hass.async_create_task(rig.on(effect=mix))
    for _ in range(6):
        await asyncio.sleep(0)
    await rig.off()
    await restoring
    assert rig.leds.lit == []
    await rig.on()
    assert rig.leds.data == frame


async def test_mix_of_the_whites_leaves_both_halves_to_come_back(add_strip):
    parts = [segment("Whites", 1, 2, "white"), segment("Left", 1, 1)]
    rig = await add_strip(chips=2, segments=parts)
    await rig.on(rgbww_color=(255, 0, 0, 0, 255))
    await rig.off("light.left")
    await rig.snapshot([rig.light, "light.whites"])
    await rig.on(rgb_color=BLUE)
    await rig.restore()
    await rig.on()
    assert rig.leds.pixels == [Pixel(red=255, warm=255)] * 2
