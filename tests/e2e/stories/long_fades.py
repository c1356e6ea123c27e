"""Fades of over a minute, which report their progress."""

import time

from demo.strip import DARK, RED, WARM, Pixel

from .house import brightness_of

SECONDS = 70
REPORT_INTERVAL = 5
SOONER_THAN_THE_FADE = 20


async def fading_out(house):
    """Return a red strip that has said how far its fade has got."""
    strip = await house.strip()
    await strip.on(rgb_color=[255, 0, 0], brightness=255, transition=0)
    await strip.shows(RED)
    await strip.off(transition=SECONDS)
    await strip.wait_for(lambda pixels: brightness_of(pixels[0].red) < 211)
    return strip


async def fading_up(house):
    """Return a red strip that is 12 s on its way from brightness 60 to 255."""
    strip = await house.strip()
    await strip.on(rgb_color=[255, 0, 0], brightness=60, transition=0)
    await strip.on(brightness=255, transition=SECONDS)
    await strip.wait_for(lambda pixels: brightness_of(pixels[0].red) > 93)
    return strip


async def story_a_fade_out_reports_what_shows(house):
    strip = await fading_out(house)
    began = time.monotonic()
    report = await strip.report()
    late = REPORT_INTERVAL + 2 + time.monotonic() - began
    shown = brightness_of(strip.pixels[0].red)
    assert report["state"] == "on"
    assert shown - 3 <= report["brightness"] <= shown + 255 * late / SECONDS


async def story_an_off_scene_ends_a_fade_out(house):
    strip = await fading_out(house)
    await house.client.call("scene.apply", entities={strip.light: "off"})
    await strip.shows(DARK, within=SOONER_THAN_THE_FADE)


async def story_a_toggle_ends_a_fade_out(house):
    strip = await fading_out(house)
    await strip.do("light.toggle")
    await strip.shows(DARK, within=SOONER_THAN_THE_FADE)


async def story_dim_takes_over_a_fade_out(house):
    strip = await fading_out(house)
    await strip.do("dim", direction="down")
    await strip.shows(Pixel(red=1), within=SOONER_THAN_THE_FADE)
    await strip.reports(lambda report: report["brightness"] == 1, within=5)


async def story_a_step_starts_from_what_shows(house):
    strip = await fading_up(house)
    before, began = brightness_of(strip.pixels[0].red), time.monotonic()
    await strip.on(brightness_step_pct=10)
    gone_on = 195 * (time.monotonic() - began + 2) / SECONDS
    assert before < (await strip.report())["brightness"] <= before + 26 + gone_on


async def story_a_color_leaves_the_brightness_fading(house):
    strip = await fading_up(house)
    await strip.on(rgb_color=[0, 0, 255])
    pixels = await strip.wait_for(lambda pixels: not pixels[0].red)
    blue = pixels[0].blue
    assert 90 < brightness_of(blue) < 180
    await strip.wait_for(lambda pixels: blue + 3 < pixels[0].blue < 200)


async def story_full_brightness_early_in_a_sunrise_gives_light(house):
    strip = await house.strip()
    await strip.on(color_temp_kelvin=2700)
    await strip.off(transition=0)
    await strip.shows(DARK)
    await strip.on(effect="sunrise")
    await strip.wait_for(lambda pixels: pixels[1].red)
    await strip.on(brightness_pct=100)
    await strip.shows(WARM)


async def story_full_brightness_late_in_a_sunset_gives_light(house):
    strip = await house.strip()
    await strip.on(color_temp_kelvin=2700, brightness=255)
    await strip.shows(WARM)
    await strip.do("start_effect", effect="sunset", speed=20)
    await strip.wait_for(lambda pixels: 0 < pixels[1].red < 60 and not pixels[1].warm)
    await strip.on(brightness_pct=100)
    await strip.shows(WARM)
    assert await strip.at_rest() == [WARM] * 4
