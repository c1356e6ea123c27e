"""Which light decides, when one call or scene reaches several on the same LEDs."""

import asyncio

import pytest

from demo.strip import BLUE, DARK, GREEN, RED, WARM, Pixel
from homeassistant.helpers import entity_registry as er
from tests.common import add_groups, curve, segment
from tests.home import DESK, LEFT, RIGHT, SIDES, at_once, new_strip, put_in_room, step

from .assistants import Assist, Google, HomeKit, ReportingGoogle

assistants = pytest.mark.parametrize(
    "assistant", [Assist, Google, ReportingGoogle, HomeKit]
)
either_order = pytest.mark.parametrize("order", [1, -1])
ROOM = [DESK, LEFT, RIGHT]


def on(color, brightness=255):
    return {"state": "on", "rgb_color": color[:3], "brightness": brightness}


@pytest.fixture
async def rig(hass, add_strip):
    await add_groups(hass)
    return await new_strip(add_strip, segments=SIDES)


@assistants
@either_order
async def test_a_rooms_color_leaves_each_segment_its_brightness(rig, assistant, order):
    await rig.on(LEFT, brightness=240)
    await rig.on(RIGHT, brightness=15)
    await assistant(rig, *ROOM[::order]).color("blue")
    assert [rig.brightness(light) for light in ROOM] == [240, 240, 15]
    assert rig.leds.pixels == [Pixel(blue=curve(240))] * 2 + [Pixel(blue=1)] * 2


@assistants
@either_order
async def test_red_to_a_room_with_a_white_segment_is_red(add_strip, assistant, order):
    rig = await new_strip(add_strip, segments=[segment("Work", 1, 2, "white")])
    await assistant(rig, *[DESK, "light.work"][::order]).color("red")
    assert rig.leds.pixels == [RED] * 4


@assistants
@either_order
async def test_a_black_segment_stays_black_as_its_room_goes_off_and_on(
    rig, assistant, order
):
    await rig.call("paint", colors=["red", "black"], mode="blocks")
    voice = assistant(rig, *ROOM[::order])
    await voice.switch(on=False)
    assert rig.leds.pixels == [DARK] * 4
    await voice.switch(on=True)
    assert rig.leds.pixels == [RED, RED, DARK, DARK]


@pytest.mark.parametrize("brightness", [None, 128])
async def test_half_lights_sit_out_a_call_to_all(rig, brightness):
    await rig.on(rgb_color=RED[:3])
    await rig.on("all", **{"brightness": brightness} if brightness else {})
    assert rig.leds.pixels == [Pixel(red=curve(brightness or 255))] * 4


async def test_a_painting_for_a_room_runs_once_along_the_strip(hass, rig):
    put_in_room(hass, *ROOM)
    blocks = {"colors": ["red", "blue"], "mode": "blocks", "area_id": "study"}
    await rig.call("paint", "none", **blocks)
    assert rig.leds.pixels == [RED, RED, BLUE, BLUE]


@either_order
@pytest.mark.parametrize(
    ("other", "expected"),
    [
        pytest.param((1, 4, "color"), [RED, RED, RED, BLUE], id="both halves"),
        pytest.param((1, 4), [RED, RED, BLUE, BLUE], id="more pixels"),
        pytest.param((2, 3), [DARK, RED, BLUE, BLUE], id="first pixel"),
    ],
)
async def test_the_wider_light_leads(add_strip, other, expected, order):
    rig = await new_strip(add_strip, segments=[SIDES[1], segment("Other", *other)])
    lights = [RIGHT, "light.other"][::order]
    await rig.call("paint", lights, colors=["red", "blue"], mode="blocks")
    assert rig.leds.pixels == expected


async def test_a_step_for_a_room_is_each_segments_own(rig):
    await rig.on(LEFT, brightness=200)
    await rig.on(RIGHT, brightness=50)
    await rig.on(ROOM, brightness_step=20)
    assert [rig.brightness(LEFT), rig.brightness(RIGHT)] == [220, 70]


async def test_a_segments_brightness_is_that_of_the_leds_it_decides(add_strip):
    rig = await new_strip(add_strip, segments=[SIDES[0], segment("Spot", 1, 1)])
    await rig.on(brightness=100)
    await rig.on("light.spot", brightness=255)
    await rig.on([DESK, LEFT, "light.spot"], rgb_color=BLUE[:3])
    assert rig.leds.pixels == [BLUE] + [Pixel(blue=curve(100))] * 3


@pytest.mark.parametrize(("remembered", "expected"), [(255, 100), (60, 60)])
async def test_a_dark_segment_comes_on_no_brighter_than_its_strip(
    rig, remembered, expected
):
    await rig.on(RIGHT, brightness=remembered)
    await rig.off(RIGHT)
    await rig.on(LEFT, brightness=100)
    await rig.on(ROOM, rgb_color=BLUE[:3])
    assert [rig.brightness(LEFT), rig.brightness(RIGHT)] == [100, expected]


@either_order
async def test_a_scene_applies_widest_first(rig, order):
    lights = [
        ("desk", on(RED)),
        ("left", on(GREEN)),
        ("desk_pixel_1_color", on(BLUE)),
        ("desk_pixel_4_color", {"state": "off"}),
    ]
    await rig.apply(**dict(lights[::order]))
    assert rig.leds.pixels == [BLUE, GREEN, RED, DARK]


async def test_narrow_lights_that_agree_leave_a_scenes_gradient_whole(hass, rig):
    await rig.call("paint", colors=["red", "2700K", "blue"], brightness=200)
    painted = rig.leds.data
    await rig.snapshot(hass.states.async_entity_ids("light"))
    await rig.on(rgb_color=GREEN[:3], brightness=30)
    await rig.restore()
    assert rig.leds.data == painted


@pytest.mark.parametrize("light", ["left", "desk_pixel_1_color"])
async def test_a_light_that_matched_a_scene_already_still_overrides(rig, light):
    await rig.on(f"light.{light}", rgb_color=GREEN[:3])
    await rig.apply(desk=on(RED), **{light: on(GREEN)})
    assert rig.leds.pixels[::3] == [GREEN, RED]


async def test_a_scenes_missing_and_disabled_lights_count_as_not_named(hass, rig):
    await rig.on(LEFT, rgb_color=GREEN[:3])
    er.async_get(hass).async_update_entity(
        LEFT, disabled_by=er.RegistryEntryDisabler.USER
    )
    await rig.settle()
    await rig.apply(desk=on(RED), left=on(GREEN), gone=on(BLUE))
    assert rig.leds.pixels == [RED] * 4


async def test_alike_calls_of_one_moment_count_as_one_in_any_context(rig):
    blocks = {"colors": ["red", "blue"], "mode": "blocks"}
    await asyncio.gather(*(rig.call("paint", light, **blocks) for light in ROOM))
    assert rig.leds.pixels == [RED, RED, BLUE, BLUE]


async def test_alike_calls_that_wait_for_each_other_are_two(rig):
    blocks = {"colors": ["red", "blue"], "mode": "blocks"}
    await rig.run(step("paint", **blocks), step("paint", LEFT, **blocks))
    assert rig.leds.pixels == [RED, BLUE, BLUE, BLUE]


@pytest.mark.parametrize(("order", "left"), [(1, WARM), (-1, RED)])
async def test_other_calls_of_one_context_go_in_order(rig, order, left):
    steps = [
        step("light.turn_on", rgb_color=RED[:3]),
        step("light.turn_on", LEFT, color_temp_kelvin=2700),
    ]
    await rig.run(at_once(*steps[::order]))
    assert rig.leds.pixels == [left, left, RED, RED]
