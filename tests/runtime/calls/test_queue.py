"""Calls that arrive together, and the writer that sends their result."""

import asyncio
import gc
from itertools import count, pairwise, permutations
from unittest.mock import patch

import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from custom_components.fw1906_strip.strip import call_queue
from custom_components.fw1906_strip.strip.render.effects import EFFECTS
from custom_components.fw1906_strip.strip.state.commands import TurnOff
from demo.strip import Pixel
from homeassistant.const import EVENT_STATE_CHANGED
from homeassistant.core import Context
from homeassistant.setup import async_setup_component
from tests.common import BLUE, GREEN, RED, segment

HALVES = [segment("Left", 1, 10), segment("Right", 11, 20)]


async def apply_scene(rig, entities, **fields):
    assert await async_setup_component(rig.hass, "scene", {})
    await rig.hass.async_block_till_done()
    await rig.hass.services.async_call(
        "scene", "apply", {"entities": entities, **fields}, blocking=True
    )
    await rig.settle()


async def test_scene_over_300_lights_changes_the_output_once(add_strip):
    rig = await add_strip(chips=300, lights="pixels", gamma=1)
    since = len(rig.leds.frames)
    colors = [(number % 256, 255, number // 2) for number in range(300)]
    await apply_scene(
        rig,
        {
            f"light.desk_pixel_{number}": {"state": "on", "rgb_color": color}
            for number, color in enumerate(colors, 1)
        },
    )
    assert len(rig.leds.changes(since)) == 1
    assert rig.leds.pixels == [Pixel(*color) for color in colors]
    assert gc.isenabled()


@pytest.mark.parametrize("order", list(permutations(range(3))))
async def test_narrower_light_wins_in_any_order(add_strip, order):
    rig = await add_strip(chips=3, lights="pixels", segments=[segment("Left", 1, 2)])
    calls = [("light.desk", RED), ("light.left", GREEN), ("light.desk_pixel_1", BLUE)]
    entities = {calls[i][0]: {"state": "on", "rgb_color": calls[i][1]} for i in order}
    await apply_scene(rig, entities)
    assert rig.leds.pixels == [Pixel(*BLUE), Pixel(*GREEN), Pixel(*RED)]


async def test_light_group_joins_the_batch(hass, add_strip):
    group = {"platform": "group", "name": "All", "entities": ["light.desk"]}
    assert await async_setup_component(hass, "light", {"light": [group]})
    rig = await add_strip(segments=HALVES)
    await apply_scene(
        rig,
        {
            "light.left": {"state": "on", "rgb_color": GREEN},
            "light.all": {"state": "on", "rgb_color": RED},
        },
    )
    assert rig.leds.pixels == [Pixel(*GREEN)] * 10 + [Pixel(*RED)] * 10


async def test_toggling_strip_and_segments_together(add_strip):
    rig = await add_strip(segments=HALVES)
    lights = ["light.left", "light.desk", "light.right"]
    await rig.call("light.toggle", lights)
    assert len(rig.leds.lit) == 20
    await rig.call("light.toggle", lights)
    assert rig.leds.lit == []


async def test_states_are_written_once_with_the_context(hass, add_strip):
    await add_strip(chips=2, lights="halves", segments=[segment("Left", 1, 1)])
    events = async_capture_events(hass, EVENT_STATE_CHANGED)
    context = Context()
    await hass.services.async_call(
        "light",
        "turn_on",
        {"entity_id": ["light.left", "light.desk_pixel_2_color"], "rgb_color": RED},
        blocking=True,
        context=context,
    )
    # Nothing is awaited in between: the call itself waited for the states.
    assert sorted(event.data["entity_id"] for event in events) == [
        "light.desk",
        "light.desk_pixel_1_color",
        "light.desk_pixel_2_color",
        "light.left",
    ]
    assert all(event.context is context for event in events)


async def test_cancelled_caller_does_not_take_the_batch_along(hass, add_strip):
    rig = await add_strip(segments=HALVES)
    left, right = (
        hass.async_create_task(rig.on(light, rgb_color=RED))
        for light in ("light.left", "light.right")
    )
    left.cancel()
    await right
    assert rig.state("light.right") == "on"


async def test_window_is_not_extended_and_no_change_is_dropped(hass, add_strip):
    rig = await add_strip(chips=1, gamma=1)
    since, started = len(rig.leds.frames), hass.loop.time()
    for value in range(1, 256):
        await hass.services.async_call(
            "light",
            "turn_on",
            {"entity_id": rig.light, "rgb_color": (value, 0, 0)},
            blocking=True,
        )
        await asyncio.sleep(0.001)
    await rig.settle()
    times = [frame.time for frame in rig.leds.frames[since:]]
    assert times[0] - started == pytest.approx(0.002)
    assert min(later - earlier for earlier, later in pairwise(times)) >= 0.02 - 1e-6
    assert rig.leds.pixels == [Pixel(red=255)]


async def test_frames_are_never_closer_than_the_wire_needs(add_strip):
    rig = await add_strip(chips=1024)
    await rig.on(effect="rainbow")
    await asyncio.sleep(1)
    await rig.reload()
    gaps = [b.time - a.time for a, b in pairwise(rig.leds.frames)]
    assert min(gaps) == pytest.approx(6144 * 10.2e-6 + 0.001, abs=1e-6)


async def test_still_strip_is_resent_every_second(hass, add_strip):
    rig = await add_strip(chips=1)
    await rig.on(rgb_color=RED)
    await asyncio.sleep(10)
    since = len(rig.leds.frames)
    events = async_capture_events(hass, EVENT_STATE_CHANGED)
    await asyncio.sleep(30)
    assert [frame.data.hex() for frame in rig.leds.frames[since:]] == [
        "00000000ff00"
    ] * 30
    assert events == []


@pytest.mark.parametrize(
    "calls",
    [
        [("light.turn_on", {"brightness": 100})],
        [("light.turn_on", {"rgb_color": BLUE})],
        [("light.turn_off", {}), ("light.turn_on", {})],
    ],
)
async def test_call_on_a_whole_room_leaves_an_effect_whole(add_strip, calls):
    rig = await add_strip(segments=HALVES)
    await rig.on(effect="breathe")
    for action, fields in calls:
        await rig.call(action, ["light.left", "light.desk"], **fields)
    assert rig.attributes()["effect"] == "breathe"


async def test_failed_render_does_not_end_the_writer(add_strip, caplog):
    rig = await add_strip(chips=1)
    with patch.object(EFFECTS["fire"], "render", side_effect=ValueError):
        await rig.on(effect="fire")
    assert caplog.text.count("Could not render a frame") == 1
    await rig.on(rgb_color=RED)
    assert rig.leds.pixels == [Pixel(*RED)]


async def test_press_during_a_large_call_applies_after_it(add_strip, monkeypatch):
    rig = await add_strip(chips=2048, segments=[segment("Most", 2, 2048)])
    await rig.on(rgb_color=RED)
    # Each turn of the event loop then does one step of the call.
    monkeypatch.setattr(call_queue, "perf_counter", count(step=0.003).__next__)
    dimming = rig.hass.async_create_task(
        rig.on([rig.light, "light.most"], brightness=128)
    )
    for _ in range(6):
        await asyncio.sleep(0)
    assert rig.attributes()["brightness"] == 255
    # As a bridge's button does, which waits for no other call.
    rig.entry.runtime_data.engine.command_all(TurnOff())
    await dimming
    await asyncio.sleep(0.3)
    assert (rig.state(), rig.leds.lit) == ("off", [])
    await rig.on()
    await asyncio.sleep(0.3)
    assert rig.leds.pixels[:2] == [Pixel(red=56)] * 2
