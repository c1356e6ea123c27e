"""What ends an effect, a flash, a picture's black, a notice and a long fade."""

import asyncio

import pytest

from demo.strip import BLUE, DARK, RED, WARM, decode
from homeassistant.exceptions import ServiceValidationError
from tests.common import add_groups, curve, segment
from tests.home import DESK, LEFT, SIDES, new_strip

NOTICE = {"colors": "blue", "expires": 7200}
LAYERS = "sensor.desk_layers"


@pytest.fixture
async def rig(hass, add_strip):
    await add_groups(hass)
    rig = await new_strip(add_strip, segments=SIDES)
    await rig.on(rgb_color=RED[:3])
    return rig


@pytest.fixture
async def bridged(connect, bridge):
    """Return a red strip behind a bridge that knows it to be on."""
    rig = await new_strip(connect, bridge, chips=10)
    await rig.on(rgb_color=RED[:3])
    await asyncio.sleep(6)
    return rig


async def press(bridge):
    bridge.press_button() if bridge.firmware == "wled" else bridge.press()
    await asyncio.sleep(2)


async def seen_within(rig, seconds):
    """Return all that the first pixel shows."""
    since = len(rig.leds.frames) - 1
    await asyncio.sleep(seconds)
    return {decode(x.data, rig.leds.wiring)[0] for x in rig.leds.frames[since:]}


@pytest.mark.parametrize("effect", ["twinkle", "comet", "rainbow", "sunrise"])
@pytest.mark.parametrize(
    "white",
    [
        {"color_temp_kelvin": 2700},
        {"rgb_color": (255, 167, 87)},
        {"color_name": "white"},
        {"white": 255},
    ],
)
async def test_a_white_ends_every_effect(rig, effect, white):
    await rig.on(effect=effect)
    await rig.on(**white)
    (pixel,) = await seen_within(rig, 3)
    assert (rig.attributes()["effect"], pixel[:3]) == ("off", (0, 0, 0))
    assert pixel.warm


async def test_a_scene_that_names_no_effect_ends_one(rig):
    await rig.on(effect="twinkle")
    await rig.apply(desk={"state": "on", "rgb_color": BLUE[:3]})
    assert await seen_within(rig, 3) == {BLUE}


async def test_another_color_recolors_an_effect(rig):
    await rig.on(effect="breathe")
    await rig.on(rgb_color=BLUE[:3])
    seen = await seen_within(rig, 3)
    assert len(seen) > 10
    assert {pixel._replace(blue=0) for pixel in seen} == {DARK}


@pytest.mark.parametrize("action", ["light.turn_on", "start_effect"])
async def test_stepping_through_the_effects_keeps_the_brightness(rig, action):
    await rig.on(brightness=40)
    for effect in rig.attributes()["effect_list"] * 2:
        await rig.call(action, effect=effect)
        assert rig.brightness() == 40 or effect in ("sunrise", "sunset"), effect


@pytest.mark.parametrize("then", [{"brightness": 254}, {"rgb_color": BLUE[:3]}, {}])
async def test_a_flash_goes_on_through_a_turn_on(rig, then):
    await rig.on(flash="long")
    await rig.on(**then)
    await asyncio.sleep(1)
    totals = {sum(pixel) for pixel in await seen_within(rig, 2)}
    assert min(totals) == 0 < 250 < max(totals)


async def test_another_flash_ends_a_flash(rig):
    await rig.on(flash="long")
    await rig.on(flash="short")
    await asyncio.sleep(1.5)
    assert await seen_within(rig, 5) == {RED}


async def test_a_gauges_black_does_not_hold_for_a_light_it_never_lit(add_strip):
    halves = [segment("Work", 1, 10, "white"), segment("Hues", 1, 10, "color")]
    rig = await new_strip(add_strip, chips=10, segments=halves)
    await rig.call("gauge", value=10, color="red")
    await rig.off()
    await rig.on("light.work")
    assert rig.leds.pixels == [WARM] * 10


async def test_a_pictures_black_holds_for_the_light_that_showed_it(rig):
    await rig.call("gauge", value=25)
    await rig.off()
    await rig.on(LEFT)
    assert rig.leds.pixels == [RED, DARK, DARK, DARK]


@pytest.mark.parametrize(
    ("action", "fields"),
    [
        ("light.turn_off", {}),
        ("light.toggle", {}),
        ("light.turn_on", {"brightness": 0}),
        ("light.turn_on", {"brightness_step": -255}),
        ("wipe", {"state": "off", "duration": 0.2}),
        ("paint", {"colors": "red", "brightness": 0}),
    ],
)
async def test_a_turn_off_ends_a_notice_for_good(rig, action, fields):
    await rig.call("paint", **NOTICE)
    await rig.call(action, **fields)
    assert (rig.state(), rig.leds.lit, rig.state(LAYERS)) == ("off", [], "0")
    await rig.on()
    assert rig.leds.pixels == [RED] * 4


async def test_a_light_that_is_off_can_still_be_turned_off(rig):
    await rig.off()
    await rig.call("paint", **NOTICE)
    assert rig.leds.pixels == [BLUE] * 4
    await rig.off(LEFT)
    assert rig.leds.pixels == [DARK, DARK, BLUE, BLUE]


@pytest.mark.parametrize(("priority", "pixel"), [(0, DARK), (50, DARK), (51, BLUE)])
async def test_only_a_priority_over_50_outlasts_a_turn_off(rig, priority, pixel):
    await rig.call("paint", priority=priority, **NOTICE)
    await rig.off()
    assert rig.leds.pixels == [pixel] * 4


async def test_a_notice_after_a_long_turn_off_began_stays(rig):
    await rig.off(transition=100)
    await rig.call("paint", **NOTICE)
    await asyncio.sleep(101)
    assert (rig.state(), rig.leds.pixels) == ("off", [BLUE] * 4)


@pytest.mark.parametrize(
    "darken",
    [
        lambda rig: rig.apply(desk="off"),
        lambda rig: rig.on(rgb_color=(0, 0, 0)),
        lambda rig: rig.call("paint", colors="black"),
        lambda rig: rig.call("start_effect", effect="sunset", speed=20),
    ],
    ids=["scene", "black", "painted black", "sunset"],
)
async def test_other_ways_to_go_dark_leave_a_notice(rig, darken):
    await rig.call("paint", **NOTICE)
    await darken(rig)
    await asyncio.sleep(31)
    assert (rig.state(), rig.leds.pixels) == ("off", [BLUE] * 4)


async def test_a_bridges_button_ends_a_notice(bridged, bridge):
    await bridged.call("paint", **NOTICE)
    await press(bridge)
    assert (bridged.state(), bridged.state(LAYERS)) == ("off", "0")
    assert not any(bridge.leds)


async def test_a_bridges_button_ends_a_long_fade_out_in_the_dark(bridged, bridge):
    await bridged.off(transition=600)
    await asyncio.sleep(100)
    assert max(bridge.leds) == pytest.approx(curve(212), abs=2)
    await press(bridge)
    assert (bridged.state(), any(bridge.leds)) == ("off", False)
    await press(bridge)
    assert (bridged.state(), max(bridge.leds)) == ("on", 255)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"priority": 80}, "Only a layer has a priority, so this would paint over"),
        ({"priority": 0}, "Only a layer has a priority, so this would paint over"),
        ({"priority": 101, "layer": "door"}, "is 101. Give a number from 0 to 100"),
        ({"layer": " "}, "name is empty or longer than 255 characters"),
        ({"layer": "x" * 256}, "name is empty or longer than 255 characters"),
        ({"layer": "Live"}, "The name live belongs to live input"),
    ],
)
async def test_a_wrong_layer_is_refused_in_plain_words(rig, fields, message):
    with pytest.raises(ServiceValidationError, match=message):
        await rig.call("paint", colors="blue", **fields)
    await rig.settle()
    assert rig.leds.pixels == [RED] * 4


async def test_the_default_priority_needs_no_layer(rig):
    await rig.call("paint", colors="blue", priority=50)
    assert (rig.leds.pixels, rig.state(LAYERS)) == ([BLUE] * 4, "0")


async def test_a_layers_name_may_have_255_characters(rig):
    await rig.call("paint", DESK, colors="blue", layer="x" * 255)
    assert rig.attributes(LAYERS)["layers"] == ["x" * 255]
