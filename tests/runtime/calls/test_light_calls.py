"""Calls as rooms, groups, voice assistants, remotes and wall switches send them."""

import asyncio
from itertools import permutations

import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from demo.strip import Pixel
from homeassistant.const import EVENT_CALL_SERVICE
from homeassistant.core import Context
from homeassistant.helpers import intent
from homeassistant.setup import async_setup_component
from tests.common import BLUE, GREEN, RED, curve, segment, warnings

HALVES = [segment("Left", 1, 10), segment("Right", 11, 20)]
ROOM = ["light.desk", "light.left", "light.right"]


@pytest.fixture
async def grouped(hass, add_strip):
    """Return a strip whose halves are in light.both, which is in light.all."""
    groups = [
        {
            "platform": "group",
            "name": "Both",
            "entities": ["light.left", "light.right"],
        },
        {"platform": "group", "name": "All", "entities": ["light.both", "light.other"]},
    ]
    assert await async_setup_component(hass, "light", {"light": groups})
    assert await async_setup_component(hass, "scene", {})
    return await add_strip(segments=HALVES, wiring="GRBCWX")


@pytest.mark.parametrize("name", ["Solid", "STATIC", "None", "off"])
async def test_other_lights_names_for_no_effect(add_strip, caplog, name):
    rig = await add_strip(chips=1)
    await rig.on(effect="breathe")
    await rig.on(effect=name, rgb_color=BLUE)
    await asyncio.sleep(2)
    assert (rig.leds.pixels, rig.attributes()["effect"]) == ([Pixel(*BLUE)], "off")
    assert warnings(caplog) == []


@pytest.mark.parametrize(
    ("theirs", "ours"),
    [("Colorloop", "color_loop"), ("Fire 2012", "fire"), ("Candle Multi", "candle")],
)
async def test_wled_names(add_strip, theirs, ours):
    rig = await add_strip()
    await rig.on(effect=theirs)
    assert rig.attributes()["effect"] == ours


async def test_room_with_another_lamps_effect(add_strip, caplog):
    rig = await add_strip(segments=HALVES)
    for _ in range(2):
        await rig.on(ROOM, effect="Pacifica", brightness=128)
    assert rig.leds.pixels == [Pixel(warm=56)] * 20
    assert warnings(caplog) == ["Desk has no effect 'Pacifica' and ignores it"]


@pytest.mark.slow
@pytest.mark.parametrize("group", ["light.both", "light.all"])
@pytest.mark.parametrize("order", list(permutations(range(3))))
async def test_snapshot_of_a_group_and_its_members(grouped, group, order):
    await grouped.on("light.left", rgb_color=RED)
    await grouped.on("light.right", rgb_color=BLUE)
    lights = [group, "light.left", "light.right"]
    await grouped.snapshot([lights[index] for index in order])
    await grouped.on(rgb_color=GREEN)
    await grouped.restore()
    assert grouped.leds.pixels == [Pixel(*RED)] * 10 + [Pixel(*BLUE)] * 10


@pytest.mark.parametrize("changed", ["light.desk", "light.left", "light.right"])
async def test_no_mix_strays_to_the_other_segment(grouped, caplog, changed):
    await grouped.call("paint", "light.left", colors=["red", "yellow"])
    await grouped.call("paint", "light.right", colors=["blue", "cyan"])
    frame = grouped.leds.data
    await grouped.snapshot(["light.both", "light.left", "light.right"])
    await grouped.on(changed, rgb_color=GREEN)
    await grouped.restore()
    assert grouped.leds.data == frame
    assert warnings(caplog) == []


@pytest.mark.parametrize("order", list(permutations(ROOM)))
async def test_toggles_follow_the_widest_light(add_strip, order):
    rig = await add_strip(segments=HALVES, lights="pixels")
    await rig.on("light.left")
    await rig.call("light.toggle", [*order, "light.desk_pixel_15"])
    assert rig.leds.lit == []
    await rig.call("light.toggle", list(order), rgb_color=RED)
    assert rig.leds.pixels == [Pixel(*RED)] * 20


async def test_lights_that_share_no_pixel_toggle_each_for_itself(add_strip):
    rig = await add_strip(segments=HALVES)
    await rig.on("light.left")
    await rig.call("light.toggle", ["light.left", "light.right"])
    assert rig.leds.lit == list(range(11, 21))


@pytest.mark.parametrize(
    ("wiring", "pure_white", "expected"),
    [
        ("GRBCWX", "white_leds", "00 00 00 FF FF 00"),
        ("GRBCWX", "rgb", "FF FF FF 00 00 00"),
        ("GRB", "white_leds", "FF FF FF"),
    ],
)
async def test_white_from_assist_and_from_actions(
    hass, add_strip, wiring, pure_white, expected
):
    assert await async_setup_component(hass, "homeassistant", {})
    assert await async_setup_component(hass, "intent", {})
    rig = await add_strip(chips=1, wiring=wiring, pure_white=pure_white)
    slots = {"name": {"value": "desk"}, "color": {"value": "white"}}
    await intent.async_handle(hass, "test", "HassLightSet", slots)
    await rig.settle()
    assert rig.leds.chip(1) == expected
    await rig.on(rgb_color=RED)
    await rig.call("paint", colors="White")
    assert rig.leds.chip(1) == expected


@pytest.mark.parametrize("light", ["light.desk", "light.desk_pixel_1"])
async def test_scene_brings_back_white_that_was_painted_on_rgb(hass, add_strip, light):
    assert await async_setup_component(hass, "scene", {})
    rig = await add_strip(chips=1, lights="pixels", pure_white="white_leds")
    await rig.call("paint", colors="#ffffff")
    await rig.snapshot([light])
    await rig.on(rgb_color=RED)
    await rig.restore()
    assert rig.leds.pixels == [Pixel(255, 255, 255)]


async def test_fourth_value_drives_every_white_led(add_strip):
    rig = await add_strip(chips=1, wiring="GRBCWX")
    await rig.on(rgbw_color=(255, 0, 0, 255))
    assert rig.leds.data.hex() == "00ff00ffff00"
    assert rig.attributes()["rgbw_color"] == (255, 0, 0, 255)


@pytest.mark.parametrize(
    ("color", "expected"),
    [
        ("warm white", Pixel(warm=255)),
        ("Neutral-White", Pixel(cold=128, warm=127)),
        ("cold_white", Pixel(cold=255)),
        (2700, Pixel(warm=255)),
        ("6500", Pixel(cold=255)),
        ("6500.0 Kelvin", Pixel(cold=255)),
        ([0, 0, 255, 255], Pixel(blue=255, cold=255, warm=255)),
    ],
)
async def test_whites_in_actions(add_strip, color, expected):
    rig = await add_strip(chips=1)
    await rig.call("paint", colors=[color], brightness_pct=100)
    assert rig.leds.pixels[0] == pytest.approx(expected, abs=1)
    await rig.call("paint", colors="red", brightness_pct=50)
    assert rig.leds.pixels == [Pixel(red=curve(128))]


@pytest.mark.parametrize("lights", ["light.desk", ROOM])
@pytest.mark.parametrize(("style", "first"), [("forward", 1), ("backward", 20)])
async def test_switch_style_wipes(add_strip, lights, style, first):
    rig = await add_strip(segments=HALVES, switch_style=style)
    await rig.on(lights)
    assert first in rig.leds.lit
    assert max(abs(number - first) for number in rig.leds.lit) < 5
    await asyncio.sleep(1)
    assert rig.leds.pixels == [Pixel(warm=255)] * 20
    await rig.off(lights)
    assert first not in rig.leds.lit
    assert len(rig.leds.lit) > 15
    await asyncio.sleep(1)
    assert rig.leds.lit == []


@pytest.mark.parametrize(
    "fields", [{"transition": 0}, {"rgb_color": RED}, {"effect": "rainbow"}]
)
async def test_switch_style_is_for_plain_calls(add_strip, fields):
    rig = await add_strip(switch_style="forward")
    await rig.on(**fields)
    assert len(rig.leds.lit) == 20


async def test_dim_stops_where_it_shows(add_strip):
    rig = await add_strip(chips=2, gamma=1)
    await rig.call("paint", colors=["red", "blue"], brightness=255)
    await rig.call("dim", direction="down")
    await asyncio.sleep(2.5 - 0.15)
    await rig.call("dim", direction="stop")
    await asyncio.sleep(5)
    assert rig.attributes()["brightness"] == 128
    assert rig.leds.pixels == [Pixel(red=128), Pixel(blue=128)]

    await rig.call("dim", direction="up", duration=10)
    await asyncio.sleep(2.5 - 0.15)
    await rig.call("dim", direction="stop")
    assert rig.attributes()["brightness"] == pytest.approx(128 + 254 / 4, abs=1)


async def test_dim_is_a_persons_turn_on_to_adaptive_lighting(hass, add_strip):
    rig, context = await add_strip(), Context()
    hass.config.components.add("adaptive_lighting")
    calls = async_capture_events(hass, EVENT_CALL_SERVICE)
    await rig.call("dim", direction="up", context=context)
    assert (calls[-1].data["domain"], calls[-1].context) == ("light", context)
    assert calls[-1].data["service_data"]["brightness"] == 255
    # That call is only for show: the light is still on its way.
    assert rig.attributes()["brightness"] == 1
    assert 0 < rig.leds.pixels[0].warm < 5


async def test_dim_down_ends_lit_and_leaves_a_dark_light_alone(add_strip):
    rig = await add_strip(chips=1)
    await rig.call("dim", direction="down")
    assert rig.state() == "off"
    await rig.call("dim", direction="up")
    await asyncio.sleep(5)
    assert rig.leds.pixels == [Pixel(warm=255)]
    await rig.call("dim", direction="down")
    await asyncio.sleep(9)
    await rig.call("dim", direction="stop")
    assert (rig.attributes()["brightness"], rig.leds.pixels) == (1, [Pixel(warm=1)])


async def test_dim_starts_from_what_a_fade_has_reached(add_strip):
    rig = await add_strip(chips=1, gamma=1)
    await rig.on(rgb_color=RED, brightness=255, transition=100)
    await asyncio.sleep(40)
    await rig.call("dim", direction="down")
    await asyncio.sleep(1 - 0.15)
    await rig.call("dim", direction="stop")
    assert rig.attributes()["brightness"] == pytest.approx(102 - 51, abs=2)


async def test_release_after_a_short_press_stops_no_fade(add_strip):
    rig = await add_strip(chips=1)
    await rig.call("dim", direction="up")
    await rig.on(brightness=255, transition=2)
    await rig.call("dim", direction="stop")
    await asyncio.sleep(2)
    assert rig.leds.pixels == [Pixel(warm=255)]


async def test_dimming_a_room_keeps_the_pattern_and_the_effect(add_strip):
    rig = await add_strip(segments=HALVES)
    await rig.on("light.left", effect="rainbow", brightness=200)
    await rig.call("dim", ROOM, direction="down")
    await asyncio.sleep(1 - 0.15)
    await rig.call("dim", ROOM, direction="stop")
    assert rig.attributes("light.left")["brightness"] == 149
    assert rig.attributes("light.left")["effect"] == "rainbow"
    assert rig.state("light.right") == "off"


async def test_release_before_the_states_are_written_stops_the_dimming(hass, add_strip):
    rig = await add_strip(chips=100, lights="halves")
    await rig.on(brightness=50)
    hold = hass.async_create_task(rig.call("dim", direction="up"))
    for _ in range(6):
        await asyncio.sleep(0)
    await rig.call("dim", direction="stop")
    await hold
    assert rig.attributes()["brightness"] == 50


@pytest.mark.parametrize("dimming", ["even", "blend", "deep"])
async def test_dim_down_never_brightens_a_dim_picture(add_strip, dimming):
    rig = await add_strip(chips=8, dimming=dimming)
    await rig.call("paint", colors=[[255, 102, 0], "2700K"], brightness=30)
    since = len(rig.leds.frames) - 1
    await rig.call("dim", direction="down")
    await rig.call("dim", direction="stop")
    assert rig.attributes()["brightness"] == 22
    totals = [sum(frame.data) for frame in rig.leds.frames[since:]]
    assert max(totals) == totals[0]


@pytest.mark.parametrize("light", ["light.desk", "light.left"])
async def test_turning_off_in_mid_dim_keeps_the_brightness_reached(add_strip, light):
    rig, script = await add_strip(segments=HALVES), Context()
    await rig.on()
    await rig.call("dim", direction="down", context=script)
    await asyncio.sleep(0.5 - 0.15)
    await rig.off(light, context=script)
    await asyncio.sleep(5)
    await rig.on(light)
    assert rig.attributes(light)["brightness"] == 230


@pytest.mark.parametrize("lights", [ROOM[:1], ROOM[1:]])
async def test_dim_down_responds_at_once_under_the_current_limit(add_strip, lights):
    rig = await add_strip(segments=HALVES, max_current_ma=60 + 90)
    await rig.on(rgb_color=RED)
    since = len(rig.leds.frames) - 1
    await rig.call("dim", lights, direction="down")
    reds = [frame.data[4] for frame in rig.leds.frames[since:]]
    assert reds == sorted(reds, reverse=True)
    # The limit leaves a quarter of the duty, which is brightness 136.
    assert reds[0] == 63
    assert reds[-1] == pytest.approx(curve(136 - 254 * 0.15 / 5), abs=2)


async def test_overlapping_segments_dim_and_stop_together(add_strip):
    parts = [segment("Left", 1, 2), segment("Right", 2, 3)]
    rig = await add_strip(chips=3, segments=parts, gamma=1)
    await rig.on(rgb_color=RED)
    await rig.call("dim", ["light.left", "light.right"], direction="down")
    await asyncio.sleep(2.5 - 0.15)
    await rig.call("dim", ["light.left", "light.right"], direction="stop")
    await asyncio.sleep(5)
    assert rig.leds.pixels == [Pixel(red=128)] * 3


@pytest.mark.parametrize(
    "meanwhile", [{"rgb_color": BLUE}, {"brightness": 0, "transition": 30}]
)
async def test_release_leaves_every_pixel_where_it_shows(add_strip, meanwhile):
    rig = await add_strip(segments=HALVES, gamma=1)
    await rig.on(rgb_color=RED)
    await rig.on("light.right", brightness=100)
    await rig.call("dim", direction="down")
    await rig.on("light.left", **meanwhile)
    before = rig.leds.pixels[-1]
    await rig.call("dim", direction="stop")
    assert rig.leds.pixels[-1] == pytest.approx(before, abs=1)
