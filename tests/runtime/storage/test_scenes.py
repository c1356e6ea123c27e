"""Scenes restore exact bytes, through mixes."""

import asyncio
from pathlib import Path
import random
import sys

import pytest

from demo.strip import DARK, Pixel
from homeassistant.exceptions import ServiceValidationError
from homeassistant.setup import async_setup_component
from homeassistant.util.yaml import dump
from tests.common import BLUE, DOMAIN, GREEN, RED, curve, segment, warnings
from tests.random_use import random_strip, scramble


@pytest.fixture(autouse=True)
async def scenes(hass):
    assert await async_setup_component(hass, "scene", {})
    await hass.async_block_till_done()


async def apply(rig, entities):
    """Activate a scene that is written out."""
    await rig.hass.services.async_call(
        "scene", "apply", {"entities": entities}, blocking=True
    )
    await rig.settle()


def saved(rig):
    """Return what a scene holds of a strip."""
    return {"state": rig.state(), **rig.attributes()}


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.slow
async def test_scene_of_overlapping_segments_restores_their_leds(add_strip, seed):
    rng = random.Random(seed)
    strip = random_strip(rng)
    rig = await add_strip(
        **strip, dimming=["even", "blend"][seed % 2], dim_to_warm=seed % 3 == 0
    )
    segments = [f"light.part_{number}" for number in range(len(strip["segments"]))]

    def in_segments():
        channels = {"all": slice(5), "color": slice(3), "white": slice(3, 5)}
        return [
            pixel[channels[part["data"]["leds"]]]
            for part in strip["segments"]
            for pixel in rig.leds.pixels[
                part["data"]["first"] - 1 : part["data"]["last"]
            ]
        ]

    for _ in range(3):
        await scramble(rig, rng, 5)
        shown = in_segments()
        await rig.snapshot(rng.sample(segments, len(segments)))
        await scramble(rig, rng, rng.choice([1, 5]))
        await rig.restore()
        assert in_segments() == shown


async def test_scene_with_effects_restores_what_each_light_reports(hass, add_strip):
    segments = [segment("Left", 1, 4), segment("Right", 5, 8)]
    rig = await add_strip(chips=8, lights="halves", segments=segments)
    await rig.on(effect="rainbow")
    await rig.call(
        "start_effect", "light.left", effect="comet", colors=["red"], speed=3
    )
    await rig.on("light.desk_pixel_8_color", rgb_color=BLUE)

    def reported():
        return {
            s.entity_id: (s.state, s.attributes) for s in hass.states.async_all("light")
        }

    before = reported()
    await rig.snapshot(list(before))
    await rig.on(white=30)
    await rig.restore()
    assert reported() == before
    since = len(rig.leds.frames)
    await asyncio.sleep(1)
    assert len(rig.leds.changes(since)) > 20
    assert rig.leds.pixels[7] == Pixel(*BLUE)


@pytest.mark.parametrize("step", [1, -1])
async def test_look_alikes_do_not_replace_each_other(add_strip, step):
    rig = await add_strip(chips=2, segments=[segment("Right", 2, 2)])
    rights = [("black", Pixel()), ("lime", Pixel(*GREEN)), ("red", Pixel(*RED))][::step]
    for right, _ in rights:
        await rig.call("paint", colors=["red", right])
        await rig.off("light.right")
        await rig.snapshot([rig.light], right)
    for right, expected in rights:
        await rig.on(rgb_color=BLUE)
        await rig.restore(right)
        assert rig.leds.pixels == [Pixel(*RED), Pixel()]
        await rig.off()
        await rig.on()
        assert rig.leds.pixels == [Pixel(*RED), expected]


async def test_calls_keep_their_order_behind_a_large_mix(hass, add_strip):
    rig = await add_strip(chips=600)
    await rig.call("paint", colors=["red", "blue", "lime"])
    frame, mix = rig.leds.data, rig.attributes()["effect"]
    await rig.on(rgb_color=RED)
    restoring = hass.async_create_task(rig.on(effect=mix))
    for _ in range(6):
        await asyncio.sleep(0)
    await rig.off()
    await restoring
    assert rig.leds.lit == []
    await rig.on()
    assert rig.leds.data == frame


async def test_mix_of_the_whites_leaves_both_halves_to_come_back(add_strip):
    parts = [segment("Whites", 1, 2, "white"), segment("Left", 1, 1)]
    rig = await add_strip(chips=2, segments=parts)
    await rig.on(rgbww_color=(255, 0, 0, 0, 255))
    await rig.off("light.left")
    await rig.snapshot([rig.light, "light.whites"])
    await rig.on(rgb_color=BLUE)
    await rig.restore()
    await rig.on()
    assert rig.leds.pixels == [Pixel(red=255, warm=255)] * 2


async def test_scene_works_where_nothing_else_of_its_home_is(
    hass, hass_storage, add_strip
):
    old = await add_strip(segments=[segment("Left", 1, 5)])
    await old.call("paint", colors=["red", "2700K", "black", "blue"], brightness=140)
    painting, frame = saved(old), old.leds.data
    await old.call("start_effect", effect="candle", speed=0.25, colors=["orange"])
    candle = saved(old)
    await hass.config_entries.async_remove(old.entry.entry_id)
    assert not [key for key in hass_storage if key.startswith(DOMAIN)]

    new = await add_strip()
    await apply(new, {new.light: painting})
    assert new.leds.data == frame
    await apply(new, {new.light: candle})
    assert saved(new) == candle
    assert (candle["running_effect"], candle["effect_speed"]) == ("candle", 0.25)
    since = len(new.leds.frames)
    await asyncio.sleep(5)
    assert len(new.leds.changes(since)) > 5


@pytest.mark.parametrize(
    ("fields", "level"),
    [
        ({"brightness": 60}, 60),
        ({"brightness_pct": 40}, 102),
        ({"brightness_step": 50}, 180),
        ({}, 130),
        ({"rgb_color": GREEN}, 130),
    ],
)
async def test_mix_takes_a_brightness_but_no_color(add_strip, fields, level):
    rig = await add_strip(chips=2)
    await rig.call("paint", colors=["red", "blue"], brightness=200)
    mix = rig.attributes()["effect"]
    await rig.on(rgb_color=GREEN, brightness=130)
    assert rig.attributes()["effect"] == "off"
    await rig.on(effect=mix, **fields)
    assert rig.leds.pixels == [Pixel(red=curve(level)), Pixel(blue=curve(level))]
    assert (rig.attributes()["effect"], rig.attributes()["brightness"]) == (mix, level)


async def test_brightness_in_a_saved_scene_can_be_changed(add_strip):
    rig = await add_strip(chips=2)
    await rig.call("paint", colors=["red", "blue"], brightness=200)
    await apply(rig, {rig.light: saved(rig) | {"brightness": 60}})
    assert rig.leds.pixels == [Pixel(red=curve(60)), Pixel(blue=curve(60))]


async def test_dark_pixels_keep_their_own_brightness_in_a_dimmed_mix(add_strip):
    rig = await add_strip(chips=2, segments=[segment("Right", 2, 2)])
    await rig.call("paint", colors=["red", "blue"], brightness=200)
    await rig.off("light.right")
    mix = rig.attributes()["effect"]
    await rig.on(rgb_color=GREEN, brightness=255)
    await rig.on(effect=mix, brightness=60)
    assert rig.attributes()["effect"] == mix
    await rig.on("light.right")
    assert rig.leds.pixels == [Pixel(red=curve(60)), Pixel(blue=curve(200))]


async def test_snapshot_early_in_a_long_fade_in_restores_what_showed(add_strip):
    rig = await add_strip(chips=2, gamma=1)
    await rig.call("paint", colors=["red", "blue"], brightness=255, transition=1000)
    await asyncio.sleep(100)
    await rig.snapshot([rig.light])
    await rig.on(rgb_color=GREEN, brightness=255)
    await rig.restore()
    await asyncio.sleep(100)
    # A tenth of the way. The light reports at every hundredth.
    (red, *_), (_, _, blue, *_) = rig.leds.pixels
    assert 23 <= red == blue <= 26


async def test_black_remembers_the_color_from_before_the_painting(add_strip):
    rig = await add_strip(chips=2, segments=[segment("Right", 2, 2)])
    await rig.on(color_temp_kelvin=2700, brightness=255)
    await rig.call("paint", colors=["red", "black"])
    await rig.snapshot([rig.light])
    await rig.on(rgb_color=BLUE)
    await rig.restore()
    assert rig.leds.pixels == [Pixel(*RED), DARK]
    await rig.on("light.right")
    assert rig.leds.pixels == [Pixel(*RED), Pixel(warm=255)]


async def test_segment_that_is_off_in_a_scene_is_dark_each_time(add_strip):
    rig = await add_strip(chips=2, segments=[segment("Right", 2, 2)])
    warm = {"state": "on", "color_temp_kelvin": 2700, "brightness": 255}
    for _ in range(3):
        await apply(rig, {rig.light: warm, "light.right": "off"})
        assert rig.leds.pixels == [Pixel(warm=255), DARK]


@pytest.mark.parametrize(
    ("color", "pixel"),
    [({"color_temp_kelvin": 2700}, Pixel(warm=255)), ({"rgb_color": RED}, Pixel(*RED))],
)
async def test_scene_without_an_effect_gives_steady_light(add_strip, color, pixel):
    rig = await add_strip()
    await rig.on(effect="twinkle", rgb_color=BLUE, brightness=255)
    await apply(rig, {rig.light: {"state": "on", **color}})
    since = len(rig.leds.frames)
    await asyncio.sleep(3)
    assert (rig.leds.pixels, rig.leds.changes(since)) == ([pixel] * 20, [])


async def test_segment_in_a_scene_overrides_the_strips_effect(add_strip):
    rig = await add_strip(chips=4, segments=[segment("Left", 1, 2)])
    entities = {
        "light.left": {"state": "on", "rgb_color": RED},
        "light.desk": {"state": "on", "effect": "color_loop"},
    }
    await apply(rig, entities)
    await asyncio.sleep(7)
    assert rig.leds.pixels[:2] == [Pixel(*RED)] * 2
    assert rig.leds.pixels[2] == rig.leds.pixels[3] != Pixel(*RED)


@pytest.mark.parametrize("chips", [12, 30])
async def test_mix_on_another_length_is_cut_off_or_continued(add_strip, chips):
    first, other = await add_strip(), await add_strip(name="Other", chips=chips)
    await first.call("paint", colors=["red", "2700K", "blue"], brightness=255)
    await apply(other, {other.light: saved(first)})
    assert other.leds.pixels == [*first.leds.pixels, *[Pixel(*BLUE)] * 10][:chips]


@pytest.mark.parametrize("chips", [3, 6])
async def test_effect_in_a_mix_follows_the_length(add_strip, chips):
    first, other = await add_strip(chips=4), await add_strip(name="Other", chips=chips)
    await first.call("start_effect", effect="color_loop", speed=3)
    await other.on(effect=first.attributes()["effect"])
    before = other.leds.pixels
    await asyncio.sleep(2)
    assert other.leds.pixels == [other.leds.pixels[0]] * chips != before


@pytest.mark.parametrize("wiring", ["GRB", "WCX", "XWX", "RGBWXX"])
async def test_mix_on_other_leds_is_fitted_as_its_colors_are(add_strip, wiring):
    first = await add_strip(chips=3)
    other = await add_strip(name="Other", chips=3, wiring=wiring)
    colors = ["3000K", "black", "6000K", *["red"] * ("R" in wiring)][-3:]
    for rig in first, other:
        await rig.call("paint", colors=colors, brightness=200)
    painted = other.leds.data
    await other.off()
    await apply(other, {other.light: saved(first)})
    assert other.leds.data == painted


async def test_mix_does_not_add_a_half_that_was_turned_off(add_strip):
    rig = await add_strip(chips=2, wiring="RGBWXX", lights="halves")
    await rig.on(color_temp_kelvin=6000, brightness=255)
    await rig.off("light.desk_pixel_2_color")
    pixels = rig.leds.pixels
    assert pixels[0].blue > pixels[1].blue == 0
    await rig.snapshot([rig.light])
    await rig.on(rgb_color=BLUE)
    await rig.restore()
    assert rig.leds.pixels == pixels


@pytest.mark.slow
@pytest.mark.parametrize(("wait", "minutes"), [(60, 3), (600, 0)])
async def test_sunrise_goes_on_if_it_would_still_run(add_strip, wait, minutes):
    rig, twin = await add_strip(chips=2), await add_strip(name="Twin", chips=2)
    await twin.call("start_effect", effect="sunrise", speed=1.5)
    await asyncio.sleep(60 * minutes + 30)
    expected = twin.leds.pixels[0]

    await rig.call("start_effect", effect="sunrise", speed=1.5)
    await asyncio.sleep(120)
    await rig.snapshot([rig.light])
    assert rig.attributes()["effect"].startswith("Mix ")
    await rig.on(color_temp_kelvin=6500)
    await asyncio.sleep(wait)
    await rig.restore()
    await asyncio.sleep(30)
    assert rig.attributes()["running_effect"] == "sunrise"
    assert rig.leds.pixels[0] == pytest.approx(expected, abs=1)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.slow
async def test_narrower_lights_add_nothing_to_a_scene_of_the_strip(
    hass, add_strip, seed
):
    rng = random.Random(seed)
    rig = await add_strip(**random_strip(rng))
    await scramble(rig, rng, 8)
    frame = rig.leds.data
    await rig.snapshot([rig.light], "alone")
    await rig.snapshot(hass.states.async_entity_ids("light"), "all")
    for name in "alone", "all":
        await scramble(rig, rng, 3)
        for _ in range(2):
            await rig.restore(name)
            assert rig.leds.data == frame


@pytest.mark.parametrize(
    "spoil",
    [
        lambda text: text[:-5],
        lambda text: text.replace("Mix v1", "Mix v2"),
        lambda text: text + "A" * 500_000,
        lambda text: "Mix 0123456789",
    ],
    ids=["cut", "later", "too long", "unknown name"],
)
async def test_bad_text_is_an_unknown_effect(add_strip, caplog, spoil):
    rig = await add_strip(chips=2)
    await rig.call("paint", colors=["red", "blue"])
    scene = saved(rig) | {"effect": spoil(rig.attributes()["effect"])}
    await rig.on(rgb_color=GREEN)
    errors = []
    for effect in scene["effect"], "no such effect":
        with pytest.raises(ServiceValidationError) as caught:
            await rig.on(effect=effect)
        errors.append(caught.value.translation_key)
        assert len(str(caught.value)) < 500
    assert errors[0] == errors[1]
    assert rig.leds.pixels == [Pixel(*GREEN)] * 2

    await apply(rig, {rig.light: scene})
    assert rig.leds.pixels == [Pixel(*RED)] * 2
    (warning,) = warnings(caplog)
    assert len(warning) < 500


async def test_scene_waits_for_no_thread(hass, add_strip, monkeypatch):
    rig = await add_strip(chips=300)
    await rig.call("paint", colors=["red", "lime", "blue"])
    frame = rig.leds.data
    await rig.snapshot([rig.light])
    await rig.off()
    await asyncio.sleep(4)
    with monkeypatch.context() as patch:
        patch.setattr(hass.loop, "run_in_executor", lambda *_: asyncio.Future())
        async with asyncio.timeout(1):
            await rig.restore()
    assert rig.leds.data == frame


@pytest.mark.slow
async def test_reloading_scenes_gives_us_no_work_for_each(hass, add_strip):
    rig = await add_strip()
    await rig.call("paint", colors=["red", "blue"])
    light = {"state": "on", "effect": rig.attributes()["effect"]}
    await asyncio.sleep(4)

    async def our_calls_in_a_reload(count):
        scenes = [
            {"name": f"{n}", "entities": {rig.light: light}} for n in range(count)
        ]
        Path(hass.config.path("configuration.yaml")).write_text(dump({"scene": scenes}))
        files = []
        sys.setprofile(lambda frame, *_: files.append(frame.f_code.co_filename))
        try:
            await hass.services.async_call("scene", "reload", blocking=True)
        finally:
            sys.setprofile(None)
        assert len(hass.states.async_all("scene")) == count
        return sum(f"custom_components/{DOMAIN}" in file for file in files)

    # We hear that an action of the scenes is called, and no more.
    assert 0 < await our_calls_in_a_reload(1) == await our_calls_in_a_reload(50)
