"""What each endless effect looks like, in the bytes at the socket."""

import asyncio
from collections import Counter
from itertools import pairwise

import numpy as np
import pytest

from demo.strip import DARK, Pixel
from tests.common import segment
from tests.watching import (
    BLUE,
    GREEN,
    RED,
    brightest_at,
    channels,
    peak,
    strongest,
    watch,
    without_repeats,
)


@pytest.mark.parametrize("effect", ["rainbow", "color_loop"])
async def test_the_hues_go_round_on_the_color_leds(add_strip, effect):
    rig = await add_strip()
    await rig.on(effect=effect)
    frames = await watch(rig, 29 if effect == "color_loop" else 9.5)

    hues = without_repeats([strongest(frame[0]) for frame in frames])
    assert (hues[0], sorted(hues[1:3]), hues[3:]) == ("red", ["blue", "green"], ["red"])
    assert channels(frames) == {"red", "green", "blue"}
    at_once = {len({strongest(pixel) for pixel in frame}) for frame in frames}
    assert at_once == {3 if effect == "rainbow" else 1}


async def test_breathe_never_goes_dark(add_strip):
    rig = await add_strip()
    await rig.on(effect="breathe", color_name="red", brightness=255)
    frames = await watch(rig, 6)

    assert all(len(set(frame)) == 1 for frame in frames)
    reds = [frame[0].red for frame in frames]
    assert 0 < min(reds) < 20
    assert max(reds) == 255


async def test_each_breath_takes_the_next_color(add_strip):
    rig = await add_strip(chips=1)
    await rig.call("start_effect", effect="breathe", colors=["red", "lime", "blue"])
    frames = await watch(rig, 16)
    full = [pixel for (pixel,) in frames if max(pixel) == 255]
    assert full == [GREEN, BLUE, RED]


@pytest.mark.parametrize("reverse", [False, True])
async def test_a_comet_flies_the_way_of_its_segment(add_strip, reverse):
    rig = await add_strip(chips=60, segments=[segment("Run", 1, 60, reverse=reverse)])
    await rig.on("light.run", effect="comet", color_name="red")
    frames = [frame[:: -1 if reverse else 1] for frame in await watch(rig, 2.4)]

    heads = [brightest_at(frame) for frame in frames]
    assert heads == sorted(heads)
    assert heads[0] < 5
    assert heads[-1] > 50
    middle = len(frames) // 2
    frame, head = frames[middle], heads[middle]
    assert set(frame[head + 3 :]) == {DARK}
    assert frame[head].red > frame[head - 10].red > 0


async def test_a_comet_has_its_colors_from_head_to_tail(add_strip):
    rig = await add_strip(chips=60)
    await rig.call("start_effect", effect="comet", colors=["red", "lime", "blue"])
    await asyncio.sleep(2)
    lit = [strongest(pixel) for pixel in reversed(rig.leds.pixels) if pixel != DARK]
    assert without_repeats(lit) == ["red", "green", "blue"]


async def test_stars_are_scattered_and_take_turns(add_strip):
    rig = await add_strip(chips=100)
    await rig.call("start_effect", effect="twinkle", speed=10)
    frames = await watch(rig, 6)

    assert all(20 < frame.count(DARK) < 80 for frame in frames)
    for history in zip(*frames, strict=True):
        assert DARK in history
        assert peak([history]) > 30


async def test_a_star_has_one_of_the_colors_and_no_blend(add_strip):
    rig = await add_strip()
    await rig.call("start_effect", effect="twinkle", colors=["red", "lime", "blue"])
    frames = await watch(rig, 10)
    assert channels(frames) == {"red", "green", "blue"}
    assert all(pixel.count(0) >= 4 for frame in frames for pixel in frame)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("wiring", "leds"),
    [
        ("CWXGRB", {"red", "green", "warm"}),
        ("RGBCXX", {"red", "green", "blue"}),
        ("GRB", {"red", "green", "blue"}),
        ("WCX", {"warm"}),
        ("CXX", {"cold"}),
    ],
)
async def test_a_candle_is_warm_and_never_goes_out(add_strip, wiring, leds):
    rig = await add_strip(wiring=wiring)
    await rig.on(effect="candle")
    frames = await watch(rig, 5)

    assert channels(frames) == leds
    for frame in frames:
        assert all(p.red >= p.green >= p.blue and max(p) > 20 for p in frame)


async def test_fire_is_hottest_at_its_root(add_strip):
    rig = await add_strip(chips=60)
    await rig.on(effect="fire")
    frames = await watch(rig, 5)

    heat = [sum(map(sum, history)) for history in zip(*frames, strict=True)]
    assert heat[0] > heat[20] > heat[40] > heat[59]
    assert all(p.red >= p.green >= p.blue for frame in frames for p in frame)
    assert any(frame[-1] == DARK for frame in frames)


async def test_white_drift_uses_only_the_whites_at_a_steady_total(add_strip):
    rig = await add_strip(chips=5)
    await rig.call("start_effect", effect="white_drift", speed=10)
    frames = await watch(rig, 8)

    pixels = {pixel for frame in frames for pixel in frame}
    assert channels(frames) == {"cold", "warm"}
    assert {Pixel(cold=255), Pixel(warm=255)} <= pixels
    assert all(abs(sum(pixel) - 255) <= 1 for pixel in pixels)


async def play(add_strip, effect, seconds, *, chips=60, wiring="CWXGRB", **fields):
    """Return the frames of so many of an effect's own seconds, played fast."""
    rig = await add_strip(chips=chips, wiring=wiring)
    await rig.call("start_effect", effect=effect, speed=5, brightness=255, **fields)
    return await watch(rig, seconds / 5)


def travel(frames):
    """Return by how many pixels the picture most often moves on, frame to frame."""
    light = np.array(frames).sum(axis=2)

    def misfit(step):
        return np.abs(np.roll(light[:-2], step, axis=1) - light[2:])[:, 4:-4].sum()

    return min(range(-3, 4), key=misfit)


@pytest.mark.parametrize("chips", [10, 200])
@pytest.mark.parametrize(
    ("effect", "body", "highlight"),
    [
        ("aurora", {"green", "blue"}, "cold"),
        ("ocean", {"blue"}, "cold"),
        ("forest", {"green"}, "warm"),
        ("lava", {"red"}, "warm"),
        ("storm", {"blue"}, "cold"),
        ("sparkle", {"red"}, "cold"),
    ],
)
@pytest.mark.slow
async def test_scenery_has_white_highlights_and_no_gaps(
    add_strip, chips, effect, body, highlight
):
    frames = await play(add_strip, effect, 50, chips=chips)
    pixels = [pixel for frame in frames for pixel in frame]

    common = Counter(map(strongest, pixels)).most_common(len(body))
    assert {led for led, _ in common} == body
    assert max(getattr(pixel, highlight) for pixel in pixels) > 20
    assert DARK not in pixels


@pytest.mark.parametrize("effect", ["ocean", "chase"])
async def test_it_travels_towards_the_last_pixel(add_strip, effect):
    assert travel(await play(add_strip, effect, 20)) > 0


async def test_lightning_is_soon_bright_and_rare(add_strip):
    frames = await play(add_strip, "storm", 60, wiring="WXX")
    brightest = [peak([frame]) for frame in frames]

    # There are ten frames to each of the effect's seconds.
    assert max(brightest[:45]) > 100
    assert max(brightest) == 255
    assert 0.03 < sum(value > 50 for value in brightest) / len(brightest) < 0.2


async def test_the_last_color_sparkles_on_the_others(add_strip):
    frames = await play(add_strip, "sparkle", 10, colors=["red", "blue", "6500K"])
    for frame in frames:
        glow = [strongest(pixel) for pixel in frame if not pixel.cold]
        assert len(glow) > 40
        assert without_repeats(glow) == ["red", "blue", "red"]
    assert channels(frames) == {"red", "blue", "cold"}
    assert max(pixel.cold for frame in frames for pixel in frame) > 240


@pytest.mark.parametrize("chips", [10, 60])
async def test_a_chase_keeps_the_room_evenly_lit(add_strip, chips):
    frames = await play(add_strip, "chase", 10, chips=chips, wiring="WXX")
    totals = [sum(map(sum, frame)) for frame in frames]
    assert min(totals) > 0.98 * max(totals)
    assert all(DARK in frame and peak([frame]) > 200 for frame in frames)


async def test_chasing_lights_take_the_colors_in_turn(add_strip):
    frames = await play(add_strip, "chase", 5, colors=["red", "lime", "blue"])
    for frame in frames:
        assert all(pixel.count(0) >= 4 for pixel in frame)
        lights = without_repeats([strongest(p) for p in reversed(frame) if p != DARK])
        assert set(pairwise(lights)) == {
            ("red", "green"),
            ("green", "blue"),
            ("blue", "red"),
        }


@pytest.mark.parametrize("chips", [10, 100])
async def test_a_scanner_sweeps_to_the_end_and_back_in_four_seconds(add_strip, chips):
    rig = await add_strip(chips=chips)
    await rig.on(effect="scanner", color_name="red")
    out, back = [list(map(brightest_at, await watch(rig, 1.85))) for _ in range(2)]

    assert out == sorted(out)
    assert back == sorted(back, reverse=True)
    assert max(out[0], back[-1]) <= 0.1 * chips
    assert out[-1] >= 0.9 * chips
    assert rig.leds.pixels[-1] == DARK


async def test_a_shell_climbs_white_bursts_in_color_and_burns_out(add_strip):
    def stage(frame):
        lit = [pixel for pixel in frame if pixel != DARK]
        if lit and channels([lit]) == {"warm"} and len(lit) < 6:
            return "spark"
        if len(lit) > 30 and "warm" not in channels([lit]):
            return "stars"
        return None if lit else "dark"

    frames = await play(add_strip, "fireworks", 30)
    stages = without_repeats(filter(None, map(stage, frames)))

    assert set(pairwise(stages)) == {
        ("spark", "stars"),
        ("stars", "dark"),
        ("dark", "spark"),
    }
    assert channels(frames) == {"red", "green", "blue", "warm"}


@pytest.mark.slow
@pytest.mark.parametrize("wiring", ["CWXGRB", "GRB", "WCX", "WXX"])
async def test_a_tv_cuts_at_uneven_times_and_lights_the_room_as_one(add_strip, wiring):
    light = np.array(await play(add_strip, "tv", 120, chips=20, wiring=wiring))
    room = light.mean(axis=1)
    cuts = np.flatnonzero(np.abs(np.diff(room, axis=0)).sum(axis=1) > 30)

    assert 15 < len(cuts) < 60
    assert len(set(np.diff(cuts))) > 10
    pixels = light.sum(axis=2)
    assert (pixels.min(axis=1) > 0.35 * pixels.max(axis=1)).all()
