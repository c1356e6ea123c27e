"""Whites, effects and notices, for an owner who has changed no option."""

import asyncio

import pytest

from demo.client import ApiError
from demo.strip import BLUE, DARK, GREEN, RED, WARM, Pixel, decode
from demo.waiting import wait_until

from .house import send_live


async def work_light_and_colors(house, chips, **options):
    strip = await house.strip(chips, **options)
    work = await strip.segment("work", 1, chips, leds="white")
    colors = await strip.segment("colors", 1, chips, leds="color")
    await strip.reload()
    return strip, work, colors


async def story_a_color_that_is_a_white_lights_the_white_leds(house):
    strip = await house.strip()
    await strip.on(color_temp_kelvin=3000)
    own = (await strip.report())["rgb_color"]
    await strip.do("paint", colors=[own])
    painted, scene = await strip.at_rest(), await strip.snapshot()
    assert painted[0].red == 255
    for white in {"hs_color": [28, 55]}, {"profile": "reading"}, {"rgb_color": own}:
        await strip.on(**white)
        await strip.wait_for(lambda pixels: not pixels[0].red and pixels[0].warm > 150)
        await strip.do("scene.turn_on", scene)
        await strip.wait_for_pixels(painted)


async def story_a_dim_white_is_not_colder_than_asked(house):
    strip = await house.strip()
    for percent in 1, 5, 9:
        await strip.on(color_temp_kelvin=4000, brightness_pct=percent, transition=0)
        assert await strip.at_rest() == [Pixel(warm=1)] * 4


async def story_warm_white_ends_an_effect(house):
    strip = await house.strip()
    for effect in "twinkle", "comet":
        await strip.on(effect=effect, rgb_color=BLUE[:3])
        await strip.on(color_temp_kelvin=2700)
        assert await strip.at_rest() == [WARM] * 4


async def story_stepping_past_a_sunrise_keeps_the_brightness(house):
    strip = await house.strip()
    await strip.on(brightness=40)
    for effect in "fire", "sunrise", "sunset", "rainbow":
        await strip.on(effect=effect)
    assert (await strip.report())["brightness"] == 40
    await strip.off()


async def story_a_flash_goes_on_through_a_brightness(house):
    strip = await house.strip()
    await strip.on(rgb_color=RED[:3], transition=0)
    await strip.on(flash="long")
    await strip.on(brightness=128)
    for pixel in Pixel(red=56), DARK, Pixel(red=56):
        await strip.shows(pixel)


async def story_off_is_dark_under_a_notice_and_live_input(house):
    strip, port = await house.live_strip()
    await strip.do("paint", colors="blue", expires=7200)
    await strip.shows(BLUE)
    await strip.off()
    await strip.shows(DARK)
    sender = asyncio.create_task(send_live(port, [bytes(GREEN[:3]) * 4]))
    try:
        await asyncio.sleep(3)
        await strip.on()
        await strip.shows(GREEN)
        await strip.off()
        await strip.shows(DARK)
        await asyncio.sleep(4)
        assert not strip.lit
    finally:
        sender.cancel()


async def story_a_priority_without_a_layer_is_refused(house):
    strip = await house.strip()
    with pytest.raises(ApiError, match="Only a layer has a priority"):
        await strip.do("paint", colors="red", priority=80)
    assert await strip.at_rest() == [DARK] * 4


async def story_a_work_light_is_steady_beside_an_effect(house):
    limit = {"max_current_ma": 700}
    strip, work, colors = await work_light_and_colors(house, 30, power=limit)
    await strip.on(work, color_temp_kelvin=2700)
    await strip.shows(WARM)
    await strip.on(colors, effect="breathe", rgb_color=[255, 0, 255])
    await asyncio.sleep(6)
    since = len(strip.frames)
    await asyncio.sleep(6)
    seen = [decode(frame.data, strip.wiring)[0] for frame in strip.frames[since:]]
    reds, whites = ({getattr(x, led) for x in seen} for led in ("red", "warm"))
    assert max(reds) - min(reds) > 50
    assert max(whites) - 2 <= min(whites) < 150
    await strip.off()


async def story_a_gauges_black_leaves_the_work_light_whole(house):
    strip, work, _ = await work_light_and_colors(house, 10)
    await strip.do("gauge", value=10, color="red")
    await strip.off()
    await strip.on(work)
    assert await strip.at_rest() == [WARM] * 10


async def story_speed_and_palette_have_entities(house):
    strip = await house.strip()
    speed = f"number.{strip.name}_effect_speed"
    palette = f"select.{strip.name}_effect_palette"
    await strip.on(effect="chase", rgb_color=RED[:3])
    await strip.do("number.set_value", speed, value=2)
    await strip.do("select.select_option", palette, option="ocean")
    report = await strip.report()
    assert (report["effect_speed"], report["effect_palette"]) == (2, "ocean")
    await wait_until(lambda: any(pixel.blue > pixel.red for pixel in strip.pixels))
    await strip.off()
    for entity_id in speed, palette:
        assert (await strip.report(entity_id))["state"] == "unavailable"
