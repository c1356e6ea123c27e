"""Calls to rooms and groups."""

import asyncio

from demo.client import DOMAIN
from demo.strip import BLUE, DARK, RED, WARM, Pixel
from demo.waiting import wait_until


async def story_red_to_a_strip_and_its_half_lights_is_red(house):
    strip = await house.strip(lights="halves")
    halves = [
        f"{strip.light}_pixel_{pixel}_{half}"
        for pixel in range(1, 5)
        for half in ("color", "white")
    ]
    await strip.on([*halves, strip.light], rgb_color=[255, 0, 0])
    await strip.shows(RED)


async def story_a_color_to_a_room_keeps_each_brightness(house):
    strip = await house.strip(sides=True)
    room = await house.room(strip.light, strip.left, strip.right)
    await strip.on(strip.left, rgb_color=[255, 0, 0], brightness=255)
    await strip.on(strip.right, rgb_color=[255, 0, 0], brightness=50)
    await house.client.call("light.turn_on", rgb_color=[0, 0, 255], **room)
    await strip.shows(BLUE, Pixel(blue=7))


async def story_an_effect_outlasts_switching_lights_one_by_one(house):
    strip = await house.strip(sides=True)
    lights = strip.left, strip.right, strip.light
    await strip.on(effect="rainbow")
    await strip.wait_for(lambda pixels: DARK not in pixels)
    for light in lights:
        await strip.off(light)
    await strip.shows(DARK)
    for light in lights:
        await strip.on(light)
    assert (await strip.report())["effect"] == "rainbow"
    await strip.wait_for(lambda pixels: len(set(pixels) - {DARK}) == 4)
    await strip.off()


async def story_a_room_gets_one_rainbow(house):
    strip = await house.strip(20, sides=True)
    room = await house.room(strip.light, strip.left, strip.right)
    await house.client.call("light.turn_on", effect="rainbow", transition=0, **room)
    pixels = await strip.wait_for(lambda pixels: DARK not in pixels)
    assert len(set(pixels)) == 20
    assert (await strip.report())["effect"] == "rainbow"
    await strip.off()


async def story_white_lights_sit_out_a_notice_and_a_fire(house):
    strip, white = await house.strip(), await house.strip(wiring="CWXXXX")
    reading = await strip.segment("reading", 1, 2, leds="white")
    await strip.reload()
    room = await house.room(strip.light, reading, white.light)
    await white.on(color_temp_kelvin=2700, brightness=255)
    await house.client.call(f"{DOMAIN}.paint", colors="blue", layer="door", **room)
    await strip.shows(BLUE)
    await house.client.call(f"{DOMAIN}.clear_layer", **room)
    await strip.shows(DARK)
    await house.client.call(f"{DOMAIN}.start_effect", effect="fire", **room)
    assert (await strip.report())["running_effect"] == "fire"
    await strip.wait_for(lambda pixels: pixels[0].red)
    await strip.off()
    assert await white.at_rest() == [WARM] * 4


async def story_paint_and_dim_reach_the_members_of_a_group(house):
    strips = await house.strip(), await house.strip()
    group = await house.group(*(strip.light for strip in strips))
    await strips[0].do("paint", group, colors=["red", "blue"], mode="blocks")
    for strip in strips:
        await strip.shows(RED, BLUE)
    await strips[0].do("dim", group, direction="down", duration=1)
    for strip in strips:
        await strip.shows(Pixel(red=1), Pixel(blue=1))


async def story_one_call_brings_two_strips_into_step(house):
    first, second = await house.strip(), await house.strip()

    def apart():
        return max(abs(a - b) for a, b in zip(first.data, second.data, strict=True))

    await first.on(effect="rainbow", transition=0)
    await asyncio.sleep(5)
    await second.on(effect="rainbow", transition=0)
    await second.wait_for(lambda pixels: DARK not in pixels)
    assert apart() > 50
    await first.on([first.light, second.light], effect="rainbow")
    await wait_until(lambda: apart() < 8, lambda: f"They are {apart()} steps apart")
    assert DARK not in first.pixels
    await first.off([first.light, second.light])
