"""The actions take input as people type it."""

import asyncio
from unittest.mock import patch

import pytest
import voluptuous as vol

from custom_components.fw1906_strip.strip.color import parse
from demo.strip import DARK, Pixel
from homeassistant.exceptions import ServiceValidationError

from .common import BLUE, RED

RED_AND_BLUE = [Pixel(*RED), Pixel(*BLUE)]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("colors", "expected"),
    [
        ('["red", "blue"]', RED_AND_BLUE),
        (["['red','#00f']"], RED_AND_BLUE),
        ("[[255, 0, 0], [0, 0, 255]]", RED_AND_BLUE),
        ("[255, 0, 0], [0, 0, 255]", RED_AND_BLUE),
        (["red, blue"], RED_AND_BLUE),
        ("red;\nblue", RED_AND_BLUE),
        ("red\N{FULLWIDTH COMMA}blue", RED_AND_BLUE),
        (["red", "", " ", "blue"], RED_AND_BLUE),
        (["255, 0, 0", "0 0 255"], RED_AND_BLUE),
        ([255, 136, 0, 0], [Pixel(255, 136, 0)] * 2),
        *(
            (white, [Pixel(warm=255)] * 2)
            for white in (2700, "2700", "2700 Kelvin", "2700.0K", "warm white")
        ),
        *(
            (whites, [Pixel(warm=255), Pixel(cold=255)])
            for whites in ([2700, 6500], "2700, 6500", "[2700, 6500]")
        ),
    ],
)
async def test_colors(add_strip, colors, expected):
    rig = await add_strip(chips=2, gamma=1)
    await rig.call("paint", colors=colors, mode="repeat")
    assert rig.leds.pixels == expected


@pytest.mark.parametrize(
    ("value", "highest"),
    [
        ("1,5", 3),
        ("50 %", "100%"),
        ("0,500", 1),
        ("1.500", 3),
        ("1,234.5", 2469),
        ("1.234,5", "2 469"),
        ("1,000,000 Wh", 2e6),
        ("\N{MINUS SIGN}2,5 °C", -5),
    ],
)
async def test_gauge_values(add_strip, value, highest):
    rig = await add_strip(chips=2)
    await rig.call("gauge", value=value, max=highest, color="red", background="")
    assert rig.leds.pixels == [Pixel(*RED), DARK]


async def test_other_numbers(add_strip):
    rig = await add_strip(chips=4, gamma=1)
    fields = {
        "first": "3.0",
        "last": 3.0,
        "brightness_pct": "20 %",
        "transition": "0,1 s",
    }
    await rig.call("paint", colors="red", **fields)
    assert rig.leds.pixels == [DARK, DARK, Pixel(red=51), DARK]


@pytest.mark.parametrize(
    ("action", "fields", "message"),
    [
        ("gauge", {"value": "1,500"}, "could mean 1500 or 1.5"),
        (
            "paint",
            {"colors": "red", "first": 1.9},
            "first must be a whole number, but is 1.9",
        ),
        (
            "paint",
            {"colors": "red", "brightness": "50 %"},
            "expected a number.*brightness",
        ),
        ("paint", {"colors": "red", "expires": "5 min"}, "expected a number.*expires"),
        (
            "paint",
            {"colors": "red", "transition": "slow"},
            "expected a number.*transition",
        ),
        ("paint", {"colors": "red", "expires": {"days": 1e12}}, "at most 31622400"),
        ("paint", {"colors": ["", ""]}, "from 1 to 4096 colors"),
        (
            "paint",
            {"colors": "red", "mode": "x"},
            "one of.*blocks.*gradient|one of.*gradient.*blocks",
        ),
        ("dim", {"direction": "left"}, "one of.*stop"),
    ],
)
async def test_errors_say_why_and_name_no_class(add_strip, action, fields, message):
    rig = await add_strip()
    with pytest.raises((ServiceValidationError, vol.Invalid), match=message) as error:
        await rig.call(action, **fields)
    assert not {"PaintMode", "Direction", "float"} & set(str(error.value).split())
    assert rig.leds.lit == []


async def test_grey_on_white_leds_is_a_dimmer_white(add_strip):
    rig = await add_strip(chips=2, wiring="XWX", gamma=1)
    await rig.call("gauge", value=50, color="white", background="#202020")
    assert rig.leds.pixels == [Pixel(warm=255), Pixel(warm=32)]


@pytest.mark.parametrize(
    "white", ["2,700K", "2.700 K", "2 700 K", "2'700k", "2700,0 K", "2,700", "2700 °K"]
)
async def test_temperature_takes_the_spellings_of_a_number(add_strip, white):
    rig = await add_strip(chips=2)
    await rig.call("wipe", color=white, duration=0)
    assert rig.leds.pixels == [Pixel(warm=255)] * 2
    if white != "2,700":
        await rig.call("paint", colors=f"red, {white}")
        assert rig.leds.pixels == [Pixel(*RED), Pixel(warm=255)]


async def test_comma_with_one_possible_meaning(add_strip):
    rig = await add_strip()
    await rig.call("start_effect", effect="fire", speed="1,500")
    assert rig.attributes()["effect_speed"] == 1.5


@pytest.mark.parametrize(
    "colors", ["red," * 2_500_000, ["red"] * 2_000_000, "x" * 10**7], ids=range(3)
)
async def test_megabytes_of_colors_are_refused_unread(add_strip, colors):
    rig = await add_strip()
    with (
        patch.object(parse, "_split", side_effect=AssertionError),
        pytest.raises(ServiceValidationError, match=r"1 to 4096 colors|not a color"),
    ):
        await rig.call("paint", colors=colors)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"brightness": 9, "brightness_pct": 9}, "Both Brightness and Brightness perc"),
        ({"steps": "3, 0"}, "steps are 3, 0"),
        ({"steps": "many"}, "steps are many"),
    ],
)
async def test_wrong_wipe(add_strip, fields, message):
    rig = await add_strip()
    with pytest.raises(ServiceValidationError, match=message):
        await rig.call("wipe", **fields)


@pytest.mark.parametrize(
    ("steps", "direction", "lit"),
    [
        (3, "forward", [4, 8, 12]),
        ("3, 4, 5", "forward", [3, 7, 12]),
        ([3, 4, 5], "backward", [5, 9, 12]),
        ("3\N{IDEOGRAPHIC COMMA}4", "forward", [3, 7, 12]),
        ("3 4", "forward", [3, 7, 12]),
        ("6; 5; 9; 9", "forward", [6, 11, 12]),
    ],
)
async def test_wipe_in_steps(add_strip, steps, direction, lit):
    rig = await add_strip(chips=12)
    await rig.call("wipe", steps=steps, direction=direction, duration=3, transition=0)
    for count in lit:
        assert len(rig.leds.lit) == count
        await asyncio.sleep(1)
