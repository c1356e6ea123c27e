"""Each call, press and undo starts from what the one before it left."""

import asyncio

import pytest

from demo.client import DOMAIN
from demo.strip import BLUE, DARK, GREEN, RED, Pixel
from demo.waiting import wait_until
from tests.home import google_request, step
from tests.simulators.esphome import EsphomeSimulator
from tests.simulators.wled import WledSimulator

from .house import brightness_of

PROFILED = "light.profiled"
PROFILES = f"id,x,y,brightness\n{PROFILED}.default,0.7,0.299,255\n"


async def red_strip(house, brightness=255, **options):
    strip = await house.strip(**options)
    await strip.on(rgb_color=RED[:3], brightness=brightness, transition=0)
    await strip.wait_for(lambda pixels: pixels[0].red)
    return strip


async def press_in_a_fade_out(house, bridge, press):
    light = await house.bridged(bridge)
    await house.client.call("light.turn_on", entity_id=light, rgb_color=RED[:3])
    await wait_until(lambda: 255 in bridge.leds)
    await house.client.call("light.turn_off", entity_id=light, transition=600)
    await wait_until(lambda: max(bridge.leds) < 250)
    press()
    await house.client.wait_for_state(light, "off")
    await wait_until(lambda: not any(bridge.leds))


async def story_our_firmwares_button_ends_a_fade_out(house):
    await press_in_a_fade_out(house, bridge := EsphomeSimulator(), bridge.press)


async def story_wleds_button_ends_a_fade_out(house):
    await press_in_a_fade_out(house, bridge := WledSimulator(), bridge.press_button)


async def undo_a_step(house, action, **fields):
    """Start a slow change on two strips, and paint and undo on one of them."""
    strip, twin = await red_strip(house, 150), await red_strip(house, 150)
    await strip.do(action, [strip.light, twin.light], **fields)
    await asyncio.sleep(5)
    pixel = {"colors": ["blue"], "first": 1, "last": 1}
    await strip.card("change", action=f"{DOMAIN}.paint", data=pixel)
    await strip.wait_for(lambda pixels: pixels[0].blue)
    assert await strip.card("undo") == {"undone": True}
    await wait_until(lambda: strip.data == twin.data)
    undone = strip.total
    await wait_until(lambda: abs(strip.total - undone) > 8 and strip.data == twin.data)
    assert strip.lit


async def story_undo_leaves_a_fade_out_going(house):
    await undo_a_step(house, "light.turn_off", transition=120)


async def story_undo_leaves_a_fade_in_going(house):
    await undo_a_step(house, "light.turn_on", brightness=255, transition=120)


async def story_undo_leaves_a_sunset_going(house):
    await undo_a_step(house, "start_effect", effect="sunset", speed=5)


async def story_undo_takes_back_only_a_slow_scenes_own_change(house):
    strip = await red_strip(house, sides=True)
    blue = {"state": "on", "rgb_color": BLUE[:3]}
    entities = {strip.left: blue, "neighbors.lamp": "on"}
    await house.client.call("scene.create", scene_id=strip.name, entities=entities)
    scene = {"entity_id": f"scene.{strip.name}"}
    press = asyncio.create_task(
        strip.card("change", action="scene.turn_on", data=scene)
    )
    await strip.shows(BLUE, RED)
    await strip.on(strip.right, rgb_color=GREEN[:3])
    assert not press.done()
    await house.client.call("neighbors.answer")
    await press
    await strip.card("undo")
    await strip.shows(RED, GREEN)


async def story_a_gauge_after_dim_takes_what_shows(house):
    strip = await red_strip(house)
    await strip.do("dim", direction="down", duration=60)
    shown = await strip.wait_for(lambda pixels: pixels[0].red < 230)
    await strip.do("gauge", value=50)
    pixels = await strip.at_rest()
    assert strip.lit == [1, 2]
    assert 100 < pixels[0].red <= shown[0].red


async def story_a_gauge_and_a_speed_follow_the_call_made_with_them(house):
    strip = await red_strip(house)
    await house.at_once(
        step("light.turn_on", strip.light, rgb_color=BLUE[:3]),
        step("gauge", strip.light, value=50),
    )
    await strip.shows(BLUE, DARK)
    await house.at_once(
        step("light.turn_on", strip.light, effect="fire"),
        step("start_effect", strip.light, speed=3),
    )
    assert (await strip.report())["effect_speed"] == 3
    await strip.off()


async def story_dim_stops_at_once_after_a_reload_and_with_a_profile(house):
    strip = await red_strip(house, 100)
    await house.client.ws(
        "config/entity_registry/update", entity_id=strip.light, new_entity_id=PROFILED
    )
    strip.light = PROFILED
    await strip.reload()
    await house.at_once(*(step("dim", PROFILED, direction=x) for x in ("up", "stop")))
    assert await strip.at_rest() == [Pixel(red=33)] * 4
    await strip.do("dim", direction="up", duration=60)
    await strip.reload()
    await strip.wait_for(lambda pixels: pixels[0].red > 36)
    await strip.do("dim", direction="stop")
    pixels = await strip.at_rest()
    brightness = (await strip.report())["brightness"]
    assert brightness == pytest.approx(brightness_of(pixels[0].red), abs=2)
    assert brightness < 200
    await asyncio.sleep(2)
    assert strip.pixels == pixels


async def story_a_fade_out_goes_on_beside_a_segment_that_left_it(house):
    strip = await red_strip(house, sides=True)
    await strip.off(transition=70)
    await house.at_once(
        step("light.turn_on", strip.light, rgb_color=BLUE[:3]),
        step("light.turn_on", strip.left, brightness=255),
    )
    await strip.wait_for(lambda pixels: pixels[0] == BLUE and pixels[3].blue > 150)
    await strip.wait_for(lambda pixels: pixels[0] == BLUE and pixels[3].blue < 150)


async def story_assist_keeps_each_brightness_and_a_black_segment(house):
    strip = await red_strip(house, 240, sides=True)
    room = await house.room(strip.light, strip.left, strip.right)
    await strip.on(strip.right, brightness=15)
    await house.assist("HassLightSet", room, color="blue")
    await strip.shows(Pixel(blue=223), Pixel(blue=1))
    await strip.do("paint", colors=["red", "black"], mode="blocks", brightness=255)
    await house.assist("HassTurnOff", room)
    await strip.shows(DARK)
    await house.assist("HassTurnOn", room)
    assert await strip.at_rest() == [RED, RED, DARK, DARK]


async def story_google_keeps_each_brightness(house):
    strip = await red_strip(house, 240, sides=True)
    await strip.on(strip.right, brightness=15)
    lights = strip.left, strip.right, strip.light
    request = google_request(lights, "ColorAbsolute", color={"spectrumRGB": 0x0000FF})
    await house.client.rest("POST", "/api/google_assistant", request)
    await strip.shows(Pixel(blue=223), Pixel(blue=1))


async def story_assists_red_to_a_room_with_a_white_segment_is_red(house):
    strip = await house.strip()
    white = await strip.segment("work", 1, 2, leds="white")
    await strip.reload()
    await house.assist(
        "HassLightSet", await house.room(strip.light, white), color="red"
    )
    assert await strip.at_rest() == [RED] * 4


async def story_a_painting_for_a_room_runs_once_along_the_strip(house):
    strip = await house.strip(sides=True)
    room = await house.room(strip.light, strip.left)
    blocks = {"colors": ["red", "blue"], "mode": "blocks"}
    await house.client.call(f"{DOMAIN}.paint", **blocks, **room)
    assert await strip.at_rest() == [RED, RED, BLUE, BLUE]
