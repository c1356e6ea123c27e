"""Pictures over the lights."""

import asyncio

import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from demo.strip import DARK, Pixel
from homeassistant.const import EVENT_HOMEASSISTANT_STOP, EVENT_STATE_CHANGED
from homeassistant.exceptions import ServiceValidationError
from homeassistant.setup import async_setup_component
from tests.common import BLUE, GREEN, RED, segment

WARM = Pixel(warm=255)


def layers(rig):
    names = rig.attributes("sensor.desk_layers")["layers"]
    assert rig.state("sensor.desk_layers") == str(len(names))
    return names


@pytest.fixture
async def rig(add_strip):
    return await add_strip(chips=4, segments=[segment("Right", 3, 4)])


async def test_lights_never_know_of_a_notice(hass, rig):
    events = async_capture_events(hass, EVENT_STATE_CHANGED)
    await rig.call("paint", colors="blue", expires=10)
    assert rig.leds.pixels == [Pixel(*BLUE)] * 4
    assert layers(rig) == ["notice 1"]
    await asyncio.sleep(9.7)
    assert rig.leds.lit == [1, 2, 3, 4]
    await asyncio.sleep(0.2)
    assert (rig.leds.lit, layers(rig)) == ([], [])
    assert not [e for e in events if e.data["entity_id"].startswith("light.")]
    await rig.on()
    assert rig.leds.pixels == [WARM] * 4


async def test_lights_go_on_underneath(rig):
    await rig.on(brightness=10)
    await rig.call("paint", colors="blue", expires={"seconds": 10})
    await rig.on(rgb_color=RED, brightness=255, transition=5)
    assert rig.leds.pixels == [Pixel(*BLUE)] * 4
    await asyncio.sleep(10)
    assert rig.leds.pixels == [Pixel(*RED)] * 4


async def test_notices_overlap_by_priority_and_then_by_age(rig):
    await rig.call("paint", colors="red", expires=30)
    await rig.call("paint", colors="lime", expires=10)
    await rig.call("paint", colors="blue", layer="Timer", priority=49)
    await rig.call("paint", "light.right", colors="blue", expires=20, priority=51)
    assert layers(rig) == ["notice 3", "notice 2", "notice 1", "Timer"]
    for left, right in (GREEN, BLUE), (RED, BLUE), (RED, RED), (BLUE, BLUE):
        assert rig.leds.pixels == [Pixel(*left)] * 2 + [Pixel(*right)] * 2
        await asyncio.sleep(10)
    await rig.call("clear_layer", layer=" timer")
    assert rig.leds.lit == []


async def test_black_covers_and_transparent_does_not(rig):
    await rig.on()
    colors = ["red", "black", "transparent"]
    await rig.call("paint", colors=colors, mode="repeat", last=3, layer="a")
    assert rig.leds.pixels == [Pixel(*RED), DARK, WARM, WARM]
    await rig.call("paint", colors="transparent", last=1, layer="a")
    assert rig.leds.pixels == [WARM, DARK, WARM, WARM]


async def test_gauge_over_the_rooms_light(add_strip):
    rig = await add_strip(chips=4, gamma=1)
    await rig.on(rgb_color=BLUE, brightness=100)
    await rig.call(
        "gauge", value=37.5, color="red", background="transparent", expires="01:00:00"
    )
    assert rig.leds.pixels == [Pixel(*RED), Pixel(128, 0, 50), *[Pixel(blue=100)] * 2]


async def test_drawing_again_restarts_the_time_and_keeps_the_place(rig):
    await rig.call("paint", colors="red", layer="washer", expires=10)
    await rig.call("paint", colors="blue", layer="door", last=1)
    await asyncio.sleep(8)
    await rig.call("paint", colors="lime", layer="washer", last=2)
    await asyncio.sleep(8)
    assert rig.leds.pixels == [Pixel(*BLUE), Pixel(*GREEN), Pixel(*RED), Pixel(*RED)]
    await asyncio.sleep(2)
    assert layers(rig) == ["door"]


async def test_layer_fades_in_and_out_over_what_is_beneath(add_strip):
    rig = await add_strip(chips=1, gamma=1)
    await rig.on(rgb_color=RED)
    await rig.call("paint", colors="blue", expires=20, transition=10)
    for wait in 5 - 0.15, 20:
        await asyncio.sleep(wait)
        assert rig.leds.pixels[0] == pytest.approx(Pixel(128, 0, 128), abs=2)
    await asyncio.sleep(5.1)
    assert rig.leds.pixels == [Pixel(*RED)]


async def test_effect_and_wipe_on_a_layer(rig):
    await rig.on(rgb_color=GREEN, brightness=50)
    beneath = rig.leds.pixels
    await rig.call("start_effect", effect="breathe", layer="a")
    first = rig.leds.pixels[0]
    await asyncio.sleep(2)
    assert first.green > 240 > rig.leds.pixels[0].green
    await rig.call("wipe", color="red", duration=4, layer="b", transition=0)
    assert [pixel.red for pixel in rig.leds.pixels] == [255, 0, 0, 0]
    await rig.call("clear_layer")
    assert (rig.leds.pixels, rig.attributes()["effect"]) == (beneath, "off")


async def test_clearing_a_segment_leaves_the_rest(rig):
    await rig.call("paint", colors="red", layer="a")
    await rig.call("clear_layer", "light.right")
    await rig.call("clear_layer", layer="unknown")
    assert (rig.leds.lit, layers(rig)) == ([1, 2], ["a"])


async def test_current_limit_holds_for_the_sum(add_strip):
    rig = await add_strip(chips=4, max_current_ma=12 + 36)
    await rig.on(rgb_color=RED)
    await rig.call("paint", colors=[[255] * 5], last=2, layer="a", transition=1)
    await asyncio.sleep(2)
    assert max(sum(frame.data) for frame in rig.leds.frames) <= 2 * 255
    assert rig.leds.pixels[0].cold > 0


async def test_layer_holds_the_supply_on(hass, add_strip):
    assert await async_setup_component(
        hass, "input_boolean", {"input_boolean": {"psu": {}}}
    )
    rig = await add_strip(chips=1, power_switch="input_boolean.psu")
    await rig.call("paint", colors="blue", expires=30)
    await asyncio.sleep(30)
    assert (rig.state("input_boolean.psu"), rig.leds.pixels) == ("on", [Pixel(*BLUE)])
    await asyncio.sleep(12)
    assert rig.state("input_boolean.psu") == "off"

    await rig.call("paint", colors="blue", layer="a")
    await asyncio.sleep(1)
    await rig.call("input_boolean.turn_off", "input_boolean.psu")
    await asyncio.sleep(5)
    assert (rig.state("input_boolean.psu"), layers(rig)) == ("off", [])


async def test_layer_lasts_over_a_restart_until_its_time_is_up(
    hass, rig, move_wall_clock
):
    await rig.call("paint", colors="red", expires=100, last=1)
    await rig.call("paint", colors="lime", expires=20)
    await rig.call("paint", "light.right", colors="blue", layer="stays", priority=90)
    hass.bus.async_fire(EVENT_HOMEASSISTANT_STOP)
    await rig.settle()
    # Nothing would end a notice while Home Assistant is away.
    assert rig.leds.lit == [3, 4]
    await rig.stop()
    move_wall_clock(50)
    await rig.start()
    assert rig.leds.pixels == [Pixel(*RED), DARK, Pixel(*BLUE), Pixel(*BLUE)]
    await rig.reload()
    await asyncio.sleep(47)
    assert layers(rig) == ["stays", "notice 1"]
    await asyncio.sleep(3)
    assert layers(rig) == ["stays"]


async def test_sixteen_layers(rig):
    for number in range(15):
        await rig.call("paint", colors="red", layer=f"layer {number}")
    for _ in range(3):
        await rig.call("paint", colors="lime", expires=5)
    assert len(layers(rig)) == 16
    with pytest.raises(ServiceValidationError, match="already has 16 layers"):
        await rig.call("paint", colors="blue", layer="one more")
    await rig.call("paint", colors="blue", layer="layer 3", priority=60)
    assert rig.leds.pixels == [Pixel(*BLUE)] * 4


@pytest.mark.parametrize(
    ("action", "fields", "message"),
    [
        ("paint", {"colors": "transparent"}, "only on a layer"),
        ("wipe", {"color": "transparent", "layer": "a"}, "Only paint and gauge"),
        ("paint", {"colors": "red", "layer": "Live"}, "belongs to live input"),
    ],
)
async def test_refusals(rig, action, fields, message):
    with pytest.raises(ServiceValidationError, match=message):
        await rig.call(action, **fields)
    assert (rig.leds.lit, layers(rig)) == ([], [])


@pytest.mark.parametrize("how", ["reload", "restart"])
async def test_timer_on_a_layer_goes_on(rig, move_wall_clock, how):
    await rig.on()
    await rig.call("wipe", color="red", duration=1200, layer="timer", transition=0)
    await asyncio.sleep(400)
    await getattr(rig, how)()
    assert rig.leds.pixels == [Pixel(*RED)] * 2 + [WARM] * 2
    await asyncio.sleep(300)
    assert rig.leds.pixels == [Pixel(*RED)] * 3 + [WARM]


async def test_fade_elsewhere_leaves_a_half_covered_pixel_alone(rig):
    await rig.on(rgb_color=RED)
    await rig.on(color_temp_kelvin=3000)
    await rig.call(
        "gauge", value=12.5, color="blue", background="transparent", layer="a"
    )
    before = rig.leds.pixels[0]
    await rig.off("light.right", transition=10)
    assert rig.leds.pixels[0] == before


async def test_transparent_stays_transparent_at_brightness_0(rig):
    await rig.on()
    await rig.call("gauge", value=50, background="transparent", layer="a", brightness=0)
    assert rig.leds.pixels == [DARK, DARK, WARM, WARM]


async def test_fading_layers_are_bounded_and_can_be_cleared(rig):
    await rig.call("paint", colors="blue", last=1, layer="oldest")
    await rig.call("clear_layer", transition=600)
    for number in range(16):
        assert rig.leds.pixels[0].blue > 200
        await rig.call("paint", colors="red", first=2, layer=f"layer {number}")
        await rig.call("clear_layer", transition=600)
    assert rig.leds.lit == [2, 3, 4]
    await rig.call("clear_layer")
    assert rig.leds.lit == []


@pytest.mark.slow
@pytest.mark.parametrize("how", ["reload", "restart"])
@pytest.mark.parametrize("ending", [False, True])
async def test_black_layer_goes_on_fading(add_strip, move_wall_clock, how, ending):
    rig = await add_strip(chips=1, gamma=1)
    await rig.on()
    await rig.call("paint", colors="black", layer="a", transition=0 if ending else 600)
    if ending:
        await rig.call("clear_layer", transition=600)
    await asyncio.sleep(100)
    await getattr(rig, how)()
    await asyncio.sleep(200)
    assert rig.leds.pixels[0].warm == pytest.approx(128, abs=2)
    assert layers(rig) == ([] if ending else ["a"])
