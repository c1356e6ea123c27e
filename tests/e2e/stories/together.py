"""Where features meet."""

import asyncio
import time

from demo.strip import BLUE, DARK, RED, WARM, Pixel, decode
from demo.waiting import wait_until
from tests.home import step

RED_AND_BLACK = {"colors": ["red", "black"], "mode": "blocks"}
HALF_DUTY = 56
"""At brightness 128."""


async def story_a_picture_wipes_on_for_a_strip_and_its_segment(house):
    # Slow enough for a busy machine to show the wipe on its way.
    style = {"switch_style": "forward", "default_transition": 2}
    strip = await house.strip(30, sides=True, behavior=style)
    await strip.do("paint", colors=["red", "black", "red"], mode="repeat")
    await strip.wait_for_pixels([RED, DARK, RED] * 10)
    await strip.off()
    await strip.shows(DARK)
    since, red = len(strip.frames), Pixel(red=HALF_DUTY)
    await strip.on([strip.light, strip.left], brightness=128)
    await strip.wait_for_pixels([red, DARK, red] * 10)
    seen = [decode(frame.data, strip.wiring) for frame in strip.frames[since:]]
    assert any(pixels[0].red > pixels[-1].red + 10 for pixels in seen)
    await strip.do("light.toggle")
    await strip.shows(DARK)


async def story_parallel_steps_both_apply(house):
    strip = await house.strip()
    await strip.on(rgb_color=[255, 0, 0])
    both = [
        step("light.turn_on", strip.light, rgb_color=[0, 0, 255]),
        step("light.turn_on", strip.light, brightness=128),
    ]
    await house.at_once(*both)
    await strip.shows(Pixel(blue=HALF_DUTY))


async def story_a_script_turns_on_what_another_turned_off(house):
    strip = await house.strip()
    await strip.on(rgb_color=[255, 0, 0])
    other = await house.script(step("light.turn_off", strip.light))
    start = {"action": "script.turn_on", "target": {"entity_id": other}}
    await house.client.call(
        await house.script(start, step("light.turn_on", strip.light))
    )
    assert await strip.at_rest() == [RED] * 4
    assert (await strip.report())["state"] == "on"


async def story_a_scene_keeps_its_black_beside_a_look_alike(house):
    strip = await house.strip(sides=True)
    await strip.do("paint", **RED_AND_BLACK)
    scene = await strip.snapshot()
    await strip.on(rgb_color=[255, 0, 0])
    await strip.off(strip.right)
    await strip.on(rgb_color=[0, 0, 255])
    await strip.shows(BLUE)
    await strip.do("scene.turn_on", scene)
    await strip.shows(RED, DARK)
    await strip.off()
    await strip.shows(DARK)
    await strip.on()
    await strip.shows(RED, DARK)


async def story_painting_again_changes_nothing(house):
    strip = await house.strip()
    seen = []
    for _ in range(3):
        await strip.do("paint", colors=["black", "red", "black"])
        seen.append((await strip.at_rest(), await strip.report()))
    assert strip.lit == [2, 3]
    assert seen == seen[:1] * 3


async def story_dimming_a_dim_gradient_never_brightens_it(house):
    strip = await house.strip(8)
    await strip.do("paint", colors=[[255, 102, 0], "2700K"], brightness=30)
    await strip.at_rest()
    since, before = len(strip.frames) - 1, strip.total
    await strip.do("dim", direction="down", duration=20)
    await asyncio.sleep(2.5)
    await strip.at_rest()
    for duties in zip(*(frame.data for frame in strip.frames[since:]), strict=True):
        assert list(duties) == sorted(duties, reverse=True)
    assert 0 < strip.total < before


async def story_off_during_dim_keeps_the_level_reached(house):
    strip = await house.strip()
    await strip.on(rgb_color=[255, 0, 0], brightness=255, transition=0)
    began = time.monotonic()
    await strip.do("dim", direction="down", duration=20)
    await asyncio.sleep(0.5)
    await strip.off()
    at_most = time.monotonic() - began
    await strip.shows(DARK)
    await strip.on()
    brightness = (await strip.report())["brightness"]
    assert max(254 - 254 * at_most / 20, 2) <= brightness <= 249


async def story_dim_responds_at_once_under_the_current_limit(house):
    strip = await house.strip(60, power={"max_current_ma": 500})
    await strip.on(rgbww_color=[255] * 5, brightness=255)
    await strip.at_rest()
    held = strip.total
    assert 0 < held < 60 * 5 * 255 / 3
    # From 255, it would take over 20 s to get down to what the limit allows.
    await strip.do("dim", direction="down", duration=60)
    await wait_until(lambda: strip.total < 0.95 * held, "It did not dim", within=10)


async def story_a_wipe_on_a_layer_keeps_the_black_of_the_lights(house):
    strip = await house.strip()
    await strip.on(rgb_color=[0, 0, 255])
    await strip.do("paint", **RED_AND_BLACK)
    await strip.do("wipe", layer="notice", duration=0.5)
    assert await strip.at_rest() == [RED, RED, DARK, DARK]


async def story_a_wipe_on_a_layer_keeps_the_black_of_that_layer(house):
    strip = await house.strip()
    await strip.on(rgb_color=[0, 0, 255])
    await strip.do("paint", layer="notice", **RED_AND_BLACK)
    await strip.do("wipe", layer="notice", duration=0.5)
    assert await strip.at_rest() == [RED, RED, DARK, DARK]


async def story_black_on_a_color_segment_stays_black(house):
    strip = await house.strip()
    colors = await strip.segment("colors", 1, 4, leds="color")
    await strip.reload()
    await strip.on(color_temp_kelvin=2700)
    await strip.shows(WARM)
    await strip.off()
    await strip.do("paint", colors, **RED_AND_BLACK)
    await strip.shows(RED, DARK)
    await strip.off()
    await strip.shows(DARK)
    await strip.on()
    await strip.shows(RED, DARK)


async def story_a_gauge_at_brightness_0_stays_transparent(house):
    strip = await house.strip()
    await strip.on(rgb_color=[0, 0, 255])
    await strip.shows(BLUE)
    gauge = {"value": 50, "color": "red", "background": "transparent"}
    await strip.do("gauge", layer="level", brightness=0, **gauge)
    assert await strip.at_rest() == [DARK, DARK, BLUE, BLUE]


async def story_at_most_16_layers_fade_and_all_can_be_cleared(house):
    strip = await house.strip(100)
    for pixel in range(1, 101):
        place = {"first": pixel, "last": pixel, "layer": f"notice {pixel}"}
        await strip.do("paint", colors="red", transition=0, **place)
        await strip.do("clear_layer", layer=place["layer"], transition=600)
    await strip.wait_for(lambda pixels: pixels[-1].red)
    assert strip.lit == list(range(85, 101))
    await strip.do("clear_layer")
    await strip.shows(DARK)


async def story_a_layer_fades_in_over_a_reload(house):
    strip = await house.strip()
    await strip.on(rgb_color=[255, 0, 0])
    await strip.shows(RED)
    since = len(strip.frames)
    await strip.do("paint", colors="black", layer="dusk", transition=600)
    await strip.wait_for(lambda pixels: pixels[0].red < 254)
    await strip.reload()
    reached = strip.pixels[0].red
    await strip.wait_for(lambda pixels: pixels[0].red < reached - 1)
    reds = [decode(frame.data, strip.wiring)[0].red for frame in strip.frames[since:]]
    assert reds == sorted(reds, reverse=True)
    assert reds[-1] > 200
