"""Telling calls apart: those of scripts, scenes and light groups."""

import asyncio
from unittest.mock import patch

import pytest

from custom_components.fw1906_strip.strip.render.effects import EFFECTS
from demo.strip import DARK, Pixel
from homeassistant.setup import async_setup_component
from tests.common import BLUE, GREEN, RED, add_groups, segment

HALVES = [segment("Left", 1, 2), segment("Right", 3, 4)]


def turn(how, light="light.desk", **data):
    return {"action": f"light.turn_{how}", "target": {"entity_id": light}, "data": data}


async def run(rig, steps, **other_scripts):
    scripts = {"main": steps, **other_scripts}
    config = {name: {"sequence": sequence} for name, sequence in scripts.items()}
    assert await async_setup_component(rig.hass, "script", {"script": config})
    await rig.hass.services.async_call("script", "main", blocking=True)
    await rig.settle()


@pytest.fixture
async def rig(hass, add_strip):
    await add_groups(hass, both=["light.left", "light.right"])
    return await add_strip(chips=4, segments=HALVES, gamma=1)


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize("light", ["light.desk", "light.both"])
async def test_parallel_color_and_brightness_both_apply(rig, light, step):
    await rig.on(rgb_color=BLUE)
    steps = [turn("on", light, rgb_color=RED), turn("on", light, brightness=100)]
    await run(rig, [{"parallel": steps[::step]}])
    assert rig.leds.pixels == [Pixel(red=100)] * 4


@pytest.mark.parametrize("first", ["light.desk", "light.left"])
async def test_script_turns_on_what_the_one_it_started_turned_off(rig, first):
    await rig.on(rgb_color=RED)
    start = {"action": "script.turn_on", "target": {"entity_id": "script.dark"}}
    await run(rig, [start, turn("on")], dark=[turn("off", first)])
    assert rig.leds.pixels == [Pixel(*RED)] * 4


async def test_narrower_light_wins_among_unrelated_calls_made_at_once(rig):
    await asyncio.gather(rig.on("light.left", rgb_color=GREEN), rig.on(rgb_color=RED))
    assert rig.leds.pixels == [Pixel(*GREEN)] * 2 + [Pixel(*RED)] * 2


async def test_call_to_a_group_is_not_dropped_for_another_call(rig):
    steps = [
        turn("on", "light.left", brightness=100),
        turn("on", "light.both", rgb_color=RED),
    ]
    await run(rig, [{"parallel": steps}])
    assert rig.leds.pixels == [Pixel(red=100)] * 2 + [Pixel(*RED)] * 2


async def test_group_passes_nothing_on_to_a_light_of_the_same_call(rig):
    await rig.on("light.left", rgb_color=RED, brightness=50)
    await rig.on("light.right", rgb_color=RED, brightness=150)
    await rig.on(["light.both", "light.left"], brightness_step=10)
    assert [pixel.red for pixel in rig.leds.pixels] == [60, 60, 110, 110]


async def test_groups_average_spares_a_member_that_matches_the_scene(rig):
    await rig.on("light.left", rgb_color=RED)
    await rig.on("light.right", rgb_color=BLUE)
    await rig.snapshot(["light.both", "light.left", "light.right"])
    await rig.on("light.right", rgb_color=GREEN)
    await rig.restore()
    assert rig.leds.pixels == [Pixel(*RED)] * 2 + [Pixel(*BLUE)] * 2


async def test_automation_that_an_event_starts_reaches_a_room_as_one_call(hass, rig):
    automation = {
        "triggers": {"trigger": "event", "event_type": "bell"},
        "actions": turn("on", ["light.left", "light.desk"], effect="rainbow"),
    }
    assert await async_setup_component(hass, "automation", {"automation": automation})
    hass.bus.async_fire("bell")
    await rig.settle()
    assert rig.attributes()["effect"] == "rainbow"


async def test_wipe_for_a_strip_and_a_segment_keeps_the_picture(add_strip):
    rig = await add_strip(
        chips=6, segments=[segment("Left", 1, 3)], switch_style="forward"
    )
    await rig.call("paint", colors=["red", "black", "red"], mode="repeat")
    await rig.off(transition=0)
    await rig.on(["light.desk", "light.left"], brightness=128)
    assert rig.leds.lit == [1]
    await asyncio.sleep(1)
    assert rig.leds.pixels == [Pixel(red=56), DARK, Pixel(red=56)] * 2


async def test_batch_that_fails_changes_nothing(rig):
    await rig.on(rgb_color=RED)
    entities = {
        "light.left": {"state": "off"},
        "light.right": {"state": "on", "effect": "fire"},
    }
    with (
        patch.object(EFFECTS["fire"], "__init__", side_effect=ValueError),
        pytest.raises(ValueError),  # noqa: PT011
    ):
        await rig.hass.services.async_call(
            "scene", "apply", {"entities": entities}, True
        )
    await rig.on(brightness=100)
    assert rig.leds.pixels == [Pixel(red=100)] * 4
    await rig.call("light.toggle")
    assert rig.leds.lit == []


@pytest.mark.parametrize("delay", [0, 60])
async def test_step_after_a_scene_that_matched_is_not_the_scenes(rig, delay):
    await rig.on(rgb_color=RED)
    await rig.snapshot(["light.both", "light.left", "light.right"])
    off = {"action": "light.turn_off", "data": {"entity_id": "light.both"}}
    await run(rig, [{"scene": "scene.before"}, {"delay": delay}, off])
    assert rig.leds.lit == []
