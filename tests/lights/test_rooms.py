"""One call to a room, a group or a list of lights that share LEDs."""

import asyncio

import pytest

from demo.strip import DARK, Pixel
from homeassistant.exceptions import ServiceValidationError
from homeassistant.setup import async_setup_component
from tests.common import BLUE, RED, add_groups, segment, warnings

HALVES = [segment("Left", 1, 10), segment("Right", 11, 20)]
ROOM = ["light.left", "light.desk", "light.right"]


@pytest.mark.parametrize(
    ("color", "expected"),
    [
        ({"rgb_color": RED}, Pixel(*RED)),
        ({"hs_color": (240, 100)}, Pixel(*BLUE)),
        ({"color_temp_kelvin": 6500}, Pixel(cold=255)),
        ({"white": 255}, Pixel(cold=255, warm=255)),
        ({"rgbww_color": (0, 255, 0, 0, 255)}, Pixel(green=255, warm=255)),
    ],
)
async def test_color_to_the_strip_and_its_halves(hass, add_strip, color, expected):
    rig = await add_strip(chips=2, lights="halves")
    await rig.on(hass.states.async_entity_ids("light"), **color)
    assert rig.leds.pixels == [expected] * 2


async def test_scene_gives_a_half_its_own_color(hass, add_strip):
    await add_groups(hass)
    rig = await add_strip(chips=1, lights="halves")
    entities = {
        "light.desk": {"state": "on", "rgb_color": RED},
        "light.desk_pixel_1_white": {"state": "on", "color_temp_kelvin": 2700},
    }
    await hass.services.async_call("scene", "apply", {"entities": entities}, True)
    await rig.settle()
    assert rig.leds.pixels == [Pixel(red=255, warm=255)]


@pytest.mark.parametrize(
    ("action", "fields"),
    [
        ("light.turn_on", {"rgb_color": BLUE}),
        ("light.turn_on", {"effect": "rainbow"}),
        ("paint", {"colors": ["red", "blue"]}),
        ("wipe", {"color": "blue"}),
    ],
)
async def test_each_light_keeps_its_brightness(add_strip, action, fields):
    rig = await add_strip(segments=HALVES)
    await rig.on("light.left", brightness=255)
    await rig.on("light.right", brightness=50)
    await rig.call(action, ROOM, **fields)
    assert [rig.attributes(light)["brightness"] for light in ROOM] == [255, 255, 50]


async def test_effect_outlasts_switching_one_light_at_a_time(add_strip):
    rig = await add_strip(segments=HALVES)
    await rig.on(effect="rainbow")
    for switch in rig.off, rig.on:
        for light in "light.left", "light.right", "light.desk":
            await switch(light)
    assert rig.attributes()["effect"] == "rainbow"


@pytest.mark.parametrize("action", ["light.turn_on", "start_effect"])
async def test_effect_to_a_room_is_one_effect(add_strip, action):
    alone, rig = await add_strip(name="Alone"), await add_strip(segments=HALVES)
    await rig.call(action, [alone.light, *ROOM], effect="rainbow")
    assert rig.attributes()["effect"] == "rainbow"
    assert rig.leds.data == alone.leds.data


@pytest.mark.parametrize(
    ("action", "fields"),
    [
        ("paint", {"colors": "blue", "expires": 9}),
        ("start_effect", {"effect": "fire"}),
        ("light.turn_on", {"effect": "fire"}),
    ],
)
async def test_white_lights_sit_a_call_out(add_strip, caplog, action, fields):
    rig = await add_strip(segments=[segment("Work", 1, 5, "white")])
    white = await add_strip(name="Cupboard", wiring="WCX")
    with pytest.raises(ServiceValidationError):
        await rig.call(action, [white.light, "light.work"], **fields)
    await rig.call(action, [white.light, "light.work", rig.light], **fields)
    assert rig.leds.lit
    assert not any(pixel.cold or pixel.warm for pixel in rig.leds.pixels)
    assert (white.leds.lit, warnings(caplog)) == ([], [])


async def test_our_actions_reach_the_members_of_groups(hass, add_strip, caplog):
    await add_groups(
        hass, inner=["light.desk", "light.bulb"], all=["light.inner", "light.bed"]
    )
    hass.states.async_set("light.bulb", "on", {"supported_color_modes": ["onoff"]})
    rigs = [await add_strip(name=name, chips=2, gamma=1) for name in ("Desk", "Bed")]
    await rigs[0].call("paint", "light.all", colors=["red", "black"])
    await rigs[0].call("dim", "light.all", direction="down", duration=0)
    assert [rig.leds.pixels for rig in rigs] == [[Pixel(red=1), DARK]] * 2
    assert "missing" not in caplog.text


@pytest.mark.parametrize("layer", [{}, {"layer": "party"}])
async def test_one_call_brings_two_strips_in_step(add_strip, layer):
    rigs = [await add_strip(name=name) for name in ("Desk", "Bed")]
    for rig in rigs:
        await rig.call("start_effect", effect="rainbow", **layer)
        await asyncio.sleep(5)
    assert rigs[0].leds.data != rigs[1].leds.data
    await rig.call(
        "start_effect", ["light.desk", "light.bed"], effect="rainbow", **layer
    )
    for one, other in zip(rigs[0].leds.data, rigs[1].leds.data, strict=True):
        assert one == pytest.approx(other, abs=10)


async def test_strip_that_waits_for_its_supply_joins_in_step(hass, add_strip):
    config = {"input_boolean": {"psu": {}}}
    assert await async_setup_component(hass, "input_boolean", config)
    late = await add_strip(
        name="Bed", power_switch="input_boolean.psu", power_on_delay=2
    )
    rig = await add_strip()
    await asyncio.sleep(33)
    await rig.on([late.light, rig.light], effect="rainbow")
    await asyncio.sleep(3)
    assert list(late.leds.data) == pytest.approx(list(rig.leds.data), abs=10)


@pytest.mark.parametrize(
    ("action", "fields", "leds"),
    [
        ("paint", {"colors": "warm white"}, "color"),
        ("wipe", {"color": "2700K", "duration": 0}, "color"),
        ("light.turn_on", {"color_temp_kelvin": 2000}, "white"),
    ],
)
async def test_segment_that_cannot_show_a_white_leaves_it_to_the_strip(
    add_strip, action, fields, leds
):
    rig = await add_strip(segments=[segment("Half", 1, 20, leds)], lowest_kelvin=1800)
    await rig.call(action, **fields)
    alone = rig.leds.data
    await rig.call(action, [rig.light, "light.half"], **fields)
    assert rig.leds.data == alone


async def test_white_segment_across_two_others_sits_red_out(add_strip):
    rig = await add_strip(segments=[*HALVES, segment("Work", 9, 12, "white")])
    await rig.on(["light.left", "light.right", "light.work"], rgb_color=RED)
    assert rig.leds.pixels == [Pixel(*RED)] * 20
