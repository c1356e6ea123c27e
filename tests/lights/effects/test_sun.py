"""Sunrise and sunset."""

import asyncio
from itertools import pairwise

import pytest

from demo.strip import DARK, Pixel
from tests.watching import channels, peak, strongest, watch, without_repeats


@pytest.mark.slow
async def test_a_sunrise_grows_from_the_dimmest_red_to_real_white(add_strip):
    rig = await add_strip(chips=9)
    await rig.call("start_effect", effect="sunrise", speed=10, brightness=255)
    assert rig.leds.pixels == [DARK] * 4 + [Pixel(red=1)] + [DARK] * 4

    middle = []
    for _ in range(59):
        await asyncio.sleep(1)
        middle.append(rig.leds.pixels[4])
    assert rig.attributes()["effect"] != "off"
    assert without_repeats(list(map(strongest, middle))) == ["red", "warm", "cold"]
    assert middle[30].red > middle[30].green > 0
    assert middle[30][2:] == (0, 0, 0)
    # How bright each LED looks, by the usual weights for red, green and blue.
    glow = [0.2 * p.red + 0.7 * p.green + p.cold + p.warm for p in middle]
    assert glow == sorted(glow)

    await asyncio.sleep(1.1)
    assert rig.leds.data == bytes.fromhex("FF 00 00 00 00 00") * 9
    assert rig.attributes()["effect"] == "off"
    assert rig.attributes()["color_temp_kelvin"] == 6500
    assert len(await watch(rig, 10)) == 10


@pytest.mark.parametrize("wiring", ["CWXGRB", "RGBWXX", "RGBCXX", "GRB", "WCX", "WXX"])
@pytest.mark.slow
async def test_a_sunrise_ends_without_a_jump(add_strip, wiring):
    rig = await add_strip(wiring=wiring, chips=3)
    await rig.on(color_temp_kelvin=6500, brightness=200)
    daylight = rig.leds.data
    await rig.call("start_effect", effect="sunrise", speed=20, brightness=200)
    await asyncio.sleep(29)
    first = len(rig.leds.frames)
    await asyncio.sleep(2)

    assert rig.leds.data == daylight
    assert rig.attributes()["effect"] == "off"
    for before, after in pairwise(rig.leds.frames[first:]):
        assert max(abs(a - b) for a, b in zip(before.data, after.data, strict=True)) < 4


async def test_a_sunrise_goes_on_after_a_restart(add_strip, move_wall_clock):
    rig = await add_strip(chips=3)
    await rig.call("start_effect", effect="sunrise", speed=20, brightness=255)
    await asyncio.sleep(15)
    before = rig.leds.pixels[1]

    await rig.restart()

    assert rig.leds.pixels[1].red == pytest.approx(before.red, abs=10)

    await rig.stop()
    move_wall_clock(60)
    await rig.start()

    assert rig.leds.pixels == [Pixel(cold=255)] * 3
    assert rig.attributes()["effect"] == "off"


async def test_turning_off_ends_a_sunrise(add_strip):
    rig = await add_strip(chips=3)
    await rig.call("start_effect", effect="sunrise", speed=20)
    await rig.off()
    assert not channels(await watch(rig, 35))
    await rig.on()
    assert rig.attributes()["effect"] == "off"
    assert rig.leds.pixels == [Pixel(warm=255)] * 3


async def test_a_sunset_sinks_from_warm_white_to_the_dimmest_red(add_strip):
    rig = await add_strip(chips=9)
    await rig.call("start_effect", effect="sunset", speed=20, brightness=255)
    assert all(pixel == Pixel(warm=pixel.warm) for pixel in rig.leds.pixels)
    assert rig.leds.pixels[4].warm > 250

    frames = []
    for _ in range(59):
        await asyncio.sleep(0.5)
        frames.append(rig.leds.pixels)

    middle = [frame[4] for frame in frames]
    assert without_repeats(list(map(strongest, middle))) == ["warm", "red"]
    assert channels(frames) == {"red", "green", "warm"}
    glow = [0.2 * p.red + 0.7 * p.green + p.warm for p in middle]
    assert glow == sorted(glow, reverse=True)
    assert frames[-1] == [DARK] * 4 + [Pixel(red=1)] + [DARK] * 4


@pytest.mark.slow
@pytest.mark.parametrize(
    ("effect", "order"),
    [("sunrise", ["blue", "green", "warm"]), ("sunset", ["warm", "green", "blue"])],
)
async def test_the_suns_colors_run_from_night_to_day(add_strip, effect, order):
    rig = await add_strip(chips=1)
    await rig.on(color_name="red")
    colors = ["blue", "lime", "2700K"]
    await rig.call("start_effect", effect=effect, colors=colors, speed=20)
    frames = await watch(rig, 29.5)
    assert without_repeats([strongest(pixel) for (pixel,) in frames]) == order


@pytest.mark.slow
@pytest.mark.parametrize("wiring", ["CWXGRB", "GRB", "WXX"])
async def test_a_sunset_ends_off_and_keeps_the_lights_color(add_strip, wiring):
    rig = await add_strip(wiring=wiring, chips=3)
    await rig.on(color_temp_kelvin=4000, brightness=200)
    before = rig.leds.data
    await rig.call("start_effect", effect="sunset", speed=20)
    await asyncio.sleep(29)
    assert rig.state() == "on"

    assert peak(await watch(rig, 3)) <= 1
    assert (rig.state(), rig.leds.pixels) == ("off", [DARK] * 3)

    await rig.on()
    assert (rig.attributes()["effect"], rig.leds.data) == ("off", before)


async def test_a_sunrise_stays_at_the_last_of_its_colors(add_strip):
    rig = await add_strip(chips=3)
    await rig.call("start_effect", effect="sunrise", colors=["blue", "lime"], speed=20)
    await asyncio.sleep(29.7)

    assert all(pixel.green > 245 for frame in await watch(rig, 3) for pixel in frame)
    assert rig.leds.pixels == [Pixel(green=255)] * 3
    assert rig.attributes()["effect"] == "off"
