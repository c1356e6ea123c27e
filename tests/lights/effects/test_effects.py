"""Effects, from the action to the bytes at the socket."""

import asyncio

import pytest
from pytest_homeassistant_custom_component.common import async_capture_events
import voluptuous as vol

from demo.strip import DARK, decode
from homeassistant.const import EVENT_STATE_CHANGED
from homeassistant.exceptions import ServiceValidationError
from homeassistant.setup import async_setup_component
from tests.common import segment
from tests.watching import (
    ALL,
    BLUE,
    ENDLESS,
    ONE_SHOT,
    channels,
    moves,
    part,
    peak,
    strongest,
    watch,
    without_repeats,
)

IN_THE_LIGHTS_COLOR = ["breathe", "comet", "twinkle", "chase", "scanner"]
IN_HUES = ["rainbow", "color_loop", "fire", "aurora", "ocean", "lava", "fireworks"]
ON_TWO_WHITES = [effect for effect in ALL if effect not in IN_HUES]
ON_ONE_WHITE = [effect for effect in ON_TWO_WHITES if effect != "white_drift"]
RARELY_AT_FULL = ["ocean", "storm", "tv"]
HALVES = [segment("Left", 1, 10), segment("Right", 11, 20)]


@pytest.mark.parametrize(
    ("wiring", "expected"),
    [
        ("CWXGRB", ALL),
        ("RGBWXX", ALL),
        ("GRB", ALL),
        ("WCX", ON_TWO_WHITES),
        ("WXX", ON_ONE_WHITE),
    ],
)
async def test_a_strip_lists_what_its_leds_can_show(add_strip, wiring, expected):
    rig = await add_strip(wiring=wiring)
    assert rig.attributes()["effect_list"] == ["off", *expected]


async def test_a_segment_lists_what_its_leds_can_show(add_strip):
    rig = await add_strip(
        chips=2,
        lights="halves",
        segments=[segment("Hue", 1, 2, "color"), segment("Glow", 1, 2, "white")],
    )
    assert rig.attributes("light.hue")["effect_list"] == ["off", *ALL]
    assert rig.attributes("light.glow")["effect_list"] == ["off", *ON_TWO_WHITES]
    assert "effect_list" not in rig.attributes("light.desk_pixel_1_color")


@pytest.mark.parametrize(
    ("wiring", "chips"),
    [
        ("CWXGRB", 1),
        ("CWXGRB", 300),
        ("RGBWXX", 10),
        ("RGBCXX", 10),
        ("RGBRGB", 5),
        ("WCX", 10),
        ("WXX", 2),
        ("CXX", 2),
    ],
)
@pytest.mark.slow
async def test_every_listed_effect_lights_and_moves(add_strip, wiring, chips):
    rig = await add_strip(wiring=wiring, chips=chips)
    for effect in rig.attributes()["effect_list"][1:]:
        speed = 20 if effect in ONE_SHOT else 5
        await rig.call("start_effect", effect=effect, speed=speed, brightness=255)
        frames = await watch(rig, 8 if effect in ONE_SHOT else 2)
        assert moves(frames), effect


@pytest.mark.slow
async def test_every_effect_reaches_the_end_of_the_longest_strip(add_strip):
    rig = await add_strip(chips=4096)
    for effect in ENDLESS:
        await rig.call("start_effect", effect=effect, speed=7, brightness=255)
        await asyncio.sleep(0.5)
        assert moves(part(await watch(rig, 3), 3997, 4096)), effect


@pytest.mark.slow
@pytest.mark.parametrize("effect", ALL)
async def test_the_light_reports_its_effect(add_strip, effect):
    rig = await add_strip()
    await rig.on(effect=effect, brightness=200)
    assert rig.state() == "on"
    assert (rig.attributes()["effect"], rig.attributes()["brightness"]) == (effect, 200)


@pytest.mark.parametrize("effect", ENDLESS)
@pytest.mark.slow
async def test_an_effect_follows_the_brightness(add_strip, effect):
    rig = await add_strip()
    seconds = 40 if effect in RARELY_AT_FULL else 5
    await rig.on(effect=effect, brightness=255)
    assert peak(await watch(rig, seconds)) > 200

    await rig.on(brightness=128)
    dimmed = await watch(rig, seconds)

    assert rig.attributes()["effect"] == effect
    assert moves(dimmed)
    # 255 * (128 / 255) ** 2.2 is 56.
    assert 40 < peak(dimmed) <= 56


@pytest.mark.slow
@pytest.mark.parametrize("effect", IN_THE_LIGHTS_COLOR)
async def test_an_effect_follows_the_color(add_strip, effect):
    rig = await add_strip()
    await rig.on(color_name="red")
    await rig.on(effect=effect)
    assert channels(await watch(rig, 4)) == {"red"}

    await rig.on(color_name="blue")
    frames = await watch(rig, 4)

    assert channels(frames) == {"blue"}
    assert moves(frames)
    assert rig.attributes()["effect"] == effect

    await rig.on(color_temp_kelvin=2700)
    frames = await watch(rig, 4)

    assert channels(frames) == {"warm"}
    assert not moves(frames)
    assert rig.attributes()["effect"] == "off"


async def test_a_color_ends_an_effect_that_has_its_own(add_strip):
    rig = await add_strip()
    await rig.on(effect="fire")
    await rig.on(color_name="blue")
    assert rig.leds.pixels == [BLUE] * 20
    assert rig.attributes()["effect"] == "off"


async def test_effect_off_brings_back_the_plain_color(add_strip):
    rig = await add_strip()
    await rig.on(color_temp_kelvin=6500)
    await rig.on(effect="rainbow")
    await rig.on(effect="off")
    assert {rig.leds.chip(number) for number in range(1, 21)} == {"FF 00 00 00 00 00"}
    assert not moves(await watch(rig, 3))


async def test_an_effect_comes_back_with_the_light(add_strip):
    rig = await add_strip()
    await rig.on(effect="rainbow")
    await rig.off()
    assert not channels(await watch(rig, 2))
    await rig.on()
    assert rig.attributes()["effect"] == "rainbow"
    assert moves(await watch(rig, 1))


async def test_segments_run_their_effects_independently(add_strip):
    rig = await add_strip(segments=HALVES)
    await rig.on("light.left", effect="comet", color_name="blue")
    await rig.on("light.right", effect="white_drift")
    frames = await watch(rig, 4)

    assert channels(part(frames, 1, 10)) == {"blue"}
    assert channels(part(frames, 11, 20)) == {"cold", "warm"}
    assert rig.attributes("light.left")["effect"] == "comet"
    assert rig.attributes("light.right")["effect"] == "white_drift"

    await rig.off("light.left")
    frames = await watch(rig, 4)
    assert not channels(part(frames, 1, 10))
    assert moves(part(frames, 11, 20))


async def test_color_and_white_leds_run_effects_side_by_side(add_strip):
    rig = await add_strip(
        segments=[segment("Hue", 1, 20, "color"), segment("Glow", 1, 20, "white")]
    )
    await rig.on("light.hue", effect="breathe", color_name="lime")
    await rig.on("light.glow", effect="candle")
    frames = await watch(rig, 3)

    assert channels(frames) == {"green", "warm"}
    assert moves([[pixel.green for pixel in frame] for frame in frames])
    assert moves([[pixel.warm for pixel in frame] for frame in frames])


@pytest.mark.parametrize(
    ("action", "target", "fields", "shown"),
    [
        ("light.turn_on", "light.left", {"color_name": "blue"}, BLUE),
        ("light.turn_off", "light.left", {}, DARK),
        ("paint", "light.desk", {"colors": ["blue"], "last": 10}, BLUE),
    ],
)
@pytest.mark.parametrize("effect", ["rainbow", "breathe"])
async def test_a_command_takes_its_pixels_out_of_an_effect(
    add_strip, effect, action, target, fields, shown
):
    rig = await add_strip(segments=HALVES)
    await rig.on(effect=effect)
    await rig.call(action, target, **fields)
    frames = await watch(rig, 2)

    assert all(frame[:10] == [shown] * 10 for frame in frames)
    assert moves(part(frames, 11, 20))


async def test_pixels_turned_off_in_an_effect_come_back_in_it(add_strip):
    rig = await add_strip(segments=HALVES)
    await rig.on(color_temp_kelvin=2700)
    await rig.on(effect="rainbow")
    await rig.off("light.left")
    await rig.on("light.left")
    assert rig.attributes()["effect"] == "rainbow"
    assert moves(part(await watch(rig, 1), 1, 10))


async def test_color_for_a_segment_wins_over_an_effect_that_starts_at_once(add_strip):
    rig = await add_strip(segments=HALVES)
    await asyncio.gather(
        rig.on("light.left", color_name="blue"), rig.on(effect="rainbow")
    )
    frames = await watch(rig, 1)
    assert channels(part(frames, 1, 10)) == {"blue"}
    assert not moves(part(frames, 1, 10))
    assert moves(part(frames, 11, 20))


@pytest.mark.slow
@pytest.mark.parametrize("effect", ALL)
async def test_the_current_limit_holds_in_every_frame(add_strip, effect):
    rig = await add_strip(max_current_ma=100)
    await rig.call("start_effect", effect=effect, speed=20, brightness=255)
    await asyncio.sleep(20 if effect == "sunrise" else 3)

    # An FW1906 draws 3 mA itself, and 18 mA for each output that is fully on.
    draw = [20 * 3 + sum(frame.data) / 255 * 18 for frame in rig.leds.frames]
    assert 95 < max(draw) <= 100


@pytest.mark.slow
async def test_a_minute_of_effect_writes_no_light_state(hass, add_strip):
    rig = await add_strip(lights="halves", segments=HALVES)
    await rig.on(effect="fire")
    changes = async_capture_events(hass, EVENT_STATE_CHANGED)
    written = {s.entity_id: s.last_reported for s in hass.states.async_all("light")}

    frames = await watch(rig, 60)

    assert 2900 < len(frames) <= 3001
    assert not [e for e in changes if e.data["entity_id"].startswith("light.")]
    assert {
        state.entity_id: state.last_reported for state in hass.states.async_all("light")
    } == written


async def start_two_effects(rig):
    await rig.on("light.left", effect="breathe", color_name="blue", brightness=128)
    await rig.call(
        "start_effect", "light.right", effect="rainbow", colors=["red", "lime"], speed=5
    )


async def assert_two_effects_run(rig):
    frames = await watch(rig, 5)
    left, right = part(frames, 1, 10), part(frames, 11, 20)
    assert (channels(left), peak(left), moves(left)) == ({"blue"}, 56, True)
    assert channels(right) == {"red", "green"}
    # At speed 5 the loop takes 2 s, so each colour comes twice or three times.
    assert len(without_repeats([strongest(frame[0]) for frame in right])) in (5, 6)


async def test_effects_come_back_after_a_restart(add_strip):
    rig = await add_strip(segments=HALVES)
    await start_two_effects(rig)
    reported = rig.attributes("light.right")["effect"]

    await rig.restart()

    assert DARK not in decode(rig.leds.frames[0].data, "CWXGRB")
    assert rig.attributes("light.left")["effect"] == "breathe"
    assert rig.attributes("light.right")["effect"] == reported
    await assert_two_effects_run(rig)


@pytest.mark.parametrize(
    "lights",
    [
        ["light.desk"],
        ["light.left", "light.right"],
        ["light.right", "light.desk", "light.left"],
    ],
)
async def test_effects_come_back_from_a_scene(hass, add_strip, lights):
    assert await async_setup_component(hass, "scene", {})
    rig = await add_strip(segments=HALVES)
    await start_two_effects(rig)
    await hass.services.async_call(
        "scene", "create", {"scene_id": "show", "snapshot_entities": lights}, True
    )
    await rig.on(effect="fire", brightness=30)

    await rig.call("scene.turn_on", "scene.show")

    await assert_two_effects_run(rig)


@pytest.mark.parametrize("effect", ENDLESS)
@pytest.mark.parametrize(
    ("colors", "leds"),
    [
        (["blue"], {"blue"}),
        (["2700K", "6500K"], {"warm", "cold"}),
        (["lime", "2700K"], {"green", "warm"}),
    ],
)
@pytest.mark.slow
async def test_colors_replace_those_of_the_effect(add_strip, effect, colors, leds):
    rig = await add_strip()
    await rig.on(color_name="red")
    await rig.call("start_effect", effect=effect, colors=colors, speed=10)
    assert channels(await watch(rig, 3)) == leds
    assert rig.attributes()["effect"].startswith("Mix ")


@pytest.mark.parametrize(("speed", "seconds"), [(0.25, 20), (1, 5), (5, 1)])
async def test_speed_is_a_factor(add_strip, speed, seconds):
    rig = await add_strip(chips=1, wiring="WXX")
    await rig.call("start_effect", effect="breathe", speed=speed)
    started = next(frame.time for frame in rig.leds.frames if any(frame.data))
    await asyncio.sleep(seconds * 1.5)

    breath = [f for f in rig.leds.frames if f.time > started + seconds / 2]
    fullest = max(breath, key=lambda frame: frame.data)
    assert fullest.time - started == pytest.approx(seconds, rel=0.03)
    assert rig.attributes()["effect"].startswith("breathe" if speed == 1 else "Mix ")


@pytest.mark.parametrize("effect", ENDLESS)
@pytest.mark.slow
async def test_an_effect_is_as_fluid_after_a_year(add_strip, move_wall_clock, effect):
    rig = await add_strip(chips=60)
    await rig.on(effect=effect)
    fresh = await watch(rig, 5)

    await rig.stop()
    move_wall_clock(365 * 86400)
    await rig.start()

    assert len(await watch(rig, 5)) > 0.8 * len(fresh)


async def test_an_effect_fades_in(add_strip):
    rig = await add_strip()
    await rig.call("start_effect", effect="rainbow", transition=4)
    assert peak(await watch(rig, 1.85)) <= 56
    await asyncio.sleep(2)
    assert peak(await watch(rig, 1)) == 255


@pytest.mark.parametrize(
    ("fields", "named"),
    [
        ({"effect": "disco"}, "disco.*breathe"),
        ({"effect": "rainbow"}, "light.glow has no effect rainbow"),
        ({"effect": "comet", "colors": ["2700K", "blurple"]}, "blurple"),
        ({"effect": "comet", "colors": ["red"]}, "light.glow"),
        ({"effect": "comet", "colors": []}, "4096"),
        ({"effect": "comet", "colors": ["white"] * 4097}, "4096"),
        ({"effect": "comet", "colors": ["black"]}, "black"),
    ],
)
async def test_a_bad_effect_or_color_changes_no_target(add_strip, fields, named):
    rig = await add_strip(
        segments=[segment("Left", 1, 10), segment("Glow", 11, 20, "white")]
    )
    await rig.on(color_name="blue")

    # A light that only cannot follow is refused when it is alone.
    lights = ["light.glow"] if "glow" in named else ["light.left", "light.glow"]

    with pytest.raises(ServiceValidationError, match=named):
        await rig.call("start_effect", lights, **fields)

    assert {tuple(frame) for frame in await watch(rig, 2)} == {(BLUE,) * 20}


@pytest.mark.parametrize("speed", [0, -1, 0.04, 21, "fast", "nan", "inf"])
async def test_a_bad_speed_is_refused(add_strip, speed):
    rig = await add_strip()
    with pytest.raises(vol.Invalid, match="speed"):
        await rig.call("start_effect", effect="comet", speed=speed)
    assert rig.state() == "off"


async def test_turn_on_refuses_an_unknown_effect(add_strip):
    rig = await add_strip()
    with pytest.raises(ServiceValidationError, match=r"disco.*rainbow"):
        await rig.on(effect="disco")
    assert rig.state() == "off"
