"""Colour modes and the rules of a light, from action to bytes."""

from itertools import pairwise

import pytest

from demo.strip import DARK, Pixel
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import entity_registry as er

from .common import BLUE, GREEN, RED, curve, segment


async def test_new_strip_is_dark(add_strip):
    rig = await add_strip(lights="halves")
    assert [frame.data for frame in rig.leds.frames] == [bytes(120)]
    assert {state.state for state in rig.hass.states.async_all("light")} == {"off"}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("wiring", "asked", "expected"),
    [
        ("CWXGRB", {"rgb_color": RED}, "00 00 00 00 FF 00"),
        ("CWXGRB", {"color_temp_kelvin": 6500}, "FF 00 00 00 00 00"),
        ("CWXGRB", {"color_temp_kelvin": 9000}, "FF 00 00 00 00 00"),
        ("CWXGRB", {"color_temp_kelvin": 1500}, "00 FF 00 00 00 00"),
        ("CWXGRB", {"rgb_color": (255, 255, 255)}, "FF FF 00 00 00 00"),
        ("CWXGRB", {"rgbw_color": (255, 255, 255, 0)}, "00 00 00 FF FF FF"),
        ("CWXGRB", {"white": 255}, "FF FF 00 00 00 00"),
        ("CWXGRB", {"rgbww_color": (255,) * 5}, "FF FF 00 FF FF FF"),
        ("CWXGRB", {}, "00 FF 00 00 00 00"),
        ("WXGRBC", {"color_temp_kelvin": 2700}, "FF 00 00 00 00 00"),
        ("WXGRBC", {"rgbww_color": (0, 0, 0, 255, 0)}, "00 00 00 00 00 FF"),
        ("RGBWXX", {"rgbw_color": (255, 0, 0, 255)}, "FF 00 00 FF 00 00"),
        ("RGBWXX", {"white": 255}, "00 00 00 FF 00 00"),
        ("RGBWXX", {"color_temp_kelvin": 2700}, "00 00 00 FF 00 00"),
        ("RGBXXC", {"color_temp_kelvin": 6500}, "00 00 00 00 00 FF"),
        ("GRBBGR", {"rgb_color": RED}, "00 FF 00 00 00 FF"),
        ("CWXCWX", {"color_temp_kelvin": 6500}, "FF 00 00 FF 00 00"),
        ("GRB", {"rgb_color": RED}, "00 FF 00"),
        ("GRB", {"white": 255}, "FF FF FF"),
        ("WCX", {"color_temp_kelvin": 6500}, "00 FF 00"),
        ("XWX", {}, "00 FF 00"),
    ],
)
async def test_bytes_per_chip(add_strip, wiring, asked, expected):
    rig = await add_strip(chips=3, wiring=wiring)
    await rig.on(**asked)
    assert [rig.leds.chip(number) for number in (1, 2, 3)] == [expected] * 3
    assert rig.attributes()["effect"] == "off"


async def test_halves_are_independent(add_strip):
    rig = await add_strip(chips=2, wiring="GRBCWX", lights="halves")
    await rig.on("light.desk_pixel_1_color", rgb_color=BLUE)
    await rig.on("light.desk_pixel_1_white", color_temp_kelvin=2700)
    assert rig.leds.chip(1) == "00 00 FF 00 FF 00"
    assert rig.leds.lit == [1]
    assert rig.attributes()["rgbww_color"] == (0, 0, 255, 0, 255)

    await rig.off("light.desk_pixel_1_color")
    assert rig.leds.chip(1) == "00 00 00 00 FF 00"
    assert rig.attributes()["color_temp_kelvin"] == 2700


async def test_two_pixels_per_chip(add_strip):
    rig = await add_strip(chips=2, wiring="RGBRGB", lights="halves")
    await rig.on("light.desk_pixel_2", rgb_color=GREEN)
    assert rig.leds.data.hex(" ", 6) == "00000000ff00 000000000000"
    assert rig.attributes()["pixel_count"] == 4


@pytest.mark.parametrize(
    ("wiring", "lights", "entity", "modes"),
    [
        ("CWXGRB", "none", "desk", {"rgb", "rgbw", "rgbww", "color_temp", "white"}),
        ("RGBWXX", "none", "desk", {"rgb", "rgbw", "color_temp", "white"}),
        ("RGB", "halves", "desk_pixel_1", {"rgb", "color_temp", "white"}),
        (
            "CWXGRB",
            "pixels",
            "desk_pixel_1",
            {"rgb", "rgbw", "rgbww", "color_temp", "white"},
        ),
        ("CWXGRB", "halves", "desk_pixel_1_color", {"rgb"}),
        ("CWXGRB", "halves", "desk_pixel_1_white", {"color_temp"}),
        ("RGBWXX", "halves", "desk_pixel_1_white", {"brightness"}),
        ("WCX", "halves", "desk_pixel_1", {"color_temp"}),
    ],
)
async def test_color_modes(add_strip, wiring, lights, entity, modes):
    rig = await add_strip(chips=1, wiring=wiring, lights=lights)
    assert set(rig.attributes(f"light.{entity}")["supported_color_modes"]) == modes


async def test_small_lights_are_enabled_but_hidden(add_strip, entity_registry):
    await add_strip(chips=1, lights="halves")
    half = entity_registry.async_get("light.desk_pixel_1_white")
    assert half.hidden_by is er.RegistryEntryHider.INTEGRATION
    assert not half.disabled
    assert not entity_registry.async_get("light.desk").hidden


@pytest.mark.parametrize("wiring", ["CWXGRB", "RGBWXX", "RGB"])
@pytest.mark.parametrize("entity", ["light.desk", "light.desk_pixel_2"])
async def test_reads_back_as_set(add_strip, wiring, entity):
    rig = await add_strip(chips=2, wiring=wiring, lights="pixels")
    asked = [("rgb_color", (12, 99, 3)), ("color_temp_kelvin", 4321)]
    asked += {
        "CWXGRB": [("rgbww_color", (1, 2, 3, 40, 5)), ("rgbww_color", (9, 0, 0, 0, 0))],
        "RGBWXX": [("rgbw_color", (0, 0, 0, 17))],
    }.get(wiring, [])
    for attribute, value in asked:
        await rig.on(entity, brightness=77, **{attribute: value})
        assert rig.attributes(entity)[attribute] == value
        assert rig.attributes(entity)["brightness"] == 77
    await rig.on(entity, white=40)
    assert rig.attributes(entity)["color_mode"] == "white"
    assert rig.attributes(entity)["brightness"] == 40


async def test_color_temperature_is_linear_in_mireds(add_strip):
    rig = await add_strip(chips=1)
    for kelvin in range(2700, 6501, 190):
        await rig.on(color_temp_kelvin=kelvin)
        pixel = rig.leds.pixels[0]
        share = (1e6 / 2700 - 1e6 / kelvin) / (1e6 / 2700 - 1e6 / 6500)
        assert pixel == Pixel(cold=round(255 * share), warm=255 - round(255 * share))


async def test_one_white_is_tinted_with_rgb(add_strip):
    rig = await add_strip(chips=1, wiring="RGBWXX")
    await rig.on(color_temp_kelvin=6500)
    red, green, blue, _, warm = rig.leds.pixels[0]
    assert warm == 255
    assert blue > green > red == 0


async def test_white_balance_affects_only_mixed_whites(add_strip):
    rig = await add_strip(chips=1, wiring="RGB", white_balance=[255, 200, 100])
    await rig.on(white=255)
    assert rig.leds.pixels == [Pixel(255, curve(200), curve(100))]
    await rig.on(color_temp_kelvin=2700)
    red, green, blue, *_ = rig.leds.pixels[0]
    assert red == 255
    assert curve(200) > green > blue > 0
    await rig.on(rgb_color=BLUE)
    assert rig.leds.pixels == [Pixel(blue=255)]


@pytest.mark.slow
@pytest.mark.parametrize(
    "color",
    [
        {"rgb_color": (255, 90, 7)},
        {"rgb_color": (0, 1, 0)},
        {"color_temp_kelvin": 3800},
    ],
)
async def test_never_dark_and_never_falling(add_strip, color):
    rig = await add_strip(chips=1)
    outputs = []
    for brightness in range(1, 256):
        await rig.on(brightness=brightness, **color)
        outputs.append(rig.leds.data)
    assert all(any(output) for output in outputs)
    for dimmer, brighter in pairwise(outputs):
        assert all(low <= high for low, high in zip(dimmer, brighter, strict=True))


@pytest.mark.parametrize(("gamma", "expected"), [(2.2, 56), (1, 128), (3, 32)])
async def test_brightness_applies_once(add_strip, gamma, expected):
    rig = await add_strip(chips=2, segments=[segment("Left", 1, 1)], gamma=gamma)
    await rig.on(rgb_color=RED, brightness=128)
    await rig.on("light.left", rgb_color=RED, brightness=128)
    assert rig.leds.pixels == [Pixel(red=expected)] * 2


async def test_dimming_keeps_the_pattern(add_strip):
    rig = await add_strip(chips=3, lights="pixels")
    await rig.on("light.desk_pixel_1", rgb_color=RED, brightness=200)
    await rig.on("light.desk_pixel_2", color_temp_kelvin=6500, brightness=100)
    before, mix = rig.leds.data, rig.attributes()["effect"]
    assert rig.attributes()["brightness"] == 200

    await rig.on(brightness=100)
    assert rig.leds.pixels == [Pixel(red=curve(100)), Pixel(cold=curve(50)), DARK]
    await rig.on(brightness=1)
    assert rig.leds.lit == [1, 2]
    assert rig.attributes("light.desk_pixel_2")["brightness"] == 1
    await rig.on(brightness=200)
    assert (rig.leds.data, rig.attributes()["effect"]) == (before, mix)


async def test_bare_turn_on_lights_each_pixel_as_it_was(add_strip):
    rig = await add_strip(chips=2, lights="halves")
    await rig.on(rgb_color=RED, brightness=128)
    await rig.on("light.desk_pixel_2_white", color_temp_kelvin=6500)
    before = rig.leds.data
    await rig.off(["light.desk_pixel_2_color", "light.desk_pixel_2_white"])
    assert rig.leds.lit == [1]
    await rig.on()
    assert rig.leds.data == before
    await rig.off()
    await rig.on()
    assert rig.leds.data == before


async def test_color_keeps_the_brightness(add_strip):
    rig = await add_strip(chips=1)
    await rig.on(rgb_color=RED, brightness=128)
    await rig.off()
    await rig.on(color_temp_kelvin=6500)
    assert rig.leds.pixels == [Pixel(cold=56)]


async def test_black_turns_off(add_strip):
    rig = await add_strip(chips=1)
    await rig.on(rgb_color=RED)
    await rig.on(rgb_color=(0, 0, 0))
    assert (rig.state(), rig.leds.lit) == ("off", [])
    await rig.on()
    assert rig.leds.pixels == [Pixel(red=255)]


async def test_halves_report_their_part_of_a_pixel(add_strip):
    rig = await add_strip(chips=1, lights="halves")
    await rig.on(rgbww_color=(10, 20, 30, 255, 0), brightness=90)
    assert rig.attributes("light.desk_pixel_1_color")["rgb_color"] == (10, 20, 30)
    assert rig.attributes("light.desk_pixel_1_white")["color_temp_kelvin"] == 6500
    await rig.on(rgb_color=RED)
    assert rig.state("light.desk_pixel_1_white") == "off"


@pytest.mark.parametrize(
    ("wiring", "expected"),
    [("RGB", "000000 ff0000"), ("RGBRGB", "000000 000000 000000 ff0000")],
)
async def test_reverse(add_strip, wiring, expected):
    rig = await add_strip(chips=2, wiring=wiring, lights="pixels", reverse=True)
    await rig.on("light.desk_pixel_1", rgb_color=RED)
    assert rig.leds.data.hex(" ", 3) == expected


async def test_unknown_effect_lists_the_known(add_strip):
    rig = await add_strip()
    with pytest.raises(ServiceValidationError, match=r"no effect disco.*rainbow"):
        await rig.on(effect="disco")
    assert rig.state() == "off"
    await rig.on(effect="Colour Loop")
    assert rig.attributes()["effect"] == "color_loop"
