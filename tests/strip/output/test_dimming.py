"""The dim end: colours keep their hue, and blending has a level for each percent."""

import asyncio
from itertools import pairwise
import random

import pytest

from demo.strip import Pixel
from homeassistant.util.color import color_temperature_to_rgb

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
