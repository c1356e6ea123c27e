"""The paint, gauge and wipe actions."""

import asyncio

import pytest
import voluptuous as vol

from demo.strip import DARK, Pixel
from homeassistant.exceptions import ServiceValidationError

from .common import BLUE, GREEN, RED, SETTLE, curve, segment

R, G, B = Pixel(*RED), Pixel(*GREEN), Pixel(*BLUE)


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("red", [R, R]),
        (" Light Sky-Blue ", [Pixel(135, 206, 250)] * 2),
        (["#00FF00", "00f000"], [G, Pixel(green=240)]),
        ("#f00, 6500 k", [R, Pixel(cold=255)]),
        ([0, 0, 255], [B, B]),
        ("0, 0, 255", [B, B]),
        (["0", "0", "255"], [B, B]),
        ("rgb(255, 0, 0), [0, 0, 255]", [R, B]),
        ([[1, 2, 3, 4, 5], "2700K"], [Pixel(1, 2, 3, 4, 5), Pixel(warm=255)]),
        (["black", "red"], [DARK, R]),
        (["off", False], [DARK, DARK]),
    ],
)
async def test_colors_as_people_type_them(add_strip, typed, expected):
    rig = await add_strip(chips=2, gamma=1)
    await rig.call("paint", colors=typed)
    assert rig.leds.pixels == expected


@pytest.mark.parametrize(
    ("mode", "expected"), [("blocks", [R, R, G, G, B, B]), (" Repeat", [R, G, B] * 2)]
)
async def test_blocks_and_repeat(add_strip, mode, expected):
    rig = await add_strip(chips=8)
    await rig.call("paint", colors=["red", "lime", "blue"], mode=mode, first=2, last=7)
    assert rig.leds.pixels == [DARK, *expected, DARK]


async def test_gradient_blends_in_oklab(add_strip):
    rig = await add_strip(chips=5, gamma=1)
    await rig.call("paint", colors=["red", "blue", "black"])
    # Halfway from red to blue in Oklab is #8c53a2.
    first, middle, *rest = rig.leds.pixels
    assert middle[:3] == pytest.approx((0x8C, 0x53, 0xA2), abs=2)
    assert [first, *rest] == [R, B, Pixel(blue=128), DARK]


async def test_white_gradient_uses_only_the_white_leds(add_strip):
    rig = await add_strip(chips=6)
    await rig.call("paint", colors=["2700K", "6500K"])
    assert rig.leds.pixels == [Pixel(cold=51 * n, warm=255 - 51 * n) for n in range(6)]


async def test_gradient_from_color_to_white_hands_over(add_strip):
    rig = await add_strip(chips=5)
    await rig.call("paint", colors=["red", "2700K", "2700K"])
    red, *others, warm = rig.leds.pixels[1]
    assert (red, others, warm) == (pytest.approx(128, abs=1), [0, 0, 0], red)


async def test_pixels_count_within_a_reversed_segment(add_strip):
    rig = await add_strip(chips=6, segments=[segment("Back", 2, 5, reverse=True)])
    await rig.on("light.back", rgb_color=GREEN, brightness=128)
    await rig.call("paint", "light.back", colors=["red", "blue"], first=1, last=2)
    dim = [Pixel(green=56)] * 2 + [Pixel(blue=56), Pixel(red=56)]
    assert rig.leds.pixels == [DARK, *dim, DARK]


async def test_whites_on_segments_of_one_kind_of_led(add_strip):
    segments = [segment("Glow", 1, 1, "color"), segment("Work", 2, 3, "white")]
    rig = await add_strip(chips=3, segments=segments)
    await rig.call("paint", "light.glow", colors="2700K")
    await rig.call("paint", "light.work", colors=["6500K", "black"])
    glow, *work = rig.leds.pixels
    assert glow.red == 255 > glow.green > glow.blue > glow.warm == 0
    assert work == [Pixel(cold=255), DARK]


async def test_brightness_zero_turns_the_range_off(add_strip):
    rig = await add_strip(chips=3)
    await rig.on()
    await rig.call("paint", colors="red", last=2, brightness=0)
    assert rig.leds.lit == [3]


@pytest.mark.parametrize(
    ("fields", "lit"),
    [
        ({"value": 75}, 15),
        ({"value": " 205 ", "min": "150", "max": 260}, 10),
        ({"value": 0.3, "max": 0.1 + 0.2 + 0.3}, 10),
        ({"value": 25, "min": 100, "max": 0}, 15),
        ({"value": 1e308, "min": -1e308, "max": 1e308}, 20),
        ({"value": 400}, 20),
        ({"value": -3}, 0),
    ],
)
async def test_gauge(add_strip, fields, lit):
    rig = await add_strip()
    await rig.call("gauge", color="red", **fields)
    assert rig.leds.pixels == [R] * lit + [DARK] * (20 - lit)


async def test_gauge_boundary_and_background(add_strip):
    rig = await add_strip(chips=4)
    await rig.call("gauge", value=37.5, color="red")
    assert rig.leds.pixels == [R, Pixel(red=curve(127.5)), DARK, DARK]
    await rig.call("gauge", value=37.5, color="6500K", background="2700K")
    cold, middle, *rest = rig.leds.pixels
    assert (cold, rest) == (Pixel(cold=255), [Pixel(warm=255)] * 2)
    assert middle.cold == pytest.approx(middle.warm, abs=1)


@pytest.mark.parametrize("chips", [1, 4])
async def test_nearly_empty_gauge_does_not_dim_the_next(add_strip, chips):
    rig = await add_strip(chips=chips)
    await rig.on(rgb_color=BLUE)
    for value in 50, 5, 2, 0, 100:
        await rig.call("gauge", value=value)
    assert rig.leds.pixels == [B] * chips


async def test_gauge_keeps_the_lights_brightness(add_strip):
    rig = await add_strip(chips=4)
    await rig.call("gauge", value=50, color="red")
    await rig.on(brightness=128)
    await rig.call("gauge", value=100)
    assert rig.leds.pixels == [Pixel(red=56)] * 4


async def test_wipe_backward(hass, add_strip):
    rig = await add_strip()
    called_at = hass.loop.time()
    await rig.call("wipe", direction="backward", duration=2, color="red")
    assert hass.loop.time() - called_at == pytest.approx(SETTLE)
    assert rig.leds.lit == [19, 20]
    await asyncio.sleep(1 - SETTLE)
    assert rig.leds.lit == list(range(11, 21))
    await asyncio.sleep(1.05)
    assert rig.leds.pixels == [R] * 20


@pytest.mark.parametrize(
    ("direction", "target", "still_lit"),
    [
        ("forward", "light.desk", [2, 3, 4, 5]),
        ("forward", "light.back", [1, 2, 3, 4]),
        ("inward", "light.desk", [2, 3, 4]),
        ("outward", "light.desk", [1, 2, 4, 5]),
    ],
)
async def test_wipe_off(add_strip, direction, target, still_lit):
    rig = await add_strip(chips=5, segments=[segment("Back", 1, 5, reverse=True)])
    await rig.on()
    await rig.call(
        "wipe", target, direction=direction, duration=10, state="off", transition=0
    )
    assert (rig.state(), rig.leds.lit) == ("off", still_lit)
    await asyncio.sleep(10)
    assert rig.leds.lit == []


async def test_wipe_with_brightness_lights_a_partly_lit_strip(add_strip):
    rig = await add_strip(chips=3, lights="pixels")
    await rig.on("light.desk_pixel_1")
    await rig.call("wipe", duration=0, brightness=128)
    assert rig.leds.pixels == [Pixel(warm=56)] * 3


async def test_new_command_takes_over_a_wipe(add_strip):
    rig = await add_strip()
    await rig.call("wipe", duration=10, color="red")
    await rig.on(rgb_color=RED)
    assert rig.leds.pixels == [R] * 20


@pytest.mark.parametrize(
    ("action", "fields", "message"),
    [
        ("paint", {"colors": ["red", "reddish"]}, "reddish is not a color"),
        ("paint", {"colors": [[0, 0, 256]]}, r"\[0, 0, 256\] is not a color.*0 to 255"),
        ("paint", {"colors": [[1, 2]]}, r"\[1, 2\] is not a color"),
        ("paint", {"colors": [None]}, "None is not a color.*quotes"),
        ("paint", {"colors": "27K"}, "27K .* from 1000K to 12000K"),
        ("paint", {"colors": []}, "from 1 to 4096 colors, not 0"),
        ("paint", {"colors": ["red"] * 4097}, "from 1 to 4096 colors, not 4097"),
        ("paint", {"colors": "2700K", "last": 6}, "1 to 6 .*light.work.* from 1 to 5"),
        ("paint", {"colors": "2700K", "first": 3, "last": 2}, "Pixels 3 to 2"),
        ("paint", {"colors": "red"}, "light.work has only white LEDs"),
        (
            "gauge",
            {"value": "unavailable"},
            "value must be a number, but is unavailable",
        ),
        ("gauge", {"value": 1, "max": "nan"}, "max must be a number"),
        ("gauge", {"value": 1, "max": 0}, "both 0"),
        ("wipe", {"color": "#12"}, "#12 is not a color"),
        ("start_effect", {"effect": "rainbow"}, "light.work has no effect rainbow"),
    ],
)
async def test_bad_input_changes_no_target(add_strip, action, fields, message):
    rig = await add_strip(segments=[segment("Work", 1, 5, "white")])
    # A light that only cannot follow is refused when it is alone.
    lights = ["light.work"] if "work" in message else ["light.desk", "light.work"]
    with pytest.raises(ServiceValidationError, match=message):
        await rig.call(action, lights, **fields)
    await rig.settle()
    assert (rig.state(), rig.leds.lit) == ("off", [])


@pytest.mark.parametrize(
    ("action", "fields"),
    [
        ("wipe", {"duration": -1}),
        ("wipe", {"duration": "nan"}),
        ("wipe", {"duration": 1e300}),
        ("wipe", {"transition": "nan"}),
        ("wipe", {"direction": "up"}),
        ("paint", {"colors": "red", "first": float("inf")}),
        ("start_effect", {"effect": "fire", "speed": "nan"}),
    ],
)
async def test_schema_refusals(add_strip, action, fields):
    rig = await add_strip()
    with pytest.raises(vol.Invalid):
        await rig.call(action, **fields)


async def test_dimmed_gauge_comes_back_dimmed(add_strip):
    rig = await add_strip(chips=4)
    await rig.call("gauge", value=40, color="red")
    await rig.on(brightness=128)
    await rig.off()
    await rig.call("gauge", value=100)
    assert rig.leds.pixels == [Pixel(red=56)] * 4


async def test_effect_with_the_most_colors(add_strip):
    rig = await add_strip(chips=600)
    await rig.call("start_effect", effect="rainbow", colors=["blue"] * 4096)
    await rig.restart()
    assert rig.leds.pixels == [B] * 600


async def test_displaced_sunrise_does_not_come_back(add_strip):
    rig = await add_strip(chips=2, segments=[segment("Glow", 1, 2, "color")])
    await rig.on("light.glow", effect="sunrise")
    await rig.on(color_temp_kelvin=2700)
    await rig.on("light.glow")
    assert rig.attributes("light.glow")["effect"] == "off"
