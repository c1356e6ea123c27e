"""What a turn-on does to a picture or an effect."""

import asyncio

import pytest

from demo.strip import DARK, Pixel
from homeassistant.setup import async_setup_component
from tests.common import BLUE, GREEN, RED, segment

HALVES = [segment("Left", 1, 10), segment("Right", 11, 20)]


async def toggle_twice(rig):
    await rig.call("light.toggle")
    assert rig.leds.lit == []
    await rig.call("light.toggle")


async def is_moving(rig, pixels=slice(None)):
    before = rig.leds.pixels[pixels]
    await asyncio.sleep(1)
    return rig.leds.pixels[pixels] != before


async def test_painted_black_stays_black(add_strip):
    rig = await add_strip(chips=4)
    await rig.on(rgb_color=BLUE)
    await rig.call("paint", colors=["red", "black"], mode="repeat")
    picture = [Pixel(*RED), DARK] * 2
    await toggle_twice(rig)
    assert rig.leds.pixels == picture
    await rig.on()
    await rig.call("wipe", duration=0)
    assert rig.leds.pixels == picture
    await rig.off()
    await rig.restart()
    await rig.on(brightness=255)
    assert rig.leds.pixels == picture
    await rig.on(rgb_color=GREEN)
    await toggle_twice(rig)
    assert rig.leds.pixels == [Pixel(*GREEN)] * 4


@pytest.mark.parametrize(
    ("action", "fields"),
    [("paint", {"colors": "red", "last": 20}), ("gauge", {"value": 20, "max": 60})],
)
async def test_what_a_picture_left_dark_stays_dark(add_strip, action, fields):
    rig = await add_strip(chips=60)
    await rig.call(action, **fields)
    await toggle_twice(rig)
    assert rig.leds.lit == list(range(1, 21))


async def test_light_that_would_show_nothing_lights_up(add_strip):
    rig = await add_strip(segments=HALVES, lights="halves")
    await rig.on(rgb_color=BLUE)
    await rig.call("paint", colors="black")
    await rig.on("light.desk_pixel_3_color")
    assert rig.leds.lit == [3]
    await rig.on("light.right")
    assert rig.leds.lit == [3, *range(11, 21)]
    await rig.call("gauge", value=0, color="red")
    await rig.on()
    assert rig.leds.pixels == [Pixel(*RED)] * 20


async def test_black_of_one_half_leaves_the_other_alone(add_strip):
    rig = await add_strip(chips=2, segments=[segment("Whites", 1, 2, "white")])
    await rig.on(rgbww_color=(255, 0, 0, 0, 255))
    await rig.call("paint", "light.whites", colors=["2700K", "black"])
    await toggle_twice(rig)
    assert rig.leds.pixels == [Pixel(red=255, warm=255), Pixel(red=255)]


async def test_mix_tells_black_from_turned_off(hass, add_strip):
    assert await async_setup_component(hass, "scene", {})
    rig = await add_strip(chips=3, lights="pixels")
    await rig.call("paint", colors=["red", "black", "red"], mode="repeat")
    await rig.off("light.desk_pixel_3")
    await rig.snapshot([rig.light])
    await rig.call("paint", colors=["blue", "blue", "black"], mode="repeat")
    await rig.restore()
    assert rig.leds.lit == [1]
    await rig.on()
    assert rig.leds.lit == [1, 3]


@pytest.mark.parametrize("fields", [{}, {"brightness": 100}])
@pytest.mark.parametrize("target", ["light.left", "light.both", "light.desk_pixel_2"])
async def test_brightness_or_bare_turn_on_never_ends_an_effect(
    hass, add_strip, target, fields
):
    group = {
        "platform": "group",
        "name": "Both",
        "entities": ["light.left", "light.right"],
    }
    assert await async_setup_component(hass, "light", {"light": [group]})
    rig = await add_strip(segments=HALVES, lights="pixels")
    await rig.on(effect="rainbow")
    await rig.on(target, **fields)
    assert await is_moving(rig, slice(1, 2))
    assert await is_moving(rig, slice(10, 20))


async def test_effect_waits_in_the_parts_that_are_off(add_strip):
    rig = await add_strip(segments=HALVES)
    await rig.on(effect="rainbow")
    await rig.off(["light.left", "light.right"])
    await rig.on(["light.left", "light.right"])
    assert rig.attributes()["effect"] == "rainbow"
    await rig.off("light.left")
    await rig.on("light.left")
    assert await is_moving(rig, slice(10))
    assert await is_moving(rig, slice(10, 20))


@pytest.mark.parametrize("lights", ["light.desk", ["light.desk", "light.left"]])
async def test_color_on_a_light_that_was_off_ends_its_effect(add_strip, lights):
    rig = await add_strip(segments=HALVES)
    await rig.on(effect="breathe")
    await rig.off()
    await rig.on(lights, color_temp_kelvin=3000)
    assert not await is_moving(rig)
    assert rig.attributes()["effect"] == "off"
    assert rig.attributes()["color_temp_kelvin"] == 3000


async def test_equal_effects_run_in_step(add_strip):
    rig = await add_strip(segments=HALVES)
    await rig.on("light.left", effect="color_loop")
    await asyncio.sleep(7)
    await rig.on("light.right", effect="color_loop")
    assert len(set(rig.leds.pixels)) == 1
    await rig.call("start_effect", "light.right", effect="color_loop", speed=1.01)
    assert rig.leds.pixels[0] != rig.leds.pixels[-1]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("action", "fields"),
    [("light.turn_off", {}), ("light.turn_on", {"color_temp_kelvin": 2700})],
)
async def test_effect_keeps_moving_while_it_fades_out(add_strip, action, fields):
    rig = await add_strip(chips=1)
    await rig.on(effect="color_loop")
    await rig.call(action, transition=40, **fields)
    assert rig.leds.pixels[0].red > rig.leds.pixels[0].green
    # The wheel is green after 39% of its 30 seconds.
    await asyncio.sleep(11.5)
    assert rig.leds.pixels[0].green > 50 > rig.leds.pixels[0].red
    await asyncio.sleep(30)
    assert rig.leds.pixels[0][:3] == (0, 0, 0)
    assert not await is_moving(rig)


@pytest.mark.parametrize(
    ("leds", "first", "then"),
    [
        ("color", {"effect": "rainbow"}, {"color_temp_kelvin": 3000}),
        ("white", {"effect": "breathe"}, {"rgb_color": RED}),
    ],
)
async def test_effect_does_not_wait_in_a_half_that_went_dark(
    add_strip, leds, first, then
):
    rig = await add_strip(chips=2, segments=[segment("Half", 1, 2, leds)])
    await rig.on(**first)
    await rig.on(**then)
    await rig.on(effect="off")
    await rig.on("light.half")
    assert rig.state("light.half") == "on"
    assert not await is_moving(rig)


async def test_room_keeps_a_pictures_black(add_strip):
    rig, room = (
        await add_strip(segments=HALVES),
        ["light.right", "light.desk", "light.left"],
    )
    await rig.call("paint", colors="red", last=5)
    for _ in range(2):
        await rig.call("light.toggle", room)
    await rig.on(room, brightness=128)
    assert rig.leds.pixels == [Pixel(red=56)] * 5 + [DARK] * 15


async def test_brightness_leaves_a_short_fade_out_alone(add_strip):
    rig = await add_strip(segments=HALVES, gamma=1)
    await rig.on(rgb_color=RED)
    await rig.off("light.right", transition=51)
    await rig.on(brightness=200)
    await asyncio.sleep(20 - 0.3)
    assert rig.leds.pixels == [Pixel(red=200)] * 10 + [Pixel(red=155)] * 10


@pytest.mark.parametrize(
    "colors", [["black", "red", "black"], ["red", "black"], ["#202020", "#404040"]]
)
@pytest.mark.parametrize("wiring", ["GRBCWX", "WCX"])
async def test_painting_again_changes_nothing(add_strip, colors, wiring):
    rig = await add_strip(chips=4, wiring=wiring)
    await rig.on(brightness=200)
    colors = [c.replace("red", "2700K") for c in colors] if wiring == "WCX" else colors
    shown = set()
    for _ in range(3):
        await rig.call("paint", colors=colors)
        shown.add((rig.leds.data, rig.attributes()["effect"]))
        assert rig.attributes()["brightness"] == 200
    assert len(shown) == 1


async def test_wipe_on_a_layer_keeps_the_black(add_strip):
    rig = await add_strip(chips=2)
    await rig.on(rgb_color=BLUE)
    await rig.call("paint", colors=["red", "black"])
    await rig.call("wipe", duration=0, layer="a")
    assert rig.leds.pixels == [Pixel(*RED), DARK]


async def test_black_on_the_color_leds_does_not_wake_the_whites(add_strip):
    rig = await add_strip(chips=2, segments=[segment("Hue", 1, 2, "color")])
    await rig.on(color_temp_kelvin=2700)
    await rig.off()
    await rig.call("paint", "light.hue", colors=["red", "black"])
    await toggle_twice(rig)
    assert rig.leds.pixels == [Pixel(*RED), DARK]


@pytest.mark.slow
@pytest.mark.parametrize("effect", ["fire", "breathe", "sunrise", "sunset"])
@pytest.mark.parametrize("between", ["settle", "restart"])
async def test_stopping_an_effect_brings_the_painting_back(add_strip, effect, between):
    rig = await add_strip(chips=3)
    await rig.call("paint", colors=["red", "black", "3000K"], brightness=99)
    painting = rig.leds.data, rig.attributes()
    await rig.on(effect="ocean")
    await rig.on(effect=effect)
    await getattr(rig, between)()
    await rig.on(effect="off")
    assert (rig.leds.data, rig.attributes()) == painting


async def test_stopping_keeps_the_brightness_and_what_was_turned_off(add_strip):
    rig = await add_strip(segments=HALVES, gamma=1)
    await rig.on(rgb_color=RED)
    await rig.on(effect="rainbow", brightness=200)
    await rig.off("light.left")
    await rig.on(brightness=100)
    await rig.on(effect="off")
    assert rig.leds.pixels == [DARK] * 10 + [Pixel(red=100)] * 10
    await rig.on("light.left")
    assert rig.leds.pixels[:10] == [Pixel(red=200)] * 10
