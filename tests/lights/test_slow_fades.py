"""Long fades that report what shows, and give way to commands."""

import asyncio
from itertools import pairwise

import pytest

from demo.strip import DARK, Pixel
from homeassistant.const import EVENT_STATE_CHANGED
from homeassistant.core import Context, callback
from tests.common import BLUE, RED, add_groups, segment


def red(rig):
    return rig.leds.pixels[0].red


@pytest.fixture
async def rig(hass, add_strip, move_wall_clock):
    await add_groups(hass)
    return await add_strip(
        chips=2,
        gamma=1,
        lights="pixels",
        segments=[segment("Left", 1, 1), segment("Right", 2, 2)],
    )


@pytest.fixture
async def fading_out(rig):
    await rig.on(rgb_color=RED)
    await rig.off(transition=70)
    await asyncio.sleep(12)
    return rig


@pytest.fixture
async def fading_up(rig):
    await rig.on(rgb_color=RED, brightness=60)
    await rig.on(brightness=255, transition=70)
    await asyncio.sleep(12)
    return rig


async def test_fade_out_is_on_until_it_is_dark(fading_out):
    rig = fading_out
    assert (rig.state(), rig.attributes()["brightness"]) == (
        "on",
        pytest.approx(215, abs=5),
    )
    assert rig.attributes()["rgb_color"] == RED
    await asyncio.sleep(57.5)
    assert rig.state() == rig.state("light.desk_pixel_1") == "on"
    await asyncio.sleep(0.5)
    assert rig.state() == rig.state("light.desk_pixel_1") == "off"


async def test_short_fade_reports_its_target(rig):
    await rig.on()
    await rig.off(transition=60)
    assert (rig.state(), rig.leds.lit) == ("off", [1, 2])


@pytest.mark.slow
@pytest.mark.parametrize(("seconds", "interval"), [(70, 5), (1000, 10)])
async def test_how_often_each_light_reports(hass, rig, seconds, interval):
    times, context = {}, Context()

    @callback
    def note(event):
        times.setdefault(event.data["entity_id"], []).append(hass.loop.time())

    hass.bus.async_listen(EVENT_STATE_CHANGED, note)
    await rig.on(transition=seconds, context=context)
    assert rig.attributes()["brightness"] == 1
    await asyncio.sleep(seconds + 20)
    gaps = [later - earlier for earlier, later in pairwise(times["light.left"])]
    assert gaps[:-1] == pytest.approx([interval] * (len(gaps) - 1))
    assert sum(gaps) == pytest.approx(seconds, abs=0.1)
    assert len(times["light.desk_pixel_1"]) == 2
    assert hass.states.get("light.desk").context is context
    assert rig.attributes("light.desk_pixel_1")["brightness"] == 255


async def test_off_scene_ends_a_fade_out(hass, fading_out):
    data = {"entities": {"light.desk": "off"}}
    await hass.services.async_call("scene", "apply", data, blocking=True)
    await fading_out.settle()
    assert (fading_out.state(), fading_out.leds.lit) == ("off", [])


async def test_toggle_ends_a_fade_out_and_the_next_brings_the_light_back(fading_out):
    await fading_out.call("light.toggle")
    assert fading_out.leds.lit == []
    await fading_out.call("light.toggle")
    assert red(fading_out) == 255


async def test_dim_takes_over(fading_out):
    rig = fading_out
    await rig.call("dim", direction="down")
    await asyncio.sleep(1 - 0.15)
    await rig.call("dim", direction="stop")
    await asyncio.sleep(70)
    assert red(rig) == rig.attributes()["brightness"] == pytest.approx(211 - 51, abs=2)


async def test_bare_turn_on_rescues_a_fade_out_but_leaves_a_fade_up(fading_out):
    rig = fading_out
    await rig.on()
    assert red(rig) == 255
    await rig.on(brightness=55, transition=100)
    await rig.on()
    await asyncio.sleep(50)
    assert red(rig) == pytest.approx(155, abs=2)


async def test_step_starts_from_what_shows(fading_up):
    await fading_up.on(brightness_step_pct=10)
    await asyncio.sleep(70)
    assert red(fading_up) == pytest.approx(60 + 195 * 12 / 70 + 25.5, abs=2)


@pytest.mark.slow
@pytest.mark.parametrize("lights", ["light.desk", ["light.desk", "light.left"]])
@pytest.mark.parametrize("between", ["settle", "reload", "restart"])
async def test_color_alone_leaves_the_brightness_fading(fading_up, lights, between):
    rig = fading_up
    await rig.on(lights, color_temp_kelvin=6500, transition=1)
    assert rig.attributes()["color_temp_kelvin"] == 6500
    await getattr(rig, between)()
    await asyncio.sleep(22.5)
    assert rig.leds.pixels == [pytest.approx(Pixel(cold=158), abs=2)] * 2
    await asyncio.sleep(36)
    assert rig.leds.pixels == [Pixel(cold=255)] * 2


async def test_color_alone_leaves_a_fade_out_going(fading_out):
    rig = fading_out
    await rig.on(rgb_color=BLUE)
    await asyncio.sleep(22.7)
    assert rig.leds.pixels[0] == pytest.approx(Pixel(blue=128), abs=2)
    await asyncio.sleep(36)
    assert (rig.state(), rig.leds.pixels) == ("off", [DARK] * 2)
    await rig.on()
    assert rig.leds.pixels == [Pixel(*BLUE)] * 2


async def test_temperature_is_reported_and_held_where_it_shows(rig):
    await rig.on(color_temp_kelvin=2700)
    await rig.on(color_temp_kelvin=6500, transition=100)
    await asyncio.sleep(50)
    halfway = pytest.approx(2 / (1 / 2700 + 1 / 6500), abs=15)
    assert rig.attributes()["color_temp_kelvin"] == halfway
    await rig.on(brightness=100)
    await asyncio.sleep(60)
    assert rig.attributes()["color_temp_kelvin"] == halfway
    assert rig.leds.pixels == [Pixel(cold=50, warm=50)] * 2


async def test_flash_leaves_it_be(fading_up):
    await fading_up.on(flash="short")
    await asyncio.sleep(22.7)
    assert red(fading_up) == pytest.approx(158, abs=2)


async def test_snapshot_of_a_painting_restores_it_as_it_showed(rig):
    await rig.call("paint", colors=["red", "blue"], brightness=255, transition=100)
    await asyncio.sleep(20)
    await rig.snapshot([rig.light])
    assert rig.attributes()["brightness"] == pytest.approx(51, abs=1)
    await rig.off()
    await rig.restore()
    assert rig.leds.pixels == [Pixel(red=51), Pixel(blue=51)]


@pytest.mark.parametrize(("effect", "wait"), [("sunrise", 1), ("sunset", 28)])
async def test_brightness_ends_the_sun_in_the_color_from_before(rig, effect, wait):
    await rig.on(rgb_color=BLUE)
    await rig.call("start_effect", effect=effect, speed=20)
    await asyncio.sleep(wait)
    await rig.on(brightness_pct=100)
    await asyncio.sleep(5)
    assert (rig.leds.pixels, rig.attributes()["effect"]) == ([Pixel(*BLUE)] * 2, "off")


async def test_dim_takes_a_sunrise_over_from_where_it_stands(rig):
    await rig.on(rgb_color=BLUE)
    await rig.call("start_effect", effect="sunrise", speed=20)
    await asyncio.sleep(2)
    await rig.call("dim", direction="up")
    await rig.call("dim", direction="stop")
    assert rig.leds.pixels[0] == pytest.approx(Pixel(blue=35), abs=5)


@pytest.mark.parametrize(
    ("effect", "reported"), [("sunset", "off"), ("sunrise", "sunrise")]
)
async def test_bare_turn_on_rescues_only_a_sunset(rig, effect, reported):
    await rig.on(effect=effect)
    await rig.on()
    assert rig.attributes()["effect"] == reported


@pytest.mark.slow
async def test_adaptive_lighting_leaves_only_anothers_long_fade(rig):
    periodic = Context(id="01MAJ4QP8B:al:MRSX:ntrv:2L")
    await rig.on(rgb_color=RED)
    await rig.on(brightness=55, transition=100)
    await rig.on(brightness=255, context=periodic)
    await asyncio.sleep(100)
    assert red(rig) == 55
    await rig.on(brightness=255, transition=90, context=periodic)
    await rig.on(brightness=10, context=periodic)
    assert red(rig) == 10


@pytest.mark.parametrize(("effect", "wait"), [("sunrise", 4), ("sunset", 26)])
@pytest.mark.parametrize(
    ("fields", "blue"), [({"brightness_step": -20}, 30), ({"rgb_color": BLUE}, 50)]
)
async def test_step_or_color_starts_from_the_suns_height(
    rig, effect, wait, fields, blue
):
    await rig.on(rgb_color=BLUE)
    await rig.call("start_effect", effect=effect, speed=20)
    await asyncio.sleep(wait)
    await rig.on(**fields)
    assert rig.leds.pixels[0] == pytest.approx(Pixel(blue=blue), abs=4)


@pytest.mark.parametrize(
    ("action", "fields"),
    [("start_effect", {"speed": 2}), ("light.turn_on", {"rgb_color": BLUE})],
)
async def test_effect_goes_on_and_can_be_changed_while_it_fades_out(
    rig, action, fields
):
    await rig.on(effect="breathe", rgb_color=RED)
    await rig.off(transition=70)
    await asyncio.sleep(35)
    await rig.call(action, **fields)
    assert rig.attributes()["running_effect"] == "breathe"
    assert rig.attributes()["brightness"] == pytest.approx(126, abs=2)
    await asyncio.sleep(35)
    assert (rig.state(), rig.leds.lit) == ("off", [])


async def test_gauge_takes_the_brightness_that_shows(fading_out):
    await fading_out.call("gauge", value=50)
    assert red(fading_out) == pytest.approx(211, abs=2)


async def test_light_turned_off_on_its_way_down_comes_back_as_it_was(rig):
    await rig.on(rgb_color=RED)
    await rig.on(brightness=1, transition=254)
    await asyncio.sleep(55)
    await rig.off()
    await rig.on()
    assert red(rig) == pytest.approx(200, abs=1)


async def test_toggle_lights_a_pixel_that_a_long_wipe_has_passed(rig):
    await rig.on()
    await rig.call("wipe", state="off", duration=200, transition=0)
    await rig.call("light.toggle", "light.desk_pixel_1")
    assert rig.leds.lit == [1, 2]


async def test_restart_that_is_to_leave_the_strip_off_ends_a_fade_out(fading_out):
    await fading_out.set_options(after_restart="off")
    await fading_out.restart()
    assert (fading_out.state(), fading_out.leds.lit) == ("off", [])


@pytest.mark.parametrize(
    "saved",
    [
        ["light.desk"],
        ["light.left", "light.right"],
        ["light.desk_pixel_1", "light.desk_pixel_2"],
    ],
)
async def test_scene_ends_a_fade_that_has_yet_to_report(rig, saved):
    await rig.on(rgb_color=RED)
    await rig.snapshot(saved)
    await rig.off(transition=70)
    await asyncio.sleep(3)
    assert red(rig) < 255
    # The lights still match the scene, so Home Assistant calls none of them.
    await rig.restore()
    await asyncio.sleep(80)
    assert (rig.state(), rig.leds.pixels) == ("on", [Pixel(red=255)] * 2)


async def test_scene_ends_a_fade_on_pixel_lights_that_match_it(rig):
    await rig.on(rgb_color=RED)
    await rig.snapshot(["light.desk", "light.desk_pixel_1", "light.desk_pixel_2"])
    await rig.off(transition=70)
    await asyncio.sleep(30)
    await rig.restore()
    await asyncio.sleep(50)
    assert (rig.state(), rig.leds.pixels) == ("on", [Pixel(red=255)] * 2)


async def test_scene_leaves_the_fade_of_a_light_that_it_does_not_name(rig):
    await rig.on(rgb_color=RED)
    await rig.snapshot(["light.left"])
    await rig.off(transition=70)
    await rig.restore()
    await asyncio.sleep(80)
    assert rig.leds.pixels == [Pixel(red=255), DARK]
