"""The lowest levels, on 60 chips."""

import asyncio
from contextlib import suppress
from itertools import pairwise

import pytest

from demo.strip import COLD, Pixel, decode
from demo.waiting import wait_until

from .effects import SUNRISE_AT_SPEED_20

CHIPS = 60
FADE_SECONDS = 24
"""Long enough for 100 frames on a busy machine. The benchmark fades in 6 s."""


def warmth(pixels):
    return sum(pixel.warm for pixel in pixels) / sum(map(sum, pixels))


async def fade_in_without_steps(house, dimming):
    strip = await house.strip(CHIPS, color={"dimming": dimming})
    await strip.on(color_temp_kelvin=3000, brightness_pct=20, transition=FADE_SECONDS)
    await asyncio.sleep(FADE_SECONDS)
    pixels = await strip.at_rest()
    frames = [frame.data for frame in strip.frames]
    assert len(set(map(sum, frames))) >= 100
    first = next(filter(None, map(sum, frames)))
    jumps = [sum(map(sum, b)) - sum(map(sum, a)) for a, b in strip.steps(0)]
    assert max(first, *jumps) <= 0.06 * strip.total
    for before, after in pairwise(frames):
        assert all(a <= b for a, b in zip(before, after, strict=True))
    return pixels


async def story_an_even_fade_has_no_steps_and_ends_even(house):
    assert len(set(await fade_in_without_steps(house, "even"))) == 1


async def story_a_blended_fade_has_no_steps(house):
    await fade_in_without_steps(house, "blend")


async def story_every_temperature_has_one_total(house):
    strip = await house.strip(CHIPS)
    for percent in 10, 14, 20:
        await strip.on(color_temp_kelvin=2700, brightness_pct=percent, transition=0)
        total = (await strip.at_rest())[0].warm
        since = len(strip.frames)
        for kelvin in range(2900, 6501, 200):
            await strip.on(color_temp_kelvin=kelvin, transition=0)
            await asyncio.sleep(0.03)
        await strip.shows(Pixel(cold=total))
        seen = {p for f in strip.frames[since:] for p in decode(f.data, strip.wiring)}
        assert {pixel.cold + pixel.warm for pixel in seen} == {total}


async def story_deep_glimmers_and_has_a_level_for_each_percent(house):
    strip = await house.strip(CHIPS, color={"dimming": "deep"})
    await strip.on(color_temp_kelvin=2700, brightness_pct=1)
    await strip.at_rest()
    assert 3 <= len(strip.lit) == strip.total <= 5
    totals = [strip.total]
    for percent in range(2, 21):
        await strip.on(brightness_pct=percent, transition=0)
        with suppress(TimeoutError):
            await wait_until(lambda: strip.total != totals[-1], within=3)
        totals.append(strip.total)
    assert totals == sorted(totals)
    assert len(set(totals)) >= 18


async def story_dim_to_warm_warms_on_the_way_down(house):
    strip = await house.strip(CHIPS, color={"dim_to_warm": True})
    await strip.on(color_temp_kelvin=6500, brightness=255)
    await strip.shows(COLD)
    since = len(strip.frames)
    await strip.do("dim", direction="down", duration=20)
    await strip.wait_for(lambda pixels: warmth(pixels) > 0.25)
    await strip.do("dim", direction="stop")
    pixels = await strip.at_rest()
    brightness = (await strip.report())["brightness"]
    assert warmth(pixels) == pytest.approx((255 - brightness) / 254, abs=0.05)
    assert max(abs(warmth(a) - warmth(b)) for a, b in strip.steps(since)) < 0.06


async def story_dim_to_warm_ends_a_sunrise_without_a_snap(house):
    strip = await house.strip(CHIPS, color={"dim_to_warm": True})
    await strip.do("start_effect", effect="sunrise", speed=20, brightness=128)
    await asyncio.sleep(SUNRISE_AT_SPEED_20 - 3)
    since = len(strip.frames)
    await strip.reports(lambda report: not report.get("running_effect"))
    assert set(await strip.at_rest()) == {Pixel(cold=28, warm=28)}
    # The whites stand still towards the end, so a snap may follow a pause.
    frames = [frame.data for frame in strip.changes(since)[-10:]]
    steps = (zip(*step, strict=True) for step in pairwise(frames))
    assert max(abs(a - b) for step in steps for a, b in step) < 14


async def story_amber_takes_warm_white_down_to_2000_k(house):
    strip = await house.strip(CHIPS, color={"lowest_kelvin": 1800})
    await strip.on(color_temp_kelvin=2000, brightness=255)
    (pixel,) = set(await strip.at_rest())
    assert pixel == pytest.approx(Pixel(red=117, green=23, warm=115), abs=3)
    report = await strip.report()
    assert report["min_color_temp_kelvin"] == 1800
    assert report["color_temp_kelvin"] == 2000
