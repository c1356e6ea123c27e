"""Fades without steps."""

import asyncio
from itertools import pairwise
import random

import numpy as np
import pytest

from demo.strip import Pixel
from tests.common import segment
from tests.random_use import WIRINGS

MODES = ["even", "blend", "deep"]


async def film(rig, seconds, action="light.turn_on", light=None, **fields):
    """Return a row of bytes for the frame before a call, and for each one after it."""
    since = len(rig.leds.frames) - 1
    await rig.call(action, light, **fields)
    await asyncio.sleep(seconds)
    return np.array([list(frame.data) for frame in rig.leds.frames[since:]])


def steps_back(frames):
    steps = np.diff(frames, axis=0)
    return int(((steps > 0).any(axis=0) & (steps < 0).any(axis=0)).sum())


@pytest.mark.slow
@pytest.mark.parametrize("dimming", MODES)
@pytest.mark.parametrize("limit", [0, 180 + 20])
async def test_dim_fade_has_fine_steps_both_ways(add_strip, dimming, limit):
    rig = await add_strip(chips=60, dimming=dimming, max_current_ma=limit)
    up = await film(rig, 6, color_temp_kelvin=3000, brightness_pct=20, transition=6)
    assert dimming != "even" or len(set(rig.leds.pixels)) == 1
    down = await film(rig, 6, "light.turn_off", transition=6)
    for frames in up, down:
        totals = frames.sum(axis=1)
        assert len(set(totals)) >= 100
        assert np.abs(np.diff(totals)).max() <= 0.06 * totals.max()
        assert steps_back(frames) == 0
    assert rig.leds.lit == []


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(24))
async def test_no_output_steps_against_its_direction(add_strip, seed):
    rng = random.Random(seed)
    wiring = rng.choice(WIRINGS)
    rig = await add_strip(
        chips=12,
        wiring=wiring,
        dimming=MODES[seed % 3],
        gamma=rng.choice([1, 2.2, 2.8]),
        max_current_ma=rng.choice([0, 0, 36 + 10, 36 + 100]),
        segments=[segment("Part", 3, 9, reverse=True)],
    )
    light = rng.choice(["light.desk", "light.part"])

    def color():
        colors = [{"color_temp_kelvin": rng.randint(2700, 6500)}]
        if "R" in wiring:
            colors.append({"rgb_color": [rng.randint(1, 255) for _ in range(3)]})
        return rng.choice(colors)

    for _ in range(3):
        await rig.off()
        # Each of these moves every exact duty one way.
        fades = [color() | {"brightness": rng.choice([1, 9, 40, 255])}]
        fades += [{"brightness": rng.choice([1, 5, 20, 21, 70, 255])} for _ in range(3)]
        for fields in [*fades, {"brightness": 0}]:
            frames = await film(rig, 0.6, light=light, transition=0.6, **fields)
            assert steps_back(frames) == 0, fields


@pytest.mark.slow
@pytest.mark.parametrize("dimming", MODES)
@pytest.mark.parametrize("limit", [0, 180 + 20])
async def test_change_of_color_steps_one_way_within_the_limit(
    add_strip, dimming, limit
):
    rig = await add_strip(chips=60, dimming=dimming, max_current_ma=limit)
    await rig.on(color_temp_kelvin=2700, brightness=60)
    for fields in {"color_temp_kelvin": 6500}, {"rgb_color": (255, 0, 0)}:
        frames = await film(rig, 2, transition=2, **fields)
        assert steps_back(frames) == 0
        assert not limit or frames.sum(axis=1).max() * 18 / 255 <= 20


async def test_commands_elsewhere_do_not_hold_a_slow_fade_up(add_strip):
    halves = [segment("Left", 1, 30), segment("Right", 31, 60)]
    rig = await add_strip(chips=60, segments=halves, gamma=1)
    since = len(rig.leds.frames)
    await rig.on("light.left", rgb_color=(255, 0, 0), brightness=4, transition=20)
    for step in range(66):
        await rig.on("light.right", brightness=1 + step)
    assert sum(pixel.red for pixel in rig.leds.pixels) == pytest.approx(60, abs=2)
    assert steps_back([list(f.data[:180]) for f in rig.leds.frames[since:]]) == 0


@pytest.mark.slow
@pytest.mark.parametrize("dimming", MODES)
@pytest.mark.parametrize("effect", ["sunrise", "sunset"])
async def test_dim_sun_has_fine_steps(add_strip, dimming, effect):
    rig = await add_strip(chips=60, dimming=dimming)
    if effect == "sunset":
        await rig.on(color_temp_kelvin=2700, brightness=51)
    frames = await film(rig, 31, "start_effect", effect=effect, speed=20, brightness=51)
    totals = frames.sum(axis=1)
    assert len(set(totals)) >= 100
    assert np.abs(np.diff(totals)).max() <= 0.06 * totals.max()
    assert steps_back(frames[:, 0::6]) == 0


@pytest.mark.parametrize("wiring", ["CWXGRB", "GRB"])
async def test_dim_warms_on_the_way(add_strip, wiring):
    rig, twin = [
        await add_strip(name=name, chips=1, wiring=wiring, dim_to_warm=True)
        for name in ("Desk", "Twin")
    ]
    await rig.on(color_temp_kelvin=6500)
    await rig.call("dim", direction="down")
    await asyncio.sleep(2.5 - 0.15)
    on_the_way = rig.leds.pixels[0]
    await rig.call("dim", direction="stop")
    await twin.on(color_temp_kelvin=6500, brightness=128)
    assert rig.leds.pixels == twin.leds.pixels
    assert on_the_way == pytest.approx(twin.leds.pixels[0], abs=1)


@pytest.mark.slow
@pytest.mark.parametrize("wiring", ["CWXGRB", "GRB", "RGBWXX"])
async def test_sunrise_ends_in_the_warmed_white_without_a_snap(add_strip, wiring):
    rig = await add_strip(chips=1, wiring=wiring, dim_to_warm=True)
    await rig.call("start_effect", effect="sunrise", speed=20, brightness=128)
    await asyncio.sleep(29)
    since = len(rig.leds.frames)
    await asyncio.sleep(2)
    for before, after in pairwise(rig.leds.frames[since - 1 :]):
        assert list(after.data) == pytest.approx(list(before.data), abs=1)
    assert wiring != "CWXGRB" or rig.leds.pixels == [Pixel(cold=28, warm=28)]
