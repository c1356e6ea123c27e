"""The dim end: colours keep their hue, and blending has a level for each percent."""

import asyncio
from itertools import pairwise
import random

import pytest

from demo.strip import Pixel
from homeassistant.util.color import color_temperature_to_rgb
from tests.common import segment

ORANGE = (255, 140, 0)


@pytest.mark.parametrize("percent", range(1, 11))
async def test_dim_orange_is_orange(add_strip, percent):
    rig = await add_strip(chips=2)
    await rig.on(rgb_color=ORANGE, brightness_pct=percent)
    assert rig.leds.pixels == [Pixel(4, 1, 0)] * 2
    assert rig.attributes()["brightness"] == round(2.55 * percent)


@pytest.mark.parametrize("percent", range(1, 6))
async def test_dim_warm_white_from_rgb_is_warm_white(add_strip, percent):
    rig = await add_strip(chips=1, wiring="RGB")
    await rig.on(color_temp_kelvin=3000, brightness_pct=percent)
    duties = [(value / 255) ** 2.2 for value in color_temperature_to_rgb(3000)]
    assert rig.leds.pixels == [Pixel(*(round(duty / duties[2]) for duty in duties))]


async def test_every_output_that_counts_is_lit_in_about_its_share(add_strip):
    rng, rig = random.Random(1), await add_strip(chips=1)
    for _ in range(200):
        color = [rng.randint(1, 255) for _ in range(3)]
        await rig.on(rgb_color=color, brightness=rng.randint(1, 60))
        shown = rig.leds.pixels[0][:3]
        for value, byte in zip(color, shown, strict=True):
            if (share := (value / max(color)) ** 2.2) >= 1 / 8:
                assert byte >= 1
                assert byte == pytest.approx(share * max(shown), abs=1)


async def test_fade_to_off_passes_through_the_levels_below(add_strip):
    rig = await add_strip(chips=1)
    await rig.on(rgb_color=ORANGE, brightness=1)
    since = len(rig.leds.frames)
    await rig.off(transition=2)
    await asyncio.sleep(2)
    reds = [frame.data[4] for frame in rig.leds.changes(since)]
    assert sorted(set(reds), reverse=True) == list(dict.fromkeys(reds)) == [3, 2, 1, 0]


@pytest.mark.parametrize(
    ("color", "shares"),
    [
        ({"color_temp_kelvin": 3000}, (0, 0, 0, 0.171, 0.829)),
        ({"rgb_color": ORANGE}, (1, 0.267, 0, 0, 0)),
    ],
)
async def test_blend_has_a_level_for_each_percent_in_the_right_mix(
    add_strip, color, shares
):
    rig = await add_strip(chips=50, dimming="blend")
    totals = []
    for percent in range(1, 101):
        await rig.on(brightness_pct=percent, **color)
        assert len(rig.leds.lit) == 50
        duty = 1 + 254 * ((rig.attributes()["brightness"] - 1) / 254) ** 2.2
        means = [sum(output) / 50 for output in zip(*rig.leds.pixels, strict=True)]
        # A temperature's shares are in 255ths.
        margin = 0.05 + duty / 510 if duty < 30 else 1
        assert means == pytest.approx([duty * share for share in shares], abs=margin)
        totals.append(sum(means))
    assert all(lower < higher for lower, higher in pairwise(totals))


async def test_blend_does_not_flicker_and_fades_to_black(add_strip):
    rig = await add_strip(chips=50, dimming="blend")
    await rig.on(color_temp_kelvin=3000, brightness_pct=7)
    frame = rig.leds.data
    await rig.on(brightness_pct=7, transition=2)
    since = len(rig.leds.frames)
    await rig.reload()
    await asyncio.sleep(3)
    assert {sent.data for sent in rig.leds.frames[since:]} == {frame}
    await rig.off(transition=1)
    await asyncio.sleep(1)
    assert rig.leds.lit == []


@pytest.mark.parametrize(
    ("brightness", "expected"),
    [(255, Pixel(cold=255)), (128, Pixel(cold=64, warm=64)), (1, Pixel(warm=1))],
)
async def test_dim_to_warm(add_strip, brightness, expected):
    rig = await add_strip(chips=1, gamma=1, dim_to_warm=True)
    await rig.on(color_temp_kelvin=6500)
    await rig.on(brightness=brightness)
    assert rig.leds.pixels == [expected]
    assert rig.attributes()["color_temp_kelvin"] == 6500
    assert rig.attributes()["effect"] == "off"


@pytest.mark.slow
@pytest.mark.parametrize("dimming", ["even", "blend", "deep"])
@pytest.mark.parametrize("limit", [0, 60 + 5])
async def test_every_temperature_has_the_same_total(add_strip, dimming, limit):
    rig = await add_strip(dimming=dimming, max_current_ma=limit)
    for percent in 1, 10, 14, 20, 45:
        totals = set()
        for kelvin in range(2700, 6501, 200):
            await rig.on(color_temp_kelvin=kelvin, brightness_pct=percent)
            totals.add(sum(rig.leds.data))
        assert len(totals) == 1


@pytest.mark.parametrize("color", [{"color_temp_kelvin": 3000}, {"rgb_color": ORANGE}])
async def test_deep_leaves_most_pixels_dark_and_has_a_level_for_each_percent(
    add_strip, color
):
    rig = await add_strip(chips=60, dimming="deep")
    await rig.on(brightness_pct=1, **color)
    assert len(rig.leds.lit) in (4, 5)
    assert all(8 <= b - a <= 21 for a, b in pairwise(rig.leds.lit))
    totals = []
    for percent in range(1, 21):
        await rig.on(brightness_pct=percent)
        totals.append(sum(rig.leds.data))
    assert totals == sorted(totals)
    assert len(set(totals)) >= 19


async def test_deep_leaves_no_light_dark_that_is_on(add_strip):
    parts = [segment(f"Part {n}", 3 * n + 1, 3 * n + 3) for n in range(6)]
    rig = await add_strip(chips=18, dimming="deep", segments=parts, lights="pixels")
    await rig.on(brightness=1)
    assert [(number - 1) // 3 for number in rig.leds.lit] == list(range(6))
    await rig.off()
    await rig.on(["light.desk_pixel_1", "light.desk_pixel_3"])
    assert rig.leds.lit == [1, 3]


@pytest.mark.parametrize("wiring", ["CWXGRB", "RGBWXX"])
@pytest.mark.parametrize(
    ("kelvin", "expected"),
    [
        (2700, Pixel(warm=255)),
        (2200, Pixel(88, 18, warm=150)),
        (2000, Pixel(117, 23, warm=115)),
        (1500, Pixel(144, 29, warm=82)),
    ],
)
async def test_candle_white(add_strip, wiring, kelvin, expected):
    rig = await add_strip(chips=1, wiring=wiring, lowest_kelvin=1800)
    await rig.on(color_temp_kelvin=kelvin)
    assert rig.leds.pixels[0] == pytest.approx(expected, abs=1)
    assert sum(rig.leds.data) == 255
    assert rig.attributes()["min_color_temp_kelvin"] == 1800
    assert rig.attributes()["color_temp_kelvin"] == max(kelvin, 1800)


async def test_white_leds_alone_end_at_their_own_warm(add_strip):
    rig = await add_strip(
        chips=1, lights="halves", lowest_kelvin=1800, dim_to_warm=True
    )
    white = "light.desk_pixel_1_white"
    await rig.on(white, color_temp_kelvin=2000, brightness=128)
    assert rig.leds.pixels == [Pixel(warm=56)]
    assert rig.attributes(white)["min_color_temp_kelvin"] == 2700


async def test_dim_to_warm_goes_down_to_candle_white(add_strip):
    rig = await add_strip(chips=1, gamma=1, lowest_kelvin=1800, dim_to_warm=True)
    await rig.on(color_temp_kelvin=2700)
    assert rig.leds.pixels == [Pixel(warm=255)]
    # Three tenths of the way from 1800 K to 2700 K, in mireds, is 2000 K.
    await rig.on(brightness=77)
    assert rig.leds.pixels[0] == pytest.approx(Pixel(35, 7, warm=35), abs=1)
    assert (rig.attributes()["color_temp_kelvin"], rig.attributes()["effect"]) == (
        2700,
        "off",
    )


async def test_amber_goes_off_with_the_white_that_it_warms(add_strip):
    whites = [segment("Whites", 1, 1, "white")]
    rig = await add_strip(
        chips=1, segments=whites, lowest_kelvin=1800, dim_to_warm=True
    )
    await rig.on(color_temp_kelvin=4000)
    await rig.off("light.whites")
    assert (rig.state(), rig.leds.lit) == ("off", [])
